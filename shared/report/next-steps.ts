// The commands of a framework's own that must go with a plan.
import { type Graph, workspaceName } from '../graph/graph';
import type { NextStep } from '../planner/plans/frameworks';
import type { Plan } from '../planner/plans/plan';
import { plain, shellWord } from '../text/words';
import { type Style, names } from './layout';

/** No spelling suits both shells of Windows, so there it is PowerShell's. */
const setting = (variable: string) =>
  process.platform === 'win32' ? `$env:${variable}=1;` : `${variable}=1`;

const commandsOf = ({ commands, variable }: NextStep, { dialect }: Graph) =>
  commands.map((line) =>
    [
      ...(variable ? [setting(variable)] : []),
      dialect.exec,
      ...line.split(' ').map((word) => shellWord(word)),
    ].join(' '),
  );

/** A paragraph for each framework whose own command must follow. */
export function renderNextSteps({ nextSteps }: Plan, graph: Graph, style: Style): string[] {
  return nextSteps.map((step) => {
    const isAtRoot = step.workspaces.every(({ path }) => path === '.');
    const where = isAtRoot ? '' : ` in ${names(style, step.workspaces.map(workspaceName))}`;
    const heading = `The edits do not finish the upgrade of ${step.package}: ${step.why}. Commit them, and then run this${where}:`;
    const lines = [heading, ...commandsOf(step, graph).map((line) => `  ${line}`)];
    return lines.map((line) => plain(line)).join('\n');
  });
}

export const nextStepsData = (steps: NextStep[], graph: Graph) =>
  steps.map((step) => ({
    package: step.package,
    commands: commandsOf(step, graph),
    workspaces: step.workspaces.map(({ path }) => path),
  }));
