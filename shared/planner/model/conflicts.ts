// What a set of moves must not break.
import { type Workspace, createInstance, peerNamed } from '../../graph/graph';
import { Path } from '../../graph/path';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, isBeyond, overlaps } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import type { Finding } from '../../rules/rule';
import { distinct, ensure } from '../../text/collections';
import { Forecast } from './forecast';
import type { Ground } from './project';
import { Questions } from '../fetching/memo';
import type { Release, Source } from '../fetching/releases';
import { type Moves, type Slot, versionIn } from './slots';
import { type Tie, Ties } from './lockstep';
import { type Wish, Wishes } from './constraints';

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
  wish?: Wish;
  tie?: Tie & { slot: Slot };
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

function toConflict(wish: Wish, finding: Finding): Conflict | undefined {
  const { owner, target, through, need } = wish;
  const carriers = wish.carriers.map(({ slot }) => slot);
  if (need.supplied) return { slots: distinct([...carriers, owner]), owner, finding, wish };

  const isTooNew = finding.found !== undefined && isBeyond(finding.found, finding.range ?? '*');
  // A library of the project has its range widened instead.
  if (isTooNew && wish.library) return undefined;
  const askers = [...carriers, owner, ...(through ? [through] : [])];
  const slots = distinct(isTooNew ? [...askers, target] : [target, ...askers]);
  const tooNew = isTooNew ? target : finding.found === undefined ? undefined : owner;
  return { slots, owner, finding, wish, tooNew };
}

const kept = new WeakMap<Ground, WeakMap<Source, Wishes>>();

/** The same for each run over one project and one source. */
function wishesFor(ground: Ground, source: Source): Wishes {
  const bySource = ensure(kept, ground, () => new WeakMap<Source, Wishes>());
  return ensure(
    bySource,
    source,
    () => new Wishes(ground, new Forecast(ground, new Questions(source))),
  );
}

export class Constraints {
  readonly forecast: Forecast;
  readonly wishes: Wishes;
  readonly ties: Ties;
  /** Wishes, by key, that must hold though they did not before, or though no rule asks for it. */
  readonly enforced = new Set<string>();
  /** Blockers. What they ask for is left unmet. */
  readonly waived = new Set<Slot>();
  /** The last of each wish, by its id. A search asks about the same wish many times over. */
  private readonly outcomes: (Outcome | undefined)[] = [];

  constructor(
    readonly ground: Ground,
    readonly source: Source,
  ) {
    this.wishes = wishesFor(ground, source);
    this.forecast = this.wishes.forecast;
    this.forecast.questions.run++;
    this.ties = new Ties(ground, source);
  }

  /**
   * An override replaces the range, so the verdict passes whatever the package was published for.
   */
  private isOverridden = ({ need, target }: Wish) =>
    need.kind === 'peer' &&
    this.ground.graph.dialect.overridesPeers &&
    target.declaration?.kind === 'override';

  /** Worth meeting, and no reason to stop. */
  isSoft = (wish: Wish): boolean => wish.need.kind === 'pin' || this.isOverridden(wish);

  /** The lockfile has neither a dependency's range nor an overridden peer's. */
  private rangeOf(wish: Wish): string {
    const { kind, name, range, asker } = wish.need;
    if (!wish.isLocked || wish.library || (kind === 'peer' && !this.isOverridden(wish)))
      return range;
    const published = this.source(asker.name)?.byVersion.get(asker.version ?? '');
    if (kind === 'peer') return (published && peerNamed(published, name)?.range) ?? '*';
    return parseSpec(published?.dependencies.get(name) ?? range)?.range ?? range;
  }

  /**
   * Whether the dependency and the workspace's own are one copy today, as the wish is to keep them.
   */
  private isOneCopy({ need, owner, target, isLocked }: Wish): boolean {
    const old = (isLocked ? need.provider : owner.current?.dependencies.get(need.name))?.version;
    const version = target.current?.version;
    if (need.kind === 'pin')
      return target.declaration !== undefined && version !== undefined && old === version;
    return version !== undefined && (old ?? version) === version;
  }

  /**
   * A manager that installs peers finds its own copy for a new release's optional peer, or for one
   * deep below it.
   */
  private isLeftToManager({ need, target, isLocked, key }: Wish, moves: Moves): boolean {
    if (
      isLocked ||
      !this.ground.getsPeers ||
      need.kind !== 'peer' ||
      need.supplied ||
      moves.has(target)
    )
      return false;
    if (target.fixed || target.users[0].root.dependencies.has(need.name)) return false;
    // It would fetch a stranger's package of that name.
    if (!need.optional && this.ground.own.has(need.name)) return false;
    // It has not done so for this asker before.
    if (target.current && this.ground.isUnmet(key)) return false;
    return !target.current || need.optional || need.isDeep === true;
  }

  private predict(wish: Wish, moves: Moves): Finding | undefined {
    const { need, workspace, target, library } = wish;
    if (this.isLeftToManager(wish, moves)) return undefined;
    if (need.kind !== 'peer' && (!this.isOneCopy(wish) || (wish.isLocked && !moves.has(target))))
      return undefined;
    const found =
      need.supplied ??
      (moves.get(target) ?? workspace.root.dependencies.get(need.name) ?? target.current)?.version;
    // A workspace or a folder that has no version meets any range.
    if (found === '') return undefined;
    const range =
      found === undefined || (wish.isLocked && !moves.has(target))
        ? need.range
        : this.rangeOf(wish);
    if (found === undefined) {
      if (target.current || need.optional || wish.passedOn) return undefined;
    } else if (range === '*' || !isRange(range) || fits(found, range)) {
      return undefined;
    }
    if (need.kind === 'copy') {
      const other = need.provider?.version ?? overlaps([range])[0]?.lowest;
      return { ...duplicateOf(workspace, need.name, [found, other]), range, found };
    }
    const rule =
      found === undefined ? 'missing' : library === workspace ? 'dev-mismatch' : 'incompatible';
    const { name, version } = need.asker;
    return {
      rule,
      workspace,
      peer: need.name,
      range,
      optional: need.optional,
      found,
      package: name,
      version,
    };
  }

  /** The asker leaves with a copy that another slot replaces. That slot answers for the new one. */
  private isGone({ through, carriers }: Wish, moves: Moves): boolean {
    if (through && moves.has(through)) return true;
    return carriers.some(({ slot, parent }) => {
      const release = this.waived.has(slot) ? undefined : moves.get(slot);
      return release !== undefined && this.forecast.deep.follows(parent, slot, release.version);
    });
  }

  private outcomeOf(wish: Wish, moves: Moves): Outcome | undefined {
    if (this.isGone(wish, moves)) return undefined;
    const release = moves.get(wish.target);
    const last = this.outcomes[wish.id];
    if (last && last.release === release) return last;
    // Gaps would make it a dictionary, which is several times slower.
    while (this.outcomes.length < wish.id) this.outcomes.push(undefined);
    return (this.outcomes[wish.id] = { release, finding: this.predict(wish, moves) });
  }

  /** The finding that the wish would give after the moves, whatever the policy says of it. */
  findingOf = (wish: Wish, moves: Moves): Finding | undefined =>
    this.outcomeOf(wish, moves)?.finding;

  private standingOf(finding: Finding): Outcome['standing'] {
    const judged = this.ground.foresee(finding);
    if (!judged || (judged.level === 'off' && !judged.inherited)) return 'accepted';
    return judged.inherited || this.ground.hasAlready(finding) ? 'old' : 'new';
  }

  conflictOf(wish: Wish, moves: Moves): Conflict | undefined {
    const { owner, target, need, key } = wish;
    const outcome = this.waived.has(owner) ? undefined : this.outcomeOf(wish, moves);
    if (!outcome?.finding) return undefined;
    const isEnforced = this.enforced.has(key);
    if (this.isSoft(wish)) {
      if (!isEnforced) return undefined;
    } else {
      const isTouched = moves.has(owner) || (!need.supplied && moves.has(target));
      if (!isEnforced && !isTouched) return undefined;
      const standing = (outcome.standing ??= this.standingOf(outcome.finding));
      if (standing === 'accepted' || (standing === 'old' && !isEnforced)) return undefined;
    }
    return (outcome.conflict ??= toConflict(wish, outcome.finding));
  }

  tieConflict(slot: Slot, tie: Tie, moves: Moves): Conflict | undefined {
    const { kind, other, workspace } = tie;
    const [mine = '', theirs = ''] = [versionIn(moves, slot), versionIn(moves, other)];
    if (mine === theirs || this.waived.has(slot) || this.waived.has(other)) return undefined;
    const [behind, ahead] = compareVersions(mine, theirs) < 0 ? [slot, other] : [other, slot];
    const conflict = {
      slots: [behind, ahead],
      owner: behind,
      tie: { ...tie, slot },
      tooNew: moves.has(behind) ? ahead : undefined,
    };
    if (kind === 'singleton') {
      const finding = duplicateOf(workspace, slot.name, [mine, theirs]);
      return (this.ground.foresee(finding)?.level ?? 'off') === 'off'
        ? undefined
        : { ...conflict, finding };
    }
    const isMissed = (member: Slot, leader: Slot) => {
      const version = moves.get(leader)?.version;
      const release = version === undefined ? undefined : this.ties.counterpart(member, version);
      if (!release || release.version === version) return release !== undefined;
      return compareVersions(release.version, versionIn(moves, member) ?? '') > 0;
    };
    // Where one has skipped the other's release, they are as close as they can be.
    const isClosest =
      this.ties.counterpart(behind, versionIn(moves, ahead) ?? '')?.version ===
      versionIn(moves, behind);
    return !isClosest && (isMissed(slot, other) || isMissed(other, slot)) ? conflict : undefined;
  }

  private among(wishes: Wish[], moves: Moves): Conflict[] {
    const conflicts: Conflict[] = [];
    for (const wish of wishes) {
      const conflict = this.conflictOf(wish, moves);
      if (conflict) conflicts.push(conflict);
    }
    return conflicts;
  }

  /** The conflicts of the slot's own peers. These cost no further question to the registry. */
  ownAt(slot: Slot, moves: Moves): Conflict[] {
    return this.among(this.wishes.ownOf(slot, moves), moves);
  }

  tiesAt = (slot: Slot, moves: Moves): Conflict[] =>
    this.ties.of(slot).flatMap((tie) => this.tieConflict(slot, tie, moves) ?? []);

  /** Every conflict that the slot has a part in. */
  allAt(slot: Slot, moves: Moves): Conflict[] {
    const wishes = this.wishes.around(slot, moves);
    return [...this.tiesAt(slot, moves), ...this.among(wishes, moves)];
  }

  /** Those that cost nothing to find. */
  cheapAt = (slot: Slot, moves: Moves): Conflict[] => [
    ...this.ownAt(slot, moves),
    ...this.tiesAt(slot, moves),
  ];

  /** Some of them, the cheapest to find first. Empty only if there is none. */
  someAt(slot: Slot, moves: Moves): Conflict[] {
    const cheap = this.cheapAt(slot, moves);
    return cheap.length > 0 ? cheap : this.allAt(slot, moves);
  }

  /** Whether a conflict is plainly still there, now that `changed` has another release. */
  persists({ wish, tie }: Conflict, changed: Slot, moves: Moves): boolean {
    if (tie) return this.tieConflict(tie.slot, tie, moves) !== undefined;
    if (!wish) return false;
    if (changed !== wish.owner) return this.conflictOf(wish, moves) !== undefined;
    const isAgain = (one: Wish) =>
      one.target === wish.target && one.need.name === wish.need.name && this.conflictOf(one, moves);
    return !wish.need.supplied && this.wishes.ownOf(changed, moves).some(isAgain);
  }
}
