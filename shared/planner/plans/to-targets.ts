// The plan for targets whose releases are fixed: everything else follows or blocks.
import type { Workspace } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import { fits } from '../../ranges/fits';
import { compareVersions, lineOf } from '../../ranges/overlap';
import { distinct } from '../../text/collections';
import { exceptedIn, isPlannable, keyOfFinding } from '../findings/keys';
import type { Conflict } from '../model/conflicts';
import type { Model } from '../model/model';
import { NO_MOVES } from '../model/moves';
import type { Constraint } from '../model/placing';
import { type Slot, hasEverywhere } from '../model/slots';
import type { Rules } from '../search/rules';
import { type Solution, Solver, type Stuck } from '../search/solver';
import { blockersIn } from './blockers';
import { toEdits } from './edits';
import { type Followed, type Follower, lead, leadFollowers } from './followers';
import { nextSteps } from './frameworks';
import { keeping } from './keep';
import { leftBehind } from './left-behind';
import type { LeftBehind, Plan, PlanOptions } from './plan';
import { type Answers, type Questions, copyKey } from './questions';
import { type Goal, type Target, selectWorkspaces } from './targets';

export interface UpgradeOptions extends PlanOptions {
  /** The manager can be asked. Without its `answers`, the plan may then come with questions. */
  mayAsk?: boolean;
  answers?: Answers;
  /** Constraints that are broken today, and must be met though no target may have a part in them. */
  broken?: Constraint[];
}

export interface TargetPlan extends Plan {
  targets: Target[];
  /** The findings about the targets, which the plan repairs. */
  goals: Judged[];
  questions: Questions;
  stuck: Stuck[];
  rules: Rules;
  solution: Solution;
}

/** The conflicts behind the plan's blockers. */
export const blocking = ({ stuck, blockers }: TargetPlan): Stuck[] => {
  const names = new Set(blockers.flatMap((one) => (one.onlyWarns ? [] : one.package)));
  return stuck.filter(({ conflict }) => conflict.finding && names.has(conflict.owner.name));
};

function rulesFor(model: Model, goal: Goal, targets: Target[], options: UpgradeOptions) {
  // Those who share a target's catalog entry move with it, whether they are named or not.
  const named = (): Workspace[] => [
    ...selectWorkspaces(model.project.graph, goal.workspaces),
    ...targets.flatMap(({ slots }) => slots.flatMap(({ users }) => users)),
  ];
  return {
    budget: options.budget,
    scope: goal.workspaces.length > 0 ? new Set(named().map(({ path }) => path)) : undefined,
    keeps: keeping(goal.keep ?? [], targets),
    mayAsk: options.mayAsk && !options.answers,
    met: new Set(options.answers?.met.map(keyOfFinding)),
  } satisfies Rules;
}

/** The copies of a target that the manager has installed by itself, where the upgrade is made. */
function undeclaredCopies({ project, rules }: Solution, { slots: [first] }: Target): Slot[] {
  const { graph, slots } = project;
  if (!first || !graph.dialect.inheritsPeers || first.name !== first.package) return [];
  const named = graph.workspaces.filter(({ path }) => rules.scope?.has(path) ?? true);
  return distinct(named.map((workspace) => slots.providing(workspace, first.name))).filter(
    ({ declaration, current, immovable }) => !declaration && !immovable && current?.version,
  );
}

const isInMajorOf = (slot: Slot, version = '') =>
  lineOf(slot.current?.version ?? '') === lineOf(version);

/** A solver that has the targets fixed, and must repair the findings that they have a part in. */
export function solverFor(model: Model, targets: Target[], rules: Rules): Solver {
  const versions = targets.flatMap(({ slots, release }) =>
    slots.map((slot) => [slot.package, release.version] as const),
  );
  const solver = new Solver(model, { ...rules, targets: new Map(versions) });
  const { solution } = solver;
  const reported = new Set(model.project.verdict.findings.filter(isPlannable).map(keyOfFinding));
  for (const target of targets) {
    const { slots, release } = target;
    for (const slot of slots) {
      const isThere = slot.declaration && hasEverywhere(slot, release.version);
      solver.request(slot, isThere ? undefined : release);
    }
    // A move that has been begun may have reached workspaces that do not declare the package.
    const copies = reported.size > 0 ? undeclaredCopies(solution, target) : [];
    const reached = copies.filter(
      (copy) => !solution.requested.has(copy) && isInMajorOf(copy, release.version),
    );
    for (const slot of reached) solver.hold(slot);
    for (const slot of reported.size > 0 ? [...slots, ...reached] : [])
      for (const { key } of solution.constraints.around(slot, NO_MOVES))
        if (reported.has(key)) solver.require(key);
  }
  return solver;
}

/**
 * `upgrade react@19` in a project that has react 19 means "finish this move". That includes what
 * the baseline holds against it, where that can be repaired.
 */
function repairInherited(solver: Solver): void {
  const { project, constraints, moves, requested } = solver.solution;
  const inherited = project.verdict.accepted.filter((one) => one.inherited && isPlannable(one));
  const keys = new Set(inherited.map(keyOfFinding));
  const isUnmoved = ({ key, owner, provider }: Constraint) =>
    keys.has(key) && !moves.has(owner) && !moves.has(provider);
  const open = [...requested].flatMap((slot) =>
    moves.has(slot) ? [] : constraints.around(slot, moves).filter(isUnmoved),
  );
  for (const { key, owner } of open)
    solver.tryToRequire(key, () => constraints.withKey(owner, key, moves), 'never');
}

/**
 * Likewise `upgrade kit@1.0.0` in a project that has that version updates a deep package of kit's,
 * if an exception is then needless. No other line changes for that.
 */
function repairExcepted(solver: Solver): void {
  const { project, constraints, moves, requested } = solver.solution;
  const keys = new Set(exceptedIn(project.verdict).map(keyOfFinding));
  const owned = [...requested].flatMap((slot) =>
    keys.size === 0 || moves.has(slot) ? [] : constraints.from(slot, moves),
  );
  for (const { key, owner } of owned.filter((one) => keys.has(one.key)))
    solver.tryToRepair(key, () => constraints.withKey(owner, key, moves), isLine);
}

const isLine = ({ isDeep }: Slot) => !isDeep;

/**
 * The copies of a target's old major that nobody declares. One that some package requires should
 * follow. One that is only an optional peer has no `left`: it matters only if a package refuses the
 * new version, and the manager moves the copy all the same.
 */
function oldCopies(solution: Solution, target: Target): Follower[] {
  const { constraints, requested, moves } = solution;
  const { release, slots } = target;
  const isOld = (copy: Slot) =>
    !requested.has(copy) &&
    !isInMajorOf(copy, release.version) &&
    compareVersions(copy.current?.version ?? '', release.version) < 0 &&
    slots.some(({ current }) => isInMajorOf(copy, current?.version));
  return undeclaredCopies(solution, target)
    .filter(isOld)
    .flatMap((slot): Follower[] => {
      const asking = constraints.on(slot, moves).filter(({ provider }) => provider === slot);
      const follower: Follower = { slot, release, reason: { kind: 'undeclared copy' } };
      const leader = asking.find(({ requirement }) => !requirement.optional)?.owner.name;
      const [name, version = ''] = [slot.name, slot.current?.version];
      if (leader) return [{ ...follower, left: { kind: 'old copy', name, version, leader } }];
      return asking.every(({ requirement }) => fits(release.version, requirement.range))
        ? []
        : [follower];
    });
}

/**
 * pnpm lends a workspace an optional peer that only other workspaces declare. If all their lines move
 * to releases that suit, no copy that does not is left to lend.
 */
export function isBorrowed(
  { project, moves }: Solution,
  { constraint, finding }: Conflict,
): boolean {
  if (!constraint || !finding?.optional || constraint.provider.declaration) return false;
  const { name, range } = constraint.requirement;
  if (project.uses(constraint.workspace, name)) return false;
  const lenders = project.graph.workspaces.filter(
    ({ root }) => root.dependencies.get(name)?.version === finding.found,
  );
  const suits = (one: Workspace) =>
    fits(moves.get(project.slots.of(one, name))?.version ?? '', range);
  return lenders.length > 0 && lenders.every(suits);
}

/** Where the manager has been seen to keep a second copy of a peer that is not optional. */
const keptCopies = ({ answers }: UpgradeOptions): LeftBehind[] =>
  (answers?.met ?? []).flatMap(({ optional, peer = '', package: leader = '', range = '' }) =>
    optional ? [] : { kind: 'own copy', name: peer, version: '', leader, range },
  );

export function planTargets(
  model: Model,
  goal: Goal,
  targets: Target[],
  options: UpgradeOptions,
): TargetPlan {
  const solver = solverFor(model, targets, rulesFor(model, goal, targets, options));
  const { solution } = solver;
  const { project, constraints, moves, requested, required, rules } = solution;
  const followed: Followed = { reasons: new Map(), left: keptCopies(options) };
  const copies = () => targets.flatMap((target) => oldCopies(solution, target));
  for (const { slot, release, reason } of options.answers?.imposed.size ? copies() : []) {
    if (!options.answers?.imposed.has(copyKey(slot))) continue;
    solver.hold(slot, release);
    followed.reasons.set(slot, reason);
  }
  for (const { key, owner } of options.broken ?? []) solver.require(key, owner);
  solver.solveFixed();
  repairInherited(solver);
  repairExcepted(solver);
  solver.minimise();
  solver.stuck();
  solver.meetSoftConstraints();
  const undeclared = copies().filter(({ slot }) => !moves.has(slot));
  lead(
    solver,
    undeclared.filter(({ left }) => left),
    followed,
  );
  leadFollowers(solver, followed);
  solver.minimise();

  const stuck = solver.stuck().filter(({ conflict }) => !isBorrowed(solution, conflict));
  const outcome = blockersIn(solution, stuck);
  const sure = new Set(
    stuck.flatMap(({ conflict }) => (solver.isForManager(conflict) ? [] : conflict.owner)),
  );
  const questions: Questions = {
    findings: stuck.flatMap(
      ({ conflict }) => (!sure.has(conflict.owner) && conflict.finding) || [],
    ),
    copies: rules.mayAsk ? undeclared.flatMap(({ slot }) => (moves.has(slot) ? [] : slot)) : [],
  };
  // Without --add, a target that has no line is a library's own peer.
  const added = [...requested].flatMap((slot) =>
    slot.declaration ? [] : [[slot, goal.add ?? 'devDependencies'] as const],
  );
  const edits = toEdits(solution, {
    ...options,
    added: new Map(added),
    followers: followed.reasons,
    pursued: [
      ...[...requested].flatMap((slot) => constraints.around(slot, moves)),
      ...(options.broken ?? []).flatMap(({ owner, key }) => constraints.withKey(owner, key, moves)),
    ],
  });
  return {
    ...outcome,
    targets,
    edits,
    heldBack: [],
    leftBehind: leftBehind(solution, stuck, outcome.blockers, followed.left),
    nextSteps: nextSteps(solution),
    goals: project.verdict.findings.filter(
      (one) => isPlannable(one) && required.has(keyOfFinding(one)),
    ),
    questions,
    stuck,
    rules,
    solution,
  };
}
