// Finds and reads a project's lockfiles: one, or with `sharedWorkspaceLockfile: false` one for each workspace.
import { statSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { Refusal } from '../../shared/errors';
import { LOCKFILE_LIMIT, checkFile, findUp, readText, refuseConflicts } from '../../shared/io/files';
import type { Config } from '../config';
import { workspaceFolders } from '../workspaces';
import { Lock } from './lock';
import { parseYaml } from './yaml';

export const LOCKFILE = 'pnpm-lock.yaml';

function currentBranch(root: string): string | undefined {
  const repository = findUp(root, '.git');
  if (!repository) return undefined;
  const git = join(repository, '.git');
  // In a worktree, .git is a file that says where the folder is.
  const folder = statSync(git).isFile() ? resolve(repository, readText(git)?.replace('gitdir:', '').trim() ?? '') : git;
  return /^ref: refs\/heads\/(.+)/.exec(readText(join(folder, 'HEAD')) ?? '')?.[1];
}

/** The lockfiles that the project should have, from its root. */
export function lockfilePaths(config: Config): string[] {
  const branch = config.gitBranchLockfile ? currentBranch(config.root) : undefined;
  return (config.sharedLockfile ? [config.lockfileFolder] : workspaceFolders(config)).map((folder) => {
    const ofBranch = branch && posix.join(folder, `pnpm-lock.${branch.replace(/[^\w.-]/g, '!').toLowerCase()}.yaml`);
    return ofBranch && checkFile(join(config.root, ofBranch), LOCKFILE_LIMIT) ? ofBranch : posix.join(folder, LOCKFILE);
  });
}

/** Undefined if the file is absent or empty. */
export function readLock(root: string, file: string): Lock | undefined {
  const text = readText(join(root, file), LOCKFILE_LIMIT);
  if (text === undefined || !/\S/.test(text)) return undefined;
  refuseConflicts(file, text, 'Run pnpm install, which resolves it.');
  const document = parseYaml(file, text);
  // On a first install, pnpm may have written only the document for its own tools.
  if (Object.keys(document).length === 0 && text.startsWith('---')) return undefined;
  const lock = new Lock(file, document);
  if (lock.lacksSnapshots || lock.importers.size === 0)
    throw new Refusal(`the lockfile ${file} is cut short. Restore it, or run pnpm install.`);
  return lock;
}
