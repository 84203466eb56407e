// The wishes of `upgrade`, once it is known which releases its targets may take.
import type { Workspace } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import { keyOf } from '../../text/collections';
import { byAge } from '../fetching/releases';
import { type FindingKey, isPlannable, keyOfFinding } from '../findings/keys';
import type { Model } from '../model/model';
import { NO_MOVES, isMajor } from '../model/moves';
import type { Constraint } from '../model/placing';
import { typesNameOf } from '../model/types';
import { describe } from '../plans/describe';
import type { LeftBehind, Plan, PlanOptions } from '../plans/plan';
import { type Answers, type Questions, copyKey } from '../plans/questions';
import { has } from '../search/choose';
import type { Stuck } from '../search/failure';
import type { Rules } from '../search/rules';
import { settle } from '../search/settle';
import { type Problem, type Rank, type Solution, isBorrowed, isForManager } from '../search/wish';
import { isInMajorOf, oldCopies, undeclaredCopies } from './copies';
import { type Followers, followed, followersOfMoves, following, sameMinor } from './followers';
import { keeping } from './keep';
import { isBeingFinished, oneCopy, secondCopies } from './one-copy';
import { excepted, inherited, nowOf, overridden, renewed } from './repairs';
import { nearerMajors, newestInMajors, unmoved } from './sparing';
import { type Goal, type Target, selectWorkspaces } from './targets';

export interface UpgradeOptions extends PlanOptions {
  /** The manager can be asked. Without its `answers`, the plan may then come with questions. */
  mayAsk?: boolean;
  answers?: Answers;
  /** The constraints that it has been asked about in vain, for another release. */
  unmet?: ReadonlySet<FindingKey>;
  /** Constraints that are broken today, and must be met though no target may have a part in them. */
  broken?: Constraint[];
}

export interface TargetPlan extends Plan {
  /** Each with the release that it gets. */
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

/** The types of a target are not declared in its old major either. */
function oldestOf({ name, slots, release, older }: Target): [string, string][] {
  const [{ version } = release] = [release, ...older].sort(byAge);
  const { package: real = name } = slots[0] ?? {};
  const isMoving = slots.some((slot) => isMajor(slot, release));
  return [[real, version], ...(isMoving ? [[typesNameOf(real), version] as [string, string]] : [])];
}

function rulesFor(model: Model, goal: Goal, targets: Target[], options: UpgradeOptions): Rules {
  // Those who share a target's catalog entry move with it, whether they are named or not.
  const named = (): Workspace[] => [
    ...selectWorkspaces(model.project.graph, goal.workspaces),
    ...targets.flatMap(({ slots }) => slots.flatMap(({ users }) => users)),
  ];
  const { budget, ruledOut, mayAsk, answers, unmet } = options;
  return {
    budget,
    ruledOut,
    scope: goal.workspaces.length > 0 ? new Set(named().map(({ path }) => path)) : undefined,
    targets: new Map(targets.flatMap(oldestOf)),
    keeps: keeping(goal.keep ?? [], targets),
    mayAsk: mayAsk && !answers ? (key) => !unmet?.has(key) : undefined,
    met: answers && new Set(answers.met.map(keyOfFinding)),
  };
}

/** The limits of an upgrade: the targets' ranges, the flags, and today's findings about the targets. */
export function limitsFor(model: Model, goal: Goal, targets: Target[], options: UpgradeOptions) {
  const rules = rulesFor(model, goal, targets, options);
  const { findings } = model.project.verdict;
  const reported = new Set(findings.filter(isPlannable).map(keyOfFinding));
  const requested = targets.flatMap(({ slots }) => slots);
  // A move that has been begun may have reached workspaces that do not declare the package.
  const held = (reported.size > 0 ? targets : []).flatMap((target) =>
    undeclaredCopies(model, rules, target).filter((one) =>
      isInMajorOf(one, target.release.version),
    ),
  );
  const fresh = { ...model, constraints: model.constraints.afresh() };
  const about = (reported.size > 0 ? [...requested, ...held] : [])
    .flatMap((slot) => fresh.constraints.around(slot, NO_MOVES))
    .filter(({ key }) => reported.has(key));
  const { imposed = new Set() } = options.answers ?? {};
  const variables = targets.map((target) => {
    const copies = imposed.size > 0 ? oldCopies(fresh, rules, NO_MOVES, target) : [];
    const taken = copies.map(({ slot }) => slot).filter((slot) => imposed.has(copyKey(slot)));
    return { slots: [...target.slots, ...taken], releases: [target.release, ...target.older] };
  });
  const required = [...about, ...(options.broken ?? [])];
  return { rules, requested, held, required, targets: variables } satisfies Partial<Problem>;
}

const newestId = ({ name, release }: Target) => keyOf('target', name, release.version);

/** Where the manager has been seen to keep a second copy of a peer that is not optional. */
const keptCopies = ({ answers }: UpgradeOptions): LeftBehind[] =>
  (answers?.met ?? []).flatMap(({ optional, peer = '', package: leader = '', range = '' }) =>
    optional ? [] : { kind: 'own copy', name: peer, version: '', leader, range },
  );

export function planTargets(
  model: Model,
  goal: Goal,
  asked: Target[],
  options: UpgradeOptions,
): TargetPlan {
  const limits = limitsFor(model, goal, asked, options);
  const chosen = ({ moves }: Solution) =>
    asked.map((target) => {
      const release = target.older.find((one) => has(moves, target.slots, one));
      return release ? { ...target, release } : target;
    });
  const copiesIn = (now: Solution) =>
    chosen(now).flatMap((target) => oldCopies(now, now.rules, now.moves, target));
  const followers: Followers = (now) => [
    ...copiesIn(now).filter(({ left }) => left),
    ...followersOfMoves(now),
  ];
  const newestTargets: Rank = function* ({ moves }) {
    for (const [at, target] of asked.entries()) {
      const { slots = [], releases = [] } = limits.targets[at] ?? {};
      const present = releases.findIndex((release) => has(moves, slots, release));
      const newer = releases.slice(0, Math.max(present, 0));
      yield { id: newestId(target), kind: 'takes', slots, releases: newer, isTold: true };
    }
  };
  const ranks: Rank[] = [
    'required',
    'optional',
    'in step',
    newestTargets,
    'lesser',
    sameMinor,
    inherited,
    excepted,
    renewed,
    overridden,
    nearerMajors,
    oneCopy(),
    unmoved,
    newestInMajors,
    following(followers),
  ];
  const solution = settle(model, { ...limits, ranks });
  const { project, constraints, moves, requested, required, refused, rules } = solution;

  const stuck = solution.broken().flatMap((conflict) => {
    const { failure } = refused.get(conflict.id) ?? {};
    return failure && !isBorrowed(solution, conflict) ? { conflict, failure, moves } : [];
  });
  const { followers: reasons, left } = followed(solution, followers);
  for (const slot of limits.targets.flatMap(({ slots }) => slots))
    if (!requested.has(slot)) reasons.set(slot, { kind: 'undeclared copy' });
  // Without --add, a target that has no line is a library's own peer.
  const added = [...requested].filter(({ declaration }) => !declaration);
  const around = [...requested].flatMap((slot) => constraints.around(slot, moves));
  const broken = nowOf(solution, options.broken ?? []);
  const plan = describe(solution, {
    ...options,
    stuck,
    heldBack: asked.flatMap((target) => {
      const why = refused.get(newestId(target));
      const [got = target] = chosen(solution).filter(({ slots }) => slots === target.slots);
      const isNewer = byAge(target.release, got.release) > 0;
      return why && isNewer
        ? { name: target.name, newest: target.release.version, stuck: why }
        : [];
    }),
    followers: reasons,
    left: [...keptCopies(options), ...left, ...secondCopies(solution)],
    added: new Map(added.map((slot) => [slot, goal.add ?? 'devDependencies'])),
    pursued: [...around, ...broken],
    joining: [...around.filter((one) => isBeingFinished(solution, one)), ...broken],
  });
  const conflicts = stuck.map(({ conflict }) => conflict);
  const sure = new Set(conflicts.flatMap((one) => (isForManager(solution, one) ? [] : one.owner)));
  const questions: Questions = {
    findings: conflicts.flatMap(({ owner, finding }) => (!sure.has(owner) && finding) || []),
    copies: rules.mayAsk ? copiesIn(solution).map(({ slot }) => slot) : [],
  };
  const goals = project.verdict.findings.filter(
    (one) => isPlannable(one) && required.has(keyOfFinding(one)),
  );
  return { ...plan, targets: chosen(solution), goals, questions, stuck, rules, solution };
}
