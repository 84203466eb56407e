// Installing and asking the registry, as the project's own npm would.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Changes } from '../../shared/commands/project';
import { lastLines, runInstall, runManager } from '../../shared/io/process';
import { type Registry, youngerThan } from '../../shared/io/releases';
import type { Transaction } from '../../shared/io/transaction';
import { type Fields, distinct, isTrue, stringOf, stringsOf } from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import { AFTER_CHANGE, AFTER_INSTALL, proveGuard, wireGuard } from '../guard-script';
import { npmSettings } from '../npmrc';
import { IN_PLACE } from './dialect';
import { lockfileIn } from './lockfile';

const DAY = 24 * 60 * 60 * 1000;

function tooYoungBy(settings: Fields): Registry['isTooYoung'] {
  const days = Number(settings['min-release-age'] ?? 0);
  const cutoff =
    Date.parse(stringOf(settings.before) ?? '') || (days > 0 ? Date.now() - days * DAY : undefined);
  return cutoff === undefined
    ? undefined
    : youngerThan(cutoff, stringsOf(settings['min-release-age-exclude']));
}

export function npmChanges(root: string): Changes {
  const settings = npmSettings(root);
  const isStrict = !isTrue(settings['legacy-peer-deps']) && !isTrue(settings.force);
  const npm = (transaction: Transaction, ...args: string[]) =>
    transaction.letting([lockfileIn(root)], ['package.json'], async () => {
      const options = { cwd: root, signal: transaction.signal };
      const { status, output } = await runManager(['npm', ...args, '--no-audit'], options);
      if (status === 0) return;
      if (!output.includes('ERESOLVE'))
        throw new Refusal(`the install failed:\n${lastLines(output)}`);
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
    registry: async () =>
      (await import('../registry')).registryFrom(settings, root, tooYoungBy(settings)),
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
    async frozenRefusal({ signal }) {
      const { status, output } = await runManager(
        ['npm', 'ci', '--dry-run', '--ignore-scripts', '--no-audit'],
        { cwd: root, signal },
      );
      return status === 0
        ? undefined
        : `npm ci would refuse the result:\n${lastLines(
            output
              .replace(/^npm (warn|error$).*\n/gm, '')
              .split('\n')
              .slice(0, 14)
              .join('\n'),
          )}`;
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
