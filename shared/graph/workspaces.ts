// Workspaces as their consumers see them.
import { ensure, keyOf } from '../collections';
import { type Wanted, sectionOf, wantedPeers } from '../manifest';
import type { RangeSources } from '../ranges';
import { type Instance, type Peer, type Workspace, createInstance, peerNamed, statusOf } from './graph';
import type { Settings } from './settings';

/** Fills in each workspace's peers, and returns what expands ranges in this project. */
export function declarePeers(workspaces: Workspace[], { catalogs }: Settings): RangeSources {
  const versions = new Map(workspaces.map(({ manifest }) => [manifest.name, manifest.version]));
  const sources: RangeSources = {
    workspaceVersion: (name) => versions.get(name),
    catalogEntry: (catalog, name) => catalogs.get(catalog)?.entries.get(name),
  };
  for (const workspace of workspaces) workspace.peers = wantedPeers(workspace.manifest.fields, sources);
  return sources;
}

/** A consumer gets none of what a workspace installs for its own development. */
export const isDevOnly = ({ manifest }: Workspace, name: string): boolean => sectionOf(manifest, name) === 'devDependencies';

type Scope = (name: string) => Instance | undefined;

export interface Provision {
  /** What a consumer can give to the workspaces that it depends on. */
  scopeOf(consumer: Workspace): Scope;
  peersOf?(workspace: Workspace): Wanted[];
  /** pnpm's `autoInstallPeers`: no consumer has to declare a required peer. */
  installsPeers?: boolean;
}

/**
 * pnpm and npm only link a workspace, and record nothing of its peers. This gives each consumer an instance of the
 * workspace whose peers come from that consumer, as Yarn does by itself.
 */
export class WorkspaceLinks {
  private readonly links = new Map<Workspace, Instance>();

  /** What a link to the workspace points at while the graph is read. */
  to(workspace: Workspace): Instance {
    return ensure(this.links, workspace, () => createInstance(workspace.root.name, workspace.root.version, workspace));
  }

  /** Call when every root has its dependencies. Returns all the instances that were made. */
  connect(workspaces: Workspace[], { scopeOf, peersOf = ({ peers }) => peers, installsPeers = false }: Provision): Instance[] {
    for (const [workspace, link] of this.links) {
      for (const [name, dependency] of workspace.root.dependencies) {
        if (!isDevOnly(workspace, name) && !peerNamed(workspace, name)) link.dependencies.set(name, dependency);
      }
    }

    const made = new Map<string, Instance>();
    const ids = new Map<Instance | undefined, number>();
    const consume = (dependencies: Map<string, Instance>, scope: Scope) =>
      [...dependencies.keys()]
        .filter((name) => dependencies.get(name)?.workspace?.peers.length)
        .flatMap((name): [string, Instance][] => {
          const link = dependencies.get(name);
          const workspace = link?.workspace;
          if (!workspace || this.links.get(workspace) !== link) return [];
          const peers = peersOf(workspace).flatMap((peer): Peer | [] => {
            const given = scope(peer.name);
            // What the workspace has as a dependency too, or the manager installed for it, is a copy that it really gets.
            const own = { ...peer, provider: workspace.root.dependencies.get(peer.name) };
            if (given || !isDevOnly(workspace, peer.name)) return given ? { ...peer, provider: given } : own;
            if (!installsPeers || peer.optional) return { ...peer, provider: undefined };
            // The dev copy stands for the one that pnpm would install. If it is out of range, that is a `dev-mismatch`.
            return statusOf(own) === 'met' ? own : [];
          });
          const key = keyOf(workspace.path, ...peers.flatMap((peer) => [peer.name, ensure(ids, peer.provider, () => ids.size)]));
          return [[name, ensure(made, key, () => ({ ...link, dependencies: new Map(link.dependencies), peers }))]];
        });

    const replacements = workspaces.map((consumer) => ({
      parent: consumer.root,
      consumed: consume(consumer.root.dependencies, scopeOf(consumer)),
    }));
    // The loop also visits the instances that it adds: a workspace passes its consumer's peers on to those that it consumes.
    for (const parent of made.values()) {
      const own = parent.workspace && scopeOf(parent.workspace);
      replacements.push({
        parent,
        consumed: consume(parent.dependencies, (name) => (peerNamed(parent, name) ?? { provider: own?.(name) }).provider),
      });
    }
    for (const { parent, consumed } of replacements) for (const [name, instance] of consumed) parent.dependencies.set(name, instance);
    return [...this.links.values(), ...made.values()];
  }
}
