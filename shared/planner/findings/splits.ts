// A split is a package that loads another release of its peer than its workspace gives it. No range
// says so, and it ends only when certain workspaces declare one release.
import {
  type Graph,
  type Instance,
  type Workspace,
  isLinked,
  resolve,
  topOf,
  workspacesOf,
} from '../../graph/graph';
import { isAstray, isNested, libraryOn } from '../../graph/loads';
import { type Request, traceRequests } from '../../graph/trace';
import { ships } from '../../graph/workspaces';
import type { Finding } from '../../rules/rule';
import { ensure } from '../../text/collections';

/** Whether the finding is about the copy that Node loads, where that is not the intended one. */
export const isSplit = ({ rule, request }: Finding): boolean =>
  rule === 'unshared' || (request !== undefined && isAstray(request.peer));

/** Under a hoisting linker, the copy in the root's node_modules. */
function hoistedCopy({ workspaces }: Graph, shipped?: Instance): Instance | undefined {
  const root = topOf(workspaces)?.root;
  return shipped && isNested(shipped) ? resolve(root?.folder, shipped.name)?.content : undefined;
}

/** The workspaces whose lines decide what the package of a request loads, or could. */
function decidersOf(graph: Graph, { workspace, path, peer: { name }, loaded }: Request) {
  const library = libraryOn(path)?.workspace;
  const shipped = workspace.root.dependencies.get(name);
  const hoisted = hoistedCopy(graph, shipped);
  if (!hoisted) return library ? [library] : [];
  // Two workspaces share a folder only in the root's node_modules, so whoever holds that place must
  // give it up. If that is a package, the root workspace can take it.
  const holders = graph.workspaces.filter(({ root }) => {
    const folder = root.dependencies.get(name)?.folder;
    return folder && (folder === hoisted.folder || folder === loaded?.folder);
  });
  const isHeld = holders.some(({ root }) => root.dependencies.get(name)?.folder === hoisted.folder);
  return [...holders, ...graph.workspaces.filter((one) => !isHeld && one.path === '.')];
}

const ties = new WeakMap<Graph, Map<string, Map<Workspace, Set<Workspace>>>>();

/** Each library with the consumers that ship this peer of it, both ways. */
function tiesOf(graph: Graph, name: string): Map<Workspace, Set<Workspace>> {
  return ensure(
    ensure(ties, graph, () => new Map()),
    name,
    () => {
      const tied = new Map<Workspace, Set<Workspace>>();
      const tie = (one: Workspace, other: Workspace) =>
        ensure(tied, one, () => new Set()).add(other);
      const requests = traceRequests(graph, (peer, asker) => peer.name === name && isLinked(asker));
      for (const { workspace, requester } of requests) {
        const library = requester.workspace;
        if (!library?.root.dependencies.has(name) || !ships(workspace, name)) continue;
        tie(workspace, library);
        tie(library, workspace);
      }
      return tied;
    },
  );
}

/**
 * The workspaces that must declare one release to end these splits of one peer, without making
 * another: a library's dev copy is shared by all its consumers.
 */
export function sharersOf(graph: Graph, name: string, requests: Request[]): Workspace[] {
  const sharers = new Set(
    requests.flatMap((request) => [request.workspace, ...decidersOf(graph, request)]),
  );
  for (const workspace of sharers)
    for (const other of tiesOf(graph, name).get(workspace) ?? []) sharers.add(other);
  return workspacesOf(Array.from(sharers, (workspace) => ({ workspace })));
}
