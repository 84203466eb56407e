// A Yarn project, for the commands.
import { Configuration, type PluginConfiguration, Project as YarnProject } from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import { join } from 'node:path';
import type { Project } from '../shared/commands/project';
import { createWorkspace } from '../shared/graph/graph';
import { toManifest } from '../shared/graph/manifest';
import { readText } from '../shared/io/files';
import { installedGraph } from '../shared/io/installed';
import { fieldsOf } from '../shared/text/collections';
import { Refusal } from '../shared/text/errors';
import { parseYaml } from '../shared/text/yaml/parse';
import { commandOf, seatIn, settingsOf, yarnDialect } from './dialect';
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
  const root = npath.fromPortablePath(projectCwd);
  let fetching: Fetching = 'never';
  return {
    root,
    command: () => commandOf(forChanges),
    async readGraph(scope) {
      // `fix` edits the configuration, so it serves one reading.
      const current = configuration ?? (await Configuration.find(cwd, plugins));
      configuration = undefined;
      const resolved = await resolveFromLockfile(current, projectCwd, scope);
      return toGraph(resolved, fetching, incomplete.has(resolved));
    },
    async readInstalled() {
      const { project } = await YarnProject.find(forChanges, projectCwd);
      const workspaces = project.workspaces.map(({ relativeCwd, manifest }) =>
        createWorkspace(relativeCwd, toManifest(manifest.exportTo({}))),
      );
      const file = forChanges.get('rcFilename');
      const { packageExtensions } = parseYaml(file, readText(join(root, file)) ?? '');
      return installedGraph(root, workspaces, {
        dialect: yarnDialect(seatIn(project)),
        settings: settingsOf(project),
        extensions: fieldsOf(packageExtensions),
      });
    },
    async changes() {
      fetching = 'always';
      return (await import('./changes')).yarnChanges(forChanges, projectCwd);
    },
  };
}
