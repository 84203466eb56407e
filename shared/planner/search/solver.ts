// Puts searches together into a solution: first what must hold, then what should, and no move that
// is not needed. `upgrade` and `fix` each call these steps in an order of their own.
import { distinct, ensure, keyOf } from '../../text/collections';
import type { Release } from '../fetching/releases';
import { Checker, type Conflict } from '../model/conflicts';
import type { Model } from '../model/model';
import { isUnsure } from '../model/outcomes';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import { sight, stands } from './agenda';
import { Candidates, type Downgrade } from './candidates';
import { DeadEnds } from './dead-ends';
import { type Failure, addAttempt, conclude, failureOf } from './failure';
import { Repeats } from './repeats';
import {
  type Rules,
  earlierVersion,
  isFurtherMajor,
  isOutside,
  ruleForOptional,
  withheldBy,
} from './rules';
import { BUDGET, type Limits, Search, type Workbench } from './search';
import { spareMoves } from './sparing';
import { type Decisions, State, placeOf, waiverOf } from './state';

/** What a solver has decided so far, with the means to ask what follows from it. */
export interface Solution extends Model, Decisions {
  readonly checker: Checker;
  readonly candidates: Candidates;
  readonly rules: Rules;
}

/** A conflict that stays, with the search that could not end it. */
export interface Stuck {
  conflict: Conflict;
  failure: Failure;
  /** The same package takes the same peer in some other workspace. */
  isEndedElsewhere?: boolean;
}

/** Sparing a move is a nicety, so it gets a small part of the budget. */
const BUDGET_TO_SPARE = 500;

export class Solver {
  readonly solution: Solution;
  private readonly state: State;
  private readonly bench: Workbench;
  private readonly repeats: Repeats;
  private readonly deadEnds = new Map<Downgrade, DeadEnds>();
  /** The state's mark when it was last found to have no move to spare. */
  private minimisedAt = -1;
  private readonly endedAfterAll = new Set<string>();

  constructor(shared: Model, rules: Rules = {}) {
    const model = { ...shared, constraints: shared.constraints.afresh() };
    const state = (this.state = new State(rules));
    const checker = new Checker(model, state.decisions);
    const candidates = new Candidates(model, (slot) => earlierVersion(rules, slot));
    this.solution = { ...model, ...state.decisions, checker, candidates, rules };
    this.bench = { model, checker, candidates, state };
    this.repeats = new Repeats(model, state.decisions.moves, (slot) =>
      keyOf(this.isFixed(slot), isOutside(rules, slot)),
    );
  }

  private isFixed = (slot: Slot) => this.state.requested.has(slot) || this.state.held.has(slot);

  private search({ withholds, ...limits }: Partial<Limits>): Search {
    const { rules } = this.solution;
    return new Search(this.bench, {
      isFrozen: this.isFixed,
      withholds: (option, conflict) => withheldBy(rules, option) ?? withholds?.(option, conflict),
      downgrade: 'never',
      budget: rules.budget ?? BUDGET,
      ...limits,
    });
  }

  /** Optional peers wait for a search of their own, so that no major is taken for their sake. */
  private forRequired = (limits: Partial<Limits> = {}) =>
    this.search({ ...limits, defersOptional: true });

  private forOptional(limits: Partial<Limits> = {}): Search {
    const { project, moves } = this.solution;
    const rule = ruleForOptional(project, moves);
    const withholds: Limits['withholds'] = (option, conflict) => {
      const upsets = option.cost === 'declare' || (moves.has(option.slot) && !option.slot.isDeep);
      if (upsets && this.isForManager(conflict)) return 'unsure';
      return rule(option, conflict);
    };
    return this.search({ ...limits, shared: undefined, withholds });
  }

  /** Whether the manager is still to be asked if this conflict is one at all. */
  isForManager = ({ constraint }: Conflict): boolean =>
    this.solution.rules.mayAsk === true &&
    constraint !== undefined &&
    isUnsure(this.solution, constraint);

  /** Fixes a slot at a release, or else at the one that it has. */
  request(slot: Slot, release?: Release): void {
    this.state.add(this.state.requested, slot);
    this.state.assign(slot, release);
  }

  /** The same for a slot that the user has not named. */
  hold(slot: Slot, release?: Release): void {
    this.state.add(this.state.held, slot);
    this.state.assign(slot, release);
  }

  /**
   * From now on the constraints with this key must hold, though they may be broken today. Their
   * `owner` must be given if no fixed slot has a part in them.
   */
  require(key: string, owner?: Slot): void {
    this.state.add(this.state.required, key);
    if (owner) this.state.add(this.state.watched, owner);
  }

  unrequire = (key: string): void => {
    this.state.required.delete(key);
    this.minimisedAt = -1;
  };

  /** Sets a conflict aside in every workspace, as an `accept` line would. */
  waive = (conflict: Conflict): void => this.state.add(this.state.waived, waiverOf(conflict));

  /** Ends every conflict of these slots, or else changes nothing. */
  solveAt(slots: Slot[]): Failure | undefined {
    const { state } = this;
    const { mark } = state;
    return state.tentatively(
      () =>
        this.forRequired().solve([], slots) ??
        this.forOptional().solve([], distinct([...slots, ...state.changedSince(mark)])),
    );
  }

  /** Ends one conflict and all that comes of it, or else changes nothing. */
  private end(conflict: Conflict, limits: Partial<Limits> = {}): Failure | undefined {
    const { state } = this;
    const { mark } = state;
    const search = () => {
      if (conflict.isOptional) return this.forOptional(limits).solve([conflict]);
      const failure = this.forRequired(limits).solve([conflict]);
      if (failure) return failure;
      const changed = state.changedSince(mark);
      const later = this.forOptional(limits).solve([], changed);
      const [slot] = changed;
      const release = slot && this.solution.moves.get(slot);
      if (!later || later.gaveUp || !release) return later;
      // The first search has ended the conflict, and its choice has failed on an optional peer.
      const whole = failureOf(conflict);
      addAttempt(whole, { slot, release, cost: 'minor', failure: later });
      return conclude(whole);
    };
    return this.repeats.solve(
      conflict,
      keyOf(limits.downgrade ?? 'never', (limits.isFrozen ?? this.isFixed) === this.isFixed),
      () => state.tentatively(search),
    );
  }

  /** The slots that are requested or held. */
  fixed = (): Slot[] => [...this.state.requested, ...this.state.held];

  private touched = (): Slot[] =>
    distinct([...this.fixed(), ...this.state.watched, ...this.solution.moves.keys()]);

  /**
   * Ends every conflict of the slots that are fixed. Where a search fails, the conflict that could
   * not be ended is waived, and the search is made again.
   */
  solveFixed(): void {
    const { checker, moves, excuses } = this.solution;
    let shared = new DeadEnds();
    for (const isOptional of [false, true]) {
      for (const slot of this.touched()) {
        const conflicts = checker.allAt(slot, moves).filter((one) => isOptional || !one.isOptional);
        // A package's own peers go first, since its new release may replace all that is below it.
        conflicts.sort((a, b) => a.slots.length - b.slots.length);
        for (const sighting of conflicts.map((one) => sight(one, moves))) {
          const { conflict } = sighting;
          while (stands(sighting, moves) && !excuses(conflict)) {
            const search = isOptional ? this.forOptional() : this.forRequired({ shared });
            const failure = search.solve([conflict]);
            if (!failure) break;
            this.waive(isOptional || failure.gaveUp ? conflict : failure.culprit);
            shared = new DeadEnds();
          }
        }
      }
    }
  }

  /**
   * The waived conflicts that the moves still have. Each is searched once more, in its own
   * workspace, because it may have been blamed for what a later one caused.
   */
  stuck(): Stuck[] {
    const { state } = this;
    const { checker, moves, rules } = this.solution;
    if (state.waived.size === 0) return [];
    for (;;) {
      const { mark } = state;
      const broken = distinct(this.touched().flatMap((slot) => checker.brokenAt(slot, moves)));
      const sightings = broken
        .filter(({ constraint }) => !rules.met?.has(constraint?.key ?? ''))
        .map((conflict) => sight(conflict, moves));
      const stuck = sightings.flatMap((sighting): Stuck[] => {
        const { conflict } = sighting;
        if (!stands(sighting, moves) || state.postponed.has(placeOf(conflict))) return [];
        const failure = state.tentatively(() => {
          state.add(state.insisted, placeOf(conflict));
          return this.end(conflict);
        });
        if (!failure) this.endedAfterAll.add(waiverOf(conflict));
        return failure ? [{ conflict, failure }] : [];
      });
      if (state.mark === mark)
        return stuck.map((one) => ({
          ...one,
          isEndedElsewhere: this.endedAfterAll.has(waiverOf(one.conflict)),
        }));
      this.minimise();
    }
  }

  /**
   * Requires the constraints with this key, if they can be met. If not, nothing changes. They
   * change with their owner's release, so `constraints` must give them as the moves stand.
   */
  tryToRequire(
    key: string,
    constraints: () => Constraint[],
    downgrade: Downgrade,
    isFrozen = this.isFixed,
  ) {
    const { checker, moves } = this.solution;
    const isUsual = isFrozen === this.isFixed;
    const shared = isUsual ? ensure(this.deadEnds, downgrade, () => new DeadEnds()) : undefined;
    const nextConflict = () =>
      constraints().flatMap((one) => (one.key === key && checker.conflictOf(one, moves)) || [])[0];
    return this.state.tentatively((): Stuck | undefined => {
      this.require(key);
      for (let conflict, failure; (conflict = nextConflict());)
        if ((failure = this.end(conflict, { downgrade, trial: key, shared, isFrozen })))
          return { conflict, failure };
      return undefined;
    });
  }

  /** The same for constraints that the policy accepts, and without going back. */
  tryToRepair(key: string, constraints: () => Constraint[], isFrozen = this.isFixed) {
    return this.state.tentatively(() => {
      this.state.add(this.state.unexcepted, key);
      return this.tryToRequire(key, constraints, 'never', isFrozen);
    });
  }

  /**
   * Holds a slot at a release that no range forces on it, if that takes nothing but its own family
   * through a major. If not, nothing changes.
   */
  tryToHold(slot: Slot, release: Release): Failure | undefined {
    const { moves } = this.solution;
    const withholds: Limits['withholds'] = (option, { lockstep }) =>
      isFurtherMajor(option, moves) && !lockstep ? 'optional' : undefined;
    return this.state.tentatively(() => {
      this.hold(slot, release);
      return this.search({ withholds }).solve([], [slot]);
    });
  }

  /** Takes back each move that can be spared. */
  minimise(): void {
    const { state, isFixed } = this;
    const { rules, source } = this.solution;
    const start = state.mark;
    if (start === this.minimisedAt || !source.lacksNothing()) return;
    const budget = Math.min(rules.budget ?? BUDGET, BUDGET_TO_SPARE);
    spareMoves(this.bench, isFixed, (limits) => this.search({ ...limits, budget, isHasty: true }));
    if (state.mark === start) this.minimisedAt = start;
  }

  /** If an override moves react, its plugins follow where they can, though no verdict asks it. */
  meetSoftConstraints(): void {
    const { checker, constraints, moves } = this.solution;
    // What follows may have soft constraints of its own, so the set grows while it is walked.
    const moved = new Set(moves.keys());
    // If one package below an owner cannot follow, little is won by trying the others.
    const failed = new Set<string>();
    for (const slot of moved) {
      for (const constraint of constraints.around(slot, moves).filter(checker.isSoft)) {
        const pair = keyOf(constraint.owner.order, constraint.provider.order);
        if (failed.has(pair) || !checker.findingOf(constraint, moves)) continue;
        const soft = () => constraints.withKey(constraint.owner, constraint.key, moves);
        const { mark } = this.state;
        const stuck = this.state.tentatively(() => {
          this.state.add(this.state.held, constraint.provider);
          return this.tryToRequire(constraint.key, soft, 'never');
        });
        if (stuck) failed.add(pair);
        for (const other of this.state.changedSince(mark)) moved.add(other);
      }
    }
  }
}
