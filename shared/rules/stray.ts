import { type Instance, type Peer, isLinked, statusOf } from '../graph/graph';
import { traceRequests } from '../graph/trace';
import { type Rule, fromRequest, providerOf } from './rule';

/**
 * Nothing offers the optional peer, and Node finds a hoisted copy that is outside the range. Most
 * such features are never used, and any other workspace can cause this, so it is no `incompatible`.
 * A library's own copy is a `dev-mismatch`.
 */
const findsUnsuitable = (peer: Peer, asker: Instance) =>
  peer.provider !== undefined &&
  peer.optional &&
  !peer.offered &&
  statusOf(peer) === 'incompatible' &&
  !(isLinked(asker) && asker.workspace?.root.dependencies.has(peer.name));

export const stray: Rule = {
  level: 'warn',
  meaning:
    'A package uses its optional peer if it finds one, and it finds a copy that nothing of yours has chosen for it.',
  find: ({ graph }) =>
    [
      ...traceRequests(graph, ({ provider, optional }) => optional && provider?.stray === true),
      ...traceRequests(graph, findsUnsuitable, { side: 'loaded' }),
    ].map(fromRequest),
  title: (first, packages) =>
    first.request?.peer.offered
      ? `${providerOf(first)} is installed only as an optional peer of ${packages}`
      : `${providerOf(first)} is hoisted within reach of ${packages}, and outside the range`,
  cure({ peer, range, package: name, request }) {
    if (!request || request.peer.offered)
      return `add ${peer} to the workspace's dependencies if you rely on it; otherwise accept this`;
    const { supplier, workspace } = request;
    const how =
      supplier || workspace.root.dependencies.has(request.peer.name)
        ? `make "${peer}": "${range}" a dependency of ${name} in packageExtensions`
        : `add "${peer}": "${range}" to the workspace's dependencies`;
    return `if you use ${name} with ${peer}, ${how}; otherwise accept this`;
  },
};
