// A plan for a person, and as JSON.
import { type Graph, label, workspaceName, workspacesOf } from '../graph/graph';
import { acceptingArguments } from '../planner/advice/exceptions';
import { DRAWBACKS } from '../planner/fetching/releases';
import { commandLine } from '../planner/findings/causes';
import { type Blocker, type Edit, type Plan, crossesMajor, goesBack } from '../planner/plans/plan';
import { BUDGET } from '../planner/search/search';
import { writtenSelectors } from '../policy/exceptions';
import { POLICY_FILE } from '../policy/files';
import { isRange } from '../ranges/fits';
import { lineOf, overlaps } from '../ranges/overlap';
import { isStable } from '../ranges/specs';
import type { Finding } from '../rules/rule';
import { groupBy, keyOf, sortBy } from '../text/collections';
import { inlineJson, list, plain } from '../text/words';
import { type Style, cut, names, table, wrapped } from './layout';
import { whyEdited } from './reasons';

const MOST_FILES = 3;

function rowOf(edit: Edit, width: number): string[] {
  const { kind, keys, from, to, move } = edit;
  const reason = whyEdited(edit);
  const subject = kind === 'version' ? edit.package : keys.join(' › ');
  const isSame = from === to && move;
  const change = isSame
    ? `${(move.from ?? '').padEnd(width)} → ${move.to}`
    : `${(from ?? 'add').padEnd(width)} ${from === undefined ? ' ' : '→'} ${to}`;
  const isExpected = from === undefined || move?.isAsked || edit.reason.kind === 'family';
  const notes = [
    goesBack(edit) && (crossesMajor(edit) ? 'goes back a major' : 'goes back'),
    edit.temporary ? `temporary: ${reason}` : reason,
    from === undefined && move?.from && `in place of the undeclared ${move.from}`,
    isSame && `in the lockfile, within ${to}`,
    crossesMajor(edit) && !goesBack(edit) && !isExpected && 'a major: read its release notes',
  ];
  return [subject, change, notes.filter(Boolean).join('; ')];
}

/** By file. Files with the same edits are shown once. */
export function renderEdits(edits: Edit[], style: Style): string[] {
  const rank = ({ move, reason, kind }: Edit) =>
    move?.isAsked ? 0 : reason.kind === 'family' ? 1 : kind === 'version' ? 2 : 3;
  const files = groupBy(
    sortBy(edits, (edit) =>
      keyOf(edit.file, rank(edit), ...(edit.kind === 'version' ? [edit.package] : edit.keys)),
    ),
    ({ file }) => file,
  ).map((own) => {
    const width = Math.min(24, Math.max(...own.map(({ from = 'add' }) => from.length)));
    return {
      file: own[0].file,
      lines: table(
        own.map((edit) => rowOf(edit, width)),
        60,
      ),
    };
  });
  return groupBy(files, ({ lines }) => lines.join('\n')).map((same) => {
    const heading = wrapped(
      names(
        style,
        same.map(({ file }) => file),
        MOST_FILES,
      ),
    );
    return [
      ...heading.map((line) => `  ${style.colors.bold(plain(line))}`),
      ...same[0].lines.map((line) => `    ${line}`),
    ].join('\n');
  });
}

/** The peer as the blocker would get it: by its major, unless the range takes some of that. */
function givenIn({ peer, found, range = '*' }: Finding): string {
  if (!found) return peer ?? '';
  return `${peer} ${isRange(found) && overlaps([range, `^${lineOf(found)}`]).length === 0 && isStable(found) ? lineOf(found) : found}`;
}

/** One or two sentences on why no release of the blocker works. */
export function whyBlocked({ package: name, version, cause, unmet }: Blocker): string {
  const [{ finding, chain } = { finding: undefined, chain: [] }] = unmet;
  const given = finding ? givenIn(finding) : '';
  const taking = finding?.copies ? `shares ${given}` : `takes ${given}`;
  const asker = chain.length > 1 ? `its ${finding?.package}` : (version ?? 'it');
  const wanted = `${asker} wants ${finding?.peer} ${finding?.range}`;
  switch (cause.kind) {
    case 'immovable':
      return `it ${cause.why}, so it stays, and ${finding?.range ? wanted : `it keeps another ${name}`}.`;
    case 'no release': {
      const { last, range } = cause;
      const whose = cause.asker ? `brings ${cause.asker}, which ` : '';
      const facts = [
        chain.length === 1 && range && `${whose}wants ${range}`,
        last.deprecated && 'is deprecated',
      ].filter(Boolean);
      const end =
        facts.length > 0
          ? `The last, ${last.version}, ${facts.join(', and ')}.`
          : `The last is ${last.version}.`;
      return `no release from ${version} on ${taking}. ${end}`;
    }
    case 'passed over':
      return `${cause.version} ${taking}, but it is ${DRAWBACKS[cause.drawback]}, and no usual release does.`;
    case 'further': {
      const { package: who, peer, range, copies } = cause.finding ?? {};
      const rest =
        !range || copies
          ? 'the rest of the project cannot follow it'
          : `then ${who} wants ${peer} ${range}, which does not work here`;
      return `${cause.version} ${taking}, but ${rest}.`;
    }
    case 'provider':
      return `${wanted}, and ${cause.why}.`;
    case 'asked for':
      return `${wanted}, and ${finding?.found ? `gets ${finding.found}` : 'gets none'}. No move forward changes that.`;
    case 'apart':
      return `it must have the same version as ${cause.other === name ? 'elsewhere' : cause.other}, ${cause.version}, and cannot.`;
  }
}

const shortened = ({ all }: Style, links: string[]) =>
  all || links.length < 4 ? links : [links[0], '…', links.at(-1)];

/** `instead` gives the ways past the blocker, each on a line. */
export function renderBlocker(
  blocker: Blocker,
  graph: Graph,
  style: Style,
  instead: string[],
): string {
  const { colors } = style;
  const { onlyWarns, unmet, workspaces } = blocker;
  const rows = groupBy(unmet, ({ chain, finding }) =>
    keyOf(...chain.map(label), finding.peer),
  ).flatMap(([{ chain, finding }]) =>
    finding.range
      ? [[shortened(style, chain.map(label)).join(' › '), `wants ${finding.peer} ${finding.range}`]]
      : [],
  );
  const isPlain = rows.length <= 1 && unmet.every(({ chain }) => chain.length === 1);
  const lines = [
    ...(graph.workspaces.length > 1
      ? wrapped(`in ${names(style, workspaces.map(workspaceName))}`)
      : []),
    ...(isPlain ? [] : cut(style, rows, 6, (shown) => table(shown, 80)).map((row) => `  ${row}`)),
    ...instead,
  ];
  const mark = onlyWarns ? colors.yellow('⚠') : colors.red('✖');
  return [
    `${mark} ${colors.bold(plain(blocker.package))}: ${plain(whyBlocked(blocker))}`,
    ...lines.map((line) => `  ${plain(line)}`),
  ].join('\n');
}

/** The ways to let a blocker through. */
export function waysPast(blocker: Blocker, graph: Graph): string[] {
  if (blocker.onlyWarns) return ['The policy only warns of this, so it does not block.'];
  return acceptingArguments(blocker, graph).flatMap(({ args, selectors }) => [
    `Replace it, or accept it:  ${commandLine(graph, 'accept', ...args, '--reason', '…')}`,
    `That adds to ${POLICY_FILE}:  ${inlineJson({ ...writtenSelectors(selectors), reason: '…' })}`,
  ]);
}

/**
 * What a plan could not take into account. `failures` says, by package, why the registry gave no
 * answer.
 */
export function renderDoubts({ gaveUp }: Plan, failures: Map<string, string>): string[] {
  const causes = groupBy(failures, ([, cause]) => cause).map(
    (same) =>
      `  ${list(
        same.map(([name]) => name),
        3,
      )}: ${same[0][1]}`,
  );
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

export function planData(
  { edits, blockers, gaveUp }: Plan,
  { ok, applied, undone }: Result,
  failures: Map<string, string>,
) {
  const entries = blockers
    .filter(({ onlyWarns }) => !onlyWarns)
    .flatMap((blocker) => {
      const common = { package: blocker.package, version: blocker.version ?? null };
      const reason = whyBlocked(blocker);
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
        return { ...common, peer, range, path: chain.map(label), found, workspaces, reason };
      });
      const workspaces = blocker.workspaces.map(({ path }) => path);
      return ranges.length > 0
        ? ranges
        : [{ ...common, peer: null, range: null, path: [], found: null, workspaces, reason }];
    });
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
      ...(edit.temporary && { temporary: true }),
    })),
    blockers: entries,
    unanswered: Array.from(failures, ([name, cause]) => ({ package: name, cause })),
    gaveUp,
    applied,
    ...(undone && { undone }),
  };
}
