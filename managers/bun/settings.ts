// Bun's settings: bunfig.toml, the user's and the project's, and .npmrc.
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type * as toml from 'smol-toml';
import type { Settings, Table } from '../../shared/graph/settings';
import { originalOf } from '../../shared/io/copy/paths';
import { readText } from '../../shared/io/files';
import {
  type Fields,
  fieldsOf,
  isFalse,
  stringMap,
  stringOf,
  stringsOf,
} from '../../shared/text/collections';
import { Refusal, messageOf } from '../../shared/text/errors';
import { type Matcher, matchNames } from '../../shared/text/globs';
import { splitSpec } from '../../shared/text/words';
import { readNpmrc } from '../npmrc';
import { overrideEntries } from '../overrides';

function installSection(path: string): Fields {
  const text = readText(path);
  try {
    return text ? fieldsOf((require('smol-toml') as typeof toml).parse(text).install) : {};
  } catch (error) {
    throw new Refusal(`${path}: ${messageOf(error).split('\n')[0]}`);
  }
}

/** The `[install]` section. */
export function bunfig(root: string): Fields {
  const users = installSection(join(process.env.XDG_CONFIG_HOME || homedir(), '.bunfig.toml'));
  const own = installSection(join(root, 'bunfig.toml'));
  return { ...users, ...own, scopes: { ...fieldsOf(users.scopes), ...fieldsOf(own.scopes) } };
}

export const bunNpmrc = (root: string): Fields =>
  readNpmrc(join(root, '.npmrc'), join(homedir(), '.npmrc'));

/**
 * `--linker` leaves no record but node_modules, so without a setting that decides, and then Bun's
 * default.
 */
export function isIsolated(root: string, lock: Fields): boolean {
  const npmrc = bunNpmrc(root);
  const linker = stringOf(bunfig(root).linker ?? npmrc['node-linker'] ?? npmrc['install-strategy']);
  if (linker) return ['isolated', 'linked', 'pnpm'].includes(linker);
  const modules = join(originalOf(root), 'node_modules');
  const installed = existsSync(modules) ? readdirSync(modules, { withFileTypes: true }) : [];
  if (installed.some((entry) => entry.isDirectory() && !/^[.@]/.test(entry.name))) return false;
  if (installed.some(({ name }) => name === '.bun')) return true;
  return Number(lock.configVersion) >= 1 && Object.keys(fieldsOf(lock.workspaces)).length > 1;
}

/** Which names the isolated linker hoists into its store's node_modules, and into the root's. */
export function hoistPatterns(root: string): { isHoisted: Matcher; isPublic: Matcher } {
  const [own, npmrc] = [bunfig(root), bunNpmrc(root)];
  const hoisted = own.hoistPattern ?? npmrc['hoist-pattern'] ?? '*';
  return {
    isHoisted: matchNames(isFalse(own.hoist ?? npmrc.hoist) ? [] : stringsOf(hoisted)),
    isPublic: matchNames(stringsOf(own.publicHoistPattern ?? npmrc['public-hoist-pattern'])),
  };
}

const omitsPeers = (root: string): boolean =>
  isFalse(bunfig(root).peer) || stringsOf(bunNpmrc(root).omit).includes('peer');

export function bunSettings(root: string, manifest: Fields): Settings {
  const file = 'package.json';
  const catalogs = new Map<string, Table>();
  // Catalogs may stand at the top, or under `workspaces`.
  for (const [fields, above] of [
    [manifest, []],
    [fieldsOf(manifest.workspaces), ['workspaces']],
  ] as [Fields, string[]][]) {
    const table = (entries: unknown, ...keys: string[]): Table => ({
      file,
      keys: [...above, ...keys],
      entries: stringMap(entries),
    });
    for (const [name, entries] of Object.entries(fieldsOf(fields.catalogs)))
      catalogs.set(name, table(entries, 'catalogs', name));
    if (fields.catalog) catalogs.set('default', table(fields.catalog, 'catalog'));
  }
  const key = manifest.resolutions && !manifest.overrides ? 'resolutions' : 'overrides';
  return {
    overrides: { file, keys: [key], entries: overrideEntries(manifest[key]) },
    catalogs,
    patched: new Set(
      Object.keys(fieldsOf(manifest.patchedDependencies)).map((spec) => splitSpec(spec).name),
    ),
    installsPeers: !omitsPeers(root),
  };
}
