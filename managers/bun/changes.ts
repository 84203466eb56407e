// Installing and asking the registry, as the project's own Bun would.
import type { Changes, Trial } from '../../shared/commands/project';
import { refuseDrift } from '../../shared/graph/drift';
import { Copy } from '../../shared/io/copy/copy';
import { runInstall } from '../../shared/io/process';
import { fieldsOf, isTrue } from '../../shared/text/collections';
import { unlessRefused } from '../../shared/text/errors';
import { AFTER_INSTALL, proveGuard, wireGuard } from '../guard-script';
import { manifestsIn } from '../npm/workspaces';
import { readBunGraph } from './graph';
import { BUN_LOCKFILE, readBunLock } from './lockfile';
import { isOldIn } from './release';
import { bunNpmrc, bunfig } from './settings';
import { removeStaleCopies } from './stale';

/** Bun can be set to write a yarn.lock beside its own, and deletes a binary one that it replaces. */
const LOCKFILES = [BUN_LOCKFILE, 'bun.lockb', 'yarn.lock'];

function trialIn(copy: Copy, from: string): Trial {
  const { root } = copy;
  const onLockfile = (command: string) =>
    copy.install(['bun', command, '--lockfile-only', '--ignore-scripts']);
  return {
    copy,
    readGraph: async () => refuseDrift(readBunGraph(root, copy.placeOf(from))),
    resolve: () => onLockfile('install'),
    async dedupe() {
      if (isOldIn(root)() === false) await onLockfile('dedupe');
    },
    hookUp: async () => wireGuard(copy, [AFTER_INSTALL]),
    prove() {
      // The rest of bunfig.toml may need the project's packages, as a security scanner does.
      const inBunfig = isTrue(bunfig(root).ignoreScripts);
      const inNpmrc = isTrue(bunNpmrc(root)['ignore-scripts']);
      return proveGuard(copy, {
        manager: 'bun',
        files: inBunfig ? { 'bunfig.toml': '[install]\nignoreScripts = true\n' } : {},
        setting: inNpmrc ? 'ignore-scripts' : inBunfig ? 'ignoreScripts' : undefined,
      });
    },
  };
}

export const bunChanges = (root: string, from = process.cwd()): Changes => ({
  registry: async () => (await import('./registry')).bunRegistry(root),
  async trial(control) {
    const locked = () => Object.keys(fieldsOf(readBunLock(root).workspaces));
    const needs = { manager: 'bun', files: manifestsIn(root, locked), lockfiles: LOCKFILES };
    return trialIn(new Copy(root, needs, control), from);
  },
  install({ control }) {
    removeStaleCopies(root);
    return runInstall(['bun', 'install', '--frozen-lockfile'], { cwd: root, ...control });
  },
  forgetInstall: () => unlessRefused(() => removeStaleCopies(root)),
});
