// Installing, hooking up and asking the registry, through the Yarn that is running.
import { type Configuration, hashUtils } from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import { readFileSync } from 'node:fs';
import { join, posix, relative } from 'node:path';
import { parse } from 'yaml';
import type { Changes, Pin } from '../shared/commands/project';
import { readText, slashed } from '../shared/io/files';
import { runInstall } from '../shared/io/process';
import type { Transaction } from '../shared/io/transaction';
import { distinct, fieldsOf, stringOf } from '../shared/text/collections';
import { appendToList } from '../shared/text/edit';
import { KEEP_MANIFESTS } from './keep-manifests';
import { lockfileOf, readLockfile, resolveFromLockfile } from './lockfile';
import { yarnRegistry } from './registry';

/** Where `yarn plugin import` puts it too. */
const PLUGIN_COPY = '.yarn/plugins/peer-policy.cjs';

/** Copies this file into the project and lists it in .yarnrc.yml. Returns the files to commit. */
function importPlugin(transaction: Transaction, root: string, rcFile: string): string[] {
  const listed = [fieldsOf(parse(readText(join(root, rcFile)) ?? '')).plugins]
    .flat()
    .map((entry) => (typeof entry === 'string' ? { path: entry } : fieldsOf(entry)));
  const isOurs = (path = '') =>
    posix.normalize(slashed(path)) === PLUGIN_COPY ||
    readText(join(root, path), Infinity)?.startsWith('/*! peer-policy ');
  const entry = listed.find(({ path }) => typeof path === 'string' && isOurs(path));
  const copy = slashed(relative(root, join(root, stringOf(entry?.path) ?? PLUGIN_COPY)));
  transaction.write(copy, readFileSync(__filename));

  const checksum = stringOf(entry?.checksum);
  if (!entry)
    transaction.edit(rcFile, (text) => appendToList(rcFile, text, 'plugins', { path: copy }));
  // Yarn 4 would refuse the new copy under the old one's checksum.
  else if (checksum)
    transaction.edit(rcFile, (text) =>
      text.replace(checksum, hashUtils.makeHash(readFileSync(__filename))),
    );
  return [copy, rcFile];
}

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

export function yarnChanges(configuration: Configuration, projectCwd: PortablePath): Changes {
  const root = npath.fromPortablePath(projectCwd);
  const installState = slashed(
    relative(root, npath.fromPortablePath(configuration.get('installStatePath'))),
  );

  function yarn(transaction: Transaction, ...args: string[]): Promise<void> {
    const plugins = [__filename, process.env.YARN_PLUGINS].filter(Boolean).join(';');
    const env = {
      YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
      YARN_PLUGINS: plugins,
      [KEEP_MANIFESTS]: '1',
    };
    const generated = [
      lockfileOf(configuration),
      '.pnp.cjs',
      '.pnp.loader.mjs',
      '.pnp.data.json',
      installState,
    ];
    const command = [process.execPath, process.argv[1] ?? 'yarn', ...args];
    return transaction.letting(generated, [], () =>
      runInstall(command, { cwd: root, signal: transaction.signal, env }),
    );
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
      const files = importPlugin(transaction, root, configuration.get('rcFilename'));
      // The plugin changes the lockfile only in the entry of a workspace that uses `optional:`.
      const usesOptional = project?.workspaces.some(({ manifest }) =>
        JSON.stringify(manifest.raw.peerDependencies ?? {}).includes('"optional:'),
      );

      if (project && !usesOptional) return files;
      await yarn(transaction, 'install', LOCKFILE_ONLY);
      // It describes an install, and there was none.
      transaction.undo([installState]);
      return files;
    },
  };
}
