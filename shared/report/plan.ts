// What the plans of `upgrade` and `fix` both say besides their edits and blockers, and their JSON.
import { type Graph, label, workspacesOf } from '../graph/graph';
import {
  type Blocker,
  type Edit,
  type LeftBehind,
  type Plan,
  crossesMajor,
  isBreaking,
  isSecondCopy,
  isTwice,
} from '../planner/plans/plan';
import { BUDGET } from '../planner/search/search';
import { distinct, groupBy, keyOf } from '../text/collections';
import { list, plain } from '../text/words';
import { acceptLines, commandsPast, offeredCommand, whyBlocked } from './blockers';
import { type Style, cut, names } from './layout';
import { nextStepsData } from './next-steps';
import { whyEdited, whyLeft } from './reasons';

/** `skipped` are the sentences about the lines of a target that stay. */
export function renderLeft({ leftBehind }: Plan, style: Style, skipped: string[] = []): string {
  const isOwn = ({ kind }: LeftBehind) => kind === 'own copy';
  const others = leftBehind
    .filter((left) => !isSecondCopy(left) && !isTwice(left) && !isOwn(left))
    .map(whyLeft);
  const copies = groupBy(leftBehind.filter(isSecondCopy), ({ leader }) => leader).map((same) => {
    const what = names(style, same.map(label));
    return `${what}, of which ${same[0].leader} gets ${same.length > 1 ? 'newer copies' : 'a newer copy'} for itself`;
  });
  const linesFor = (lead: string, some: string[]) =>
    cut(style, some, 6, (shown) => shown.map((one) => `${lead}: ${one}.`));
  return [
    ...[skipped, others, copies].flatMap((some) => linesFor('Left as it is', some)),
    ...linesFor('Installed twice', leftBehind.filter(isOwn).map(whyLeft)),
  ]
    .map((line) => plain(line))
    .join('\n');
}

const acceptingIn = (edits: Edit[], graph: Graph) =>
  acceptLines(
    edits.flatMap(({ move }) => move?.insteadOf ?? []),
    false,
    graph,
  ).map(({ command }) => command);

/** The majors that only end a conflict like one which the project accepts, with the way to do without. */
export function renderChoices({ edits }: Plan, graph: Graph, style: Style): string {
  const optional = edits.filter(({ move }) => move?.insteadOf);
  if (optional.length === 0) return '';
  const who = distinct(optional.map((edit) => edit.package));
  const [take, have] = who.length > 1 ? ['take', 'they have'] : ['takes', 'it has'];
  return [
    `${names(style, who, 3)} ${take} a major to end a conflict that ${have} already, and that you accept.`,
    ...acceptingIn(optional, graph).map((line) => `  To go on accepting that instead:  ${line}`),
  ]
    .map((line) => plain(line))
    .join('\n');
}

/** A line for each cause, with the packages that it has kept from us. */
export const whyUnanswered = (failures: Iterable<[string, string]>): string[] =>
  groupBy(failures, ([, cause]) => cause).map(
    (same) =>
      `  ${list(
        same.map(([name]) => name),
        3,
      )}: ${same[0][1]}`,
  );

/**
 * What a plan could not take into account. `failures` says, by package, why the registry gave no
 * answer.
 */
export function renderDoubts({ gaveUp }: Plan, failures: Map<string, string>): string[] {
  const causes = whyUnanswered(failures);
  const unanswered = [
    'The registry gave no answer for some packages. The plan is made without them, and blames no package for that.',
    ...causes,
  ];
  const spent = `The search gave up on ${list(gaveUp, 3)} after trying ${BUDGET.toLocaleString('en')} releases. There may still be a way: name more versions, or fewer workspaces.`;
  return [
    ...(causes.length > 0 ? [unanswered.map((line) => plain(line)).join('\n')] : []),
    ...(gaveUp.length > 0 ? [plain(spent)] : []),
  ];
}

export interface Result {
  ok: boolean;
  applied: boolean;
  /** Why the edits were taken back. */
  undone?: string;
}

/** One entry for each range that refuses. `typed` are the words of the command. */
export function blockersData(blockers: Blocker[], graph: Graph, typed: string[]) {
  return blockers
    .filter(({ onlyWarns }) => !onlyWarns)
    .flatMap((blocker) => {
      const common = { package: blocker.package, version: blocker.version ?? null };
      const why = { reason: whyBlocked(blocker), ...commandsPast(blocker, graph, typed) };
      const ranges = groupBy(blocker.unmet, ({ chain, finding }) =>
        keyOf(...chain.map(label), finding.peer),
      ).map((same) => {
        const [
          {
            chain,
            finding: { peer = null, range = null, found = null },
          },
        ] = same;
        const workspaces = workspacesOf(same.map(({ finding }) => finding)).map(({ path }) => path);
        return { ...common, peer, range, path: chain.map(label), found, workspaces, ...why };
      });
      const workspaces = blocker.workspaces.map(({ path }) => path);
      return ranges.length > 0
        ? ranges
        : [{ ...common, peer: null, range: null, path: [], found: null, workspaces, ...why }];
    });
}

export const leftData = (leftBehind: LeftBehind[], graph: Graph, typed: string[]) =>
  leftBehind.map((left) => ({
    package: left.name,
    reason: whyLeft(left),
    ...(isTwice(left) && { split: true }),
    ...(left.offer && { offer: offeredCommand(graph, typed, left.offer) }),
  }));

export const unansweredData = (failures: Map<string, string>) =>
  Array.from(failures, ([name, cause]) => ({ package: name, cause }));

export function planData(
  { edits, blockers, heldBack, leftBehind, nextSteps, gaveUp }: Plan,
  graph: Graph,
  typed: string[],
  { ok, applied, undone }: Result,
  failures: Map<string, string>,
) {
  return {
    schemaVersion: 1,
    ok,
    edits: edits.map((edit) => ({
      file: edit.file,
      package: edit.package,
      from: edit.from ?? null,
      to: edit.to,
      reason: whyEdited(edit),
      keys: edit.keys,
      ...(crossesMajor(edit) && { major: true }),
      ...(isBreaking(edit) && { breaking: true }),
      ...(edit.temporary && { temporary: true }),
      ...(edit.move?.insteadOf && { accept: acceptingIn([edit], graph) }),
    })),
    blockers: blockersData(blockers, graph, typed),
    heldBack: heldBack.map(({ name, newest, blockers: holding }) => ({
      package: name,
      newest,
      blockers: holding.map((one) => ({ package: one.package, reason: whyBlocked(one) })),
    })),
    leftBehind: leftData(leftBehind, graph, typed),
    nextSteps: nextStepsData(nextSteps, graph),
    unanswered: unansweredData(failures),
    gaveUp,
    applied,
    ...(undone && { undone }),
  };
}
