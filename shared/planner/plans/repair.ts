// The plan for `fix`: each finding is repaired forward if it can be, and only then by going back.
import type { Workspace } from '../../graph/graph';
import { placeKey } from '../../graph/settings';
import type { Judged } from '../../policy/classify';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, isBeyond, lineOf, overlaps } from '../../ranges/overlap';
import { distinct, ensure, groupBy } from '../../text/collections';
import type { Release } from '../fetching/releases';
import { isGap } from '../findings/gaps';
import { isBeyondPlans } from '../findings/hoisting';
import { isPlannable, keyOfFinding } from '../findings/keys';
import type { Constraint } from '../model/constraints';
import type { Model } from '../model/model';
import type { LockedProject } from '../model/project';
import type { Requirement } from '../model/requirements';
import { type Moves, type Slot, versionIn } from '../model/slots';
import type { Downgrade } from '../search/candidates';
import { isProof } from '../search/failure';
import { type Solution, Solver } from '../search/solver';
import { doubtsOf, toBlockers } from './blockers';
import { toEdits } from './edits';
import { closeGaps } from './extensions';
import type { Plan, PlanOptions } from './plan';

export interface RepairGoal {
  findings: Judged[];
  downgrade: Downgrade;
  /** The declarations that must stay as they are, by their `placeKey`. */
  hold?: Set<string>;
  /** When `--write` plans again for what its edits have left: the project before those edits. */
  earlier?: LockedProject;
}

export interface RepairPlan extends Plan {
  /** The findings that the edits are not expected to clear. */
  left: Judged[];
  /** What goes back a major. */
  downgrades: Slot[];
  /** Where going back was tried in vain: the requirements that hold the peer in its new version. */
  anchors: Requirement[];
}

/** The findings that name one package and one peer in one workspace. */
interface Task {
  findings: Judged[];
  key: string;
  unmetAtFirst: Constraint[];
  /** Its constraints as the moves stand. They change with their owner's release. */
  constraints(): Constraint[];
}

const NO_MOVES: Moves = new Map();

function tasksFor({ constraints, checker, moves }: Solution, findings: Judged[]): Task[] {
  const owners = new Map<Workspace | undefined, Slot[]>();
  return groupBy(findings, keyOfFinding).flatMap((same) => {
    const [{ workspace }] = same;
    const key = keyOfFinding(same[0]);
    const broughtBy = (slots: Slot[], after: Moves) =>
      slots.flatMap((owner) => constraints.withKey(owner, key, after));
    const all = ensure(owners, workspace, () => constraints.ownersIn(workspace ? [workspace] : []));
    const unmetAtFirst = broughtBy(all, NO_MOVES).filter((one) => checker.findingOf(one, NO_MOVES));
    const heads = distinct(unmetAtFirst.map(({ owner }) => owner));
    if (heads.length === 0) return [];
    return { findings: same, key, unmetAtFirst, constraints: () => broughtBy(heads, moves) };
  });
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
    .flatMap((owner) => constraints.between(owner, provider, moves.get(owner)))
    .filter((other) => other.provider === provider && excludes(other.requirement))
    .map((other) => other.requirement);
}

/**
 * When one workspace moves react, the manager may give the new copy to another that uses react
 * without declaring it. For that one, declaring the copy that it had is less work than following.
 */
function restoreUndeclared(solver: Solver, tasks: Task[], earlier: LockedProject): void {
  const involved = tasks
    .flatMap(({ unmetAtFirst }) => unmetAtFirst)
    .flatMap(({ provider, autoPeer }) => (autoPeer ? [autoPeer, provider] : provider));
  const restored = distinct(involved).flatMap((slot): [Slot, Release][] => {
    const workspace = earlier.graph.workspaces.find(({ path }) => path === slot.users[0].path);
    const had = workspace && earlier.slots.of(workspace, slot.name).current?.version;
    if (slot.declaration || slot.immovable || !had || had === slot.current?.version) return [];
    const release = solver.solution.source.listingOf(slot.package)?.byVersion.get(had);
    return release ? [[slot, release]] : [];
  });
  for (const group of groupBy(restored, ([{ users }]) => users[0])) solver.restore(new Map(group));
}

/**
 * A package and one of its dependencies may both refuse the same peer. A new major of the package
 * that repairs only the dependency is not worth taking, so that repair is given up.
 */
function dropHalfRepairs(solver: Solver, tasks: Task[]): void {
  const { checker, moves, required } = solver.solution;
  const takesMajor = (slot: Slot) =>
    lineOf(versionIn(moves, slot) ?? '') !== lineOf(slot.current?.version ?? '');
  const refusing = tasks
    .flatMap(({ key, constraints }) => (required.has(key) ? [] : constraints()))
    .filter((constraint) => takesMajor(constraint.owner) && checker.findingOf(constraint, moves));
  const isInVain = ({ owner, provider }: Constraint) =>
    refusing.some((constraint) => constraint.owner === owner && constraint.provider === provider);
  for (const { key, unmetAtFirst } of tasks) if (unmetAtFirst.some(isInVain)) solver.unrequire(key);
}

export function planRepair(model: Model, goal: RepairGoal, options: PlanOptions = {}): RepairPlan {
  const solver = new Solver(model, options.budget);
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

  if (goal.earlier) restoreUndeclared(solver, tasks, goal.earlier);
  const stuck = tasks.flatMap((task) => {
    const failure = solver.tryToRequire(task.key, task.constraints, 'never');
    return failure ? { ...task, failure } : [];
  });
  // While the way forward is only unknown, nothing is blamed and nothing goes back.
  const proven = stuck.filter(({ failure }) => isProof(failure));
  // A task that failed may since have been repaired along with a later one.
  const blamed = proven.filter(isUnmet).map(({ failure }) => failure.blame);
  const blockers = toBlockers(solution, blamed);
  const anchors = (goal.downgrade === 'never' ? [] : proven).flatMap(({ key, constraints }) =>
    solver.tryToRequire(key, constraints, goal.downgrade)
      ? constraints().flatMap((constraint) => anchorsOf(solution, constraint))
      : [],
  );
  dropHalfRepairs(solver, tasks);
  solver.minimise();
  solver.meetSoftConstraints();

  const repaired = tasks.filter((task) => required.has(task.key) || !isUnmet(task));
  const pursued = tasks.flatMap(({ key, constraints }) => (required.has(key) ? constraints() : []));
  const closed = closeGaps(solution, gaps);
  const cleared = new Set([
    ...repaired.flatMap(({ findings }) => findings),
    ...gaps.filter((gap) => !closed.left.includes(gap)),
  ]);
  const isDowngrade = ([{ current }, { version }]: [Slot, Release]) =>
    current?.version &&
    compareVersions(version, current.version) < 0 &&
    lineOf(version) !== lineOf(current.version);
  return {
    edits: [...toEdits(solution, { ...options, pursued }), ...closed.edits],
    blockers,
    left: goal.findings.filter((finding) => !cleared.has(finding)),
    downgrades: [...moves].filter(isDowngrade).map(([slot]) => slot),
    anchors,
    ...doubtsOf(stuck.map(({ failure }) => failure)),
  };
}
