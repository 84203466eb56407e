// The releases that have failed, each with the releases of the other slots that made it fail.
import { ensure } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Moves } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Failure } from './failure';

interface DeadEnd {
  given: [Slot, Release | undefined][];
  failure: Failure;
}

export class DeadEnds {
  private readonly bySlot = new Map<Slot, Map<Release | undefined, DeadEnd[]>>();

  /** Notes that the slot's present release fails. */
  note(slot: Slot, moves: Moves, failure: Failure): void {
    const byRelease = ensure(this.bySlot, slot, () => new Map<Release | undefined, DeadEnd[]>());
    const given: DeadEnd['given'] = Array.from(failure.because, (one) => [one, moves.get(one)]);
    ensure(byRelease, moves.get(slot), () => []).push({ given, failure });
  }

  /**
   * An earlier failure of the slot's present release that is bound to come again: each slot that
   * caused it has the same release as then, and cannot change.
   */
  at(slot: Slot, moves: Moves, isOpen: (cause: Slot) => boolean): Failure | undefined {
    const stillHolds = ({ given }: DeadEnd) =>
      given.every(([cause, release]) => moves.get(cause) === release && !isOpen(cause));
    return this.bySlot.get(slot)?.get(moves.get(slot))?.find(stillHolds)?.failure;
  }
}
