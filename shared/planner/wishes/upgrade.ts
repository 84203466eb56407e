// The plan for `upgrade`: its targets, and what to offer if it is blocked.
import { compareVersions } from '../../ranges/overlap';
import { groupBy, sortBy } from '../../text/collections';
import { Refusal } from '../../text/errors';
import { type Release, drawbackOf } from '../fetching/releases';
import type { Model } from '../model/model';
import { isBlocked, isSure } from '../plans/plan';
import { hasQuestions } from '../plans/questions';
import { worthPlanning } from './earlier';
import { planFinishing } from './finishing';
import { withJoins, withOffers } from './offers';
import { type Goal, type Target, findTarget } from './targets';
import { type TargetPlan, type UpgradeOptions, planTargets } from './to-targets';

export interface UpgradePlan extends TargetPlan {
  /**
   * With blockers: the newest release of a lone target that they allow, which may be the present
   * one.
   */
  fallback?: string;
}

export function planGoal(model: Model, goal: Goal, options: UpgradeOptions): TargetPlan {
  if (goal.specs.length === 0) return planFinishing(model, goal, options);
  const found = goal.specs.map((spec) => findTarget(model.project, model.source, goal, spec));
  const unknown = found.filter((one) => typeof one === 'string');
  if (unknown.length > 0) return { ...planTargets(model, goal, [], options), unknown };
  const targets = sortBy(
    found.filter((one) => typeof one !== 'string'),
    ({ name }) => name,
  );
  const [twice] = groupBy(targets, ({ slots }) => slots[0]).filter((same) => same.length > 1);
  if (twice) throw new Refusal(`${twice[0].name} is named twice.`);
  return planTargets(model, goal, targets, options);
}

/** The newest release before the target's range that has a plan, which may be the present one. */
function fallbackFor(model: Model, goal: Goal, blocked: TargetPlan, options: UpgradeOptions) {
  const [target, second] = blocked.targets;
  if (!target || second) return undefined;
  const versions = target.slots.flatMap((one) => one.current?.version ?? []);
  const present = versions.sort(compareVersions).at(-1);
  const listing = target.slots[0] && model.source.listingOf(target.slots[0].package);
  if (!listing || !present) return undefined;
  const isBetween = (one: Release) =>
    (one.version === present || (!drawbackOf(one) && compareVersions(one.version, present) > 0)) &&
    compareVersions(one.version, target.release.version) < 0 &&
    !target.older.includes(one);
  const releases = listing.stable.filter(isBetween).reverse();
  let choices: Target[] = releases.map((release) => ({ ...target, release, older: [] }));
  for (let plan = blocked, next; ;) {
    [next, ...choices] = worthPlanning(model, goal, choices, plan, options);
    if (!next) return undefined;
    plan = planTargets(model, goal, [next], options);
    if (!isBlocked(plan)) return isSure(plan) ? next.release.version : undefined;
  }
}

export function planUpgrade(model: Model, goal: Goal, options: UpgradeOptions = {}): UpgradePlan {
  const plan = planGoal(model, goal, options);
  const isCertain = model.source.lacksNothing() && isSure(plan) && !hasQuestions(plan.questions);
  if (!isCertain) return plan;
  // The manager is asked only about the plan that was typed.
  const unasked = { ...options, mayAsk: false };
  const again = (wider: Goal) => planGoal(model, wider, unasked);
  if (!isBlocked(plan)) return { ...plan, leftBehind: withJoins(plan, goal, again) };
  return {
    ...plan,
    blockers: withOffers(plan.blockers, goal, again),
    fallback: fallbackFor(model, goal, plan, unasked),
  };
}
