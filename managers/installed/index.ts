// A project for `--installed`. Any manager may have installed it, and its lockfile may be absent.
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Project } from '../../shared/commands/project';
import { type Graph, createWorkspace } from '../../shared/graph/graph';
import { commandFor } from '../../shared/io/seat';
import { ancestors, slashed } from '../../shared/io/files';
import { installedGraph } from '../../shared/io/installed';
import { readJsonFields } from '../../shared/io/json';
import { Refusal } from '../../shared/text/errors';
import { npmWorkspaceFolders } from '../npm/workspaces';
import { readConfig } from '../pnpm/config';
import { readManifestIn } from '../pnpm/manifests';
import { MANIFEST_FILES, WORKSPACE_FILE } from '../pnpm/root';
import { workspaceFolders } from '../pnpm/workspaces';
import { installerOf } from './installers';
import { readRush } from './rush';

/** Undefined if the folder is no monorepo's root. */
function workspacesIn(root: string): string[] | undefined {
  const rush = readRush(root);
  if (rush) return rush.folders;
  if (existsSync(join(root, WORKSPACE_FILE))) return workspaceFolders(readConfig(root));
  const manifest = readJsonFields(join(root, 'package.json'));
  return manifest?.workspaces ? npmWorkspaceFolders(root, manifest) : undefined;
}

/** The monorepo that the folder's package belongs to, or else that package, as in a deployed folder. */
function rootOf(from: string): string {
  const hasManifest = (folder: string) =>
    MANIFEST_FILES.some((file) => existsSync(join(folder, file)));
  let nearest: string | undefined;
  for (const folder of ancestors(from)) {
    const workspaces = workspacesIn(folder);
    if (workspaces && (!nearest || workspaces.includes(slashed(relative(folder, nearest)))))
      return folder;
    if (!nearest && hasManifest(folder)) nearest = folder;
  }
  if (!nearest) throw new Refusal(`there is no package.json in ${from} or above it.`);
  return nearest;
}

function readInstalled(root: string, from: string): Graph {
  const workspaces = (workspacesIn(root) ?? ['.']).flatMap((path) => {
    const read = readManifestIn(join(root, path));
    return read ? createWorkspace(path, read.manifest, read.fileName) : [];
  });
  return installedGraph(root, workspaces, installerOf(root, from, workspaces));
}

export function installedProject(from: string): Project {
  const root = rootOf(from);
  const refuse = () => Promise.reject(new Refusal('this command needs a lockfile.'));
  return {
    root,
    command: () => commandFor(root, from),
    readGraph: refuse,
    readInstalled: async () => readInstalled(root, from),
    changes: refuse,
  };
}
