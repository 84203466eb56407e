// Bun's isolated linker. A package's dependencies are those of the lockfile, but each of its peers
// is the nearest copy that an ancestor depends on. Where there is none, it is the newest in the
// lockfile that fits, or else the one that the lockfile has beside it.
import { type Instance, type Workspace, createInstance, peerNamed } from '../../shared/graph/graph';
import { type Wanted, wantedPeers } from '../../shared/graph/manifest';
import { foundFrom } from '../../shared/graph/own-copies';
import { WorkspaceLinks } from '../../shared/graph/workspaces';
import { type RangeSources, fits } from '../../shared/ranges/fits';
import { compareVersions } from '../../shared/ranges/overlap';
import {
  type Fields,
  ensure,
  fieldsOf,
  groupBy,
  keyOf,
  stringOf,
} from '../../shared/text/collections';
import { type Entries, installedBy, locationOf, locatorAt } from '../tree';

interface Package {
  location: string;
  entry: Fields;
  /** Locations, by name. */
  dependencies: Map<string, string>;
  peers: Wanted[];
  /** The peers that it, or anything below it, takes from above. */
  takes: Set<string>;
}

/** What an ancestor gives, by name, as a location. */
type Scope = (name: string) => string | undefined;

function dependenciesAt(entries: Entries, location: string, names: string[]): Map<string, string> {
  const locate = locatorAt(entries, location);
  const found = new Map<string, string>();
  for (const name of names) {
    const target = locate(name);
    if (target !== undefined) found.set(name, target);
  }
  return found;
}

/** By location. Copies of one package at several places are one. */
function packagesIn(entries: Entries, sources: RangeSources): Map<string, Package> {
  const byId = new Map<unknown, Package>();
  const byLocation = new Map<string, Package>();
  for (const [location, entry] of entries) {
    if (entry.id === undefined) continue;
    const create = (): Package => {
      const dependencies = dependenciesAt(
        entries,
        location,
        [entry.dependencies, entry.optionalDependencies].flatMap((section) =>
          Object.keys(fieldsOf(section)),
        ),
      );
      const peers = wantedPeers(entry, sources).filter(({ name }) => !dependencies.has(name));
      return {
        location,
        entry,
        dependencies,
        peers,
        takes: new Set(peers.map(({ name }) => name)),
      };
    };
    byLocation.set(location, ensure(byId, entry.id, create));
  }

  const named = new Map(
    groupBy(byId.values(), ({ entry }) => entry.name).map((same) => [same[0].entry.name, same]),
  );
  const parents = new Map<Package, Package[]>();
  for (const parent of byId.values()) {
    const below = [
      ...Array.from(parent.dependencies.values(), (one) => byLocation.get(one) ?? []),
      ...parent.peers.map(({ name }) => named.get(name) ?? []),
    ];
    for (const child of below.flat()) ensure(parents, child, () => []).push(parent);
  }
  const pending = [...byId.values()].flatMap((one) =>
    Array.from(one.takes, (name) => [one, name] as const),
  );
  for (const [child, name] of pending) {
    for (const parent of parents.get(child) ?? []) {
      if (parent.dependencies.has(name) || parent.takes.has(name)) continue;
      parent.takes.add(name);
      pending.push([parent, name]);
    }
  }
  return byLocation;
}

/** Gives the workspaces their dependencies, and returns every instance. */
export function readIsolated(
  entries: Entries,
  workspaces: Workspace[],
  sources: RangeSources,
  installsPeers = true,
): Instance[] {
  const packages = packagesIn(entries, sources);
  const byLocation = new Map(workspaces.map((workspace) => [locationOf(workspace), workspace]));
  const links = new WorkspaceLinks();
  const made = new Map<
    string,
    { instance: Instance; own: Package; given: Map<string, string | undefined> }
  >();

  function instanceAt(location: string, scope: Scope): Instance | undefined {
    const workspace = byLocation.get(location);
    const own = packages.get(location);
    if (workspace || !own) return workspace && links.to(workspace);
    const given = new Map(Array.from(own.takes, (name) => [name, scope(name)]));
    const key = keyOf(
      own.location,
      ...Array.from(given.values(), (one = '-') => packages.get(one)?.location ?? one),
    );
    const { name, version, resolved } = own.entry;
    const create = () => ({
      instance: {
        ...createInstance(String(name), stringOf(version)),
        unpublished: resolved !== undefined,
      },
      own,
      given,
    });
    return ensure(made, key, create).instance;
  }

  const published = [...new Set(packages.values())].filter(
    ({ entry }) => entry.resolved === undefined,
  );
  const newestFirst = published.sort((a, b) =>
    compareVersions(String(b.entry.version), String(a.entry.version)),
  );
  function installedFor({ location, peers }: Package, name: string): string | undefined {
    const { range = '*', optional } = peerNamed({ peers }, name) ?? {};
    const fitting = optional
      ? undefined
      : newestFirst.find(({ entry }) => entry.name === name && fits(String(entry.version), range));
    return fitting?.location ?? locatorAt(entries, location)(name);
  }

  const declared = new Map(
    workspaces.map((one) => [one, dependenciesAt(entries, locationOf(one), installedBy(one))]),
  );
  // To Bun, every workspace is a dependency of the root.
  const atRoot = new Map([
    ...workspaces.flatMap(({ path, root }) => (path === '.' ? [] : [[root.name, path] as const])),
    ...([...declared].find(([{ path }]) => path === '.')?.[1] ?? []),
  ]);
  const scopeIn =
    (workspace: Workspace): Scope =>
    (name) =>
      declared.get(workspace)?.get(name) ?? atRoot.get(name);
  const resolverIn = (workspace: Workspace) => (name: string) => {
    const location = scopeIn(workspace)(name);
    return location === undefined ? undefined : instanceAt(location, scopeIn(workspace));
  };
  for (const [workspace, dependencies] of declared) {
    for (const name of dependencies.keys()) {
      const instance = resolverIn(workspace)(name);
      if (instance) workspace.root.dependencies.set(name, instance);
    }
  }
  const consumed = links.connect(workspaces, {
    scopeOf: resolverIn,
    loadedBy: foundFrom(workspaces),
    installsPeers,
  });

  // `instanceAt` adds to the map while it is walked.
  for (const { instance, own, given } of made.values()) {
    const providers = new Map(
      own.peers.map(({ name }) => [name, given.get(name) ?? installedFor(own, name)]),
    );
    const scope: Scope = (name) =>
      own.dependencies.get(name) ?? providers.get(name) ?? given.get(name);
    const at = (location: string | undefined) =>
      location === undefined ? undefined : instanceAt(location, scope);
    for (const [name, location] of own.dependencies) {
      const dependency = at(location);
      if (dependency) instance.dependencies.set(name, dependency);
    }
    instance.peers = own.peers.map((peer) => ({ ...peer, provider: at(providers.get(peer.name)) }));
  }
  return [...consumed, ...Array.from(made.values(), ({ instance }) => instance)];
}
