// The verdict on the project as its manifests stand.
import { unfinishedIn } from '../io/journal';
import { withProgress } from '../io/progress';
import { readTerms } from '../io/terms';
import { transact } from '../io/transaction';
import { type Verdict, judge } from '../policy/verdict';
import { Behind } from '../text/errors';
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
  try {
    return { verdict: judge(await project.readGraph(), terms), isBehind: false };
  } catch (error) {
    if (!(error instanceof Behind) || unfinishedIn(project.root, project.command)) throw error;
  }
  const changes = await project.changes();
  const resolving = transact(project.root, typed, async (transaction) => {
    await changes.install(transaction, 'lockfile');
    const graph = await project.readGraph();
    transaction.undo();
    return graph;
  });
  const graph = await withProgress(
    stderr,
    () => 'the lockfile is behind, so the manager is resolving the manifests',
    resolving,
  );
  return { verdict: judge(graph, terms), isBehind: true };
}
