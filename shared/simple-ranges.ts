// Nearly every peer range is a few carets and bounds, and nearly every version a plain release. Loading semver and
// parsing a monorepo's ranges with it takes a tenth of a check, and most of a run-time one, so those are answered
// here. Anything else is left to semver, and a property test holds the two equal.

type Release = [major: number, minor: number, patch: number];

/** From the first release up to, but without, the second. */
type Span = [from: Release, to: Release];

const NUMBER = '(0|[1-9]\\d{0,8})';
const PRERELEASE = '-(?:0|[a-z]{1,20}(?:\\.\\d)?)';
const RELEASE = new RegExp(`^${NUMBER}\\.${NUMBER}\\.${NUMBER}$`);
const COMPARATOR = new RegExp(`(\\^|~|>=|<|) ?${NUMBER}(?:\\.x(?:\\.x)?|\\.${NUMBER}(?:\\.x|\\.${NUMBER}(${PRERELEASE})?)?)?(?: +|$)`, 'y');

const ZERO: Release = [0, 0, 0];
const END: Release = [Infinity, 0, 0];

const order = (a: Release, b: Release) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

function spanOf([, operator, first, second, third, prerelease]: RegExpExecArray): Span | undefined {
  const from: Release = [Number(first), Number(second ?? 0), Number(third ?? 0)];
  const [major, minor, patch] = from;
  if (operator === '>=') return [from, END];
  if (operator === '<') return [ZERO, from];
  if (second === undefined || (operator === '^' && major > 0)) return [from, [major + 1, 0, 0]];
  if (third === undefined || operator === '~' || (operator === '^' && minor > 0)) return [from, [major, minor + 1, 0]];
  return prerelease && !operator ? undefined : [from, [major, minor, patch + 1]];
}

/** The releases that the range takes, or undefined if it is not a simple one. */
export function simpleSpans(range: string): Span[] | undefined {
  const spans: Span[] = [];
  for (const alternative of range.split('||')) {
    const text = alternative.trim();
    const span: Span = [ZERO, END];
    for (COMPARATOR.lastIndex = 0; text !== '*' && COMPARATOR.lastIndex < text.length;) {
      const comparator = COMPARATOR.exec(text);
      const [from, to] = (comparator && spanOf(comparator)) ?? [];
      if (!from || !to) return undefined;
      if (order(from, span[0]) > 0) span[0] = from;
      if (order(to, span[1]) < 0) span[1] = to;
    }
    spans.push(span);
  }
  return spans;
}

/** Undefined if the version is not a plain release. */
export function inSpans(version: string, spans: Span[]): boolean | undefined {
  const parts = RELEASE.exec(version);
  if (!parts) return undefined;
  const release: Release = [Number(parts[1]), Number(parts[2]), Number(parts[3])];
  return spans.some((span) => order(release, span[0]) >= 0 && order(release, span[1]) < 0);
}
