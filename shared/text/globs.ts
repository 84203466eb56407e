// Lists of patterns, as a policy has them.
import { compileGlob } from './pattern';

export type Matcher = (text: string) => boolean;

/**
 * The last pattern that matches decides, and `!` makes it exclude. Exclusions alone leave
 * everything else in.
 */
export function matchList<T>(
  patterns: readonly string[],
  compile: (pattern: string) => (value: T) => boolean,
): (value: T) => boolean {
  const tests = patterns.map((pattern) => {
    const negated = pattern.startsWith('!');
    return { negated, test: compile(negated ? pattern.slice(1) : pattern) };
  });
  const onlyExclusions = tests.length > 0 && tests.every(({ negated }) => negated);
  return (value) => {
    const last = tests.findLast(({ test }) => test(value));
    return last ? !last.negated : onlyExclusions;
  };
}

export const matchNames = (patterns: readonly string[]): Matcher =>
  matchList(patterns, (pattern) => compileGlob(pattern, false));

/** Paths may be written as on Windows, or with `./` or a closing slash. */
export const normalizePattern = (pattern: string): string =>
  pattern.replaceAll('\\', '/').replace(/(?<=^!?)\.\/(?=.)|(?<=.)\/$/g, '');

/**
 * A part of a pattern that is the name of one of the `folders`, such as "[slug]", means that
 * folder.
 */
export function matchPaths(patterns: readonly string[], folders: Set<string>): Matcher {
  const literally = (part: string) =>
    folders.has(part) ? part.replace(/[[\](){}]/g, '\\$&') : part;
  return matchList(patterns.map(normalizePattern), (pattern) =>
    compileGlob(pattern.split('/').map(literally).join('/'), true),
  );
}
