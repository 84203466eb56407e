// Choosing among versions, and writing the choice in the style of the line that it replaces.
import { groupBy } from '../collections';
import { compareVersions, lineOf } from '../overlap';
import { fits, isRange, parseRange } from '../ranges';
import type { Releases } from './registry';

export type Suits = (version: string) => boolean;

export const suitsAll =
  (ranges: string[]): Suits =>
  (version) =>
    ranges.every((range) => !isRange(range) || fits(version, range));

export const isStable = (version: string): boolean => !version.split('+')[0]?.includes('-');

/** The smallest step that suits: the newest of the nearest line above `current`, else the newest below it. */
export async function publishedVersion(releases: Releases, name: string, suits: Suits, current?: string): Promise<string | undefined> {
  const suitable = (await releases.versions(name)).filter(suits);
  const stable = suitable.filter(isStable);
  const options = stable.length > 0 ? stable : suitable;
  const latest = await releases.latest(name);
  if (current === undefined) return options.findLast((version) => !latest || compareVersions(version, latest) <= 0) ?? options.at(-1);
  const [nearest] = groupBy(
    options.filter((version) => compareVersions(version, current) > 0),
    lineOf,
  );
  return (nearest ?? options).at(-1);
}

/** A registry range, split from the alias before it. Undefined for a folder, a patch, a git commit or a workspace. */
export function parseSpec(spec: string): { prefix: string; range: string } | undefined {
  const [, prefix = '', range = ''] = /^(npm:(?:.[^@]*@)?)?(.*)$/s.exec(spec) ?? [];
  return isRange(range) || /^[a-z][\w-]*$/i.test(range) ? { prefix, range } : undefined;
}

const SIGNS = ['^', '~', ''];

/** "^", "~" or "" for an exact version. Any other range counts as "^". */
export const signOf = (range: string): string => /^(?:~|=?(?=\d+\.\d+\.\d+\S*$))/.exec(range)?.[0].replace('=', '') ?? '^';

/** `version` with the sign wanted, or a tighter one if the manager might then pick a version that does not suit. */
export function specFor(version: string, sign: string, published: string[], suits: Suits): string {
  const isSafe = (option: string) => {
    const picks = published.filter((other) => parseRange(option + version)?.test(other));
    return picks.length > 0 && picks.every(suits);
  };
  return (SIGNS.slice(SIGNS.indexOf(sign)).find(isSafe) ?? '') + version;
}
