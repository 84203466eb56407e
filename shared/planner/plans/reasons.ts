// Why a slot moves: what would break if it alone stayed as it is. Each reason names a package that
// is nearer to the target, so that no two moves explain each other.
import { label } from '../../graph/graph';
import { lineOf, overlaps } from '../../ranges/overlap';
import { distinct, ensure } from '../../text/collections';
import { BUILT_WITH } from '../model/built-with';
import type { Conflict } from '../model/conflicts';
import { NO_MOVES, versionIn, withMove } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import { earlierVersion } from '../search/rules';
import type { Solution } from '../search/wish';
import type { Reason } from './plan';

export interface Explained {
  reason: Reason;
  /** What the slot's move ends. The one behind the reason is first. */
  conflicts: Conflict[];
}

const otherIn = ({ slots }: Conflict, slot: Slot) => slots.find((other) => other !== slot) ?? slot;

/** A family says the most, and then a range of the package's own. */
function mostTelling(slot: Slot, conflicts: Conflict[]): Conflict | undefined {
  const isItsOwn = ({ constraint, finding }: Conflict) =>
    constraint && !constraint.isAdvisory && constraint.provider !== slot && finding?.found;
  return (
    conflicts.find(({ lockstep }) => lockstep?.kind === 'family') ??
    conflicts.find(isItsOwn) ??
    conflicts.find(({ constraint }) => constraint && !constraint.isAdvisory) ??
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
  if (slot.isDeep) return { kind: 'with the others' };
  const asksNow = constraints
    .between(slot, provider, moves)
    .filter((one) => one.provider === provider && !one.isAdvisory);
  if (asksNow.length === 0) return { kind: 'does without', peer };
  if (!found) return { kind: 'with the others' };
  const version = versionIn(moves, provider) ?? '';
  const major = lineOf(version);
  if (asksNow.some((one) => checker.findingOf(one, moves)))
    return { kind: 'takes in part', asker: asker.name, peer, major };
  // If the old release wanted typescript <5.6, "takes typescript 5" would not say what has changed.
  const tookTheMajor = overlaps([range, `^${major}`]).length > 0;
  return { kind: 'takes', peer, version: tookTheMajor ? version : major };
}

function reasonIn(solution: Solution, slot: Slot, conflict: Conflict | undefined): Reason {
  const had = slot.declaration ? undefined : earlierVersion(solution.rules, slot);
  if (had && had === solution.moves.get(slot)?.version)
    return { kind: 'keeps its copy', otherwise: slot.current?.version ?? '' };
  if (!conflict) return { kind: 'with the others' };

  const { constraint, lockstep, finding } = conflict;
  if (lockstep?.kind === 'family') return { kind: 'family', member: otherIn(conflict, slot).name };
  if (!constraint) return { kind: 'one copy', name: slot.name };
  const { kind, name, asker, supplied } = constraint.requirement;
  if (kind === 'built with' && constraint.provider === slot && BUILT_WITH.get(asker.name)?.isPinned)
    return { kind: 'built with', framework: label(asker) };
  if (constraint.isAdvisory && constraint.provider === slot)
    return { kind: 'shared with', asker: asker.name, range: finding?.range ?? '' };
  if (kind === 'copy') return { kind: 'one copy', name };
  if (supplied) return { kind: 'supplies', asker: asker.name, peer: name };
  if (constraint.provider !== slot)
    return reasonOfAsker(solution, slot, constraint, finding?.found);
  return { kind: 'wanted', asker: label(asker), range: finding?.range ?? '' };
}

/** `followers` are the reasons of the slots that no range has forced to move. */
export function explainMoves(
  solution: Solution,
  followers: Map<Slot, Reason>,
): Map<Slot, Explained> {
  const { checker, constraints, moves, requested, required } = solution;
  const explained = new Map<Slot, Explained>();
  const without = new Map<Slot, Conflict[]>();
  /** For each slot, those whose moves it may explain. */
  const led = new Map<Slot, Set<Slot>>();
  // The new release may refuse the same peer, where that is excused.
  const isEnded = ({ constraint: was }: Conflict) =>
    !was || !constraints.successorsOf(was, moves).some((one) => checker.findingOf(one, moves));
  for (const slot of moves.keys()) {
    if (requested.has(slot)) continue;
    without.set(slot, checker.allAt(slot, withMove(moves, slot, undefined)).filter(isEnded));
    for (const { slots } of without.get(slot) ?? [])
      for (const other of slots) ensure(led, other, () => new Set()).add(slot);
  }

  /** Explains those of these slots that have such a conflict, and returns them. */
  function explain(slots: Iterable<Slot>, counts: (conflict: Conflict) => unknown): Slot[] {
    const found = [...slots].flatMap((slot) => {
      const all = explained.has(slot) ? [] : (without.get(slot) ?? []);
      const conflict = mostTelling(slot, all.filter(counts));
      return conflict ? { slot, conflicts: distinct([conflict, ...all]) } : [];
    });
    for (const { slot, conflicts } of found)
      explained.set(slot, { reason: reasonIn(solution, slot, conflicts[0]), conflicts });
    return found.map(({ slot }) => slot);
  }
  function spreadFrom(start: Slot[]): void {
    for (let ring = start; ring.length > 0;) {
      const next = distinct(ring.flatMap((slot) => [...(led.get(slot) ?? [])]));
      ring = explain(next, ({ slots }) => slots.some((other) => explained.has(other)));
    }
  }

  for (const slot of requested)
    explained.set(slot, { reason: followers.get(slot) ?? { kind: 'asked for' }, conflicts: [] });
  const isBeingRepaired = ({ constraint }: Conflict) =>
    constraint?.isLocked && required.has(constraint.key) && checker.findingOf(constraint, NO_MOVES);
  for (const slot of followers.keys()) without.set(slot, []);
  spreadFrom([...requested]);
  spreadFrom(explain(moves.keys(), isBeingRepaired));
  for (const [slot, reason] of followers) {
    if (!explained.has(slot)) explained.set(slot, { reason, conflicts: [] });
    spreadFrom([slot]);
  }
  for (const [slot, conflicts] of without) {
    const reason = () => reasonIn(solution, slot, mostTelling(slot, conflicts));
    if (!explained.has(slot)) explained.set(slot, { reason: reason(), conflicts });
  }
  return explained;
}
