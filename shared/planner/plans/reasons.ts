// Why a slot moves, in a few words: what would break if it stayed.
import { type Workspace, label } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { lineOf, overlaps } from '../../ranges/overlap';
import { fieldsOf, stringOf } from '../../text/collections';
import type { Conflict } from '../model/conflicts';
import type { Release } from '../fetching/releases';
import { type Slot, versionIn } from '../model/slots';
import type { Solver } from '../search/solver';

/** What would break if the slot alone stayed as it is. */
export function conflictsWithout({ constraints, moves }: Solver, slot: Slot): Conflict[] {
  const without = new Map(moves);
  without.delete(slot);
  return constraints.allAt(slot, without);
}

export function reasonFor(solver: Solver, slot: Slot, conflicts: Conflict[]): string {
  const { moves, held, constraints } = solver;
  if (held.has(slot)) return 'asked for';
  const named = (other: Slot) => `${other.name} ${lineOf(versionIn(moves, other) ?? '')}`;
  const otherIn = ({ slots }: Conflict) => slots.find((other) => other !== slot) ?? slot;
  const byHeld = conflicts.filter((one) => held.has(otherIn(one)));
  const family = (among: Conflict[]) => among.find(({ tie }) => tie?.kind === 'family');
  const asking = (among: Conflict[]) =>
    among.find(({ wish, owner }) => wish && (owner === slot || wish.through === slot));
  const pursued = conflicts.find(
    ({ wish }) =>
      wish?.isLocked &&
      constraints.enforced.has(wish.key) &&
      constraints.findingOf(wish, new Map()),
  );
  const conflict =
    family(byHeld) ??
    asking(byHeld) ??
    pursued ??
    asking(conflicts) ??
    conflicts.find(({ wish }) => wish) ??
    conflicts[0];
  if (!conflict) return 'moves with the others';

  const { wish, tie, finding } = conflict;
  const other = otherIn(conflict);
  if (!wish)
    return tie?.kind === 'family' ? `released with ${other.name}` : `keeps ${slot.name} one copy`;
  const { kind, name, asker, supplied } = wish.need;
  if (kind === 'copy') return `keeps ${name} one copy`;
  if (wish.target !== slot || supplied) {
    if (supplied) return `no longer gives ${asker.name} the wrong ${name}`;
    const asks = constraints.wishes
      .from(slot, moves)
      .filter(({ target }) => target === wish.target);
    if (!finding?.found || asks.length === 0) return `does without ${name}`;
    if (asks.some((one) => constraints.findingOf(one, moves)))
      return `in part: ${asker.name} no longer refuses ${named(wish.target)}`;
    const version = versionIn(moves, wish.target) ?? '';
    // A release may well take the major, and only a later one this very version.
    return `takes ${overlaps([wish.need.range, `^${lineOf(version)}`]).length > 0 ? `${name} ${version}` : named(wish.target)}`;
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
