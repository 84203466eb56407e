// Installing, hooking up and asking the registry, through the Yarn that is running.
import type { Configuration } from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import { parseSyml, stringifySyml } from '@yarnpkg/parsers';
import { existsSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Changes, Pin } from '../shared/commands/project';
import { ROOT_MANIFEST } from '../shared/io/changes/managers-part';
import { isInProject } from '../shared/io/changes/take-back';
import { slashed } from '../shared/io/files';
import { runInstall, runManager } from '../shared/io/process';
import { canStop } from '../shared/io/proof';
import type { Transaction } from '../shared/io/changes/transaction';
import { usesOptional } from '../shared/ranges/optional';
import { distinct } from '../shared/text/collections';
import { Refusal } from '../shared/text/errors';
import { importPlugin } from './import-plugin';
import { KEEP_MANIFESTS } from './keep-manifests';
import { lockfileOf, readLockfile, resolveFromLockfile } from './lockfile';
import { yarnRegistry } from './registry';

const LOCKFILE_ONLY = '--mode=update-lockfile';

/**
 * Yarn takes the newest release for a range that it has not seen. This lists the range on the exact
 * version's entry.
 */
function alsoLockedFor(lockfile: string, { name, exact, range }: Pin): string {
  const descriptor = (spec: string) => `${name}@${spec.startsWith('npm:') ? '' : 'npm:'}${spec}`;
  const [known, wanted] = [descriptor(exact), descriptor(range)];
  return lockfile.replace(/^"(.*)":\n/gm, (heading, key: string) => {
    const descriptors = key.split(', ');
    if (descriptors.includes(known)) return `"${distinct([...descriptors, wanted]).join(', ')}":\n`;
    // An entry with no descriptor left keeps one that nothing asks for, and Yarn drops it.
    const others = descriptors.filter((one) => one !== wanted);
    return others.length === descriptors.length
      ? heading
      : `"${others.join(', ') || `${name}@npm:0.0.0-unused`}":\n`;
  });
}

/**
 * On an older lockfile, Yarn adds the settings that keep its earlier behaviour. It writes the whole
 * file in its own layout, which a person's edit hardly has.
 */
function isMigration(before: string, after: string): boolean {
  const [had, has] = [parseSyml(before), parseSyml(after)];
  const isKept = (key: string) => JSON.stringify(had[key]) === JSON.stringify(has[key]);
  return stringifySyml(has) === after.replaceAll('\r\n', '\n') && Object.keys(had).every(isKept);
}

export function yarnChanges(configuration: Configuration, projectCwd: PortablePath): Changes {
  const root = npath.fromPortablePath(projectCwd);
  const inProject = (path: PortablePath) => slashed(relative(root, npath.fromPortablePath(path)));
  const installState = inProject(configuration.get('installStatePath'));
  const settings = { file: configuration.get('rcFilename'), isManagers: isMigration };

  const generated = [
    lockfileOf(configuration),
    '.pnp.cjs',
    '.pnp.loader.mjs',
    '.pnp.data.json',
    installState,
  ];
  const itself = [process.execPath, process.argv[1] ?? 'yarn'];
  const mutable = {
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    // Yarn takes this out of its environment, so a second process would follow `yarnPath` again.
    YARN_IGNORE_PATH: '1',
    [KEEP_MANIFESTS]: '1',
  };

  // A project may commit its cache, and `--immutable-cache` then refuses an archive too many.
  const cache = inProject(configuration.get('cacheFolder'));
  const archives = () =>
    isInProject(root, cache) && existsSync(join(root, cache))
      ? readdirSync(join(root, cache)).flatMap((name) => (name.endsWith('.zip') ? name : []))
      : [];

  async function yarn(transaction: Transaction, ...args: string[]): Promise<void> {
    const plugins = [__filename, process.env.YARN_PLUGINS].filter(Boolean).join(';');
    const env = { ...mutable, YARN_PLUGINS: plugins };
    const had = new Set(archives());
    try {
      await transaction.letting(generated, [settings, ROOT_MANIFEST], () =>
        runInstall([...itself, ...args], { cwd: root, ...transaction.control, env }),
      );
    } finally {
      transaction.created(archives().flatMap((name) => (had.has(name) ? [] : `${cache}/${name}`)));
    }
  }

  return {
    registry: async () => yarnRegistry(configuration),
    install: (transaction, what) =>
      yarn(transaction, 'install', ...(what === 'lockfile' ? [LOCKFILE_ONLY] : [])),
    dedupe: (transaction, names) => yarn(transaction, 'dedupe', LOCKFILE_ONLY, '--', ...names),
    keepVersions: (transaction, pins) =>
      transaction.edit(lockfileOf(configuration), (text) => pins.reduce(alsoLockedFor, text)),
    async hookUp(transaction) {
      // Refuses a lockfile that is behind: bringing it up to date would change versions.
      const project = readLockfile(configuration)
        ? await resolveFromLockfile(configuration, projectCwd)
        : undefined;
      const files = importPlugin(transaction, configuration.get('rcFilename'));
      // The plugin changes the lockfile only in the entry of a workspace that uses `optional:`.
      if (project && !project.workspaces.some(({ manifest }) => usesOptional(manifest.raw)))
        return files;
      await yarn(transaction, 'install', LOCKFILE_ONLY);
      // It describes an install, and there was none.
      transaction.undo([installState]);
      return files;
    },
    // The verdict has just been taken inside this Yarn. What is left to show is that an install
    // loads the project's own copy, and can be stopped by it.
    async prove(transaction) {
      const others = (process.env.YARN_PLUGINS ?? '')
        .split(';')
        .filter((one) => one !== __filename);
      const trial = (mode: Record<string, string>) =>
        transaction.trying([...generated, settings.file], () =>
          runManager([...itself, 'install', LOCKFILE_ONLY], {
            cwd: root,
            ...transaction.control,
            env: { ...mutable, ...mode, YARN_PLUGINS: others.join(';') },
          }),
        );
      if (await canStop('an install', trial)) return {};
      throw new Refusal('the set-up could not be proved: a trial install did not load the plugin.');
    },
  };
}
