// Finding the newest release that has a plan, among hundreds. A plan for each would take too long. So
// each gets one search, which ends at the first conflict that blocks. A search may take a major that a
// plan would withhold, so a release that gets through is then planned in full.
import { lineOf } from '../../ranges/overlap';
import { distinct, keyOf } from '../../text/collections';
import type { Conflict } from '../model/conflicts';
import { type Failure, conflictsIn, isProof } from '../search/failure';
import type { Solution } from '../search/solver';
import { waiverOf } from '../search/state';
import { isSure } from './plan';
import type { Target } from './targets';
import { type TargetPlan, blocking, isBorrowed, solverFor } from './to-targets';

export type Replan = (targets: Target[]) => TargetPlan;

/** How many releases of a target are tried. */
const MOST_RELEASES = 1000;

/** A split family, a warning and a copy that is only borrowed do not stop a plan. */
const blocks = (solution: Solution, conflict: Conflict) =>
  conflict.finding !== undefined &&
  solution.project.foresee(conflict.finding)?.level !== 'warn' &&
  !isBorrowed(solution, conflict);

/**
 * The first of the choices that is not blocked, once the conflicts that `mayStay` are set aside.
 * Unless it `isSure`, the registry or the budget does not let that be told. `blocked` is the plan
 * of a later release.
 */
export function firstWithPlan(
  blocked: TargetPlan,
  choices: Target[][],
  replan: Replan,
  mayStay: (conflict: Conflict) => boolean = () => false,
): { targets: Target[]; isSure: boolean } | undefined {
  // The blockers go first, because they fail soonest.
  const first = distinct(blocking(blocked).map(({ conflict }) => conflict.owner));
  const rules = { ...blocked.rules, mayAsk: false };

  /**
   * A plan may get past a failure that has met a conflict which does not block, or a major that is
   * withheld for an optional peer. Such a failure comes with a `manner`, which like ones share.
   */
  function search(targets: Target[]): { failure?: Failure; manner?: string } {
    const solver = solverFor(blocked.solution, targets, rules);
    const isHard = (conflict: Conflict) => blocks(solver.solution, conflict) && !mayStay(conflict);
    for (;;) {
      const failure = solver.solveAt([...first, ...solver.fixed()]);
      if (!failure || !isProof(failure)) return { failure };
      if (!isHard(failure.culprit)) {
        solver.waive(failure.culprit);
        continue;
      }
      const conflicts = conflictsIn(failure);
      if (failure.lacksLeave !== 'optional' && conflicts.every(isHard)) return { failure };
      const majors = targets.map(({ release }) => lineOf(release.version));
      return { failure, manner: keyOf(...majors, ...distinct(conflicts.map(waiverOf)).sort()) };
    }
  }

  const planned = new Set<string>();
  for (const [tried, targets] of choices.entries()) {
    if (tried === MOST_RELEASES) return { targets, isSure: false };
    const { failure, manner } = search(targets);
    if (failure && !isProof(failure)) return { targets, isSure: false };
    if (failure && (manner === undefined || planned.has(manner))) continue;
    const plan = replan(targets);
    if (blocking(plan).every(({ conflict }) => mayStay(conflict)))
      return { targets, isSure: isSure(plan) };
    if (manner !== undefined) planned.add(manner);
  }
  return undefined;
}
