// Installing and hooking up, through the project's own pnpm.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Changes, Project } from '../../shared/commands/project';
import { copyBundles } from '../../shared/io/bundles';
import { ROOT_MANIFEST, writesKeys } from '../../shared/io/changes/managers-part';
import { readText } from '../../shared/io/files';
import { type Outcome, runInstall, runManager } from '../../shared/io/process';
import { type Proof, canStop, notGuarded, provePasses } from '../../shared/io/proof';
import type { Transaction } from '../../shared/io/changes/transaction';
import { askVersion } from '../../shared/io/ask';
import { isTrue, once } from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import { dropChecksum, refreshChecksum } from './checksum';
import { type Config, readConfig } from './config';
import { lockfilePaths, writtenLockfiles } from './lockfile-paths';
import { readLock } from './lockfile/read';
import { wirePnpmfiles } from './pnpmfile';
import { majorOf } from './release';
import { STATE_FILES, WORKSPACE_FILE } from './root';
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

/**
 * For a frozen run that installs nothing. pnpm need not vet every entry with the registry, and 9
 * and 10 must not see node_modules: they would delete it if another release had made it.
 */
const INSTALLS_NOTHING = {
  pnpm_config_trust_lockfile: 'true',
  npm_config_modules_dir: 'node_modules/.cache/peer-policy/none',
};

/** pnpm's record of the last install must not outlast a lockfile that is taken back. */
const writtenBy = (config: Config) => [...writtenLockfiles(config), ...STATE_FILES];

/** pnpm notes the young releases that it has let in and the builds that await a decision. */
const SETTINGS = writesKeys(
  WORKSPACE_FILE,
  'minimumReleaseAgeExclude',
  'trustPolicyExclude',
  'allowBuilds',
  'ignoredBuiltDependencies',
);

/** Runs pnpm on the project. */
function pnpm(transaction: Transaction, config: Config, ...args: string[]): Promise<void> {
  const env = { ...QUIET, ...(args.includes('--frozen-lockfile') && INSTALLS_NOTHING) };
  const work = () =>
    runInstall(['pnpm', ...args], { cwd: config.root, ...transaction.control, env });
  return transaction.letting(writtenBy(config), [SETTINGS, ROOT_MANIFEST], work);
}

async function hookUp(project: Project, transaction: Transaction, config: Config) {
  const { root } = project;
  const paths = lockfilePaths(config);
  const locks = paths.map((file) => readLock(root, file));
  // Refuses a lockfile that is behind: bringing it up to date would change versions.
  if (locks.some(Boolean)) await project.readGraph();
  const { files, isAlone } = wirePnpmfiles(transaction, config, config.major() ?? 0);
  const isStale =
    transaction.changed().length > 0 || locks.some((lock) => !lock?.fields.pnpmfileChecksum);
  const callers = [...files, 'package.json'].map((file) => readText(resolve(root, file))).join();
  const copies = copyBundles(transaction, ['pnpm-hook'], callers);

  const lockfileOnly = (...flags: string[]) =>
    pnpm(transaction, config, 'install', '--lockfile-only', ...flags);
  if (!isAlone || workspacesUseOptional(config)) {
    if (isStale) await refreshChecksum(transaction, config, files[0], lockfileOnly);
  } else if (!locks.some(Boolean)) {
    await lockfileOnly('--no-frozen-lockfile');
  } else {
    const summed = paths.filter((_, index) => locks[index]?.fields.pnpmfileChecksum);
    for (const file of summed) dropChecksum(transaction, file);
  }
  return [...files, ...copies];
}

const isOutdated = ({ output }: Outcome) => output.includes('ERR_PNPM_OUTDATED_LOCKFILE');

const OUTDATED_ANYWAY =
  'With or without peer-policy, pnpm finds the lockfile too old for a frozen install. Run pnpm install.';

/** A frozen install of the project's own lockfile, as far as the point where pnpm would link. */
async function prove(transaction: Transaction, config: Config): Promise<Proof> {
  const command = ['pnpm', 'install', '--frozen-lockfile', '--lockfile-only', '--ignore-scripts'];
  const trial = (mode: Record<string, string>, ...flags: string[]) =>
    transaction.trying(writtenBy(config), () => {
      // With its record of the last install, pnpm might take its shortcut and show nothing.
      for (const file of STATE_FILES) rmSync(resolve(config.root, file), { force: true });
      return runManager([...command, ...flags], {
        cwd: config.root,
        ...transaction.control,
        env: { ...QUIET, ...INSTALLS_NOTHING, ...mode },
      });
    });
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

export async function pnpmChanges(project: Project): Promise<Changes> {
  const { root } = project;
  const config = readConfig(root);
  const version = once(() => {
    const answer = askVersion('pnpm', root);
    if (answer) return answer;
    throw new Refusal(
      '`pnpm --version` fails here. Run it to see why: pnpm may not be on the PATH, or refuse a setting.',
    );
  });
  const asked = () => readConfig(root, { major: majorOf(version()) });
  return {
    registry: async () => (await import('./registry')).pnpmRegistry(config),
    install: (transaction, what) =>
      pnpm(
        transaction,
        config,
        'install',
        '--no-frozen-lockfile',
        ...(what === 'lockfile' ? ['--lockfile-only', '--ignore-scripts'] : []),
      ),
    dedupe: (transaction) =>
      pnpm(transaction, config, 'dedupe', '--lockfile-only', '--ignore-scripts'),
    whyUnguardable: () =>
      Number.parseInt(version(), 10) < 9
        ? `Installs are not checked: the hook needs pnpm 9 or later, and this project uses ${version()}.`
        : undefined,
    hookUp: (transaction) => hookUp(project, transaction, asked()),
    prove: (transaction) => prove(transaction, asked()),
  };
}
