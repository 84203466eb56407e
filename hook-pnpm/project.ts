// A pnpm project, for the standalone command.
import { join, posix } from 'node:path';
import { fieldsOf } from '../shared/collections';
import { Refusal } from '../shared/errors';
import type { Graph } from '../shared/graph/graph';
import { SECTIONS } from '../shared/manifest';
import type { Project } from '../shared/project';
import { Drift } from './behind';
import { type Config, readConfig } from './config';
import { type Member, toGraph } from './graph';
import { lockfilePaths, readLock } from './lockfile/read';
import { extended } from './overrides';
import { afterOwnHooks, mayUpdateConfig } from './pnpmfile';
import { readManifestIn, workspaceFolders } from './workspaces';

const hasDependencies = (root: string, folder: string) =>
  SECTIONS.some((section) => readManifestIn(join(root, folder))?.manifest[section].size);

async function findDrift(config: Config, graph: Graph, members: Member[]): Promise<string | undefined> {
  const listed = new Set(members.map(({ workspace }) => workspace.path));
  const added = workspaceFolders(config, listed).find((folder) => hasDependencies(config.root, folder));
  if (added) return `it does not have the workspace ${added}`;

  const drift = new Drift(config, graph, members[0]?.lock);
  for (const member of members) {
    const difference = drift.inManifest(member);
    if (!difference) continue;
    // The project's own hook may be what changed the manifest.
    const fields = await afterOwnHooks(config, extended(member.workspace.manifest, fieldsOf(config.get('packageExtensions'))));
    if (drift.inManifest(member, fields)) return difference;
  }
  const difference = drift.inSettings();
  // Settings may also come from code that only pnpm runs.
  const isScripted = difference && (config.get('configDependencies') || mayUpdateConfig(config));
  return isScripted ? undefined : difference;
}

async function readGraph(root: string): Promise<Graph> {
  const config = readConfig(root);
  const locks = lockfilePaths(config).flatMap((file) => {
    const lock = readLock(root, file);
    if (lock || (!config.sharedLockfile && !hasDependencies(root, posix.dirname(file)))) return lock ?? [];
    throw new Refusal(
      `there is no lockfile to check: ${file} is absent or empty. Run pnpm install; if the policy stops it, set PEER_POLICY=warn for that one run.`,
    );
  });
  const { graph, members } = toGraph(config, locks, config.sharedLockfile ? [] : workspaceFolders(config));
  const drift = await findDrift(config, graph, members);
  if (drift)
    throw new Refusal(
      `the lockfile is out of date: ${drift}. Run pnpm install; if the policy stops it, set PEER_POLICY=warn for that one run.`,
    );
  return graph;
}

/** `hookBundle` is the path of the built hook, for `init` to copy. */
export function pnpmProject(root: string, hookBundle: string): Project {
  const project: Project = {
    root,
    readGraph: () => readGraph(root),
    changes: async () => (await import('./changes')).pnpmChanges(project, hookBundle),
  };
  return project;
}
