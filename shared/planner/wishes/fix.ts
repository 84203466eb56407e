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
import { NO_MOVES, isMajor, versionIn } from '../model/moves';
import { type Parted, partedSince } from '../model/parted';
import type { Constraint } from '../model/placing';
import type { LockedProject } from '../model/project';
import type { Requirement } from '../model/requirements';
import type { Slot } from '../model/slots';
import { describe } from '../plans/describe';
import { closeGaps } from '../plans/extensions';
import type { Plan, PlanOptions } from '../plans/plan';
import type { Downgrade } from '../search/candidates';
import { isProof } from '../search/failure';
import type { Rules } from '../search/rules';
import { settle } from '../search/settle';
import type { Rank, Solution } from '../search/wish';
import { type Followers, followed, followersOfMoves, following } from './followers';
import { withJoins, withOffers } from './offers';
import { oneCopy, secondCopies } from './one-copy';
import { isJoined, oneVersion, slotsSplit } from './one-version';
import {
  type Task,
  isDeepDuplicate,
  isMet,
  nowOf,
  overridden,
  repairing,
  tasksFor,
} from './repairs';
import { nearerMajors, newestInMajors, unmoved } from './sparing';
import type { Goal } from './targets';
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
  solution: Solution;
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

/** What `--write` has parted, as the constraints of the packages that have a copy of their own. */
function partedIn({ project, constraints }: Model, earlier?: LockedProject) {
  const parted = earlier ? partedSince(earlier, project) : [];
  const behind = ({ workspace, head, name }: Parted) =>
    constraints
      .between(project.slots.of(workspace, head), project.slots.of(workspace, name), NO_MOVES)
      .filter(({ isAdvisory }) => isAdvisory);
  return {
    all: parted.flatMap(behind),
    fresh: parted.filter(({ isNew }) => isNew).flatMap(behind),
  };
}

/** The unmet peers that an exception accepts. npm installs them only with an override. */
export const acceptedIn = ({ accepted }: Verdict): Judged[] =>
  accepted.filter(({ exception, rule }) => exception && rule === 'incompatible');

export function planRepair(model: Model, goal: RepairGoal, options: PlanOptions = {}): RepairPlan {
  const { graph, verdict } = model.project;
  const today = settle(model);
  const gaps = goal.findings.filter((finding) => isGap(graph, finding));
  const tasks = tasksFor(
    today,
    goal.findings.filter(
      (one) =>
        isDeepDuplicate(graph, one) ||
        (isPlannable(one) && !isGap(graph, one) && !isBeyondPlans(verdict, one)),
    ),
  );
  const { downgrade } = goal;
  const forward = ({ unmet }: Task) => repairing(unmet);
  const back = ({ unmet }: Task) => repairing(unmet, { downgrade });
  const open = ({ required }: Solution) => tasks.filter(({ key }) => !required.has(key));
  const isOptional = ({ findings }: Task) => findings.every(({ optional }) => optional);
  // While the way forward is only unknown, or the user's to ask for, nothing goes back.
  const isHopeless = ({ refused }: Solution, task: Task) => {
    const { failure } = refused.get(forward(task).id) ?? {};
    return downgrade !== 'never' && failure && isProof(failure) && !failure.lacksLeave;
  };
  const splits = goal.findings.flatMap((finding) => {
    const slots = slotsSplit(model, finding);
    return slots.length > 0 ? { finding, slots } : [];
  });
  const parted = partedIn(today, goal.rules?.earlier);
  const isFirst = !goal.rules?.previewed;
  const followers: Followers = isFirst ? followersOfMoves : () => [];
  const ranks: Rank[] = [
    (now) => open(now).flatMap((task) => (isOptional(task) ? [] : forward(task))),
    (now) => open(now).flatMap((task) => (isOptional(task) ? forward(task) : [])),
    (now) => open(now).flatMap((task) => (isHopeless(now, task) ? back(task) : [])),
    oneVersion(
      splits.map(({ slots }) => slots),
      downgrade,
    ),
    overridden,
    nearerMajors,
    oneCopy(parted.fresh),
    unmoved,
    newestInMajors,
    following(followers),
  ];
  const isHeld = ({ declaration }: Slot) => declaration && goal.hold?.has(placeKey(declaration));
  const requested = goal.hold ? model.constraints.ownersIn(graph.workspaces).filter(isHeld) : [];
  const rules = { ...goal.rules, budget: options.budget, ruledOut: options.ruledOut };
  const solution = settle(model, { ranks, rules, requested });
  const { moves, required, refused } = solution;

  // A round of `--write` that has no finding only looks after copies.
  const mayAllow = options.needsOverrides && (isFirst || goal.findings.length > 0);
  const accepted = tasksFor(today, mayAllow ? acceptedIn(verdict) : []);
  const pursued = [...tasks.filter(({ key }) => required.has(key)), ...accepted];
  const { followers: reasons, left } = followed(solution, followers);
  const repaired = tasks.filter(
    (task) => (required.has(task.key) && !task.findings[0].copies) || isMet(solution, task),
  );
  const plan = describe(solution, {
    ...options,
    followers: reasons,
    left: [...left, ...secondCopies(solution)],
    joining: nowOf(solution, [...repaired.flatMap(({ unmet }) => unmet), ...parted.all]),
    stuck: tasks.flatMap((task) => refused.get(forward(task).id) ?? []),
    pursued: pursued.flatMap(({ unmet }) => nowOf(solution, unmet)),
  });
  const closed = closeGaps(solution, gaps);
  // A duplicate may need both a task and its lines.
  const parts = [
    ...tasks.map((task) => ({ findings: task.findings, isDone: repaired.includes(task) })),
    ...splits.map(({ finding, slots }) => ({
      findings: [finding],
      isDone: isJoined(solution, slots),
    })),
    ...gaps.map((gap) => ({ findings: [gap], isDone: !closed.left.includes(gap) })),
  ];
  const cleared = new Set(parts.flatMap(({ findings }) => findings));
  for (const finding of parts.flatMap(({ findings, isDone }) => (isDone ? [] : findings)))
    cleared.delete(finding);
  const isDowngrade = ([slot, release]: [Slot, Release]) =>
    slot.declaration &&
    isMajor(slot, release) &&
    compareVersions(release.version, slot.current?.version ?? '') < 0;
  const upgrade = (wider: Goal) => planGoal(model, wider, options);
  const { blockers } = plan;
  // An offer takes a plan of its own, which is not worth the wait for what the baseline holds.
  const mayOffer =
    isFirst && model.source.lacksNothing() && !goal.findings.some((one) => one.inherited);
  return {
    ...plan,
    solution,
    edits: [...plan.edits, ...closed.edits],
    blockers: mayOffer ? withOffers(blockers, { specs: [], workspaces: [] }, upgrade) : blockers,
    leftBehind: mayOffer ? withJoins(plan, undefined, upgrade) : plan.leftBehind,
    left: goal.findings.filter((finding) => !cleared.has(finding)),
    downgrades: [...moves].filter(isDowngrade).map(([slot]) => slot),
    anchors: tasks
      .filter((task) => downgrade !== 'never' && refused.has(back(task).id))
      .flatMap(({ unmet }) => nowOf(solution, unmet))
      .flatMap((constraint) => anchorsOf(solution, constraint)),
  };
}
