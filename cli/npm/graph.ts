// From npm's tree to the graph. The provider of a peer is whatever copy the package would load from its folder.
import { join } from 'node:path';
import { type Fields, ensure, fieldsOf, isFields, own, stringMap, stringOf } from '../../shared/collections';
import { Refusal } from '../../shared/errors';
import { type Graph, type Instance, type Workspace, createInstance, createWorkspace } from '../../shared/graph/graph';
import type { Dialect, Settings } from '../../shared/graph/settings';
import { WorkspaceLinks, declarePeers } from '../../shared/graph/workspaces';
import { SECTIONS, type Wanted, readJsonFields, sectionOf, toManifest, wantedPeers } from '../../shared/manifest';
import { isRange } from '../../shared/ranges';
import { shellWord } from '../../shared/words';
import { driftOf, locate, readEntries, workspaceFolders } from './lockfile';

const NPM: Dialect = {
  manager: 'npm',
  command: 'peer-policy',
  inheritsPeers: true,
  add(workspaces, specs) {
    const selected = workspaces.flatMap(({ path }) => (path === '.' ? [] : `-w ${shellWord(path)}`));
    const withRoot = selected.length > 0 && selected.length < workspaces.length ? ['--include-workspace-root'] : [];
    return [['npm install', specs, ...selected, ...withRoot].join(' ')];
  },
  overrideKeys: (parent, name) => [parent, name],
};

const locationOf = ({ path }: Workspace) => (path === '.' ? '' : path);

/** npm's overrides replace peer ranges too, but its lockfile keeps the published ones. */
function overriding(root: Fields): (requester: string, peer: Wanted) => Wanted {
  const overrides = fieldsOf(root.overrides);
  const declared = toManifest(root);
  return (requester, peer) => {
    const rule = own(fieldsOf(own(overrides, requester)), peer.name) ?? own(overrides, peer.name);
    const value = stringOf(isFields(rule) ? rule['.'] : rule);
    const range = value?.startsWith('$') ? declared[sectionOf(declared, value.slice(1)) ?? 'dependencies'].get(value.slice(1)) : value;
    return range && isRange(range) ? { ...peer, range } : peer;
  };
}

/** Marks what no workspace reaches except through an optional peer. */
function markStrays(workspaces: Workspace[], instances: Iterable<Instance>): void {
  const held = new Set(workspaces.map(({ root }) => root));
  for (const { dependencies, peers } of held) {
    for (const dependency of dependencies.values()) held.add(dependency);
    for (const { provider, optional } of peers) if (provider && !optional) held.add(provider);
  }
  for (const instance of instances) if (!held.has(instance)) instance.stray = true;
}

export function readGraph(root: string): Graph {
  const entries = readEntries(root);
  const rootFields = readJsonFields(join(root, 'package.json'));
  if (!rootFields) throw new Refusal(`there is no package.json beside the lockfile in ${root}.`);
  const behind = (cause: string) => new Refusal(`the lockfile is out of date: ${cause}. Run npm install.`);

  const workspaces = workspaceFolders(root, rootFields).map((path) =>
    createWorkspace(path, toManifest(readJsonFields(join(root, path, 'package.json')) ?? {})),
  );
  const drift = workspaces
    .map((workspace) => driftOf(workspace.file, workspace.manifest, entries.get(locationOf(workspace))))
    .find(Boolean);
  if (drift) throw behind(drift);

  const settings: Settings = {
    overrides: { file: 'package.json', keys: ['overrides'], entries: stringMap(rootFields.overrides) },
    catalogs: new Map(),
  };
  const sources = declarePeers(workspaces, settings);
  const overridden = overriding(rootFields);
  const byLocation = new Map(workspaces.map((workspace) => [locationOf(workspace), workspace]));
  const links = new WorkspaceLinks();
  const instances = new Map<string, Instance>();

  function resolve(from: string, name: string): Instance | undefined {
    const location = locate(entries, from, name);
    if (location === undefined) return undefined;
    const workspace = byLocation.get(location);
    const entry = entries.get(location);
    return workspace
      ? links.to(workspace)
      : ensure(instances, location, () => createInstance(stringOf(entry?.name) ?? name, stringOf(entry?.version)));
  }

  function connect(instance: Instance, location: string, names: Iterable<string>): void {
    for (const name of names) {
      const dependency = resolve(location, name);
      if (dependency) instance.dependencies.set(name, dependency);
    }
  }

  for (const workspace of workspaces) {
    const { manifest, peers, file } = workspace;
    // npm installs a workspace's required peers for it.
    const names = [
      ...SECTIONS.flatMap((section) => [...manifest[section].keys()]),
      ...peers.flatMap(({ name, optional }) => (optional ? [] : name)),
    ];
    connect(workspace.root, locationOf(workspace), names);
    const absent = names.find(
      (name) => !workspace.root.dependencies.has(name) && ['dependencies', 'devDependencies'].includes(sectionOf(manifest, name) ?? ''),
    );
    if (absent) throw behind(`${file} asks for ${absent}, and the lockfile has none`);
  }
  // A workspace's peers may be met by packages that nothing else leads to, so they are looked up before the walk.
  for (const consumer of workspaces) {
    for (const { workspace } of consumer.root.dependencies.values())
      for (const { name } of workspace?.peers ?? []) resolve(locationOf(consumer), name);
  }
  // `resolve` adds to the map while it is walked.
  for (const [location, instance] of instances) {
    const entry = entries.get(location) ?? {};
    connect(instance, location, [...stringMap(entry.dependencies).keys(), ...stringMap(entry.optionalDependencies).keys()]);
    // A name in both places is a dependency to npm. A folder outside the project installs for itself.
    const peers = location.startsWith('../') ? [] : wantedPeers(entry, sources).filter(({ name }) => !instance.dependencies.has(name));
    instance.peers = peers.map((peer) => ({ ...overridden(instance.name, peer), provider: resolve(location, peer.name) }));
  }
  const consumed = links.connect(workspaces, { scopeOf: (consumer) => (name) => resolve(locationOf(consumer), name) });
  const all = [...consumed, ...instances.values()];
  markStrays(workspaces, instances.values());
  return { dialect: NPM, settings, workspaces, instances: all, exceptions: [], partial: false };
}
