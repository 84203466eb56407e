// A plan's edits as a table: by file, or in a large monorepo by package.
import { type Edit, crossesMajor, goesBack } from '../planner/plans/plan';
import { type Some, commonest, distinct, groupBy, keyOf, sortBy } from '../text/collections';
import { count, list, plain } from '../text/words';
import { type Style, cut, names, table, wrapped } from './layout';
import { whyEdited } from './reasons';

const MOST_FILES = 3;

/** With more tables than this, one table by package is easier to read. */
const MOST_TABLES = 4;

const subjectOf = ({ kind, keys, package: name }: Edit) =>
  kind === 'version' ? name : keys.join(' › ');

/** The text on each side of the arrow. A range that stays shows the locked versions instead. */
const sidesOf = ({ from, to, move }: Edit): [string | undefined, string] =>
  from === to && move ? [move.from ?? '', move.to] : [from, to];

function noteOn(edit: Edit): string {
  const { from, to, move, reason, temporary } = edit;
  const why = whyEdited(edit, { withNode: false });
  const isMarked = crossesMajor(edit) && !goesBack(edit) && !temporary;
  // A family has one set of release notes, and types have none.
  const hasNotes = reason.kind !== 'family' && !edit.package.startsWith('@types/');
  const notes = [
    goesBack(edit) && (crossesMajor(edit) ? 'goes back a major' : 'goes back'),
    temporary ? `temporary: ${why}` : why,
    from === undefined && move?.from && !temporary && `in place of the undeclared ${move.from}`,
    from === to && move && `in the lockfile, within ${to}`,
    isMarked && (hasNotes ? 'a major: read its release notes' : 'a major'),
  ];
  return notes.filter(Boolean).join('; ');
}

/** Rows that begin with the subject and the change, with their arrows below one another. */
function rowsOf(
  changes: { subject: string; from?: string; to: string; rest: string[] }[],
  widest: number,
) {
  const width = Math.min(widest / 2, Math.max(...changes.map(({ from = 'add' }) => from.length)));
  const rows = changes.map(({ subject, from, to, rest }) => [
    subject,
    `${(from ?? 'add').padEnd(width)} ${from === undefined ? ' ' : '→'} ${to}`,
    ...rest,
  ]);
  return table(rows, widest);
}

const rank = ({ move, reason, kind }: Edit) =>
  move?.isAsked ? 0 : reason.kind === 'family' ? 1 : kind === 'version' ? 2 : 3;

const inOrder = (edits: Edit[]) => sortBy(edits, (edit) => keyOf(rank(edit), subjectOf(edit)));

/** The edits that do the same to one package in several files make one row. */
function byPackage(edits: Edit[], style: Style): string {
  const changeIn = (edit: Edit) =>
    keyOf(
      subjectOf(edit),
      edit.move?.to ?? edit.reason.kind,
      edit.from === undefined,
      crossesMajor(edit),
      edit.temporary,
      edit.move?.narrows && edit.move.narrows.majors.length > 0,
    );
  const groups = groupBy(inOrder(edits), changeIn);
  const rowFor = (same: Some<Edit>) => {
    const usual = commonest(same, noteOn) ?? same[0];
    const sides = same.map(sidesOf);
    const froms = distinct(sides.flatMap(([from]) => from ?? []));
    const tos = distinct(sides.map(([, to]) => to));
    const isAlike = froms.length <= 1 && tos.length === 1;
    // Ranges in several styles are shown by their versions.
    const versions = distinct(same.flatMap(({ move }) => move?.from ?? []));
    const [from, to] = isAlike || !usual.move ? sidesOf(usual) : [list(versions, 1), usual.move.to];
    const { reason } = usual;
    const isOfSeveral = 'library' in reason && same.length > 1;
    const note = noteOn(isOfSeveral ? { ...usual, reason: { ...reason, library: 'each' } } : usual);
    const where = same.length > 1 ? count(same.length, 'workspace') : folderOf(usual);
    return {
      subject: subjectOf(usual),
      from: froms.length > 0 ? from : undefined,
      to,
      rest: [where, note],
    };
  };
  const lines = rowsOf(groups.map(rowFor), 32).flatMap((row, at) => {
    const places = groups[at]?.map(folderOf) ?? [];
    const listed = style.all && places.length > 1 ? wrapped(`in ${places.join(', ')}`) : [];
    return [row, ...listed.map((line) => `  ${style.colors.dim(plain(line))}`)];
  });
  return lines.map((line) => `  ${line}`).join('\n');
}

const folderOf = ({ file }: Edit) => file.replace(/\/package\.\w+$/, '');

/** Files with the same edits are shown once. */
function tablesOf(edits: Edit[], style: Style): string[] {
  const sorted = sortBy(edits, ({ file }) => file);
  const files = groupBy(sorted, ({ file }) => file).map((own) => {
    const changes = inOrder(own).map((edit) => {
      const [from, to] = sidesOf(edit);
      return { subject: subjectOf(edit), from, to, rest: [noteOn(edit)] };
    });
    return { file: own[0].file, lines: rowsOf(changes, 44) };
  });
  const tables = groupBy(files, ({ lines }) => lines.join('\n'));
  if (tables.length > MOST_TABLES) return [byPackage(sorted, style)];
  return tables.map((same) => {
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

/** A line for each Node that some new releases want, and that the project's `engines` do not promise. */
function newerNodes(edits: Edit[], style: Style): string {
  const wanting = edits.flatMap(({ package: name, move }) =>
    move?.newerNode ? { name, ...move.newerNode } : [],
  );
  const lines = groupBy(wanting, ({ wanted, allowed }) => keyOf(wanted, allowed)).map((same) => {
    const who = distinct(same.map(({ name }) => name));
    const [{ wanted, allowed }] = same;
    return `${names(style, who, 2)} ${who.length > 1 ? 'want' : 'wants'} Node ${wanted}, and your engines allow ${allowed}.`;
  });
  return cut(style, lines, 3, (shown) => shown)
    .map((line) => plain(line))
    .join('\n');
}

export const renderEdits = (edits: Edit[], style: Style): string[] =>
  [...tablesOf(edits, style), newerNodes(edits, style)].filter(Boolean);
