import type { Dialect, Seat } from '../../shared/graph/settings';
import { shellWord } from '../../shared/text/words';

/** Without it, npm puts a workspace's older version below the root, and removes the root's copy. */
export const IN_PLACE = '--prefer-dedupe';

export const npmDialect = ({ command, wayTo }: Seat): Dialect => ({
  manager: 'npm',
  command,
  inheritsPeers: true,
  hoists: true,
  keepsHoisted: true,
  picksAfresh: true,
  hoistAgain: (name) => `npm update ${shellWord(name)}`,
  locksRanges: false,
  overridesPeers: true,
  exec: 'npx',
  dedupe: 'npm dedupe',
  siblingSpec: (version) => (version ? `^${version}` : '*'),
  add(workspaces, specs, all, goesBack) {
    const selected = workspaces.flatMap(({ path }) =>
      path === '.' ? [] : `-w ${shellWord(wayTo(path).replace(/^\.\//, ''))}`,
    );
    // Inside a workspace, npm would add to that one.
    const atRoot =
      all.length > 1 && wayTo('.') !== '.' ? [`--prefix ${shellWord(wayTo('.'))}`] : [];
    const withRoot = selected.length < workspaces.length ? ['--include-workspace-root'] : [];
    return [
      [
        'npm install',
        specs,
        ...(goesBack && selected.length > 0 ? [IN_PLACE] : []),
        ...(selected.length > 0 ? [...selected, ...withRoot] : atRoot),
      ].join(' '),
    ];
  },
  overrideKeys: (parent, name) => [parent, name],
});
