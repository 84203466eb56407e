// Why a slot moves, in a few words: what would break if it stayed.
import { type Workspace, label } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { lineOf, overlaps } from '../../ranges/overlap';
import { fieldsOf, stringOf } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Conflict } from '../model/conflicts';
import { type Slot, versionIn, withMove } from '../model/slots';
import type { Solution } from '../search/solver';

/** What would break if the slot alone stayed as it is. */
export function conflictsWithout({ checker, moves }: Solution, slot: Slot): Conflict[] {
  return checker.allAt(slot, withMove(moves, slot, undefined));
}

export function reasonFor(solution: Solution, slot: Slot, conflicts: Conflict[]): string {
  const { moves, requested, required, constraints, checker } = solution;
  if (requested.has(slot)) return 'asked for';
  const named = (other: Slot) => `${other.name} ${lineOf(versionIn(moves, other) ?? '')}`;
  const otherIn = ({ slots }: Conflict) => slots.find((other) => other !== slot) ?? slot;
  const byRequested = conflicts.filter((one) => requested.has(otherIn(one)));
  const family = (among: Conflict[]) => among.find(({ lockstep }) => lockstep?.kind === 'family');
  const asking = (among: Conflict[]) =>
    among.find(
      ({ constraint, owner }) => constraint && (owner === slot || constraint.autoPeer === slot),
    );
  const pursued = conflicts.find(
    ({ constraint }) =>
      constraint?.isLocked &&
      required.has(constraint.key) &&
      checker.findingOf(constraint, new Map()),
  );
  const conflict =
    family(byRequested) ??
    asking(byRequested) ??
    pursued ??
    asking(conflicts) ??
    conflicts.find(({ constraint }) => constraint) ??
    conflicts[0];
  if (!conflict) return 'moves with the others';

  const { constraint, lockstep, finding } = conflict;
  const other = otherIn(conflict);
  if (!constraint)
    return lockstep?.kind === 'family'
      ? `released with ${other.name}`
      : `keeps ${slot.name} one copy`;
  const { kind, name, asker, supplied } = constraint.requirement;
  if (kind === 'copy') return `keeps ${name} one copy`;
  if (constraint.provider !== slot || supplied) {
    if (supplied) return `no longer gives ${asker.name} the wrong ${name}`;
    const asks = constraints
      .from(slot, moves)
      .filter(({ provider }) => provider === constraint.provider);
    if (!finding?.found || asks.length === 0) return `does without ${name}`;
    if (asks.some((one) => checker.findingOf(one, moves)))
      return `in part: ${asker.name} no longer refuses ${named(constraint.provider)}`;
    const version = versionIn(moves, constraint.provider) ?? '';
    // A release may well take the major, and only a later one this very version.
    return `takes ${overlaps([constraint.requirement.range, `^${lineOf(version)}`]).length > 0 ? `${name} ${version}` : named(constraint.provider)}`;
  }
  return kind === 'pin' ? `pinned by ${asker.name}` : `${label(asker)} wants ${finding?.range}`;
}

/** Says so if the release needs a newer Node than the project says that it runs on. */
export function nodeNote(
  { users }: Slot,
  { node }: Release,
  root: Workspace | undefined,
): string | undefined {
  const declared = [...users, ...(root ? [root] : [])].flatMap(
    ({ manifest }) => stringOf(fieldsOf(manifest.fields.engines).node) ?? [],
  );
  const isOlder = (range: string) => {
    const [oldest] = isRange(range) ? overlaps([range]) : [];
    return oldest && node && isRange(node) && !fits(oldest.lowest, node);
  };
  const older = declared.find(isOlder);
  return older && `wants Node ${node}, and your engines allow ${older}`;
}
