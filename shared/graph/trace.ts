// From an instance back to the workspaces that reach it. Only problems are traced, so a healthy graph costs one pass.
import { type Some, compareText, groupBy, keyOf, sortBy } from '../collections';
import { type Graph, type Instance, type Peer, type Workspace, isRoot, label, peerNamed } from './graph';
import { isDevOnly } from './workspaces';

/** One package's wish for one peer, as one workspace meets it. */
export interface Request {
  requester: Instance;
  peer: Peer;
  workspace: Workspace;
  /** A shortest path from the workspace, ending in the requester. */
  path: Instance[];
  /** The package on the path that provides the peer, or under Yarn should. Absent when that falls to the workspace. */
  supplier: Instance | undefined;
}

interface Step<T> {
  instance: Instance;
  /** Towards the start. */
  next?: Step<T>;
  origin: T;
  supplier?: Instance;
}

type Parents = Map<Instance, Instance[]>;
const indexes = new WeakMap<Graph, Parents>();

function parentsIn(graph: Graph): Parents {
  let parents = indexes.get(graph);
  if (parents) return parents;
  indexes.set(graph, (parents = new Map()));
  const fromRoot = new Set(graph.workspaces.find(({ path }) => path === '.')?.root.dependencies.values());
  for (const parent of [...graph.workspaces.map(({ root }) => root), ...graph.instances]) {
    const add = (child: Instance) => parents.get(child)?.push(parent) ?? parents.set(child, [parent]);
    parent.dependencies.forEach(add);
    if (!graph.dialect.inheritsPeers || parent.workspace) continue;
    // A peer that the manager installed by itself has no other parent. One that the root supplies is the root's to repair.
    for (const { provider } of parent.peers) if (provider && !fromRoot.has(provider)) add(provider);
  }
  return parents;
}

function pathOf<T>(step: Step<T> | undefined): Instance[] {
  const path = [];
  for (; step; step = step.next) path.push(step.instance);
  return path;
}

const byLabel = <T>({ instance: a }: Step<T>, { instance: b }: Step<T>) =>
  compareText(a.name, b.name) || compareText(a.version ?? '', b.version ?? '');

/**
 * Breadth first, upwards, to the first step that reaches each workspace. `climb` makes the step to a parent, or ends the
 * path. Each level is sorted, so that among equally short paths the same one wins whatever the lockfile's order.
 */
function search<T>(
  graph: Graph,
  starts: Step<T>[],
  climb: (step: Step<T>, parent: Instance) => Step<T> | undefined,
): Map<Workspace, Step<T>> {
  const parents = parentsIn(graph);
  const reached = new Map<Workspace, Step<T>>();
  const unsupplied = new Set(starts.map(({ instance }) => instance));
  const supplied = new Set<Instance>();
  for (let level = starts; level.length > 0;) {
    const above: Step<T>[] = [];
    for (const step of level) {
      for (const parent of parents.get(step.instance) ?? []) {
        if (parent.workspace && isRoot(parent)) {
          if (!reached.has(parent.workspace) && climb(step, parent)) reached.set(parent.workspace, step);
          continue;
        }
        const next = climb(step, parent);
        const seen = next?.supplier ? supplied : unsupplied;
        if (!next || seen.has(parent)) continue;
        seen.add(parent);
        above.push(next);
      }
    }
    level = above.sort(byLabel);
  }
  return reached;
}

/** Every workspace that reaches `instance`, also through the workspaces that it consumes, with a shortest path. */
export function reachersOf(graph: Graph, instances: Instance[]): Map<Workspace, Instance[]> {
  const starts = instances.map((instance) => ({ instance, origin: undefined }));
  const reached = search(graph, starts, (next, instance) => ({ instance, next, origin: undefined }));
  return new Map(Array.from(reached, ([workspace, step]) => [workspace, pathOf(step)]));
}

function climbWithPeer(graph: Graph, next: Step<Peer>, parent: Instance): Step<Peer> | undefined {
  const { origin: peer, supplier } = next;
  const step = { instance: parent, next, origin: peer, supplier };
  if (parent.workspace && isRoot(parent)) {
    const { workspace, dependencies } = parent;
    // No consumer ever provides for what a workspace installs for its own development.
    const isShipped = () => [...dependencies].some(([name, dependency]) => dependency === next.instance && !isDevOnly(workspace, name));
    const passedOn = !supplier && !peer.provider && peerNamed(workspace, peer.name) && isShipped();
    return passedOn ? undefined : step;
  }
  if (supplier) return parent.workspace ? undefined : step;

  const forwarded = peerNamed(parent, peer.name);
  if (parent.workspace) {
    // A consumed workspace answers for its own dependencies, except for a peer that it takes from its consumer.
    const fromConsumer = forwarded
      ? forwarded.provider?.version === peer.provider?.version
      : parent.injected && peer.provider && !parent.dependencies.has(peer.name);
    return fromConsumer ? step : undefined;
  }
  const supplies = graph.dialect.inheritsPeers
    ? peer.provider && (parent === peer.provider || parent.dependencies.get(peer.name) === peer.provider)
    : !forwarded;
  return supplies ? { ...step, supplier: parent } : step;
}

/**
 * The requests that `select` picks: one for each workspace, package@version, peer and found version.
 * With `unsupplied`, only paths on which no package supplies the peer count.
 */
export function traceRequests(graph: Graph, select: (peer: Peer, requester: Instance) => boolean, { unsupplied = false } = {}): Request[] {
  const picked: Step<Peer>[] = [];
  for (const instance of graph.instances) {
    for (const peer of instance.peers) if (select(peer, instance)) picked.push({ instance, origin: peer });
  }
  const climb = (next: Step<Peer>, parent: Instance) => {
    const step = climbWithPeer(graph, next, parent);
    // An upgrade of a workspace's dependency leaves alone the copy that a package brings for itself.
    return step?.supplier && (unsupplied || step.origin.provider?.assumed) ? undefined : step;
  };
  const trace = (starts: Some<Step<Peer>>) =>
    Array.from(search(graph, starts, climb), ([workspace, step]): Request => {
      const path = pathOf(step);
      return { requester: path.at(-1) ?? starts[0].instance, peer: step.origin, workspace, path, supplier: step.supplier };
    });
  const ordered = sortBy(picked, ({ origin }) => keyOf(origin.range, origin.optional));
  return groupBy(ordered, ({ instance, origin }) => keyOf(label(instance), origin.name, origin.provider?.version)).flatMap(trace);
}
