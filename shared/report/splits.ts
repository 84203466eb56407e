// A package that a plan leaves installed twice: who has which copy, and the command that ends it.
import type { Graph } from '../graph/graph';
import { type LeftBehind, isTwice } from '../planner/plans/plan';
import { type Some, distinct, groupBy } from '../text/collections';
import { plain } from '../text/words';
import { offeredCommand } from './blockers';
import { type Style, names } from './layout';
import { whatHolds } from './reasons';

const AS_PEER =
  'A peer is meant to be shared, so code that uses both copies can fail, as in a test.';
const AS_DEPENDENCY =
  'If a plugin or other code of the project is run on that second copy, it can fail.';

function renderSplit(same: Some<LeftBehind>, graph: Graph, style: Style, typed: string[]): string {
  const [first] = same;
  const leadersOf = (some: LeftBehind[]) => distinct(some.map(({ leader }) => leader));
  const found = distinct(same.flatMap((one) => ('found' in one ? one.found : [])));
  const others = groupBy(same, ({ version }) => version).map((some) => {
    const who = leadersOf(some);
    return `${names(style, who, 3)} ${who.length > 1 ? 'get' : 'gets'} ${some[0].version}`;
  });
  const offered = same.filter(({ offer }) => offer);
  const [{ offer } = first] = offered;
  const ending =
    offered.length < same.length
      ? `end that for ${names(style, leadersOf(offered), 3)}`
      : 'keep one copy';
  const holds = distinct(same.flatMap((one) => (!one.offer && whatHolds(one)) || []));
  const lines = [
    same.some(({ kind }) => kind === 'old copy') ? AS_PEER : AS_DEPENDENCY,
    ...holds.slice(0, 2).map((text) => `${text}.`),
    ...(offer ? [`To ${ending}:  ${offeredCommand(graph, typed, offer)}`] : []),
  ];
  const heading = `the project has ${names(style, found, 2)}, and ${names(style, others, 3)}.`;
  return [
    `${style.colors.yellow('⚠')} ${style.colors.bold(plain(first.name))} is split: ${plain(heading)}`,
    ...lines.map((line) => `  ${plain(line)}`),
  ].join('\n');
}

/** A paragraph for each such package. `typed` are the words of the command. */
export const renderSplits = (
  left: LeftBehind[],
  graph: Graph,
  style: Style,
  typed: string[],
): string[] =>
  groupBy(left.filter(isTwice), ({ name }) => name).map((same) =>
    renderSplit(same, graph, style, typed),
  );
