import { findUp } from '../../shared/io/files';

export const WORKSPACE_FILE = 'pnpm-workspace.yaml';

export const LOCKFILE = 'pnpm-lock.yaml';

export const MANIFEST_FILES = ['package.json', 'package.json5', 'package.yaml'];

/** The project that pnpm would work on from this folder. */
export const findRoot = (folder: string): string =>
  findUp(folder, WORKSPACE_FILE) ?? findUp(folder, ...MANIFEST_FILES) ?? folder;
