// From moves to the lines that change.
import type { Section } from '../../graph/manifest';
import { placeKey } from '../../graph/settings';
import { distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import type { Solution } from '../search/wish';
import {
  type UnmetConstraint,
  allowingEdits,
  deepUpdateEdits,
  joiningEdit,
  outdatedEdits,
  prereleaseEdits,
} from './overrides';
import { peerRangeEdits } from './peer-ranges';
import type { Edit, PlanOptions, Reason } from './plan';
import { explainMoves } from './reasons';
import { styledRanges } from './styles';
import { versionEdits } from './versions';

const touchedBy = ({ constraints, moves }: Solution): Constraint[] =>
  [...moves.keys()].flatMap((slot) => constraints.around(slot, moves));

function leftUnmet({ checker, moves }: Solution, constraints: Constraint[]): UnmetConstraint[] {
  return constraints.flatMap((constraint) => {
    const finding =
      constraint.requirement.kind === 'peer' && !checker.isSoft(constraint)
        ? checker.findingOf(constraint, moves)
        : undefined;
    return finding?.found ? { constraint, finding } : [];
  });
}

export interface EditOptions extends PlanOptions {
  /** The constraints that the plan set out to meet. */
  pursued: Constraint[];
  /** Those about a second copy that the lockfile has, and that is to go. */
  joining?: Constraint[];
  /** Why the slots move that no range forces. */
  followers?: Map<Slot, Reason>;
  /** Slots that the user asked to have declared, and where. */
  added?: Map<Slot, Section>;
}

export function toEdits(solution: Solution, options: EditOptions): Edit[] {
  const { pursued, added, needsOverrides, followers = new Map<Slot, Reason>() } = options;
  const explanations = explainMoves(solution, followers);
  const exact = [...explanations].filter(([, { reason }]) => reason.kind === 'built with');
  const styles = styledRanges(solution, new Set(exact.map(([slot]) => slot)));
  const inOrder = sortBy(solution.moves, ([slot]) =>
    keyOf(!solution.requested.has(slot), slot.order),
  );
  const moved = inOrder.flatMap(([slot, release]) => {
    const [styled, explained] = [styles.get(slot), explanations.get(slot)];
    if (!styled || !explained) return [];
    return slot.isDeep
      ? deepUpdateEdits(solution, slot, release, explained)
      : versionEdits(solution, slot, release, styled, explained, added?.get(slot));
  });
  const touched = distinct([...pursued, ...touchedBy(solution)]);
  const unmet = leftUnmet(solution, touched);
  const edits = [
    ...moved,
    ...peerRangeEdits(solution, touched, unmet, new Set(moved.map(placeKey))),
    ...(needsOverrides
      ? [...allowingEdits(solution, unmet), ...prereleaseEdits(solution, touched)]
      : []),
    ...outdatedEdits(solution, touched),
    ...(options.joining ?? []).flatMap((one) => joiningEdit(solution, one) ?? []),
  ];
  return groupBy(edits, placeKey).flatMap(([first]) =>
    first.from === first.to && !first.move ? [] : first,
  );
}
