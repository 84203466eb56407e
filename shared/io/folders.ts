// Expands workspace patterns one segment at a time. A crawling glob library took a sixth of a whole
// check.
import { readdirSync } from 'node:fs';
import type picomatch from 'picomatch';
import type { Matcher } from '../text/globs';
import { recordLook } from './files';

const below = (folder: string, name: string) => (folder === '.' ? name : `${folder}/${name}`);

const isGlob = (pattern: string) => /[*?[{]|[@+!]\(/.test(pattern);

/**
 * As the managers' glob libraries read a pattern. A wildcard takes a name that starts with a dot
 * only with `dot`.
 */
export function folderGlob(pattern: string, dot = false): Matcher {
  if (!isGlob(pattern)) return (path) => path === pattern;
  const isMatch = (require('picomatch/posix') as typeof picomatch)(pattern, {
    dot,
    nonegate: true,
    posix: true,
  });
  return (path) => isMatch(path);
}

export interface Layout {
  include: string[];
  isExcluded: Matcher;
  manifestFiles: string[];
  /** Folders that are never looked into. */
  never: string[];
  /** Whether "!(old)" takes a name that starts with a dot. */
  negationTakesDots?: boolean;
}

function expand(root: string, pattern: string, layout: Layout): string[] {
  const { never, negationTakesDots } = layout;
  function subfolders(folder: string, takes: Matcher, followLinks: boolean): string[] {
    try {
      recordLook(`${root}/${folder}`);
      return readdirSync(`${root}/${folder}`, { withFileTypes: true })
        .filter(
          (entry) =>
            (entry.isDirectory() || (followLinks && entry.isSymbolicLink())) &&
            takes(entry.name) &&
            !never.includes(entry.name),
        )
        .map(({ name }) => below(folder, name));
    } catch {
      // A pattern may name a folder that is not there.
      return [];
    }
  }
  const isVisible = (name: string) => !name.startsWith('.');
  function withDescendants(folders: string[]): string[] {
    const all = new Set(folders);
    for (const folder of all)
      for (const child of subfolders(folder, isVisible, false)) all.add(child);
    return [...all];
  }

  // Braces may hold slashes, so they go first.
  const [, head, options, tail] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/.exec(pattern) ?? [];
  if (options)
    return options.split(',').flatMap((option) => expand(root, head + option + tail, layout));

  return pattern.split('/').reduce(
    (folders, segment) => {
      if (segment === '**') return withDescendants(folders);
      if (segment === '.' || segment === '') return folders;
      if (!isGlob(segment)) return folders.map((folder) => below(folder, segment));
      const isMatch = segment === '*' ? isVisible : folderGlob(segment);
      const takesDots = segment.startsWith('!(') ? negationTakesDots : /(^|[(|])\./.test(segment);
      const takes = (name: string) => isMatch(name) && (isVisible(name) || takesDots === true);
      return folders.flatMap((folder) => subfolders(folder, takes, true));
    },
    ['.'],
  );
}

/**
 * The root, as ".", and every folder that the layout takes in and that holds a manifest, except
 * those `known`.
 */
export function findWorkspaceFolders(
  root: string,
  layout: Layout,
  known = new Set<string>(),
): string[] {
  const matching = new Set(layout.include.flatMap((pattern) => expand(root, pattern, layout)));
  const hasManifest = (folder: string) =>
    layout.manifestFiles.some((file) => recordLook(`${root}/${folder}/${file}`));
  const found = [...matching].filter(
    (folder) =>
      folder !== '.' && !known.has(folder) && hasManifest(folder) && !layout.isExcluded(folder),
  );
  return [...(known.has('.') ? [] : ['.']), ...found.sort()];
}
