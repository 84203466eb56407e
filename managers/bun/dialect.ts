import type { Dialect, Settings } from '../../shared/graph/settings';
import { seatOf } from '../../shared/io/seat';
import { workspaceSpec } from '../../shared/ranges/specs';
import { shellWord } from '../../shared/text/words';
import type { IsOld } from './release';

export function bunDialect(
  root: string,
  from: string | undefined,
  hoists: boolean,
  { overrides }: Settings,
  isSurelyOld: IsOld,
): Dialect {
  const { command, wayTo } = seatOf(root, from, 'bun');
  // Bun 1.2 and 1.3 have no `bun dedupe`, and ignore an override that is nested under a parent. What
  // works on them works on every release, so it is also the advice where Bun does not say.
  const isOld = () => isSurelyOld() ?? true;
  return {
    manager: 'bun',
    command,
    inheritsPeers: true,
    hoists,
    locksRanges: false,
    overridesPeers: false,
    exec: 'bunx',
    get dedupe() {
      return isOld() ? undefined : 'bun dedupe';
    },
    siblingSpec: workspaceSpec,
    add: (workspaces, specs, all) =>
      workspaces.map(({ path }) => {
        const way = wayTo(path).replace(/^\.\//, '');
        const where = all.length > 1 && way !== '.' ? ` --cwd ${shellWord(way)}` : '';
        return `bun add ${specs.replace(/^-D /, '--dev ')}${where}`;
      }),
    overrideKeys: (parent, name) => {
      if (isOld()) return [name];
      // Under `resolutions`, Bun reads only Yarn's way of naming a parent.
      return overrides.keys[0] === 'resolutions' ? [`${parent}/${name}`] : [parent, name];
    },
  };
}
