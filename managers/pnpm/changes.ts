// Installing and hooking up, through the project's own pnpm.
import { readFileSync } from 'node:fs';
import type { Changes, Project } from '../../shared/commands/project';
import { copyCommands } from '../../shared/io/copies';
import { bundled } from '../../shared/io/files';
import { runInstall } from '../../shared/io/process';
import type { Transaction } from '../../shared/io/transaction';
import { Refusal } from '../../shared/text/errors';
import { dropChecksum, refreshChecksum } from './checksum';
import { type Config, readConfig } from './config';
import { lockfilePaths, writtenLockfiles } from './lockfile-paths';
import { readLock } from './lockfile/read';
import { HOOK_COPY, wirePnpmfiles } from './pnpmfile';
import { WORKSPACE_FILE } from './root';
import { askedMajor } from './sources';

/**
 * What pnpm's shortcut for a repeat install goes by. It must not outlast a lockfile that is taken
 * back.
 */
const STATE_FILE = 'node_modules/.pnpm-workspace-state-v1.json';

/** Runs pnpm on the project. */
function pnpm(transaction: Transaction, config: Config, ...args: string[]): Promise<void> {
  // With no terminal, pnpm would stop at its question before rebuilding node_modules. Peers are
  // ours to judge here.
  const env: Record<string, string> = {
    npm_config_confirm_modules_purge: 'false',
    npm_config_strict_peer_dependencies: 'false',
    pnpm_config_strict_peer_dependencies: 'false',
  };
  // Our frozen run only tests the checksum and installs nothing, so pnpm need not vet every entry
  // with the registry.
  if (args.includes('--frozen-lockfile')) env.pnpm_config_trust_lockfile = 'true';
  const work = () =>
    runInstall(['pnpm', ...args], { cwd: config.root, signal: transaction.signal, env });
  return transaction.letting(
    [...writtenLockfiles(config), STATE_FILE],
    [WORKSPACE_FILE, 'package.json'],
    work,
  );
}

export async function pnpmChanges(project: Project): Promise<Changes> {
  const { root } = project;
  const config = readConfig(root);
  return {
    registry: async () => (await import('./registry')).pnpmRegistry(root),
    install: (transaction, what) =>
      pnpm(
        transaction,
        config,
        'install',
        '--no-frozen-lockfile',
        ...(what === 'lockfile' ? ['--lockfile-only'] : []),
      ),
    dedupe: (transaction) => pnpm(transaction, config, 'dedupe', '--lockfile-only'),
    async hookUp(transaction) {
      const major = askedMajor(root);
      if (!major)
        throw new Refusal(
          '`pnpm --version` fails here. Run it to see why: pnpm may not be on the PATH, or refuse a setting.',
        );
      if (major < 9)
        throw new Refusal(
          `the hook needs pnpm 9 or later, and this project uses pnpm ${major}. "peer-policy check" works without it.`,
        );
      const current = readConfig(root, { major });
      const paths = lockfilePaths(current);
      const locks = paths.map((file) => readLock(root, file));
      // Refuses a lockfile that is behind: bringing it up to date would change versions.
      if (locks.some(Boolean)) await project.readGraph();
      const { files, isAlone } = wirePnpmfiles(transaction, current, major);
      const isStale =
        transaction.changed().length > 0 || locks.some((lock) => !lock?.fields.pnpmfileChecksum);
      transaction.write(HOOK_COPY, readFileSync(bundled('pnpm-hook.cjs')));

      const lockfileOnly = (...flags: string[]) =>
        pnpm(transaction, current, 'install', '--lockfile-only', ...flags);
      if (!isAlone && isStale)
        await refreshChecksum(
          transaction,
          current,
          major >= 10 ? files[0] : undefined,
          lockfileOnly,
        );
      if (isAlone)
        paths.forEach(
          (file, index) => locks[index]?.fields.pnpmfileChecksum && dropChecksum(transaction, file),
        );
      if (isAlone && !locks.some(Boolean)) await lockfileOnly('--no-frozen-lockfile');
      return [HOOK_COPY, ...files, ...copyCommands(transaction)];
    },
  };
}
