// The releases that have failed, each with the releases of the other slots that made it fail.
import { lineOf } from '../../ranges/overlap';
import { ensure } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Moves } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Failure } from './failure';
import { type Facts, covers } from './grounds';

interface DeadEnd {
  given: [Slot, Facts | undefined, Release | undefined][];
  failure: Failure;
}

export class DeadEnds {
  /** By the release, or by its major if the failure may hold for others. */
  private readonly bySlot = new Map<Slot, Map<Release | string | undefined, DeadEnd[]>>();

  /** Notes that the slot's present release fails. */
  note(slot: Slot, moves: Moves, failure: Failure): void {
    const release = moves.get(slot);
    const key = release && failure.because.get(slot) ? lineOf(release.version) : release;
    const given = Array.from(failure.because, ([one, facts]) => [one, facts, moves.get(one)]);
    const known = ensure(this.bySlot, slot, () => new Map<typeof key, DeadEnd[]>());
    ensure(known, key, () => []).push({ given: given as DeadEnd['given'], failure });
  }

  /** An earlier failure that is bound to come again, since none of its causes can change. */
  at(slot: Slot, moves: Moves, isOpen: (cause: Slot) => boolean): Failure | undefined {
    const [known, release] = [this.bySlot.get(slot), moves.get(slot)];
    const stillHolds = ({ given }: DeadEnd) =>
      given.every(([cause, facts, had]) => covers(facts, had, moves.get(cause)) && !isOpen(cause));
    const deadEnd =
      known?.get(release)?.find(stillHolds) ??
      (release && known?.get(lineOf(release.version))?.findLast(stillHolds));
    return deadEnd?.failure;
  }
}
