import type { Rule } from './rule';

export const unusedException: Rule = {
  level: 'warn',
  meaning:
    'An exception or a baseline entry matches nothing. Left in place, it would hide the problem if it came back.',
  find: ({ unused }) => unused,
  title: ({ entry }) => `${entry?.file} accepts something that is no longer there`,
  cure: ({ entry }, { dialect }) =>
    entry?.inBaseline ? `run ${dialect.command} baseline --prune` : 'delete the exception',
};
