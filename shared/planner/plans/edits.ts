// From moves to the lines that change.
import type { Section } from '../../graph/manifest';
import { placeKey } from '../../graph/settings';
import { distinct, groupBy } from '../../text/collections';
import type { Constraint } from '../model/constraints';
import type { Slot } from '../model/slots';
import type { Solution } from '../search/solver';
import { type UnmetConstraint, allowingEdits, deepUpdateEdits, outdatedEdits } from './overrides';
import { peerRangeEdits } from './peer-ranges';
import type { Edit, PlanOptions } from './plan';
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
  /** Slots that the user asked to have declared, and where. */
  added?: Map<Slot, Section>;
}

export function toEdits(
  solution: Solution,
  { pursued, added, needsOverrides }: EditOptions,
): Edit[] {
  const moved = [...styledRanges(solution)].flatMap(([slot, styled]) => {
    const release = solution.moves.get(slot);
    if (!release) return [];
    return [
      ...versionEdits(solution, slot, release, styled, added?.get(slot)),
      ...(release.updatesDeep ? deepUpdateEdits(solution, slot, release) : []),
    ];
  });
  const touched = distinct([...pursued, ...touchedBy(solution)]);
  const unmet = leftUnmet(solution, touched);
  const edits = [
    ...moved,
    ...peerRangeEdits(solution, unmet, new Set(moved.map(placeKey))),
    ...(needsOverrides ? allowingEdits(solution, unmet) : []),
    ...outdatedEdits(solution, touched),
  ];
  return groupBy(edits, placeKey).map(([first]) => first);
}
