// `--write`: trying a plan, planning again for what the manager shows, and telling the result.
import type { Graph } from '../graph/graph';
import { placeKey } from '../graph/settings';
import { interruptible } from '../io/process';
import { partedSince } from '../planner/model/parted';
import { LockedProject } from '../planner/model/project';
import { splitsAfter } from '../planner/plans/left-behind';
import { type Edit, type Plan, type PlanOptions, isTwice } from '../planner/plans/plan';
import { mayReplace, suspectsIn } from '../planner/plans/second-try';
import { type Rules, majorKey } from '../planner/search/rules';
import { planRepair } from '../planner/wishes/fix';
import { BASELINE_FILE } from '../policy/files';
import type { Verdict } from '../policy/verdict';
import { renderEdits } from '../report/edits';
import { renderNextSteps } from '../report/next-steps';
import { renderSplits } from '../report/splits';
import { renderVerdict } from '../report/text';
import { Refusal, describeFailure } from '../text/errors';
import { count, list, plain } from '../text/words';
import { Undone, type Work, applyEdits } from './apply';
import type { Planning } from './planning';

const ON_TEMPORARIES = {
  none: '',
  out: ' The temporary lines are out again, and the lockfile keeps their versions.',
  kept: ' The temporary lines could not be taken out again, and stay.',
};

/** How many plans `--write` tries. Each costs a resolution by the manager. */
const MOST_TRIES = 3;

const isAmong = (edits: Edit[], edit: Edit) =>
  edits.some((old) => placeKey(old) === placeKey(edit) && old.to === edit.to);

type Planned = Plan & { rules?: Rules };

/** What a command adds to the carrying out of its plans. */
interface Task<P> {
  lockfileOnly?: boolean;
  /** `hold` are the lines that no later round may change. */
  workFor(plan: P): Pick<Work, 'goals' | 'refuse'> & { hold?: Set<string> };
  /** Undefined if there is no plan with these options. */
  planAgain(options: PlanOptions): Promise<P | undefined>;
}

/** The exit status of a `--write` that has nothing to write: 0 if a frozen install passes. */
export async function confirm(planning: Planning, plan: Plan): Promise<number> {
  const { project, output, locked } = planning;
  const changes = await project.changes();
  const refusal = locked.verdict.ok
    ? await interruptible(async (signal) => (await changes.trial({ signal })).frozenRefusal?.())
    : undefined;
  if (!locked.verdict.ok) planning.say(`\n${renderVerdict(locked.verdict, output.style)}`);
  return finish(planning, plan, locked.verdict, refusal, false);
}

function finish(
  planning: Planning,
  plan: Plan,
  verdict: Verdict,
  refusal: string | undefined,
  applied: boolean,
): number {
  const ok = verdict.ok && !refusal;
  if (verdict.ok && refusal) planning.say(`\n${describeFailure(new Refusal(refusal))}`);
  if (!ok) {
    const cause = verdict.ok
      ? 'an unmet peer that was there before'
      : 'findings that were there before';
    planning.say(`\nA frozen install still fails, for ${cause}.`);
  }
  planning.conclude(plan, { ok, applied });
  return ok ? 0 : 1;
}

/** More edits for what the manager has shown. They take no major, and leave `hold` as it is. */
function replanner(
  planning: Planning,
  { edits: first, rules }: Planned,
  hold: Set<string> | undefined,
  options: PlanOptions,
): Work['replan'] {
  const majorsIn = ({ instances }: Graph) =>
    instances.map(({ name, version = '' }) => majorKey(name, version));
  const had = new Set(majorsIn(planning.locked.graph));
  const planned = first.flatMap(({ move }) => (move ? majorKey(move.target, move.to) : []));
  const { scope, keeps, targets } = rules ?? {};
  return async (verdict, findings, edited, signal) => {
    const brought = majorsIn(verdict.graph).filter((major) => !had.has(major));
    const previewed = new Set([...planned, ...brought]);
    const again: Rules = { scope, keeps, targets, earlier: planning.locked, previewed };
    const goal = { findings, downgrade: 'never' as const, hold, rules: again };
    const plan = await planning.planFor(
      verdict,
      (model) => planRepair(model, goal, options),
      signal,
    );
    const edits = plan.edits.filter((edit) => !isAmong(edited, edit));
    const shown = renderEdits(edits, planning.output.style).join('\n\n');
    if (edits.length > 0) planning.say('\nInstalling showed more to do:', `${shown}\n`);
    return { ...plan, edits };
  };
}

async function attempt<P extends Planned>(
  planning: Planning,
  plan: P,
  { workFor, lockfileOnly }: Task<P>,
  options: PlanOptions,
) {
  const { typed, args } = planning.output;
  const { hold, ...work } = workFor(plan);
  const replan = replanner(planning, plan, hold, options);
  const before = planning.locked.verdict;
  const whole = { ...work, lockfileOnly, before, typed, args, edits: plan.edits, replan };
  planning.say(lockfileOnly ? '\nUpdating the lockfile…' : '\nInstalling…');
  try {
    return await planning.showing(applyEdits(planning.project, whole), 'waiting for the install');
  } catch (error) {
    if (error instanceof Undone) return error;
    throw error;
  }
}

/** Tries the preview, and then plans without the releases that have failed. Only its failure is told. */
async function firstThatWorks<P extends Planned>(planning: Planning, preview: P, task: Task<P>) {
  const ruledOut = new Set<string>();
  const options = { ...planning.options, ruledOut };
  let first: Undone | undefined;
  for (let plan: P | undefined = preview, tries = 1; ; tries++) {
    const applied = await attempt(planning, plan, task, options);
    if (!(applied instanceof Undone)) return { plan, applied };
    first ??= applied;
    const suspects: string[] = tries < MOST_TRIES ? suspectsIn(plan, applied.errors) : [];
    for (const release of suspects) ruledOut.add(release);
    plan = suspects.length > 0 ? await task.planAgain(options) : undefined;
    if (!plan || !mayReplace(preview, plan, ruledOut)) return first;
    const others = plan.edits.filter((edit) => !isAmong(preview.edits, edit));
    planning.say(
      `\nThe result failed with ${plain(list(suspects, 3))}, so the next try ${others.length > 0 ? 'has this instead:' : 'does without.'}`,
      ...renderEdits(others, planning.output.style),
    );
  }
}

/** Returns the exit status, which is 0 only if a frozen install passes afterwards. */
export async function carryOut<P extends Planned>(
  planning: Planning,
  preview: P,
  task: Task<P>,
): Promise<number> {
  const { args, style } = planning.output;
  const result = await firstThatWorks(planning, preview, task);
  if (result instanceof Undone) {
    planning.say(describeFailure(new Refusal(result.message)));
    planning.conclude(preview, { ok: false, applied: false, undone: result.message });
    return 1;
  }
  const { plan, applied } = result;
  const { after, edits, stillRefused } = applied;
  const twice = splitsAfter(plan, partedSince(planning.locked, new LockedProject(after)));
  const leftBehind = [...plan.leftBehind.filter((one) => !isTwice(one)), ...twice];
  const pruned =
    applied.pruned > 0
      ? ` Removed from ${BASELINE_FILE}: ${count(applied.pruned, 'repaired entry', 'repaired entries')}.`
      : '';
  planning.say(
    `The edits are applied${task.lockfileOnly ? ', and nothing is installed' : ''}.${pruned}${ON_TEMPORARIES[applied.temporaries]}`,
    renderVerdict(after, style, undefined, { afterFix: args[0] === 'fix' }),
    ...renderSplits(twice, planning.locked.graph, style, args),
    ...renderNextSteps(plan, planning.locked.graph, style),
  );
  return finish(
    planning,
    { ...plan, blockers: preview.blockers, edits, leftBehind },
    after,
    stillRefused,
    true,
  );
}
