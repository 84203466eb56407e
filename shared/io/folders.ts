import { posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { distinct } from '../collections';

/** The root, as ".", and every folder that matches the patterns and holds one of the manifest files. */
export function findWorkspaceFolders(root: string, patterns: string[], manifestFiles: string[]): string[] {
  const ending = manifestFiles.length > 1 ? `{${manifestFiles.join(',')}}` : manifestFiles.join();
  const globs = patterns.map((pattern) => `${pattern.replaceAll('\\', '/').replace(/\/+$/, '')}/${ending}`);
  const files =
    globs.length === 0
      ? []
      : globSync(globs, { cwd: root, ignore: ['**/node_modules/**', '**/bower_components/**'], expandDirectories: false });
  return distinct(['.', ...files.map((file) => posix.dirname(file)).sort()]);
}
