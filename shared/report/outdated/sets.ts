// Packages that move as one set, or are blocked as one, make one row of the text.
import { isTypes, typesNameOf } from '../../planner/model/types';
import type { Row } from '../../planner/outdated/rows';
import { lineOf } from '../../ranges/overlap';
import { type Some, distinct, groupBy, keyOf } from '../../text/collections';

const brings = ({ way }: Row, { name, way: theirs }: Row) =>
  way?.companions.some(
    (one) => one.name === name && lineOf(one.to) === lineOf(theirs?.version ?? ''),
  ) === true;

const needs = ({ way }: Row, { name }: Row) => way?.companions.some((one) => one.name === name);

/** The package that the others are known by goes first: react, and not react-dom. */
export const leadersFirst = (rows: Row[]): Row[] =>
  rows.toSorted((a, b) => b.askers - a.askers || a.name.length - b.name.length);

/** @types/react has no row of its own where it has a major that react does not have yet. */
export function withoutTypes(rows: Row[]): Row[] {
  const described = new Map(rows.map((row) => [typesNameOf(row.name), row]));
  const follows = ({ name, latest }: Row) => {
    const { current = [], latest: theirs = '' } = described.get(name) ?? {};
    const major = lineOf(latest);
    return major === lineOf(theirs) && current.some((version) => lineOf(version) !== major);
  };
  return rows.filter((row) => !isTypes(row.name) || !follows(row));
}

/** Leaves out a row if another takes it to the same major, and it cannot go without that one. */
export function readySets(rows: Row[]): Row[] {
  const shown: Row[] = [];
  for (const row of leadersFirst(rows))
    if (!shown.some((leader) => brings(leader, row) && needs(row, leader))) shown.push(row);
  return shown;
}

/** The rows that have the same blockers for the same major, as the members of a family do. */
export function blockedSets(rows: Row[]): Some<Row>[] {
  const cause = ({ name, latest, blockers }: Row) =>
    keyOf(
      lineOf(latest),
      ...(blockers.length > 0 ? distinct(blockers.map((one) => one.package)) : [name]),
    );
  return groupBy(leadersFirst(rows), cause);
}
