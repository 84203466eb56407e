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

export async function openProject(
  cwd: PortablePath,
  plugins: PluginConfiguration,
): Promise<Project> {
  const configuration = await Configuration.find(cwd, plugins);
  const { projectCwd } = configuration;
  if (!projectCwd)
    throw new Refusal(`there is no project at or above ${npath.fromPortablePath(cwd)}.`);
  const root = npath.fromPortablePath(projectCwd);
  return {
    root,
    command: () => commandOf(configuration),
    async readGraph(scope) {
      const resolved = await resolveFromLockfile(configuration, projectCwd, scope);
      return toGraph(resolved, 'never', incomplete.has(resolved));
    },
    async readInstalled() {
      const { project } = await YarnProject.find(configuration, projectCwd);
      const workspaces = project.workspaces.map(({ relativeCwd, manifest }) =>
        createWorkspace(relativeCwd, toManifest(manifest.exportTo({}))),
      );
      const file = configuration.get('rcFilename');
      const { packageExtensions } = parseYaml(file, readText(join(root, file)) ?? '');
      return installedGraph(root, workspaces, {
        dialect: yarnDialect(seatIn(project)),
        settings: settingsOf(project),
        extensions: fieldsOf(packageExtensions),
      });
    },
    async changes() {
      return (await import('./changes')).yarnChanges(configuration, projectCwd, plugins);
    },
  };
}
