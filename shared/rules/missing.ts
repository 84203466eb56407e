import { traceRequests } from '../graph/trace';
import { type Rule, fromRequest } from './rule';

export const missing: Rule = {
  level: 'error',
  meaning: 'A package expects your project to install another one, its peer, and nothing does.',
  find: ({ graph }) =>
    traceRequests(graph, ({ provider, optional }) => !provider && !optional).map(fromRequest),
  title: ({ peer }, packages) => `${peer} is not provided to ${packages}`,
};
