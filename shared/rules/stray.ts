import { traceRequests } from '../graph/trace';
import { type Rule, fromRequest, providerOf } from './rule';

export const stray: Rule = {
  level: 'warn',
  meaning:
    'npm installed a package only because others can use it if it is there, so the next install may drop it.',
  find: ({ graph }) =>
    traceRequests(graph, ({ provider, optional }) => optional && provider?.stray === true).map(
      fromRequest,
    ),
  title: (first, packages) =>
    `${providerOf(first)} is installed only as an optional peer of ${packages}`,
  cure: ({ peer }) =>
    `add ${peer} to the workspace's dependencies if you rely on it; otherwise accept this`,
};
