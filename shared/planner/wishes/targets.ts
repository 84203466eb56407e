// What `upgrade` was asked for, as slots and releases.
import { unknownName } from '../../graph/assume';
import {
  type Graph,
  type Workspace,
  instancesNamed,
  peerNamed,
  workspaceName,
} from '../../graph/graph';
import { SECTIONS, type Section } from '../../graph/manifest';
import { pathsTo } from '../../graph/trace';
import { matchWorkspaces } from '../../policy/exceptions';
import { fits, parseRange } from '../../ranges/fits';
import { compareVersions, lineOf } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { distinct } from '../../text/collections';
import { Refusal } from '../../text/errors';
import { LONGEST_PATTERN } from '../../text/pattern';
import { list, splitSpec } from '../../text/words';
import {
  DRAWBACKS,
  type Listing,
  type Release,
  drawbackOf,
  prereleasesOf,
} from '../fetching/releases';
import type { Source } from '../fetching/source';
import { BUILT_WITH, builtWith } from '../model/built-with';
import type { LockedProject } from '../model/project';
import type { Slot } from '../model/slots';

export interface Goal {
  /** As typed: a name, perhaps with a version, a range or a tag. None means "finish". */
  specs: string[];
  /** Patterns for the workspaces to upgrade. All of them if there is none. */
  workspaces: string[];
  /** Where to declare a target in the workspaces that lack it. */
  add?: Section;
  /** Patterns for the packages that stay in their majors. */
  keep?: string[];
}

export interface Target {
  name: string;
  /** The one that is preferred, which is mostly the newest. */
  release: Release;
  /** The other releases in the range that was asked for, newest first. */
  older: Release[];
  slots: Slot[];
  /** Declarations that stay, and why. */
  skipped: string[];
}

export function selectWorkspaces({ workspaces }: Graph, patterns: string[]): Workspace[] {
  if (patterns.length === 0) return workspaces;
  if (patterns.some(({ length }) => length > LONGEST_PATTERN))
    throw new Refusal(`a pattern may have ${LONGEST_PATTERN} characters at most.`);
  const selecting = (some: string[]) => {
    const isMatch = matchWorkspaces(some, workspaces);
    return workspaces.filter((workspace) => isMatch({ workspace }));
  };
  const idle = patterns.find(
    (pattern) => !pattern.startsWith('!') && selecting([pattern]).length === 0,
  );
  if (idle !== undefined)
    throw unknownName(
      idle,
      workspaces.flatMap(({ path, root }) => [path, root.name]),
      'a workspace of this project',
    );
  return selecting(patterns);
}

/**
 * The slots that a name on the command line means. The package under its own name comes first, then
 * an alias that has the name, then an alias for the package.
 */
function declaring({ slots, graph }: LockedProject, workspaces: Workspace[], name: string): Slot[] {
  const all = workspaces.flatMap((workspace) =>
    [...workspace.root.dependencies].flatMap(([declared, instance]) =>
      declared === name || instance.name === name ? slots.of(workspace, declared) : [],
    ),
  );
  const lines = distinct(all).filter(({ declaration }) => declaration);
  // A library may have it only as a peer, which the manager has installed.
  const isPeer = ({ name, users }: Slot) => peerNamed(users[0], name);
  const declared = lines.length > 0 ? lines : distinct(all).filter(isPeer);
  const named = declared.filter((slot) => slot.name === name);
  const found = [named.filter((slot) => slot.package === name), named, declared].find(
    (some) => some.length > 0,
  );
  if (found) return found.filter((slot) => slot.package === found[0]?.package);

  const [path] = [
    ...pathsTo(graph, instancesNamed(graph, name), { workspaces: new Set(workspaces) }).values(),
  ].flat();
  if (path && path.length > 1) {
    throw new Refusal(
      `${name} is not declared here: it comes with ${path.first.name}. Upgrade that, or declare ${name} with --add.`,
    );
  }
  const names = workspaces.flatMap(({ manifest }) =>
    SECTIONS.flatMap((section) => [...manifest[section].keys()]),
  );
  throw unknownName(
    name,
    names,
    `a dependency of ${workspaces === graph.workspaces ? 'this project' : 'these workspaces'}`,
  );
}

/**
 * The newest release in the range. A prerelease or a deprecated one is taken if it is named by its
 * version or a tag, or if there is no other.
 */
export function releaseFor(
  name: string,
  range: string | undefined,
  listing: Listing,
  slots: Slot[],
): Release {
  const latest = listing.tags.get('latest') ?? listing.stable.at(-1)?.version;
  const asked = range === 'latest' ? undefined : range?.replace(/^[=v](?=\d+\.\d+\.\d+)/, '');
  const named = listing.byVersion.get(listing.tags.get(asked ?? '') ?? asked ?? '');
  const isInstalled = (release: Release) =>
    slots.some(({ current }) => current?.version === release.version);
  const wanted = asked ?? `<=${latest}`;
  const all = [...(/\d-\w/.test(wanted) ? prereleasesOf(listing) : []), ...listing.stable];
  const fitting = all.filter(({ version }) =>
    isStable(version) ? fits(version, wanted) : parseRange(wanted)?.test(version),
  );
  const allowed = fitting.filter((release) => !release.refused || isInstalled(release));
  const ripe = allowed.filter((release) => !release.isFresh || isInstalled(release));
  const installable = ripe.length > 0 ? ripe : allowed;
  const sound = installable.filter((release) => !release.deprecated);
  const newest = (
    asked
      ? sound
      : sound.filter(({ version }) => lineOf(version) === lineOf(installable.at(-1)?.version ?? ''))
  ).at(-1);
  const release = named ?? newest ?? installable.at(-1);
  if (release && (!release.refused || isInstalled(release))) return release;

  const { version, refused } = release ?? fitting.at(-1) ?? {};
  if (refused)
    throw new Refusal(
      `${name}@${version} is ${DRAWBACKS[refused]}, so the manager would not install it.`,
    );
  const prerelease = prereleasesOf(listing).findLast(({ version }) => fits(version, wanted));
  const hint = prerelease ? ` For a prerelease, name it: ${name}@${prerelease.version}.` : '';
  throw new Refusal(
    `${name} has no release that matches "${range ?? 'latest'}". Its latest is ${latest ?? 'unknown'}.${hint}`,
  );
}

/** The releases before `newest` that the range takes, as far back as the project's own version. */
function olderIn(range: string | undefined, newest: Release, listing: Listing, slots: Slot[]) {
  if (!range || !parseRange(range)) return [];
  const present = slots.flatMap(
    ({ current, declaration }) => (declaration && current?.version) || [],
  );
  const floor = present.sort(compareVersions).at(-1) ?? '0.0.0';
  // A release from before a new package declared its peers would seem to suit anything.
  const needsPeers = present.length === 0 && newest.peers.some(({ optional }) => !optional);
  const isOpen = (release: Release) =>
    release.version === floor ||
    (!drawbackOf(release) &&
      compareVersions(release.version, floor) > 0 &&
      (!needsPeers || release.peers.length > 0));
  return listing.stable
    .filter((one) => fits(one.version, range) && compareVersions(one.version, newest.version) < 0)
    .filter(isOpen)
    .reverse();
}

/**
 * Beside React Native, `react@19` means the 19 that the nearest React Native was built with. The newest
 * would take the app through every React Native and Expo SDK in between.
 */
function builtFor(source: Source, slots: Slot[], releases: Release[]): Release | undefined {
  const [name = ''] =
    [...BUILT_WITH].find(([, { peer, isPinned }]) => isPinned && peer === slots[0]?.package) ?? [];
  const present = slots.flatMap(({ users }) =>
    users.flatMap(({ root }) => root.dependencies.get(name)?.version ?? []),
  );
  const [floor] = present.sort(compareVersions).slice(-1);
  const later = (floor && releases.length > 1 && source.listingOf(name)?.stable) || [];
  const built = later
    .filter(
      (one) =>
        one.version === floor ||
        (!drawbackOf(one) && compareVersions(one.version, floor ?? '') > 0),
    )
    .map((one) => builtWith(name, one)?.version);
  return built.flatMap((version) => releases.find((one) => one.version === version) ?? [])[0];
}

/** Such a line stays as it is, because `upgrade` only goes forward. */
export const isAhead = ({ current, declaration }: Slot, { version }: Release): boolean =>
  declaration !== undefined && compareVersions(current?.version ?? '', version) > 0;

/** A target that `--keep` names too goes as far as it can in its major. */
function rangeOf({ keep = [] }: Goal, spec: string, slots: Slot[]): string | undefined {
  const { name, range } = splitSpec(spec);
  if (!keep.includes(name)) return range || undefined;
  const majors = distinct(slots.flatMap(({ current }) => current?.version ?? []).map(lineOf));
  if (range || majors.length !== 1)
    throw new Refusal(
      `${name} is named both as a target and after --keep. Give it the range that you want, such as ${name}@${majors[0] ?? 1}, and no --keep.`,
    );
  return majors[0];
}

/** While the registry has not answered for the package, this returns its name instead. */
export function findTarget(
  project: LockedProject,
  source: Source,
  goal: Goal,
  spec: string,
): Target | string {
  const { name } = splitSpec(spec);
  const workspaces = selectWorkspaces(project.graph, goal.workspaces);
  if (goal.add && goal.workspaces.length === 0 && workspaces.length > 1)
    throw new Refusal('--add needs --workspace, to say where.');
  const all = goal.add
    ? distinct(workspaces.map((workspace) => project.slots.of(workspace, name)))
    : declaring(project, workspaces, name);
  const range = rangeOf(goal, spec, all);
  const where = ({ users }: Slot) => `in ${list(users.map(workspaceName), 2)}, ${name}`;
  const isImmovable = (slot: Slot) =>
    slot.immovable && (range === undefined || !fits(slot.current?.version ?? '', range));
  const movable = all.filter((slot) => !slot.immovable);
  const skipped = all.filter(isImmovable).map((slot) => `${where(slot)} ${slot.immovable}`);
  const [first] = movable;
  if (!first)
    throw new Refusal(
      `${all.map((slot) => `${where(slot)} ${slot.immovable}`)[0]}, so it is not swapped for a download. Change it there, and then run ${project.graph.dialect.command} fix.`,
    );

  const own = first.declaration ? undefined : project.own.get(first.name);
  if (own)
    throw new Refusal(
      `${name} ${own.origin}, so it is not fetched from a registry by that name. Declare it as the project does elsewhere, and then run ${project.graph.dialect.command} fix.`,
    );

  const listing = source.listingOf(first.package);
  if (!listing) return first.package;
  const release = releaseFor(first.package, range, listing, movable);
  const ahead = movable
    .filter((slot) => isAhead(slot, release))
    .map((slot) => `${where(slot)} is at ${slot.current?.version} already`);
  if (ahead.length === movable.length)
    throw new Refusal(
      `${ahead[0]}, which is newer than ${release.version}. upgrade only goes forward.`,
    );
  const slots = movable.filter((slot) => !isAhead(slot, release));
  const older = olderIn(range ?? (goal.keep?.length ? '*' : undefined), release, listing, slots);
  const best = builtFor(source, slots, [release, ...older]) ?? release;
  return {
    name,
    release: best,
    older: [release, ...older].filter((one) => one !== best),
    slots,
    skipped: [...skipped, ...ahead],
  };
}
