// The plans of `upgrade` and `fix`, as they are printed.
import { type Graph, label } from '../graph/graph';
import { specOf, upgradeArguments } from '../planner/findings/begun';
import { commandLine } from '../planner/findings/causes';
import { hoistedHints } from '../planner/findings/hoisting';
import type { Blocker, Edit } from '../planner/plans/plan';
import type { RepairPlan } from '../planner/plans/repair';
import type { UpgradePlan } from '../planner/plans/upgrade';
import { compareVersions } from '../ranges/overlap';
import { distinct, groupBy, keyOf } from '../text/collections';
import { count, list, plain, shellWord } from '../text/words';
import { type Style, cut } from './layout';
import { renderBlocker, renderEdits, waysPast, whyBlocked } from './plan';
import { whyLeft } from './reasons';

const movedPackages = (edits: Edit[]) =>
  distinct(edits.flatMap(({ move, package: name }) => (move && !move.isAsked ? name : [])));

function headline({ targets, edits, blockers }: UpgradePlan, isSure: boolean): string {
  const moves = targets.map(({ name, release: { version }, slots }) => {
    const from = distinct(
      slots.flatMap(({ current, declaration }) => (declaration && current?.version) || []),
    ).filter((one) => one !== version);
    return from.length > 0
      ? `${name} ${list(from.sort(compareVersions), 2)} → ${version}`
      : `${name} ${version}`;
  });
  const following = movedPackages(edits).length;
  const blocking = distinct(blockers.flatMap((one) => (one.onlyWarns ? [] : one.package))).length;
  const parts = [
    following > 0 && `${count(following, 'package')} ${following === 1 ? 'follows' : 'follow'}`,
    blocking > 0 &&
      `${following > 0 ? blocking : count(blocking, 'package')} ${blocking === 1 ? 'blocks' : 'block'}`,
    !isSure && 'the plan is not complete',
  ];
  return `${list(moves, 3)}: ${parts.filter(Boolean).join(', ') || 'no other package has to move'}`;
}

/** `typed` is the command that was given, without `--write`. */
export function renderUpgrade(
  plan: UpgradePlan,
  graph: Graph,
  style: Style,
  typed: string,
): string[] {
  const { targets, edits, blockers, fallback } = plan;
  const instead = (blocker: Blocker) => {
    const { cause } = blocker;
    const mayBeAsked = cause.kind === 'passed over' && cause.drawback !== 'too young';
    const asking = mayBeAsked
      ? [`To take it all the same:  ${typed} ${shellWord(`${blocker.package}@${cause.version}`)}`]
      : [];
    return [...asking, ...waysPast(blocker, graph)];
  };
  const [target] = targets;
  const blocking = distinct(blockers.flatMap((one) => (one.onlyWarns ? [] : one.package)));
  const them = blocking.length > 1 ? 'them' : 'it';
  const isPresent = target?.slots.some(({ current }) => current?.version === fallback);
  // Else the target would read as one more of the list.
  const named = list(blocking, 3).replace(/, (\S+)$/, ' and $1');
  const without = `Without ${named}, ${target?.name} ${target?.release.version} works.`;
  const withThem = `With ${them}, the newest that works is ${fallback}${isPresent ? ', which you have' : ''}.`;
  const isSelfBlocked = targets.some(({ name }) => blocking.includes(name));
  const isSure = plan.unknown.length + plan.gaveUp.length === 0;
  return [
    style.colors.bold(plain(headline(plan, isSure))),
    ...renderEdits(edits, style),
    [...targets.map(({ skipped }) => skipped), plan.leftBehind.map(whyLeft)]
      .flatMap((skipped) =>
        cut(style, skipped, 4, (shown) => shown).map((line) => plain(`Left as it is: ${line}.`)),
      )
      .join('\n'),
    ...blockers.map((blocker) => renderBlocker(blocker, graph, style, instead(blocker))),
    fallback && isSure
      ? plain(
          isSelfBlocked
            ? `The newest ${target?.name} that works is ${fallback}.`
            : `${without} ${withThem}`,
        )
      : '',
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
  const heading =
    edits.length > 0
      ? `${count(edits.length, 'edit')} for ${repaired}`
      : 'found no edit that helps';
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
    blockers.length > 0
      ? `${downgrades.length > 0 ? 'Going back is the last resort. ' : ''}The way forward is blocked:`
      : '',
    ...shown.map((blocker) => renderBlocker(blocker, graph, style, [])),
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
  ].filter(Boolean);
}
