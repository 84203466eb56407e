// A copy of a Yarn project.
import { type Configuration, Project, Workspace } from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import { homedir } from 'node:os';
import { dirname, join, posix, relative } from 'node:path';
import { Copy } from '../shared/io/copy/copy';
import { isWithin, slashed } from '../shared/io/files';
import type { Control } from '../shared/io/process';
import { Refusal } from '../shared/text/errors';
import { firstLine, lockfileOf } from './lockfile';

const pathOf = (configuration: Configuration, setting: 'cacheFolder' | 'installStatePath') =>
  npath.fromPortablePath(configuration.get(setting));

/** What an install writes beside the lockfile and the cache. */
export const installedFiles = (configuration: Configuration, root: string): string[] => [
  '.pnp.cjs',
  '.pnp.loader.mjs',
  '.pnp.data.json',
  slashed(relative(root, pathOf(configuration, 'installStatePath'))),
];

/** Of every workspace. `Project.find` would read the lockfile too, which is slow, and may be damaged. */
async function manifestsOf(project: Project): Promise<string[]> {
  const folders = new Set([project.cwd]);
  for (const folder of folders) {
    const workspace = new Workspace(folder, { project });
    await workspace.setup().catch((error: unknown) => {
      throw new Refusal(`Yarn cannot read the project: ${firstLine(error)}`);
    });
    for (const below of workspace.workspacesCwds) folders.add(below);
  }
  return Array.from(folders, (folder) =>
    posix.join(posix.relative(project.cwd, folder), 'package.json'),
  );
}

export interface YarnCopy {
  copy: Copy;
  /** They keep Yarn's writes in the copy, also where a setting has an absolute path. */
  variables: { YARN_CACHE_FOLDER: string; YARN_INSTALL_STATE_PATH: string };
}

export async function copyOfYarn(
  configuration: Configuration,
  projectCwd: PortablePath,
  control: Control,
): Promise<YarnCopy> {
  const root = npath.fromPortablePath(projectCwd);
  const [rcFile, cache] = [configuration.get('rcFilename'), pathOf(configuration, 'cacheFolder')];
  const ownCache = isWithin(root, cache) ? [cache] : [];
  // Yarn reads the user's settings anyway, and would be strict with them under another name.
  const usersOwn = isWithin(homedir(), dirname(root)) ? [join(homedir(), rcFile)] : [];
  const needs = {
    manager: 'yarn',
    files: [rcFile, ...(await manifestsOf(new Project(projectCwd, { configuration })))],
    lockfiles: [lockfileOf(configuration)],
    folders: ownCache,
    without: [
      ...installedFiles(configuration, root),
      ...usersOwn,
      ...ownCache.map((one) => join(one, '.gitignore')),
    ],
    packsFolders: true,
  };
  const copy = new Copy(root, needs, control);
  const variables = {
    YARN_CACHE_FOLDER: ownCache.map(copy.placeOf)[0] ?? cache,
    YARN_INSTALL_STATE_PATH: copy.placeOf(pathOf(configuration, 'installStatePath')),
  };
  return { copy, variables };
}
