// Finds the conflicts of a set of moves: the broken constraints that a plan may not leave so. It
// changes nothing.
import { compareVersions, isBeyond } from '../../ranges/overlap';
import type { Finding } from '../../rules/rule';
import { distinct, keyOf } from '../../text/collections';
import type { Release } from '../fetching/releases';
import { constraintKey } from '../findings/keys';
import type { Link } from './deep-packages';
import { type Lockstep, isSameMinor } from './lockstep';
import type { Model } from './model';
import { type Moves, isMajor, versionIn } from './moves';
import { duplicateOf, isOneCopyToday, isOverridden, predict } from './outcomes';
import type { Constraint } from './placing';
import type { Standing } from './project';
import type { Requirement } from './requirements';
import type { Slot } from './slots';

/** Names a conflict by its workspace, its two sides, its owner and whether it is optional. */
export type ConflictId = string & { readonly names: 'a conflict' };

/** One constraint or lockstep that the moves break. */
export interface Conflict {
  id: ConflictId;
  /** A change to one of these may end it, and nothing else can. The side that lags is first. */
  slots: Slot[];
  /** The deep packages among them. */
  links: Link[];
  /** The declared package to blame if no change does. */
  owner: Slot;
  /** What `check` would report. Absent for a split family, which breaks no rule. */
  finding?: Finding;
  constraint?: Constraint;
  lockstep?: Lockstep & { slot: Slot };
  /** The slot that is ahead of the other, and so might go back. */
  tooNew?: Slot;
  /** It is about an optional peer. */
  isOptional?: boolean;
}

/** What has been decided about the plan so far. */
export interface Demands {
  /**
   * Whether the constraint must hold, and perhaps even though an exception accepts it. Otherwise one
   * that was broken before the plan may stay broken, and so may a soft one.
   */
  insistsOn(constraint: Constraint, takesMajor: boolean): boolean | 'even if accepted';
  /** Whether a conflict is set aside, as the manager ends it or as no move does. */
  excuses(conflict: Conflict): boolean;
}

/** What comes of a constraint while its provider has this release. */
interface Outcome {
  release: Release | undefined;
  finding: Finding | undefined;
  standing?: Standing;
  conflict?: Conflict;
}

export class Checker {
  /** The last outcome of each constraint. A search asks for the same one many times over. */
  private readonly outcomes = new WeakMap<Constraint, Outcome>();

  constructor(
    private readonly model: Model,
    private readonly demands: Demands,
  ) {}

  /**
   * A soft constraint is met where that can be done, and never blocks a plan. It is a peer range
   * that an override replaces, or is about a second copy that no rule forbids.
   */
  isSoft = (constraint: Constraint): boolean =>
    constraint.isAdvisory === true || isOverridden(this.model, constraint);

  /**
   * The side that lags behind comes first. For react 19 and a plugin that wants ^18 that is the
   * plugin, and for react 18 and a plugin that wants ^19 it is react.
   */
  private toConflict(constraint: Constraint, finding: Finding): Conflict | undefined {
    const { owner, provider, autoPeer, requirement, workspace } = constraint;
    const isTooNew = finding.found !== undefined && isBeyond(finding.found, finding.range ?? '*');
    // A library of the project has its peer range widened instead.
    if (isTooNew && constraint.library) return undefined;

    const links = this.model.deep.linksOf(requirement, workspace);
    const slots = links.map(({ slot }) => slot);
    for (const { slot } of constraint.ancestors) slots.push(slot);
    slots.push(owner);
    if (autoPeer) slots.push(autoPeer);
    const { supplied, kind, optional } = requirement;
    if (!supplied) slots.splice(isTooNew ? slots.length : 0, 0, provider);
    const ahead = isTooNew ? provider : (autoPeer ?? owner);
    const isOptional = constraint.isIncidental || (kind === 'peer' && optional);
    return {
      id: keyOf(owner.order, constraint.key, isOptional) as ConflictId,
      slots: distinct(slots),
      links,
      owner,
      finding,
      constraint,
      tooNew: supplied || finding.found === undefined ? undefined : ahead,
      isOptional,
    };
  }

  /**
   * Whether the asker leaves the graph, because a package above it is replaced by another slot's
   * move. The constraints of that slot's new release then take the place of this one.
   */
  private isGone({ autoPeer, ancestors }: Constraint, moves: Moves): boolean {
    if (autoPeer && moves.has(autoPeer)) return true;
    return ancestors.some(({ slot, parent }) => {
      const release = moves.get(slot);
      return release && this.model.deep.follows(parent, slot, release.version);
    });
  }

  private outcomeOf(constraint: Constraint, moves: Moves): Outcome | undefined {
    if (this.isGone(constraint, moves)) return undefined;
    const release = moves.get(constraint.provider);
    const last = this.outcomes.get(constraint);
    if (last && last.release === release) return last;
    const outcome = { release, finding: predict(this.model, constraint, moves) };
    this.outcomes.set(constraint, outcome);
    return outcome;
  }

  /** The finding that the constraint would give after the moves, whatever the policy says of it. */
  findingOf = (constraint: Constraint, moves: Moves): Finding | undefined =>
    this.outcomeOf(constraint, moves)?.finding;

  private conflictIn(constraint: Constraint, outcome: Outcome | undefined, owned?: Release) {
    if (!outcome?.finding) return undefined;
    const demand = this.demands.insistsOn(constraint, isMajor(constraint.owner, owned));
    if (this.isSoft(constraint)) {
      if (!demand) return undefined;
    } else {
      outcome.standing ??= this.model.project.standingOf(outcome.finding, constraint.key);
      if (outcome.standing === 'accepted' && demand !== 'even if accepted') return undefined;
      if (outcome.standing === 'old' && !demand) return undefined;
    }
    return (outcome.conflict ??= this.toConflict(constraint, outcome.finding));
  }

  /** The constraint's conflict, even if that is excused. */
  brokenIn(constraint: Constraint, moves: Moves): Conflict | undefined {
    const { owner, provider, requirement, isLocked } = constraint;
    const owned = moves.get(owner);
    const isTouched = !isLocked || owned || (!requirement.supplied && moves.has(provider));
    const isBinding =
      isTouched &&
      (requirement.kind !== 'copy' ||
        (!constraint.isAdvisory && isOneCopyToday(this.model, constraint)));
    if (!isBinding && !this.demands.insistsOn(constraint, false)) return undefined;
    return this.conflictIn(constraint, this.outcomeOf(constraint, moves), owned);
  }

  /** The same for a requirement that would take the constraint's place, if its owner had `owned`. */
  brokenBy(constraint: Constraint, requirement: Requirement, moves: Moves, owned?: Release) {
    const key = constraintKey(constraint.workspace, requirement.asker.name, requirement.name);
    const next: Constraint = { ...constraint, requirement, key, isLocked: false };
    const outcome = { release: undefined, finding: predict(this.model, next, moves) };
    return this.conflictIn(next, outcome, owned);
  }

  private unlessExcused = (conflict: Conflict | undefined) =>
    conflict && !this.demands.excuses(conflict) ? conflict : undefined;

  conflictOf = (constraint: Constraint, moves: Moves): Conflict | undefined =>
    this.unlessExcused(this.brokenIn(constraint, moves));

  /**
   * Whether one member of a family has moved, and the other has a release to follow it with. Members
   * that were minors apart need not meet, until one takes a major.
   */
  private isApart(behind: Slot, ahead: Slot, moves: Moves): boolean {
    const had = ({ current }: Slot) => current?.version ?? '';
    const [low = '', high = ''] = [versionIn(moves, behind), versionIn(moves, ahead)];
    // `fix` may take a member back, and the family then goes back with it.
    const goesBack = compareVersions(low, had(behind)) < 0;
    const [leader, member] = goesBack ? [behind, ahead] : [ahead, behind];
    const lead = moves.get(leader);
    if (!lead) return false;
    if (!isSameMinor(had(member), had(leader)) && !isMajor(leader, lead)) return false;
    const version = this.model.locksteps.counterpart(member, lead.version)?.version;
    if (!version) return false;
    return goesBack ? version !== high : compareVersions(version, low) > 0;
  }

  /** The two sides of a lockstep that have different versions, the one that is behind first. */
  private sidesOf(slot: Slot, { kind, other }: Lockstep, moves: Moves): [Slot, Slot] | undefined {
    const order = compareVersions(versionIn(moves, slot) ?? '', versionIn(moves, other) ?? '');
    const [behind, ahead] = order < 0 ? [slot, other] : [other, slot];
    const isSplit = order !== 0 && (kind === 'copy' || this.isApart(behind, ahead, moves));
    return isSplit ? [behind, ahead] : undefined;
  }

  isSplit = (lockstep: Lockstep & { slot: Slot }, moves: Moves): boolean =>
    lockstep.kind === 'family'
      ? this.sidesOf(lockstep.slot, lockstep, moves) !== undefined
      : this.splitIn(lockstep.slot, lockstep, moves) !== undefined;

  private splitIn(slot: Slot, lockstep: Lockstep, moves: Moves): Conflict | undefined {
    const { kind, other, workspace, library } = lockstep;
    const [behind, ahead] = this.sidesOf(slot, lockstep, moves) ?? [];
    if (!behind || !ahead) return undefined;
    const conflict = {
      id: keyOf(behind.order, ahead.order, workspace.path, library?.path) as ConflictId,
      slots: [behind, ahead],
      links: [],
      owner: behind,
      lockstep: { ...lockstep, slot },
      tooNew: moves.has(behind) ? ahead : undefined,
    };
    if (kind === 'copy') {
      const [mine, theirs] = [versionIn(moves, slot), versionIn(moves, other)];
      const finding = duplicateOf(workspace, slot.name, [mine, theirs]);
      if (library) {
        const found = slot.users.includes(library) ? mine : theirs;
        const { name, version } = library.root;
        Object.assign(finding, { rule: 'unshared', package: name, version, found });
      }
      const level = this.model.project.foresee(finding)?.level ?? 'off';
      return level === 'off' ? undefined : { ...conflict, finding };
    }
    return conflict;
  }

  private among(constraints: Constraint[], slot: Slot, moves: Moves): Conflict[] {
    const conflicts = this.model.locksteps
      .of(slot)
      .flatMap((lockstep) => this.splitIn(slot, lockstep, moves) ?? []);
    for (const constraint of constraints) {
      const conflict = this.brokenIn(constraint, moves);
      if (conflict) conflicts.push(conflict);
    }
    return conflicts;
  }

  /** Every conflict that the slot has a part in, with those that are excused. */
  brokenAt = (slot: Slot, moves: Moves): Conflict[] =>
    this.among(this.model.constraints.around(slot, moves), slot, moves);

  allAt = (slot: Slot, moves: Moves): Conflict[] =>
    this.brokenAt(slot, moves).filter(this.unlessExcused);

  /**
   * The slot's conflicts that show without a look at its dependencies, which would have to be
   * fetched.
   */
  cheapAt = (slot: Slot, moves: Moves): Conflict[] =>
    this.among(this.model.constraints.ownOf(slot, moves), slot, moves).filter(this.unlessExcused);
}
