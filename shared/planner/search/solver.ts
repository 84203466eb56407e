// Puts searches together into a solution: first what must hold, then what should, and at last no
// move that is not needed. `upgrade` and `fix` each call these steps in an order of their own.
import type { Release } from '../fetching/releases';
import { Checker, type Conflict } from '../model/conflicts';
import type { Constraint } from '../model/constraints';
import type { Model } from '../model/model';
import { type Moves, type Slot, hasEverywhere } from '../model/slots';
import { Candidates, type Downgrade } from './candidates';
import type { Failure } from './failure';
import { BUDGET, type Limits, Search, type Workbench } from './search';
import { type Decisions, State } from './state';

/** What a solver has decided so far, with the means to ask what follows from it. */
export interface Solution extends Model, Decisions {
  readonly checker: Checker;
  readonly candidates: Candidates;
}

export class Solver {
  readonly solution: Solution;
  private readonly state = new State();
  private readonly bench: Workbench;

  constructor(
    model: Model,
    private readonly budget = BUDGET,
  ) {
    const { state } = this;
    const checker = new Checker(model, state.decisions);
    const candidates = new Candidates(model);
    this.solution = { ...model, ...state.decisions, checker, candidates };
    this.bench = { source: model.source, checker, candidates, state };
  }

  private search(limits: Partial<Limits> = {}): Search {
    const isRequested = (slot: Slot) => this.solution.requested.has(slot);
    return new Search(this.bench, {
      isFrozen: isRequested,
      mayUpdateDeep: isRequested,
      downgrade: 'never',
      budget: this.budget,
      ...limits,
    });
  }

  /** Fixes a slot at a release, or else at the one that it has. */
  request(slot: Slot, release?: Release): void {
    this.state.request(slot);
    this.state.assign(slot, release);
  }

  /** From now on the constraints with this key must hold, though they may be broken today. */
  require = (key: string): void => this.state.require(key);
  unrequire = (key: string): void => this.state.unrequire(key);

  /**
   * Ends every conflict of the requested slots. Where one cannot be ended, the package to blame is
   * blocked, and the rest is solved as if that package asked for nothing.
   */
  solveRequested(): void {
    const { checker, moves, requested, blocked } = this.solution;
    for (const slot of requested) {
      for (let conflicts; (conflicts = checker.allAt(slot, moves)).length > 0;) {
        const seen = new Map(moves);
        const stands = ({ slots, owner, lockstep }: Conflict) =>
          slots.every((one) => moves.get(one) === seen.get(one)) &&
          !(lockstep ? slots : [owner]).some((one) => blocked.has(one));
        for (const conflict of conflicts) {
          for (let failure; stands(conflict) && (failure = this.search().solve(conflict));)
            this.state.block(failure.blame.owner, failure);
        }
      }
    }
    // A package may have been blamed for what a later blocker caused, so each gets a second chance.
    for (const [slot, failure] of [...blocked]) {
      this.state.unblock(slot);
      if (this.solveAt([slot])) this.state.block(slot, failure);
    }
  }

  /**
   * Lets the blockers' conflicts show again, so that they can be reported. Returns the blockers.
   */
  unblockAll(): [Slot, Failure][] {
    const blockers = [...this.solution.blocked];
    for (const [slot] of blockers) this.state.unblock(slot);
    return blockers;
  }

  /** Ends every conflict of these slots, or fails. */
  solveAt(slots: Slot[], limits?: Partial<Limits>): Failure | undefined {
    for (const slot of slots) {
      const failure = this.search(limits).solveAt(slot);
      if (failure) return failure;
    }
    return undefined;
  }

  /** Gives these slots the releases that they had earlier, if together that breaks nothing. */
  restore(earlier: Moves): void {
    const { state } = this;
    for (const [slot, release] of earlier) state.noteEarlier(slot, release);
    state.tentatively(() => {
      for (const [slot, release] of earlier) state.assign(slot, release);
      return this.solveAt([...earlier.keys()], {
        isFrozen: () => true,
        mayUpdateDeep: () => false,
      });
    });
  }

  /**
   * Requires the constraints with this key, if they can be met. If not, nothing changes. They
   * change with their owner's release, so `constraints` must give them as the moves stand.
   */
  tryToRequire(
    key: string,
    constraints: () => Constraint[],
    downgrade: Downgrade,
    alsoFrozen?: Slot,
  ): Failure | undefined {
    const { checker, moves, requested } = this.solution;
    const limits: Partial<Limits> = {
      downgrade,
      trial: key,
      isFrozen: (slot) => slot === alsoFrozen || requested.has(slot),
      scope: alsoFrozen ? undefined : downgrade,
    };
    const nextConflict = () =>
      constraints().flatMap((one) => (one.key === key && checker.conflictOf(one, moves)) || [])[0];
    this.require(key);
    const failure = this.state.tentatively(() => {
      for (let conflict, failed; (conflict = nextConflict());)
        if ((failed = this.search(limits).solve(conflict))) return failed;
      return undefined;
    });
    if (failure) this.unrequire(key);
    return failure;
  }

  /** Takes back each move that can be spared, even if the others then need other releases. */
  minimise(): void {
    const { moves, requested } = this.solution;
    for (const slot of [...moves.keys()].reverse()) {
      const release = moves.get(slot);
      if (!release || requested.has(slot)) continue;
      // A slot that only has deep updates keeps its version, and must not take a new one instead.
      const moving = new Set(
        [...moves].flatMap(([one, { version }]) => (hasEverywhere(one, version) ? [] : one)),
      );
      const isFrozen = (other: Slot) =>
        other === slot || requested.has(other) || !moving.has(other);
      this.state.assign(slot, undefined);
      if (this.solveAt([slot], { isFrozen, mayUpdateDeep: () => false }))
        this.state.assign(slot, release);
    }
  }

  /**
   * Meets the soft constraints of what has moved, where that can be done. If the new vitest pins a
   * version of vite-node, a declared vite-node follows. If an override moves react, its plugins do.
   */
  meetSoftConstraints(): void {
    const { checker, constraints, moves } = this.solution;
    // What follows may have soft constraints of its own, so the set grows while it is walked.
    const moved = new Set(moves.keys());
    for (const slot of moved) {
      const soft = () =>
        [...constraints.from(slot, moves), ...constraints.on(slot, moves)].filter(checker.isSoft);
      for (const constraint of soft()) {
        if (!checker.findingOf(constraint, moves)) continue;
        const { key, requirement, owner, provider } = constraint;
        this.tryToRequire(key, soft, 'never', requirement.kind === 'pin' ? owner : provider);
      }
      for (const other of moves.keys()) moved.add(other);
    }
  }
}
