// Which versions a set of ranges have in common.
import { distinct, ensure } from '../text/collections';
import { fits, parseRange, parseVersion } from './fits';
import { EVERYTHING, type Span, meet, order, simpleSpans, simpleVersion, spanOf } from './spans';

const hasReleases = ([from, to]: Span) => order(from, to) < 0;

const comparatorsOf = (range: string) =>
  parseRange(range)?.set.map((comparators) => comparators.filter(({ value }) => value !== '')) ??
  [];

/** Sorted, and with no two that share a release. */
function spansOf(range: string): Span[] {
  const spans =
    simpleSpans(range) ??
    comparatorsOf(range).map((comparators) =>
      comparators
        .map(({ operator, semver: { major, minor, patch, prerelease } }) =>
          spanOf(operator, [major, minor, patch], prerelease.length > 0),
        )
        .reduce(meet, EVERYTHING),
    );
  const merged: Span[] = [];
  for (const [from, to] of spans.filter(hasReleases).sort((a, b) => order(a[0], b[0]))) {
    const last = merged.at(-1);
    if (!last || order(last[1], from) <= 0) merged.push([from, to]);
    else if (order(last[1], to) < 0) last[1] = to;
  }
  return merged;
}

function intersect(left: Span[], right: Span[]): Span[] {
  const common: Span[] = [];
  for (let l = 0, r = 0, a, b; (a = left[l]) && (b = right[r]);) {
    common.push(meet(a, b));
    if (order(a[1], b[1]) < 0) l++;
    else r++;
  }
  return common.filter(hasReleases);
}

export interface Overlap {
  range: string;
  lowest: string;
}

/** The span as a person would write it. */
function written([from, to]: Span): Overlap {
  const lowest = from.join('.');
  if (to[0] === Infinity) return { lowest, range: lowest === '0.0.0' ? '*' : `>=${lowest}` };
  const sign = ['', '^', '~'].find((operator) => order(spanOf(operator, from, false)[1], to) === 0);
  return { lowest, range: sign === undefined ? `>=${lowest} <${to.join('.')}` : sign + lowest };
}

/** The stretches of versions that fit every range, lowest first. Empty when no version does. */
export function overlaps(all: Iterable<string>): Overlap[] {
  const ranges = distinct(all);
  const common = ranges.map(spansOf).reduce(intersect, [EVERYTHING]);
  if (common.length > 0) return common.map(written);

  // No release fits, but a prerelease that one of the ranges names still may.
  const named = ranges
    .filter((range) => /-[^ 0]/.test(range))
    .flatMap(comparatorsOf)
    .flat()
    .map(({ semver }) => semver.version);
  const prerelease = named
    .filter((version) => /-(?!0$)/.test(version))
    .sort(compareVersions)
    .findLast((version) => ranges.every((range) => fits(version, range)));
  return prerelease ? [{ range: prerelease, lowest: prerelease }] : [];
}

export function compareVersions(a: string, b: string): number {
  const [simpleA, simpleB] = [simpleVersion(a), simpleVersion(b)];
  if (simpleA && simpleB && !simpleA.isPrerelease && !simpleB.isPrerelease)
    return order(simpleA.release, simpleB.release);
  const [left, right] = [parseVersion(a), parseVersion(b)];
  return left && right ? left.compare(right) : Number(a > b) - Number(a < b);
}

const lines = new Map<string, string>();

/** The versions that `^` treats as one line: "19" for 19.1.0 and "0.5" for 0.5.2. */
export const lineOf = (version: string): string =>
  lines.get(version) ?? ensure(lines, version, () => /^(0\.\d+|\d+)/.exec(version)?.[0] ?? version);

const lowests = new Map<string, string | undefined>();

/** Whether a version that `range` refuses is later than something that it takes. */
export function isBeyond(version: string, range: string): boolean {
  const lowest = ensure(lowests, range, () => overlaps([range])[0]?.lowest);
  return lowest !== undefined && compareVersions(version, lowest) > 0;
}
