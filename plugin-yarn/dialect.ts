import type { Configuration, Project } from '@yarnpkg/core';
import { npath } from '@yarnpkg/fslib';
import { join } from 'node:path';
import { WASM } from '../shared/graph/fallbacks';
import {
  type Dialect,
  type Seat,
  type Settings,
  type Table,
  uniqueName,
} from '../shared/graph/settings';
import { wayFrom } from '../shared/io/seat';
import { readText } from '../shared/io/files';
import { workspaceSpec } from '../shared/ranges/specs';
import { stringMap } from '../shared/text/collections';
import { shellWord } from '../shared/text/words';

export const yarnDialect = ({ command, wayTo }: Seat): Dialect => ({
  manager: 'yarn',
  command,
  inheritsPeers: false,
  hoists: false,
  locksRanges: true,
  overridesPeers: false,
  // `yarn storybook` would run the script of that name, which most Storybook projects have.
  exec: 'yarn exec',
  dedupe: 'yarn dedupe',
  injection: () => "use Plug'n'Play, which hands a library its consumer's copy",
  siblingSpec: workspaceSpec,
  add: (workspaces, specs, all) =>
    workspaces.map((workspace) => {
      const name = uniqueName(workspace, all);
      const way = wayTo(workspace.path);
      // Yarn takes a first word for a folder only if it has a slash.
      const folder = way === '.' ? '' : `${shellWord(way === '..' ? '../' : way)} `;
      const where = name ? `workspace ${name} ` : folder;
      return `yarn ${all.length > 1 ? where : ''}add ${specs}`;
    }),
  overrideKeys: (parent, name) => [`${parent}/${name}`],
});

/** The standalone command brings the plugin along, so the project may not have `yarn peers`. */
export function commandOf({ projectCwd, startingCwd, values }: Configuration): string {
  if (!process.env.PEER_POLICY_STANDALONE) return 'yarn peers';
  const rc = readText(
    join(npath.fromPortablePath(projectCwd ?? startingCwd), String(values.get('rcFilename'))),
  );
  return rc?.includes('peer-policy') ? 'yarn peers' : 'peer-policy';
}

export function seatIn({ configuration, cwd }: Project): Seat {
  const [root, from] = [
    npath.fromPortablePath(cwd),
    npath.fromPortablePath(configuration.startingCwd),
  ];
  return { command: commandOf(configuration), wayTo: wayFrom(root, from) };
}

export function settingsOf({ configuration, topLevelWorkspace }: Project): Settings {
  const file = configuration.get('rcFilename');
  const table = (entries: unknown, ...keys: string[]): Table => ({
    file,
    keys,
    entries: entries as Map<string, string>,
  });
  // Yarn has catalogs from 4.10.
  const named = (configuration.values.get('catalogs') ?? []) as Map<string, unknown>;
  const catalogs = new Map(
    Array.from(named, ([name, entries]) => [name, table(entries, 'catalogs', name)]),
  );
  if (configuration.values.get('catalog'))
    catalogs.set('default', table(configuration.values.get('catalog'), 'catalog'));
  return {
    overrides: {
      file: 'package.json',
      keys: ['resolutions'],
      entries: stringMap(topLevelWorkspace.manifest.raw.resolutions),
    },
    catalogs,
    extensions: { file, keys: ['packageExtensions'] },
    // Null stands for every CPU.
    installsWasm: configuration.getSupportedArchitectures().cpu?.includes(WASM) ?? true,
  };
}
