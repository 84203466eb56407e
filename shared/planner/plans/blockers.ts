// Turns the conflicts that the search could not end into blockers.
import { createInstance, workspacesOf } from '../../graph/graph';
import { distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import { isProof } from '../search/failure';
import type { Solution, Stuck } from '../search/solver';
import { causeOf } from './causes';
import type { Blocker, Plan } from './plan';

const chainOf = ({ conflict: { constraint, owner } }: Stuck) =>
  constraint?.requirement.chain() ?? [createInstance(owner.package, owner.current?.version)];

/** The conflicts of one release of one package make one blocker. */
function toBlockers(solution: Solution, stuck: Stuck[]): Blocker[] {
  const nearestFirst = sortBy(stuck, (one) => {
    const { owner, finding, isOptional } = one.conflict;
    return keyOf(owner.name, isOptional, String(chainOf(one).length).padStart(6), finding?.peer);
  });
  const releaseIn = (one: Stuck) => keyOf(one.conflict.owner.name, chainOf(one)[0]?.version);
  return groupBy(nearestFirst, releaseIn).map((group) => {
    const unmet = group.flatMap((one) =>
      one.conflict.finding ? { finding: one.conflict.finding, chain: chainOf(one) } : [],
    );
    return {
      package: group[0].conflict.owner.name,
      version: chainOf(group[0])[0]?.version,
      workspaces: workspacesOf(unmet.map(({ finding }) => finding)),
      unmet,
      cause: causeOf(solution, group[0]),
      onlyWarns: unmet.every(({ finding }) => solution.project.foresee(finding)?.level === 'warn'),
      isLocal: group.some(({ isEndedElsewhere }) => isEndedElsewhere),
    };
  });
}

/** Only a conflict that is proved to stay makes a blocker. Of the others, the plan gives the doubt. */
export function blockersIn(
  solution: Solution,
  stuck: Stuck[],
): Pick<Plan, 'blockers' | 'unknown' | 'gaveUp'> {
  const breaking = stuck.filter(({ conflict }) => conflict.finding);
  const proved = breaking.filter(({ failure }) => isProof(failure));
  const spent = breaking.filter(({ failure }) => failure.gaveUp);
  return {
    blockers: toBlockers(solution, proved),
    unknown: distinct(breaking.flatMap(({ failure }) => [...failure.unknown])).sort(),
    gaveUp: distinct(spent.map(({ conflict }) => conflict.owner.name)).sort(),
  };
}
