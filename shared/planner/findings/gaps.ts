// A gap is a third-party package that uses something with a peer, and neither provides that peer
// nor asks for it.
import { type Graph, type Instance, instancesNamed, peerNamed } from '../../graph/graph';
import { Path } from '../../graph/path';
import { type Request, parentsIn, pathsTo } from '../../graph/trace';
import { fits, isRange } from '../../ranges/fits';
import type { Finding } from '../../rules/rule';
import { type Some, groupBy, keyOf } from '../../text/collections';

/**
 * The package with the gap, for a missing peer: the nearest above the requester that does not pass
 * the peer on.
 */
function gapIn({ path, peer }: Request): Instance | undefined {
  let above: Path | undefined = path;
  while (above && peerNamed(above.last, peer.name)) above = above.before;
  return above?.last;
}

/**
 * A finding has one path, but several packages may leave the same requester without its peer. One
 * request for each.
 */
function everyGap(graph: Graph, request: Request): Request[] {
  const lacks = (instance: Instance) =>
    instance.peers.some((peer) => peer.name === request.peer.name && !peer.offered);
  const { name, version } = request.requester;
  const lacking = new Set(
    instancesNamed(graph, name).filter((one) => one.version === version && lacks(one)),
  );
  const owners = new Map<Instance, Instance>();
  for (const instance of lacking) {
    for (const parent of parentsIn(graph).get(instance) ?? []) {
      if (parent.workspace) continue;
      if (lacks(parent)) lacking.add(parent);
      else owners.set(parent, instance);
    }
  }
  const paths =
    pathsTo(graph, [...owners.keys()], { workspaces: new Set([request.workspace]) }).get(
      request.workspace,
    ) ?? [];
  // What lies within another workspace is reported there.
  const own = paths.filter((path) => !path.toArray().some(({ workspace }) => workspace));
  return [
    request,
    ...own.map((path) => ({
      ...request,
      path: new Path(owners.get(path.last) ?? request.requester, path),
    })),
  ];
}

/**
 * The packages that must declare the peer for a copy further up to arrive. Undefined if that copy
 * is absent or does not suit.
 */
function forwardersFor(request: Request, planned: string | undefined): Instance[] | undefined {
  const { peer, workspace } = request;
  const path = request.path.toArray();
  // A package gives itself to a dependency that has it as a peer.
  const copyIn = (one?: Instance) =>
    one?.name === peer.name ? one : one?.dependencies.get(peer.name);
  const holder = path.findLastIndex(copyIn);
  const version =
    holder < 0
      ? (planned ?? workspace.root.dependencies.get(peer.name)?.version)
      : copyIn(path[holder])?.version;
  if (!version || (isRange(peer.range) && !fits(version, peer.range))) return undefined;
  return path.slice(holder + 1).filter((instance) => !peerNamed(instance, peer.name));
}

/**
 * One entry of `packageExtensions`: the owner either passes the peer on, or gets a copy of its own.
 */
export interface Extension {
  owner: string;
  section: 'peerDependencies' | 'dependencies';
  requests: Some<Request>;
}

/**
 * Looking for every gap costs a walk for each request. Beyond this many, each gives only the gap on
 * its own path.
 */
const MOST_SEARCHED = 200;

/**
 * What closes the gaps behind these requests. `planned` gives the version that a workspace is about
 * to get.
 */
export function extensionsFor(
  graph: Graph,
  requests: Request[],
  planned?: (request: Request) => string | undefined,
): Extension[] {
  const gaps =
    requests.length > MOST_SEARCHED
      ? requests
      : requests.flatMap((request) => everyGap(graph, request));
  const entries = gaps.flatMap(
    (request): (Omit<Extension, 'requests'> & { request: Request })[] => {
      const forwarders = graph.dialect.inheritsPeers
        ? undefined
        : forwardersFor(request, planned?.(request));
      const owners = forwarders ?? [gapIn(request) ?? []].flat();
      return owners.map(({ name }) => ({
        owner: name,
        section: forwarders ? 'peerDependencies' : 'dependencies',
        request,
      }));
    },
  );
  return groupBy(entries, ({ owner, section, request }) =>
    keyOf(owner, section, request.peer.name),
  ).map((group) => ({
    owner: group[0].owner,
    section: group[0].section,
    requests: group.map(({ request }) => request) as Some<Request>,
  }));
}

/**
 * Whether a package extension is the repair. Where there are none, as under npm, the workspace adds
 * the peer.
 */
export const isGap = ({ settings }: Graph, { rule, request }: Finding): boolean =>
  rule === 'missing' &&
  settings.extensions !== undefined &&
  request !== undefined &&
  gapIn(request) !== undefined;
