// Installing and asking the registry, as the project's own Bun would.
import type { Changes } from '../../shared/commands/project';
import { ROOT_MANIFEST } from '../../shared/io/changes/managers-part';
import type { Transaction } from '../../shared/io/changes/transaction';
import { runInstall } from '../../shared/io/process';
import { isTrue } from '../../shared/text/collections';
import { AFTER_INSTALL, proveGuard, wireGuard } from '../guard-script';
import { BUN_LOCKFILE } from './lockfile';
import { isOldIn } from './release';
import { bunNpmrc, bunfig } from './settings';
import { removeStaleCopies } from './stale';

/** Bun can be set to write a yarn.lock beside its own. */
const GENERATED = [BUN_LOCKFILE, 'yarn.lock'];

export function bunChanges(root: string): Changes {
  const bun = (transaction: Transaction, ...args: string[]) =>
    transaction.letting(GENERATED, [ROOT_MANIFEST], () =>
      runInstall(['bun', ...args], { cwd: root, ...transaction.control }),
    );
  return {
    registry: async () => (await import('./registry')).bunRegistry(root),
    install(transaction, what) {
      if (what === 'lockfile')
        return bun(transaction, 'install', '--lockfile-only', '--ignore-scripts');
      removeStaleCopies(root);
      return bun(transaction, 'install');
    },
    async dedupe(transaction) {
      if (isOldIn(root)() === false) await bun(transaction, 'dedupe', '--lockfile-only');
    },
    hookUp: async (transaction) => wireGuard(transaction, [AFTER_INSTALL]),
    prove(transaction) {
      // The rest of bunfig.toml may need the project's packages, as a security scanner does.
      const inBunfig = isTrue(bunfig(root).ignoreScripts);
      const inNpmrc = isTrue(bunNpmrc(root)['ignore-scripts']);
      return proveGuard(transaction, {
        manager: 'bun',
        files: inBunfig ? { 'bunfig.toml': '[install]\nignoreScripts = true\n' } : {},
        setting: inNpmrc ? 'ignore-scripts' : inBunfig ? 'ignoreScripts' : undefined,
      });
    },
  };
}
