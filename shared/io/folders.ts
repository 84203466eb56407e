// Expands workspace patterns one segment at a time. A crawling glob library took a sixth of a whole check.
import { existsSync, readdirSync } from 'node:fs';
import { matchPaths, normalizePattern } from '../globs';

const NEVER = ['node_modules', 'bower_components'];

const below = (folder: string, name: string) => (folder === '.' ? name : `${folder}/${name}`);

function subfolders(root: string, folder: string, followLinks: boolean): string[] {
  try {
    return readdirSync(`${root}/${folder}`, { withFileTypes: true })
      .filter(
        (entry) =>
          (entry.isDirectory() || (followLinks && entry.isSymbolicLink())) && !entry.name.startsWith('.') && !NEVER.includes(entry.name),
      )
      .map(({ name }) => below(folder, name));
  } catch {
    // A pattern may name a folder that is not there.
    return [];
  }
}

function withDescendants(root: string, folders: string[]): string[] {
  const all = new Set(folders);
  for (const folder of all) for (const child of subfolders(root, folder, false)) all.add(child);
  return [...all];
}

function expand(root: string, pattern: string): string[] {
  let folders = ['.'];
  for (const segment of pattern.split('/')) {
    // Braces may hold slashes, so from there on every folder is a candidate.
    if (segment.includes('{')) return withDescendants(root, folders).filter(matchPaths([pattern]));
    if (segment === '**') folders = withDescendants(root, folders);
    else if (/[*?[]/.test(segment)) folders = folders.flatMap((folder) => subfolders(root, folder, true));
    else if (segment !== '.') folders = folders.map((folder) => below(folder, segment));
  }
  const isPlain = pattern.split('/').every((segment) => /^(\*\*?|[^*?[]*)$/.test(segment));
  return isPlain ? folders : folders.filter(matchPaths([pattern]));
}

/** The root, as ".", and every folder that matches the patterns and holds one of the manifest files, except those `known`. */
export function findWorkspaceFolders(root: string, patterns: string[], manifestFiles: string[], known = new Set<string>()): string[] {
  const isExcluded = matchPaths(patterns.flatMap((pattern) => (pattern.startsWith('!') ? pattern.slice(1) : [])));
  const matching = new Set(patterns.flatMap((pattern) => (pattern.startsWith('!') ? [] : expand(root, normalizePattern(pattern)))));
  const hasManifest = (folder: string) => manifestFiles.some((file) => existsSync(`${root}/${folder}/${file}`));
  const found = [...matching].filter((folder) => folder !== '.' && !known.has(folder) && hasManifest(folder) && !isExcluded(folder));
  return [...(known.has('.') ? [] : ['.']), ...found.sort()];
}
