// The targets are decided before any search begins. A search that went back to one in its course would
// undo its work in every workspace, again and again.
import type { Release } from '../fetching/releases';
import { type Moves, versionIn } from '../model/moves';
import { type Slot, hasEverywhere } from '../model/slots';
import { type Failure, isProof } from './failure';
import { Grounds, covers } from './grounds';
import type { State } from './state';
import type { Variable } from './wish';

/** A line that has the release already does not move. */
const moveTo = (slot: Slot, release?: Release) =>
  release && slot.declaration && hasEverywhere(slot, release.version) ? undefined : release;

export function take(state: State, slots: Slot[], release?: Release): void {
  for (const slot of slots) state.assign(slot, moveTo(slot, release));
}

export const has = (moves: Moves, [slot]: Slot[], release?: Release): boolean =>
  slot !== undefined && versionIn(moves, slot) === release?.version;

/** Tells the releases with which the lines are bound to fail as they have with the release `had`. */
export function recurring({ because }: Failure, slots: Slot[], had?: Release) {
  const causes = [...because].filter(([slot]) => slot.package === slots[0]?.package);
  // A like conflict's failure may name another workspace's line.
  const isOwn = causes.every(([slot]) => slots.includes(slot));
  return (next?: Release): boolean =>
    isOwn && causes.every(([slot, facts]) => covers(facts, moveTo(slot, had), moveTo(slot, next)));
}

/** It tells of the first failure, and rests on all that any of them does. */
function joined(failures: Failure[]): Failure | undefined {
  const [first] = failures;
  if (!first || failures.length === 1) return first;
  const because = new Grounds();
  for (const failure of failures) because.addAll(failure.because);
  const unknown = new Set(failures.flatMap((failure) => [...failure.unknown]));
  return { ...first, because, unknown, gaveUp: failures.some(({ gaveUp }) => gaveUp) };
}

/**
 * Gives the variables the first releases with which `work` succeeds, or else changes nothing. A release
 * is passed over if an earlier one has failed for reasons that it shares, or for none of its own.
 */
export function choose(
  state: State,
  variables: Variable[],
  budget: number,
  work: (changed: Slot[], chosen: (Release | undefined)[]) => Failure | undefined,
): Failure | undefined {
  const { mark } = state;
  let tries = 0;
  function from(chosen: (Release | undefined)[]): Failure | undefined {
    const variable = variables[chosen.length];
    if (!variable) {
      const failure = work(state.changedSince(mark), chosen);
      return failure && tries++ > budget ? { ...failure, gaveUp: true } : failure;
    }
    const { slots, releases } = variable;
    const failed: { failure: Failure; recurs(release?: Release): boolean }[] = [];
    for (const release of releases) {
      if (failed.findLast(({ recurs }) => recurs(release))) continue;
      const failure = state.tentatively(() => {
        take(state, slots, release);
        return from([...chosen, release]);
      });
      if (!failure) return undefined;
      failed.push({ failure, recurs: recurring(failure, slots, release) });
      if (!isProof(failure)) break;
    }
    return joined(failed.map(({ failure }) => failure));
  }
  return state.tentatively(() => from([]));
}
