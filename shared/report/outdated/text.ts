// The text of `outdated`. What can be acted on comes first.
import { commandLine } from '../../planner/findings/causes';
import { type Outdated, isReady } from '../../planner/outdated/outdated';
import type { Repair } from '../../planner/outdated/repairable';
import type { Row, Undecided, Way } from '../../planner/outdated/rows';
import { type Blocker, isKeptApart, isSecondCopy } from '../../planner/plans/plan';
import { lineOf } from '../../ranges/overlap';
import { type Some, distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import { count, list, plain } from '../../text/words';
import { type Style, cut, names, table, wrapped } from '../layout';
import { whyUnanswered } from '../plan';
import { type Setting, upgradeCommand, withWorkspaces } from './commands';
import { blockedSets, leadersFirst, readySets, withoutTypes } from './sets';

type Ready = Row & { way: Way };

interface Page extends Setting {
  style: Style;
  /** The lower, the more packages have this one as a peer. */
  rank(name: string): number;
}

const MOST_ROWS = 12;
const MOST_ALONE = 30;

const spanOf = (versions: string[]) => distinct([versions[0], versions.at(-1)]).join('…');

const takesMajor = ({ current }: Row, version: string) =>
  current.some((one) => lineOf(one) !== lineOf(version));

const blockerNames = ({ blockers }: Row) => distinct(blockers.map((one) => one.package));

function company({ version, companions, leftBehind, nextSteps }: Way, { style, rank }: Page) {
  const ranked = companions.toSorted(
    (a, b) => Number(b.isMajor) - Number(a.isMajor) || rank(a.name) - rank(b.name),
  );
  const packages = groupBy(ranked, ({ name }) => name).map(([first]) => first);
  const labels = packages.map(({ name, to, isMajor }) =>
    isMajor && lineOf(to) !== lineOf(version) ? `${name} ${lineOf(to)}` : name,
  );
  const majors = packages.filter(({ isMajor }) => isMajor).length;
  const staying = leftBehind.filter((one) => !isSecondCopy(one) && !isKeptApart(one));
  const left = distinct(staying.map(({ name }) => name));
  const splits = groupBy(leftBehind.filter(isKeptApart), ({ name }) => name).map((same) => {
    const who = distinct(same.map(({ leader }) => leader));
    return `${names(style, who, 2)} would get another ${same[0].name} than the project`;
  });
  const parts = [
    labels.length > 0 && `with ${names(style, labels, 2)}`,
    majors > 0 && `${majors} by a major`,
    left.length > 0 && `${names(style, left, 1)} would stay behind`,
    ...splits,
    nextSteps.length > 0 && 'a command of its own must follow',
  ];
  return parts.filter(Boolean).join('; ');
}

/** Each row has its command, and below it who comes along and what blocks the latest. */
function readyRows(rows: Ready[], page: Page): string[] {
  const { style } = page;
  const heads = table(
    rows.map(({ name, current, way }) => [
      `${name} ${spanOf(current)} → ${way.version}`,
      upgradeCommand(page, way),
    ]),
  );
  return rows.flatMap((row, at) => {
    const own = row.blockers.find((one) => one.package === row.name);
    const others = blockerNames(row).filter((one) => one !== row.name);
    const notes = [
      company(row.way, page),
      others.length > 0 && `${row.latest} is blocked by ${names(style, others, 2)}`,
      own && `${row.latest} does not work here: ${refusalOf(own, row)}`,
    ];
    return [heads[at] ?? '', ...notes.flatMap((note) => (note ? `  ${plain(note)}` : []))];
  });
}

function aloneRows(rows: Ready[], page: Page): string[] {
  const { style } = page;
  const majors = rows.filter((row) => takesMajor(row, row.way.version));
  const minors = rows.filter((row) => !majors.includes(row));
  const [first] = [...majors, ...minors];
  if (!first) return [];
  const moves = majors.map(({ name, current, way }) => {
    const from = current.map(lineOf).filter((one) => one !== lineOf(way.version));
    return `${name} ${spanOf(from)} → ${lineOf(way.version)}`;
  });
  const small = minors.map(({ name, way }) => `${name} ${way.version}`);
  const lists = [
    names(style, moves, MOST_ALONE),
    small.length > 0 ? `within their majors: ${names(style, small, MOST_ALONE / 3)}` : '',
  ];
  const command = upgradeCommand(page, first.way);
  return [
    ...lists.flatMap((text) => (text ? wrapped(text, 100) : [])),
    rows.length > 1 ? `Take each like this:  ${command}` : `To take it:  ${command}`,
  ].map((line) => plain(line));
}

/** The range that refuses, in a few words. */
function refusalOf({ package: name, unmet }: Blocker, row: Row): string {
  const [{ finding } = { finding: undefined }] = unmet;
  if (!finding?.range) return `${name} would be a second copy`;
  if (finding.rule === 'duplicate') return `${name} depends on ${finding.peer} ${finding.range}`;
  const who = finding.package === name ? name : `${name}'s ${finding.package}`;
  const asker = who === row.name ? 'it' : who;
  return `${asker} wants ${finding.peer === row.name ? '' : `${finding.peer} `}${finding.range}`;
}

function blockedRow([row, ...alike]: Some<Row>): string[] {
  const { name, current, latest, blockers, immovable } = row;
  const [blocker] = blockers;
  const others = blockerNames(row).length - 1;
  const why = blocker ? refusalOf(blocker, row) : `it ${immovable}`;
  return [
    `${name} ${spanOf(current)} → ${latest}${alike.length > 0 ? `, and ${alike.length} more` : ''}`,
    others > 0 ? `${why}; ${others} more ${others > 1 ? 'block' : 'blocks'}` : why,
  ];
}

function blockedRows(rows: Row[], page: Page): string[] {
  const { style } = page;
  const sets = style.all ? rows.map((row): Some<Row> => [row]) : blockedSets(rows);
  const example = sets.flat().find(({ blockers }) => blockers.length > 0);
  const command = example && upgradeCommand(page, { spec: `${example.name}@${example.latest}` });
  return [
    ...cut(style, sets, MOST_ROWS, (shown) => table(shown.map(blockedRow))),
    ...(command ? [plain(`To see a blocker in full, with the ways past it:  ${command}`)] : []),
  ];
}

function repairRow(same: Some<Repair>, page: Page): string[] {
  const [{ name, release }] = same;
  const effects = same.map(({ findings: [{ peer, package: asker }], given }) => {
    if (peer === name) return `suits ${asker}`;
    return given ? `takes ${peer} ${lineOf(given)}` : `does without ${peer}`;
  });
  return [`${name} ${release} ${list(effects, 1)}`, upgradeCommand(page, same[0])];
}

function repairRows(repairs: Repair[], page: Page): string[] {
  const { style } = page;
  // An exception is somebody's promise to look again, so those go first.
  const inOrder = sortBy(repairs, ({ findings, name }) =>
    keyOf(findings.every(({ inherited }) => inherited) === true, name),
  );
  const rows = groupBy(inOrder, ({ name, spec }) => keyOf(name, spec));
  const lines = (shown: Some<Repair>[]) =>
    table(
      shown.map((one) => repairRow(one, page)),
      64,
    );
  return cut(style, rows, MOST_ROWS / 2, lines);
}

function undecidedRows(undecided: Undecided[], { graph, goal, failures, style }: Page) {
  const lines = groupBy(undecided, ({ doubt }) => doubt.kind).flatMap((same) => {
    const [{ name, doubt }] = same;
    const who = names(
      style,
      same.map((one) => one.name),
      6,
    );
    if (doubt.kind === 'gave up') return `${who}: the search gave up. Try fewer workspaces.`;
    if (doubt.kind === 'unasked')
      return [
        `${who}: only ${graph.dialect.manager} knows which copy of a peer some package would get.`,
        `  To have it asked, name the package:  ${commandLine(graph, ...withWorkspaces(['outdated', name], goal.workspaces))}`,
      ];
    const lacked = same.flatMap((one) => (one.doubt.kind === 'unanswered' ? one.doubt.names : []));
    const causes = [...failures].filter(([one]) => lacked.includes(one));
    return [
      `${who}: an answer from the registry is missing.`,
      ...whyUnanswered(sortBy(causes, ([one]) => one)),
    ];
  });
  return lines.map((line) => plain(line));
}

/** Says how to see what a cut list leaves out. */
const withHint = (line: string) => line.replace(/^… and \d+ more$/, '$&, shown with --all');

export function renderOutdated(outdated: Outdated, setting: Setting, style: Style): string {
  const ranks = new Map(leadersFirst(outdated.rows).map(({ name }, at) => [name, at]));
  const page: Page = { ...setting, style, rank: (name) => ranks.get(name) ?? ranks.size };
  const rows = style.all ? outdated.rows : withoutTypes(outdated.rows);
  const planned = readySets(rows.filter(isReady)) as Ready[];
  const splitting = planned.filter(({ way }) => way.leftBehind.some(isKeptApart));
  const ready = planned.filter((row) => !splitting.includes(row));
  const isMinor = (row: Ready) => Number(!takesMajor(row, row.way.version));
  const together = ready.filter(({ way }) => way.companions.length > 0);
  const alone = ready.filter(({ way }) => way.companions.length === 0);
  const isPlain = (row: Ready) => row.blockers.length === 0 && !company(row.way, page);
  const inFull = (some: Ready[]) => {
    const majorsFirst = some.toSorted((a, b) => isMinor(a) - isMinor(b));
    return cut(style, majorsFirst, MOST_ROWS, (shown) => readyRows(shown, page));
  };
  const plainOnes = sortBy(alone.filter(isPlain), ({ name }) => name);
  const blocked = rows.filter((row) => !isReady(row));
  const sections: [string, string[]][] = [
    ['Ready together', inFull(together)],
    [
      'Ready alone',
      [...inFull(alone.filter((row) => !isPlain(row))), ...aloneRows(plainOnes, page)],
    ],
    ['Would split a package in two', inFull(splitting)],
    ['Blocked', blockedRows(blocked, page)],
    ['Accepted, and can now be repaired', repairRows(outdated.repairs, page)],
    ['Cannot tell', undecidedRows(outdated.undecided, page)],
  ];
  const shown = sections
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) =>
      [style.colors.bold(heading), ...lines.map((line) => `  ${withHint(line)}`)].join('\n'),
    );
  const none = `Looked at ${count(outdated.total, 'package')}, and found no release beyond the declared ranges.`;
  return shown.join('\n\n') || none;
}
