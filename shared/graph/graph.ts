// The resolved project, in the one shape that every manager's reader produces.
import { fits, isRange } from '../ranges/fits';
import { distinct, ensure, indexBy, sortBy } from '../text/collections';
import type { Manifest, Wanted } from './manifest';
import type { Dialect, Settings } from './settings';

/** A peer, with the range that the manager holds the package to. */
export interface Held extends Wanted {
  /** npm: the range that the package was published with, where an override has replaced it. */
  published?: string;
}

export interface Peer extends Held {
  /** The copy that Node loads from the package's folder. */
  provider: Instance | undefined;
  /**
   * The copy that the package is meant to have: the lockfile's, or for a workspace its consumer's.
   * It is the provider itself if the two are one release.
   */
  offered: Instance | undefined;
}

/** What a node_modules folder has under each name, with links followed. */
export interface Shelf {
  get(name: string): Folder | undefined;
}

/** A real folder, as Node sees it. Under Plug'n'Play, a package with one set of peers. */
export interface Folder {
  /** From the project's root, which is "". Folders in a linker's store have none. */
  path?: string;
  /** The package that lies here. */
  content?: Instance;
  modules: Shelf;
  /** Where Node looks next. */
  above?: Folder;
  /** pnpm's private hoist, which has one copy of each name for every package. */
  isHoist?: boolean;
  /** It is installed apart from the project, so Node may find more from here than we do. */
  isPartlyKnown?: boolean;
}

/** The folder that Node loads when a file in `from` requires the name. */
export function resolve(from: Folder | undefined, name: string): Folder | undefined {
  for (let folder = from; folder; folder = folder.above) {
    const found = folder.modules.get(name);
    if (found) return found;
  }
  return undefined;
}

/**
 * One folder of a package, with one set of offered peers. It is judged once, however many
 * workspaces reach it.
 */
export interface Instance {
  name: string;
  /** Unknown for a folder whose manifest is absent or has no version. */
  version: string | undefined;
  /**
   * By the name that the package requires, which differs from the instance's own for an alias.
   * Peers are not here.
   */
  dependencies: Map<string, Instance>;
  peers: Peer[];
  /**
   * Set on a workspace's `root`, and on each instance that stands for the workspace as a consumer
   * sees it.
   */
  workspace?: Workspace;
  /**
   * pnpm: a workspace that was copied into its consumer, so that its dependencies take peers from
   * there too.
   */
  injected?: boolean;
  /** Absent if the layout cannot be known, or if the linker leaves this copy out. */
  folder?: Folder;
  /** It comes from a folder, a tarball or git, so a registry may not have this version. */
  unpublished?: boolean;
  /** npm and Bun: it lies somewhere under the root's node_modules. */
  hoisted?: boolean;
  /** npm: in the lockfile only for optional peers. */
  stray?: boolean;
  /** The manager skips it on every platform, unless it is told to install for wasm32. */
  isFallback?: boolean;
  /** The version comes from `--assume`. */
  assumed?: boolean;
}

export interface Workspace {
  /** From the project's root, with `/`. The root is ".". */
  path: string;
  /** The manifest's path from the project's root. */
  file: string;
  manifest: Manifest;
  /** The peers that it declares. They are judged on the instances that its consumers depend on. */
  peers: Wanted[];
  /** The workspace as it is developed: every dependency, dev ones too, and no peers. */
  root: Instance;
}

/**
 * Unmet peers that the manager's own configuration lets pass. The fields are those of a policy's
 * exception.
 */
export interface Allowance {
  rule: 'missing' | 'incompatible';
  peer: string[];
  package?: string[];
  found?: string;
  level: 'off';
  reason: string;
}

export interface Graph {
  dialect: Dialect;
  settings: Settings;
  workspaces: Workspace[];
  instances: Instance[];
  /** What the manager's own configuration accepts. */
  exceptions: Allowance[];
  /**
   * This is not the whole project as it stands, so an exception that matches nothing here may still
   * be in use.
   */
  partial: boolean;
  /** It was read from node_modules, and not from a lockfile. */
  installed?: boolean;
  /** What the reader could not follow, as warnings. */
  notes?: string[];
  /** How the manifests or the settings differ from the lockfile. */
  drift?: Drift;
  /**
   * pnpm saves nothing from a failed install. This lists what such an install was about to change.
   */
  unsaved?(): Unsaved[];
}

export interface Drift {
  cause: string;
  /** An install would change the graph. Without this, we cannot tell. */
  isCertain: boolean;
}

export interface Unsaved {
  workspace: Workspace;
  name: string;
  change: 'added' | 'raised' | 'lowered' | 'removed';
}

export const createInstance = (
  name: string,
  version: string | undefined,
  workspace?: Workspace,
): Instance => ({
  name,
  version,
  dependencies: new Map(),
  peers: [],
  workspace,
  folder: undefined,
});

/** Until the layout says otherwise, a package loads what it is offered. */
export const offering = (wanted: Held, offered: Instance | undefined): Peer => ({
  name: wanted.name,
  range: wanted.range,
  optional: wanted.optional,
  published: wanted.published,
  provider: offered,
  offered,
});

export function createWorkspace(
  path: string,
  manifest: Manifest,
  fileName = 'package.json',
): Workspace {
  const root = createInstance(manifest.name ?? path, manifest.version);
  root.workspace = {
    path,
    file: path === '.' ? fileName : `${path}/${fileName}`,
    manifest,
    peers: [],
    root,
  };
  return root.workspace;
}

/** The workspace at the top of the project, if its manifest is here. */
export const topOf = (workspaces: Workspace[]): Workspace | undefined =>
  workspaces.find(({ path }) => path === '.');

const byName = new WeakMap<Graph, Map<string, Instance[]>>();

export function instancesNamed(graph: Graph, name: string): Instance[] {
  const index = () => indexBy(graph.instances, (one) => one.name);
  return ensure(byName, graph, index).get(name) ?? [];
}

export const isRoot = (instance: Instance): boolean => instance.workspace?.root === instance;

/** Whether this is a workspace that its consumer reaches by a link to its own folder. */
export const isLinked = ({ workspace, folder }: Instance): boolean =>
  folder !== undefined && folder === workspace?.root.folder;

export const isSameRelease = (one: Instance, other: Instance): boolean =>
  one.name === other.name && one.version === other.version && one.workspace === other.workspace;

export const label = ({ name, version }: Pick<Instance, 'name' | 'version'>): string =>
  version ? `${name}@${version}` : name;

export const peerNamed = <T extends Wanted>(
  { peers }: { peers: T[] },
  name: string,
): T | undefined => peers.find((peer) => peer.name === name);

export type Status = 'met' | 'absent' | 'missing' | 'incompatible' | 'invalid-range';

/** A peer has exactly one status. `absent` is an optional peer that nothing provides. */
export function statusOf({ range, optional, provider }: Omit<Peer, 'offered'>): Status {
  if (!provider && !optional) return 'missing';
  if (range !== '*' && !isRange(range)) return 'invalid-range';
  if (!provider) return 'absent';
  return range === '*' || provider.version === undefined || fits(provider.version, range)
    ? 'met'
    : 'incompatible';
}

export const workspaceName = ({ path }: Pick<Workspace, 'path'>): string =>
  path === '.' ? 'the root workspace' : path;

/** The workspaces that these things are in, each once, in order. */
export const workspacesOf = (items: { workspace?: Workspace }[]): Workspace[] =>
  sortBy(distinct(items.flatMap(({ workspace }) => workspace ?? [])), ({ path }) => path);

/** The workspaces that depend on this very copy. */
export const holdersOf = ({ workspaces }: Graph, name: string, copy: Instance): Workspace[] =>
  workspaces.filter(({ root }) => root.dependencies.get(name) === copy);
