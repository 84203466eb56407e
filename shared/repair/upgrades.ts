// Finding a release of a package that asks for what the workspace has.
import { type Fields, groupBy, stringMap } from '../collections';
import type { Instance } from '../graph/graph';
import { type Wanted, wantedPeers } from '../manifest';
import { compareVersions, lineOf, overlaps } from '../overlap';
import { fits } from '../ranges';
import type { Releases } from './registry';
import { isStable, parseSpec } from './versions';

export const dependencyRange = (manifest: Fields | undefined, name: string): string | undefined =>
  parseSpec(stringMap(manifest?.dependencies).get(name) ?? stringMap(manifest?.optionalDependencies).get(name) ?? 'none:')?.range;

/**
 * What the package at the end of `path` will want of `peer`, once the package above the path has this manifest.
 * A locked version that its parent still accepts stays; any other becomes the newest that it accepts.
 */
export async function wantedBelow(releases: Releases, manifest: Fields, path: Instance[], peer: Wanted): Promise<Wanted | undefined> {
  let parent: Fields | undefined = manifest;
  for (const { name, version = '' } of path) {
    const range = dependencyRange(parent, name);
    if (range === undefined) return undefined;
    const newest: string | undefined = fits(version, range)
      ? undefined
      : (await releases.versions(name)).findLast((other) => isStable(other) && fits(other, range));
    parent = newest ? await releases.manifest(name, newest) : undefined;
    if (!parent) return peer;
  }
  return wantedPeers(parent).find(({ name }) => name === peer.name);
}

export interface Search<T> {
  name: string;
  current: string;
  direction: 'newer' | 'older';
  allows: (version: string) => boolean;
  /** The peer's version, which the release must accept. */
  provided: string;
  /** What the release would ask for, and the ranges among those for the peer. */
  inspect(manifest: Fields): Promise<{ result: T; ranges: string[] }>;
}

/** The newest release, on the nearest line, that accepts the peer. */
export async function findRelease<T>(
  releases: Releases,
  { name, current, direction, allows, provided, inspect }: Search<T>,
): Promise<{ version: string; result: T } | undefined> {
  const sign = direction === 'newer' ? 1 : -1;
  const latest = (await releases.latest(name)) ?? current;
  const isReleased = (version: string) =>
    isStable(version) && (compareVersions(version, latest) <= 0 || lineOf(version) === lineOf(current));
  const candidates = (await releases.versions(name)).filter(
    (version) => isReleased(version) && compareVersions(version, current) * sign > 0 && allows(version),
  );
  const lines = groupBy(candidates, lineOf);

  async function attempt(version: string) {
    const manifest = await releases.manifest(name, version);
    const { result, ranges = [] } = manifest ? await inspect(manifest) : {};
    const accepts = result !== undefined && ranges.every((range) => fits(provided, range));
    return {
      found: accepts ? { version, result } : undefined,
      wantsNewer: overlaps(ranges).some(({ lowest }) => compareVersions(lowest, provided) > 0),
    };
  }

  for (const line of direction === 'newer' ? lines : lines.reverse()) {
    // The newest is tried first. If it already wants a newer peer, the line is halved until the last that does not is found.
    let found;
    for (let low = 0, high = line.length - 1, at = high; low <= high; at = (low + high) >> 1) {
      const outcome = await attempt(line[at] ?? current);
      found = outcome.found ?? found;
      if (outcome.found || !outcome.wantsNewer) low = at + 1;
      else high = at - 1;
    }
    if (found) return found;
  }
  return undefined;
}
