// The packages that one might expect to follow an upgrade, and that do not.
import { label, workspaceName } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { groupBy, keyOf } from '../../text/collections';
import { isMajor, versionIn } from '../model/moves';
import { isOverridden } from '../model/outcomes';
import type { Parted } from '../model/parted';
import type { Slot } from '../model/slots';
import type { Stuck } from '../search/failure';
import { type Solution, whyNotInStep } from '../search/wish';
import { droppedBy, unaskedMajor } from './causes';
import { type Blocker, type LeftBehind, type Plan, isTwice } from './plan';

/** What keeps a package from following, by the failure of the wish that it does. */
export function holderOf(
  solution: Solution,
  stuck?: Stuck,
): Pick<LeftBehind, 'finding' | 'withheld' | 'unasked'> {
  const unasked = stuck && unaskedMajor(solution, stuck);
  const finding = stuck?.failure.culprit.finding;
  return {
    finding: finding?.copies ? undefined : finding,
    withheld: unasked?.why === 'optional' ? undefined : unasked?.why,
    unasked,
  };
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

/** Whether it is about two lines for one package, of which the policy only warns. */
export const onlySplits = ({ project }: Solution, { conflict: { lockstep, finding } }: Stuck) =>
  lockstep !== undefined && finding !== undefined && project.foresee(finding)?.level === 'warn';

function splitLines(solution: Solution, stuck: Stuck[]): LeftBehind[] {
  return stuck.flatMap((one): LeftBehind[] => {
    const [behind, ahead] = one.conflict.slots;
    if (!behind || !ahead || !onlySplits(solution, one)) return [];
    const [version = '', found = ''] = [behind, ahead].map((slot) =>
      versionIn(solution.moves, slot),
    );
    const leader = workspaceName(behind.users[0]);
    return [
      { kind: 'split', name: behind.name, version, found, leader, ...holderOf(solution, one) },
    ];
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
function overridden(solution: Solution): LeftBehind[] {
  const { constraints, checker, moves } = solution;
  return [...moves].flatMap(([slot, release]) =>
    (isMajor(slot, release) ? constraints.on(slot, moves) : []).flatMap((one): LeftBehind[] => {
      const finding =
        isOverridden(solution, one) && one.provider === slot && checker.findingOf(one, moves);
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
    ...splitLines(solution, stuck),
    ...loadingHoisted(solution),
    ...overridden(solution),
  ];
  return groupBy(all, ({ kind, name, version, leader }) =>
    keyOf(kind, name, lineOf(version), isTwice({ kind }) && leader),
  )
    .map(([first]) => first)
    .filter(
      (left) => !blockers.some((one) => one.package === (isTwice(left) ? left.leader : left.name)),
    );
}

/** The splits once a plan is applied. For a host, the lockfile has the last word. */
export function splitsAfter({ leftBehind }: Plan, parted: Parted[]): LeftBehind[] {
  const real = parted.flatMap(({ head: leader, name, version, found, isNew }): LeftBehind[] => {
    const told = leftBehind.find(
      (one) => one.kind === 'split' && one.name === name && one.leader === leader,
    );
    return isNew || told ? [{ ...told, kind: 'split', name, leader, version, found }] : [];
  });
  return [
    ...leftBehind.filter(({ kind }) => kind === 'old copy'),
    ...groupBy(real, ({ name, leader, version }) => keyOf(name, leader, version)).map(
      ([first]) => first,
    ),
  ];
}
