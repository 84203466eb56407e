import type { Changes, Project } from '../../shared/project';
import { readGraph } from './graph';
import { lockfileIn } from './lockfile';

async function npmChanges(root: string): Promise<Changes> {
  const [{ runInstall }, { viewingRegistry }] = await Promise.all([
    import('../../shared/io/process'),
    import('../../shared/repair/registry'),
  ]);
  return {
    registry: viewingRegistry('npm', { cwd: root }),
    async install(transaction, _graph, what) {
      transaction.watch(lockfileIn(root));
      await runInstall(['npm', 'install', ...(what === 'lockfile' ? ['--package-lock-only'] : [])], {
        cwd: root,
        signal: transaction.signal,
      });
    },
    // npm has no hook to install.
    hookUp: async () => [],
  };
}

export const npmProject = (root: string): Project => ({ root, readGraph: async () => readGraph(root), changes: () => npmChanges(root) });
