// The releases that a slot may take, in the order in which they are preferred.
import { compareVersions, lineOf } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { distinct, ensure, groupBy, keyOf } from '../../text/collections';
import { type Listing, type Release, drawbackOf } from '../fetching/releases';
import { isHeldByOthers } from '../findings/hoisting';
import { cataloguedRelease } from '../model/catalog-mode';
import type { Conflict } from '../model/conflicts';
import { releaseOf } from '../model/copies';
import type { Model } from '../model/model';
import { type Moves, type Slot, hasEverywhere, versionIn } from '../model/slots';

/** How far a slot may go back. */
export type Downgrade = 'never' | 'within its major' | 'any major';

const twins = new WeakMap<Release, Release>();

/** The same object each time, because the search compares releases by identity. */
const withDeepUpdates = (release: Release): Release =>
  ensure(twins, release, () => ({ ...release, updatesDeep: true }));

/**
 * Two kinds of release go last all the same. One that is beyond the `latest` tag is not yet meant
 * for everyone, and one that has just come out is one that the manager would rather not take.
 */
function newestFirst(releases: Release[], { tags }: Listing): Release[] {
  const latest = tags.get('latest');
  const isEarly = ({ version, isFresh }: Release) =>
    isFresh === true || (latest !== undefined && compareVersions(version, latest) > 0);
  return releases.toReversed().sort((a, b) => Number(isEarly(a)) - Number(isEarly(b)));
}

export class Candidates {
  private readonly newer = new Map<string, Release[]>();

  constructor(private readonly model: Model) {}

  /**
   * The versions in the lockfile, newest first, as the registry describes them where it has
   * answered.
   */
  private lockedReleases({ package: name }: Slot): Release[] {
    const { project, source } = this.model;
    return project
      .copiesOf(name)
      .map((copy) => source.listingOf(name)?.byVersion.get(copy.version ?? '') ?? releaseOf(copy));
  }

  /** Oldest first. Without an answer from the registry, only what is locked is known. */
  private usable(slot: Slot): { listing?: Listing; releases: Release[] } {
    const listing = this.model.source.listingOf(slot.package);
    const all = listing?.stable ?? this.lockedReleases(slot).toReversed();
    return { listing, releases: all.filter((release) => !drawbackOf(release)) };
  }

  /**
   * The nearest major first, and in each the newest release first. Before the next major, they all
   * come once more with deep updates. From 1.0 that is: 1.2, 1.1, then 1.0, 1.2 and 1.1 with deep
   * updates, then 2.0.
   */
  private forward(slot: Slot, current: string): Release[] {
    return ensure(this.newer, keyOf(slot.package, current), () => {
      const { listing, releases } = this.usable(slot);
      const installed = listing?.byVersion.get(current);
      const later = releases.filter(({ version }) => compareVersions(version, current) > 0);
      const majors = groupBy(installed ? [installed, ...later] : later, ({ version }) =>
        lineOf(version),
      );
      return majors.flatMap((major) => {
        if (!listing) return major.toReversed();
        const newer = newestFirst(
          major.filter((one) => one !== installed),
          listing,
        );
        const again = major[0] === installed ? [installed, ...newer] : newer;
        return [...newer, ...again.map(withDeepUpdates)];
      });
    });
  }

  /** For a peer that nobody declared: a newer copy that the project has is better than one more. */
  private alreadyLocked(slot: Slot, current: string): Release[] {
    const isNewer = (one: Release) => !drawbackOf(one) && compareVersions(one.version, current) > 0;
    return this.lockedReleases(slot).filter(isNewer);
  }

  /** The nearest major first, and in each the versions that the lockfile has first. */
  private backward(slot: Slot, current: string, downgrade: Downgrade): Release[] {
    const locked = new Set(this.lockedReleases(slot));
    // A release from before the package declared its peers would seem to suit anything.
    const hasPeers = slot.current?.peers.some(({ optional }) => !optional);
    const earlier = this.usable(slot).releases.filter(
      ({ version, peers }) =>
        compareVersions(version, current) < 0 && (!hasPeers || peers.length > 0),
    );
    const majors = groupBy(earlier.toReversed(), ({ version }) => lineOf(version));
    return majors
      .filter(([first]) => downgrade === 'any major' || lineOf(first.version) === lineOf(current))
      .flatMap((major) => major.sort((a, b) => Number(locked.has(b)) - Number(locked.has(a))));
  }

  /**
   * For a peer that the workspace does not have at all. The order is: a workspace of that name, the
   * catalog's release, the release that most other workspaces have, any that is locked, the newest.
   */
  private toAdd(slot: Slot, moves: Moves): Release[] {
    const { project, source } = this.model;
    const { graph, slots } = project;
    const namesake = graph.workspaces.find(
      ({ manifest }) => manifest.name === slot.name && manifest.version,
    );
    const catalogued = cataloguedRelease(project, source, slot);
    const inUse = graph.workspaces
      .filter(({ root }) => root.dependencies.has(slot.name))
      .map((workspace) => versionIn(moves, slots.of(workspace, slot.name)));
    const users = ({ version }: Release) => inUse.filter((one) => one === version).length;
    const { listing, releases } = this.usable(slot);
    const used = releases.filter((release) => users(release) > 0);
    const locked = distinct([...this.lockedReleases(slot), ...used]).sort(
      (a, b) => users(b) - users(a),
    );
    return distinct([
      ...(namesake ? [releaseOf(namesake.root)] : []),
      ...(catalogued ? [catalogued] : []),
      ...locked.filter(({ version }) => isStable(version)),
      ...(listing ? newestFirst(releases, listing) : []),
      ...locked,
    ]);
  }

  /**
   * A package that is released together with the other side of the conflict takes its version, even
   * a prerelease: for react 19.0.0-rc.1, that is react-dom 19.0.0-rc.1.
   */
  private following(slot: Slot, current: string, conflict: Conflict, moves: Moves): Release[] {
    const { locksteps } = this.model;
    // The member in the conflict may have skipped a release, which other members have moved to.
    const siblings = conflict.lockstep
      ? locksteps.of(slot).flatMap(({ other }) => (moves.has(other) ? other : []))
      : [];
    return [...conflict.slots, ...siblings].flatMap((leader) => {
      if (leader === slot || leader.immovable) return [];
      const release = locksteps.counterpart(slot, versionIn(moves, leader) ?? '');
      if (!release || compareVersions(release.version, current) <= 0) return [];
      const isSame = leader.package === slot.package;
      return isSame || locksteps.isFamily(slot.package, leader.package, current) ? release : [];
    });
  }

  /** The one candidate of a frozen slot: the version that it has, with deep updates. */
  deepUpdateOf(slot: Slot, moves: Moves): Release[] {
    const listing = slot.immovable ? undefined : this.model.source.listingOf(slot.package);
    const release = listing?.byVersion.get(versionIn(moves, slot) ?? '');
    return release ? [withDeepUpdates(release)] : [];
  }

  for(slot: Slot, conflict: Conflict, moves: Moves, downgrade: Downgrade): Release[] {
    const { project, source } = this.model;
    if (slot.immovable || slot.onlyIfNamed) return [];
    const own = slot.declaration ? undefined : project.own.get(slot.name);
    if (own) return own.copy && own.copy !== slot.current ? [releaseOf(own.copy)] : [];
    const current = slot.current?.version;
    if (!current) return slot.current ? [] : this.toAdd(slot, moves);

    const { constraint, tooNew } = conflict;
    const isInVain = () =>
      constraint?.provider === slot &&
      isHeldByOthers(project.verdict, slot, constraint.requirement.asker);
    const mayGoBack = downgrade !== 'never' && tooNew === slot && !isInVain();
    // The users of one catalog entry may be locked to different versions. The laggards can catch
    // up.
    const catchingUp = hasEverywhere(slot, current)
      ? undefined
      : source.listingOf(slot.package)?.byVersion.get(current);
    return distinct([
      ...this.following(slot, current, conflict, moves),
      ...(catchingUp ? [catchingUp] : []),
      ...(slot.declaration ? [] : this.alreadyLocked(slot, current)),
      ...this.forward(slot, current),
      ...(mayGoBack ? this.backward(slot, current, downgrade) : []),
    ]);
  }
}
