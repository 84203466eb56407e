// Which versions a set of ranges have in common.
import SemVer from 'semver/classes/semver';
import parse from 'semver/functions/parse';
import { fits, parseRange } from './ranges';

interface Bound {
  version: SemVer;
  open: boolean;
}

interface Interval {
  from: Bound;
  to?: Bound;
}

const EVERYTHING: Interval = { from: { version: new SemVer('0.0.0'), open: false } };

function tighter(a: Bound, b: Bound, direction: 1 | -1): Bound {
  const order = a.version.compare(b.version) * direction;
  return order > 0 || (order === 0 && a.open) ? a : b;
}

const meet = (a: Interval, b: Interval): Interval => ({
  from: tighter(a.from, b.from, 1),
  to: a.to && b.to ? tighter(a.to, b.to, -1) : (a.to ?? b.to),
});

const releaseOf = ({ major, minor, patch }: SemVer) => `${major}.${minor}.${patch}`;

function intervalsOf(range: string): Interval[] {
  return (parseRange(range)?.set ?? []).map((comparators) =>
    comparators.reduce((interval, { operator, semver: version, value }) => {
      if (value === '') return interval;
      const bound = { version, open: operator === '<' || operator === '>' };
      return meet(interval, {
        from: operator.startsWith('<') ? EVERYTHING.from : bound,
        to: operator.startsWith('>') ? undefined : bound,
      });
    }, EVERYTHING),
  );
}

/** The lowest release that an interval can hold, and the range of its releases, written as a person would. */
function releasesOf({ from, to }: Interval): Overlap | undefined {
  const { major, minor, patch, prerelease } = from.version;
  const lowest = `${major}.${minor}.${from.open && prerelease.length === 0 ? patch + 1 : patch}`;
  if (!to) return { lowest, range: lowest === '0.0.0' ? '*' : `>=${lowest}` };

  const end = releaseOf(to.version);
  const open = to.open || to.version.prerelease.length > 0;
  const order = new SemVer(lowest).compare(end);
  if (order >= 0) return order === 0 && !open ? { lowest, range: lowest } : undefined;
  const shorthand = ['^', '~'].find((sign) => open && parseRange(sign + lowest)?.range.endsWith(`<${end}-0`));
  return { lowest, range: shorthand ? shorthand + lowest : `>=${lowest} <${open ? '' : '='}${end}` };
}

export interface Overlap {
  range: string;
  lowest: string;
}

/** The stretches of versions that fit every range, lowest first. Empty when no version does. */
export function overlaps(ranges: Iterable<string>): Overlap[] {
  const distinct = [...new Set(ranges)];
  let common = [EVERYTHING];
  for (const range of distinct) common = intersect(common, merge(intervalsOf(range).filter(releasesOf)));
  if (common.length > 0) return common.flatMap((interval) => releasesOf(interval) ?? []);

  // No release fits, but a prerelease that one of the ranges names still may.
  const named = distinct.flatMap(intervalsOf).flatMap(({ from, to }) => [from.version.version, to?.version.version ?? []].flat());
  const prerelease = named
    .filter((version) => /-(?!0$)/.test(version))
    .sort(compareVersions)
    .findLast((version) => distinct.every((range) => fits(version, range)));
  return prerelease ? [{ range: prerelease, lowest: prerelease }] : [];
}

/** Both lists are sorted and have no two that share versions, so one pass does. */
function intersect(left: Interval[], right: Interval[]): Interval[] {
  const common: Interval[] = [];
  for (let l = 0, r = 0, a, b; (a = left[l]) && (b = right[r]);) {
    const both = meet(a, b);
    if (releasesOf(both)) common.push(both);
    if (both.to === a.to) l++;
    else r++;
  }
  return common;
}

/** Sorts intervals, and joins those that share versions. */
function merge(intervals: Interval[]): Interval[] {
  const merged: Interval[] = [];
  for (const next of intervals.sort((a, b) => a.from.version.compare(b.from.version) || Number(a.from.open) - Number(b.from.open))) {
    const last = merged.at(-1);
    if (!last || !releasesOf(meet(last, next))) merged.push({ ...next });
    else if (last.to && (!next.to || tighter(last.to, next.to, -1) === last.to)) last.to = next.to;
  }
  return merged;
}

export function compareVersions(a: string, b: string): number {
  const [left, right] = [parse(a, { loose: true }), parse(b, { loose: true })];
  return left && right ? left.compare(right) : Number(a > b) - Number(a < b);
}

/** The versions that `^` treats as one line: "19" for 19.1.0 and "0.5" for 0.5.2. */
export const lineOf = (version: string): string => /^(0\.\d+|\d+)/.exec(version)?.[0] ?? version;
