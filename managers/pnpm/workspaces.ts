// A pnpm project's workspaces.
import { join } from 'node:path';
import { findWorkspaceFolders, folderGlob } from '../../shared/io/folders';
import { usesOptional } from '../../shared/ranges/optional';
import { stringsOf } from '../../shared/text/collections';
import { normalizePattern } from '../../shared/text/globs';
import type { Config } from './config';
import { readManifestIn } from './manifests';
import { MANIFEST_FILES } from './root';

/** The root and every folder that pnpm-workspace.yaml takes in, except those `known`. */
export function workspaceFolders({ root, workspace }: Config, known?: Set<string>): string[] {
  const patterns = stringsOf(workspace?.packages).map(normalizePattern);
  // An exclusion holds wherever it stands. pnpm matches the manifest's path, so "a/**" takes in
  // "a".
  const tests = patterns.flatMap((pattern) =>
    pattern.startsWith('!') ? folderGlob(`${pattern.slice(1)}/package.json`) : [],
  );
  const layout = {
    include: patterns.filter((pattern) => !pattern.startsWith('!')),
    isExcluded: (folder: string) => tests.some((test) => test(`${folder}/package.json`)),
    manifestFiles: MANIFEST_FILES,
    negationTakesDots: true,
    never: ['node_modules', 'bower_components'],
  };
  return findWorkspaceFolders(root, layout, known);
}

export const workspacesUseOptional = (config: Config): boolean =>
  workspaceFolders(config).some((folder) =>
    usesOptional(readManifestIn(join(config.root, folder))?.manifest.fields ?? {}),
  );
