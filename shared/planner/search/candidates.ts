// The releases that a slot may take, in the order in which they are preferred.
import { compareVersions, lineOf } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { distinct, ensure, groupBy, keyOf } from '../../text/collections';
import { cataloguedRelease } from '../model/catalog-mode';
import type { Conflict, Checker } from '../model/conflicts';
import { isHeldByOthers } from '../findings/hoisting';
import { type Listing, type Release, drawbackOf } from '../fetching/releases';
import { releaseOf } from '../model/copies';
import { type Moves, type Slot, hasEverywhere, versionIn } from '../model/slots';

/** How far a slot may go back. */
export type Downgrade = 'never' | 'within its major' | 'any major';

const updatesDeep = new WeakMap<Release, Release>();

function withDeepUpdates(release: Release): Release {
  if (!updatesDeep.has(release)) updatesDeep.set(release, { ...release, updatesDeep: true });
  return updatesDeep.get(release) ?? release;
}

/**
 * Newest first, but what is published beyond the `latest` tag is not yet meant for everyone, and the
 * manager may rather not take what has just come out.
 */
function newestFirst(releases: Release[], { tags }: Listing): Release[] {
  const latest = tags.get('latest');
  const isEarly = ({ version, isFresh }: Release) =>
    isFresh === true || (latest !== undefined && compareVersions(version, latest) > 0);
  return releases.toReversed().sort((a, b) => Number(isEarly(a)) - Number(isEarly(b)));
}

export class Candidates {
  private readonly newer = new Map<string, Release[]>();

  constructor(private readonly checker: Checker) {}

  /** The registry's word on a locked version, where there is one. */
  private lockedReleases({ package: name }: Slot): Release[] {
    const { project, source } = this.checker;
    return project
      .copiesOf(name)
      .map((copy) => source.listingOf(name)?.byVersion.get(copy.version ?? '') ?? releaseOf(copy));
  }

  private usable(slot: Slot): { listing?: Listing; releases: Release[] } {
    const listing = this.checker.source.listingOf(slot.package);
    const all = listing?.stable ?? this.lockedReleases(slot).toReversed();
    return { listing, releases: all.filter((release) => !drawbackOf(release)) };
  }

  /**
   * The nearest major first, and in each the newest release first. Before the next major they come
   * once more, refreshed: a package deep in the graph may have a newer release of its own.
   */
  private forward(slot: Slot, current: string): Release[] {
    return ensure(this.newer, keyOf(slot.package, current), () => {
      const { listing, releases } = this.usable(slot);
      const installed = listing?.byVersion.get(current);
      const later = releases.filter(({ version }) => compareVersions(version, current) > 0);
      const lines = groupBy(installed ? [installed, ...later] : later, ({ version }) =>
        lineOf(version),
      );
      return lines.flatMap((line) => {
        if (!listing) return line.toReversed();
        const newer = newestFirst(
          line.filter((one) => one !== installed),
          listing,
        );
        // What is installed needs no edit of its own.
        const again = line[0] === installed ? [installed, ...newer] : newer;
        return [...newer, ...again.map(withDeepUpdates)];
      });
    });
  }

  /** Nobody chose an undeclared copy, so a newer one that the project has beats a third. */
  private alreadyLocked(slot: Slot, current: string): Release[] {
    const isNewer = (one: Release) => !drawbackOf(one) && compareVersions(one.version, current) > 0;
    return this.lockedReleases(slot).filter(isNewer);
  }

  /** The nearest major first, and in each what the lockfile has first. */
  private backward(slot: Slot, current: string, downgrade: Downgrade): Release[] {
    const locked = new Set(this.lockedReleases(slot));
    // A release from before the package declared its peers would seem to suit anything.
    const asked = slot.current?.peers.filter(({ optional }) => !optional) ?? [];
    const earlier = this.usable(slot).releases.filter(
      (release) =>
        compareVersions(release.version, current) < 0 &&
        (asked.length === 0 || release.peers.length > 0),
    );
    const lines = groupBy(earlier.toReversed(), ({ version }) => lineOf(version));
    return lines
      .filter(([first]) => downgrade === 'any major' || lineOf(first.version) === lineOf(current))
      .flatMap((line) => line.sort((a, b) => Number(locked.has(b)) - Number(locked.has(a))));
  }

  /**
   * For a peer that is not there yet: a namesake workspace, what the catalog or other workspaces use,
   * what is locked, then the newest.
   */
  private fresh(slot: Slot, moves: Moves): Release[] {
    const { project, source } = this.checker;
    const { graph, slots } = project;
    const sibling = graph.workspaces.find(
      ({ manifest }) => manifest.name === slot.name && manifest.version,
    );
    const neighbours = graph.workspaces.filter(({ root }) => root.dependencies.has(slot.name));
    const inUse = neighbours.map((workspace) => versionIn(moves, slots.of(workspace, slot.name)));
    const catalogued = cataloguedRelease(project, source, slot);
    return [
      ...(sibling ? [releaseOf(sibling.root)] : []),
      ...(catalogued ? [catalogued] : []),
      ...this.published(slot, inUse),
    ];
  }

  private published(slot: Slot, inUse: (string | undefined)[]): Release[] {
    const { listing, releases } = this.usable(slot);
    const users = ({ version }: Release) => inUse.filter((one) => one === version).length;
    const chosen = releases.filter((release) => users(release) > 0);
    const locked = distinct([...this.lockedReleases(slot), ...chosen]).sort(
      (a, b) => users(b) - users(a),
    );
    const stable = locked.filter(({ version }) => isStable(version));
    return [...stable, ...(listing ? newestFirst(releases, listing) : []), ...locked];
  }

  /**
   * A package that is released in step with the other side of the conflict takes its version, even
   * a prerelease.
   */
  private following(slot: Slot, current: string, conflict: Conflict, moves: Moves): Release[] {
    const { locksteps } = this.checker;
    // Another member may be further on than the one in the conflict, which skipped that release.
    const siblings = conflict.lockstep
      ? locksteps.of(slot).flatMap(({ other }) => (moves.has(other) ? other : []))
      : [];
    return [...conflict.slots, ...siblings].flatMap((leader) => {
      const release =
        leader === slot || leader.immovable
          ? undefined
          : locksteps.counterpart(slot, versionIn(moves, leader) ?? '');
      if (!release || compareVersions(release.version, current) <= 0) return [];
      return leader.package === slot.package ||
        locksteps.inStep(slot.package, leader.package, current)
        ? release
        : [];
    });
  }

  /** The version that the slot has, refreshed. */
  deepUpdateOf(slot: Slot, moves: Moves): Release[] {
    const listing = slot.immovable ? undefined : this.checker.source.listingOf(slot.package);
    const release = listing?.byVersion.get(versionIn(moves, slot) ?? '');
    return release ? [withDeepUpdates(release)] : [];
  }

  for(slot: Slot, conflict: Conflict, moves: Moves, downgrade: Downgrade): Release[] {
    const current = slot.current?.version;
    if (slot.immovable || slot.onlyIfNamed) return [];
    const own = slot.declaration ? undefined : this.checker.project.own.get(slot.name);
    if (own) return own.copy && own.copy !== slot.current ? [releaseOf(own.copy)] : [];
    if (!current) return slot.current ? [] : distinct(this.fresh(slot, moves));
    const { constraint, tooNew } = conflict;
    const isInVain = () =>
      constraint?.provider === slot &&
      isHeldByOthers(this.checker.project.verdict, slot, constraint.requirement.asker);
    const mayGoBack = downgrade !== 'never' && tooNew === slot && !isInVain();
    return distinct([
      ...this.following(slot, current, conflict, moves),
      ...(hasEverywhere(slot, current)
        ? []
        : [this.checker.source.listingOf(slot.package)?.byVersion.get(current) ?? []].flat()),
      ...(slot.declaration ? [] : this.alreadyLocked(slot, current)),
      ...this.forward(slot, current),
      ...(mayGoBack ? this.backward(slot, current, downgrade) : []),
    ]);
  }
}
