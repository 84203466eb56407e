// What the planner knows of published packages: from a registry, or offline from the lockfile.
import type { Graph, Instance } from '../graph/graph';
import { type Wanted, wantedPeers } from '../graph/manifest';
import { fits, parseRange } from '../ranges/fits';
import { compareVersions } from '../ranges/overlap';
import { isStable } from '../ranges/specs';
import { type Fields, fieldsOf, groupBy, own, stringMap, stringOf } from '../text/collections';

export interface Release {
  version: string;
  peers: Wanted[];
  /** Ranges by name. */
  dependencies: Map<string, string>;
  optionalDependencies: Map<string, string>;
  /** Its `engines.node`. */
  node?: string;
  deprecated?: boolean;
  /** The manager's minimum age keeps it out. */
  tooYoung?: boolean;
  /** The copy in the lockfile, or the workspace, where that is all we know of it. */
  instance?: Instance;
  /** What it depends on is brought up to date, as far as its ranges allow. */
  refreshed?: boolean;
}

export interface Listing {
  /** Oldest first, without prereleases. */
  stable: Release[];
  byVersion: Map<string, Release>;
  tags: Map<string, string>;
  repository?: string;
}

export interface Source {
  /** Undefined where the registry has not answered, or cannot be asked. */
  (name: string): Listing | undefined;
  /**
   * Takes a small piece of work that the next answers will let go further. What it then asks for
   * spares a whole run of the planner.
   */
  lookAhead?(work: () => unknown): void;
}

export const OFFLINE: Source = () => undefined;

export const byAge = (a: Release, b: Release): number => compareVersions(a.version, b.version);

function repositoryOf({ repository }: Fields): string | undefined {
  const address = stringOf(repository) ?? stringOf(fieldsOf(repository).url);
  return address
    ?.toLowerCase()
    .replace(/(\.git)?(#.*|\/tree\/.*|\/)?$/, '')
    .split(/[/:]/)
    .slice(-2)
    .join('/');
}

/** Reads a registry's document. `isTooYoung` is given a version and the time of its publication. */
export function toListing(
  document: Fields,
  isTooYoung?: (version: string, time: number) => boolean,
): Listing {
  const [versions, times] = [fieldsOf(document.versions), fieldsOf(document.time)];
  const byVersion = new Map<string, Release>();
  for (const version of Object.keys(versions)) {
    if (!/^\d+\.\d+\.\d+(-[\w.-]+)?$/.test(version)) continue;
    const manifest = fieldsOf(versions[version]);
    byVersion.set(version, {
      version,
      peers: wantedPeers(manifest),
      dependencies: stringMap(manifest.dependencies),
      optionalDependencies: stringMap(manifest.optionalDependencies),
      node: stringOf(fieldsOf(manifest.engines).node),
      deprecated: Boolean(manifest.deprecated),
      tooYoung: isTooYoung?.(version, Date.parse(String(own(times, version)))),
    });
  }
  const tags = stringMap(document['dist-tags']);
  const stable = [...byVersion.values()].filter(({ version }) => isStable(version)).sort(byAge);
  const latest = fieldsOf(own(versions, tags.get('latest') ?? ''));
  return { stable, byVersion, tags, repository: repositoryOf(latest) ?? repositoryOf(document) };
}

export const prereleasesOf = ({ byVersion }: Listing): Release[] =>
  [...byVersion.values()].filter(({ version }) => !isStable(version)).sort(byAge);

/** Why a release is not chosen unless it is asked for. */
export function drawbackOf({ version, deprecated, tooYoung }: Release): string | undefined {
  if (tooYoung) return 'younger than your minimum release age';
  return !isStable(version) ? 'a prerelease' : deprecated ? 'deprecated' : undefined;
}

/**
 * The newest that a manager could install for a range. Unlike a peer's range, this one is strict
 * about prereleases.
 */
export function newestIn(listing: Listing, range: string): Release | undefined {
  const named = listing.byVersion.get(listing.tags.get(range) ?? range);
  if (named) return named;
  const takes = ({ version, tooYoung }: Release) => !tooYoung && fits(version, range);
  const stable = listing.stable.findLast(takes);
  if (stable || !range.includes('-')) return stable;
  return prereleasesOf(listing).findLast(
    (one) => takes(one) && parseRange(range)?.test(one.version),
  );
}

const releases = new WeakMap<Instance, Release>();

export function releaseOf(instance: Instance): Release {
  const release = releases.get(instance) ?? {
    version: instance.version ?? '',
    peers: instance.peers,
    dependencies: new Map(),
    optionalDependencies: new Map(),
    instance,
  };
  releases.set(instance, release);
  return release;
}

/** The published copies in the lockfile by name, one of each version, newest first. */
export function lockedCopies({ instances }: Graph): Map<string, Instance[]> {
  const published = instances.filter(
    (one) => one.version && !one.workspace && !one.unpublished && !one.assumed,
  );
  const newestFirst = (copies: Instance[]) =>
    groupBy(copies, ({ version }) => version)
      .map(([first]) => first)
      .sort((a, b) => compareVersions(b.version ?? '', a.version ?? ''));
  return new Map(
    groupBy(published, ({ name }) => name).map((copies) => [copies[0].name, newestFirst(copies)]),
  );
}
