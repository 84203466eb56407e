// From npm's lockfile and the workspaces' manifests to the graph.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Graph,
  type Instance,
  type Workspace,
  createWorkspace,
} from '../../shared/graph/graph';
import { toManifest } from '../../shared/graph/manifest';
import type { Seat, Settings } from '../../shared/graph/settings';
import { declarePeers } from '../../shared/graph/workspaces';
import { readJsonFields } from '../../shared/io/json';
import { isRange } from '../../shared/ranges/fits';
import { type Fields, fieldsOf, isTrue, own, stringOf } from '../../shared/text/collections';
import { Behind, Refusal } from '../../shared/text/errors';
import { npmSettings } from '../npmrc';
import { type Entries, type HeldTo, driftOf, locationOf, overrideEntries, readTree } from '../tree';
import { npmDialect } from './dialect';
import { readEntries } from './lockfile';
import { OverrideRule, rulesByLocation } from './overrides';
import { npmWorkspaceFolders } from './workspaces';

/** Marks what no workspace reaches except through an optional peer. */
function markStrays(workspaces: Workspace[], instances: Iterable<Instance>): void {
  const held = new Set(workspaces.map(({ root }) => root));
  for (const { dependencies, peers } of held) {
    for (const dependency of dependencies.values()) held.add(dependency);
    for (const { provider, optional } of peers) if (provider && !optional) held.add(provider);
  }
  for (const instance of instances) if (!held.has(instance)) instance.stray = true;
}

const behind = (cause: string) =>
  new Behind(`the lockfile is out of date: ${cause}. Run npm install.`);

/** Overrides replace a peer's range, and `acceptDependencies` gives a second one that will do. */
function rangesIn(entries: Entries, rootFields: Fields, workspaces: Workspace[]): HeldTo {
  const top = new OverrideRule(rootFields.overrides, toManifest(rootFields));
  const rules = rootFields.overrides ? rulesByLocation(entries, top, workspaces) : undefined;
  return (location, fields, peer) => {
    const held = rules ? (rules.get(location) ?? top).apply(peer) : peer;
    const accepted = stringOf(own(fieldsOf(fields.acceptDependencies), peer.name));
    return accepted === undefined || !isRange(accepted)
      ? held
      : { ...held, range: `${held.range} || ${accepted || '*'}` };
  };
}

export function readGraph(root: string, seat: Seat): Graph {
  const entries = readEntries(root);
  const rootFields = readJsonFields(join(root, 'package.json'));
  if (!rootFields) throw new Refusal(`there is no package.json beside the lockfile in ${root}.`);
  const fieldsAt = (path: string) =>
    path === '.' ? rootFields : (readJsonFields(join(root, path, 'package.json')) ?? {});
  const workspaces = npmWorkspaceFolders(root, rootFields).map((path) =>
    createWorkspace(path, toManifest(fieldsAt(path))),
  );
  for (const workspace of workspaces) {
    const drift = driftOf(workspace.file, workspace.manifest, entries.get(locationOf(workspace)));
    if (drift) throw behind(drift);
  }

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
  };
  const sources = declarePeers(workspaces, settings);
  const { packages, consumed } = readTree(
    entries,
    workspaces,
    sources,
    rangesIn(entries, rootFields, workspaces),
  );
  for (const {
    manifest,
    file,
    root: { dependencies },
  } of workspaces) {
    const needed = [...manifest.dependencies.keys(), ...manifest.devDependencies.keys()];
    const absent = needed.find(
      (name) => !dependencies.has(name) && !manifest.optionalDependencies.has(name),
    );
    if (absent) throw behind(`${file} asks for ${absent}, and the lockfile has none`);
  }
  markStrays(workspaces, packages);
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
    dialect: npmDialect(seat),
    settings,
    workspaces,
    instances: [...consumed, ...packages],
    exceptions: [],
    partial,
  };
}
