// Putting a plan's questions to the manager, which resolves the plan's edits in a copy.
import { type Graph, label } from '../graph/graph';
import { writeTo } from '../io/print';
import { interruptible } from '../io/process';
import { withProgress } from '../io/progress';
import { recall, remember } from '../io/registry/cache';
import { LockedProject } from '../planner/model/project';
import {
  type Answers,
  NO_ANSWERS,
  affirmedBy,
  answersIn,
  questionKeys,
} from '../planner/plans/questions';
import type { TargetPlan } from '../planner/wishes/to-targets';
import { strictly } from '../policy/classify';
import { type Verdict, judge } from '../policy/verdict';
import { keyOf, stringsOf } from '../text/collections';
import { Refusal, describeFailure, isRefusal, messageOf } from '../text/errors';
import type { Output } from './base';
import { lockExactly } from './pins';
import type { Project, Trial } from './project';

/** The questions that the result affirms, or else why the manager gave none. */
const ask = (project: Project, { terms }: Verdict, plan: TargetPlan): Promise<string[] | string> =>
  interruptible(async (signal) => {
    let trial: Trial | undefined;
    try {
      trial = await (await project.changes()).trial({ signal });
      await lockExactly(trial, plan.edits);
      const result = judge(await trial.readGraph(), strictly(terms));
      return affirmedBy(plan.questions, new LockedProject(result));
    } catch (error) {
      if (signal.aborted || !isRefusal(error)) throw error;
      return messageOf(error);
    } finally {
      trial?.copy.remove();
    }
  });

/** Equal for two runs that put the same questions about the same project. */
function keyFor(root: string, { workspaces, instances }: Graph, { edits, questions }: TargetPlan) {
  const manifests = workspaces.map(({ manifest }) => manifest.fields);
  const lines = edits.map(({ file, keys, to, move }) => [file, keys, to, move?.to]);
  const asked = JSON.stringify([manifests, lines, questionKeys(questions)]);
  return keyOf('answers', root, asked, instances.map(label).join());
}

/** A large project takes a minute to resolve, so `--write` gets the answers of its preview. */
export async function rehearse(
  project: Project,
  { stderr }: Output,
  verdict: Verdict,
  plan: TargetPlan,
): Promise<Answers> {
  const { graph } = verdict;
  const { manager } = graph.dialect;
  const key = keyFor(project.root, graph, plan);
  const known = recall(key);
  if (known) return answersIn(plan.questions, stringsOf(known.affirmed));

  const result = await withProgress(
    stderr,
    () => `only ${manager} knows which copy some packages get, so it is resolving the edits`,
    ask(project, verdict, plan),
  );
  if (typeof result === 'string') {
    const doubt = `${manager} could not resolve the edits, so the plan assumes that it gives no package a copy of its own: ${result}`;
    writeTo(stderr, `${describeFailure(new Refusal(doubt))}\n`);
    return NO_ANSWERS;
  }
  remember(key, { affirmed: result });
  return answersIn(plan.questions, result);
}
