import picomatch from 'picomatch/posix';

export type Matcher = (text: string) => boolean;

function compile(patterns: readonly string[], options: { bash?: boolean }): Matcher {
  const tests = patterns.map((pattern) => {
    const negated = pattern.startsWith('!');
    const glob = negated ? pattern.slice(1) : pattern;
    const isMatch = glob.includes('*') ? picomatch(glob, { ...options, dot: true, noextglob: true, nonegate: true }) : undefined;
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

/** In a path, `*` is one folder and `**` is any number. Paths may be written as on Windows, or with `./`. */
export const matchPaths = (patterns: readonly string[]): Matcher =>
  compile(
    patterns.map((pattern) => pattern.replaceAll('\\', '/').replace(/(?<=^!?)\.\/(?=.)|(?<=.)\/$/g, '')),
    {},
  );
