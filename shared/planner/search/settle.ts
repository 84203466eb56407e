// Decides a list of ranked wishes. A wish is granted if it can hold together with the higher ones that
// were granted, whatever moves that takes or takes back. A wish that is refused keeps its failure.
//
// 1. Take the highest rank that has undecided wishes, as the moves stand. If none has, stop.
// 2. Try each of them: choose the targets' releases, and have searches end the conflicts.
// 3. Go to 1, since new moves may bring wishes of any rank.
import { distinct, ensure, indexBy, keyOf } from '../../text/collections';
import { Checker, type Conflict } from '../model/conflicts';
import type { Model } from '../model/model';
import type { Moves } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import { sight, stands } from './agenda';
import { Candidates } from './candidates';
import { choose, has, take } from './choose';
import { type Failure, type Stuck, addAttempt, conclude, failureOf } from './failure';
import { DeadEnds } from './grounds';
import { Repeats } from './repeats';
import { earlierVersion, isOutside, ruleForOptional, withheldBy } from './rules';
import { BUDGET, type Limits, Search, type Workbench } from './search';
import { State, acceptanceOf } from './state';
import {
  GRADES,
  type Grade,
  type Problem,
  type Solution,
  type Variable,
  type Wish,
  gradeOf,
  isForManager,
} from './wish';

export const settle = (model: Model, problem: Problem = { ranks: [] }): Solution =>
  new Settling(model, problem).run();

class Settling {
  private readonly state: State;
  private readonly bench: Workbench;
  private readonly solution: Solution;
  private readonly granted = new Map<string, Wish>();
  private readonly refused = new Map<string, Stuck>();
  /** The grades of conflict that no search may leave. */
  private readonly counted: Set<Grade>;
  /** The targets whose releases any trial may still change. */
  private open: Variable[];
  /** The wish on trial. */
  private wish?: Wish;
  /** The lines that it gives a release. */
  private taking = new Set<Slot>();
  private readonly repeats: Repeats;
  /** By what a wish `allows`, or else by how far it may go back. */
  private readonly deadEnds = new Map<unknown, DeadEnds>();
  private scan?: { moves: Moves; conflicts: Conflict[] };

  constructor(
    shared: Model,
    private readonly problem: Problem,
  ) {
    const { ranks, rules = {}, targets = [], requested = [], held = [], required = [] } = problem;
    const model = { ...shared, constraints: shared.constraints.afresh() };
    const state = (this.state = new State(rules));
    const checker = new Checker(model, state);
    const candidates = new Candidates(model, (slot) => earlierVersion(rules, slot));
    const { moves, fixed } = state;
    this.bench = { model, checker, candidates, state };
    this.solution = {
      ...model,
      ...{ moves, fixed, checker, candidates, rules, broken: this.broken },
      ...{ granted: this.granted, refused: this.refused },
      requested: new Set(requested),
      required: state.required,
    };
    this.repeats = new Repeats(model, moves, (slot) =>
      keyOf(this.isFrozen(slot), isOutside(rules, slot)),
    );
    this.counted = new Set(problem.limits ?? GRADES.filter((grade) => !ranks.includes(grade)));
    this.open = targets.filter(({ releases }) => releases.length > 1);
    for (const slot of [...requested, ...targets.flatMap(({ slots }) => slots), ...held])
      fixed.add(slot);
    for (const { slots, releases } of targets) take(state, slots, releases[0]);
    for (const { key } of required) state.required.set(key, true);
  }

  run(): Solution {
    const { ranks } = this.problem;
    for (let at = 0, rank; (rank = ranks[at]);) {
      const before = this.state.snapshot();
      const wishes = typeof rank === 'string' ? this.toEnd(rank) : rank(this.solution);
      for (const wish of wishes) this.decide(wish);
      at = this.state.snapshot() === before ? at + 1 : 0;
    }
    return this.solution;
  }

  private broken = (): Conflict[] => {
    const { state, checker } = this.bench;
    const moves = state.snapshot();
    if (this.scan?.moves !== moves) {
      const owners = (this.problem.required ?? []).map(({ owner }) => owner);
      // A package's own peers go first, since its new release may replace all that is below it.
      const conflicts = distinct([...state.fixed, ...owners, ...state.moves.keys()]).flatMap(
        (slot) => checker.brokenAt(slot, moves).sort((a, b) => a.slots.length - b.slots.length),
      );
      this.scan = { moves, conflicts: distinct(conflicts) };
    }
    return this.scan.conflicts.filter((conflict) => !state.overlooks(conflict));
  };

  /**
   * The conflicts of one grade are equals. Most of them end at the first try, with the targets as they
   * are. Where one does not, its culprit is put off until the rest is planned, and then has a trial:
   * first in all workspaces at once, which would spare a blocker, and then in each by itself.
   */
  private *toEnd(grade: Grade): Iterable<Wish> {
    const { state, solution } = this;
    const { moves, putOff, tried } = state;
    const isOfGrade = (conflict: Conflict) => gradeOf(solution, conflict) === grade;
    const sightings = () =>
      this.broken().flatMap((one) => (isOfGrade(one) ? sight(one, moves) : []));
    this.counted.add(grade);
    for (const sighting of sightings()) {
      const { conflict } = sighting;
      while (stands(sighting, moves) && !state.excuses(conflict)) {
        const failure = state.tentatively(() => this.mend([conflict], []));
        if (!failure) break;
        const { culprit, gaveUp } = failure;
        putOff.set(acceptanceOf(!gaveUp && isOfGrade(culprit) ? culprit : conflict), true);
        this.deadEnds.clear();
      }
    }
    for (let before; before !== (before = state.snapshot());) {
      for (const [id, same] of indexBy(sightings(), ({ conflict }) => acceptanceOf(conflict)))
        yield { kind: 'meets', id, conflicts: same.map((one) => one.conflict), everywhere: id };
      if (before !== state.snapshot()) continue;
      for (const { conflict } of sightings())
        yield { kind: 'meets', id: conflict.id, conflicts: [conflict] };
    }
    putOff.clear();
    for (const [id, isGranted] of tried) if (isGranted) tried.delete(id);
  }

  /** A conflict is tried again if one of its sides has moved since it was refused. */
  private isDecided({ id, kind }: Wish): boolean {
    const { conflict, moves } = this.refused.get(id) ?? {};
    if (!conflict || !moves) return kind !== 'meets' && this.granted.has(id);
    return kind === 'takes' || stands(sight(conflict, moves), this.state.moves);
  }

  private decide(wish: Wish): void {
    if (this.isDecided(wish)) return;
    this.wish = wish;
    this.taking = new Set(wish.kind === 'takes' && wish.as !== 'starts' ? wish.slots : []);
    this.refused.delete(wish.id);
    const stuck = this.state.tentatively(() =>
      wish.kind === 'takes' ? this.tryReleases(wish) : this.tryToEnd(wish),
    );
    this.wish = undefined;
    this.taking.clear();
    if (!stuck) return void this.granted.set(wish.id, wish);
    this.refused.set(wish.id, stuck);
    if (wish.kind === 'meets' && wish.id === stuck.conflict.id)
      this.state.tried.set(stuck.conflict.id, false);
  }

  private tryReleases(wish: Wish & { kind: 'takes' }): Stuck | undefined {
    const { state } = this;
    const { id, slots, releases } = wish;
    this.open = this.open.filter((target) => target.slots !== slots);
    let first: Stuck | undefined;
    let isBest = true;
    // What has refused one release is the likeliest to refuse the next.
    let likeliest: Slot[] = [];
    const failure = choose(state, [wish, ...this.open], this.budget, (changed, [release]) => {
      const failure = this.mend([], distinct([...likeliest, ...slots, ...changed]));
      isBest = release === releases[0];
      if (!failure) return undefined;
      likeliest = [failure.conflict.owner];
      const moves = wish.isTold && !first ? state.snapshot() : state.moves;
      first ??= { conflict: failure.conflict, failure, moves, release };
      return failure;
    });
    if (failure) return first && { ...first, failure };
    if (first && !isBest) this.refused.set(id, first);
    if (wish.as === 'holds') for (const slot of slots) state.fixed.add(slot);
    return undefined;
  }

  private tryToEnd(wish: Wish & { kind: 'meets' | 'repairs' }): Stuck | undefined {
    const { state, checker, model } = this.bench;
    const { moves, mark } = state;
    const ids = wish.kind === 'meets' ? new Set(wish.conflicts.map(({ id }) => id)) : undefined;
    if (wish.kind === 'meets' && wish.everywhere) state.set(state.putOff, wish.everywhere, false);
    else for (const id of ids ?? []) state.set(state.tried, id, true);
    if (wish.kind === 'repairs')
      for (const constraint of wish.constraints) this.require(constraint, wish.evenIfAccepted);
    const conflictsOf = (one: Conflict | Constraint): Conflict[] => {
      const constraint = 'id' in one ? one.constraint : one;
      if (!constraint) return checker.allAt(one.owner, moves);
      const successors = model.constraints.successorsOf(constraint, moves);
      return successors.flatMap((next) => checker.conflictOf(next, moves) ?? []);
    };
    const isWished = (conflict: Conflict) =>
      this.counts(conflict) && (ids?.has(conflict.id) ?? true);

    for (const one of wish.kind === 'meets' ? wish.conflicts : wish.constraints) {
      for (let conflict; (conflict = conflictsOf(one).find(isWished));) {
        const failure = this.end(conflict, keyOf(wish.downgrade, (ids?.size ?? 0) > 1));
        if (!failure) continue;
        state.undoTo(mark);
        return { conflict, failure, moves: state.snapshot() };
      }
    }
    return undefined;
  }

  /** Ends one conflict, with other releases of the targets if need be. `limits` tells trials apart. */
  private end(conflict: Conflict, limits: string): Failure | undefined {
    const { state, open, counted, budget } = this;
    const targets = open.map(({ slots, releases }) => ({
      slots,
      releases: distinct([releases.find((one) => has(state.moves, slots, one)), ...releases]),
    }));
    return this.repeats.solve(conflict, keyOf(limits, counted.size, open.length), () =>
      choose(state, targets, budget, (changed) =>
        changed.length > 0
          ? this.mend([], [conflict.owner, ...changed])
          : this.mend([conflict], []),
      ),
    );
  }

  private require({ key, owner, provider }: Constraint, evenIfAccepted?: boolean): void {
    const { state } = this;
    state.set(state.required, key, evenIfAccepted ? 'even if accepted' : true);
    state.set(state.pursued, owner, [...(state.pursued.get(owner) ?? []), provider]);
  }

  private get budget(): number {
    return Math.min(this.solution.rules.budget ?? BUDGET, this.wish?.budget ?? Infinity);
  }

  private counts = (conflict: Conflict): boolean =>
    this.counted.size === GRADES.length || this.counted.has(gradeOf(this.solution, conflict));

  private isFrozen = (slot: Slot): boolean =>
    this.state.fixed.has(slot) || this.taking.has(slot) || this.wish?.isFrozen?.(slot) === true;

  private isOnTrial = (conflict: Conflict): boolean => {
    const { id, constraint, slots } = conflict;
    const { wish } = this;
    if (wish?.kind === 'takes')
      return wish.as === 'starts' && wish.slots.some((slot) => slots.includes(slot));
    if (!wish) return false;
    if (wish.kind === 'meets') return wish.id === (wish.everywhere ? acceptanceOf(conflict) : id);
    return wish.constraints.some(
      ({ key, owner }) => key === constraint?.key || owner === constraint?.owner,
    );
  };

  /**
   * Ends these conflicts, those of these slots, and all that comes of it. Optional peers wait for a
   * second search, which may change whatever the first has chosen but takes few majors.
   */
  private mend(conflicts: Conflict[], slots: Slot[]): Failure | undefined {
    const { state, solution, wish, counts } = this;
    const { allows, downgrade = 'never' } = wish ?? {};
    const { mark } = state;
    const search = (limits: Partial<Limits>) =>
      new Search(this.bench, {
        ...{ counts, allows, downgrade, budget: this.budget },
        ...{ isFrozen: this.isFrozen, isOnTrial: this.isOnTrial },
        withholds: (option) => withheldBy(solution.rules, option),
        ...limits,
      });
    const forOptional = () => search({ withholds: this.ruleForOptional() });
    const shared = ensure(this.deadEnds, allows ?? downgrade, () => new DeadEnds());
    if (allows) return search({ shared }).solve(conflicts, slots);
    if (conflicts[0]?.isOptional) return forOptional().solve(conflicts);

    let hasOptional = false;
    const countsNow = (conflict: Conflict) =>
      counts(conflict) && !(conflict.isOptional && (hasOptional = true));
    const failure = search({ shared, counts: countsNow }).solve(conflicts, slots);
    if (failure || !hasOptional) return failure;
    const changed = state.changedSince(mark);
    const later = forOptional().solve([], distinct([...slots, ...changed]));
    const [[conflict], [slot]] = [conflicts, changed];
    if (!later || later.gaveUp || !conflict || !slot) return later;
    // The first search has ended the conflict, and its choice has failed on an optional peer.
    const whole = failureOf(conflict);
    addAttempt(whole, { slot, release: state.moves.get(slot), cost: 'minor', failure: later });
    return conclude(whole);
  }

  private ruleForOptional(): Limits['withholds'] {
    const { solution } = this;
    const { project, moves, rules } = solution;
    const rule = ruleForOptional(project, moves);
    return (option, conflict) => {
      const upsets = option.cost === 'declare' || (moves.has(option.slot) && !option.slot.isDeep);
      const isEarly = upsets && isForManager(solution, conflict);
      return withheldBy(rules, option) ?? (isEarly ? 'unsure' : rule(option, conflict));
    };
  }
}
