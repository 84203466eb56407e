// The resolved project, in the one shape that every manager's reader produces.
import type { Manifest, Wanted } from '../manifest';
import type { Exception } from '../policy/exceptions';
import { fits, isRange } from '../ranges';
import type { Dialect, Settings } from './settings';

export interface Peer extends Wanted {
  /** The copy that the manager gives the package. */
  provider: Instance | undefined;
}

/** One copy of a package with one set of providers. It is judged once, however many workspaces reach it. */
export interface Instance {
  name: string;
  /** Unknown for a folder whose manifest is absent or has no version. */
  version: string | undefined;
  /** By the name that the package requires, which differs from the instance's own for an alias. Peers are not here. */
  dependencies: Map<string, Instance>;
  peers: Peer[];
  /** Set on a workspace's `root`, and on each instance that stands for the workspace as a consumer sees it. */
  workspace?: Workspace;
  /** pnpm: a workspace that was copied into its consumer, so that its dependencies take peers from there too. */
  injected?: boolean;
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

export interface Graph {
  dialect: Dialect;
  settings: Settings;
  workspaces: Workspace[];
  instances: Instance[];
  /** What the manager's own configuration accepts. */
  exceptions: Exception[];
  /** This is not the whole project as it stands, so an exception that matches nothing here may still be in use. */
  partial: boolean;
}

export const createInstance = (name: string, version: string | undefined, workspace?: Workspace): Instance => ({
  name,
  version,
  dependencies: new Map(),
  peers: [],
  workspace,
});

export function createWorkspace(path: string, manifest: Manifest, fileName = 'package.json'): Workspace {
  const root = createInstance(manifest.name ?? path, manifest.version);
  root.workspace = { path, file: path === '.' ? fileName : `${path}/${fileName}`, manifest, peers: [], root };
  return root.workspace;
}

export const isRoot = (instance: Instance): boolean => instance.workspace?.root === instance;

export const label = ({ name, version }: Pick<Instance, 'name' | 'version'>): string => (version ? `${name}@${version}` : name);

export const peerNamed = <T extends Wanted>({ peers }: { peers: T[] }, name: string): T | undefined =>
  peers.find((peer) => peer.name === name);

export type Status = 'met' | 'absent' | 'missing' | 'incompatible' | 'invalid-range';

/** A peer has exactly one status. `absent` is an optional peer that nothing provides. */
export function statusOf({ range, optional, provider }: Peer): Status {
  if (!provider && !optional) return 'missing';
  if (range !== '*' && !isRange(range)) return 'invalid-range';
  if (!provider) return 'absent';
  return range === '*' || provider.version === undefined || fits(provider.version, range) ? 'met' : 'incompatible';
}
