// The plan for `fix`: each finding is repaired forward if it can be, and only then by going back.
import type { Workspace } from '../../graph/graph';
import { placeKey } from '../../graph/settings';
import type { Judged } from '../../policy/classify';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, isBeyond, lineOf, overlaps } from '../../ranges/overlap';
import { distinct, ensure, groupBy } from '../../text/collections';
import { doubtsOf, isProof, toBlockers } from './blockers';
import type { Retreat } from '../search/candidates';
import { toEdits } from './edits';
import { closeGaps } from './extensions';
import { isGap } from '../findings/gaps';
import { type Ground, isPlannable, keyOfFinding } from '../model/project';
import { isBeyondPlans } from '../findings/hoisting';
import type { Need } from '../model/requirements';
import type { Plan, PlanOptions } from './plan';
import { OFFLINE, type Release, type Source } from '../fetching/releases';
import { type Moves, type Slot, versionIn } from '../model/slots';
import { Solver } from '../search/solver';
import type { Wish } from '../model/constraints';

export interface RepairGoal {
  findings: Judged[];
  retreat: Retreat;
  /** Declarations that must stay as they are, by place. */
  hold?: Set<string>;
  /** The project before our own edits, where these findings are what the edits have left. */
  earlier?: Ground;
}

export interface RepairPlan extends Plan {
  /** The findings that the edits are not expected to clear. */
  left: Judged[];
  /** What goes back a major. */
  retreats: Slot[];
  /**
   * Where going back was tried in vain: what takes the present version, and none that would help.
   */
  anchors: Need[];
}

/**
 * The needs in the wish's workspace that its provider meets, and no version that the wish takes.
 */
function anchorsOf({ constraints, moves }: Solver, { need, workspace, target }: Wish): Need[] {
  const { wishes } = constraints;
  const version = moves.get(target)?.version ?? target.current?.version;
  if (!version || !isRange(need.range) || !isBeyond(version, need.range)) return [];
  const excludes = ({ kind, range }: Need) =>
    kind === 'peer' &&
    isRange(range) &&
    fits(version, range) &&
    overlaps([range, need.range]).length === 0;
  return wishes
    .ownersIn([workspace])
    .flatMap((owner) => wishes.between(owner, target, moves.get(owner)))
    .flatMap((other) => (other.target === target && excludes(other.need) ? other.need : []));
}

/** The findings that name one package and one peer in one workspace. */
interface Task {
  findings: Judged[];
  key: string;
  unmetAtFirst: Wish[];
  /** As the moves stand. */
  wishes(): Wish[];
}

/**
 * When another workspace moves, the manager may give this one the new copy of a peer that it does
 * not declare. Declaring the copy that it had is less than following.
 */
function restoreUndeclared(solver: Solver, tasks: Task[], earlier: Ground): void {
  const involved = tasks
    .flatMap(({ unmetAtFirst }) => unmetAtFirst)
    .flatMap(({ target, through }) => (through ? [through, target] : target));
  const restored = distinct(involved).flatMap((slot): [Slot, Release][] => {
    const workspace = earlier.graph.workspaces.find(({ path }) => path === slot.users[0].path);
    const had = workspace && earlier.slots.of(workspace, slot.name).current?.version;
    if (slot.declaration || slot.fixed || !had || had === slot.current?.version) return [];
    const release = solver.constraints.source(slot.package)?.byVersion.get(had);
    return release ? [[slot, release]] : [];
  });
  for (const group of groupBy(restored, ([{ users }]) => users[0])) solver.restore(new Map(group));
}

/**
 * A package's next major is not worth taking for what it repairs below it, if it then still refuses
 * the same peer.
 */
function dropHalfRepairs({ constraints, moves }: Solver, tasks: Task[]): void {
  const takesMajor = (slot: Slot) =>
    lineOf(versionIn(moves, slot) ?? '') !== lineOf(slot.current?.version ?? '');
  const refusing = tasks
    .flatMap(({ key, wishes }) => (constraints.enforced.has(key) ? [] : wishes()))
    .filter((wish) => takesMajor(wish.owner) && constraints.findingOf(wish, moves));
  const isInVain = ({ owner, target }: Wish) =>
    refusing.some((wish) => wish.owner === owner && wish.target === target);
  for (const { key, unmetAtFirst } of tasks)
    if (unmetAtFirst.some(isInVain)) constraints.enforced.delete(key);
}

export function planRepair(
  ground: Ground,
  source: Source,
  goal: RepairGoal,
  options: PlanOptions = {},
): RepairPlan {
  const solver = new Solver(ground, source, options.budget);
  const { constraints, moves } = solver;
  const { graph } = ground;
  for (const slot of goal.hold ? constraints.wishes.ownersIn(graph.workspaces) : []) {
    if (slot.declaration && goal.hold?.has(placeKey(slot.declaration))) solver.held.add(slot);
  }
  const gaps = goal.findings.filter((finding) => isGap(graph, finding));
  const plannable = goal.findings.filter(
    (finding) =>
      isPlannable(finding) && !isGap(graph, finding) && !isBeyondPlans(ground.verdict, finding),
  );

  const owners = new Map<Workspace | undefined, Slot[]>();
  const tasks = groupBy(plannable, keyOfFinding).flatMap((findings) => {
    const [{ workspace }] = findings;
    const key = keyOfFinding(findings[0]);
    const bringing = (state: Moves) => (owner: Slot) =>
      constraints.wishes.withKey(owner, key, state);
    const all = ensure(owners, workspace, () =>
      constraints.wishes.ownersIn(workspace ? [workspace] : []),
    );
    const unmetAtFirst = all
      .flatMap(bringing(new Map()))
      .filter((wish) => constraints.findingOf(wish, new Map()));
    const heads = distinct(unmetAtFirst.map(({ owner }) => owner));
    const wishes = () => heads.flatMap(bringing(moves));
    return heads.length > 0 ? { findings, key, unmetAtFirst, wishes } : [];
  });

  if (goal.earlier) restoreUndeclared(solver, tasks, goal.earlier);
  const stuck = tasks.flatMap((task) => {
    const failure = solver.pursue(task.key, task.wishes, 'never');
    return failure ? { ...task, failure } : [];
  });
  // Going back is no answer while the way forward is only unknown.
  const mayRetreat =
    goal.retreat === 'never'
      ? []
      : stuck.filter(({ failure }) => isProof(failure) || source === OFFLINE);
  // What a later repair has cleared on its way blocks nothing.
  const standing = stuck.filter(
    ({ failure, wishes }) =>
      isProof(failure) && wishes().some((wish) => constraints.findingOf(wish, moves)),
  );
  const blamed = toBlockers(
    solver,
    standing.map(({ failure }) => failure.blame),
  );
  const anchors = mayRetreat.flatMap(({ key, wishes }) =>
    solver.pursue(key, wishes, goal.retreat)
      ? wishes().flatMap((wish) => anchorsOf(solver, wish))
      : [],
  );
  dropHalfRepairs(solver, tasks);
  solver.minimise();
  solver.followUp();

  const isRepaired = ({ key, wishes }: Task) =>
    constraints.enforced.has(key) || !wishes().some((wish) => constraints.findingOf(wish, moves));
  const pursued = tasks.flatMap(({ key, wishes }) =>
    constraints.enforced.has(key) ? wishes() : [],
  );
  const closed = closeGaps(solver, gaps);
  const cleared = new Set([
    ...tasks.filter(isRepaired).flatMap(({ findings }) => findings),
    ...gaps.filter((gap) => !closed.left.includes(gap)),
  ]);
  const isRetreat = ([{ current }, { version }]: [Slot, Release]) =>
    current?.version &&
    compareVersions(version, current.version) < 0 &&
    lineOf(version) !== lineOf(current.version);
  return {
    edits: [...toEdits(solver, { ...options, pursued }), ...closed.edits],
    blockers: blamed,
    left: goal.findings.filter((finding) => !cleared.has(finding)),
    retreats: [...moves].filter(isRetreat).map(([slot]) => slot),
    anchors,
    ...doubtsOf(stuck.map(({ failure }) => failure)),
  };
}
