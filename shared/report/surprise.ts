// What is said when the manager has resolved a plan's edits, and the result has a new problem.
import { type Graph, type Workspace, workspaceName, workspacesOf } from '../graph/graph';
import { sectionOf } from '../graph/manifest';
import { causesOf } from '../planner/findings/causes';
import { hoistedHints } from '../planner/findings/hoisting';
import { joined, offerIn } from '../planner/wishes/offers';
import type { Blocker } from '../planner/plans/plan';
import type { Judged } from '../policy/classify';
import { distinct } from '../text/collections';
import { list, splitSpec } from '../text/words';
import { acceptLines, offeredCommand } from './blockers';
import { titleOf } from './text';

const MOST_CAUSES = 6;

/** The new errors after one round of edits, with what blocked the attempt to repair them. */
export interface Surprise {
  errors: Judged[];
  blockers: Blocker[];
  graph: Graph;
}

/**
 * A repair may bring more problems than it ends. Then there is less to accept in the round before
 * it. Of rounds that are level, the latest tells the most.
 */
export const smallest = (surprises: Surprise[]): Surprise =>
  surprises.reduce((least, one) =>
    causesOf(one.errors).length <= causesOf(least.errors).length ? one : least,
  );

/** `typed` are the words of the command. */
export function describeSurprise(
  { errors, blockers, graph }: Surprise,
  before: Graph,
  typed: string[],
): string {
  const problems = causesOf(errors)
    .slice(0, MOST_CAUSES)
    .flatMap((cause) => {
      const askers = distinct(
        cause.map((one) => `${one.package}${one.range ? ` (${one.range})` : ''}`),
      );
      const where = list(workspacesOf(cause).map(workspaceName), 3);
      return [
        `  ${titleOf(cause, list(askers, 3))}${graph.workspaces.length > 1 ? `, in ${where}` : ''}`,
        ...acceptLines(cause, false, graph).map(({ command }) => `    To accept it:  ${command}`),
      ];
    });
  // `upgrade` takes only the name of a package that is declared.
  const declares =
    (name: string) =>
    ({ path }: Workspace) =>
      before.workspaces.some((one) => one.path === path && sectionOf(one.manifest, name));
  const majors = blockers.filter(
    ({ cause }) =>
      cause.kind === 'unasked' &&
      !typed.some((word) => splitSpec(word).name === cause.package) &&
      cause.workspaces.some(declares(cause.package)),
  );
  const offer = joined(majors.flatMap((blocker) => offerIn(blocker) ?? []));
  const taking = `Repairing that needs a major that the preview did not have. To plan with it:  ${offeredCommand(graph, typed, offer)}`;
  const hints = hoistedHints(
    graph,
    errors.filter(({ found }) => found),
  );
  return [
    'the edits would cause a new problem, which only installing showed:',
    ...problems,
    ...(majors.length > 0 ? [taking] : []),
    ...hints.map((hint) => `First, ${hint}`),
  ].join('\n');
}
