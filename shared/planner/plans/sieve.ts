// Finding the newest release that has a plan, among hundreds. A plan for each would take too long. So
// each gets one search, which ends at the first conflict that blocks. A search may take a major that a
// plan would withhold, so a release that gets through is then planned in full.
import { lineOf } from '../../ranges/overlap';
import { distinct, keyOf } from '../../text/collections';
import type { Conflict } from '../model/conflicts';
import { conflictsIn, isProof } from '../search/failure';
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
   * The conflicts that do not block are waived as they are met, so what still fails is blocked for
   * certain. Else only a plan can tell. Releases that have failed in one `manner` share its answer.
   */
  function search(targets: Target[]): { outcome: 'blocked' | 'unknown' | 'open'; manner?: string } {
    const solver = solverFor(blocked.solution, targets, rules);
    const isHard = (conflict: Conflict) => blocks(solver.solution, conflict) && !mayStay(conflict);
    const majors = targets.map(({ release }) => lineOf(release.version));
    for (let manner: string | undefined; ;) {
      const failure = solver.solveAt([...first, ...solver.fixed()]);
      if (!failure) return { outcome: 'open', manner };
      if (!isProof(failure)) return { outcome: manner ? 'open' : 'unknown', manner };
      if (!isHard(failure.culprit)) {
        solver.waive(failure.culprit);
        continue;
      }
      const conflicts = conflictsIn(failure);
      manner ??= keyOf(...majors, ...distinct(conflicts.map(waiverOf)).sort());
      // A plan may avoid the major that is withheld, by meeting the conflicts in another order.
      if (failure.lacksLeave === 'optional') return { outcome: 'open', manner };
      if (conflicts.every(isHard)) return { outcome: 'blocked' };
      for (const conflict of conflicts) if (!isHard(conflict)) solver.waive(conflict);
    }
  }

  const planned = new Set<string>();
  for (const [tried, targets] of choices.entries()) {
    if (tried === MOST_RELEASES) return { targets, isSure: false };
    const { outcome, manner } = search(targets);
    if (outcome === 'unknown') return { targets, isSure: false };
    if (outcome === 'blocked' || (manner && planned.has(manner))) continue;
    const plan = replan(targets);
    if (blocking(plan).every(({ conflict }) => mayStay(conflict)))
      return { targets, isSure: isSure(plan) };
    if (manner) planned.add(manner);
  }
  return undefined;
}
