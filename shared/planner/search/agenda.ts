// The conflicts that a search has yet to end. An agenda is never changed, so going back to an earlier
// step costs nothing.
import type { Release } from '../fetching/releases';
import type { Checker, Conflict } from '../model/conflicts';
import type { Moves } from '../model/moves';
import type { Slot } from '../model/slots';

/** A conflict, with the releases that its slots had when it was found. */
export interface Sighting {
  conflict: Conflict;
  releases: (Release | undefined)[];
}

export const sight = (conflict: Conflict, moves: Moves): Sighting => ({
  conflict,
  releases: conflict.slots.map((slot) => moves.get(slot)),
});

/** If one of its slots has changed since, that slot's own turn on the agenda has dealt with it. */
export const stands = ({ conflict, releases }: Sighting, moves: Moves): boolean =>
  conflict.slots.every((slot, at) => moves.get(slot) === releases[at]);

/** Either a slot whose conflicts are still to be listed, or a list and how far it has got. */
export type Agenda = { rest?: Agenda } & (
  { slot: Slot; stage: 'cheap' | 'all' } | { sightings: Sighting[]; next: number }
);

/** A release that fails on its own peers is turned down before its dependencies are fetched. */
export const withSlot = (slot: Slot, rest?: Agenda): Agenda => ({
  slot,
  stage: 'cheap',
  rest: { slot, stage: 'all', rest },
});

/** The next conflict, and what is left after it. `arrange` sorts the conflicts of one slot. */
export function nextOn(
  start: Agenda | undefined,
  checker: Checker,
  moves: Moves,
  arrange: (conflicts: Conflict[]) => Conflict[],
): { conflict: Conflict; agenda: Agenda } | undefined {
  for (let agenda = start; agenda;) {
    const { rest } = agenda;
    if ('slot' in agenda) {
      const list = agenda.stage === 'cheap' ? checker.cheapAt : checker.allAt;
      const sightings = arrange(list(agenda.slot, moves)).map((one) => sight(one, moves));
      agenda = { sightings, next: 0, rest };
    }
    const { sightings } = agenda;
    for (let at = agenda.next, one; (one = sightings[at]); at++)
      if (stands(one, moves))
        return { conflict: one.conflict, agenda: { sightings, next: at + 1, rest } };
    agenda = rest;
  }
  return undefined;
}
