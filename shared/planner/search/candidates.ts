// The releases that a slot may take, in the order in which they are preferred.
import { label, peerNamed } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { compareVersions, lineOf } from '../../ranges/overlap';
import { isStable, signOf } from '../../ranges/specs';
import { distinct, ensure, groupBy, keyOf } from '../../text/collections';
import {
  type Listing,
  type Release,
  byAge,
  drawbackOf,
  pickIn,
  prereleasesOf,
} from '../fetching/releases';
import { isHeldByOthers } from '../findings/hoisting';
import { cataloguedRelease } from '../model/catalog-mode';
import type { Conflict } from '../model/conflicts';
import { releaseOf } from '../model/copies';
import type { Link } from '../model/deep-packages';
import type { Model } from '../model/model';
import { type Moves, versionIn } from '../model/moves';
import { type Slot, hasEverywhere } from '../model/slots';
import { type Rules, earlierVersion } from './rules';

/** How far a declared package may go back. */
export type Downgrade = 'never' | 'within its major' | 'any major';

/** Such as "alpha" for 5.0.0-alpha.170. */
const channelOf = (version: string) => /-([a-z]*)/i.exec(version)?.[1];

/**
 * The releases without a drawback, oldest first. Being a prerelease is none if the installed
 * version is one, and the package has gone on with prereleases only, as @mui/lab has. Its nightly
 * builds are still left out.
 */
function soundIn(listing: Listing, current: string): Release[] {
  const stable = listing.stable.filter((release) => !drawbackOf(release));
  const latest = listing.tags.get('latest') ?? '';
  const hasOnlyPrereleases =
    !isStable(latest) || stable.every(({ version }) => compareVersions(version, current) < 0);
  if (isStable(current) || !hasOnlyPrereleases) return stable;
  const channels = ['alpha', 'beta', 'rc', channelOf(current), channelOf(latest)];
  const prereleases = prereleasesOf(listing).filter(
    ({ version, refused, deprecated }) =>
      !refused && !deprecated && channels.includes(channelOf(version)),
  );
  return [...stable, ...prereleases].sort(byAge);
}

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
  private readonly sound = new Map<string, Release[]>();
  private readonly newer = new Map<string, Release[]>();
  private readonly isEven = new Map<Slot, boolean>();
  private readonly inRange = new Map<string, Release[]>();

  constructor(
    private readonly model: Model,
    private readonly rules: Rules,
  ) {}

  private earlier = (slot: Slot) => earlierVersion(this.rules, slot);

  /** Leaves out the releases that `--write` has seen fail. */
  private untried({ package: name }: Slot, releases: Release[]): Release[] {
    const { ruledOut } = this.rules;
    return ruledOut?.size
      ? releases.filter(({ version }) => !ruledOut.has(label({ name, version })))
      : releases;
  }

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
    const current = slot.current?.version ?? '';
    const releases = ensure(this.sound, keyOf(slot.package, current), () =>
      listing
        ? this.untried(slot, soundIn(listing, current))
        : this.lockedReleases(slot)
            .toReversed()
            .filter((release) => !drawbackOf(release)),
    );
    return { listing, releases };
  }

  /** The nearest major first, and in each the newest release first. */
  forward(slot: Slot): Release[] {
    const current = slot.current?.version ?? '';
    return ensure(this.newer, keyOf(slot.package, current), () => {
      const { listing, releases } = this.usable(slot);
      const later = releases.filter(({ version }) => compareVersions(version, current) > 0);
      return groupBy(later, ({ version }) => lineOf(version)).flatMap((major) =>
        listing ? newestFirst(major, listing) : major.toReversed(),
      );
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
    const lockedFirst = (some: Release[]) =>
      some.sort((a, b) => Number(locked.has(b)) - Number(locked.has(a)));
    const releases = majors
      .filter(([first]) => downgrade === 'any major' || lineOf(first.version) === lineOf(current))
      .flatMap(lockedFirst);
    // Nobody has chosen the major of an undeclared peer, and a copy that is there is better than one more.
    return slot.declaration ? releases : lockedFirst(releases);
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
      if (leader === slot || leader.immovable || leader.isDeep) return [];
      const release = locksteps.counterpart(slot, versionIn(moves, leader) ?? '');
      if (!release || compareVersions(release.version, current) <= 0) return [];
      const isSame = leader.package === slot.package;
      return isSame || locksteps.isFamily(slot.package, leader.package, current) ? release : [];
    });
  }

  /**
   * For a slot that `--write` has changed, or the manager with it. An undeclared peer can have the
   * copy that it had. A line can have the releases of its new major that were passed over.
   */
  private sinceEarlier(slot: Slot, current: string): Release[] {
    const had = this.earlier(slot);
    if (!had || had === current) return [];
    if (!slot.declaration) {
      const release = this.model.source.listingOf(slot.package)?.byVersion.get(had);
      return release ? [release] : [];
    }
    return this.backward(slot, current, 'within its major').filter(
      ({ version }) => compareVersions(version, had) >= 0,
    );
  }

  /** A manager that installs peers takes even a deprecated one, if no other suits. */
  private pickedAnyway(slot: Slot, { constraint }: Conflict): Release[] {
    const { project, source } = this.model;
    const listing = source.listingOf(slot.package);
    if (!listing || !project.getsPeers || constraint?.provider !== slot) return [];
    const { range, optional } = constraint.requirement;
    const pick = optional ? undefined : pickIn(listing, range);
    return pick && drawbackOf(pick) === 'deprecated' ? [pick] : [];
  }

  /** Whether the release would be a step back from what the project had before the command. */
  goesBack = (slot: Slot, { version }: Release): boolean =>
    compareVersions(version, this.earlier(slot) ?? slot.current?.version ?? '') < 0;

  /** The other releases in the parent's range: the newer ones, newest first, and then the older. */
  inRangeOf({ parent, slot }: Link): Release[] {
    return ensure(this.inRange, keyOf(label(parent), slot.order), () => {
      const current = slot.current?.version ?? '';
      const ranges = this.model.deep.rangesIn(parent, slot.name);
      if (ranges.every((range) => signOf(range) === '' && fits(current, range))) return [];
      const { listing, releases } = this.usable(slot);
      const others = releases.filter(
        ({ version }) => version !== current && ranges.some((range) => fits(version, range)),
      );
      return listing ? newestFirst(others, listing) : [];
    });
  }

  /**
   * A deep package goes back only if it is itself the side that is too new, and not to a release
   * from before it declared the peer.
   */
  forDeep(link: Link, { constraint, finding, tooNew }: Conflict): Release[] {
    const { slot } = link;
    const current = slot.current?.version ?? '';
    const { asker, name = '', supplied } = constraint?.requirement ?? {};
    const isAhead = supplied
      ? slot.name === name
      : slot.name === asker?.name && tooNew && tooNew !== constraint?.provider;
    const mayGoBackTo = (release: Release) =>
      isAhead && (slot.name === name || peerNamed(release, finding?.peer ?? ''));
    const isNewer = (release: Release) => compareVersions(release.version, current) > 0;
    const releases = this.inRangeOf(link).filter((one) => isNewer(one) || mayGoBackTo(one));
    if (releases.every(isNewer)) return releases;
    // Going back to a copy that the project has is better than one more.
    const locked = new Set(this.lockedReleases(slot));
    const rank = (one: Release) => (isNewer(one) ? 0 : locked.has(one) ? 1 : 2);
    return releases.sort((a, b) => rank(a) - rank(b));
  }

  /** The packages without which it cannot be told what a deep package may take. */
  unansweredFor = ({ slot, parent }: Link): string[] => {
    const { source, deep } = this.model;
    if (!parent.unpublished && !source.listingOf(parent.name)) return [parent.name];
    const isOpen = deep.rangesIn(parent, slot.name).some((range) => signOf(range) !== '');
    return isOpen && !source.listingOf(slot.package) ? [slot.package] : [];
  };

  for(slot: Slot, conflict: Conflict, moves: Moves, downgrade: Downgrade): Release[] {
    const { project, source } = this.model;
    if (slot.immovable || slot.onlyIfNamed) return [];
    const own = slot.declaration ? undefined : project.own.get(slot.name);
    if (own) return own.copy && own.copy !== slot.current ? [releaseOf(own.copy)] : [];
    const current = slot.current?.version;
    if (!current) return slot.current ? [] : this.untried(slot, this.toAdd(slot, moves));

    const { constraint, tooNew } = conflict;
    const isInVain = () =>
      constraint?.provider === slot &&
      isHeldByOthers(project.verdict, slot, constraint.requirement.asker);
    // Nobody has chosen an undeclared peer's version, so it may always go back.
    const back = slot.declaration ? downgrade : 'any major';
    const mayGoBack = back !== 'never' && tooNew === slot && !isInVain();
    // The users of one catalog entry may be locked to different versions. The laggards can catch
    // up.
    const catchingUp = ensure(this.isEven, slot, () => hasEverywhere(slot, current))
      ? undefined
      : source.listingOf(slot.package)?.byVersion.get(current);
    const earlier = this.sinceEarlier(slot, current);
    const releases = distinct([
      ...(slot.declaration ? [] : earlier),
      ...this.following(slot, current, conflict, moves),
      ...(catchingUp ? [catchingUp] : []),
      ...(slot.declaration ? [] : this.alreadyLocked(slot, current)),
      ...this.forward(slot),
      ...earlier,
      ...(mayGoBack ? this.backward(slot, current, back) : []),
      ...(slot.declaration ? [] : this.pickedAnyway(slot, conflict)),
    ]);
    return this.untried(slot, releases);
  }
}
