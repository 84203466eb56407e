// The plan for `upgrade` without a name. A bot has raised some packages, and the policy now fails. The
// packages that are ahead are the targets, in the versions that they have, so nothing goes back.
import type { Judged } from '../../policy/classify';
import { compareVersions, isBeyond } from '../../ranges/overlap';
import { groupBy, keyOf, sortBy } from '../../text/collections';
import { splitBy } from '../findings/begun';
import { isGap } from '../findings/gaps';
import { isBeyondPlans } from '../findings/hoisting';
import { isPlannable } from '../findings/keys';
import { releaseOf } from '../model/copies';
import type { Model } from '../model/model';
import { NO_MOVES } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import { type Solution, Solver } from '../search/solver';
import { closeGaps } from './extensions';
import type { Edit } from './plan';
import { type Goal, type Target, selectWorkspaces } from './targets';
import { tasksFor } from './tasks';
import { type TargetPlan, type UpgradeOptions, planTargets } from './to-targets';

const isFree = (slot: Slot) => slot.declaration && !slot.immovable;

/**
 * For react 19 and a plugin that wants ^18 that is react, and for react 18 and a plugin that wants
 * ^19 it is the plugin. A slot that lags in any conflict must be free to move, and is left out.
 */
function slotsAhead({ checker }: Solution, broken: Constraint[]): Slot[] {
  const [ahead, behind] = [new Set<Slot>(), new Set<Slot>()];
  for (const constraint of broken) {
    const { owner, provider, requirement } = constraint;
    const { found, range = '*' } = checker.findingOf(constraint, NO_MOVES) ?? {};
    if (requirement.supplied) {
      behind.add(owner);
      continue;
    }
    const isTooNew = found !== undefined && isBeyond(found, range);
    ahead.add(isTooNew ? provider : owner);
    behind.add(isTooNew ? owner : provider);
  }
  return [...ahead].filter((slot) => isFree(slot) && !behind.has(slot));
}

/** The lines that have split a singleton. They all go to the newest of their versions. */
function slotsSplit({ project }: Model, finding: Judged): Slot[] {
  const slots = splitBy(project.graph, finding).map(({ workspace, name }) =>
    project.slots.of(workspace, name),
  );
  return slots.every(isFree) ? slots : [];
}

/** Each group of slots ends on its newest version. */
function targetsFor({ source }: Model, groups: Slot[][]): Target[] {
  const copies = new Map(groups.flat().map((slot) => [slot, slot.current]));
  const versionOf = (slot: Slot) => copies.get(slot)?.version ?? '';
  for (const group of groups) {
    const newest = group.toSorted((a, b) => compareVersions(versionOf(a), versionOf(b))).at(-1);
    for (const slot of group) copies.set(slot, newest && copies.get(newest));
  }
  const slots = sortBy(copies.keys(), ({ name, order }) => keyOf(name, order));
  return groupBy(slots, (slot) => keyOf(slot.name, slot.package, versionOf(slot))).flatMap(
    (same) => {
      const [first] = same;
      const copy = copies.get(first);
      if (!copy) return [];
      const published = source.listingOf(first.package)?.byVersion.get(versionOf(first));
      const release = published ?? releaseOf(copy);
      return { name: first.name, release, older: [], slots: same, skipped: [] };
    },
  );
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
    (one) => isPlannable(one) && !gaps.includes(one) && !isBeyondPlans(verdict, one),
  );
  const splits = errors.filter((one) => slotsSplit(model, one).length > 0);

  const { solution: today } = new Solver(model);
  const broken = tasksFor(today, unmet).flatMap(({ unmetAtFirst }) => unmetAtFirst);
  const targets = targetsFor(model, [
    ...slotsAhead(today, broken).map((slot) => [slot]),
    ...splits.map((one) => slotsSplit(model, one)),
  ]);
  const plan = planTargets(model, goal, targets, { ...options, broken });
  const closed = closeGaps(plan.solution, gaps);
  return {
    ...plan,
    edits: [...plan.edits.map(withCause), ...closed.edits],
    goals: [...new Set([...plan.goals, ...splits, ...gaps])].filter(
      (one) => !closed.left.includes(one),
    ),
  };
}
