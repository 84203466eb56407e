// The resolved project, in the one shape that every manager's reader produces.
import { fits, isRange } from '../ranges/fits';
import { distinct, sortBy } from '../text/collections';
import type { Manifest, Wanted } from './manifest';
import type { Dialect, Settings } from './settings';

export interface Peer extends Wanted {
  /** The copy that the manager gives the package. */
  provider: Instance | undefined;
  /** npm: the range that the package was published with, where an override has replaced it. */
  published?: string;
}

/**
 * One copy of a package with one set of providers. It is judged once, however many workspaces reach
 * it.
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
  /**
   * A linked workspace: the copies of its peers that it loads from its own folder, whatever its
   * consumer has.
   */
  ownCopies?: Map<string, Instance>;
  /** It comes from a folder, a tarball or git, so a registry may not have this version. */
  unpublished?: boolean;
  /** npm and Bun: it lies somewhere under the root's node_modules. */
  hoisted?: boolean;
  /** npm: in the lockfile only for optional peers. */
  stray?: boolean;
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

export const isRoot = (instance: Instance): boolean => instance.workspace?.root === instance;

export const label = ({ name, version }: Pick<Instance, 'name' | 'version'>): string =>
  version ? `${name}@${version}` : name;

export const peerNamed = <T extends Wanted>(
  { peers }: { peers: T[] },
  name: string,
): T | undefined => peers.find((peer) => peer.name === name);

export type Status = 'met' | 'absent' | 'missing' | 'incompatible' | 'invalid-range';

/** A peer has exactly one status. `absent` is an optional peer that nothing provides. */
export function statusOf({ range, optional, provider }: Peer): Status {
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
