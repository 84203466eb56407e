// The graph of a pnpm project, or of a copy of one, from its files and its own hooks.
import { posix } from 'node:path';
import { refuseDrift } from '../../shared/graph/drift';
import type { Graph } from '../../shared/graph/graph';
import { Behind } from '../../shared/text/errors';
import { readConfig } from './config';
import { hasDependencies, pnpmDrift } from './drift';
import { toGraph } from './graph';
import { lockfilePaths, mergesLockfiles } from './lockfile-paths';
import { readLock } from './lockfile/read';
import { runOwnHooks } from './own-hooks';
import { workspaceFolders } from './workspaces';

export async function readPnpmGraph(root: string, from?: string): Promise<Graph> {
  const written = readConfig(root, { from });
  const own = await runOwnHooks(written);
  const config = own.hooked ? readConfig(root, { ...own, from }) : written;
  if (mergesLockfiles(config))
    throw new Behind('the lockfiles of other branches are still to be merged. Run pnpm install.');
  const locks = lockfilePaths(config).flatMap((file) => {
    const lock = readLock(root, file);
    if (lock || (!config.sharedLockfile && !hasDependencies(root, posix.dirname(file))))
      return lock ?? [];
    throw new Behind(
      `there is no lockfile to check: ${file} is absent or empty. Run pnpm install.`,
    );
  });
  const { graph, members } = toGraph(
    config,
    locks,
    config.sharedLockfile ? [] : workspaceFolders(config),
  );
  const drift = pnpmDrift(config, graph, members, { isScripted: own.isScripted, mayAsk: true });
  return refuseDrift({ ...graph, drift });
}
