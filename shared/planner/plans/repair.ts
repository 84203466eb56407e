// The plan for `fix`: each finding is repaired forward if it can be, and only then by going back.
import type { Workspace } from '../../graph/graph';
import { placeKey } from '../../graph/settings';
import type { Judged } from '../../policy/classify';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, isBeyond, lineOf, overlaps } from '../../ranges/overlap';
import { distinct, ensure, groupBy } from '../../text/collections';
import { doubtsOf, isProof, toBlockers } from './blockers';
import type { Downgrade } from '../search/candidates';
import { toEdits } from './edits';
import { closeGaps } from './extensions';
import { isGap } from '../findings/gaps';
import { type LockedProject, isPlannable, keyOfFinding } from '../model/project';
import { isBeyondPlans } from '../findings/hoisting';
import type { Requirement } from '../model/requirements';
import type { Plan, PlanOptions } from './plan';
import { type Release } from '../fetching/releases';
import type { Model } from '../model/model';
import { type Moves, type Slot, versionIn } from '../model/slots';
import { Solver } from '../search/solver';
import type { Constraint } from '../model/constraints';

export interface RepairGoal {
  findings: Judged[];
  downgrade: Downgrade;
  /** Declarations that must stay as they are, by place. */
  hold?: Set<string>;
  /** The project before our own edits, where these findings are what the edits have left. */
  earlier?: LockedProject;
}

export interface RepairPlan extends Plan {
  /** The findings that the edits are not expected to clear. */
  left: Judged[];
  /** What goes back a major. */
  downgrades: Slot[];
  /**
   * Where going back was tried in vain: what takes the present version, and none that would help.
   */
  anchors: Requirement[];
}

/**
 * The needs in the wish's workspace that its provider meets, and no version that the wish takes.
 */
function anchorsOf(
  { checker, moves }: Solver,
  { requirement, workspace, provider }: Constraint,
): Requirement[] {
  const { constraints } = checker;
  const version = moves.get(provider)?.version ?? provider.current?.version;
  if (!version || !isRange(requirement.range) || !isBeyond(version, requirement.range)) return [];
  const excludes = ({ kind, range }: Requirement) =>
    kind === 'peer' &&
    isRange(range) &&
    fits(version, range) &&
    overlaps([range, requirement.range]).length === 0;
  return constraints
    .ownersIn([workspace])
    .flatMap((owner) => constraints.between(owner, provider, moves.get(owner)))
    .flatMap((other) =>
      other.provider === provider && excludes(other.requirement) ? other.requirement : [],
    );
}

/** The findings that name one package and one peer in one workspace. */
interface Task {
  findings: Judged[];
  key: string;
  unmetAtFirst: Constraint[];
  /** As the moves stand. */
  constraints(): Constraint[];
}

/**
 * When another workspace moves, the manager may give this one the new copy of a peer that it does
 * not declare. Declaring the copy that it had is less than following.
 */
function restoreUndeclared(solver: Solver, tasks: Task[], earlier: LockedProject): void {
  const involved = tasks
    .flatMap(({ unmetAtFirst }) => unmetAtFirst)
    .flatMap(({ provider, autoPeer }) => (autoPeer ? [autoPeer, provider] : provider));
  const restored = distinct(involved).flatMap((slot): [Slot, Release][] => {
    const workspace = earlier.graph.workspaces.find(({ path }) => path === slot.users[0].path);
    const had = workspace && earlier.slots.of(workspace, slot.name).current?.version;
    if (slot.declaration || slot.immovable || !had || had === slot.current?.version) return [];
    const release = solver.checker.source.listingOf(slot.package)?.byVersion.get(had);
    return release ? [[slot, release]] : [];
  });
  for (const group of groupBy(restored, ([{ users }]) => users[0])) solver.restore(new Map(group));
}

/**
 * A package's next major is not worth taking for what it repairs below it, if it then still refuses
 * the same peer.
 */
function dropHalfRepairs({ checker, moves }: Solver, tasks: Task[]): void {
  const takesMajor = (slot: Slot) =>
    lineOf(versionIn(moves, slot) ?? '') !== lineOf(slot.current?.version ?? '');
  const refusing = tasks
    .flatMap(({ key, constraints }) => (checker.required.has(key) ? [] : constraints()))
    .filter((constraint) => takesMajor(constraint.owner) && checker.findingOf(constraint, moves));
  const isInVain = ({ owner, provider }: Constraint) =>
    refusing.some((constraint) => constraint.owner === owner && constraint.provider === provider);
  for (const { key, unmetAtFirst } of tasks)
    if (unmetAtFirst.some(isInVain)) checker.required.delete(key);
}

export function planRepair(model: Model, goal: RepairGoal, options: PlanOptions = {}): RepairPlan {
  const solver = new Solver(model, options.budget);
  const { checker, moves } = solver;
  const { project } = model;
  const { graph } = project;
  for (const slot of goal.hold ? checker.constraints.ownersIn(graph.workspaces) : []) {
    if (slot.declaration && goal.hold?.has(placeKey(slot.declaration))) solver.requested.add(slot);
  }
  const gaps = goal.findings.filter((finding) => isGap(graph, finding));
  const plannable = goal.findings.filter(
    (finding) =>
      isPlannable(finding) && !isGap(graph, finding) && !isBeyondPlans(project.verdict, finding),
  );

  const owners = new Map<Workspace | undefined, Slot[]>();
  const tasks = groupBy(plannable, keyOfFinding).flatMap((findings) => {
    const [{ workspace }] = findings;
    const key = keyOfFinding(findings[0]);
    const bringing = (state: Moves) => (owner: Slot) =>
      checker.constraints.withKey(owner, key, state);
    const all = ensure(owners, workspace, () =>
      checker.constraints.ownersIn(workspace ? [workspace] : []),
    );
    const unmetAtFirst = all
      .flatMap(bringing(new Map()))
      .filter((constraint) => checker.findingOf(constraint, new Map()));
    const heads = distinct(unmetAtFirst.map(({ owner }) => owner));
    const constraints = () => heads.flatMap(bringing(moves));
    return heads.length > 0 ? { findings, key, unmetAtFirst, constraints } : [];
  });

  if (goal.earlier) restoreUndeclared(solver, tasks, goal.earlier);
  const stuck = tasks.flatMap((task) => {
    const failure = solver.pursue(task.key, task.constraints, 'never');
    return failure ? { ...task, failure } : [];
  });
  // Going back is no answer while the way forward is only unknown.
  const mayDowngrade =
    goal.downgrade === 'never' ? [] : stuck.filter(({ failure }) => isProof(failure));
  // What a later repair has cleared on its way blocks nothing.
  const standing = stuck.filter(
    ({ failure, constraints }) =>
      isProof(failure) && constraints().some((constraint) => checker.findingOf(constraint, moves)),
  );
  const blamed = toBlockers(
    solver,
    standing.map(({ failure }) => failure.blame),
  );
  const anchors = mayDowngrade.flatMap(({ key, constraints }) =>
    solver.pursue(key, constraints, goal.downgrade)
      ? constraints().flatMap((constraint) => anchorsOf(solver, constraint))
      : [],
  );
  dropHalfRepairs(solver, tasks);
  solver.minimise();
  solver.followUp();

  const isRepaired = ({ key, constraints }: Task) =>
    checker.required.has(key) ||
    !constraints().some((constraint) => checker.findingOf(constraint, moves));
  const pursued = tasks.flatMap(({ key, constraints }) =>
    checker.required.has(key) ? constraints() : [],
  );
  const closed = closeGaps(solver, gaps);
  const cleared = new Set([
    ...tasks.filter(isRepaired).flatMap(({ findings }) => findings),
    ...gaps.filter((gap) => !closed.left.includes(gap)),
  ]);
  const isDowngrade = ([{ current }, { version }]: [Slot, Release]) =>
    current?.version &&
    compareVersions(version, current.version) < 0 &&
    lineOf(version) !== lineOf(current.version);
  return {
    edits: [...toEdits(solver, { ...options, pursued }), ...closed.edits],
    blockers: blamed,
    left: goal.findings.filter((finding) => !cleared.has(finding)),
    downgrades: [...moves].filter(isDowngrade).map(([slot]) => slot),
    anchors,
    ...doubtsOf(stuck.map(({ failure }) => failure)),
  };
}
