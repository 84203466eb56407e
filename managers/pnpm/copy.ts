// A copy of a pnpm project, and running pnpm there.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, posix } from 'node:path';
import { Copy } from '../../shared/io/copy/copy';
import type { Control, Outcome, RunOptions } from '../../shared/io/process';
import { distinct, stringOf, stringsOf } from '../../shared/text/collections';
import { unlessRefused } from '../../shared/text/errors';
import type { Config } from './config';
import { INSTALLED_LOCKFILE } from './install-records';
import { lockfilePaths, writtenLockfiles } from './lockfile-paths';
import { readLock } from './lockfile/read';
import { HOOK_COPY, pnpmfilesOf } from './pnpmfile';
import { MANIFEST_FILES, WORKSPACE_FILE } from './root';
import { dashed, installRecord } from './sources';
import { workspaceFolders } from './workspaces';

/** Settings that put node_modules, or a part of it, elsewhere. */
const INSTALL_FOLDERS = ['modulesDir', 'virtualStoreDir'];

export interface PnpmCopy {
  copy: Copy;
  /** Runs pnpm there. */
  pnpm(args: string[], options?: Partial<RunOptions>): Promise<Outcome>;
}

/** The store of the last install. Left alone, pnpm would start another on the copy's disk. */
function usedStore(root: string): string | undefined {
  const used = /storeDir"?: "?(.*?)"?,?$/m.exec(installRecord(root))?.[1]?.replaceAll('\\\\', '\\');
  return used && existsSync(used) ? dirname(used) : undefined;
}

/** The lockfile's too, in case pnpm finds more workspaces than we do. */
function foldersOf(config: Config): string[] {
  const [file = ''] = config.sharedLockfile ? lockfilePaths(config) : [];
  const lock = file ? unlessRefused(() => readLock(config.root, file)) : undefined;
  const locked = Array.from(lock?.importers.keys() ?? [], (id) =>
    posix.join(config.lockfileFolder, id),
  );
  return distinct([...workspaceFolders(config), ...locked]);
}

/** A command that looks at no workspace needs only the root among the `folders`. */
export function copyOfPnpm(
  config: Config,
  control: Control,
  folders = foldersOf(config),
): PnpmCopy {
  const { root, get } = config;
  const has = (file: string) => existsSync(join(root, file));
  const manifests = folders.flatMap((folder) =>
    MANIFEST_FILES.map((name) => posix.join(folder, name)).filter(has),
  );
  // Node follows a link, and a hook finds the project by where its own file is.
  const hooks = [...pnpmfilesOf(config), ...[HOOK_COPY, `${HOOK_COPY}.cjs`].filter(has)];
  const lockfiles = writtenLockfiles(config);
  const needs = {
    manager: 'pnpm',
    files: [WORKSPACE_FILE, ...manifests, ...hooks],
    lockfiles,
    // Without a lockfile, pnpm keeps the versions that are installed.
    records: lockfiles.some(has) ? [] : [INSTALLED_LOCKFILE].filter(has),
    without: stringsOf(INSTALL_FOLDERS.map(get)),
  };
  const copy = new Copy(root, needs, control);

  const settings = new Map<string, string>();
  for (const name of ['lockfileDir', ...INSTALL_FOLDERS]) {
    const path = stringOf(get(name));
    if (path && isAbsolute(path)) settings.set(dashed(name), copy.placeOf(path));
  }
  const store = get('storeDir') ? undefined : usedStore(root);
  if (store) settings.set('store-dir', store);
  // Flags outrank the project's settings, but early releases of pnpm 12 take only the variables.
  const flags = Array.from(settings, ([name, value]) => `--config.${name}=${value}`);
  const variables = Array.from(settings, ([name, value]) => [
    `pnpm_config_${name.replaceAll('-', '_')}`,
    value,
  ]);
  return {
    copy,
    pnpm: (args, { env, ...options } = {}) =>
      copy.run(['pnpm', ...args, ...flags], {
        ...options,
        env: { ...Object.fromEntries(variables), ...env },
      }),
  };
}
