// The commands that the text and the JSON of `outdated` both give.
import type { Graph } from '../../graph/graph';
import { commandLine } from '../../planner/findings/causes';
import type { Goal } from '../../planner/wishes/targets';

export interface Setting {
  graph: Graph;
  goal: Goal;
  /** Why the registry gave no answer, by package. */
  failures: Map<string, string>;
}

export const withWorkspaces = (words: string[], workspaces: string[]): string[] => [
  ...words,
  ...workspaces.flatMap((one) => ['--workspace', one]),
];

export const upgradeCommand = (
  { graph, goal }: Setting,
  { spec, workspaces = goal.workspaces }: { spec: string; workspaces?: string[] },
): string => commandLine(graph, ...withWorkspaces(['upgrade', spec], workspaces));
