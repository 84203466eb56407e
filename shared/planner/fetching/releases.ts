// What the planner knows of a published package, and which of its releases a manager would pick.
import type { Instance } from '../../graph/graph';
import { type Wanted, wantedPeers } from '../../graph/manifest';
import { fits, parseRange } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { type Fields, ensure, fieldsOf, own, stringMap, stringOf } from '../../text/collections';

export interface Release {
  version: string;
  peers: Wanted[];
  /** Ranges by name. */
  dependencies: Map<string, string>;
  optionalDependencies: Map<string, string>;
  /** Only those that tell what a framework was built with. */
  devDependencies?: Map<string, string>;
  /** Its `engines.node`. */
  node?: string;
  deprecated?: boolean;
  /** Why the manager would not install it. */
  refused?: 'too young' | 'undated' | 'less trusted';
  /**
   * The manager takes it only if no older release will do, as pnpm does in a release's first day.
   */
  isFresh?: boolean;
  /** Set where no registry has described it: the copy in the lockfile, or the workspace. */
  instance?: Instance;
}

/** How a manager chooses among the releases in a range. */
export interface Picking {
  objectionTo?(version: string): Release['refused'] | 'fresh';
  /** It takes the `latest` tag where that is in the range, before any newer release. */
  prefersLatest?: boolean;
  takesDeprecated?: boolean;
  /** For a range that a workspace declares, it takes the lowest release, even a deprecated one. */
  takesLowestDirect?: boolean;
}

/** All the releases of one package. */
export interface Listing {
  picking: Picking;
  /** Oldest first, without prereleases. */
  stable: Release[];
  byVersion: Map<string, Release>;
  tags: Map<string, string>;
  repository?: string;
}

export const byAge = (a: Release, b: Release): number => compareVersions(a.version, b.version);

/** As "owner/name", however the address is written. */
function repositoryOf({ repository }: Fields): string | undefined {
  const address = stringOf(repository) ?? stringOf(fieldsOf(repository).url);
  return address
    ?.toLowerCase()
    .replace(/(\.git)?(#.*|\/tree\/.*|\/)?$/, '')
    .split(/[/:]/)
    .slice(-2)
    .join('/');
}

/** Reads a registry's document. */
export function toListing(document: Fields, picking: Picking = {}): Listing {
  const versions = fieldsOf(document.versions);
  const byVersion = new Map<string, Release>();
  for (const version of Object.keys(versions)) {
    if (!/^\d+\.\d+\.\d+(-[\w.-]+)?(\+[\w.-]+)?$/.test(version)) continue;
    const manifest = fieldsOf(versions[version]);
    const objection = picking.objectionTo?.(version);
    byVersion.set(version, {
      version,
      peers: wantedPeers(manifest),
      dependencies: stringMap(manifest.dependencies),
      optionalDependencies: stringMap(manifest.optionalDependencies),
      devDependencies: manifest.devDependencies ? stringMap(manifest.devDependencies) : undefined,
      node: stringOf(fieldsOf(manifest.engines).node),
      deprecated: Boolean(manifest.deprecated),
      refused: objection === 'fresh' ? undefined : objection,
      isFresh: objection === 'fresh',
    });
  }
  const tags = stringMap(document['dist-tags']);
  const stable = [...byVersion.values()].filter(({ version }) => isStable(version)).sort(byAge);
  const latest = fieldsOf(own(versions, tags.get('latest') ?? ''));
  const repository = repositoryOf(latest) ?? repositoryOf(document);
  return { picking, stable, byVersion, tags, repository };
}

const prereleases = new WeakMap<Listing, Release[]>();

/** Oldest first. */
export const prereleasesOf = (listing: Listing): Release[] =>
  ensure(prereleases, listing, () =>
    [...listing.byVersion.values()].filter(({ version }) => !isStable(version)).sort(byAge),
  );

/** Why a release may be passed over, with the words that follow "it is". */
export const DRAWBACKS = {
  'too young': 'younger than your minimum release age',
  undated: 'without a date, which your minimum release age needs',
  'less trusted': 'less trusted than an earlier release, which your trustPolicy refuses',
  prerelease: 'a prerelease',
  deprecated: 'deprecated',
};

export type Drawback = keyof typeof DRAWBACKS;

/** A release that has one is not chosen unless it is asked for. */
export const drawbackOf = ({ version, deprecated, refused }: Release): Drawback | undefined =>
  refused ?? (!isStable(version) ? 'prerelease' : deprecated ? 'deprecated' : undefined);

/**
 * The release that the manager would install for a range. Unlike a peer's range, this one is strict
 * about prereleases.
 */
export const pickIn = (listing: Listing, range: string): Release | undefined =>
  ensure(
    ensure(picks, listing, () => new Map<string, Release | undefined>()),
    range,
    () => pick(listing, range),
  );

/** The same for a range that a workspace declares. */
export function pickDirect(listing: Listing, range: string): Release | undefined {
  if (!listing.picking.takesLowestDirect) return pickIn(listing, range);
  const releases = [...prereleasesOf(listing), ...listing.stable];
  const fitting = releases.filter((one) => !one.refused && parseRange(range)?.test(one.version));
  fitting.sort(byAge);
  return fitting.find((one) => !one.isFresh) ?? fitting[0] ?? pickIn(listing, range);
}

const picks = new WeakMap<Listing, Map<string, Release | undefined>>();

function pick(listing: Listing, range: string): Release | undefined {
  const { byVersion, tags, picking } = listing;
  const named = byVersion.get(tags.get(range) ?? range);
  if (named) return named;
  const takes = ({ version, refused }: Release) => !refused && fits(version, range);
  const isSound = ({ deprecated }: Release) => picking.takesDeprecated || !deprecated;
  const isBest = (one: Release) => isSound(one) && !one.isFresh && takes(one);
  const latest = picking.prefersLatest ? byVersion.get(tags.get('latest') ?? '') : undefined;
  if (latest && isStable(latest.version) && isBest(latest)) return latest;
  const stable =
    listing.stable.findLast(isBest) ??
    listing.stable.findLast((one) => !one.isFresh && takes(one)) ??
    listing.stable.findLast(takes);
  if (stable || !range.includes('-')) return stable;
  return prereleasesOf(listing).findLast(
    (one) => takes(one) && parseRange(range)?.test(one.version),
  );
}
