// From today's findings to the constraints behind them.
import type { Workspace } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import { distinct, ensure, groupBy } from '../../text/collections';
import { keyOfFinding } from '../findings/keys';
import { type Moves, NO_MOVES } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import type { Solution } from '../search/solver';

/** The findings that name one package and one peer in one workspace. */
export interface Task {
  findings: Judged[];
  key: string;
  unmetAtFirst: Constraint[];
  /** Its constraints as the moves stand. They change with their owner's release. */
  constraints(): Constraint[];
}

export function tasksFor({ constraints, checker, moves }: Solution, findings: Judged[]): Task[] {
  const owners = new Map<Workspace | undefined, Slot[]>();
  return groupBy(findings, keyOfFinding).flatMap((same) => {
    const [{ workspace }] = same;
    const key = keyOfFinding(same[0]);
    const broughtBy = (slots: Slot[], after: Moves) =>
      slots.flatMap((owner) => constraints.withKey(owner, key, after));
    const all = ensure(owners, workspace, () => constraints.ownersIn(workspace ? [workspace] : []));
    const unmetAtFirst = broughtBy(all, NO_MOVES).filter((one) => checker.findingOf(one, NO_MOVES));
    const heads = distinct(unmetAtFirst.map(({ owner }) => owner));
    if (heads.length === 0) return [];
    return { findings: same, key, unmetAtFirst, constraints: () => broughtBy(heads, moves) };
  });
}
