import { type Peer, statusOf } from '../graph/graph';
import { isAstray } from '../graph/loads';
import { oneEach, traceRequests } from '../graph/trace';
import { type Rule, fromRequest, providerOf } from './rule';

export const incompatible: Rule = {
  level: 'error',
  meaning:
    'A package shares a dependency with your project, its peer, and does not support the version that it gets.',
  find({ graph }) {
    const isRefused = (peer: Peer) => statusOf(peer) === 'incompatible';
    // What a package finds without being offered one is `missing` or `stray`.
    const loadsRefused = (peer: Peer) => isAstray(peer) && isRefused(peer) && Boolean(peer.offered);
    return oneEach([
      ...traceRequests(graph, isRefused),
      ...traceRequests(graph, loadsRefused, { side: 'loaded' }),
    ]).map(fromRequest);
  },
  title: (first, packages) => `${providerOf(first)} is outside the range of ${packages}`,
};
