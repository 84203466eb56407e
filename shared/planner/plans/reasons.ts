// Why a slot moves: what would break if it alone stayed as it is.
import { label } from '../../graph/graph';
import { lineOf, overlaps } from '../../ranges/overlap';
import type { Conflict } from '../model/conflicts';
import type { Constraint } from '../model/constraints';
import { type Slot, versionIn, withMove } from '../model/slots';
import type { Solution } from '../search/solver';
import type { Reason } from './plan';

export const conflictsWithout = ({ checker, moves }: Solution, slot: Slot): Conflict[] =>
  checker.allAt(slot, withMove(moves, slot, undefined));

const otherIn = ({ slots }: Conflict, slot: Slot) => slots.find((other) => other !== slot) ?? slot;

/**
 * The conflict that explains the move best. That is one with what the user asked for, if there is
 * any.
 */
function mostTelling(
  { requested, required, checker }: Solution,
  slot: Slot,
  conflicts: Conflict[],
): Conflict | undefined {
  const withRequested = conflicts.filter((one) => requested.has(otherIn(one, slot)));
  const isFamily = ({ lockstep }: Conflict) => lockstep?.kind === 'family';
  const isItsOwn = ({ constraint, owner }: Conflict) =>
    constraint && (owner === slot || constraint.autoPeer === slot);
  const isBeingRepaired = ({ constraint }: Conflict) =>
    constraint?.isLocked &&
    required.has(constraint.key) &&
    checker.findingOf(constraint, new Map());
  return (
    withRequested.find(isFamily) ??
    withRequested.find(isItsOwn) ??
    conflicts.find(isBeingRepaired) ??
    conflicts.find(isItsOwn) ??
    conflicts.find(({ constraint }) => constraint) ??
    conflicts[0]
  );
}

/** For a slot that moves because its present release, or a package below it, refuses a peer. */
function reasonOfAsker(
  { constraints, checker, moves }: Solution,
  slot: Slot,
  { provider, requirement }: Constraint,
  found: string | undefined,
): Reason {
  const { name: peer, asker, range } = requirement;
  const asksNow = constraints.from(slot, moves).filter((one) => one.provider === provider);
  if (!found || asksNow.length === 0) return { kind: 'does without', peer };
  const version = versionIn(moves, provider) ?? '';
  const major = lineOf(version);
  if (asksNow.some((one) => checker.findingOf(one, moves)))
    return { kind: 'takes in part', asker: asker.name, peer, major };
  // If the old release wanted typescript <5.6, "takes typescript 5" would not say what has changed.
  const tookTheMajor = overlaps([range, `^${major}`]).length > 0;
  return { kind: 'takes', peer, version: tookTheMajor ? version : major };
}

/** `conflicts` are those that `conflictsWithout` gives. */
export function reasonFor(solution: Solution, slot: Slot, conflicts: Conflict[]): Reason {
  if (solution.requested.has(slot)) return { kind: 'asked for' };
  const conflict = mostTelling(solution, slot, conflicts);
  if (!conflict) return { kind: 'with the others' };

  const { constraint, lockstep, finding } = conflict;
  if (lockstep?.kind === 'family') return { kind: 'family', member: otherIn(conflict, slot).name };
  if (!constraint) return { kind: 'one copy', name: slot.name };
  const { kind, name, asker, supplied } = constraint.requirement;
  if (kind === 'copy') return { kind: 'one copy', name };
  if (supplied) return { kind: 'supplies', asker: asker.name, peer: name };
  if (constraint.provider !== slot)
    return reasonOfAsker(solution, slot, constraint, finding?.found);
  if (kind === 'pin') return { kind: 'pinned', asker: asker.name };
  return { kind: 'wanted', asker: label(asker), range: finding?.range ?? '' };
}
