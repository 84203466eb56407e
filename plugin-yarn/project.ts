// A Yarn project, for the commands.
import { Configuration, type PluginConfiguration } from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import type { Project } from '../shared/commands/project';
import { Refusal } from '../shared/text/errors';
import { commandOf } from './dialect';
import { toGraph } from './graph';
import { incomplete, resolveFromLockfile } from './lockfile';
import type { Fetching } from './lost-ranges';

export async function openProject(
  cwd: PortablePath,
  plugins: PluginConfiguration,
): Promise<Project> {
  let configuration: Configuration | undefined = await Configuration.find(cwd, plugins);
  const { projectCwd } = configuration;
  if (!projectCwd)
    throw new Refusal(`there is no project at or above ${npath.fromPortablePath(cwd)}.`);
  const forChanges = configuration;
  let fetching: Fetching = 'never';
  return {
    root: npath.fromPortablePath(projectCwd),
    command: () => commandOf(forChanges),
    async readGraph(scope) {
      // `fix` edits the configuration, so it serves one reading.
      const current = configuration ?? (await Configuration.find(cwd, plugins));
      configuration = undefined;
      const resolved = await resolveFromLockfile(current, projectCwd, scope);
      return toGraph(resolved, fetching, incomplete.has(resolved));
    },
    async changes() {
      fetching = 'always';
      return (await import('./changes')).yarnChanges(forChanges, projectCwd);
    },
  };
}
