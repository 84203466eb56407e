// pnpm's settings, from pnpm-workspace.yaml (pnpm 10 and later), package.json (up to 10) and .npmrc.
import { join, relative, resolve } from 'node:path';
import { type Fields, fieldsOf, isFalse, isTrue, stringMap, stringOf, stringsOf } from '../shared/collections';
import type { Place, Settings, Table } from '../shared/graph/settings';
import { readText, refuseConflicts, slashed } from '../shared/io/files';
import { readJsonFields } from '../shared/manifest';
import { parseYaml } from './lockfile/yaml';
import { WORKSPACE_FILE } from './root';

export interface Config {
  root: string;
  /** The root's package.json. */
  manifest: Fields;
  /** pnpm-workspace.yaml, if there is one. */
  workspace: Fields | undefined;
  /** The major in the `packageManager` field. */
  pinnedMajor: number | undefined;
  sharedLockfile: boolean;
  lockfileFolder: string;
  gitBranchLockfile: boolean;
  /** A setting from whichever file has it. */
  get(name: string): unknown;
}

export function readConfig(root: string): Config {
  const text = readText(join(root, WORKSPACE_FILE));
  if (text) refuseConflicts(WORKSPACE_FILE, text, 'Resolve it first.');
  const workspace = text === undefined ? undefined : parseYaml(WORKSPACE_FILE, text);
  const manifest = readJsonFields(join(root, 'package.json')) ?? {};
  const pinnedMajor = Number(/^pnpm@(\d+)/.exec(stringOf(manifest.packageManager) ?? '')?.[1]) || undefined;
  const isRead = !pinnedMajor || pinnedMajor <= 10;
  const npmrc = (isRead && readText(join(root, '.npmrc'))) || '';

  function get(name: string): unknown {
    const dashed = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return (
      workspace?.[name] ??
      (isRead ? fieldsOf(manifest.pnpm)[name] : undefined) ??
      new RegExp(`^\\s*${dashed}\\s*=\\s*"?(.*?)"?\\s*$`, 'm').exec(npmrc)?.[1]
    );
  }
  return {
    root,
    manifest,
    workspace,
    pinnedMajor,
    sharedLockfile: !workspace || !isFalse(get('sharedWorkspaceLockfile')),
    lockfileFolder: slashed(relative(root, resolve(root, stringOf(get('lockfileDir')) ?? '.'))) || '.',
    gitBranchLockfile: isTrue(get('gitBranchLockfile')),
    get,
  };
}

export const workspacePatterns = ({ workspace }: Config): string[] => stringsOf(workspace?.packages);

function catalogsOf({ workspace = {} }: Config): Map<string, Table> {
  const table = (entries: unknown, ...keys: string[]): Table => ({ file: WORKSPACE_FILE, keys, entries: stringMap(entries) });
  const catalogs = new Map(Object.entries(fieldsOf(workspace.catalogs)).map(([name, entries]) => [name, table(entries, 'catalogs', name)]));
  // pnpm 12 also takes the default catalog's packages under `entries`, beside its options.
  const { entries } = fieldsOf(workspace.catalog);
  if (workspace.catalog)
    catalogs.set('default', typeof entries === 'object' ? table(entries, 'catalog', 'entries') : table(workspace.catalog, 'catalog'));
  return catalogs;
}

/** `before10` says that the pnpm in use reads these settings from package.json alone. */
export function settingsOf(config: Config, before10: boolean): Settings {
  const placeOf = (name: string): Place => {
    const inManifest = before10 || (!config.workspace?.[name] && config.get(name) !== undefined);
    return inManifest ? { file: 'package.json', keys: ['pnpm', name] } : { file: WORKSPACE_FILE, keys: [name] };
  };
  return {
    overrides: { ...placeOf('overrides'), entries: stringMap(config.get('overrides')) },
    catalogs: catalogsOf(config),
    extensions: placeOf('packageExtensions'),
  };
}
