// A pnpm project's settings.
import { join, relative, resolve } from 'node:path';
import { WASM } from '../../shared/graph/fallbacks';
import type { Workspace } from '../../shared/graph/graph';
import type { Place, Seat, Settings, Table } from '../../shared/graph/settings';
import { askVersion } from '../../shared/io/ask';
import { originalOf } from '../../shared/io/copy/paths';
import { seatOf } from '../../shared/io/seat';
import { readText, slashed } from '../../shared/io/files';
import {
  type Fields,
  ensure,
  fieldsOf,
  isFalse,
  isFields,
  isTrue,
  once,
  stringMap,
  stringOf,
  stringsOf,
} from '../../shared/text/collections';
import { refuseConflicts } from '../../shared/text/position';
import { splitSpec } from '../../shared/text/words';
import { parseYaml } from '../../shared/text/yaml/parse';
import type { Lock } from './lockfile/lock';
import { readManifestIn } from './manifests';
import { majorOf } from './release';
import { WORKSPACE_FILE } from './root';
import { type Files, inManifest, recordedMajor, releaseInUse, settingsByMajor } from './sources';

/** What is known beyond the files: inside pnpm, or from running the project's own hooks. */
export interface Known {
  /** The folder that the user is in. */
  from?: string;
  major?: number;
  /** Settings as flags and hooks have left them. */
  live?: Fields;
  /** This install has dropped workspaces from the lockfile, because their folders are not here. */
  hasDropped?: boolean;
  /** A workspace's manifest as hooks have left it. */
  hooked?(workspace: Workspace): Fields | undefined;
}

export interface Config extends Files, Pick<Known, 'hooked' | 'hasDropped'> {
  seat: Seat;
  sharedLockfile: boolean;
  lockfileFolder: string;
  /** The major in use, as far as the project tells. */
  major(): number | undefined;
  /** The same, at the price of asking pnpm where the project does not tell. */
  surely(): number | undefined;
  /** The exact release, likewise. */
  release(): string | undefined;
  /** A setting as the pnpm in use reads it. */
  get(name: string): unknown;
}

export function readConfig(
  root: string,
  { from, live = {}, hooked, ...known }: Known = {},
): Config {
  const text = readText(join(root, WORKSPACE_FILE));
  if (text) refuseConflicts(WORKSPACE_FILE, text, 'Resolve it first.');
  const workspace = text === undefined ? undefined : parseYaml(WORKSPACE_FILE, text);
  const files = { root, workspace, manifest: readManifestIn(root)?.manifest.fields ?? {} };
  const read = settingsByMajor(files);
  const major = once(() => known.major ?? recordedMajor(files));
  const surely = once(() => major() ?? majorOf(askVersion('pnpm', root)));

  function get(name: string): unknown {
    const [in9, in10, later] = [9, 10, 11].map((one) => read(name, one));
    // pnpm 10 applies package.json after the hooks.
    if (live[name] !== undefined && !(inManifest(files, name) && surely() === 10))
      return live[name];
    if (in9 === in10 && in10 === later) return later;
    // pnpm is started only to settle a real doubt. A setting in pnpm-workspace.yaml alone is meant
    // for 10 or later.
    return read(name, (in10 === later ? major() : surely()) ?? 10);
  }
  const lockfileDir = resolve(root, stringOf(get('lockfileDir')) ?? '.');
  return {
    ...files,
    seat: seatOf(root, from),
    sharedLockfile: !workspace || !isFalse(get('sharedWorkspaceLockfile')),
    lockfileFolder: slashed(relative(originalOf(root), originalOf(lockfileDir))) || '.',
    major,
    surely,
    release: once(() => releaseInUse(files)),
    hooked,
    hasDropped: known.hasDropped,
    get: (name) => (name === 'catalogs' ? live.catalogs : get(name)),
  };
}

function catalogsOf({ workspace = {}, get }: Config): Map<string, Table> {
  const table = (entries: unknown, ...keys: string[]): Table => ({
    file: WORKSPACE_FILE,
    keys,
    entries: stringMap(entries),
  });
  const named = Object.entries(fieldsOf(workspace.catalogs));
  const catalogs = new Map(
    named.map(([name, entries]) => [name, table(entries, 'catalogs', name)]),
  );
  // pnpm 12 also takes the default catalog's packages under `entries`, beside its options.
  const { entries } = fieldsOf(workspace.catalog);
  if (workspace.catalog)
    catalogs.set(
      'default',
      isFields(entries)
        ? table(entries, 'catalog', 'entries')
        : table(workspace.catalog, 'catalog'),
    );
  for (const [name, live] of Object.entries(fieldsOf(get('catalogs')))) {
    const catalog = ensure(catalogs, name, () => table({}, 'catalogs', name));
    for (const [key, spec] of stringMap(live)) catalog.entries.set(key, spec);
  }
  return catalogs;
}

export function settingsOf(config: Config, lock: Lock | undefined): Settings {
  // Where nothing else tells pnpm 9 from 10, the format of the pnpmfile's checksum does.
  const looksOld =
    lock?.major === 6 || stringOf(lock?.fields.pnpmfileChecksum)?.startsWith('sha256-') === false;
  const placeOf = (name: string): Place => {
    const written = inManifest(config, name);
    const isOld = written
      ? config.get(name) === written
      : (config.major() ?? (looksOld ? 9 : 10)) < 10;
    return isOld
      ? { file: 'package.json', keys: ['pnpm', name] }
      : { file: WORKSPACE_FILE, keys: [name] };
  };
  const catalogs = catalogsOf(config);
  const addsToCatalog = ['strict', 'prefer'].includes(String(config.get('catalogMode')));
  const emptyCatalog = { file: WORKSPACE_FILE, keys: ['catalog'], entries: new Map() };
  const patches = Object.keys(fieldsOf(config.get('patchedDependencies')));
  return {
    overrides: { ...placeOf('overrides'), entries: stringMap(config.get('overrides')) },
    catalogs,
    catalogForNew: addsToCatalog ? (catalogs.get('default') ?? emptyCatalog) : undefined,
    extensions: placeOf('packageExtensions'),
    patched: new Set(patches.map((key) => splitSpec(key).name)),
    installsPeers: isTrue(fieldsOf(lock?.fields.settings).autoInstallPeers),
    get installsWasm() {
      return stringsOf(fieldsOf(config.get('supportedArchitectures')).cpu).includes(WASM);
    },
    rootIsApart: !config.sharedLockfile || isFalse(config.get('resolvePeersFromWorkspaceRoot')),
  };
}
