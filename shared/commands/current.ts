// The verdict on the project as its manifests stand.
import { unfinishedIn } from '../io/changes/journal';
import { interruptible } from '../io/process';
import { withProgress } from '../io/progress';
import { readTerms } from '../io/terms';
import { type Verdict, judge } from '../policy/verdict';
import { Behind, Refusal } from '../text/errors';
import type { Context } from './base';
import type { Project, Trial } from './project';

export interface Current {
  verdict: Verdict;
  /** The lockfile on disk does not have it yet. */
  isBehind: boolean;
}

/** pnpm saves no lockfile from a failed install. So the manager resolves one, in a copy. */
export async function currentVerdict(project: Project, { stderr }: Context): Promise<Current> {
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
  const resolving = interruptible(async (signal) => {
    let trial: Trial;
    try {
      trial = await changes.trial({ signal });
      await trial.resolve();
    } catch (error) {
      // It may be offline. A lockfile that is only in doubt is then judged, with its warning.
      if (!onDisk || signal.aborted || !(error instanceof Refusal)) throw error;
      return onDisk;
    }
    const isBehind = trial.copy.changed().length > 0;
    return { verdict: judge(await trial.readGraph(), terms), isBehind };
  });
  return withProgress(
    stderr,
    () => 'the lockfile differs, so the manager is resolving the manifests',
    resolving,
  );
}
