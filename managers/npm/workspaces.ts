// The `workspaces` of a package.json, as npm reads them. A differential test holds this equal to
// npm's own library.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { findWorkspaceFolders, folderGlob } from '../../shared/io/folders';
import { readJsonFields } from '../../shared/io/json';
import { type Fields, isFields, stringsOf } from '../../shared/text/collections';
import { unlessRefused } from '../../shared/text/errors';
import { normalizePattern } from '../../shared/text/globs';

const workspacePatternsOf = ({ workspaces }: Fields): string[] =>
  stringsOf(isFields(workspaces) ? workspaces.packages : workspaces);

/** Releases of npm and Bun differ in exclusions, braces and the like. */
export const hasPlainPatterns = (manifest: Fields): boolean =>
  !workspacePatternsOf(manifest).some((pattern) => /[!{([\\]/.test(pattern));

/**
 * npm also matches exclusions against the text of the other patterns. There, "a/**" does not take
 * in "a".
 */
const covers = (exclusion: string, pattern: string) =>
  folderGlob(exclusion.replace(/\/\*\*$/, '/**/*'))(pattern);

export function npmWorkspaceFolders(root: string, manifest: Fields): string[] {
  const include: string[] = [];
  let excluded: string[] = [];
  for (const written of workspacePatternsOf(manifest)) {
    const [, marks = '', rest = ''] = /^(!*)(?:\.?\/+)?(.*)$/s.exec(written) ?? [];
    const pattern = normalizePattern(rest);
    if (marks.length % 2 === 1) {
      excluded.push(pattern);
      continue;
    }
    // A later pattern lifts the whole of an exclusion that matches its text.
    excluded = excluded.filter((exclusion) => !covers(exclusion, pattern));
    include.push(pattern);
  }
  const isVoid = (pattern: string) => excluded.some((exclusion) => covers(exclusion, pattern));
  const tests = excluded.map((pattern) => folderGlob(pattern, true));
  const isExcluded = (folder: string) => tests.some((test) => test(folder));
  return findWorkspaceFolders(root, {
    include: include.filter((one) => !isVoid(one)),
    isExcluded,
    manifestFiles: ['package.json'],
    never: ['node_modules'],
  });
}

/** With the root's. `locked` are the lockfile's folders, in case the manager finds more than we do. */
export function manifestsIn(root: string, locked: () => string[]): string[] {
  const folders = npmWorkspaceFolders(root, readJsonFields(join(root, 'package.json')) ?? {});
  return [...folders, ...(unlessRefused(locked) ?? [])]
    .map((folder) => posix.join(folder, 'package.json'))
    .filter((file) => existsSync(join(root, file)));
}
