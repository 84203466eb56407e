// The search. It takes a conflict, tries each release of each slot that could end it, and goes on
// with the conflicts that this brings. A failure knows which choices it rests on, so the search
// jumps back over the others, and does not try the same thing twice.
import { ensure } from '../../text/collections';
import type { Candidates, Downgrade } from './candidates';
import type { Conflict, Checker } from '../model/conflicts';
import type { Release } from '../fetching/releases';
import { type Moves, type Slot, versionIn } from '../model/slots';

/** How many releases one search may try out. */
export const BUDGET = 50_000;

export interface Failure {
  /** The slots whose present releases make it fail. */
  because: Set<Slot>;
  /** The conflict that nothing could end, along the most preferred choices. */
  blame: Conflict;
  /** Packages of which not every release was known. With any, the failure proves nothing. */
  unknown: Set<string>;
  /** The slots whose deep packages have a part in it. Refreshing helps no other. */
  deep: Set<Slot>;
  /** The budget ran out, which proves nothing either. */
  gaveUp?: boolean;
  /** It rests on the wish that is on trial, and so says nothing once that is dropped. */
  restsOnTrial?: boolean;
}

export interface Limits {
  /** Whether a slot keeps what it has. */
  isFrozen(slot: Slot): boolean;
  /** Whether a held slot may still be refreshed, which leaves its version as it is. */
  mayUpdateDeep(slot: Slot): boolean;
  downgrade: Downgrade;
  budget: number;
  /** The packages that searches have failed on so far. It only sets the order. */
  troubled: Set<string>;
  /** The key of a wish that is enforced for this search only. */
  trial?: string;
  /** What earlier searches with the same held slots have learnt. */
  deadEnds?: DeadEnds;
}

/** The slots that have changed, and may still have conflicts. */
interface Agenda {
  slot: Slot;
  /** All its conflicts, once they have been listed, with the releases that their slots had then. */
  listed?: { conflicts: [Conflict, (Release | undefined)[]][]; next: number };
  rest?: Agenda;
}

interface DeadEnd {
  given: [Slot, Release | undefined][];
  failure: Failure;
}

export type DeadEnds = Map<Slot, Map<Release | undefined, DeadEnd[]>>;

export const setMove = (moves: Moves, slot: Slot, release: Release | undefined): unknown =>
  release ? moves.set(slot, release) : moves.delete(slot);

const deepIn = ({ constraint }: Conflict) =>
  new Set(constraint?.requirement.isDeep && !constraint.autoPeer ? [constraint.owner] : []);

const blaming = (conflict: Conflict): Failure => ({
  because: new Set(),
  blame: conflict,
  unknown: new Set(),
  deep: deepIn(conflict),
});

/** It changes `moves` in place, and leaves them as they were if it fails. */
export class Search {
  private readonly decided = new Set<Slot>();
  private readonly deadEnds: DeadEnds = new Map();
  private tried = 0;

  constructor(
    private readonly checker: Checker,
    private readonly candidates: Candidates,
    private readonly moves: Moves,
    private readonly limits: Limits,
  ) {}

  private isOpen = (slot: Slot) => !this.decided.has(slot) && !this.limits.isFrozen(slot);

  /** Whether the slot can still change in a way that matters to these deep packages. */
  private isOpenFor = (slot: Slot, deep: Set<Slot>) =>
    this.isOpen(slot) ||
    (deep.has(slot) && !this.decided.has(slot) && this.limits.mayUpdateDeep(slot));

  private firstOpen(conflict: Conflict): Slot | undefined {
    const deep = deepIn(conflict);
    return conflict.slots.find((slot) => this.isOpenFor(slot, deep));
  }

  /** Ends every conflict of the slots on the agenda. */
  clear(agenda: Agenda | undefined): Failure | undefined {
    const { checker, moves } = this;
    for (; agenda; agenda = agenda.rest) {
      const { slot, rest } = agenda;
      // The cheap ones go first, since the others may take further questions to the registry.
      const [cheap] = agenda.listed ? [] : this.hardestFirst(checker.cheapAt(slot, moves));
      if (cheap) return this.end(cheap, agenda);

      const releasesIn = ({ slots }: Conflict) => slots.map((one) => moves.get(one));
      const list = () =>
        this.hardestFirst(checker.allAt(slot, moves)).map(
          (one): [Conflict, (Release | undefined)[]] => [one, releasesIn(one)],
        );
      const { conflicts, next } = agenda.listed ?? { conflicts: list(), next: 0 };
      for (let index = next, entry; (entry = conflicts[index]); index++) {
        // A slot that has changed since has been on the agenda itself.
        const [conflict, releases] = entry;
        const stands = conflict.slots.every((one, at) => moves.get(one) === releases[at]);
        if (stands)
          return this.end(conflict, { slot, rest, listed: { conflicts, next: index + 1 } });
      }
    }
    return undefined;
  }

  /**
   * A failure should come as early as it can: with the fewest ways out, or from a package that has
   * failed before.
   */
  private hardestFirst(conflicts: Conflict[]): Conflict[] {
    const ease = ({ slots, owner }: Conflict) =>
      slots.filter(this.isOpen).length * 2 + Number(!this.limits.troubled.has(owner.package));
    return conflicts
      .map((conflict) => ({ conflict, ease: ease(conflict) }))
      .sort((a, b) => a.ease - b.ease)
      .map(({ conflict }) => conflict);
  }

  /** The deep packages that could not be refreshed, because their releases are not known. */
  private unansweredBelow({ constraint }: Conflict): string[] {
    const below =
      constraint && this.moves.get(constraint.owner)?.updatesDeep
        ? constraint.requirement.chain().slice(1)
        : [];
    return below.flatMap(({ name, unpublished }) =>
      unpublished || this.checker.source.listingOf(name) ? [] : name,
    );
  }

  /** Ends one conflict, and whatever that brings about. */
  end(conflict: Conflict, agenda?: Agenda): Failure | undefined {
    const slot = this.firstOpen(conflict);
    const restsOnTrial =
      conflict.constraint !== undefined && conflict.constraint.key === this.limits.trial;
    if (!slot) {
      const unknown = new Set(this.unansweredBelow(conflict));
      return { ...blaming(conflict), because: new Set(conflict.slots), unknown, restsOnTrial };
    }

    const before = this.moves.get(slot);
    this.decided.add(slot);
    const failure = this.branch(slot, conflict, agenda);
    if (!failure) return undefined;
    setMove(this.moves, slot, before);
    this.decided.delete(slot);
    return failure;
  }

  private branch(slot: Slot, conflict: Conflict, agenda: Agenda | undefined): Failure | undefined {
    const { checker, moves } = this;
    const before = moves.get(slot);
    const isLastHope = !this.firstOpen(conflict);
    const offered = this.limits.isFrozen(slot)
      ? this.candidates.deepUpdateOf(slot, moves)
      : [undefined, ...this.candidates.for(slot, conflict, moves, this.limits.downgrade)];
    const others = offered.filter((one) => one !== before);
    const because = new Set<Slot>();
    const unknown = new Set(
      slot.immovable || slot.onlyIfNamed || checker.source.listingOf(slot.package)
        ? []
        : [slot.package],
    );
    const deep = deepIn(conflict);
    let blame: Conflict | undefined;
    let restsOnTrial = false;

    // A version is tried refreshed only once it has failed on a deep package.
    const present = versionIn(moves, slot);
    const stale = new Set(deep.has(slot) ? [present] : []);
    const last =
      stale.size > 0 ? [] : others.filter((one) => one?.updatesDeep && one.version === present);
    for (const release of [...others, before, ...last]) {
      if (release !== before && release?.updatesDeep && !stale.has(release.version)) continue;
      setMove(moves, slot, release);
      // What the slot had is tried last, and that failure adds this conflict's slots to the causes.
      if (release !== before && isLastHope && checker.persists(conflict, slot, moves)) continue;
      const failure =
        release === before ? this.end(conflict, agenda) : this.attempt(slot, conflict, agenda);
      if (!failure || failure.gaveUp || !failure.because.has(slot)) return failure;
      for (const cause of failure.because) if (cause !== slot) because.add(cause);
      for (const name of failure.unknown) unknown.add(name);
      for (const one of failure.deep) deep.add(one);
      if (failure.deep.has(slot)) stale.add((release ?? slot.current)?.version);
      restsOnTrial ||= failure.restsOnTrial === true;
      // A package that was asked for is blamed only if no other can be.
      if (!blame || this.limits.isFrozen(blame.owner)) blame = failure.blame;
    }
    this.limits.troubled.add((blame ?? conflict).owner.package);
    return { because, blame: blame ?? conflict, unknown, deep, restsOnTrial };
  }

  private attempt(slot: Slot, conflict: Conflict, agenda: Agenda | undefined): Failure | undefined {
    const { moves } = this;
    const listIn = (all: DeadEnds) =>
      ensure(
        ensure(all, slot, () => new Map<Release | undefined, DeadEnd[]>()),
        moves.get(slot),
        () => [],
      );
    const [own, lasting] = [listIn(this.deadEnds), listIn(this.limits.deadEnds ?? this.deadEnds)];
    const holds = ({ given, failure }: DeadEnd) =>
      given.every(
        ([other, release]) => moves.get(other) === release && !this.isOpenFor(other, failure.deep),
      );
    const memo = lasting.find(holds) ?? own.find(holds);
    if (memo) return memo.failure;
    if (++this.tried > this.limits.budget) return { ...blaming(conflict), gaveUp: true };

    const failure = this.clear({ slot, rest: agenda });
    if (failure?.because.has(slot))
      (failure.restsOnTrial ? own : lasting).push({
        given: Array.from(failure.because, (one) => [one, moves.get(one)]),
        failure,
      });
    return failure;
  }
}
