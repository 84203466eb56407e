// Putting a plan's questions to the manager. It resolves the plan's edits to the lockfile, and all is
// then taken back.
import { type Graph, label } from '../graph/graph';
import { transact } from '../io/changes/transaction';
import { writeTo } from '../io/print';
import { withProgress } from '../io/progress';
import { recall, remember } from '../io/registry/cache';
import { LockedProject } from '../planner/model/project';
import type { Edit } from '../planner/plans/plan';
import {
  type Answers,
  NO_ANSWERS,
  affirmedBy,
  answersIn,
  questionKeys,
} from '../planner/plans/questions';
import type { TargetPlan } from '../planner/plans/to-targets';
import { strictly } from '../policy/classify';
import { type Verdict, judge } from '../policy/verdict';
import { keyOf, stringsOf } from '../text/collections';
import { Refusal, describeFailure, isRefusal, messageOf } from '../text/errors';
import type { Output } from './base';
import { lockExactly } from './pins';
import type { Project } from './project';

/** The result, or else why the manager gave none. */
async function resolved(project: Project, typed: string, edits: Edit[]): Promise<Graph | string> {
  const changes = await project.changes();
  let signal: AbortSignal | undefined;
  try {
    return await transact(project, typed, async (transaction) => {
      ({ signal } = transaction.control);
      await lockExactly(transaction, changes, edits);
      const graph = await project.readGraph();
      transaction.undo();
      return graph;
    });
  } catch (error) {
    if (signal?.aborted || !isRefusal(error)) throw error;
    return messageOf(error);
  }
}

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
  { stderr, typed }: Output,
  { graph, terms }: Verdict,
  plan: TargetPlan,
): Promise<Answers> {
  const { manager } = graph.dialect;
  const key = keyFor(project.root, graph, plan);
  const known = recall(key);
  if (known) return answersIn(plan.questions, stringsOf(known.affirmed));

  const result = await withProgress(
    stderr,
    () => `only ${manager} knows which copy some packages get, so it is resolving the edits`,
    resolved(project, typed, plan.edits),
  );
  if (typeof result === 'string') {
    const doubt = `${manager} could not resolve the edits, so the plan assumes that it gives no package a copy of its own: ${result}`;
    writeTo(stderr, `${describeFailure(new Refusal(doubt))}\n`);
    return NO_ANSWERS;
  }
  const affirmed = affirmedBy(plan.questions, new LockedProject(judge(result, strictly(terms))));
  remember(key, { affirmed });
  return answersIn(plan.questions, affirmed);
}
