// When a target is blocked: the newest release before it that is not.
import { isRange } from '../../ranges/fits';
import { compareVersions, lineOf, overlaps } from '../../ranges/overlap';
import { distinct } from '../../text/collections';
import { type Release, drawbackOf } from '../fetching/releases';
import type { Conflict } from '../model/conflicts';
import type { Model } from '../model/model';
import { type Failure, isProof } from '../search/failure';
import type { Rules } from '../search/rules';
import type { Solution, Stuck } from '../search/solver';
import { waiverOf } from '../search/state';
import type { Target } from './targets';
import { isBorrowed, solverFor } from './to-targets';

/** How many releases of a target are tried. */
const MOST_RELEASES = 1000;

/** A split family, a warning and a copy that is only borrowed each leave the plan as it is. */
const blocks = (solution: Solution, conflict: Conflict) =>
  conflict.finding !== undefined &&
  solution.project.foresee(conflict.finding)?.level !== 'warn' &&
  !isBorrowed(solution, conflict);

/**
 * The first of these choices that is not blocked, once the conflicts that `mayStay` are set aside.
 * Unless it `isSure`, the registry or the budget does not let that be told. This is much quicker
 * than a plan for each, because it ends at the first conflict that blocks.
 */
export function firstWithPlan(
  model: Model,
  rules: Rules,
  choices: Target[][],
  stuck: Stuck[],
  mayStay: (conflict: Conflict) => boolean = () => false,
): { targets: Target[]; isSure: boolean } | undefined {
  // The blockers go first, because they fail soonest.
  const first = distinct(stuck.map(({ conflict }) => conflict.owner));
  function failureOf(targets: Target[]): Failure | undefined {
    const solver = solverFor(model, targets, { ...rules, mayAsk: false });
    for (;;) {
      const failure = solver.solveAt([...first, ...solver.fixed()]);
      if (!failure || !isProof(failure)) return failure;
      const { culprit } = failure;
      if (blocks(solver.solution, culprit) && !mayStay(culprit)) return failure;
      solver.waive(culprit);
    }
  }
  for (const [tried, targets] of choices.entries()) {
    if (tried === MOST_RELEASES) return { targets, isSure: false };
    const failure = failureOf(targets);
    if (!failure || !isProof(failure)) return { targets, isSure: !failure };
  }
  return undefined;
}

/** Another target that is on the same version goes along, as members of a family must. */
function lowered(targets: Target[], target: Target, { version }: Release): Target[] {
  return targets.map((one) => {
    const isAlike = one.release.version === target.release.version;
    const release = isAlike ? one.older.find((other) => other.version === version) : undefined;
    return release ? { ...one, release } : one;
  });
}

/** Whether the range refuses the whole major of the copy that it would get. */
const refusesMajor = ({ conflict: { finding } }: Stuck) =>
  !finding?.found ||
  !isRange(finding.range ?? '*') ||
  overlaps([finding.range ?? '*', `^${lineOf(finding.found)}`]).length === 0;

/**
 * The targets with one of them in an older release of its range, if that ends some of the blocked
 * conflicts: all that it has a part in, or else all that do not refuse its whole major.
 */
export function olderInRange(model: Model, rules: Rules, targets: Target[], stuck: Stuck[]) {
  for (const target of targets) {
    const isAbout = ({ failure }: Stuck) => target.slots.some((slot) => failure.because.has(slot));
    const all = stuck.filter(isAbout);
    const narrow = all.filter((one) => !refusesMajor(one));
    const choices = target.older.map((release) => lowered(targets, target, release));
    for (const ended of narrow.length < all.length ? [all, narrow] : [all]) {
      if (ended.length === 0) continue;
      const others = stuck.filter((one) => !ended.includes(one));
      const waived = new Set(others.map(({ conflict }) => waiverOf(conflict)));
      const mayStay = (conflict: Conflict) => waived.has(waiverOf(conflict));
      const found = firstWithPlan(model, rules, choices, ended, mayStay);
      if (found?.isSure) return { targets: found.targets, ended };
    }
  }
  return undefined;
}

/** The newest release before the target's range that has a plan, which may be the present one. */
export function fallbackFor(model: Model, rules: Rules, target: Target, stuck: Stuck[]) {
  const [slot] = target.slots;
  const versions = target.slots.flatMap((one) => one.current?.version ?? []);
  const present = versions.sort(compareVersions).at(-1);
  const listing = slot && model.source.listingOf(slot.package);
  if (!listing || !present) return undefined;
  const isBetween = (one: Release) =>
    (one.version === present || (!drawbackOf(one) && compareVersions(one.version, present) > 0)) &&
    compareVersions(one.version, target.release.version) < 0 &&
    !target.older.includes(one);
  const choices = listing.stable
    .filter(isBetween)
    .reverse()
    .map((release) => [{ ...target, release }]);
  const found = firstWithPlan(model, rules, choices, stuck);
  return found?.isSure ? found.targets[0]?.release.version : undefined;
}
