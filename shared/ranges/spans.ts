// Ranges as stretches of releases.
//
// Nearly every peer range is a few carets and bounds, and nearly every version a plain release.
// Loading semver and parsing a monorepo's ranges with it takes a tenth of a check, and most of a
// run-time one, so those are read here. Anything else is left to semver, and a property test holds
// the two equal.

export type Release = [major: number, minor: number, patch: number];

/** From the first release up to, but without, the second. */
export type Span = [from: Release, to: Release];

const NUMBER = '(0|[1-9]\\d{0,8})';
const PRERELEASE = '(-(?:0|[a-z]{1,20}(?:\\.(?:0|[1-9]\\d{0,8}))?))';
const ANY = '\\.[x*]';
const VERSION = new RegExp(`^${NUMBER}\\.${NUMBER}\\.${NUMBER}${PRERELEASE}?$`);
const COMPARATOR = new RegExp(
  `(\\^|~|[<>]=?|) ?${NUMBER}(?:${ANY}(?:${ANY})?|\\.${NUMBER}(?:${ANY}|\\.${NUMBER}${PRERELEASE}?)?)?(?: +|$)`,
  'y',
);

export const EVERYTHING: Span = [
  [0, 0, 0],
  [Infinity, 0, 0],
];

export const order = (a: Release, b: Release): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

export const meet = (a: Span, b: Span): Span => [
  order(a[0], b[0]) > 0 ? a[0] : b[0],
  order(a[1], b[1]) < 0 ? a[1] : b[1],
];

/**
 * The releases that one comparator takes. `parts` are the numbers that it gives, which may be fewer
 * than three.
 */
export function spanOf(operator: string, parts: number[], isPrerelease: boolean): Span {
  const [major = 0, minor = 0, patch = 0] = parts;
  const from: Release = [major, minor, patch];
  const after = (length: number): Release =>
    length === 1
      ? [major + 1, 0, 0]
      : length === 2
        ? [major, minor + 1, 0]
        : [major, minor, patch + 1];
  // A prerelease comes just before its release, and is none itself.
  const next = isPrerelease ? from : after(parts.length);
  if (operator === '^')
    return [from, after(Math.min(parts.length, major > 0 ? 1 : minor > 0 ? 2 : 3))];
  if (operator === '~') return [from, after(Math.min(parts.length, 2))];
  if (operator.startsWith('>')) return [operator === '>' ? next : from, EVERYTHING[1]];
  if (operator.startsWith('<')) return [EVERYTHING[0], operator === '<' ? from : next];
  return [from, next];
}

/** The releases that the range takes, or undefined if it is not a simple one. */
export function simpleSpans(range: string): Span[] | undefined {
  const spans: Span[] = [];
  for (const alternative of range.split('||')) {
    const text = alternative.trim().replace(/^([\d.]+) - ([\d.]+)$/, '>=$1 <=$2');
    let span = EVERYTHING;
    for (COMPARATOR.lastIndex = 0; text !== '*' && COMPARATOR.lastIndex < text.length;) {
      const comparator = COMPARATOR.exec(text);
      if (!comparator) return undefined;
      span = meet(
        span,
        spanOf(
          comparator[1] ?? '',
          comparator.slice(2, 5).filter(Boolean).map(Number),
          comparator[5] !== undefined,
        ),
      );
    }
    spans.push(span);
  }
  return spans;
}

interface SimpleVersion {
  release: Release;
  isPrerelease: boolean;
}

const versions = new Map<string, SimpleVersion | undefined>();

/** Undefined if the version is not a simple one. */
export function simpleVersion(version: string): SimpleVersion | undefined {
  const known = versions.get(version);
  if (known || versions.has(version)) return known;
  return versions.set(version, readVersion(version)).get(version);
}

function readVersion(version: string): SimpleVersion | undefined {
  const parts = VERSION.exec(version);
  return parts
    ? {
        release: [Number(parts[1]), Number(parts[2]), Number(parts[3])],
        isPrerelease: parts[4] !== undefined,
      }
    : undefined;
}

export const inSpans = (release: Release, spans: Span[]): boolean =>
  spans.some((span) => order(release, span[0]) >= 0 && order(release, span[1]) < 0);
