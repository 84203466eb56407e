// One search: backtracking, with backjumping and a memory of dead ends.
//
// 1. Take a conflict, and the first of its slots that is not decided yet.
// 2. Give that slot each of its candidates in turn, the most preferred first.
// 3. For each, end the conflicts that the candidate brings, and then those that were waiting.
// 4. If no candidate works, leave the slot as it was, and go on to the conflict's next slot.
// 5. If there is none, fail. A failure names the slots that caused it, so the search jumps back to
//    the latest of those, and tries no other release of the slots in between.
import type { Release } from '../fetching/releases';
import type { Source } from '../fetching/source';
import type { Checker, Conflict } from '../model/conflicts';
import { type Moves, type Slot, versionIn } from '../model/slots';
import type { Candidates, Downgrade } from './candidates';
import type { Failure } from './failure';
import type { State } from './state';

/** How many releases one search may try out. */
export const BUDGET = 50_000;

export interface Limits {
  /** Whether a slot must keep its version. */
  isFrozen(slot: Slot): boolean;
  /** Whether a frozen slot may still have the packages below it updated. */
  mayUpdateDeep(slot: Slot): boolean;
  downgrade: Downgrade;
  budget: number;
  /** The key of a constraint that is required only for as long as this search succeeds. */
  trial?: string;
  /**
   * Searches that have the same scope share their dead ends, so their other limits must be equal.
   */
  scope?: string;
}

/** What all the searches for one plan work with. */
export interface Workbench {
  source: Source;
  checker: Checker;
  candidates: Candidates;
  state: State;
}

/** A conflict, with the releases that its slots had when it was found. */
type Sighting = [Conflict, (Release | undefined)[]];

/** A list of the slots that have changed, and may still have conflicts. */
interface Agenda {
  slot: Slot;
  /**
   * All the slot's conflicts, once they have been listed, and how far the search has got in them.
   */
  listed?: { sightings: Sighting[]; next: number };
  rest?: Agenda;
}

/** The conflict's owner, if it is a package deep below it that refuses. */
const deepIn = ({ constraint }: Conflict) =>
  new Set(constraint?.requirement.isDeep && !constraint.autoPeer ? [constraint.owner] : []);

const blaming = (conflict: Conflict): Failure => ({
  because: new Set(),
  blame: conflict,
  unknown: new Set(),
  deep: deepIn(conflict),
});

/**
 * A search that succeeds leaves its moves in the state. One that fails leaves the moves as they
 * were.
 */
export class Search {
  private readonly moves: Moves;
  /** The slots that the steps under way have given a release. */
  private readonly decided = new Set<Slot>();
  private tried = 0;

  constructor(
    private readonly bench: Workbench,
    private readonly limits: Limits,
  ) {
    this.moves = bench.state.decisions.moves;
  }

  /** Ends one conflict, and whatever that brings about. */
  solve = (conflict: Conflict): Failure | undefined => this.finishing(this.end(conflict));

  /** Ends every conflict that the slot has a part in. */
  solveAt = (slot: Slot): Failure | undefined => this.finishing(this.clear({ slot }));

  private finishing(failure: Failure | undefined): Failure | undefined {
    this.bench.state.forgetDeadEnds(this);
    return failure;
  }

  private isOpen = (slot: Slot) => !this.decided.has(slot) && !this.limits.isFrozen(slot);

  /** Whether the slot can take another release, or at least a deep update where that could help. */
  private canChange = (slot: Slot, { deep }: Pick<Failure, 'deep'>) =>
    this.isOpen(slot) ||
    (deep.has(slot) && !this.decided.has(slot) && this.limits.mayUpdateDeep(slot));

  private firstOpen(conflict: Conflict): Slot | undefined {
    const deep = deepIn(conflict);
    return conflict.slots.find((slot) => this.canChange(slot, { deep }));
  }

  /** Ends every conflict of the slots on the agenda. */
  private clear(agenda: Agenda | undefined): Failure | undefined {
    const { checker } = this.bench;
    const { moves } = this;
    const sighting = (one: Conflict): Sighting => [one, one.slots.map((slot) => moves.get(slot))];
    for (; agenda; agenda = agenda.rest) {
      const { slot, rest } = agenda;
      // A release that fails on its own peers is turned down before its dependencies are fetched.
      const [cheap] = agenda.listed ? [] : this.hardestFirst(checker.cheapAt(slot, moves));
      if (cheap) return this.end(cheap, agenda);

      const { sightings, next } = agenda.listed ?? {
        sightings: this.hardestFirst(checker.allAt(slot, moves)).map(sighting),
        next: 0,
      };
      for (let index = next, entry; (entry = sightings[index]); index++) {
        // If one of its slots has changed since, that slot's own turn on the agenda has dealt with
        // it.
        const [conflict, releases] = entry;
        const stands = conflict.slots.every((one, at) => moves.get(one) === releases[at]);
        if (stands)
          return this.end(conflict, { slot, rest, listed: { sightings, next: index + 1 } });
      }
    }
    return undefined;
  }

  /**
   * A failure is cheapest when it comes early. So the conflicts with the fewest open slots go
   * first, and among those, the ones of a package that has failed before.
   */
  private hardestFirst(conflicts: Conflict[]): Conflict[] {
    const ease = ({ slots, owner }: Conflict) =>
      slots.filter(this.isOpen).length * 2 + Number(!this.bench.state.hasFailed(owner.package));
    return conflicts
      .map((conflict) => ({ conflict, ease: ease(conflict) }))
      .sort((a, b) => a.ease - b.ease)
      .map(({ conflict }) => conflict);
  }

  /**
   * The packages on the way to the asker that a deep update had to pass over, for lack of an
   * answer.
   */
  private unansweredBelow({ constraint }: Conflict): string[] {
    if (!constraint || !this.moves.get(constraint.owner)?.updatesDeep) return [];
    const below = constraint.requirement.chain().slice(1);
    return below.flatMap(({ name, unpublished }) =>
      unpublished || this.bench.source.listingOf(name) ? [] : name,
    );
  }

  private end(conflict: Conflict, agenda?: Agenda): Failure | undefined {
    const slot = this.firstOpen(conflict);
    if (!slot) {
      const { constraint, slots } = conflict;
      return {
        ...blaming(conflict),
        because: new Set(slots),
        unknown: new Set(this.unansweredBelow(conflict)),
        restsOnTrial: constraint !== undefined && constraint.key === this.limits.trial,
      };
    }

    const before = this.moves.get(slot);
    this.decided.add(slot);
    const failure = this.branch(slot, conflict, agenda);
    if (!failure) return undefined;
    this.bench.state.assign(slot, before);
    this.decided.delete(slot);
    return failure;
  }

  /** Tries each release that the slot could have. Undefined stands for the one in the lockfile. */
  private branch(slot: Slot, conflict: Conflict, agenda: Agenda | undefined): Failure | undefined {
    const { checker, candidates, source, state } = this.bench;
    const { moves, limits } = this;
    const before = moves.get(slot);
    const isLastOpen = !this.firstOpen(conflict);
    const offered = limits.isFrozen(slot)
      ? candidates.deepUpdateOf(slot, moves)
      : [undefined, ...candidates.for(slot, conflict, moves, limits.downgrade)];
    const others = offered.filter((one) => one !== before);

    const isKnown = slot.immovable || slot.onlyIfNamed || source.listingOf(slot.package);
    const unknown = new Set(isKnown ? [] : [slot.package]);
    const because = new Set<Slot>();
    const deep = deepIn(conflict);
    let blame: Conflict | undefined;
    let restsOnTrial = false;

    // A version is tried with deep updates only after it has failed on a deep package without them.
    // For the present version that may not show until its own turn, so it gets another after that.
    const present = versionIn(moves, slot);
    const failedDeep = new Set(deep.has(slot) ? [present] : []);
    const last = deep.has(slot)
      ? []
      : others.filter((one) => one?.updatesDeep && one.version === present);
    for (const release of [...others, before, ...last]) {
      const isChange = release !== before;
      if (isChange && release?.updatesDeep && !failedDeep.has(release.version)) continue;
      state.assign(slot, release);
      // Skipping loses no cause: the turn of `before` adds this conflict's slots to the causes.
      if (isChange && isLastOpen && checker.persists(conflict, slot, moves)) continue;
      const failure = isChange ? this.attempt(slot, conflict, agenda) : this.end(conflict, agenda);
      // A failure that this slot has no part in would come again with any of its releases.
      if (!failure || failure.gaveUp || !failure.because.has(slot)) return failure;

      for (const cause of failure.because) if (cause !== slot) because.add(cause);
      for (const name of failure.unknown) unknown.add(name);
      for (const one of failure.deep) deep.add(one);
      if (failure.deep.has(slot)) failedDeep.add((release ?? slot.current)?.version);
      restsOnTrial ||= failure.restsOnTrial === true;
      // A package that was asked for is blamed only if no other can be.
      if (!blame || limits.isFrozen(blame.owner)) blame = failure.blame;
    }
    blame ??= conflict;
    state.noteFailed(blame.owner.package);
    return { because, blame, unknown, deep, restsOnTrial };
  }

  /**
   * Goes on from the release that the slot has just been given, unless that is a known dead end.
   */
  private attempt(slot: Slot, conflict: Conflict, agenda: Agenda | undefined): Failure | undefined {
    const { state } = this.bench;
    const shared = this.limits.scope ?? this;
    const known =
      state.deadEndAt(shared, slot, this.canChange) ?? state.deadEndAt(this, slot, this.canChange);
    if (known) return known;
    if (++this.tried > this.limits.budget) return { ...blaming(conflict), gaveUp: true };

    const failure = this.clear({ slot, rest: agenda });
    if (failure?.because.has(slot))
      state.noteDeadEnd(failure.restsOnTrial ? this : shared, slot, failure);
    return failure;
  }
}
