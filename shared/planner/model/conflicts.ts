// What a set of moves must not break.
import { type Workspace, createInstance, peerNamed } from '../../graph/graph';
import { Path } from '../../graph/path';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, isBeyond, overlaps } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import type { Finding } from '../../rules/rule';
import { distinct } from '../../text/collections';
import { Forecast } from './forecast';
import type { LockedProject } from './project';
import type { Model } from './model';
import type { Release } from '../fetching/releases';
import type { Source } from '../fetching/source';
import { type Moves, type Slot, versionIn } from './slots';
import { type Lockstep, Locksteps } from './lockstep';
import { type Constraint, Constraints } from './constraints';

/** One constraint that the moves break. */
export interface Conflict {
  /**
   * Changing one of these may end it, and nothing else can. The most natural to change comes first.
   */
  slots: Slot[];
  /** The declared package to blame if nothing does. */
  owner: Slot;
  /** What would be reported. Absent for a family, which no rule holds together. */
  finding?: Finding;
  constraint?: Constraint;
  lockstep?: Lockstep & { slot: Slot };
  /** The slot that is too new, and so might go back. */
  tooNew?: Slot;
}

/** What comes of a wish while its target has one release, and nothing else has a say in. */
interface Outcome {
  release: Release | undefined;
  finding: Finding | undefined;
  /** Whether the policy accepts the finding, the project has it already, or neither. */
  standing?: 'accepted' | 'old' | 'new';
  conflict?: Conflict;
}

const copiesOf = (name: string, versions: (string | undefined)[]) =>
  versions
    .map((version) => new Path(createInstance(name, version)))
    .sort((a, b) => compareVersions(a.last.version ?? '', b.last.version ?? ''));

const duplicateOf = (
  workspace: Workspace,
  name: string,
  versions: (string | undefined)[],
): Finding => ({
  rule: 'duplicate',
  workspace,
  peer: name,
  package: name,
  copies: copiesOf(name, versions),
});

function toConflict(constraint: Constraint, finding: Finding): Conflict | undefined {
  const { owner, provider, autoPeer, requirement } = constraint;
  const ancestors = constraint.ancestors.map(({ slot }) => slot);
  if (requirement.supplied)
    return { slots: distinct([...ancestors, owner]), owner, finding, constraint };

  const isTooNew = finding.found !== undefined && isBeyond(finding.found, finding.range ?? '*');
  // A library of the project has its range widened instead.
  if (isTooNew && constraint.library) return undefined;
  const askers = [...ancestors, owner, ...(autoPeer ? [autoPeer] : [])];
  const slots = distinct(isTooNew ? [...askers, provider] : [provider, ...askers]);
  const tooNew = isTooNew ? provider : finding.found === undefined ? undefined : owner;
  return { slots, owner, finding, constraint, tooNew };
}

export class Checker {
  readonly project: LockedProject;
  readonly source: Source;
  readonly forecast: Forecast;
  readonly constraints: Constraints;
  readonly locksteps: Locksteps;
  /** Wishes, by key, that must hold though they did not before, or though no rule asks for it. */
  readonly required = new Set<string>();
  /** Blockers. What they ask for is left unmet. */
  readonly blocked = new Set<Slot>();
  /** The last of each wish, by its id. A search asks about the same wish many times over. */
  private readonly outcomes: (Outcome | undefined)[] = [];

  constructor(model: Model) {
    this.project = model.project;
    this.source = model.source;
    this.forecast = model.forecast;
    this.constraints = model.constraints;
    this.locksteps = model.locksteps;
  }

  /**
   * An override replaces the range, so the verdict passes whatever the package was published for.
   */
  private isOverridden = ({ requirement, provider }: Constraint) =>
    requirement.kind === 'peer' &&
    this.project.graph.dialect.overridesPeers &&
    provider.declaration?.kind === 'override';

  /** Worth meeting, and no reason to stop. */
  isSoft = (constraint: Constraint): boolean =>
    constraint.requirement.kind === 'pin' || this.isOverridden(constraint);

  /** The lockfile has neither a dependency's range nor an overridden peer's. */
  private rangeOf(constraint: Constraint): string {
    const { kind, name, range, asker } = constraint.requirement;
    if (
      !constraint.isLocked ||
      constraint.library ||
      (kind === 'peer' && !this.isOverridden(constraint))
    )
      return range;
    const published = this.source.listingOf(asker.name)?.byVersion.get(asker.version ?? '');
    if (kind === 'peer') return (published && peerNamed(published, name)?.range) ?? '*';
    return parseSpec(published?.dependencies.get(name) ?? range)?.range ?? range;
  }

  /**
   * Whether the dependency and the workspace's own are one copy today, as the wish is to keep them.
   */
  private isOneCopy({ requirement, owner, provider, isLocked }: Constraint): boolean {
    const old = (
      isLocked ? requirement.provider : owner.current?.dependencies.get(requirement.name)
    )?.version;
    const version = provider.current?.version;
    if (requirement.kind === 'pin')
      return provider.declaration !== undefined && version !== undefined && old === version;
    return version !== undefined && (old ?? version) === version;
  }

  /**
   * A manager that installs peers finds its own copy for a new release's optional peer, or for one
   * deep below it.
   */
  private isLeftToManager(
    { requirement, provider, isLocked, key }: Constraint,
    moves: Moves,
  ): boolean {
    if (
      isLocked ||
      !this.project.getsPeers ||
      requirement.kind !== 'peer' ||
      requirement.supplied ||
      moves.has(provider)
    )
      return false;
    if (provider.immovable || provider.users[0].root.dependencies.has(requirement.name))
      return false;
    // It would fetch a stranger's package of that name.
    if (!requirement.optional && this.project.own.has(requirement.name)) return false;
    // It has not done so for this asker before.
    if (provider.current && this.project.isUnmet(key)) return false;
    return !provider.current || requirement.optional || requirement.isDeep === true;
  }

  private predict(constraint: Constraint, moves: Moves): Finding | undefined {
    const { requirement, workspace, provider, library } = constraint;
    if (this.isLeftToManager(constraint, moves)) return undefined;
    if (
      requirement.kind !== 'peer' &&
      (!this.isOneCopy(constraint) || (constraint.isLocked && !moves.has(provider)))
    )
      return undefined;
    const found =
      requirement.supplied ??
      (moves.get(provider) ?? workspace.root.dependencies.get(requirement.name) ?? provider.current)
        ?.version;
    // A workspace or a folder that has no version meets any range.
    if (found === '') return undefined;
    const range =
      found === undefined || (constraint.isLocked && !moves.has(provider))
        ? requirement.range
        : this.rangeOf(constraint);
    if (found === undefined) {
      if (provider.current || requirement.optional || constraint.passedOn) return undefined;
    } else if (range === '*' || !isRange(range) || fits(found, range)) {
      return undefined;
    }
    if (requirement.kind === 'copy') {
      const other = requirement.provider?.version ?? overlaps([range])[0]?.lowest;
      return { ...duplicateOf(workspace, requirement.name, [found, other]), range, found };
    }
    const rule =
      found === undefined ? 'missing' : library === workspace ? 'dev-mismatch' : 'incompatible';
    const { name, version } = requirement.asker;
    return {
      rule,
      workspace,
      peer: requirement.name,
      range,
      optional: requirement.optional,
      found,
      package: name,
      version,
    };
  }

  /** The asker leaves with a copy that another slot replaces. That slot answers for the new one. */
  private isGone({ autoPeer, ancestors }: Constraint, moves: Moves): boolean {
    if (autoPeer && moves.has(autoPeer)) return true;
    return ancestors.some(({ slot, parent }) => {
      const release = this.blocked.has(slot) ? undefined : moves.get(slot);
      return release !== undefined && this.forecast.deep.follows(parent, slot, release.version);
    });
  }

  private outcomeOf(constraint: Constraint, moves: Moves): Outcome | undefined {
    if (this.isGone(constraint, moves)) return undefined;
    const release = moves.get(constraint.provider);
    const last = this.outcomes[constraint.id];
    if (last && last.release === release) return last;
    // Gaps would make it a dictionary, which is several times slower.
    while (this.outcomes.length < constraint.id) this.outcomes.push(undefined);
    return (this.outcomes[constraint.id] = { release, finding: this.predict(constraint, moves) });
  }

  /** The finding that the wish would give after the moves, whatever the policy says of it. */
  findingOf = (constraint: Constraint, moves: Moves): Finding | undefined =>
    this.outcomeOf(constraint, moves)?.finding;

  private standingOf(finding: Finding): Outcome['standing'] {
    const judged = this.project.foresee(finding);
    if (!judged || (judged.level === 'off' && !judged.inherited)) return 'accepted';
    return judged.inherited || this.project.hasAlready(finding) ? 'old' : 'new';
  }

  conflictOf(constraint: Constraint, moves: Moves): Conflict | undefined {
    const { owner, provider, requirement, key } = constraint;
    const outcome = this.blocked.has(owner) ? undefined : this.outcomeOf(constraint, moves);
    if (!outcome?.finding) return undefined;
    const isRequired = this.required.has(key);
    if (this.isSoft(constraint)) {
      if (!isRequired) return undefined;
    } else {
      const isTouched = moves.has(owner) || (!requirement.supplied && moves.has(provider));
      if (!isRequired && !isTouched) return undefined;
      const standing = (outcome.standing ??= this.standingOf(outcome.finding));
      if (standing === 'accepted' || (standing === 'old' && !isRequired)) return undefined;
    }
    return (outcome.conflict ??= toConflict(constraint, outcome.finding));
  }

  lockstepConflict(slot: Slot, lockstep: Lockstep, moves: Moves): Conflict | undefined {
    const { kind, other, workspace } = lockstep;
    const [mine = '', theirs = ''] = [versionIn(moves, slot), versionIn(moves, other)];
    if (mine === theirs || this.blocked.has(slot) || this.blocked.has(other)) return undefined;
    const [behind, ahead] = compareVersions(mine, theirs) < 0 ? [slot, other] : [other, slot];
    const conflict = {
      slots: [behind, ahead],
      owner: behind,
      lockstep: { ...lockstep, slot },
      tooNew: moves.has(behind) ? ahead : undefined,
    };
    if (kind === 'singleton') {
      const finding = duplicateOf(workspace, slot.name, [mine, theirs]);
      return (this.project.foresee(finding)?.level ?? 'off') === 'off'
        ? undefined
        : { ...conflict, finding };
    }
    const isMissed = (member: Slot, leader: Slot) => {
      const version = moves.get(leader)?.version;
      const release =
        version === undefined ? undefined : this.locksteps.counterpart(member, version);
      if (!release || release.version === version) return release !== undefined;
      return compareVersions(release.version, versionIn(moves, member) ?? '') > 0;
    };
    // Where one has skipped the other's release, they are as close as they can be.
    const isClosest =
      this.locksteps.counterpart(behind, versionIn(moves, ahead) ?? '')?.version ===
      versionIn(moves, behind);
    return !isClosest && (isMissed(slot, other) || isMissed(other, slot)) ? conflict : undefined;
  }

  private among(constraints: Constraint[], moves: Moves): Conflict[] {
    const conflicts: Conflict[] = [];
    for (const constraint of constraints) {
      const conflict = this.conflictOf(constraint, moves);
      if (conflict) conflicts.push(conflict);
    }
    return conflicts;
  }

  /** The conflicts of the slot's own peers. These cost no further question to the registry. */
  ownAt(slot: Slot, moves: Moves): Conflict[] {
    return this.among(this.constraints.ownOf(slot, moves), moves);
  }

  outOfStepAt = (slot: Slot, moves: Moves): Conflict[] =>
    this.locksteps
      .of(slot)
      .flatMap((lockstep) => this.lockstepConflict(slot, lockstep, moves) ?? []);

  /** Every conflict that the slot has a part in. */
  allAt(slot: Slot, moves: Moves): Conflict[] {
    const constraints = this.constraints.around(slot, moves);
    return [...this.outOfStepAt(slot, moves), ...this.among(constraints, moves)];
  }

  /** Those that cost nothing to find. */
  cheapAt = (slot: Slot, moves: Moves): Conflict[] => [
    ...this.ownAt(slot, moves),
    ...this.outOfStepAt(slot, moves),
  ];

  /** Some of them, the cheapest to find first. Empty only if there is none. */
  someAt(slot: Slot, moves: Moves): Conflict[] {
    const cheap = this.cheapAt(slot, moves);
    return cheap.length > 0 ? cheap : this.allAt(slot, moves);
  }

  /** Whether a conflict is plainly still there, now that `changed` has another release. */
  persists({ constraint, lockstep }: Conflict, changed: Slot, moves: Moves): boolean {
    if (lockstep) return this.lockstepConflict(lockstep.slot, lockstep, moves) !== undefined;
    if (!constraint) return false;
    if (changed !== constraint.owner) return this.conflictOf(constraint, moves) !== undefined;
    const isAgain = (one: Constraint) =>
      one.provider === constraint.provider &&
      one.requirement.name === constraint.requirement.name &&
      this.conflictOf(one, moves);
    return !constraint.requirement.supplied && this.constraints.ownOf(changed, moves).some(isAgain);
  }
}
