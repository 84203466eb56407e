// The trial of one wish: can it hold together with all that has been granted? It may change any move
// for that. If it fails, the state is as it was.
import { distinct, ensure, keyOf } from '../../text/collections';
import type { Conflict } from '../model/conflicts';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import { choose, has } from './choose';
import { DeadEnds } from './dead-ends';
import { type Failure, type Stuck, addAttempt, conclude, failureOf } from './failure';
import type { Repeats } from './repeats';
import { isOutside, ruleForOptional, withheldBy } from './rules';
import { BUDGET, type Limits, Search } from './search';
import { type Workbench, acceptanceOf } from './state';
import { type Solution, type Variable, type Wish, isForManager } from './wish';

/** What the trials of one plan share. */
export interface Court extends Workbench {
  solution: Solution;
  /** Whether the conflict is of a grade that no trial may leave. */
  counts(conflict: Conflict): boolean;
  /** The targets whose releases any trial may still change. */
  open: Variable[];
  repeats: Repeats;
  /** By what a wish `allows`, or else by how far it may go back. */
  deadEnds: Map<unknown, DeadEnds>;
}

type Wished<Kind> = Wish & { kind: Kind };

/** Without a wish, it only serves to `mend`. */
export class Trial {
  private readonly budget: number;
  private readonly taking: Set<Slot>;

  constructor(
    private readonly court: Court,
    private readonly wish?: Wish,
  ) {
    this.budget = Math.min(court.solution.rules.budget ?? BUDGET, wish?.budget ?? Infinity);
    this.taking = new Set(wish?.kind === 'takes' && wish.as !== 'starts' ? wish.slots : []);
  }

  /** Whether the lines have got one of the releases, and why not the best. */
  take(wish: Wished<'takes'>): { isGranted: boolean; stuck?: Stuck } {
    const { state, open } = this.court;
    let first: Stuck | undefined;
    let isBest = true;
    // What has refused one release is the likeliest to refuse the next.
    let likeliest: Slot[] = [];
    const failure = choose(state, [wish, ...open], this.budget, (changed, [release]) => {
      const failure = this.mend([], distinct([...likeliest, ...wish.slots, ...changed]));
      isBest = release === wish.releases[0];
      if (!failure) return undefined;
      likeliest = [failure.conflict.owner];
      const moves = wish.isTold && !first ? state.snapshot() : state.moves;
      first ??= { conflict: failure.conflict, failure, moves, release };
      return failure;
    });
    if (failure) return { isGranted: false, stuck: first && { ...first, failure } };
    return { isGranted: true, stuck: isBest ? undefined : first };
  }

  meet({ conflicts, everywhere }: Wished<'meets'>): Stuck | undefined {
    const { state, checker } = this.court;
    const { mark } = state;
    const ids = new Set(conflicts.map(({ id }) => id));
    if (everywhere) state.set(state.putOff, everywhere, false);
    else for (const id of ids) state.set(state.tried, id, true);
    return this.endAll(mark, conflicts, ({ constraint, owner }) =>
      (constraint ? this.conflictsOf(constraint) : checker.allAt(owner, state.moves)).find(
        (one) => ids.has(one.id) && this.court.counts(one),
      ),
    );
  }

  repair({ constraints, evenIfAccepted }: Wished<'repairs'>): Stuck | undefined {
    const { state } = this.court;
    const { mark } = state;
    for (const { key, owner, provider } of constraints) {
      state.set(state.required, key, evenIfAccepted ? 'even if accepted' : true);
      state.set(state.pursued, owner, [...(state.pursued.get(owner) ?? []), provider]);
    }
    return this.endAll(mark, constraints, (one) => this.conflictsOf(one)[0]);
  }

  private conflictsOf(constraint: Constraint): Conflict[] {
    const { model, checker, state } = this.court;
    const successors = model.constraints.successorsOf(constraint, state.moves);
    return successors.flatMap((next) => checker.conflictOf(next, state.moves) ?? []);
  }

  /** Ends what is left of each, with other releases of the targets if need be. */
  private endAll<T>(mark: number, all: T[], leftOf: (one: T) => Conflict | undefined) {
    const { state, open, repeats, solution } = this.court;
    const { wish } = this;
    const limits = keyOf(wish?.downgrade, wish?.kind === 'meets' && !!wish.everywhere, open.length);
    const freedomOf = (slot: Slot) => keyOf(this.isFrozen(slot), isOutside(solution.rules, slot));
    const end = (conflict: Conflict) => {
      const targets = open.map(({ slots, releases }) => ({
        slots,
        releases: distinct([releases.find((one) => has(state.moves, slots, one)), ...releases]),
      }));
      return choose(state, targets, this.budget, (changed) =>
        changed.length > 0 ? this.mend([], [conflict.owner, ...changed]) : this.mend([conflict]),
      );
    };
    for (const one of all) {
      for (let conflict; (conflict = leftOf(one));) {
        const failure = repeats.solve(conflict, limits, freedomOf, end);
        if (!failure) continue;
        state.undoTo(mark);
        return { conflict, failure, moves: state.snapshot() };
      }
    }
    return undefined;
  }

  private isFrozen = (slot: Slot): boolean =>
    this.court.state.fixed.has(slot) ||
    this.taking.has(slot) ||
    this.wish?.isFrozen?.(slot) === true;

  private isOnTrial = (conflict: Conflict): boolean => {
    const { id, constraint, slots } = conflict;
    const { wish } = this;
    if (wish?.kind === 'meets') return wish.id === (wish.everywhere ? acceptanceOf(conflict) : id);
    if (wish?.kind === 'repairs')
      return wish.constraints.some(
        ({ key, owner }) => key === constraint?.key || owner === constraint?.owner,
      );
    return wish?.as === 'starts' && wish.slots.some((slot) => slots.includes(slot));
  };

  /**
   * Ends these conflicts, those of these slots, and all that comes of it. Optional peers wait for a
   * second search, which may change whatever the first has chosen but takes few majors.
   */
  mend(conflicts: Conflict[], slots: Slot[] = []): Failure | undefined {
    const { court, budget, isFrozen, isOnTrial } = this;
    const { state, solution, counts } = court;
    const { allows, offers, downgrade = 'never' } = this.wish ?? {};
    const { mark } = state;
    const withholds: Limits['withholds'] = (option, conflict) =>
      withheldBy(solution.rules, option) ?? (offers?.(option, conflict) ? 'optional' : undefined);
    const usual = { counts, allows, downgrade, budget, isFrozen, isOnTrial, withholds };
    const search = (limits: Partial<Limits>) => new Search(court, { ...usual, ...limits });
    const shared = ensure(court.deadEnds, allows ?? downgrade, () => new DeadEnds());
    const forOptional = () =>
      search({ withholds: ruleForOptional(solution, (one) => isForManager(solution, one)) });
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
}
