// The plans of `upgrade` and `fix`, as they are printed.
import { type Graph, label } from '../graph/graph';
import { specOf, upgradeArguments } from '../planner/findings/begun';
import { commandLine } from '../planner/findings/causes';
import { hoistedHints } from '../planner/findings/hoisting';
import {
  type Blocker,
  type Edit,
  type HeldBack,
  crossesMajor,
  isKeptApart,
  isSecondCopy,
  isSure,
} from '../planner/plans/plan';
import type { RepairPlan } from '../planner/wishes/fix';
import type { UpgradePlan } from '../planner/wishes/upgrade';
import { compareVersions } from '../ranges/overlap';
import { distinct, groupBy, keyOf } from '../text/collections';
import { count, list, plain } from '../text/words';
import { renderBlocker, waysPast, whyBlocked } from './blockers';
import { renderEdits } from './edits';
import type { Style } from './layout';
import { renderNextSteps } from './next-steps';
import { renderChoices, renderLeft } from './plan';
import { renderSplits } from './splits';

/** The packages that move without having been asked for. */
function followersIn(edits: Edit[]): { all: number; majors: number } {
  const asked = new Set(edits.flatMap((edit) => (edit.move?.isAsked ? edit.package : [])));
  const moving = edits.filter((edit) => edit.move && !asked.has(edit.package));
  const countIn = (some: Edit[]) => distinct(some.map((edit) => edit.package)).length;
  return { all: countIn(moving), majors: countIn(moving.filter(crossesMajor)) };
}

function headline(plan: UpgradePlan): string {
  const { targets, edits, blockers, leftBehind, nextSteps } = plan;
  const moves = targets.map(({ name, release: { version }, slots }) => {
    const from = distinct(
      slots.flatMap(({ current, declaration }) => (declaration && current?.version) || []),
    ).filter((one) => one !== version);
    return from.length > 0
      ? `${name} ${list(from.sort(compareVersions), 2)} → ${version}`
      : `${name} ${version}`;
  });
  const { all: following, majors } = followersIn(edits);
  const blocking = distinct(blockers.flatMap((one) => (one.onlyWarns ? [] : one.package))).length;
  const left = distinct(
    leftBehind.flatMap((one) => (isSecondCopy(one) || isKeptApart(one) ? [] : one.name)),
  ).length;
  const split = distinct(leftBehind.filter(isKeptApart).map(({ name }) => name)).length;
  const counts: [number, string, string][] = [
    [following, 'follows', 'follow'],
    [majors, 'by a major', 'by a major'],
    [blocking, 'blocks', 'block'],
    [split, 'is installed twice', 'are installed twice'],
    [left, 'is left as it is', 'are left as they are'],
  ];
  const parts = [
    ...counts
      .filter(([number]) => number > 0)
      .map(([number, one, many], at) =>
        [at === 0 ? count(number, 'package') : number, number === 1 ? one : many].join(' '),
      ),
    nextSteps.length > 0 && 'a command of its own must follow',
    !isSure(plan) && 'the plan is not complete',
  ];
  const rest = parts.filter(Boolean).join(', ');
  const isDeep = edits.some(({ kind, temporary }) => kind === 'override' && temporary);
  if (targets.length > 0)
    return `${list(moves, 3)}: ${rest || `no other package ${isDeep ? 'of yours ' : ''}has to move`}`;
  if (!rest && edits.length === 0) return 'No move is left to finish';
  return `To repair the policy: ${rest || count(edits.length, 'edit')}`;
}

function whyHeldBack({ name, newest, blockers }: HeldBack): string {
  const lines = blockers.slice(0, 3).map((one) => `  ${one.package}: ${whyBlocked(one)}`);
  const heading = `${name} ${newest} is newer, and does not work here:`;
  return [heading, ...lines].map((line) => plain(line)).join('\n');
}

/** `typed` are the words of the command. */
export function renderUpgrade(
  plan: UpgradePlan,
  graph: Graph,
  style: Style,
  typed: string[],
): string[] {
  const { targets, edits, blockers, fallback } = plan;
  const [target] = targets;
  const blocking = distinct(blockers.flatMap((one) => (one.onlyWarns ? [] : one.package)));
  const them = blocking.length > 1 ? 'them' : 'it';
  const isPresent = target?.slots.some(({ current }) => current?.version === fallback);
  // Else the target would read as one more of the list.
  const named = list(blocking, 3).replace(/, (\S+)$/, ' and $1');
  const without = `Without ${named}, ${target?.name} ${target?.release.version} works.`;
  const withThem = `With ${them}, the newest that works is ${fallback}${isPresent ? ', which you have' : ''}.`;
  const isSelfBlocked = targets.some(({ name }) => blocking.includes(name));
  return [
    style.colors.bold(plain(headline(plan))),
    ...renderEdits(edits, style),
    renderLeft(
      plan,
      style,
      targets.flatMap(({ skipped }) => skipped),
    ),
    renderChoices(plan, graph, style),
    ...plan.heldBack.map(whyHeldBack),
    ...renderSplits(plan.leftBehind, graph, style, typed),
    ...blockers.map((one) => renderBlocker(one, graph, style, waysPast(one, graph, typed))),
    fallback
      ? plain(
          isSelfBlocked
            ? `The newest ${target?.name} that works is ${fallback}.`
            : `${without} ${withThem}`,
        )
      : '',
    ...renderNextSteps(plan, graph, style),
  ].filter(Boolean);
}

const MOST_BLOCKERS = 8;

export function renderRepair(
  plan: RepairPlan,
  total: number,
  graph: Graph,
  style: Style,
): string[] {
  const { edits, left, downgrades } = plan;
  const blockers = groupBy(plan.blockers, (one) => keyOf(one.package, whyBlocked(one))).map(
    ([first]) => first,
  );
  const repaired =
    left.length > 0
      ? `${total - left.length} of ${count(total, 'finding')}`
      : count(total, 'finding');
  const { majors } = followersIn(edits);
  const made = [
    count(edits.length, 'edit'),
    total > 0 && ` for ${repaired}`,
    majors > 0 && `, with ${count(majors, 'major')}`,
  ];
  const nothing = total > 0 ? 'found no edit that helps' : 'no finding needs an edit';
  const heading = edits.length > 0 ? made.filter(Boolean).join('') : nothing;
  // The ways past the others are those of the `upgrade` command below, or in the advice.
  const ways = (one: Blocker) => (one.offer ? waysPast(one, graph, ['fix']) : []);
  const begun = downgrades.flatMap(({ users, name }) =>
    users.map((workspace) => ({ workspace, name })),
  );
  const declared = begun.filter((one) => specOf(graph, one));
  const keeping = `To keep the new version, and see the ways past what blocks it:  ${commandLine(graph, 'upgrade', ...upgradeArguments(graph, declared))}`;
  const anchors = distinct(
    plan.anchors.map(({ asker, name, range }) => `${label(asker)} wants ${name} ${range}`),
  );
  const shown = style.all ? blockers : blockers.slice(0, MOST_BLOCKERS);
  return [
    style.colors.bold(`peer-policy fix: ${heading}`),
    ...renderEdits(edits, style),
    renderLeft(plan, style),
    ...renderSplits(plan.leftBehind, graph, style, ['fix']),
    blockers.length > 0
      ? `${downgrades.length > 0 ? 'Going back is the last resort. ' : ''}The way forward is blocked:`
      : '',
    ...shown.map((blocker) => renderBlocker(blocker, graph, style, ways(blocker))),
    shown.length < blockers.length
      ? `… and ${blockers.length - shown.length} more, shown with --all`
      : '',
    anchors.length > 0 ? plain(`Going back does not work either: ${list(anchors, 3)}.`) : '',
    declared.length > 0 ? plain(keeping) : '',
    // The other findings that are left are shown with their advice.
    ...hoistedHints(
      graph,
      left.filter(({ inherited }) => inherited),
    ).map((hint) => plain(hint)),
    ...renderNextSteps(plan, graph, style),
  ].filter(Boolean);
}
