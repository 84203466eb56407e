// Which lockfiles a project has: one, one for each workspace, or one for each git branch.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { LOCKFILE_LIMIT, checkFile, findUp, readText } from '../../shared/io/files';
import { distinct, isTrue, stringsOf } from '../../shared/text/collections';
import { matchNames } from '../../shared/text/globs';
import type { Config } from './config';
import { LOCKFILE } from './root';
import { workspaceFolders } from './workspaces';

function currentBranch(root: string): string | undefined {
  const repository = findUp(root, '.git');
  if (!repository) return undefined;
  const git = join(repository, '.git');
  // In a worktree, .git is a file that says where the folder is.
  const folder = statSync(git).isFile()
    ? resolve(repository, readText(git)?.replace('gitdir:', '').trim() ?? '')
    : git;
  return /^ref: refs\/heads\/(.+)/.exec(readText(join(folder, 'HEAD')) ?? '')?.[1];
}

/** On a detached HEAD, pnpm 11 and later take the lockfile of a branch that holds the commit. */
function branchesHolding(cwd: string): string[] {
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const args = [
    'for-each-ref',
    'refs/heads',
    'refs/remotes',
    '--contains',
    'HEAD',
    '--format=%(refname) %(symref)',
  ];
  const lines = spawnSync('git', args, { cwd, encoding: 'utf8' }).stdout ?? '';
  return Array.from(
    lines.matchAll(/^refs\/(?:heads|remotes\/[^/]+)\/(\S+) $/gm),
    ([, branch = '']) => branch,
  ).sort();
}

const branchLockfile = (branch: string) =>
  `pnpm-lock.${branch.replace(/[^\w.-]/g, '!').toLowerCase()}.yaml`;

const foldersOf = (config: Config) =>
  config.sharedLockfile ? [config.lockfileFolder] : workspaceFolders(config);

function branchLockfilesIn(folder: string): string[] {
  return existsSync(folder)
    ? readdirSync(folder).filter((name) => /^pnpm-lock\..+\.yaml$/.test(name))
    : [];
}

function isOnMergingBranch({ root, get }: Config): boolean {
  const patterns = stringsOf(get('mergeGitBranchLockfilesBranchPattern'));
  return (
    isTrue(get('mergeGitBranchLockfiles')) ||
    (patterns.length > 0 && matchNames(patterns)(currentBranch(root) ?? ''))
  );
}

/**
 * Whether an install would merge branch lockfiles into the main one, so that no file has its graph.
 */
export const mergesLockfiles = (config: Config): boolean =>
  isOnMergingBranch(config) &&
  foldersOf(config).some((folder) => branchLockfilesIn(join(config.root, folder)).length > 0);

function branchesOf(config: Config): string[] {
  if (!isTrue(config.get('gitBranchLockfile')) || isOnMergingBranch(config)) return [];
  const branch = currentBranch(config.root);
  return branch ? [branch] : (config.major() ?? 11) > 10 ? branchesHolding(config.root) : [];
}

/** The lockfiles that the project should have, from its root. */
export function lockfilePaths(config: Config): string[] {
  const names = branchesOf(config)
    .map(branchLockfile)
    .filter(({ length }) => length <= 255);
  return foldersOf(config).map((folder) => {
    const exists = (name: string) => checkFile(join(config.root, folder, name), LOCKFILE_LIMIT);
    return posix.join(folder, names.find(exists) ?? LOCKFILE);
  });
}

/** Those that an install may write or delete. */
export function writtenLockfiles(config: Config): string[] {
  const names = (folder: string) => [
    LOCKFILE,
    ...branchesOf(config).slice(0, 1).map(branchLockfile),
    ...branchLockfilesIn(join(config.root, folder)),
  ];
  return distinct(
    foldersOf(config).flatMap((folder) => names(folder).map((name) => posix.join(folder, name))),
  );
}
