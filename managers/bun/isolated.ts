// Bun's isolated linker: from the lockfile to the packages that store.ts places, and from its folders
// to instances.
import {
  type Folder,
  type Instance,
  type Workspace,
  createInstance,
  offering,
} from '../../shared/graph/graph';
import { wantedPeers } from '../../shared/graph/manifest';
import { WorkspaceLinks } from '../../shared/graph/workspaces';
import { type Entries, installedBy, locatorAt } from '../../shared/layout/entries';
import { layOut } from '../../shared/layout/lay-out';
import { isSkipped } from '../../shared/layout/read-tree';
import { StoreFolder } from '../../shared/layout/store';
import { locationOf, seat } from '../../shared/layout/tree';
import type { RangeSources } from '../../shared/ranges/fits';
import { type Fields, ensure, fieldsOf, sortBy, stringOf } from '../../shared/text/collections';
import type { Matcher } from '../../shared/text/globs';
import { type Candidate, chooserAmong } from './chosen-peers';
import type { IsOld } from './release';
import { type Entry, buildStore } from './store';

interface Locked extends Candidate {
  location: string;
  fields: Fields;
  workspace?: Workspace;
}

export interface Isolation {
  sources: RangeSources;
  installsPeers?: boolean;
  isOld: IsOld;
  /** The names that go into the store's own node_modules, and those that go into the root's. */
  isHoisted: Matcher;
  isPublic: Matcher;
}

/** In the order in which Bun visits them. */
const SECTIONS = ['devDependencies', 'optionalDependencies', 'dependencies'];

/** Copies of one package at several places of the lockfile are one. The root comes first. */
function packagesIn(
  entries: Entries,
  workspaces: Workspace[],
  { sources, installsPeers, isOld }: Isolation,
): Locked[] {
  const byId = new Map<unknown, Locked>();
  const byLocation = new Map<string | undefined, Locked>();
  function add(id: unknown, location: string, fields: Fields, workspace?: Workspace): void {
    const create = (): Locked => ({
      id: byId.size,
      isWorkspace: workspace !== undefined,
      dependencies: new Map(),
      peers: new Map(),
      wanted: workspace?.peers ?? wantedPeers(fields, sources),
      release:
        workspace || fields.resolved
          ? undefined
          : { name: String(fields.name), version: String(fields.version) },
      location,
      fields,
      workspace,
    });
    byLocation.set(location, ensure(byId, id, create));
  }
  for (const workspace of sortBy(workspaces, locationOf))
    add(workspace, locationOf(workspace), workspace.manifest.fields, workspace);
  for (const [location, fields] of entries) if (fields.id) add(fields.id, location, fields);

  const packages = [...byId.values()];
  const members = packages.filter(({ workspace, location }) => workspace && location !== '');
  for (const pkg of packages) {
    const locate = locatorAt(entries, pkg.location);
    const names = SECTIONS.flatMap((section) => Object.keys(fieldsOf(pkg.fields[section])).sort());
    for (const member of pkg.location === '' ? members : [])
      pkg.dependencies.set(member.workspace?.root.name ?? '', member);
    for (const name of names) {
      const dependency = byLocation.get(locate(name));
      if (dependency) pkg.dependencies.set(name, dependency);
    }
  }
  const choose = chooserAmong(packages);
  const lastPlaces = new Map(Array.from(byLocation, ([location = '', pkg]) => [pkg, location]));
  for (const pkg of packages) {
    for (const peer of sortBy(pkg.wanted, ({ name }) => name)) {
      if (pkg.dependencies.has(peer.name)) continue;
      if (!installsPeers) pkg.peers.set(peer.name, undefined);
      else {
        const beside = (location = pkg.location) =>
          byLocation.get(locatorAt(entries, location)(peer.name));
        const chosen = (!peer.optional && choose(pkg, peer)) || beside();
        // Before 1.4, Bun takes the copy beside the last place that the lockfile gives the package.
        const earlier = beside(lastPlaces.get(pkg));
        pkg.peers.set(peer.name, chosen !== earlier && isOld() ? earlier : chosen);
      }
    }
  }
  return packages;
}

/** Gives the workspaces their dependencies, and returns every instance. */
export function readIsolated(
  entries: Entries,
  workspaces: Workspace[],
  isolation: Isolation,
): Instance[] {
  const packages = packagesIn(entries, workspaces, isolation);
  const [root] = packages;
  if (!root) return [];
  const store = buildStore(root, packages);
  const lockedOf = ({ pkg }: Entry) => pkg as Locked;
  const tree = seat(workspaces);
  const links = new WorkspaceLinks();
  const instances = new Map<Entry, Instance>();

  const folderOf = (entry: Entry | undefined): Folder | undefined =>
    entry && (lockedOf(entry).workspace?.root ?? instances.get(entry))?.folder;
  const hoisted = (takes: Matcher) => ({
    get: (name: string) => (takes(name) ? folderOf(store.hoisted.get(name)) : undefined),
  });
  const home = tree.at('');
  home.above = { modules: hoisted(isolation.isPublic) };
  const hoist = { modules: hoisted(isolation.isHoisted), above: home };

  for (const entry of store.entries) {
    const { workspace, fields } = lockedOf(entry);
    if (workspace) continue;
    const instance = createInstance(String(fields.name), stringOf(fields.version));
    instance.unpublished = fields.resolved !== undefined;
    if (isSkipped(fields)) instance.isFallback = true;
    instance.folder = new StoreFolder(instance, hoist);
    instances.set(entry, instance);
  }
  function instanceOf(entry: Entry | undefined): Instance | undefined {
    const workspace = entry && lockedOf(entry).workspace;
    return workspace ? links.to(workspace) : entry && instances.get(entry);
  }

  for (const entry of store.entries) {
    const { workspace, dependencies, peers, wanted, location } = lockedOf(entry);
    const instance = workspace?.root ?? instances.get(entry);
    for (const name of workspace ? installedBy(workspace) : dependencies.keys()) {
      const dependency = instanceOf(entry.links.get(name));
      if (dependency) instance?.dependencies.set(name, dependency);
    }
    if (instance && !workspace) {
      instance.peers = wanted
        .filter(({ name }) => peers.has(name))
        .map((peer) => offering(peer, instanceOf(entry.links.get(peer.name))));
    }
    if (!workspace) continue;
    // The root has a link only to the workspaces that it declares.
    for (const name of [...installedBy(workspace), ...peers.keys()]) {
      const folder = folderOf(entry.links.get(name));
      if (folder) tree.at(location).modules.set(name, folder);
    }
  }
  const [top] = store.entries;
  const consumed = links.connect(workspaces, {
    scopeOf: (consumer) => (name) =>
      consumer.root.dependencies.get(name) ?? instanceOf(top?.links.get(name)),
    installsPeers: isolation.installsPeers,
  });
  return layOut(workspaces, [...links.all(), ...consumed, ...instances.values()], {
    isPlaced: true,
  });
}
