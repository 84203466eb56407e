import type picomatch from 'picomatch';

export type Matcher = (text: string) => boolean;

function compile(patterns: readonly string[], options: { bash?: boolean }): Matcher {
  const tests = patterns.map((pattern) => {
    const negated = pattern.startsWith('!');
    const glob = negated ? pattern.slice(1) : pattern;
    const isMatch = /[*?[{]/.test(glob)
      ? (require('picomatch/posix') as typeof picomatch)(glob, { ...options, dot: true, noextglob: true, nonegate: true })
      : undefined;
    return { negated, test: (text: string) => text === glob || isMatch?.(text) === true };
  });
  const onlyExclusions = tests.length > 0 && tests.every(({ negated }) => negated);
  return (text) => {
    const last = tests.findLast(({ test }) => test(text));
    return last ? !last.negated : onlyExclusions;
  };
}

/** In a name, `*` also crosses the `/` of a scope. A later `!pattern` takes names out again. */
export const matchNames = (patterns: readonly string[]): Matcher => compile(patterns, { bash: true });

/** Paths may be written as on Windows, or with `./` or a closing slash. */
export const normalizePattern = (pattern: string): string => pattern.replaceAll('\\', '/').replace(/(?<=^!?)\.\/(?=.)|(?<=.)\/$/g, '');

/** In a path, `*` is one folder and `**` is any number. */
export const matchPaths = (patterns: readonly string[]): Matcher => compile(patterns.map(normalizePattern), {});
