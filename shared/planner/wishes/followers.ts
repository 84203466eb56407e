// What follows a move though no range forces it. A follower that cannot move blocks nothing: it stays,
// and the plan names it.
import { type Workspace, label, peerNamed } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, isBeyond, lineOf, overlaps } from '../../ranges/overlap';
import { parseSpec, signOf } from '../../ranges/specs';
import { distinct, groupBy, keyOf } from '../../text/collections';
import { type Release, pickIn } from '../fetching/releases';
import { BUILT_WITH } from '../model/built-with';
import type { Conflict } from '../model/conflicts';
import { typesNameOf } from '../model/lockstep';
import { isMajor, versionIn } from '../model/moves';
import { type Slot, isFree } from '../model/slots';
import type { LeftBehind, Reason } from '../plans/plan';
import type { Option } from '../search/costs';
import { isFurtherMajor, withheldBy } from '../search/rules';
import type { Rank, Solution, Wish } from '../search/wish';

/** A slot that should follow. Without a release, it is only named. */
export interface Follower {
  slot: Slot;
  release?: Release;
  reason: Reason;
  /** What is said if it stays. */
  left?: LeftBehind;
}

/** Those that have yet to follow, as the moves stand. */
export type Followers = (solution: Solution) => Follower[];

/** @types/react follows react to its new major, wherever that is the react which it describes. */
function typesOf(
  { project, candidates, moves, requested }: Solution,
  leader: Slot,
  major: string,
): Follower[] {
  const { graph, slots } = project;
  const name = typesNameOf(leader.name);
  const versionFor = (workspace: Workspace) =>
    versionIn(moves, slots.providing(workspace, leader.name));
  const hasNewMajor = (workspace: Workspace) => lineOf(versionFor(workspace) ?? major) === major;
  const oldMajor = lineOf(leader.current?.version ?? '');
  const declaring = graph.workspaces.filter(({ root }) => root.dependencies.has(name));
  return distinct(declaring.map((workspace) => slots.of(workspace, name))).flatMap((slot) => {
    const version = versionIn(moves, slot) ?? '';
    // If the leader has its new major already, the move is being finished.
    const isStale =
      lineOf(version) !== major && (oldMajor === major || lineOf(version) === oldMajor);
    // Types in a workspace without the package, often the root, serve all the others.
    const served = slot.users.some(versionFor) ? slot.users : graph.workspaces;
    if (!isFree(slot) || requested.has(slot) || !isStale || !served.every(hasNewMajor)) return [];
    const release = candidates.forward(slot).find((one) => lineOf(one.version) === major);
    if (!release) return [];
    const left: LeftBehind = { kind: 'types', name, version, leader: leader.name, major };
    return { slot, release, reason: { kind: 'types', of: leader.name, major }, left };
  });
}

/**
 * The declared packages that a new release depends on too, and would now get a second copy of. One
 * moves if it is from the same project, or if the release pins a version in its major and they had
 * one copy before. Any other is only named.
 */
function sharedWith(solution: Solution, leader: Slot, release?: Release): Follower[] {
  const { project, source, candidates, locksteps, moves } = solution;
  if (!release) return [];
  return leader.users.flatMap((user) =>
    [...release.dependencies].flatMap(([name, spec]): Follower[] => {
      const slot = user.root.dependencies.has(name) ? project.slots.of(user, name) : undefined;
      const { range, alias } = parseSpec(spec) ?? {};
      if (!slot || !isFree(slot) || slot.package !== name || alias || !range) return [];
      const version = versionIn(moves, slot) ?? '';
      if (!isRange(range) || fits(version, range) || isBeyond(version, range)) return [];
      const had = user.root.dependencies.get(leader.name)?.dependencies.get(name)?.version;
      if (had && had !== slot.current?.version) return [];

      const listing = source.listingOf(name);
      const isPin = signOf(range) === '';
      const fitting = isPin
        ? listing && pickIn(listing, range)
        : candidates.forward(slot).find((one) => fits(one.version, range));
      const isDue = isPin && had && (!isMajor(slot, fitting) || range === release.version);
      const follows = !fitting?.refused && (isDue || locksteps.isKin(name, leader.package));
      const reason: Reason = { kind: 'shared with', asker: leader.name, range };
      const left: LeftBehind = { kind: 'shared with', name, version, leader: leader.name, range };
      return [{ slot, release: follows ? fitting : undefined, reason, left }];
    }),
  );
}

/** The peer of a framework that was built with one release of it, as React Native is with react. */
function builtWith({ project, source, moves }: Solution): Follower[] {
  return [...BUILT_WITH].flatMap(([name, { peer, throws }]) =>
    project.graph.workspaces.flatMap((workspace): Follower[] => {
      if (!workspace.root.dependencies.has(name)) return [];
      const framework = project.slots.of(workspace, name);
      const slot = project.slots.providing(workspace, peer);
      const copy = moves.get(framework) ?? framework.current;
      const range = copy && peerNamed(copy, peer)?.range;
      const [{ lowest: wanted = '' } = {}] = range && isRange(range) ? overlaps([range]) : [];
      const version = versionIn(moves, slot) ?? '';
      if (!(moves.has(framework) || moves.has(slot)) || !range || !fits(version, range)) return [];

      const isForward = moves.has(slot) && compareVersions(wanted, slot.current?.version ?? '') > 0;
      const release = isForward ? source.listingOf(peer)?.byVersion.get(wanted) : undefined;
      const leader = label({ name, version: copy.version });
      const left: LeftBehind = { kind: 'built with', name: peer, version, leader, wanted };
      const isWrong = version !== wanted && wanted !== '0.0.0' && fits(version, throws);
      const reason: Reason = { kind: 'built with', framework: leader };
      return [{ slot, release, reason, left: isWrong ? left : undefined }];
    }),
  );
}

/** The followers of all that has moved. */
export const followersOfMoves: Followers = (solution) => {
  const { moves, requested } = solution;
  const leaders = distinct([...requested, ...moves.keys()]).filter((one) => one.declaration);
  const majorOf = (slot: Slot) => lineOf(versionIn(moves, slot) ?? '');
  const typed = groupBy(
    leaders.filter((leader) => !moves.has(leader) || isMajor(leader, moves.get(leader))),
    (leader) => keyOf(leader.name, lineOf(leader.current?.version ?? ''), majorOf(leader)),
  );
  return [
    ...builtWith(solution),
    ...typed.flatMap(([leader]) => typesOf(solution, leader, majorOf(leader))),
    ...leaders.flatMap((leader) => sharedWith(solution, leader, moves.get(leader))),
  ];
};

type Reasoned = Wish & { reason?: Reason };

const idOf = (slots: Slot[], release?: Release) =>
  keyOf('follows', release?.version, ...slots.map(({ order }) => order));

/** The wish that these lines take the release and keep it, unless they may not. */
export function holding(
  solution: Solution,
  slots: Slot[],
  release: Release | undefined,
  reason: Reason,
) {
  const mayMove = (slot: Slot) =>
    !solution.fixed.has(slot) && !withheldBy(solution.rules, { slot, release });
  const id = idOf(slots, release);
  const wish: Reasoned = { id, kind: 'takes', as: 'holds', slots, releases: [release], reason };
  return release && slots.every(mayMove) ? [wish] : [];
}

/** A follower may take nothing but its own family through a major. */
export const following = (followers: Followers): Rank =>
  function* (solution) {
    const allows = (option: Option, { lockstep }: Conflict) =>
      lockstep !== undefined || !isFurtherMajor(option, solution.moves);
    for (const { slot, release, reason } of followers(solution))
      for (const wish of holding(solution, [slot], release, reason)) yield { ...wish, allows };
  };

/** Why those have moved that follow, and what holds the others. */
export function followed(solution: Solution, followers: Followers) {
  const { granted, refused, rules } = solution;
  const reasons = new Map<Slot, Reason>();
  for (const wish of granted.values() as Iterable<Reasoned>)
    for (const slot of wish.kind === 'takes' ? wish.slots : [])
      if (wish.reason) reasons.set(slot, wish.reason);
  const left = followers(solution).flatMap(({ slot, release, left }): LeftBehind[] => {
    const finding = refused.get(idOf([slot], release))?.failure.culprit.finding;
    return left ? [{ ...left, finding, withheld: withheldBy(rules, { slot, release }) }] : [];
  });
  return { followers: reasons, left };
}
