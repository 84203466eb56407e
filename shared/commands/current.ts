// The verdict on the project as its manifests stand.
import { unfinishedIn } from '../io/changes/journal';
import { withProgress } from '../io/progress';
import { readTerms } from '../io/terms';
import { transact } from '../io/changes/transaction';
import { type Verdict, judge } from '../policy/verdict';
import { Behind, Refusal } from '../text/errors';
import type { Context } from './base';
import type { Project } from './project';

export interface Current {
  verdict: Verdict;
  /** The lockfile on disk does not have it yet. */
  isBehind: boolean;
}

/**
 * pnpm saves no lockfile from a failed install. So the manager resolves one here, which is read and
 * taken back.
 */
export async function currentVerdict(
  project: Project,
  { stderr }: Context,
  typed: string,
): Promise<Current> {
  const terms = readTerms(project.root);
  let onDisk: Current | undefined;
  try {
    onDisk = { verdict: judge(await project.readGraph(), terms), isBehind: false };
    // Where we cannot tell whether the lockfile is behind, the manager can.
    if (!onDisk.verdict.graph.drift || unfinishedIn(project.root, project.command)) return onDisk;
  } catch (error) {
    if (!(error instanceof Behind) || unfinishedIn(project.root, project.command)) throw error;
  }
  const changes = await project.changes();
  const resolving = transact(project, typed, async (transaction) => {
    try {
      await changes.install(transaction, 'lockfile');
    } catch (error) {
      // It may be offline. A lockfile that is only in doubt is then judged, with its warning.
      if (!onDisk || !(error instanceof Refusal)) throw error;
      transaction.undo();
      return onDisk;
    }
    const graph = await project.readGraph();
    const isBehind = transaction.changed().length > 0;
    transaction.undo();
    return { verdict: judge(graph, terms), isBehind };
  });
  return withProgress(
    stderr,
    () => 'the lockfile differs, so the manager is resolving the manifests',
    resolving,
  );
}
