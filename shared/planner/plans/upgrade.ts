// The plan for `upgrade`: the targets are fixed, and everything else follows or blocks.
import type { Judged } from '../../policy/classify';
import { compareVersions } from '../../ranges/overlap';
import { distinct, groupBy } from '../../text/collections';
import { Refusal } from '../../text/errors';
import { drawbackOf } from '../fetching/releases';
import { isPlannable, keyOfFinding } from '../findings/keys';
import type { Conflict } from '../model/conflicts';
import type { Constraint } from '../model/constraints';
import type { Model } from '../model/model';
import { hasEverywhere } from '../model/slots';
import { isProof } from '../search/failure';
import { Solver } from '../search/solver';
import { doubtsOf, toBlockers } from './blockers';
import { toEdits } from './edits';
import { leftBehind } from './left-behind';
import type { LeftBehind, Plan, PlanOptions } from './plan';
import { type Goal, type Target, findTarget } from './targets';

export interface UpgradePlan extends Plan {
  targets: Target[];
  leftBehind: LeftBehind[];
  /** The findings about the targets, which the plan repairs. */
  goals: Judged[];
  /**
   * With blockers: the newest release of a lone target that they allow, which may be the present
   * one.
   */
  fallback?: string;
}

/** A solver that has the targets fixed, and must repair the findings that they have a part in. */
function solverFor(model: Model, targets: Target[], budget?: number) {
  const solver = new Solver(model, budget);
  const { moves, requested } = solver.solution;
  for (const { slots, release } of targets) {
    for (const slot of slots) {
      const isThere = slot.declaration && hasEverywhere(slot, release.version);
      solver.request(slot, isThere ? undefined : release);
    }
  }
  const aroundTargets = () =>
    [...requested].flatMap((slot) => model.constraints.around(slot, moves));
  const reported = new Set(model.project.verdict.findings.filter(isPlannable).map(keyOfFinding));
  for (const { key } of aroundTargets()) if (reported.has(key)) solver.require(key);
  return { solver, aroundTargets };
}

/**
 * `upgrade react@19` in a project that has react 19 means "finish this move". That includes what
 * the baseline holds against it, where that can be repaired.
 */
function repairInherited(solver: Solver, aroundTargets: () => Constraint[]): void {
  const { project, moves } = solver.solution;
  const inherited = project.verdict.accepted.filter((one) => one.inherited && isPlannable(one));
  const keys = new Set(inherited.map(keyOfFinding));
  const unmoved = aroundTargets().filter(
    ({ key, owner, provider }) => keys.has(key) && !moves.has(owner) && !moves.has(provider),
  );
  for (const key of distinct(unmoved.map((constraint) => constraint.key)))
    solver.tryToRequire(key, aroundTargets, 'never');
}

/** How many releases of the target are tried for the fallback. */
const MOST_FALLBACKS = 1000;

/** The newest release below the target that has a plan. Undefined if that cannot be told. */
function fallbackFor(
  model: Model,
  target: Target,
  blockers: Conflict[],
  budget?: number,
): string | undefined {
  const [slot] = target.slots;
  const [current] = target.slots
    .flatMap((one) => one.current?.version ?? [])
    .sort(compareVersions)
    .reverse();
  if (!slot || !current || compareVersions(current, target.release.version) >= 0) return undefined;
  const between = (model.source.listingOf(slot.package)?.stable ?? []).filter(
    (one) =>
      !drawbackOf(one) &&
      compareVersions(one.version, current) > 0 &&
      compareVersions(one.version, target.release.version) < 0,
  );
  // The blockers go first, because they fail soonest.
  const first = blockers.map(({ owner }) => owner);
  for (const release of between.reverse().slice(0, MOST_FALLBACKS)) {
    const { solver } = solverFor(model, [{ ...target, release }], budget);
    const failure = solver.solveAt([...first, ...target.slots]);
    if (!failure) return release.version;
    if (!isProof(failure)) return undefined;
  }
  return between.length > MOST_FALLBACKS ? undefined : current;
}

export function planUpgrade(model: Model, goal: Goal, options: PlanOptions = {}): UpgradePlan {
  const { project, source } = model;
  const found = goal.specs.map((spec) => findTarget(project, source, goal, spec));
  const targets = found.filter((one) => typeof one !== 'string');
  const unknown = found.filter((one) => typeof one === 'string');
  if (unknown.length > 0)
    return { targets, leftBehind: [], goals: [], edits: [], blockers: [], unknown, gaveUp: [] };
  const [twice] = groupBy(targets, ({ slots }) => slots[0]).filter((same) => same.length > 1);
  if (twice) throw new Refusal(`${twice[0].name} is named twice.`);

  const { solver, aroundTargets } = solverFor(model, targets, options.budget);
  const { solution } = solver;
  const { checker, moves, required } = solution;
  solver.solveRequested();
  repairInherited(solver, aroundTargets);
  solver.minimise();
  solver.meetSoftConstraints();

  const undeclared = targets.flatMap(({ slots }) =>
    slots.filter(({ declaration }) => !declaration),
  );
  const added = new Map(undeclared.map((slot) => [slot, goal.add ?? 'dependencies']));
  const edits = toEdits(solution, {
    ...options,
    added,
    pursued: aroundTargets().filter(({ key }) => required.has(key)),
  });

  const failures = solver.unblockAll();
  const blamed = failures.flatMap(([slot, failure]) => (isProof(failure) ? slot : []));
  const conflicts = blamed.flatMap((slot) =>
    checker.allAt(slot, moves).filter(({ owner }) => owner === slot),
  );
  const blockers = toBlockers(solution, conflicts);
  const [only, second] = targets;
  const isBlocked = blockers.some(({ onlyWarns }) => !onlyWarns);
  const fallback =
    only && !second && isBlocked ? fallbackFor(model, only, conflicts, options.budget) : undefined;
  const goals = project.verdict.findings.filter(
    (one) => isPlannable(one) && required.has(keyOfFinding(one)),
  );
  return {
    targets,
    leftBehind: leftBehind(solution, blockers),
    goals,
    edits,
    blockers,
    fallback,
    ...doubtsOf(failures.map(([, failure]) => failure)),
  };
}
