import type { Dialect, Settings } from '../../shared/graph/settings';
import { seatOf } from '../../shared/io/copies';
import { workspaceSpec } from '../../shared/ranges/specs';
import { once } from '../../shared/text/collections';
import { shellWord } from '../../shared/text/words';
import { isBefore14 } from './release';

export function bunDialect(
  root: string,
  from: string | undefined,
  hoists: boolean,
  { overrides }: Settings,
): Dialect {
  const { command, wayTo } = seatOf(root, from, 'bun');
  const isOld = once(() => isBefore14(root));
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
