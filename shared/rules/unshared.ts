import { type Graph, type Instance, type Peer, isSameRelease } from '../graph/graph';
import { libraryOn } from '../graph/loads';
import { Path } from '../graph/path';
import { type Request, traceRequests } from '../graph/trace';
import { ships } from '../graph/workspaces';
import { compareVersions } from '../ranges/overlap';
import { distinct, ensure, keyOf } from '../text/collections';
import { list } from '../text/words';
import { versionsOf } from './duplicate';
import { type Problem, type Rule, type RuleContext, fromRequest } from './rule';

/** The copy that the workspace itself has of the finding's peer. */
const shippedIn = ({ workspace, peer = '' }: Problem): Instance | undefined =>
  workspace?.root.dependencies.get(peer);

function differs({ provider, optional }: Peer, shipped: Instance): boolean {
  if (!provider) return !optional;
  return Boolean(provider.version && shipped.version) && !isSameRelease(provider, shipped);
}

/** The requests whose package loads something else than their workspace ships. */
function splitRequests(graph: Graph): Request[] {
  const shippedCopies = new Map<string, Set<Instance>>();
  for (const { manifest, root } of graph.workspaces) {
    for (const name of [...manifest.dependencies.keys(), ...manifest.optionalDependencies.keys()]) {
      const copy = root.dependencies.get(name);
      if (copy) ensure(shippedCopies, name, () => new Set()).add(copy);
    }
  }
  // Most peers have the one release that is shipped at all, and need not be traced.
  function mayDiffer(peer: Peer, { folder }: Instance): boolean {
    const copies = folder && shippedCopies.get(peer.name);
    for (const shipped of copies ?? []) if (differs(peer, shipped)) return true;
    return false;
  }
  return traceRequests(graph, mayDiffer, {
    side: 'loaded',
    unsupplied: true,
    within(workspace, { name, provider }) {
      const shipped = workspace.root.dependencies.get(name);
      const isSame = shipped && provider && isSameRelease(shipped, provider);
      return shipped !== undefined && !isSame && ships(workspace, name);
    },
  });
}

/** Whether the workspace is the one that gives the peer, and no package on the way answers for it. */
function isOwnAffair({ requester, peer, path }: Request): boolean {
  const between = path.before?.toArray() ?? [];
  if (between.some((one) => one.name === peer.name || one.dependencies.has(peer.name)))
    return false;
  // An optional peer that lies inside a package on the way is that package's, as its bundled ones are.
  const isInside = ({ folder }: Instance) =>
    peer.provider?.folder?.path?.startsWith(`${folder?.path}/`);
  if (peer.optional && between.some((one) => !one.workspace && isInside(one))) return false;
  // Whatever lies below a library follows it, and a package that loads nothing is `missing`.
  const library = libraryOn(path);
  if (!library) return peer.provider !== undefined;
  if (library === requester) return true;
  const above = library.peers.find(({ name }) => name === peer.name)?.provider;
  return Boolean(above && peer.provider && !isSameRelease(above, peer.provider));
}

/** Whether an earlier rule has reported the same trouble. */
function isToldIn({ earlier }: RuleContext): (problem: Problem) => boolean {
  const told = new Set(
    earlier.flatMap(({ rule, workspace, peer, package: name, request, exception }) => {
      if (rule === 'duplicate') return keyOf(workspace?.path, peer);
      // To accept the release that a package is offered says nothing of the one that it loads.
      const isAboutLoaded = request?.peer.provider === request?.loaded;
      return request && (isAboutLoaded || exception?.level !== 'off')
        ? keyOf(workspace?.path, peer, name)
        : [];
    }),
  );
  return ({ workspace, peer, package: name }) =>
    told.has(keyOf(workspace?.path, peer)) || told.has(keyOf(workspace?.path, peer, name));
}

export const unshared: Rule = {
  level: 'warn',
  meaning:
    'A package is meant to share a dependency with your workspace, its peer, but Node gives it another release or none.',
  find(context) {
    const isTold = isToldIn(context);
    return splitRequests(context.graph).flatMap((request): Problem[] => {
      const problem = fromRequest(request);
      const shipped = shippedIn(problem);
      const { provider } = request.peer;
      if (!shipped || !differs(request.peer, shipped) || !isOwnAffair(request) || isTold(problem))
        return [];
      const copies = [new Path(shipped), ...(provider ? [new Path(provider, request.path)] : [])];
      copies.sort((a, b) => compareVersions(a.last.version ?? '', b.last.version ?? ''));
      return [{ ...problem, copies }];
    });
  },
  title({ peer, found }, packages, all) {
    const others = all.flatMap(versionsOf).filter((version) => version !== found);
    const shipped = distinct(others);
    const theirs = `${list(shipped.sort(compareVersions), 2)} in your workspace`;
    return found
      ? `${peer} is ${theirs}, but ${found} in ${packages}`
      : `${peer} is ${theirs}, but out of reach of ${packages}`;
  },
};
