// A pnpm project, for the standalone command.
import { join, posix } from 'node:path';
import type { Project } from '../../shared/commands/project';
import type { Graph } from '../../shared/graph/graph';
import { SECTIONS } from '../../shared/graph/manifest';
import { commandFor } from '../../shared/io/copies';
import { Behind } from '../../shared/text/errors';
import { Drift } from './behind';
import { type Config, readConfig } from './config';
import { toGraph } from './graph';
import type { Member } from './instances';
import { lockfilePaths, mergesLockfiles } from './lockfile-paths';
import { readLock } from './lockfile/read';
import { readManifestIn } from './manifests';
import { runOwnHooks } from './own-hooks';
import { workspaceFolders } from './workspaces';

const hasDependencies = (root: string, folder: string) =>
  SECTIONS.some((section) => readManifestIn(join(root, folder))?.manifest[section].size);

function findDrift(
  config: Config,
  graph: Graph,
  members: Member[],
  isScripted: boolean,
): string | undefined {
  const listed = new Set(members.map(({ workspace }) => workspace.path));
  const added = workspaceFolders(config, listed).find((folder) =>
    hasDependencies(config.root, folder),
  );
  if (added) return `it does not have the workspace ${added}`;

  const drift = new Drift(config, graph, members[0]?.lock);
  for (const member of members) {
    const difference = drift.inManifest(member);
    if (!difference) continue;
    // The project's own hook may be what changed the manifest.
    if (drift.inManifest(member, config.hooked?.(member.workspace))) return difference;
  }
  // Settings may also come from code that only pnpm runs.
  return isScripted ? undefined : drift.inSettings();
}

async function readGraph(root: string, from?: string): Promise<Graph> {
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
  const drift = findDrift(config, graph, members, own.isScripted);
  if (drift) throw new Behind(`the lockfile is out of date: ${drift}. Run pnpm install.`);
  return graph;
}

export function pnpmProject(root: string, from?: string): Project {
  const project: Project = {
    root,
    command: () => commandFor(root, from),
    readGraph: () => readGraph(root, from),
    changes: async () => (await import('./changes')).pnpmChanges(project),
  };
  return project;
}
