// Installing and asking the registry, as the project's own npm would.
import type { Changes, Trial } from '../../shared/commands/project';
import { refuseDrift } from '../../shared/graph/drift';
import { Copy } from '../../shared/io/copy/copy';
import { excerptOf } from '../../shared/io/excerpt';
import { type Outcome, refuseFailed, runManager } from '../../shared/io/process';
import { type Fields, distinct, isTrue } from '../../shared/text/collections';
import { AFTER_CHANGE, AFTER_INSTALL, proveGuard, wireGuard } from '../guard-script';
import { npmSettings } from '../npmrc';
import { IN_PLACE } from './dialect';
import { readNpmGraph } from './graph';
import { readEntries } from './lockfile';
import { manifestsIn } from './workspaces';

/** npm keeps a yarn.lock that it finds up to date too. */
const LOCKFILES = ['package-lock.json', 'npm-shrinkwrap.json', 'yarn.lock'];

async function npm(run: (command: string[]) => Promise<Outcome>, ...args: string[]) {
  const command = ['npm', ...args, '--no-audit'];
  const outcome = await run(command);
  // npm cannot move a ring of peers while the lockfile has the old one. The verdict is taken on the
  // result.
  const isStuck = outcome.status !== 0 && outcome.output.includes('ERESOLVE');
  refuseFailed(isStuck ? await run([...command, '--force']) : outcome);
}

function trialIn(copy: Copy, from: string, settings: Fields): Trial {
  const onLockfile = (...args: string[]) =>
    npm((command) => copy.run(command), ...args, '--package-lock-only', '--ignore-scripts');
  return {
    copy,
    readGraph: async () => refuseDrift(readNpmGraph(copy.root, copy.placeOf(from))),
    resolve: (goesBack) => onLockfile('install', ...(goesBack ? [IN_PLACE] : [])),
    async hoistAgain(copies) {
      // npm would read such a name as a flag.
      const named = copies.filter(({ name }) => !name.startsWith('-'));
      const words = named.flatMap(({ name, folder }) => [name, `--workspace=${folder}`]);
      if (words.length > 0) await onLockfile('update', ...distinct(words));
    },
    dedupe: () => onLockfile('dedupe'),
    async frozenRefusal() {
      const command = ['npm', 'ci', '--dry-run', '--ignore-scripts', '--no-audit'];
      const { status, output } = await copy.run(command);
      // After its reasons, npm prints the whole manual of the command.
      const [reasons = ''] = output.replace(/^npm warn.*\n/gim, '').split(/.*Clean install a/);
      return status === 0 ? undefined : `npm ci would refuse the result:\n${excerptOf(reasons)}`;
    },
    hookUp: async () => wireGuard(copy, [AFTER_CHANGE, AFTER_INSTALL]),
    prove: () =>
      proveGuard(copy, {
        manager: 'npm',
        flags: ['--no-audit', '--no-fund', '--no-update-notifier'],
        setting: isTrue(settings['ignore-scripts']) ? 'ignore-scripts' : undefined,
      }),
  };
}

export function npmChanges(root: string, from = process.cwd()): Changes {
  const settings = npmSettings(root);
  return {
    registry: async () => (await import('./registry')).npmRegistry(root),
    needsOverrides: !isTrue(settings['legacy-peer-deps']) && !isTrue(settings.force),
    async trial(control) {
      const locked = () =>
        [...readEntries(root).keys()].filter((one) => !one.includes('node_modules/'));
      const needs = { manager: 'npm', files: manifestsIn(root, locked), lockfiles: LOCKFILES };
      return trialIn(new Copy(root, needs, control), from, settings);
    },
    // `npm ci` would empty node_modules first. This saves no lockfile either.
    install: ({ control }) =>
      npm((command) => runManager(command, { cwd: root, ...control }), 'install', '--no-save'),
  };
}
