// Planning one `upgrade` after another in one project, each as the command itself would.
import { lineOf } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { unlessRefused } from '../../text/errors';
import type { Model } from '../model/model';
import { type PlanOptions, isSure } from '../plans/plan';
import { type Answers, copyKey, hasQuestions } from '../plans/questions';
import { type Goal, type Target, releaseFor } from '../wishes/targets';
import { surelyBlocking } from '../wishes/earlier';
import { type TargetPlan, planTargets } from '../wishes/to-targets';

export interface Survey {
  model: Model;
  goal: Goal;
  options: PlanOptions;
  /** Puts a plan's questions to the manager. Absent where that would take too long. */
  ask?(plan: TargetPlan): Promise<Answers>;
}

/** Why it cannot be told whether a release has a plan. */
export type Doubt =
  /** The registry gave no answer for these packages. */
  | { kind: 'unanswered'; names: string[] }
  | { kind: 'gave up' }
  /** Only the manager knows, and it has not been asked. */
  | { kind: 'unasked' };

export interface Trial {
  plan: TargetPlan;
  outcome: 'works' | 'blocked' | Doubt;
}

function outcomeOf(plan: TargetPlan): Trial['outcome'] {
  if (surelyBlocking(plan).length > 0) return 'blocked';
  if (plan.unknown.length > 0) return { kind: 'unanswered', names: plan.unknown };
  if (!isSure(plan)) return { kind: 'gave up' };
  return hasQuestions(plan.questions) ? { kind: 'unasked' } : 'works';
}

export async function tryTarget(survey: Survey, target: Target): Promise<Trial> {
  const { model, goal, options, ask } = survey;
  async function trialWith(answers?: Answers): Promise<Trial> {
    const plan = await model.source.run(() =>
      planTargets(model, goal, [{ ...target, older: [] }], { ...options, mayAsk: true, answers }),
    );
    return { plan, outcome: outcomeOf(plan) };
  }
  const first = await trialWith();
  const { questions } = first.plan;
  if (!hasQuestions(questions)) return first;
  if (ask) return trialWith(await ask(first.plan));
  // What works with the worst answers works with any.
  const worst = await trialWith({ met: [], imposed: new Set(questions.copies.map(copyKey)) });
  return worst.outcome === 'works' ? worst : first;
}

/** The major alone where that means the same release, since it is what a person would type. */
export function specFor({ source }: Model, { name, release, slots }: Target): string {
  const major = lineOf(release.version);
  const listing = source.listingOf(slots[0]?.package ?? '');
  const isNew =
    isStable(release.version) && slots.some((one) => lineOf(one.current?.version ?? '') !== major);
  const meant = isNew && listing && unlessRefused(() => releaseFor(name, major, listing, slots));
  return `${name}@${meant === release ? major : release.version}`;
}
