// From a tree of node_modules to instances. The provider of a peer is whatever copy the package
// would load from its folder.
import { type Instance, type Peer, type Workspace, createInstance } from '../shared/graph/graph';
import { SECTIONS, type Wanted, wantedPeers } from '../shared/graph/manifest';
import { WorkspaceLinks } from '../shared/graph/workspaces';
import type { RangeSources } from '../shared/ranges/fits';
import {
  type Fields,
  ensure,
  fieldsOf,
  isFields,
  stringMap,
  stringOf,
} from '../shared/text/collections';

/** By location: "" for the root, "packages/a" for a workspace, "node_modules/b" for a package. */
export type Entries = Map<string, Fields>;

/** The overrides of npm and Bun, with those for one parent under the `overrideKeys` joined. */
export const overrideEntries = (overrides: unknown): Map<string, string> =>
  new Map([
    ...stringMap(overrides),
    ...Object.entries(fieldsOf(overrides)).flatMap(([parent, below]) =>
      Array.from(stringMap(below), ([name, spec]) => [[parent, name].join(), spec] as const),
    ),
  ]);

/** What one node_modules holds: locations by name, with links followed. */
type Shelf = Map<string, string | undefined>;
const indexes = new WeakMap<Entries, Map<string, Shelf>>();

/** By the folder that the node_modules is in. */
function shelvesOf(entries: Entries): Map<string, Shelf> {
  const shelves = new Map<string, Shelf>();
  entries.forEach((entry, location) => {
    const end = location.lastIndexOf('/node_modules/');
    if (end < 0 && !location.startsWith('node_modules/')) return;
    ensure(shelves, location.slice(0, Math.max(0, end)), () => new Map()).set(
      location.slice(end + '/node_modules/'.length),
      entry.link ? stringOf(entry.resolved) : location,
    );
  });
  return shelves;
}

/** Gives the location that a name resolves to, as Node would look for it. */
export type Locator = (name: string) => string | undefined;

export function locatorAt(entries: Entries, location: string): Locator {
  const shelves = ensure(indexes, entries, () => shelvesOf(entries));
  const inReach: Shelf[] = [];
  for (let folder = location; ; folder = folder.slice(0, Math.max(0, folder.lastIndexOf('/')))) {
    const shelf = shelves.get(folder);
    if (shelf) inReach.push(shelf);
    if (folder === '') break;
  }
  const [only] = inReach;
  return only && inReach.length === 1
    ? (name) => only.get(name)
    : (name) => inReach.find((shelf) => shelf.has(name))?.get(name);
}

export const locationOf = ({ path }: Workspace): string => (path === '.' ? '' : path);

/** The range that the manager holds the package at a location to. */
export type HeldTo = (location: string, fields: Fields, peer: Wanted) => Omit<Peer, 'provider'>;

/** What a workspace installs: the managers that lay out a tree also install its required peers. */
export const installedBy = ({ manifest, peers }: Workspace): string[] => [
  ...SECTIONS.flatMap((section) => [...manifest[section].keys()]),
  ...peers.flatMap(({ name, optional }) => (optional ? [] : name)),
];

/**
 * Gives the workspaces their dependencies. Returns the packages, and the workspaces as their
 * consumers see them.
 */
export function readTree(
  entries: Entries,
  workspaces: Workspace[],
  sources: RangeSources,
  heldTo: HeldTo,
): { packages: Instance[]; consumed: Instance[] } {
  const byLocation = new Map(workspaces.map((workspace) => [locationOf(workspace), workspace]));
  const links = new WorkspaceLinks();
  const instances = new Map<string, Instance>();

  function open(location: string | undefined, name: string): Instance | undefined {
    if (location === undefined) return undefined;
    const known = instances.get(location);
    if (known) return known;
    const workspace = byLocation.get(location);
    if (workspace) return links.to(workspace);
    const entry = entries.get(location);
    const instance = createInstance(stringOf(entry?.name) ?? name, stringOf(entry?.version));
    if (!location.includes('node_modules/') || /^(git|file:)/.test(stringOf(entry?.resolved) ?? ''))
      instance.unpublished = true;
    if (location.startsWith('node_modules/')) instance.hoisted = true;
    instances.set(location, instance);
    return instance;
  }

  const resolve = (workspace: Workspace, name: string) =>
    open(locatorAt(entries, locationOf(workspace))(name), name);

  function connect(instance: Instance, locate: Locator, names: string[]): void {
    names.forEach((name) => {
      const dependency = open(locate(name), name);
      if (dependency) instance.dependencies.set(name, dependency);
    });
  }

  for (const workspace of workspaces)
    connect(workspace.root, locatorAt(entries, locationOf(workspace)), installedBy(workspace));
  // A workspace's peers may be met by packages that nothing else leads to, so they are looked up
  // before the walk.
  for (const consumer of workspaces) {
    for (const { workspace } of consumer.root.dependencies.values()) {
      for (const { name } of workspace?.peers ?? [])
        for (const from of [consumer, workspace ?? consumer]) resolve(from, name);
    }
  }
  // `open` adds to the map while it is walked.
  instances.forEach((instance, location) => {
    const entry = entries.get(location) ?? {};
    const { dependencies, optionalDependencies } = entry;
    // A folder outside the project installs for itself.
    const wanted = location.startsWith('../') ? [] : wantedPeers(entry, sources);
    if (!dependencies && !optionalDependencies && wanted.length === 0) return;
    const locate = locatorAt(entries, location);
    for (const specs of [dependencies, optionalDependencies].filter(isFields)) {
      connect(instance, locate, Object.keys(specs));
      // A tarball's address looks like a registry's, so only the spec tells them apart.
      for (const name in specs) {
        const copy = String(specs[name]).includes('://') && instance.dependencies.get(name);
        if (copy) copy.unpublished = true;
      }
    }
    if (wanted.length === 0) return;
    // A name in both places is a dependency.
    instance.peers = wanted
      .filter(({ name }) => !instance.dependencies.has(name))
      .map((peer) => ({
        ...heldTo(location, entry, peer),
        provider: open(locate(peer.name), peer.name),
      }));
  });
  const consumed = links.connect(workspaces, {
    scopeOf: (consumer) => (name) => resolve(consumer, name),
    peersOf: (library) =>
      library.peers.map((peer) => heldTo(locationOf(library), library.manifest.fields, peer)),
    loadedBy: resolve,
  });
  return { packages: [...instances.values()], consumed };
}
