// Installing, hooking up and asking the registry, through the Yarn that is running.
import { Configuration, type PluginConfiguration } from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import type { Changes, Pin, Trial } from '../shared/commands/project';
import { type Control, runInstall } from '../shared/io/process';
import { canStop } from '../shared/io/proof';
import { usesOptional } from '../shared/ranges/optional';
import { distinct } from '../shared/text/collections';
import { Refusal } from '../shared/text/errors';
import { copyOfYarn, installedFiles } from './copy';
import { toGraph } from './graph';
import { importPlugin } from './import-plugin';
import { KEEP_MANIFESTS } from './keep-manifests';
import { incomplete, lockfileOf, readLockfile, resolveFromLockfile } from './lockfile';
import { yarnRegistry } from './registry';

const LOCKFILE_ONLY = '--mode=update-lockfile';

/**
 * Yarn takes the newest release for a range that it has not seen. This lists the range on the exact
 * version's entry.
 */
function alsoLockedFor(lockfile: string, { name, exact, range }: Pin): string {
  const descriptor = (spec: string) => `${name}@${spec.startsWith('npm:') ? '' : 'npm:'}${spec}`;
  const [known, wanted] = [descriptor(exact), descriptor(range)];
  if (!lockfile.includes(known)) return lockfile;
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

const ITSELF = [process.execPath, process.argv[1] ?? 'yarn'];

/** For a second Yarn. Without `isOurs`, it has only the project's own copy of this plugin. */
function environment(isOurs = true): Record<string, string> {
  const others = (process.env.YARN_PLUGINS ?? '').split(';').filter((one) => one !== __filename);
  return {
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    // Yarn takes this out of its environment, so a second process would follow `yarnPath` again.
    YARN_IGNORE_PATH: '1',
    [KEEP_MANIFESTS]: '1',
    YARN_PLUGINS: [isOurs && __filename, ...others].filter(Boolean).join(';'),
  };
}

export function yarnChanges(
  configuration: Configuration,
  projectCwd: PortablePath,
  plugins: PluginConfiguration,
): Changes {
  const root = npath.fromPortablePath(projectCwd);
  const [rcFile, lockfile] = [configuration.get('rcFilename'), lockfileOf(configuration)];

  async function trial(control: Control): Promise<Trial> {
    const { copy, variables } = await copyOfYarn(configuration, projectCwd, control);
    const onLockfile = (command: string, ...args: string[]) =>
      copy.install([...ITSELF, command, LOCKFILE_ONLY, ...args], {
        ...environment(),
        ...variables,
      });
    return {
      copy,
      async readGraph() {
        const from = copy.placeOf(npath.fromPortablePath(configuration.startingCwd));
        const current = await Configuration.find(npath.toPortablePath(from), plugins);
        current.values.set('cacheFolder', npath.toPortablePath(variables.YARN_CACHE_FOLDER));
        const resolved = await resolveFromLockfile(
          current,
          npath.toPortablePath(copy.placeOf(root)),
        );
        return toGraph(resolved, 'always', incomplete.has(resolved));
      },
      resolve: () => onLockfile('install'),
      dedupe: (names) => onLockfile('dedupe', '--', ...names),
      keepVersions(pins) {
        let before = '';
        copy.edit(lockfile, (text) => pins.reduce(alsoLockedFor, (before = text)));
        return () => copy.edit(lockfile, () => before);
      },
      async hookUp() {
        // Refuses a lockfile that is behind: bringing it up to date would change versions.
        const project = readLockfile(configuration)
          ? await resolveFromLockfile(configuration, projectCwd)
          : undefined;
        const files = importPlugin(copy, rcFile);
        // The plugin changes the lockfile only in the entry of a workspace that uses `optional:`.
        if (!project || project.workspaces.some(({ manifest }) => usesOptional(manifest.raw)))
          await onLockfile('install');
        return files;
      },
      // The verdict has just been taken inside this Yarn. What is left to show is that an install
      // loads the project's own copy, and can be stopped by it.
      async prove() {
        const install = (mode: Record<string, string>) =>
          copy.run([...ITSELF, 'install', LOCKFILE_ONLY], {
            env: { ...environment(false), ...variables, ...mode },
          });
        if (await canStop('an install', install)) return {};
        throw new Refusal(
          'the set-up could not be proved: a trial install did not load the plugin.',
        );
      },
    };
  }

  return {
    registry: async () => yarnRegistry(configuration),
    trial,
    // Yarn keeps whatever is locked. With `--immutable` it would refuse to write a committed .pnp.cjs.
    install: (transaction) =>
      transaction.letting(
        installedFiles(configuration, root).map((file) => ({ file })),
        () =>
          runInstall([...ITSELF, 'install'], {
            cwd: root,
            ...transaction.control,
            env: environment(),
          }),
      ),
  };
}
