// What pnpm notes of its last install. It believes these notes, and does not look at node_modules.
import { rmSync } from 'node:fs';
import { join } from 'node:path';

export const INSTALLED_LOCKFILE = 'node_modules/.pnpm/lock.yaml';

/** What its shortcut for a repeat install goes by. Early releases of 10 have the second. */
export const STATE_FILES = [
  'node_modules/.pnpm-workspace-state-v1.json',
  'node_modules/.pnpm-workspace-state.json',
];

/** For after an install that was not finished. The next one would say "Already up to date". */
export function forgetInstall(root: string): void {
  for (const file of [...STATE_FILES, INSTALLED_LOCKFILE])
    rmSync(join(root, file), { force: true });
}
