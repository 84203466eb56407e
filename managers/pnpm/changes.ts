// Installing and hooking up, through the project's own pnpm.
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Changes, Trial } from '../../shared/commands/project';
import { askVersion } from '../../shared/io/ask';
import { copyBundles } from '../../shared/io/bundles';
import { originalOf } from '../../shared/io/copy/paths';
import { readText } from '../../shared/io/files';
import { type Outcome, refuseFailed, runInstall } from '../../shared/io/process';
import { type Proof, canStop, notGuarded, provePasses } from '../../shared/io/proof';
import { fieldsOf, isTrue, once } from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import { meaningOf } from '../../shared/text/meaning';
import { dropChecksum, refreshChecksum } from './checksum';
import { type Config, readConfig } from './config';
import { type PnpmCopy, copyOfPnpm } from './copy';
import { forgetInstall } from './install-records';
import { lockfilePaths } from './lockfile-paths';
import { readLock } from './lockfile/read';
import { wirePnpmfiles } from './pnpmfile';
import { readPnpmGraph } from './read-graph';
import { majorOf } from './release';
import { WORKSPACE_FILE } from './root';
import { workspacesUseOptional } from './workspaces';

/**
 * With no terminal, pnpm would stop at its question before rebuilding node_modules. Peers are ours
 * to judge here.
 */
const QUIET = {
  npm_config_confirm_modules_purge: 'false',
  npm_config_strict_peer_dependencies: 'false',
  pnpm_config_strict_peer_dependencies: 'false',
};

/** For a frozen run that installs nothing. pnpm need not vet every entry with the registry. */
const TRUSTING = { pnpm_config_trust_lockfile: 'true' };

const LOCKFILE_ONLY = ['--lockfile-only', '--ignore-scripts'];

/** An install notes in the settings the builds that await a decision. */
function notesBuilds(...texts: string[]): boolean {
  try {
    const [before, after] = texts.map((text) => ({
      ...fieldsOf(meaningOf(WORKSPACE_FILE, text)),
      allowBuilds: undefined,
      ignoredBuiltDependencies: undefined,
    }));
    const comments = texts.map((text) => text.match(/#.*/g)?.join());
    return isDeepStrictEqual(before, after) && comments[0] === comments[1];
  } catch {
    return false;
  }
}

async function onLockfile({ pnpm }: PnpmCopy, ...args: string[]): Promise<void> {
  const env = { ...QUIET, ...(args.includes('--frozen-lockfile') && TRUSTING) };
  refuseFailed(await pnpm([...args, ...LOCKFILE_ONLY], { env }));
}

async function hookUp(place: PnpmCopy, config: Config): Promise<string[]> {
  const { copy } = place;
  const { root } = copy;
  const paths = lockfilePaths(config);
  const locks = paths.map((file) => readLock(root, file));
  // Refuses a lockfile that is behind: bringing it up to date would change versions.
  if (locks.some(Boolean)) await readPnpmGraph(originalOf(root));
  const { files, isAlone } = wirePnpmfiles(copy, config, config.major() ?? 0);
  const isStale = copy.changed().length > 0 || locks.some((lock) => !lock?.fields.pnpmfileChecksum);
  const callers = [...files, 'package.json'].map((file) => readText(resolve(root, file))).join();
  const copies = copyBundles(copy, ['pnpm-hook'], callers);

  const install = (flag: string) => onLockfile(place, 'install', flag);
  if (!isAlone || workspacesUseOptional(config)) {
    if (isStale) await refreshChecksum(copy, config, files[0], install);
  } else if (!locks.some(Boolean)) {
    await install('--no-frozen-lockfile');
  } else {
    const summed = paths.filter((_, index) => locks[index]?.fields.pnpmfileChecksum);
    for (const file of summed) dropChecksum(copy, file);
  }
  return [...files, ...copies];
}

const isOutdated = ({ output }: Outcome) => output.includes('ERR_PNPM_OUTDATED_LOCKFILE');

const OUTDATED_ANYWAY =
  'With or without peer-policy, pnpm finds the lockfile too old for a frozen install. Run pnpm install.';

/** A frozen install of the project's own lockfile, as far as the point where pnpm would link. */
async function prove({ copy, pnpm }: PnpmCopy, config: Config): Promise<Proof> {
  function trial(mode: Record<string, string>, ...flags: string[]): Promise<Outcome> {
    // pnpm might take its shortcut, and show nothing.
    forgetInstall(copy.root);
    const env = { ...QUIET, ...TRUSTING, ...mode };
    return pnpm(['install', '--frozen-lockfile', ...LOCKFILE_ONLY, ...flags], { env });
  }
  let gap: string | undefined;
  await provePasses('a frozen install', async (mode) => {
    const outcome = await trial(mode);
    // pnpm compares the manifests last, so by then it has accepted the set-up.
    if (!isOutdated(outcome) || !isOutdated(await trial({}, '--ignore-pnpmfile'))) return outcome;
    gap = OUTDATED_ANYWAY;
    return { ...outcome, status: 0 };
  });
  if (await canStop('a frozen install', trial)) return { gap };
  return notGuarded('pnpm', isTrue(config.get('ignorePnpmfile')) ? 'ignorePnpmfile' : undefined);
}

export function pnpmChanges(root: string, from = process.cwd()): Changes {
  const version = once(() => {
    const answer = askVersion('pnpm', root);
    if (answer) return answer;
    throw new Refusal(
      '`pnpm --version` fails here. Run it to see why: pnpm may not be on the PATH, or refuse a setting.',
    );
  });
  return {
    registry: async () => (await import('./registry')).pnpmRegistry(readConfig(root)),
    whyUnguardable: () =>
      Number.parseInt(version(), 10) < 9
        ? `Installs are not checked: the hook needs pnpm 9 or later, and this project uses ${version()}.`
        : undefined,
    async trial(control): Promise<Trial> {
      const place = copyOfPnpm(readConfig(root), control);
      const { copy } = place;
      const asked = () => readConfig(copy.root, { major: majorOf(version()) });
      return {
        copy,
        readGraph: () => readPnpmGraph(copy.root, copy.placeOf(from)),
        resolve: () => onLockfile(place, 'install', '--no-frozen-lockfile'),
        dedupe: () => onLockfile(place, 'dedupe'),
        hookUp: () => hookUp(place, asked()),
        prove: () => prove(place, asked()),
      };
    },
    install: (transaction) =>
      transaction.letting([{ file: WORKSPACE_FILE, isManagers: notesBuilds }], () =>
        runInstall(['pnpm', 'install', '--frozen-lockfile'], {
          cwd: root,
          ...transaction.control,
          env: QUIET,
        }),
      ),
    forgetInstall: () => forgetInstall(root),
  };
}
