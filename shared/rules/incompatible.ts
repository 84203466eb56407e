import { statusOf } from '../graph/graph';
import { traceRequests } from '../graph/trace';
import { type Rule, fromRequest, providerOf } from './rule';

export const incompatible: Rule = {
  level: 'error',
  meaning:
    'A package shares a dependency with your project, its peer, and does not support the version that it gets.',
  find: ({ graph }) =>
    traceRequests(graph, (peer) => statusOf(peer) === 'incompatible').map(fromRequest),
  title: (first, packages) => `${providerOf(first)} is outside the range of ${packages}`,
};
