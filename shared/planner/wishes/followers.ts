// What follows a move though no range forces it. A follower that cannot move blocks nothing: it stays,
// and the plan names it.
import { type Workspace, label, peerNamed } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { compareVersions, lineOf } from '../../ranges/overlap';
import { distinct, groupBy, keyOf } from '../../text/collections';
import { scopeOf } from '../../text/words';
import type { Release } from '../fetching/releases';
import { BUILT_WITH, builtWith } from '../model/built-with';
import type { Conflict } from '../model/conflicts';
import { releaseOf } from '../model/copies';
import { isSameMinor } from '../model/lockstep';
import { isMajor, versionIn } from '../model/moves';
import { type Slot, isFree } from '../model/slots';
import { isTypes, typesNameOf } from '../model/types';
import { holderOf } from '../plans/left-behind';
import type { LeftBehind, Reason } from '../plans/plan';
import type { Option } from '../search/costs';
import { isFurtherMajor, withheldBy } from '../search/rules';
import type { Rank, Solution, Wish } from '../search/wish';
import { NICETY } from './sparing';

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

/** The peer of a framework that was built with one release of it, as React Native is with react. */
function pinnedPeers({ project, source, moves }: Solution): Follower[] {
  return [...BUILT_WITH].flatMap(([name, { peer, isPinned }]) =>
    project.graph.workspaces.flatMap((workspace): Follower[] => {
      if (!isPinned || !workspace.root.dependencies.has(name)) return [];
      const framework = project.slots.of(workspace, name);
      const slot = project.slots.providing(workspace, peer);
      const copy = moves.get(framework) ?? (framework.current && releaseOf(framework.current));
      const built = copy && (moves.has(framework) || moves.has(slot)) && builtWith(name, copy);
      const version = versionIn(moves, slot) ?? '';
      if (!built || !fits(version, peerNamed(copy, peer)?.range ?? '*')) return [];

      const { version: wanted, range = '*' } = built;
      const isForward = moves.has(slot) && compareVersions(wanted, slot.current?.version ?? '') > 0;
      const release = isForward ? source.listingOf(peer)?.byVersion.get(wanted) : undefined;
      const leader = label({ name, version: copy.version });
      const left: LeftBehind = { kind: 'built with', name: peer, version, leader, wanted };
      const reason: Reason = { kind: 'built with', framework: leader };
      return [{ slot, release, reason, left: fits(version, range) ? undefined : left }];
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
    ...pinnedPeers(solution),
    ...typed.flatMap(([leader]) => typesOf(solution, leader, majorOf(leader))),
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
    const offers = (option: Option, { lockstep }: Conflict) =>
      !lockstep && isFurtherMajor(option, solution.moves);
    const means = { allows: () => true, offers, isTold: true };
    for (const { slot, release, reason } of followers(solution))
      for (const wish of holding(solution, [slot], release, reason)) yield { ...wish, ...means };
  };

/**
 * Angular's CLI and its core share their minors, and not their patches or their repository. So a line
 * of a target's scope that goes from its minor to its new major ends on its minor again, where it can.
 */
export const sameMinor: Rank = function* ({ moves, requested, fixed, candidates }) {
  for (const leader of requested) {
    const { version = '' } = moves.get(leader) ?? {};
    const scope = scopeOf(leader.package);
    if (!scope || isTypes(leader.package) || !isMajor(leader, moves.get(leader))) continue;
    for (const slot of [...moves.keys()]) {
      const isBeside =
        slot.declaration &&
        scopeOf(slot.package) === scope &&
        slot.users.some((user) => leader.users.includes(user)) &&
        isSameMinor(slot.current?.version ?? '', leader.current?.version ?? '');
      const present = versionIn(moves, slot) ?? '';
      if (
        !isBeside ||
        fixed.has(slot) ||
        lineOf(present) !== lineOf(version) ||
        isSameMinor(present, version)
      )
        continue;
      const releases = candidates.forward(slot).filter((one) => isSameMinor(one.version, version));
      const id = keyOf('minor', slot.order, version);
      const means = { allows: () => true, budget: NICETY };
      if (releases.length > 0)
        yield { id, kind: 'takes', as: 'holds', slots: [slot], releases, ...means };
    }
  }
};

/** Why those have moved that follow, and what holds the others. */
export function followed(solution: Solution, followers: Followers) {
  const { granted, refused, rules, requested, moves } = solution;
  const reasons = new Map<Slot, Reason>();
  for (const wish of granted.values() as Iterable<Reasoned>)
    for (const slot of wish.kind === 'takes' ? wish.slots : [])
      if (wish.reason) reasons.set(slot, wish.reason);
  const all = followers(solution);
  // A target may be where a follower would go.
  for (const { slot, release, reason } of all)
    if (release && requested.has(slot) && moves.get(slot) === release) reasons.set(slot, reason);
  const left = all.flatMap(({ slot, release, left }): LeftBehind[] => {
    if (!left) return [];
    const holder = holderOf(solution, refused.get(idOf([slot], release)));
    return [
      { ...left, ...holder, withheld: withheldBy(rules, { slot, release }) ?? holder.withheld },
    ];
  });
  return { followers: reasons, left };
}
