// From instances back to the workspaces that reach them. Only problems are traced, so a healthy
// graph costs one pass.
import { type Some, compareText, ensure, groupBy, keyOf } from '../text/collections';
import {
  type Graph,
  type Instance,
  type Peer,
  type Workspace,
  isRoot,
  label,
  peerNamed,
  topOf,
} from './graph';
import { asOffered, isAstray, peerLoadersIn } from './loads';
import { Path } from './path';
import { isDevOnly } from './workspaces';

/** What one package asks of one peer, as one workspace meets it. */
export interface Request {
  requester: Instance;
  /** Its `provider` is the copy that the request is about: the offered one, or the loaded one. */
  peer: Peer;
  /** The copy that Node loads, in either case. */
  loaded: Instance | undefined;
  workspace: Workspace;
  /** A shortest path from the workspace, ending in the requester. */
  path: Path;
  /**
   * The package on the path that provides the peer, or under Yarn should. Absent when that falls to
   * the workspace.
   */
  supplier: Instance | undefined;
}

type Edges = Map<Instance, Instance[]>;
const indexes = new WeakMap<Graph, Edges>();

const addEdge = (edges: Edges, from: Instance, to: Instance) =>
  edges.get(from)?.push(to) ?? edges.set(from, [to]);

/** A workspace's peers are its consumer's or its own, unless pnpm has installed it like a package. */
const isPackage = ({ workspace, injected }: Instance) => !workspace || injected === true;

export function parentsIn(graph: Graph): Edges {
  let parents = indexes.get(graph);
  if (parents) return parents;
  indexes.set(graph, (parents = new Map()));
  const fromRoot = new Set(topOf(graph.workspaces)?.root.dependencies.values());
  for (const parent of [...graph.workspaces.map(({ root }) => root), ...graph.instances]) {
    if (parent.dependencies.size > 0)
      parent.dependencies.forEach((child) => addEdge(parents, child, parent));
    if (!graph.dialect.inheritsPeers || !isPackage(parent)) continue;
    // A peer that the manager installed by itself has no other parent. One that the root supplies
    // is the root's to repair.
    for (const { offered } of parent.peers)
      if (offered && !fromRoot.has(offered)) addEdge(parents, offered, parent);
  }
  return parents;
}

/** The parents of a copy, without those that have it as a peer for which `test` holds. */
function parentsExcept(graph: Graph, child: Instance, test: (peer: Peer) => boolean): Instance[] {
  const isLeftOut = (parent: Instance) =>
    isPackage(parent) && parent.peers.some((peer) => peer.offered === child && test(peer));
  return (parentsIn(graph).get(child) ?? []).filter((parent) => !isLeftOut(parent));
}

/** The instances that have this one as a dependency, and not as a peer. */
export const dependentsOf = (graph: Graph, child: Instance): Instance[] =>
  parentsExcept(graph, child, () => true);

type Parents = (child: Instance) => Instance[] | undefined;

/** The part of the graph that leads to any of the targets, and the workspaces at its top. */
function above(
  targets: Iterable<Instance>,
  parentsOf: Parents,
): { children: Edges; workspaces: Workspace[] } {
  const children: Edges = new Map();
  const workspaces: Workspace[] = [];
  const seen = new Set(targets);
  for (const instance of seen) {
    if (instance.workspace && isRoot(instance)) workspaces.push(instance.workspace);
    for (const parent of parentsOf(instance) ?? []) {
      addEdge(children, parent, instance);
      seen.add(parent);
    }
  }
  return { children, workspaces };
}

interface Step {
  path: Path;
  supplier?: Instance;
  /** The path has entered another workspace. */
  crossed?: boolean;
  /** The workspace declares the peer itself, and nothing on the path has taken over from it. */
  passedOn?: boolean;
}

const byLabel = ({ path: { last: a } }: Step, { path: { last: b } }: Step) =>
  compareText(a.name, b.name) || compareText(a.version ?? '', b.version ?? '');

/**
 * Breadth first, downwards. `visit` returns what holds below a step, or nothing to end the path
 * there. Each level is sorted, so that among equally short paths the same one comes first whatever
 * the lockfile's order.
 */
function descend(children: Edges, starts: Step[], visit: (step: Step) => Step | undefined): void {
  const seen = new Map<Instance, number>();
  for (let level = starts; level.length > 0;) {
    const below: Step[] = [];
    for (const step of level.sort(byLabel)) {
      const { path } = step;
      const state =
        1 << ((step.supplier ? 1 : 0) + (step.crossed ? 2 : 0) + (step.passedOn ? 4 : 0));
      const states = seen.get(path.last) ?? 0;
      if (states & state) continue;
      seen.set(path.last, states | state);
      const next = visit(step);
      if (!next) continue;
      const { supplier, crossed, passedOn } = next;
      for (const child of children.get(path.last) ?? [])
        below.push({ path: new Path(child, path), supplier, crossed, passedOn });
    }
    level = below;
  }
}

/**
 * For each workspace, a shortest path to each of the targets that it reaches, also through the
 * workspaces that it consumes. `asLoaded` follows every peer to the copy that Node loads.
 */
export function pathsTo(
  graph: Graph,
  targets: Instance[],
  { workspaces: only, asLoaded }: { workspaces?: Set<Workspace>; asLoaded?: boolean } = {},
): Map<Workspace, Path[]> {
  const wanted = new Set(targets);
  const { children, workspaces } = above(wanted, (child) =>
    asLoaded
      ? [...dependentsOf(graph, child), ...(peerLoadersIn(graph).get(child) ?? [])]
      : parentsIn(graph).get(child),
  );
  const reached = new Map<Workspace, Path[]>();
  for (const workspace of workspaces) {
    if (only && !only.has(workspace)) continue;
    const starts = (children.get(workspace.root) ?? []).map((child) => ({ path: new Path(child) }));
    descend(children, starts, (step) => {
      if (wanted.has(step.path.last)) ensure(reached, workspace, () => []).push(step.path);
      return step;
    });
  }
  return reached;
}

/** What a path means for a peer once it has gone through the step's package. */
function through({ dialect }: Graph, step: Step, { name, offered }: Peer): Step | undefined {
  const instance = step.path.last;
  const forwarded = peerNamed(instance, name);
  if (instance.workspace) {
    // A consumed workspace answers for its own dependencies, except for a peer that it takes from
    // its consumer.
    const fromConsumer = forwarded
      ? forwarded.offered?.version === offered?.version
      : instance.injected && offered && !instance.dependencies.has(name);
    return fromConsumer ? { ...step, crossed: true } : undefined;
  }
  const own = instance.dependencies.get(name) ?? (instance.name === name ? instance : undefined);
  const supplies = dialect.inheritsPeers
    ? offered && own && (own.version === offered.version || offered.assumed)
    : !forwarded;
  if (!supplies) return step;
  return step.crossed ? undefined : { path: step.path, supplier: instance };
}

interface Scope {
  /** Only paths on which no package supplies the peer count. */
  unsupplied?: boolean;
  /**
   * Which copy a request is about, where the two differ. The default is the offered one. With `both`
   * it is about the loaded one, also in a package that is only offered to another.
   */
  side?: 'offered' | 'loaded' | 'both';
  /** Only these workspaces count. */
  within?(workspace: Workspace, peer: Peer): boolean;
}

/** `asking` all have the same answer for the same peer. */
function traceGroup(
  graph: Graph,
  asking: Some<[Instance, Peer]>,
  { unsupplied, side, within }: Scope,
): Request[] {
  const peers = new Map(asking);
  const [[, sample]] = asking;
  const { children, workspaces } = above(peers.keys(), (child) =>
    side === 'loaded' ? parentsExcept(graph, child, isAstray) : parentsIn(graph).get(child),
  );
  const requests: Request[] = [];
  for (const workspace of workspaces) {
    if (within && !within(workspace, sample)) continue;
    // No consumer ever provides for what a workspace installs for its own development.
    const mayPassOn = !sample.provider && !sample.offered && peerNamed(workspace, sample.name);
    const shipped = new Set(
      mayPassOn
        ? [...workspace.root.dependencies].flatMap(([name, child]) =>
            isDevOnly(workspace, name) ? [] : child,
          )
        : [],
    );
    const starts = (children.get(workspace.root) ?? []).map((child) => ({
      path: new Path(child),
      passedOn: shipped.has(child),
    }));
    const found = new Set<string>();
    descend(children, starts, (step) => {
      const { path, supplier } = step;
      // An upgrade of a workspace's dependency leaves alone the copy that a package brings for
      // itself.
      if (supplier && (unsupplied || sample.provider?.assumed)) return undefined;
      const peer = step.passedOn ? undefined : peers.get(path.last);
      if (peer && found.size < found.add(label(path.last)).size) {
        const loaded = peerNamed(path.last, peer.name)?.provider;
        requests.push({ requester: path.last, peer, loaded, workspace, path, supplier });
      }
      return children.has(path.last) ? through(graph, step, sample) : undefined;
    });
  }
  return requests;
}

export const requestKey = ({ workspace, requester, peer }: Request): string =>
  keyOf(workspace.path, label(requester), peer.name, peer.provider?.version);

/** Equal for the requests about the two sides of one peer. */
export const askingKey = ({ workspace, requester, peer, loaded }: Request): string =>
  keyOf(workspace.path, label(requester), peer.name, peer.offered?.version, loaded?.version);

/** Of requests for one workspace, package@version, peer and found version, the first. */
export const oneEach = (requests: Request[]): Request[] =>
  groupBy(requests, requestKey).map(([first]) => first);

/**
 * The requests that `select` picks: one for each workspace, package@version, peer and found
 * version.
 */
export function traceRequests(
  graph: Graph,
  select: (peer: Peer, requester: Instance) => boolean,
  scope: Scope = {},
): Request[] {
  const picked: [Instance, Peer][] = [];
  for (const instance of graph.instances) {
    if (instance.peers.length === 0) continue;
    for (const both of instance.peers) {
      const peer = (scope.side ?? 'offered') === 'offered' ? asOffered(both) : both;
      if (select(peer, instance)) picked.push([instance, peer]);
    }
  }
  const requests = groupBy(picked, ([, { name, provider, offered }]) =>
    keyOf(name, !provider, provider?.version, !offered, offered?.version),
  ).flatMap((group) => traceGroup(graph, group, scope));
  return scope.side === 'loaded' ? oneEach(requests) : requests;
}
