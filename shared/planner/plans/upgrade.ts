// The plan for `upgrade`: which release each target gets, and what to offer if it is blocked.
import { groupBy } from '../../text/collections';
import { Refusal } from '../../text/errors';
import type { Model } from '../model/model';
import { Solver } from '../search/solver';
import { planFinishing } from './finishing';
import { withOffers } from './offers';
import { fallbackFor, olderInRange } from './older-targets';
import { type HeldBack, NO_PLAN, isBlocked, isSure } from './plan';
import { hasQuestions } from './questions';
import type { Replan } from './sieve';
import { type Goal, findTarget } from './targets';
import { type TargetPlan, type UpgradeOptions, planTargets } from './to-targets';

export interface UpgradePlan extends TargetPlan {
  /**
   * With blockers: the newest release of a lone target that they allow, which may be the present
   * one.
   */
  fallback?: string;
}

/** Whether the plan is blocked for certain, so that it is worth looking for a way round. */
const isSettled = ({ source }: Model, plan: TargetPlan) =>
  source.lacksNothing() && isBlocked(plan) && isSure(plan) && !hasQuestions(plan.questions);

/** The manager is asked only about the plan that was typed. */
export const replanning =
  (model: Model, goal: Goal, options: UpgradeOptions): Replan =>
  (targets) =>
    planTargets(model, goal, targets, { ...options, mayAsk: false });

/** Each target gets the newest release in its range that has a plan. */
export function planGoal(model: Model, goal: Goal, options: UpgradeOptions): UpgradePlan {
  if (goal.specs.length === 0) return planFinishing(model, goal, options);
  const found = goal.specs.map((spec) => findTarget(model.project, model.source, goal, spec));
  const targets = found.filter((one) => typeof one !== 'string');
  const unknown = found.filter((one) => typeof one === 'string');
  if (unknown.length > 0) {
    const questions = { findings: [], copies: [] };
    return {
      ...NO_PLAN,
      targets,
      unknown,
      goals: [],
      questions,
      stuck: [],
      rules: {},
      solution: new Solver(model).solution,
    };
  }
  const [twice] = groupBy(targets, ({ slots }) => slots[0]).filter((same) => same.length > 1);
  if (twice) throw new Refusal(`${twice[0].name} is named twice.`);

  const replan = replanning(model, goal, options);
  const heldBack: HeldBack[] = [];
  let plan = planTargets(model, goal, targets, options);
  while (isSettled(model, plan)) {
    const older = olderInRange(plan, replan);
    if (!older) break;
    const names = new Set(older.ended.map(({ conflict }) => conflict.owner.name));
    const blockers = plan.blockers.filter((one) => names.has(one.package));
    const lowered = older.targets.map((target, at) => {
      const newest = plan.targets[at]?.release ?? target.release;
      if (newest === target.release) return target;
      heldBack.push({ name: target.name, newest: newest.version, blockers });
      return { ...target, older: [] };
    });
    plan = replan(lowered);
  }
  return { ...plan, heldBack };
}

export function planUpgrade(model: Model, goal: Goal, options: UpgradeOptions = {}): UpgradePlan {
  const plan = planGoal(model, goal, options);
  if (!isSettled(model, plan)) return plan;
  const [only, second] = plan.targets;
  const again = (wider: Goal) => planGoal(model, wider, { ...options, mayAsk: false });
  return {
    ...plan,
    blockers: withOffers(plan.blockers, goal, again),
    fallback:
      only && !second ? fallbackFor(plan, only, replanning(model, goal, options)) : undefined,
  };
}
