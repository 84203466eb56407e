// Two slots are in lockstep if they must end on one version, though no range says so. They are
// members of a family, such as @angular/core and @angular/router, two declarations of a singleton
// that one workspace loads, or a library's own copy of a peer and the one that its consumer ships.
import { type Instance, type Workspace, isLinked, peerNamed, resolve } from '../../graph/graph';
import { ships } from '../../graph/workspaces';
import { compareVersions, lineOf } from '../../ranges/overlap';
import { distinct, ensure, keyOf } from '../../text/collections';
import { scopeOf } from '../../text/words';
import type { Memo } from '../fetching/memo';
import { type Listing, type Release, drawbackOf } from '../fetching/releases';
import type { Source } from '../fetching/source';
import type { LockedProject } from './project';
import { type Slot, isFree } from './slots';
import { isTypes } from './types';

export interface Lockstep {
  kind: 'family' | 'copy';
  other: Slot;
  /** The workspace that has both. */
  workspace: Workspace;
  /** For a `copy` that is no singleton: the linked workspace that loads one of the two. */
  library?: Workspace;
}

/**
 * Of the versions that either package has published, the share that both have. It counts from
 * `since` until one of them stopped.
 */
function likeness(one: Listing, other: Listing, since: string): number {
  const [until = since] = [one, other]
    .map(({ stable }) => stable.at(-1)?.version ?? since)
    .sort(compareVersions);
  const versions = distinct([...one.stable, ...other.stable].map(({ version }) => version));
  const recent = versions.filter(
    (version) => compareVersions(version, since) >= 0 && compareVersions(version, until) <= 0,
  );
  const shared = recent.filter(
    (version) => one.byVersion.has(version) && other.byVersion.has(version),
  );
  return recent.length > 0 ? shared.length / recent.length : 1;
}

/**
 * How alike two members must be, since the installed version and over their whole lives. A family
 * skips a member's release now and then, and its members may once have had versions of their own.
 */
const LIKENESS = { lately: 0.8, ever: 0.5 };

const minorOf = (version: string) =>
  version.slice(0, version.indexOf('.', version.indexOf('.') + 1));

/** The words of a name, such as "storybook" and "react" for @storybook/react. */
const wordsOf = (name: string) => name.split(/[^a-z\d]+/i).filter(Boolean);

/**
 * Whether two copies are alike enough to ask the registry if they are a family. That is so in one
 * minor. Further apart in one major, their names must be alike too.
 */
function mayBeFamily(one: Instance, other: Instance): boolean {
  const [mine = '', theirs = ''] = [one.version, other.version];
  if (lineOf(mine) !== lineOf(theirs)) return false;
  return minorOf(mine) === minorOf(theirs) || wordsOf(one.name)[0] === wordsOf(other.name)[0];
}

/** Whether two versions are no more than some patches apart. */
export const isSameMinor = (one: string, other: string): boolean => minorOf(one) === minorOf(other);

export class Locksteps {
  private readonly loaded = new Map<string, Slot[]>();
  private readonly bySlot: Memo<Slot, Lockstep[]>;
  private readonly earlier: Memo<string, Release | undefined>;
  private readonly pairs: Memo<string, boolean>;

  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
  ) {
    this.bySlot = source.memo();
    this.earlier = source.memo();
    this.pairs = source.memo();
  }

  /** Undefined if the registry does not say where one of them comes from. */
  private isOfOneRepository(one: string, other: string): boolean | undefined {
    // DefinitelyTyped holds thousands of packages that have nothing to do with each other.
    if (one === other || isTypes(one) || isTypes(other)) return false;
    const [a, b] = [one, other].map((name) => this.source.listingOf(name)?.repository);
    return a && b ? a === b : undefined;
  }

  /** Whether two packages are of one project: they come from one repository, or are a family. */
  isKin = (one: string, other: string): boolean =>
    this.isOfOneRepository(one, other) ?? this.isFamily(one, other, '0.0.0');

  /** Whether two packages publish the same versions, from one repository or else under one scope. */
  isFamily(one: string, other: string, since: string): boolean {
    return this.pairs.get(keyOf(one, other, since), () => {
      const isNear =
        this.isOfOneRepository(one, other) ??
        (scopeOf(one) !== '' && scopeOf(one) === scopeOf(other));
      const [a, b] = isNear ? [this.source.listingOf(one), this.source.listingOf(other)] : [];
      // Any two packages may have begun with 1.0.0.
      if (!a || !b || a.stable.filter(({ version }) => b.byVersion.has(version)).length < 2)
        return false;
      const [, later = since] = [a, b]
        .map(({ stable }) => stable[0]?.version ?? since)
        .sort(compareVersions);
      return likeness(a, b, since) >= LIKENESS.lately && likeness(a, b, later) >= LIKENESS.ever;
    });
  }

  /**
   * The member's release that goes with another member's version. That is the same version, or if
   * the member skipped it, its last release before that in the same major. Undefined if it has none
   * there.
   */
  counterpart({ package: name }: Slot, version: string): Release | undefined {
    const listing = this.source.listingOf(name);
    const same = listing?.byVersion.get(version);
    if (same && !same.refused) return same;
    const isBefore = (release: Release) =>
      !drawbackOf(release) &&
      lineOf(release.version) === lineOf(version) &&
      compareVersions(release.version, version) < 0;
    return (
      listing && this.earlier.get(keyOf(name, version), () => listing.stable.findLast(isBefore))
    );
  }

  of = (slot: Slot): Lockstep[] =>
    slot.isDeep
      ? []
      : this.bySlot.get(slot, () => [
          ...this.family(slot),
          ...this.copies(slot),
          ...this.shared(slot),
        ]);

  private family(slot: Slot): Lockstep[] {
    const { current } = slot;
    if (!current || !isFree(slot)) return [];
    const locksteps = new Map<Slot, Lockstep>();
    for (const workspace of slot.users) {
      for (const [name, instance] of workspace.root.dependencies) {
        if (name === slot.name || !mayBeFamily(current, instance)) continue;
        const other = this.project.slots.of(workspace, name);
        const [since = ''] = [current.version ?? '', instance.version ?? ''].sort(compareVersions);
        const isNew = !locksteps.has(other) && isFree(other);
        if (isNew && this.isFamily(slot.package, other.package, since))
          locksteps.set(other, { kind: 'family', other, workspace });
      }
    }
    return [...locksteps.values()];
  }

  /**
   * Whether the name is a singleton, or a peer of one. Two versions of graphql would also split a
   * singleton @apollo/client into two copies.
   */
  private holdsSingleton(workspace: Workspace, name: string): boolean {
    const { isSingleton } = this.project.locked;
    const asks = ([other, instance]: [string, Instance]) =>
      isSingleton(other) && !instance.workspace && peerNamed(instance, name);
    return isSingleton(name) || [...workspace.root.dependencies].some(asks);
  }

  /**
   * The slots for `name` whose copies a workspace loads: its own, and those of the libraries that
   * it consumes.
   */
  loadedBy(top: Workspace, name: string): Slot[] {
    const { slots } = this.project;
    const loaded = this.holdsSingleton(top, name) ? [slots.providing(top, name)] : [];
    const reached = new Set([top.root]);
    for (const { dependencies } of reached) {
      for (const instance of dependencies.values()) {
        const library = instance.workspace;
        if (!library || reached.has(instance)) continue;
        reached.add(instance);
        const loadsOwn =
          instance.dependencies.has(name) ||
          (isLinked(instance) && peerNamed(library, name) && resolve(instance.folder, name));
        if (loadsOwn && this.holdsSingleton(library, name)) loaded.push(slots.of(library, name));
      }
    }
    return loaded;
  }

  /** Unless `unshared` is off, a library's own copy stays with its consumers' copies. */
  private shared(slot: Slot): Lockstep[] {
    const { slots, levelOf } = this.project;
    const { name, current, users } = slot;
    if (!current?.version || !slot.declaration || levelOf('unshared') === 'off') return [];
    const consumers = users.flatMap((user) => [
      user,
      ...(peerNamed(user, name) ? slots.consumersOf(user) : []).map(({ workspace }) => workspace),
    ]);
    return distinct(consumers).flatMap((workspace) => {
      const shipped = ships(workspace, name) ? workspace.root.dependencies.values() : [];
      return [...shipped].flatMap((link): Lockstep[] => {
        const library = isLinked(link) && peerNamed(link, name) && link.workspace;
        if (!library) return [];
        const pair = [slots.of(workspace, name), slots.of(library, name)];
        const other = pair.includes(slot) && pair.find((one) => one !== slot);
        const isInStep = other && other.declaration && other.current?.version === current.version;
        return isInStep ? [{ kind: 'copy', other, workspace, library }] : [];
      });
    });
  }

  /** The other declarations of a singleton that some workspace loads along with this one. */
  private copies(slot: Slot): Lockstep[] {
    const { slots, graph } = this.project;
    const version = slot.current?.version;
    if (!version || !slot.users.some((user) => this.holdsSingleton(user, slot.name))) return [];
    const tops = new Set(
      slot.users.some((user) => user === slots.root) ? graph.workspaces : slot.users,
    );
    for (const top of tops) for (const { workspace } of slots.consumersOf(top)) tops.add(workspace);

    return [...tops].flatMap((workspace) => {
      const loaded = ensure(this.loaded, keyOf(workspace.path, slot.name), () =>
        this.loadedBy(workspace, slot.name),
      );
      const others = loaded.includes(slot)
        ? loaded.filter((other) => other !== slot && other.current?.version === version)
        : [];
      return others.map((other): Lockstep => ({ kind: 'copy', other, workspace }));
    });
  }
}
