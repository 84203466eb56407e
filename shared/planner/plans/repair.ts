// The plan for `fix`: each finding is repaired forward if it can be, and only then by going back.
import { placeKey } from '../../graph/settings';
import type { Judged } from '../../policy/classify';
import type { Verdict } from '../../policy/verdict';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, isBeyond, overlaps } from '../../ranges/overlap';
import type { Release } from '../fetching/releases';
import { isGap } from '../findings/gaps';
import { isBeyondPlans } from '../findings/hoisting';
import { isPlannable } from '../findings/keys';
import type { Model } from '../model/model';
import { isMajor, versionIn } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Requirement } from '../model/requirements';
import type { Slot } from '../model/slots';
import type { Downgrade } from '../search/candidates';
import { isProof } from '../search/failure';
import type { Rules } from '../search/rules';
import { type Solution, Solver } from '../search/solver';
import { blockersIn } from './blockers';
import { toEdits } from './edits';
import { closeGaps } from './extensions';
import { type Followed, leadFollowers } from './followers';
import { nextSteps } from './frameworks';
import { leftBehind } from './left-behind';
import { withOffers } from './offers';
import type { Plan, PlanOptions } from './plan';
import type { Goal } from './targets';
import { type Task, tasksFor } from './tasks';
import { planGoal } from './upgrade';

export interface RepairGoal {
  findings: Judged[];
  downgrade: Downgrade;
  /** The declarations that must stay as they are, by their `placeKey`. */
  hold?: Set<string>;
  /** When `--write` plans again for what its edits have left: the rules of its first plan. */
  rules?: Rules;
}

export interface RepairPlan extends Plan {
  /** The findings that the edits are not expected to clear. */
  left: Judged[];
  /** What goes back a major. */
  downgrades: Slot[];
  /** Where going back was tried in vain: the requirements that hold the peer in its new version. */
  anchors: Requirement[];
}

/**
 * What keeps a peer from going back to the range that a constraint wants. For a plugin that wants
 * react ^18, that is a react-dom in the same workspace that wants ^19.
 */
function anchorsOf(
  { constraints, moves }: Solution,
  { requirement, workspace, provider }: Constraint,
): Requirement[] {
  const version = versionIn(moves, provider);
  if (!version || !isRange(requirement.range) || !isBeyond(version, requirement.range)) return [];
  const excludes = ({ kind, range }: Requirement) =>
    kind === 'peer' &&
    isRange(range) &&
    fits(version, range) &&
    overlaps([range, requirement.range]).length === 0;
  return constraints
    .ownersIn([workspace])
    .flatMap((owner) => constraints.between(owner, provider, moves))
    .filter((other) => other.provider === provider && excludes(other.requirement))
    .map((other) => other.requirement);
}

/**
 * A package and one of its dependencies may both refuse the same peer. A new major of the package
 * that repairs only the dependency is not worth taking, so that repair is given up.
 */
function dropHalfRepairs(solver: Solver, tasks: Task[]): void {
  const { checker, moves, required } = solver.solution;
  const takesMajor = (slot: Slot) => isMajor(slot, moves.get(slot));
  const refusing = tasks
    .flatMap(({ key, constraints }) => (required.has(key) ? [] : constraints()))
    .filter((constraint) => takesMajor(constraint.owner) && checker.findingOf(constraint, moves));
  const isInVain = ({ owner, provider }: Constraint) =>
    refusing.some((constraint) => constraint.owner === owner && constraint.provider === provider);
  for (const { key, unmetAtFirst } of tasks) if (unmetAtFirst.some(isInVain)) solver.unrequire(key);
}

/** The unmet peers that an exception accepts. npm installs them only with an override. */
export const acceptedIn = ({ accepted }: Verdict): Judged[] =>
  accepted.filter(({ exception, rule }) => exception && rule === 'incompatible');

export function planRepair(model: Model, goal: RepairGoal, options: PlanOptions = {}): RepairPlan {
  const solver = new Solver(model, { ...goal.rules, budget: options.budget });
  const { solution } = solver;
  const { project, checker, moves, required } = solution;
  const { graph } = project;
  for (const slot of goal.hold ? model.constraints.ownersIn(graph.workspaces) : [])
    if (slot.declaration && goal.hold?.has(placeKey(slot.declaration))) solver.request(slot);

  const gaps = goal.findings.filter((finding) => isGap(graph, finding));
  const plannable = goal.findings.filter(
    (finding) =>
      isPlannable(finding) && !isGap(graph, finding) && !isBeyondPlans(project.verdict, finding),
  );
  const tasks = tasksFor(solution, plannable);
  const isUnmet = ({ constraints }: Task) =>
    constraints().some((constraint) => checker.findingOf(constraint, moves));

  // A major that a required peer needs may repair an optional one too, so those come last.
  const isOptional = ({ findings }: Task) => Number(findings.every(({ optional }) => optional));
  const failing = tasks
    .toSorted((a, b) => isOptional(a) - isOptional(b))
    .filter(({ key, constraints }) => solver.tryToRequire(key, constraints, 'never'));
  // What a later task has moved may have cleared the way for an earlier one.
  const stuck = failing.flatMap((task) => {
    const failed = solver.tryToRequire(task.key, task.constraints, 'never');
    return failed ? { ...task, ...failed } : [];
  });
  const outcome = blockersIn(solution, stuck);
  // While the way forward is only unknown, or the user's to ask for, nothing goes back.
  const hopeless = stuck.filter(({ failure }) => isProof(failure) && !failure.lacksLeave);
  const anchors = (goal.downgrade === 'never' ? [] : hopeless).flatMap(({ key, constraints }) =>
    solver.tryToRequire(key, constraints, goal.downgrade)
      ? constraints().flatMap((constraint) => anchorsOf(solution, constraint))
      : [],
  );
  dropHalfRepairs(solver, tasks);
  solver.minimise();
  solver.meetSoftConstraints();
  const followed: Followed = { reasons: new Map(), left: [] };
  const isFirst = !goal.rules?.previewed;
  if (isFirst) leadFollowers(solver, followed);

  const repaired = tasks.filter((task) => required.has(task.key) || !isUnmet(task));
  const accepted = tasksFor(solution, options.needsOverrides ? acceptedIn(project.verdict) : []);
  const pursued = [...tasks.filter(({ key }) => required.has(key)), ...accepted].flatMap(
    ({ constraints }) => constraints(),
  );
  const closed = closeGaps(solution, gaps);
  const cleared = new Set([
    ...repaired.flatMap(({ findings }) => findings),
    ...gaps.filter((gap) => !closed.left.includes(gap)),
  ]);
  const isDowngrade = ([slot, release]: [Slot, Release]) =>
    slot.declaration &&
    isMajor(slot, release) &&
    compareVersions(release.version, slot.current?.version ?? '') < 0;
  const upgrade = (wider: Goal) => planGoal(model, wider, options);
  const { blockers } = outcome;
  // An offer takes a plan of its own, which is not worth the wait for what the baseline holds.
  const mayOffer =
    isFirst && model.source.lacksNothing() && !goal.findings.some((one) => one.inherited);
  return {
    ...outcome,
    edits: [
      ...toEdits(solution, { ...options, pursued, followers: followed.reasons }),
      ...closed.edits,
    ],
    blockers: mayOffer ? withOffers(blockers, { specs: [], workspaces: [] }, upgrade) : blockers,
    heldBack: [],
    leftBehind: leftBehind(solution, [], blockers, followed.left),
    nextSteps: nextSteps(solution),
    left: goal.findings.filter((finding) => !cleared.has(finding)),
    downgrades: [...moves].filter(isDowngrade).map(([slot]) => slot),
    anchors,
  };
}
