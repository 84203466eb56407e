// The plan for `upgrade` without a name. A bot has raised some packages, and the policy now fails. The
// packages that are ahead are the targets, in the versions that they have, so nothing goes back.
import { isBeyond } from '../../ranges/overlap';
import { groupBy, keyOf, sortBy } from '../../text/collections';
import { isGap } from '../findings/gaps';
import { isBeyondPlans } from '../findings/hoisting';
import { isPlannable } from '../findings/keys';
import type { Model } from '../model/model';
import { NO_MOVES } from '../model/moves';
import type { Constraint } from '../model/placing';
import { type Slot, isMovable } from '../model/slots';
import { settle } from '../search/settle';
import type { Solution } from '../search/wish';
import { closeGaps } from '../plans/extensions';
import type { Edit } from '../plans/plan';
import { type Goal, type Target, selectWorkspaces } from './targets';
import { newestOf, slotsSplit } from './one-version';
import { isDeepDuplicate, tasksFor } from './repairs';
import { type TargetPlan, type UpgradeOptions, planTargets } from './to-targets';

/**
 * For react 19 and a plugin that wants ^18 that is react, and for react 18 and a plugin that wants
 * ^19 it is the plugin. A slot that lags in any conflict must be free to move, and is left out.
 */
function slotsAhead({ checker }: Solution, broken: Constraint[]): Slot[] {
  const [ahead, behind] = [new Set<Slot>(), new Set<Slot>()];
  for (const constraint of broken) {
    const { owner, provider, requirement } = constraint;
    const finding = checker.findingOf(constraint, NO_MOVES);
    if (!finding) continue;
    const { found, range = '*' } = finding;
    if (requirement.supplied) {
      behind.add(owner);
      continue;
    }
    const isTooNew = found !== undefined && isBeyond(found, range);
    ahead.add(isTooNew ? provider : owner);
    behind.add(isTooNew ? owner : provider);
  }
  return [...ahead].filter((slot) => isMovable(slot) && !behind.has(slot));
}

/** Each group of slots ends on its newest version. */
function targetsFor(model: Model, groups: Slot[][]): Target[] {
  const releases = new Map(
    groups.flatMap((group) => {
      const newest = newestOf(model, group);
      return group.map((slot) => [slot, newest] as const);
    }),
  );
  const slots = sortBy(releases.keys(), ({ name, order }) => keyOf(name, order));
  const moveOf = (slot: Slot) => keyOf(slot.name, slot.package, releases.get(slot)?.version);
  return groupBy(slots, moveOf).flatMap((same) => {
    const release = releases.get(same[0]);
    return release ? { name: same[0].name, release, older: [], slots: same, skipped: [] } : [];
  });
}

/** Nobody has asked for a target here. Its line changes only to meet another copy. */
const withCause = (edit: Edit): Edit =>
  edit.reason.kind === 'asked for'
    ? { ...edit, reason: { kind: 'one copy', name: edit.package } }
    : edit;

export function planFinishing(model: Model, goal: Goal, options: UpgradeOptions): TargetPlan {
  const { project } = model;
  const { graph, verdict } = project;
  const named = new Set(selectWorkspaces(graph, goal.workspaces));
  const errors = verdict.findings.filter(
    (one) => one.workspace && named.has(one.workspace) && project.foresee(one)?.level === 'error',
  );
  // Where a package inherits the workspace's copy, a line for the peer closes a gap.
  const gaps = errors.filter((one) => isGap(graph, one) && !graph.dialect.inheritsPeers);
  const unmet = errors.filter(
    (one) =>
      isDeepDuplicate(graph, one) ||
      (isPlannable(one) && !gaps.includes(one) && !isBeyondPlans(verdict, one)),
  );
  const splits = errors.flatMap((finding) => {
    const slots = slotsSplit(model, finding);
    return slots.length > 0 && slots.every(isMovable) ? { finding, slots } : [];
  });

  const today = settle(model);
  const tasks = tasksFor(today, unmet);
  const broken = tasks.flatMap((task) => task.unmet);
  const joined = tasks.flatMap(({ findings }) => findings.filter(({ copies }) => copies));
  const targets = targetsFor(model, [
    ...slotsAhead(today, broken).map((slot) => [slot]),
    ...splits.map(({ slots }) => slots),
  ]);
  const plan = planTargets(model, goal, targets, { ...options, broken });
  const closed = closeGaps(plan.solution, gaps);
  return {
    ...plan,
    edits: [...plan.edits.map(withCause), ...closed.edits],
    goals: [
      ...new Set([...plan.goals, ...splits.map(({ finding }) => finding), ...gaps, ...joined]),
    ].filter((one) => !closed.left.includes(one)),
  };
}
