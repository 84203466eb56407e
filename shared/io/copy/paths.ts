// Between a path and its place in a copy. The whole path is made again there, so the same relative
// path leads from one thing to another in both.
import nodePath from 'node:path';

/** Stands for the top of the file system. */
const TOP = '_';

const IN_COPY = /^.*[\\/]peer-policy-copy-\w+-\d+-\w{6}[\\/]_(?:[\\/]|$)(.*)$/s;

export const topOf = (base: string): string => nodePath.join(base, TOP);

/** On Windows, `C:\x` becomes `C\x` there, and `\\server\share` becomes `UNC\server\share`. */
export const placeIn = (base: string, path: string, { join } = nodePath): string =>
  join(base, TOP, path.replace(/^([a-z]):/i, '$1').replace(/^\\\\/, 'UNC\\'));

/** What a path in a copy stands for. Any other path stands for itself. */
export function originalOf(path: string, { sep } = nodePath): string {
  const rest = IN_COPY.exec(path)?.[1];
  if (rest === undefined) return path;
  return sep === '/' ? `/${rest}` : rest.replace(/^UNC\\/, '\\\\').replace(/^(\w)(\\|$)/, '$1:\\');
}
