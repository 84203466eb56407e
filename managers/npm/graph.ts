// From npm's lockfile and the workspaces' manifests to the graph.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { worstOf } from '../../shared/graph/drift';
import { WASM } from '../../shared/graph/fallbacks';
import {
  type Drift,
  type Graph,
  type Instance,
  type Workspace,
  createWorkspace,
} from '../../shared/graph/graph';
import { toManifest } from '../../shared/graph/manifest';
import type { Settings } from '../../shared/graph/settings';
import { declarePeers } from '../../shared/graph/workspaces';
import { seatOf } from '../../shared/io/seat';
import { readJsonFields } from '../../shared/io/json';
import { linkedFolder } from '../../shared/io/linked-folder';
import { readTree } from '../../shared/layout/read-tree';
import { locationOf } from '../../shared/layout/tree';
import { isTrue } from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import { npmSettings } from '../npmrc';
import { overrideEntries } from '../overrides';
import { driftOfWorkspace } from '../tree-drift';
import { npmDialect } from './dialect';
import { readEntries } from './lockfile';
import { rangesIn } from './overrides';
import { hasPlainPatterns, npmWorkspaceFolders } from './workspaces';

/** Marks what no workspace reaches except through an optional peer. */
function markStrays(workspaces: Workspace[], instances: Iterable<Instance>): void {
  const held = new Set(workspaces.map(({ root }) => root));
  for (const { dependencies, peers } of held) {
    for (const dependency of dependencies.values()) held.add(dependency);
    for (const { offered, optional } of peers) if (offered && !optional) held.add(offered);
  }
  for (const instance of instances)
    if (!held.has(instance) && !instance.workspace) instance.stray = true;
}

/** A merge may leave the workspace's entry as it should be, and lose the package. */
function lostFrom({ manifest, file, root }: Workspace): Drift | undefined {
  const lost = [...manifest.dependencies.keys(), ...manifest.devDependencies.keys()].find(
    (name) => !root.dependencies.has(name) && !manifest.optionalDependencies.has(name),
  );
  const cause = `${file} asks for ${lost}, and the lockfile has none`;
  return lost ? { cause, isCertain: true } : undefined;
}

export function readNpmGraph(root: string, from?: string): Graph {
  const entries = readEntries(root);
  const rootFields = readJsonFields(join(root, 'package.json'));
  if (!rootFields) throw new Refusal(`there is no package.json beside the lockfile in ${root}.`);
  const fieldsAt = (path: string) =>
    path === '.' ? rootFields : (readJsonFields(join(root, path, 'package.json')) ?? {});
  const workspaces = npmWorkspaceFolders(root, rootFields).map((path) =>
    createWorkspace(path, toManifest(fieldsAt(path))),
  );

  const settings: Settings = {
    overrides: {
      file: 'package.json',
      keys: ['overrides'],
      entries: overrideEntries(rootFields.overrides),
    },
    catalogs: new Map(),
    get installsPeers() {
      return !isTrue(npmSettings(root)['legacy-peer-deps']);
    },
    get installsWasm() {
      return npmSettings(root).cpu === WASM;
    },
  };
  const sources = declarePeers(workspaces, settings);
  const instances = readTree(entries, workspaces, {
    sources,
    hold: rangesIn(entries, rootFields, workspaces),
    outside: (location) => linkedFolder(root, location),
  });
  const comparison = { settings, sources, hasPlainPatterns: hasPlainPatterns(rootFields) };
  const drift = worstOf(
    workspaces.flatMap((one) => [
      driftOfWorkspace(one, entries.get(locationOf(one)), comparison),
      entries.has(locationOf(one)) ? lostFrom(one) : undefined,
    ]),
  );
  markStrays(workspaces, instances);
  // A Docker layer may lack workspaces that the lockfile has.
  const isAbsent = (location: string) =>
    location !== '' &&
    !location.includes('node_modules/') &&
    !location.startsWith('../') &&
    !existsSync(join(root, location));
  const partial = [...entries].some(
    ([location, { extraneous }]) => !extraneous && isAbsent(location),
  );
  return {
    dialect: npmDialect(seatOf(root, from)),
    settings,
    workspaces,
    instances,
    exceptions: [],
    partial,
    drift,
  };
}
