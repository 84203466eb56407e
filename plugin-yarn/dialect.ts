import type { Project } from '@yarnpkg/core';
import { stringMap } from '../shared/collections';
import type { Dialect, Settings, Table } from '../shared/graph/settings';
import { shellWord } from '../shared/words';

export const YARN: Dialect = {
  manager: 'yarn',
  command: 'yarn peers',
  inheritsPeers: false,
  add: (workspaces, specs, monorepo) =>
    workspaces.map(({ path, manifest: { name } }) => {
      const where = !monorepo ? '' : name ? `workspace ${shellWord(name)} ` : path === '.' ? '' : `${shellWord(`./${path}`)} `;
      return `yarn ${where}add ${specs}`;
    }),
  overrideKeys: (parent, name) => [`${parent}/${name}`],
};

export function settingsOf({ configuration, topLevelWorkspace }: Project): Settings {
  const file = configuration.get('rcFilename');
  const table = (entries: unknown, ...keys: string[]): Table => ({ file, keys, entries: entries as Map<string, string> });
  // Yarn has catalogs from 4.10.
  const named = (configuration.values.get('catalogs') ?? []) as Map<string, unknown>;
  const catalogs = new Map(Array.from(named, ([name, entries]) => [name, table(entries, 'catalogs', name)]));
  if (configuration.values.get('catalog')) catalogs.set('default', table(configuration.values.get('catalog'), 'catalog'));
  return {
    overrides: { file: 'package.json', keys: ['resolutions'], entries: stringMap(topLevelWorkspace.manifest.raw.resolutions) },
    catalogs,
    extensions: { file, keys: ['packageExtensions'] },
  };
}
