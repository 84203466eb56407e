// Installing and asking the registry, as the project's own npm would.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Changes } from '../../shared/commands/project';
import { askVersion } from '../../shared/io/ask';
import { ROOT_MANIFEST } from '../../shared/io/changes/managers-part';
import type { Transaction } from '../../shared/io/changes/transaction';
import { excerptOf } from '../../shared/io/excerpt';
import { failedInstall, runInstall, runManager } from '../../shared/io/process';
import { fits } from '../../shared/ranges/fits';
import { distinct, isTrue } from '../../shared/text/collections';
import { AFTER_CHANGE, AFTER_INSTALL, proveGuard, wireGuard } from '../guard-script';
import { npmSettings } from '../npmrc';
import { IN_PLACE } from './dialect';
import { lockfileIn } from './lockfile';

export function npmChanges(root: string): Changes {
  const settings = npmSettings(root);
  const isStrict = !isTrue(settings['legacy-peer-deps']) && !isTrue(settings.force);
  // npm keeps a yarn.lock that it finds up to date too.
  const generated = () => [lockfileIn(root), 'yarn.lock'];
  const npm = (transaction: Transaction, ...args: string[]) =>
    transaction.letting(generated(), [ROOT_MANIFEST], async () => {
      const options = { cwd: root, ...transaction.control };
      const { status, output } = await runManager(['npm', ...args, '--no-audit'], options);
      if (status === 0) return;
      if (!output.includes('ERESOLVE')) throw failedInstall(output);
      // npm cannot move a ring of peers while the lockfile has the old one. The verdict is taken on
      // the result.
      await runInstall(['npm', ...args, '--no-audit', '--force'], options);
    });

  // npm also records the new tree as installed, and would then install nothing. Without that record
  // it looks.
  const onLockfile = (transaction: Transaction, ...args: string[]) =>
    npm(transaction, ...args, '--package-lock-only', '--ignore-scripts').finally(() =>
      rmSync(join(root, 'node_modules/.package-lock.json'), { force: true }),
    );

  return {
    registry: async () => (await import('./registry')).npmRegistry(root),
    needsOverrides: isStrict,
    install: (transaction, what, goesBack) =>
      what === 'lockfile'
        ? onLockfile(transaction, 'install', ...(goesBack ? [IN_PLACE] : []))
        : npm(transaction, 'install'),
    async hoistAgain(transaction, copies) {
      // npm would read such a name as a flag.
      const named = copies.filter(({ name }) => !name.startsWith('-'));
      const words = named.flatMap(({ name, folder }) => [name, `--workspace=${folder}`]);
      if (words.length > 0) await onLockfile(transaction, 'update', ...distinct(words));
    },
    dedupe: (transaction) => onLockfile(transaction, 'dedupe'),
    async frozenRefusal({ control }) {
      // Up to npm 10.4, `npm ci` empties node_modules even in a dry run.
      const isHarmless = fits(askVersion('npm', root) ?? '', '>=10.5.2');
      const command = isHarmless ? ['ci'] : ['install', '--package-lock-only'];
      const { status, output } = await runManager(
        ['npm', ...command, '--dry-run', '--ignore-scripts', '--no-audit'],
        { cwd: root, ...control },
      );
      // After its reasons, npm prints the whole manual of the command.
      const [reasons = ''] = output.replace(/^npm warn.*\n/gim, '').split(/.*Clean install a/);
      return status === 0 ? undefined : `npm ci would refuse the result:\n${excerptOf(reasons)}`;
    },
    hookUp: async (transaction) => wireGuard(transaction, [AFTER_CHANGE, AFTER_INSTALL]),
    prove: (transaction) =>
      proveGuard(transaction, {
        manager: 'npm',
        flags: ['--no-audit', '--no-fund', '--no-update-notifier'],
        setting: isTrue(settings['ignore-scripts']) ? 'ignore-scripts' : undefined,
      }),
  };
}
