// Installing and hooking up, through the project's own pnpm.
import { readFileSync } from 'node:fs';
import { Refusal } from '../shared/errors';
import { run, runInstall } from '../shared/io/process';
import type { Transaction } from '../shared/io/transaction';
import type { Changes, Project } from '../shared/project';
import { viewingRegistry } from '../shared/repair/registry';
import { type Config, readConfig } from './config';
import { refreshChecksum } from './lockfile/checksum';
import { lockfilePaths, readLock } from './lockfile/read';
import { HOOK_COPY, wirePnpmfiles } from './pnpmfile';
import { WORKSPACE_FILE } from './root';

/** pnpm 11 and later refuse a release in its first day, unless told otherwise. */
const DEFAULT_MINIMUM_AGE = 24 * 60;

async function majorOf(root: string): Promise<number> {
  const { status, stdout, output } = await run(['pnpm', '--version'], { cwd: root });
  const major = Number(/^(\d+)\.\d+\.\d+/m.exec(stdout)?.[1]);
  if (status !== 0 || !major) throw new Refusal(`pnpm --version failed: ${output.trim()}`);
  return major;
}

async function install(transaction: Transaction, config: Config, ...flags: string[]): Promise<void> {
  transaction.watch(...lockfilePaths(config), WORKSPACE_FILE, 'package.json');
  // With no terminal, pnpm would stop at its question before rebuilding node_modules.
  const env: Record<string, string> = { npm_config_confirm_modules_purge: 'false' };
  // Our frozen run only tests the checksum and installs nothing, so pnpm need not vet every entry with the registry.
  if (flags.includes('--frozen-lockfile')) env.pnpm_config_trust_lockfile = 'true';
  await runInstall(['pnpm', 'install', ...flags], { cwd: config.root, signal: transaction.signal, env });
}

export async function pnpmChanges(project: Project, hookBundle: string): Promise<Changes> {
  const { root } = project;
  const config = readConfig(root);
  const major = await majorOf(root);
  return {
    registry: viewingRegistry('pnpm', { cwd: root }, Number(config.get('minimumReleaseAge') ?? (major >= 11 ? DEFAULT_MINIMUM_AGE : 0))),
    install: (transaction, _graph, what) =>
      install(transaction, config, '--no-frozen-lockfile', ...(what === 'lockfile' ? ['--lockfile-only'] : [])),
    async hookUp(transaction) {
      if (major < 9)
        throw new Refusal(`the hook needs pnpm 9 or later, and this project uses pnpm ${major}. "peer-policy check" works without it.`);
      const locks = lockfilePaths(config).map((file) => readLock(root, file));
      // Refuses a lockfile that is behind: bringing it up to date would change versions.
      if (locks.some(Boolean)) await project.readGraph();
      const pnpmfiles = wirePnpmfiles(transaction, config, major);
      const isStale = transaction.changed().length > 0 || locks.some((lock) => !lock?.fields.pnpmfileChecksum);
      transaction.write(HOOK_COPY, readFileSync(hookBundle));
      const lockfileOnly = (...flags: string[]) => install(transaction, config, '--lockfile-only', ...flags);
      if (isStale) await refreshChecksum(transaction, config, major >= 10 ? pnpmfiles[0] : undefined, lockfileOnly);
      return [HOOK_COPY, ...pnpmfiles];
    },
  };
}
