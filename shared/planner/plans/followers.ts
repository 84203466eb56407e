// What follows a move though no range forces it. A follower that cannot move blocks nothing: it stays,
// and the plan names it.
import { type Workspace, label, peerNamed } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, isBeyond, lineOf, overlaps } from '../../ranges/overlap';
import { parseSpec, signOf } from '../../ranges/specs';
import { distinct, keyOf } from '../../text/collections';
import { type Release, pickIn } from '../fetching/releases';
import { typesNameOf } from '../model/lockstep';
import { isMajor, versionIn } from '../model/moves';
import type { Slot } from '../model/slots';
import { withheldBy } from '../search/rules';
import type { Solution, Solver } from '../search/solver';
import { FRAMEWORKS } from './frameworks';
import type { LeftBehind, Reason } from './plan';

/** A slot that should follow. Without a release, it is only named. */
export interface Follower {
  slot: Slot;
  release?: Release;
  reason: Reason;
  /** What is said if it stays. */
  left?: LeftBehind;
}

export interface Followed {
  reasons: Map<Slot, Reason>;
  left: LeftBehind[];
}

const isFree = (slot: Slot) => slot.declaration && !slot.immovable && !slot.onlyIfNamed;

/** @types/react follows react to its new major, wherever that is the react which it describes. */
function typesOf(
  { project, candidates, moves }: Solution,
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
    if (!isFree(slot) || !isStale || !served.every(hasNewMajor)) return [];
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
function sharedWith(solution: Solution, leader: Slot, release: Release): Follower[] {
  const { project, source, candidates, locksteps, moves } = solution;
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
  return [...FRAMEWORKS].flatMap(([name, facts]) =>
    project.graph.workspaces.flatMap((workspace): Follower[] => {
      if (!facts.builtWith || !workspace.root.dependencies.has(name)) return [];
      const { peer, throws } = facts.builtWith;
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

/** Moves each follower that can move, and notes in `followed` what came of it. */
export function lead(solver: Solver, followers: Follower[], followed: Followed): void {
  const { requested, rules } = solver.solution;
  for (const { slot, release, reason, left } of followers) {
    if (followed.reasons.has(slot) || (requested.has(slot) && reason.kind === 'types')) continue;
    const withheld = withheldBy(rules, { slot, release, cost: 'major' });
    const mayMove = release && !withheld && !requested.has(slot);
    const failure = mayMove ? solver.tryToHold(slot, release) : undefined;
    if (mayMove && !failure) followed.reasons.set(slot, reason);
    else if (left) followed.left.push({ ...left, finding: failure?.culprit.finding, withheld });
  }
}

/** The followers of all that has moved, and of what moves with those. */
export function leadFollowers(solver: Solver, followed: Followed): void {
  const { solution } = solver;
  const { moves, requested } = solution;
  lead(solver, builtWith(solution), followed);
  const seen = new Set<Slot>();
  const typed = new Set<string>();
  const unseen = () => [...requested, ...moves.keys()].filter((slot) => !seen.has(slot));
  for (let leaders; (leaders = unseen()).length > 0;) {
    for (const leader of leaders) {
      const release = moves.get(leader);
      if (seen.has(leader) || !seen.add(leader) || !leader.declaration) continue;
      const major = lineOf(versionIn(moves, leader) ?? '');
      const change = keyOf(leader.name, lineOf(leader.current?.version ?? ''), major);
      const hasTypes = (!release || isMajor(leader, release)) && !typed.has(change);
      if (hasTypes && typed.add(change)) lead(solver, typesOf(solution, leader, major), followed);
      if (release) lead(solver, sharedWith(solution, leader, release), followed);
    }
  }
}
