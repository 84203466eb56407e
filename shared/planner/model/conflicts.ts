// Finds the conflicts of a set of moves: the broken constraints that a plan may not leave so. It
// changes nothing.
import { compareVersions, isBeyond } from '../../ranges/overlap';
import type { Finding } from '../../rules/rule';
import { distinct } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Constraint } from './constraints';
import type { Lockstep } from './lockstep';
import type { Model } from './model';
import { duplicateOf, isOverridden, predict } from './outcomes';
import { type Moves, type Slot, versionIn } from './slots';

/** One constraint or lockstep that the moves break. */
export interface Conflict {
  /** A change to one of these may end it, and nothing else can. They are tried in this order. */
  slots: Slot[];
  /** The declared package to blame if no change does. */
  owner: Slot;
  /** What `check` would report. Absent for a split family, which breaks no rule. */
  finding?: Finding;
  constraint?: Constraint;
  lockstep?: Lockstep & { slot: Slot };
  /** The slot that is ahead of the other, and so might go back. */
  tooNew?: Slot;
}

/** What the solver has decided about the plan so far. */
export interface Demands {
  /**
   * The keys of the constraints that must hold. Without that, a constraint that was broken before
   * the plan may stay broken, and so may a soft one.
   */
  readonly required: ReadonlySet<string>;
  /** The blockers. What they ask for is left unmet, so that the rest can be planned. */
  readonly blocked: ReadonlyMap<Slot, unknown>;
}

/** What comes of a constraint while its provider has this release. */
interface Outcome {
  release: Release | undefined;
  finding: Finding | undefined;
  /** Whether the policy accepts the finding, the project has it already, or neither. */
  standing?: 'accepted' | 'old' | 'new';
  conflict?: Conflict;
}

/**
 * The side that lags behind comes first. For react 19 and a plugin that wants ^18 that is the
 * plugin, and for react 18 and a plugin that wants ^19 it is react.
 */
function toConflict(constraint: Constraint, finding: Finding): Conflict | undefined {
  const { owner, provider, autoPeer, requirement } = constraint;
  const ancestors = constraint.ancestors.map(({ slot }) => slot);
  if (requirement.supplied)
    return { slots: distinct([...ancestors, owner]), owner, finding, constraint };

  const isTooNew = finding.found !== undefined && isBeyond(finding.found, finding.range ?? '*');
  // A library of the project has its peer range widened instead.
  if (isTooNew && constraint.library) return undefined;
  const askers = [...ancestors, owner, ...(autoPeer ? [autoPeer] : [])];
  const slots = distinct(isTooNew ? [...askers, provider] : [provider, ...askers]);
  const tooNew = isTooNew ? provider : finding.found === undefined ? undefined : owner;
  return { slots, owner, finding, constraint, tooNew };
}

export class Checker {
  /**
   * The last outcome of each constraint, by its id. A search asks for the same one many times over.
   */
  private readonly outcomes: (Outcome | undefined)[] = [];

  constructor(
    private readonly model: Model,
    private readonly demands: Demands,
  ) {}

  /** A soft constraint is met where that can be done, and never blocks a plan. */
  isSoft = (constraint: Constraint): boolean =>
    constraint.requirement.kind === 'pin' || isOverridden(this.model, constraint);

  /**
   * Whether the asker leaves the graph, because a package above it is replaced by another slot's
   * move. The constraints of that slot's new release then take the place of this one.
   */
  private isGone({ autoPeer, ancestors }: Constraint, moves: Moves): boolean {
    if (autoPeer && moves.has(autoPeer)) return true;
    return ancestors.some(({ slot, parent }) => {
      const release = this.demands.blocked.has(slot) ? undefined : moves.get(slot);
      return release && this.model.forecast.deep.follows(parent, slot, release.version);
    });
  }

  private outcomeOf(constraint: Constraint, moves: Moves): Outcome | undefined {
    if (this.isGone(constraint, moves)) return undefined;
    const { outcomes } = this;
    const release = moves.get(constraint.provider);
    const last = outcomes[constraint.id];
    if (last && last.release === release) return last;
    // V8 turns an array with holes into a dictionary, which is several times slower.
    while (outcomes.length < constraint.id) outcomes.push(undefined);
    return (outcomes[constraint.id] = { release, finding: predict(this.model, constraint, moves) });
  }

  /** The finding that the constraint would give after the moves, whatever the policy says of it. */
  findingOf = (constraint: Constraint, moves: Moves): Finding | undefined =>
    this.outcomeOf(constraint, moves)?.finding;

  private standingOf(finding: Finding): Outcome['standing'] {
    const { project } = this.model;
    if (project.accepts(finding)) return 'accepted';
    return project.foresee(finding)?.inherited || project.hasAlready(finding) ? 'old' : 'new';
  }

  conflictOf(constraint: Constraint, moves: Moves): Conflict | undefined {
    const { owner, provider, requirement, key } = constraint;
    const { blocked, required } = this.demands;
    const outcome = blocked.has(owner) ? undefined : this.outcomeOf(constraint, moves);
    if (!outcome?.finding) return undefined;
    const isRequired = required.has(key);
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

  /** Whether one member of a family has moved, and the other has a release to follow it with. */
  private hasMissed(member: Slot, leader: Slot, moves: Moves): boolean {
    const version = moves.get(leader)?.version;
    const release = version && this.model.locksteps.counterpart(member, version);
    if (!release) return false;
    return (
      release.version === version ||
      compareVersions(release.version, versionIn(moves, member) ?? '') > 0
    );
  }

  private lockstepConflict(slot: Slot, lockstep: Lockstep, moves: Moves): Conflict | undefined {
    const { kind, other, workspace } = lockstep;
    const { project, locksteps } = this.model;
    const { blocked } = this.demands;
    const [mine = '', theirs = ''] = [versionIn(moves, slot), versionIn(moves, other)];
    if (mine === theirs || blocked.has(slot) || blocked.has(other)) return undefined;
    const [behind, ahead] = compareVersions(mine, theirs) < 0 ? [slot, other] : [other, slot];
    const conflict = {
      slots: [behind, ahead],
      owner: behind,
      lockstep: { ...lockstep, slot },
      tooNew: moves.has(behind) ? ahead : undefined,
    };
    if (kind === 'singleton') {
      const finding = duplicateOf(workspace, slot.name, [mine, theirs]);
      const level = project.foresee(finding)?.level ?? 'off';
      return level === 'off' ? undefined : { ...conflict, finding };
    }
    // Where one member has skipped the other's release, they are as close as they can be.
    const closest = locksteps.counterpart(behind, versionIn(moves, ahead) ?? '');
    if (closest?.version === versionIn(moves, behind)) return undefined;
    const isSplit = this.hasMissed(slot, other, moves) || this.hasMissed(other, slot, moves);
    return isSplit ? conflict : undefined;
  }

  private among(constraints: Constraint[], moves: Moves): Conflict[] {
    const conflicts: Conflict[] = [];
    for (const constraint of constraints) {
      const conflict = this.conflictOf(constraint, moves);
      if (conflict) conflicts.push(conflict);
    }
    return conflicts;
  }

  private outOfStepAt = (slot: Slot, moves: Moves): Conflict[] =>
    this.model.locksteps
      .of(slot)
      .flatMap((lockstep) => this.lockstepConflict(slot, lockstep, moves) ?? []);

  /** Every conflict that the slot has a part in. */
  allAt(slot: Slot, moves: Moves): Conflict[] {
    const constraints = this.model.constraints.around(slot, moves);
    return [...this.outOfStepAt(slot, moves), ...this.among(constraints, moves)];
  }

  /**
   * The slot's conflicts that show without a look at its dependencies, which would have to be
   * fetched.
   */
  cheapAt = (slot: Slot, moves: Moves): Conflict[] => [
    ...this.among(this.model.constraints.ownOf(slot, moves), moves),
    ...this.outOfStepAt(slot, moves),
  ];

  /** One of the slot's conflicts, and a cheap one if there is any. */
  firstAt = (slot: Slot, moves: Moves): Conflict | undefined =>
    this.cheapAt(slot, moves)[0] ?? this.allAt(slot, moves)[0];

  /** Whether a conflict is plainly still there, now that `changed` has another release. */
  persists({ constraint, lockstep }: Conflict, changed: Slot, moves: Moves): boolean {
    if (lockstep) return this.lockstepConflict(lockstep.slot, lockstep, moves) !== undefined;
    if (!constraint) return false;
    if (changed !== constraint.owner) return this.conflictOf(constraint, moves) !== undefined;
    const { provider, requirement } = constraint;
    const refusesAgain = (one: Constraint) =>
      one.provider === provider &&
      one.requirement.name === requirement.name &&
      this.conflictOf(one, moves);
    return !requirement.supplied && this.model.constraints.ownOf(changed, moves).some(refusesAgain);
  }
}
