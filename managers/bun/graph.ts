// From bun.lock and the workspaces' manifests to the graph.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Graph, type Workspace, createWorkspace } from '../../shared/graph/graph';
import { SECTIONS, toManifest } from '../../shared/graph/manifest';
import { declarePeers } from '../../shared/graph/workspaces';
import { readJsonFields } from '../../shared/io/json';
import { type Entries, locatorAt } from '../../shared/layout/entries';
import { readTree } from '../../shared/layout/read-tree';
import { locationOf } from '../../shared/layout/tree';
import { type Fields, distinct, fieldsOf } from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import { npmWorkspaceFolders } from '../npm/workspaces';
import { bunDialect } from './dialect';
import { bunDrift } from './drift';
import { readIsolated } from './isolated';
import { BUN_LOCKFILE, readBunLock, toEntries } from './lockfile';
import { isOldIn } from './release';
import { bunSettings, hoistPatterns, isIsolated } from './settings';

/**
 * Up to 1.4.0, `bun add` and `bun remove` run the root's scripts after saving the lockfile, and
 * before saving the manifest. The newer of the two files says what has been installed.
 */
function asInstalled(root: string, path: string, fields: Fields, entry?: Fields): Fields {
  const savedAt = (...file: string[]) => statSync(join(root, ...file)).mtimeMs;
  if (!entry || savedAt(path, 'package.json') > savedAt(BUN_LOCKFILE)) return fields;
  return { ...fields, ...Object.fromEntries(SECTIONS.map((section) => [section, entry[section]])) };
}

/** With `peer = false`, the lockfile still has the packages that only a peer asks for. */
function withoutPeers(entries: Entries, workspaces: Workspace[]): Entries {
  const reached = new Set(workspaces.map(locationOf));
  for (const location of reached) {
    const entry = entries.get(location) ?? {};
    const locate = locatorAt(entries, location);
    for (const name of SECTIONS.flatMap((section) => Object.keys(fieldsOf(entry[section]))))
      reached.add(locate(name) ?? location);
  }
  const installed = new Set(Array.from(reached, (location) => entries.get(location)?.id));
  return new Map([...entries].filter(([, { id }]) => id === undefined || installed.has(id)));
}

/** `isInstalling` is for the guard, which Bun runs in the middle of a command. */
export function readBunGraph(root: string, from?: string, isInstalling = false): Graph {
  const rootFields = readJsonFields(join(root, 'package.json'));
  if (!rootFields) throw new Refusal(`there is no package.json beside the lockfile in ${root}.`);
  const lock = readBunLock(root);
  const all = toEntries(root, lock);
  const locked = Object.keys(fieldsOf(lock.workspaces)).map((path) => path || '.');
  const workspaces = distinct([...locked, ...npmWorkspaceFolders(root, rootFields)]).flatMap(
    (path) => {
      const fields = path === '.' ? rootFields : readJsonFields(join(root, path, 'package.json'));
      const entry = all.get(path === '.' ? '' : path);
      // Bun passes over a package.json without a name, such as a build leaves in dist/esm.
      if (!fields || (!entry && !fields.name)) return [];
      const current = isInstalling ? asInstalled(root, path, fields, entry) : fields;
      return createWorkspace(path, toManifest(current));
    },
  );
  const settings = bunSettings(root, rootFields);
  const entries = settings.installsPeers ? all : withoutPeers(all, workspaces);
  const sources = declarePeers(workspaces, settings);
  const hoists = !isIsolated(root, lock);
  const { installsPeers } = settings;
  const isOld = isOldIn(root);
  const graph: Graph = {
    dialect: bunDialect(root, from, hoists, settings, isOld),
    settings,
    workspaces,
    instances: hoists
      ? readTree(entries, workspaces, { sources })
      : readIsolated(entries, workspaces, {
          sources,
          installsPeers,
          isOld,
          ...hoistPatterns(root),
        }),
    exceptions: [],
    partial: locked.some((path) => !workspaces.some((one) => one.path === path)),
  };
  return { ...graph, drift: bunDrift(graph, lock, entries, sources) };
}
