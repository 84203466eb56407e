// The packages that one might expect to follow an upgrade, and that do not.
import { label } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { groupBy, keyOf } from '../../text/collections';
import type { Model } from '../model/model';
import { type Moves, isMajor, versionIn } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Stuck } from '../search/failure';
import { type Solution, whyNotInStep } from '../search/wish';
import type { Blocker, LeftBehind } from './plan';

/** The member that has gone to a major which this one does not have. */
export function droppedBy(
  { locksteps, moves }: Model & { moves: Moves },
  slot: Slot,
): Slot | undefined {
  if (isMajor(slot, moves.get(slot))) return undefined;
  const leaders = locksteps.of(slot).flatMap(({ kind, other }) => {
    const release = moves.get(other);
    const hasLeft = kind === 'family' && release && isMajor(other, release);
    return hasLeft && !locksteps.counterpart(slot, release.version) ? other : [];
  });
  return leaders.sort((a, b) => a.name.length - b.name.length)[0];
}

const asLeft = ({ moves }: Solution, slot: Slot, leader: Slot) => ({
  name: slot.name,
  version: versionIn(moves, slot) ?? '',
  leader: leader.name,
  major: lineOf(versionIn(moves, leader) ?? ''),
});

function formerMembers(solution: Solution): LeftBehind[] {
  const { locksteps, moves } = solution;
  const members = [...moves.keys()].flatMap((slot) => locksteps.of(slot).map(({ other }) => other));
  return [...new Set(members)].flatMap((slot): LeftBehind[] => {
    const leader = droppedBy(solution, slot);
    return leader ? [{ kind: 'dropped', ...asLeft(solution, slot, leader) }] : [];
  });
}

/** A split family breaks no rule, so it never blocks. Of two targets, the user has chosen it. */
function splitMembers(solution: Solution, stuck: Stuck[]): LeftBehind[] {
  return stuck.flatMap(({ conflict, failure }): LeftBehind[] => {
    const [behind, ahead] = conflict.slots;
    const isChosen = conflict.slots.every((slot) => solution.requested.has(slot));
    if (conflict.finding || !behind || !ahead || isChosen) return [];
    const why = { finding: failure.culprit.finding, withheld: whyNotInStep(solution, conflict) };
    return [{ kind: 'family', ...asLeft(solution, behind, ahead), ...why }];
  });
}

/**
 * A package that is given no peer may load the workspace's copy all the same, where that is hoisted.
 * It is reported as `missing`, so no verdict says that it refuses the new one.
 */
function loadingHoisted({ project, moves }: Solution): LeftBehind[] {
  const { slots, verdict } = project;
  return [...verdict.findings, ...verdict.accepted].flatMap((finding): LeftBehind[] => {
    const { rule, workspace, peer = '', range = '*', package: name = '', version = '' } = finding;
    const slot = rule === 'missing' && workspace && slots.of(workspace, peer);
    const found = slot && moves.get(slot)?.version;
    if (!found || !isRange(range) || fits(found, range)) return [];
    const loaded = finding.request?.loaded?.version;
    if (!loaded || loaded !== slot.current?.version || !fits(loaded, range)) return [];
    const head = finding.request?.path.first.name ?? '';
    if (moves.has(slots.of(workspace, head))) return [];
    const leader = label({ name: peer, version: found });
    return [{ kind: 'loads hoisted', name, version, leader, range }];
  });
}

/** An override hides it from every verdict that a package refuses the new version. */
function overridden({ constraints, checker, moves }: Solution): LeftBehind[] {
  return [...moves].flatMap(([slot, release]) =>
    (isMajor(slot, release) ? constraints.on(slot, moves) : []).flatMap((one): LeftBehind[] => {
      const finding = checker.isSoft(one) && one.provider === slot && checker.findingOf(one, moves);
      if (!finding || one.library) return [];
      const { package: name = '', version = '', range = '' } = finding;
      const leader = label({ name: slot.name, version: release.version });
      return [{ kind: 'overridden', name, version, leader, range }];
    }),
  );
}

/** Each is named once, and not at all if it is a blocker. */
export function leftBehind(
  solution: Solution,
  stuck: Stuck[],
  blockers: Blocker[],
  others: LeftBehind[],
): LeftBehind[] {
  const all = [
    ...others,
    ...formerMembers(solution),
    ...splitMembers(solution, stuck),
    ...loadingHoisted(solution),
    ...overridden(solution),
  ];
  return groupBy(all, ({ kind, name, version }) => keyOf(kind, name, lineOf(version)))
    .map(([first]) => first)
    .filter(({ name }) => !blockers.some((one) => one.package === name));
}
