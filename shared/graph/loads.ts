// What Node loads, beyond a package's own dependencies.
import { ensure, groupBy } from '../text/collections';
import {
  type Graph,
  type Instance,
  type Peer,
  isLinked,
  isRoot,
  label,
  peerNamed,
  resolve,
} from './graph';
import type { Path } from './path';

/** The package loads another release than it is offered, or none, or one that it is not offered. */
export const isAstray = ({ provider, offered }: Peer): boolean => provider !== offered;

/** The peer as it would be if the package loaded what it is offered. */
export const asOffered = (peer: Peer): Peer =>
  isAstray(peer) ? { ...peer, provider: peer.offered } : peer;

/** The copies that an instance loads as its peers. There are none if its folder is unknown. */
export function loadedPeers(instance: Instance): Instance[] {
  const { folder, peers, workspace, dependencies } = instance;
  if (!folder) return [];
  // A workspace loads its peers also where no consumer is held to them.
  const unjudged = (isLinked(instance) && workspace?.peers) || [];
  return [
    ...peers.flatMap(({ provider }) => provider ?? []),
    ...unjudged.flatMap(({ name }) => {
      if (peerNamed(instance, name) || dependencies.has(name)) return [];
      const content = resolve(folder, name)?.content;
      return content && !isRoot(content) ? content : [];
    }),
  ];
}

/** Equal for two instances that Node loads as one. Without a layout, a release counts once. */
export const copyOf = (instance: Instance): unknown => instance.folder ?? label(instance);

/** The paths to different copies. One whose folder is unknown may be any other of its release. */
export function toEachCopy(paths: Path[]): Path[] {
  const placed = new Set(paths.flatMap(({ last }) => (last.folder ? label(last) : [])));
  const certain = paths.filter(({ last }) => last.folder || !placed.has(label(last)));
  return groupBy(certain, ({ last }) => copyOf(last)).map(([shortest]) => shortest);
}

/** Whether a hoisting linker has placed the copy, so that it shares a folder by lying further up. */
export const isNested = ({ folder }: Instance): boolean =>
  /(^|\/)node_modules\//.test(folder?.path ?? '') && !/node_modules\/\./.test(folder?.path ?? '');

/** The last linked workspace on a path. What lies below it is loaded from its folder. */
export const libraryOn = (path: Path | undefined): Instance | undefined =>
  path?.toArray().findLast(isLinked);

const loaders = new WeakMap<Graph, Map<Instance, Instance[]>>();

/** For each copy, the instances that load it as a peer. */
export const peerLoadersIn = (graph: Graph): Map<Instance, Instance[]> =>
  ensure(loaders, graph, () => {
    const byCopy = new Map<Instance, Instance[]>();
    for (const instance of [...graph.workspaces.map(({ root }) => root), ...graph.instances]) {
      if (instance.peers.length === 0 && !instance.workspace) continue;
      for (const copy of loadedPeers(instance)) ensure(byCopy, copy, () => []).push(instance);
    }
    return byCopy;
  });
