// Workspaces as their consumers see them.
import type { RangeSources } from '../ranges/fits';
import { ensure } from '../text/collections';
import {
  type Held,
  type Instance,
  type Peer,
  type Workspace,
  createInstance,
  offering,
  peerNamed,
  statusOf,
} from './graph';
import { sectionOf, wantedPeers } from './manifest';
import type { Settings } from './settings';

/** Fills in each workspace's peers, and returns what expands ranges in this project. */
export function declarePeers(workspaces: Workspace[], { catalogs }: Settings): RangeSources {
  const versions = new Map(workspaces.map(({ manifest }) => [manifest.name, manifest.version]));
  const sources: RangeSources = {
    workspaceVersion: (name) => versions.get(name),
    catalogEntry: (catalog, name) => catalogs.get(catalog)?.entries.get(name),
  };
  for (const workspace of workspaces)
    workspace.peers = wantedPeers(workspace.manifest.fields, sources);
  return sources;
}

/** A consumer gets none of what a workspace installs for its own development. */
export const isDevOnly = ({ manifest }: Workspace, name: string): boolean =>
  sectionOf(manifest, name) === 'devDependencies';

/** Whether the workspace needs the package when it runs, and not only for its development. */
export const ships = (workspace: Workspace, name: string): boolean =>
  sectionOf(workspace.manifest, name) !== undefined && !isDevOnly(workspace, name);

const seenByConsumers = (workspace: Workspace) =>
  new Map(
    [...workspace.root.dependencies].filter(
      ([name]) => !isDevOnly(workspace, name) && !peerNamed(workspace, name),
    ),
  );

/** The workspace as a link leads to it, before any consumer has offered it peers. */
export const linkTo = (workspace: Workspace): Instance => ({
  ...createInstance(workspace.root.name, workspace.root.version, workspace),
  dependencies: seenByConsumers(workspace),
  folder: workspace.root.folder,
});

type Scope = (name: string) => Instance | undefined;

export interface Provision {
  /** What a consumer can give to the workspaces that it depends on. */
  scopeOf(consumer: Workspace): Scope;
  peersOf?(workspace: Workspace): Held[];
  /** pnpm's `autoInstallPeers`: no consumer has to declare a required peer. */
  installsPeers?: boolean;
}

/**
 * pnpm and npm only link a workspace, and record nothing of its peers. This gives each consumer an
 * instance of the workspace whose peers come from that consumer, as Yarn does by itself.
 */
export class WorkspaceLinks {
  private readonly links = new Map<Workspace, Instance>();

  /** What a link to the workspace points at while the graph is read. */
  to(workspace: Workspace): Instance {
    return ensure(this.links, workspace, () => linkTo(workspace));
  }

  all = (): Instance[] => [...this.links.values()];

  /** Call when every root has its dependencies. Returns the instances that it has made for consumers. */
  connect(workspaces: Workspace[], provision: Provision): Instance[] {
    for (const [workspace, link] of this.links) link.dependencies = seenByConsumers(workspace);

    const made = new Map<string, Instance>();
    const ids = new Map<Instance | undefined, number>();
    const replacements: [parent: Instance, name: string, consumed: Instance][] = [];
    const consume = (parent: Instance, scope: Scope) =>
      parent.dependencies.forEach((link, name) => {
        const { workspace } = link;
        if (!workspace?.peers.length || this.links.get(workspace) !== link) return;
        const peers = peersGiven(workspace, scope, provision);
        let key = workspace.path;
        for (const peer of peers)
          key += `\0${peer.name}\0${ensure(ids, peer.offered, () => ids.size)}`;
        replacements.push([
          parent,
          name,
          ensure(made, key, () => ({ ...link, dependencies: new Map(link.dependencies), peers })),
        ]);
      });

    for (const consumer of workspaces) consume(consumer.root, provision.scopeOf(consumer));
    // The loop also visits the instances that it adds: a workspace passes its consumer's peers on
    // to those that it consumes.
    for (const parent of made.values()) {
      const own = parent.workspace && provision.scopeOf(parent.workspace);
      consume(parent, (name) => (peerNamed(parent, name) ?? { offered: own?.(name) }).offered);
    }
    for (const [parent, name, instance] of replacements) parent.dependencies.set(name, instance);
    return [...made.values()];
  }
}

/** A workspace's peers, with what one consumer gives it. */
function peersGiven(
  workspace: Workspace,
  scope: Scope,
  { peersOf, installsPeers }: Provision,
): Peer[] {
  return (peersOf?.(workspace) ?? workspace.peers).flatMap((wanted) => {
    const given = scope(wanted.name);
    // What the workspace has as a dependency too, or the manager installed for it, is a copy that
    // it really gets.
    const peer = offering(wanted, given ?? workspace.root.dependencies.get(wanted.name));
    if (given || !isDevOnly(workspace, wanted.name)) return peer;
    if (!installsPeers || wanted.optional) return offering(wanted, undefined);
    // The dev copy stands for the one that pnpm would install. If it is out of range, that is a
    // `dev-mismatch`.
    return statusOf(peer) === 'met' ? peer : [];
  });
}
