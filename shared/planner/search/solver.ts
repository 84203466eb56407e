// Puts searches together into a plan: what must hold, what should, and no move that is not needed.
import { ensure } from '../../text/collections';
import { Choices, type Retreat } from './candidates';
import { type Conflict, Constraints } from '../model/conflicts';
import type { Ground } from '../model/project';
import type { Source } from '../fetching/releases';
import { BUDGET, type DeadEnds, type Failure, type Limits, Search } from './search';
import { type Moves, type Slot, hasEverywhere } from '../model/slots';
import type { Wish } from '../model/constraints';

export class Solver {
  readonly constraints: Constraints;
  readonly choices: Choices;
  readonly moves: Moves = new Map();
  /** What was asked for. The search never changes their versions. */
  readonly held = new Set<Slot>();
  /** What some undeclared slots had before our own edits. */
  readonly earlier: Moves = new Map();
  /** Why each blocker was given up on. */
  readonly failures = new Map<Slot, Failure>();
  private readonly troubled = new Set<string>();
  private readonly deadEnds = new Map<Retreat, DeadEnds>();

  constructor(
    ground: Ground,
    source: Source,
    private readonly budget = BUDGET,
  ) {
    this.constraints = new Constraints(ground, source);
    this.choices = new Choices(this.constraints);
  }

  private search(limits: Partial<Limits> = {}): Search {
    const { budget, troubled } = this;
    const usual: Limits = {
      isHeld: (slot) => this.held.has(slot),
      mayRefresh: (slot) => this.held.has(slot),
      retreat: 'never',
      budget,
      troubled,
    };
    return new Search(this.constraints, this.choices, this.moves, { ...usual, ...limits });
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
    const { constraints, moves } = this;
    for (const slot of this.held) {
      for (let conflicts; (conflicts = constraints.allAt(slot, moves)).length > 0;) {
        const seen = new Map(moves);
        const stands = ({ slots, owner, tie }: Conflict) =>
          slots.every((one) => moves.get(one) === seen.get(one)) &&
          !(tie ? slots : [owner]).some((one) => constraints.waived.has(one));
        for (const conflict of conflicts) {
          for (let failure; stands(conflict) && (failure = this.search().end(conflict));) {
            constraints.waived.add(failure.blame.owner);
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
      return this.solveAll([...offered.keys()], { isHeld: () => true, mayRefresh: () => false });
    });
  }

  /** A package may have been blamed for what a later blocker caused. */
  private acquit(): void {
    const { waived } = this.constraints;
    for (const slot of [...waived]) {
      waived.delete(slot);
      if (this.solveAll([slot])) waived.add(slot);
      else this.failures.delete(slot);
    }
  }

  /**
   * Makes the wishes with this key hold as well, if they can. `wishes` gives them as the moves
   * stand.
   */
  pursue(
    key: string,
    wishes: () => Wish[],
    retreat: Retreat,
    alsoHeld?: Slot,
  ): Failure | undefined {
    const { constraints, moves } = this;
    constraints.enforced.add(key);
    const next = () =>
      wishes().flatMap(
        (wish) => (wish.key === key && constraints.conflictOf(wish, moves)) || [],
      )[0];
    const isHeld = (slot: Slot) => slot === alsoHeld || this.held.has(slot);
    const deadEnds = alsoHeld
      ? undefined
      : ensure(this.deadEnds, retreat, (): DeadEnds => new Map());
    const failure = this.tentatively(() => {
      for (let conflict, failed; (conflict = next());)
        if ((failed = this.search({ retreat, isHeld, deadEnds, trial: key }).end(conflict)))
          return failed;
      return undefined;
    });
    if (failure) constraints.enforced.delete(key);
    return failure;
  }

  /** Takes back each move that the others, in whatever releases, can do without. */
  minimise(): void {
    const { moves, held } = this;
    for (const slot of [...moves.keys()].reverse()) {
      const release = moves.get(slot);
      if (!release || held.has(slot)) continue;
      // One that is only refreshed has not moved, and is not to move in its place.
      const movable = new Set(
        [...moves].flatMap(([one, { version }]) => (hasEverywhere(one, version) ? [] : one)),
      );
      moves.delete(slot);
      const isHeld = (other: Slot) => other === slot || held.has(other) || !movable.has(other);
      if (this.search({ isHeld, mayRefresh: () => false }).clear({ slot }))
        moves.set(slot, release);
    }
  }

  /** Lets pinned dependencies follow, and the plugins of an overridden peer, where they can. */
  followUp(): void {
    const { constraints, moves } = this;
    const { wishes } = constraints;
    // The set grows while it is walked.
    const moved = new Set(moves.keys());
    for (const slot of moved) {
      const around = () =>
        [...wishes.from(slot, moves), ...wishes.on(slot, moves)].filter(constraints.isSoft);
      for (const wish of around()) {
        if (!constraints.findingOf(wish, moves)) continue;
        this.pursue(wish.key, around, 'never', wish.need.kind === 'pin' ? wish.owner : wish.target);
      }
      for (const other of moves.keys()) moved.add(other);
    }
  }
}
