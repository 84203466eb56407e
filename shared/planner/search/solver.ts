// Puts searches together into a plan: what must hold, what should, and no move that is not needed.
import { ensure } from '../../text/collections';
import { Candidates, type Downgrade } from './candidates';
import { type Conflict, Checker } from '../model/conflicts';
import type { Model } from '../model/model';
import { BUDGET, type DeadEnds, type Failure, type Limits, Search } from './search';
import { type Moves, type Slot, hasEverywhere } from '../model/slots';
import type { Constraint } from '../model/constraints';

export class Solver {
  readonly checker: Checker;
  readonly candidates: Candidates;
  readonly moves: Moves = new Map();
  /** What was asked for. The search never changes their versions. */
  readonly requested = new Set<Slot>();
  /** What some undeclared slots had before our own edits. */
  readonly earlier: Moves = new Map();
  /** Why each blocker was given up on. */
  readonly failures = new Map<Slot, Failure>();
  private readonly troubled = new Set<string>();
  private readonly deadEnds = new Map<Downgrade, DeadEnds>();

  constructor(
    model: Model,
    private readonly budget = BUDGET,
  ) {
    this.checker = new Checker(model);
    this.candidates = new Candidates(this.checker);
  }

  private search(limits: Partial<Limits> = {}): Search {
    const { budget, troubled } = this;
    const usual: Limits = {
      isFrozen: (slot) => this.requested.has(slot),
      mayUpdateDeep: (slot) => this.requested.has(slot),
      downgrade: 'never',
      budget,
      troubled,
    };
    return new Search(this.checker, this.candidates, this.moves, { ...usual, ...limits });
  }

  /** Runs `work`, and takes its moves back if it fails. */
  private tentatively(work: () => Failure | undefined): Failure | undefined {
    const before = [...this.moves];
    const failure = work();
    if (!failure) return undefined;
    this.moves.clear();
    for (const [slot, release] of before) this.moves.set(slot, release);
    return failure;
  }

  /**
   * Ends every conflict of the held slots. Where one cannot be ended, a blocker is named and passed
   * over.
   */
  settle(): void {
    const { checker, moves } = this;
    for (const slot of this.requested) {
      for (let conflicts; (conflicts = checker.allAt(slot, moves)).length > 0;) {
        const seen = new Map(moves);
        const stands = ({ slots, owner, lockstep }: Conflict) =>
          slots.every((one) => moves.get(one) === seen.get(one)) &&
          !(lockstep ? slots : [owner]).some((one) => checker.blocked.has(one));
        for (const conflict of conflicts) {
          for (let failure; stands(conflict) && (failure = this.search().end(conflict));) {
            checker.blocked.add(failure.blame.owner);
            this.failures.set(failure.blame.owner, failure);
          }
        }
      }
    }
    this.acquit();
  }

  /** Ends every conflict of these slots, or fails. */
  solveAll(slots: Slot[], limits?: Partial<Limits>): Failure | undefined {
    for (const slot of slots) {
      const failure = this.search(limits).clear({ slot });
      if (failure) return failure;
    }
    return undefined;
  }

  /** Gives these slots the releases that they had, if together that breaks nothing. */
  restore(offered: Moves): void {
    for (const [slot, release] of offered) this.earlier.set(slot, release);
    this.tentatively(() => {
      for (const [slot, release] of offered) this.moves.set(slot, release);
      return this.solveAll([...offered.keys()], {
        isFrozen: () => true,
        mayUpdateDeep: () => false,
      });
    });
  }

  /** A package may have been blamed for what a later blocker caused. */
  private acquit(): void {
    const { blocked } = this.checker;
    for (const slot of [...blocked]) {
      blocked.delete(slot);
      if (this.solveAll([slot])) blocked.add(slot);
      else this.failures.delete(slot);
    }
  }

  /**
   * Makes the wishes with this key hold as well, if they can. `wishes` gives them as the moves
   * stand.
   */
  pursue(
    key: string,
    constraints: () => Constraint[],
    downgrade: Downgrade,
    alsoFrozen?: Slot,
  ): Failure | undefined {
    const { checker, moves } = this;
    checker.required.add(key);
    const next = () =>
      constraints().flatMap(
        (constraint) => (constraint.key === key && checker.conflictOf(constraint, moves)) || [],
      )[0];
    const isFrozen = (slot: Slot) => slot === alsoFrozen || this.requested.has(slot);
    const deadEnds = alsoFrozen
      ? undefined
      : ensure(this.deadEnds, downgrade, (): DeadEnds => new Map());
    const failure = this.tentatively(() => {
      for (let conflict, failed; (conflict = next());)
        if ((failed = this.search({ downgrade, isFrozen, deadEnds, trial: key }).end(conflict)))
          return failed;
      return undefined;
    });
    if (failure) checker.required.delete(key);
    return failure;
  }

  /** Takes back each move that the others, in whatever releases, can do without. */
  minimise(): void {
    const { moves, requested } = this;
    for (const slot of [...moves.keys()].reverse()) {
      const release = moves.get(slot);
      if (!release || requested.has(slot)) continue;
      // One that is only refreshed has not moved, and is not to move in its place.
      const movable = new Set(
        [...moves].flatMap(([one, { version }]) => (hasEverywhere(one, version) ? [] : one)),
      );
      moves.delete(slot);
      const isFrozen = (other: Slot) =>
        other === slot || requested.has(other) || !movable.has(other);
      if (this.search({ isFrozen, mayUpdateDeep: () => false }).clear({ slot }))
        moves.set(slot, release);
    }
  }

  /** Lets pinned dependencies follow, and the plugins of an overridden peer, where they can. */
  followUp(): void {
    const { checker, moves } = this;
    const { constraints } = checker;
    // The set grows while it is walked.
    const moved = new Set(moves.keys());
    for (const slot of moved) {
      const around = () =>
        [...constraints.from(slot, moves), ...constraints.on(slot, moves)].filter(checker.isSoft);
      for (const constraint of around()) {
        if (!checker.findingOf(constraint, moves)) continue;
        this.pursue(
          constraint.key,
          around,
          'never',
          constraint.requirement.kind === 'pin' ? constraint.owner : constraint.provider,
        );
      }
      for (const other of moves.keys()) moved.add(other);
    }
  }
}
