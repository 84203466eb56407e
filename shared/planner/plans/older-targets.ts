// When a target is blocked: the newest release before it that is not.
import { isRange } from '../../ranges/fits';
import { compareVersions, lineOf, overlaps } from '../../ranges/overlap';
import { type Release, drawbackOf } from '../fetching/releases';
import type { Conflict } from '../model/conflicts';
import type { Stuck } from '../search/solver';
import { waiverOf } from '../search/state';
import { type Replan, firstWithPlan } from './sieve';
import type { Target } from './targets';
import { type TargetPlan, blocking } from './to-targets';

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
export function olderInRange(plan: TargetPlan, replan: Replan) {
  const { targets } = plan;
  const stuck = blocking(plan);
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
      const found = firstWithPlan(plan, choices, replan, mayStay);
      if (found?.isSure) return { targets: found.targets, ended };
    }
  }
  return undefined;
}

/** The newest release before the target's range that has a plan, which may be the present one. */
export function fallbackFor(plan: TargetPlan, target: Target, replan: Replan) {
  const [slot] = target.slots;
  const versions = target.slots.flatMap((one) => one.current?.version ?? []);
  const present = versions.sort(compareVersions).at(-1);
  const listing = slot && plan.solution.source.listingOf(slot.package);
  if (!listing || !present) return undefined;
  const isBetween = (one: Release) =>
    (one.version === present || (!drawbackOf(one) && compareVersions(one.version, present) > 0)) &&
    compareVersions(one.version, target.release.version) < 0 &&
    !target.older.includes(one);
  const choices = listing.stable
    .filter(isBetween)
    .reverse()
    .map((release) => [{ ...target, release }]);
  const found = firstWithPlan(plan, choices, replan);
  return found?.isSure ? found.targets[0]?.release.version : undefined;
}
