// For `explain`: the folders that a package is in, who loads each, and why there are several.
import {
  type Graph,
  type Instance,
  type Workspace,
  instancesNamed,
  isRoot,
  label,
  peerNamed,
  resolve,
  workspacesOf,
} from '../../graph/graph';
import { copyOf, isNested, peerLoadersIn, toEachCopy } from '../../graph/loads';
import { dependentsOf, pathsTo, traceRequests } from '../../graph/trace';
import { compareVersions } from '../../ranges/overlap';
import { splitters } from '../../rules/duplicate';
import { type Some, distinct, groupBy, sortBy } from '../../text/collections';
import { list } from '../../text/words';

export interface Copy {
  instance: Instance;
  /** Those that load it themselves, and the packages that do. */
  workspaces: Workspace[];
  packages: Instance[];
  /** The workspaces from which it can be reached. */
  reachedFrom: Workspace[];
}

export interface Copies {
  /** Newest first. */
  all: Copy[];
  reasons: string[];
  /** The workspaces that reach more than one. */
  mixedIn: Workspace[];
}

function whyTwice(same: Some<Copy>): string {
  const [first, ...others] = same.map(({ instance }) => instance) as Some<Instance>;
  const subject = `${label(first)} is there ${same.length === 2 ? 'twice' : `${same.length} times`}`;
  const differing = distinct(others.flatMap((other) => splitters(first, other)));
  if (isNested(first))
    return `${subject}, because it could not be hoisted to one node_modules that all its users reach`;
  if (first.folder?.path?.startsWith('../') || others.some(({ folder }) => folder?.path))
    return `${subject}, because a linked folder has installed it for itself`;
  return differing.length > 0
    ? `${subject}, once for each set of its peers. They differ in ${list(differing, 3)}`
    : `${subject}, because packages below it are given different peers`;
}

export function copiesOf(graph: Graph, name: string): Copies {
  const instances = instancesNamed(graph, name);
  const reachers = new Map<unknown, Set<Workspace>>();
  const mixedIn: Workspace[] = [];
  for (const [workspace, paths] of pathsTo(graph, instances, { asLoaded: true })) {
    const reached = toEachCopy(paths).map(({ last }) => copyOf(last));
    for (const copy of reached)
      reachers.set(copy, (reachers.get(copy) ?? new Set()).add(workspace));
    if (reached.length > 1) mixedIn.push(workspace);
  }
  const all = groupBy(instances, copyOf).flatMap((same): Copy[] => {
    const loaders = same.flatMap((one) => [
      ...dependentsOf(graph, one),
      ...(peerLoadersIn(graph).get(one) ?? []),
    ]);
    const packages = loaders.filter(({ workspace }) => !workspace);
    const reached = reachers.get(copyOf(same[0]));
    if (!reached) return [];
    return [
      {
        instance: same[0],
        workspaces: workspacesOf(loaders),
        packages: groupBy(sortBy(packages, label), label).map(([first]) => first),
        reachedFrom: sortBy(reached, ({ path }) => path),
      },
    ];
  });
  all.sort((a, b) => compareVersions(b.instance.version ?? '', a.instance.version ?? ''));
  const releases = groupBy(all, ({ instance }) => instance.version);
  return {
    all,
    reasons: [
      ...(releases.length > 1 ? [`They are of ${releases.length} different releases`] : []),
      ...releases.filter((same) => same.length > 1).map(whyTwice),
    ],
    mixedIn: sortBy(mixedIn, ({ path }) => path),
  };
}

/** A package that finds the types of its peer by chance, and in another release than a workspace. */
export interface Borrower {
  asker: Instance;
  types: Instance;
  workspaces: Workspace[];
}

/**
 * Packages seldom ask for the types of their peers. Yarn asks for them, but under pnpm the package
 * then finds the one copy in the private hoist, whichever workspace uses it.
 */
export function borrowersOf(graph: Graph, name: string): Borrower[] {
  const typed = /^@types\/(.+)/.exec(name)?.[1]?.replace(/^(.+)__/, '@$1/');
  const borrowed = (asker: Instance) =>
    asker.folder?.above?.isHoist && !asker.dependencies.has(name) && !peerNamed(asker, name)
      ? resolve(asker.folder, name)?.content
      : undefined;
  const requests = traceRequests(
    graph,
    (peer, asker) => peer.name === typed && peer.provider !== undefined && !!borrowed(asker),
    { unsupplied: true },
  ).filter(({ workspace, requester }) => {
    const own = workspace.root.dependencies.get(name);
    return own && own.version !== borrowed(requester)?.version;
  });
  return groupBy(
    sortBy(requests, ({ requester }) => label(requester)),
    ({ requester }) => label(requester),
  ).flatMap((same) => {
    const types = borrowed(same[0].requester);
    return types && !isRoot(types)
      ? { asker: same[0].requester, types, workspaces: workspacesOf(same) }
      : [];
  });
}
