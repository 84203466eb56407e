import { findUp } from '../../shared/io/files';
import type { Manager } from '../manager';
import { readConfig } from './config';
import { WORKSPACE_FILE } from './root';

export const pnpm: Manager = {
  name: 'pnpm',
  lockfiles: ['pnpm-lock.yaml'],
  settingsFile: WORKSPACE_FILE,
  rootAbove(folder) {
    // A workspace may have a lockfile of its own.
    const root = findUp(folder, WORKSPACE_FILE);
    return root && root !== folder && !readConfig(root).sharedLockfile ? root : undefined;
  },
  open: async (root, from) => (await import('./project')).pnpmProject(root, from),
};
