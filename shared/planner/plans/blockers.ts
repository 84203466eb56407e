// Turns the conflicts that the search could not end into blockers.
import { createInstance, workspacesOf } from '../../graph/graph';
import { distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import { BUILT_WITH } from '../model/built-with';
import { withMove } from '../model/moves';
import { type Stuck, isProof } from '../search/failure';
import { type Acceptance, acceptanceOf } from '../search/state';
import type { Solution } from '../search/wish';
import { causeOf } from './causes';
import type { Blocker, Plan } from './plan';

const chainOf = ({ conflict: { constraint, owner } }: Stuck) =>
  constraint?.requirement.chain() ?? [createInstance(owner.package, owner.current?.version)];

function noteOn({ conflict: { constraint } }: Stuck): string | undefined {
  const { kind, asker } = constraint?.requirement ?? {};
  return kind === 'built with' && asker ? BUILT_WITH.get(asker.name)?.otherwise : undefined;
}

/** The `accept` lines that would also cover a conflict which some move ends, and so spare that move. */
function endedElsewhere({ checker, moves, fixed, refused }: Solution, stuck: Stuck[]) {
  const names = new Set(stuck.flatMap(({ conflict }) => conflict.slots.map(({ name }) => name)));
  const ended = [...moves.keys()]
    .filter((slot) => names.has(slot.name) && !fixed.has(slot))
    .flatMap((slot) => checker.brokenAt(slot, withMove(moves, slot, undefined)));
  return new Set<Acceptance>(ended.filter(({ id }) => !refused.has(id)).map(acceptanceOf));
}

/** The conflicts of one release of one package make one blocker, if they are proved to stay. */
export function blockersIn(solution: Solution, stuck: Stuck[]): Blocker[] {
  const proved = stuck.filter(({ failure }) => isProof(failure));
  const ended = endedElsewhere(solution, proved);
  const nearestFirst = sortBy(proved, (one) => {
    const { owner, finding, isOptional } = one.conflict;
    return keyOf(owner.name, isOptional, String(chainOf(one).length).padStart(6), finding?.peer);
  });
  const releaseIn = (one: Stuck) => keyOf(one.conflict.owner.name, chainOf(one)[0]?.version);
  return groupBy(nearestFirst, releaseIn).map((group) => {
    const unmet = group.flatMap((one) =>
      one.conflict.finding
        ? { finding: one.conflict.finding, chain: chainOf(one), note: noteOn(one) }
        : [],
    );
    return {
      package: group[0].conflict.owner.name,
      version: chainOf(group[0])[0]?.version,
      workspaces: workspacesOf(unmet.map(({ finding }) => finding)),
      unmet,
      cause: causeOf(solution, group[0]),
      onlyWarns: unmet.every(({ finding }) => solution.project.foresee(finding)?.level === 'warn'),
      isLocal: group.some(({ conflict }) => ended.has(acceptanceOf(conflict))),
    };
  });
}

/** Why the other failures prove nothing. */
export function doubtsIn(stuck: Stuck[]): Pick<Plan, 'unknown' | 'gaveUp'> {
  const spent = stuck.filter(({ failure }) => failure.gaveUp);
  return {
    unknown: distinct(stuck.flatMap(({ failure }) => [...failure.unknown])).sort(),
    gaveUp: distinct(spent.map(({ conflict }) => conflict.owner.name)).sort(),
  };
}
