import { stripComments } from 'jsonc-parser';
import { sep } from 'node:path';
import { findWorkspaceFolders } from '../shared/io/folders';
import { readText } from '../shared/io/files';
import { type Manifest, readJsonFields, toManifest } from '../shared/manifest';
import { type Config, workspacePatterns } from './config';
import { parseYaml } from './lockfile/yaml';
import { MANIFEST_FILES } from './root';

/** The root and every folder that pnpm-workspace.yaml takes in, except those `known`. */
export const workspaceFolders = (config: Config, known?: Set<string>): string[] =>
  findWorkspaceFolders(config.root, workspacePatterns(config), MANIFEST_FILES, known);

export function readManifestIn(folder: string): { manifest: Manifest; fileName: string } | undefined {
  for (const fileName of MANIFEST_FILES) {
    const path = folder + sep + fileName;
    const text = fileName === 'package.json' ? undefined : readText(path);
    // Without its comments, JSON5 as people write it is YAML.
    const fields =
      fileName === 'package.json'
        ? readJsonFields(path)
        : text && parseYaml(path, fileName.endsWith('5') ? stripComments(text, ' ') : text);
    if (fields) return { manifest: toManifest(fields), fileName };
  }
  return undefined;
}
