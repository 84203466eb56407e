// From bun.lock and the workspaces' manifests to the graph.
import { join } from 'node:path';
import { type Graph, type Workspace, createWorkspace } from '../../shared/graph/graph';
import { toManifest } from '../../shared/graph/manifest';
import type { Dialect, Seat, Settings } from '../../shared/graph/settings';
import { declarePeers } from '../../shared/graph/workspaces';
import { readJsonFields } from '../../shared/io/json';
import { type Fields, distinct, fieldsOf, stringMap } from '../../shared/text/collections';
import { Behind, Refusal } from '../../shared/text/errors';
import { shellWord, splitSpec } from '../../shared/text/words';
import { npmWorkspaceFolders } from '../npm/workspaces';
import { type Entries, driftOf, locationOf, readTree } from '../tree';
import { readIsolated } from './isolated';
import { readBunLock, toEntries } from './lockfile';
import { bunSettings, isIsolated } from './settings';

const dialectFor = ({ command, wayTo }: Seat, hoists: boolean): Dialect => ({
  manager: 'bun',
  command,
  inheritsPeers: true,
  hoists,
  locksRanges: false,
  overridesPeers: false,
  dedupe: 'bun dedupe',
  siblingSpec: () => 'workspace:^',
  add: (workspaces, specs, all) =>
    workspaces.map(({ path }) => {
      const way = wayTo(path).replace(/^\.\//, '');
      const where = all.length > 1 && way !== '.' ? ` --cwd ${shellWord(way)}` : '';
      return `bun add ${specs.replace(/^-D /, '--dev ')}${where}`;
    }),
  overrideKeys: (parent, name) => [parent, name],
});

function driftIn(
  lock: Fields,
  entries: Entries,
  workspaces: Workspace[],
  { overrides, catalogs }: Settings,
): string | undefined {
  const inManifests = workspaces
    .map((one) => driftOf(one.file, one.manifest, entries.get(locationOf(one))))
    .find(Boolean);
  const differing = (now: Map<string, string>, locked: unknown) =>
    distinct([...now.keys(), ...stringMap(locked).keys()]).find(
      (name) =>
        now.get(name) !== stringMap(locked).get(name) &&
        !/^(\$|catalog:)/.test(now.get(name) ?? ''),
    );
  const plain = new Map(
    [...overrides.entries].filter(([key]) => /^(@[^/]+\/)?[^/>@,]+$/.test(key)),
  );
  const override = differing(
    plain,
    Object.fromEntries(
      [...stringMap(lock.overrides)].filter(([key]) => splitSpec(key).range === undefined),
    ),
  );
  const entry = [...catalogs]
    .map(([name, table]) =>
      differing(
        table.entries,
        name === 'default'
          ? (lock.catalog ?? fieldsOf(lock.catalogs).default)
          : fieldsOf(lock.catalogs)[name],
      ),
    )
    .find(Boolean);
  return (
    inManifests ??
    (override
      ? `the override for ${override} has changed`
      : entry && `the catalog entry for ${entry} has changed`)
  );
}

export function readBunGraph(root: string, seat: Seat): Graph {
  const lock = readBunLock(root);
  const entries = toEntries(root, lock);
  const rootFields = readJsonFields(join(root, 'package.json'));
  if (!rootFields) throw new Refusal(`there is no package.json beside the lockfile in ${root}.`);
  const locked = Object.keys(fieldsOf(lock.workspaces)).map((path) => path || '.');
  const workspaces = distinct([...locked, ...npmWorkspaceFolders(root, rootFields)]).flatMap(
    (path) => {
      const fields = path === '.' ? rootFields : readJsonFields(join(root, path, 'package.json'));
      return fields ? createWorkspace(path, toManifest(fields)) : [];
    },
  );
  const settings = bunSettings(rootFields);
  const drift = driftIn(lock, entries, workspaces, settings);
  if (drift) throw new Behind(`the lockfile is out of date: ${drift}. Run bun install.`);

  const sources = declarePeers(workspaces, settings);
  const hoists = !isIsolated(root, lock);
  const tree = hoists
    ? readTree(entries, workspaces, sources, (_location, _fields, peer) => peer)
    : undefined;
  const instances = tree
    ? [...tree.consumed, ...tree.packages]
    : readIsolated(entries, workspaces, sources);
  return {
    dialect: dialectFor(seat, hoists),
    settings,
    workspaces,
    instances,
    exceptions: [],
    partial: workspaces.length < locked.length,
  };
}
