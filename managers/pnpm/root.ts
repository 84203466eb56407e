import { findUp } from '../../shared/io/files';

export const WORKSPACE_FILE = 'pnpm-workspace.yaml';

export const LOCKFILE = 'pnpm-lock.yaml';

/** What pnpm's shortcut for a repeat install goes by. Early releases of 10 have the second. */
export const STATE_FILES = [
  'node_modules/.pnpm-workspace-state-v1.json',
  'node_modules/.pnpm-workspace-state.json',
];

export const MANIFEST_FILES = ['package.json', 'package.json5', 'package.yaml'];

/** The project that pnpm would work on from this folder. */
export const findRoot = (folder: string): string =>
  findUp(folder, WORKSPACE_FILE) ?? findUp(folder, ...MANIFEST_FILES) ?? folder;
