// Installing, hooking up and asking the registry, through the Yarn that is running.
import { type Configuration, hashUtils, structUtils } from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import { npmHttpUtils } from '@yarnpkg/plugin-npm';
import { readFileSync } from 'node:fs';
import { join, posix, relative } from 'node:path';
import { parse } from 'yaml';
import { type Fields, ensure, fieldsOf, own, stringOf } from '../shared/collections';
import { Refusal } from '../shared/errors';
import { appendToList } from '../shared/io/edit';
import { readText, slashed } from '../shared/io/files';
import { runInstall } from '../shared/io/process';
import type { Transaction } from '../shared/io/transaction';
import type { Changes } from '../shared/project';
import type { Registry } from '../shared/repair/registry';
import { LOCKFILE, firstLine, readLockfile, resolveFromLockfile } from './lockfile';

/** Where `yarn plugin import` puts it too. */
const PLUGIN_COPY = '.yarn/plugins/peer-policy.cjs';

function registryOf(configuration: Configuration): Registry {
  // Yarn's default retries take seconds for each package before admitting that it is offline.
  configuration.values.set('httpRetry', Math.min(1, configuration.get('httpRetry')));
  const documents = new Map<string, Promise<Fields>>();
  const document = (name: string) =>
    ensure(documents, name, async () => {
      const ident = structUtils.parseIdent(name);
      const answer = npmHttpUtils.get(npmHttpUtils.getIdentUrl(ident), { configuration, ident, jsonResponse: true });
      return answer.then(fieldsOf, (error: unknown) => Promise.reject(new Refusal(firstLine(error))));
    });
  return {
    document,
    manifest: async (name, version) => fieldsOf(own(fieldsOf((await document(name)).versions), version)),
    minimumAgeMinutes: Number(configuration.values.get('npmMinimalAgeGate') ?? 0),
  };
}

/** Copies this file into the project and lists it in .yarnrc.yml. Returns the files to commit. */
function importPlugin(transaction: Transaction, root: string, rcFile: string): string[] {
  const listed = [fieldsOf(parse(readText(join(root, rcFile)) ?? '')).plugins]
    .flat()
    .map((entry) => (typeof entry === 'string' ? { path: entry } : fieldsOf(entry)));
  const isOurs = (path = '') =>
    posix.normalize(slashed(path)) === PLUGIN_COPY || readText(join(root, path), Infinity)?.startsWith('/*! peer-policy ');
  const entry = listed.find(({ path }) => typeof path === 'string' && isOurs(path));
  const copy = slashed(relative(root, join(root, stringOf(entry?.path) ?? PLUGIN_COPY)));
  transaction.write(copy, readFileSync(__filename));

  const checksum = stringOf(entry?.checksum);
  if (!entry) transaction.edit(rcFile, (text) => appendToList(rcFile, text, 'plugins', { path: copy }));
  // Yarn 4 would refuse the new copy under the old one's checksum.
  else if (checksum) transaction.edit(rcFile, (text) => text.replace(checksum, hashUtils.makeHash(readFileSync(__filename))));
  return [copy, rcFile];
}

export function yarnChanges(configuration: Configuration, projectCwd: PortablePath): Changes {
  const root = npath.fromPortablePath(projectCwd);
  const installState = slashed(relative(root, npath.fromPortablePath(configuration.get('installStatePath'))));

  async function install(transaction: Transaction, manifests: string[], what: 'lockfile' | 'everything'): Promise<void> {
    // Yarn writes every manifest out again in its own order and formatting. Ours is put back.
    const texts = manifests.map((file) => ({ file, bytes: readFileSync(join(root, file)) }));
    transaction.watch(LOCKFILE, ...manifests, '.pnp.cjs', '.pnp.loader.mjs', '.pnp.data.json', installState);
    const command = [process.execPath, process.argv[1] ?? 'yarn', 'install', ...(what === 'lockfile' ? ['--mode=update-lockfile'] : [])];
    await runInstall(command, { cwd: root, signal: transaction.signal, env: { YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' } });
    for (const { file, bytes } of texts) transaction.write(file, bytes);
  }

  return {
    registry: registryOf(configuration),
    install: (transaction, graph, what) =>
      install(
        transaction,
        graph.workspaces.map(({ file }) => file),
        what,
      ),
    async hookUp(transaction) {
      // Refuses a lockfile that is behind: bringing it up to date would change versions.
      const project = readLockfile(root) ? await resolveFromLockfile(configuration, projectCwd) : undefined;
      const files = importPlugin(transaction, root, configuration.get('rcFilename'));
      // The plugin changes the lockfile only in the entry of a workspace that uses `optional:`.
      const usesOptional = project?.workspaces.some(({ manifest }) =>
        JSON.stringify(manifest.raw.peerDependencies ?? {}).includes('"optional:'),
      );
      const manifests = project?.workspaces.map(({ relativeCwd }) => posix.join(relativeCwd, 'package.json')) ?? ['package.json'];
      if (project && !usesOptional) return files;
      await install(transaction, manifests, 'lockfile');
      // It describes an install, and there was none.
      transaction.undo([installState]);
      return files;
    },
  };
}
