import type { Peer } from '../graph/graph';
import { isAstray, libraryOn } from '../graph/loads';
import { oneEach, traceRequests } from '../graph/trace';
import { type Rule, fromRequest } from './rule';

export const missing: Rule = {
  level: 'error',
  meaning: 'A package expects your project to install another one, its peer, and nothing does.',
  find({ graph }) {
    const isLacking = ({ provider, optional }: Peer) => !provider && !optional;
    // What a linked workspace cannot load is `unshared`.
    const outOfReach = traceRequests(graph, (peer) => isAstray(peer) && isLacking(peer), {
      side: 'loaded',
    }).filter(({ path }) => !libraryOn(path));
    return oneEach([...traceRequests(graph, isLacking), ...outOfReach]).map(fromRequest);
  },
  title: ({ peer }, packages) => `${peer} is not provided to ${packages}`,
};
