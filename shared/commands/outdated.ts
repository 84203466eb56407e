import { Command, Option } from 'clipanion';
import pLimit from 'p-limit';
import { LockedProject } from '../planner/model/project';
import { findOutdated, isReady } from '../planner/outdated/outdated';
import type { TargetPlan } from '../planner/wishes/to-targets';
import { outdatedData } from '../report/outdated/json';
import { renderOutdated } from '../report/outdated/text';
import { count, toJson } from '../text/words';
import { PolicyCommand } from './base';
import { currentVerdict } from './current';
import { Planning } from './planning';
import type { Project } from './project';
import { rehearse } from './rehearse';

/** A larger project takes the manager too long to resolve for one row after another. */
const MOST_TO_RESOLVE = 500;

export class OutdatedCommand extends PolicyCommand {
  static override paths = [['outdated']];

  static override usage = Command.Usage({
    description: 'show what can be upgraded today, with whom, and what blocks the rest',
    details: `
      Plans an upgrade for each declared package that has a release beyond its range. It also names the exceptions and baseline
      entries that a new release repairs.

      Exits 1 if something can be taken, 0 if nothing can, and 2 if it cannot tell.`,
    examples: [
      ['See all', '$0 outdated'],
      ['Fail on the day that TypeScript 7 can be taken', '$0 outdated typescript@7'],
      ['Look at some packages in some workspaces', '$0 outdated "@angular/*" --workspace "apps/*"'],
    ],
  });

  packages = Option.Rest({ name: 'name' });
  workspaces = Option.Array('--workspace', [], {
    description: 'Only this workspace: a name, a path or a glob',
  });
  json = Option.Boolean('--json', false, { description: 'Print the report as JSON' });
  all = Option.Boolean('--all', false, { description: 'Cut no list short' });

  async run(project: Project): Promise<number> {
    const output = this.output(this.json, this.all);
    const { verdict } = await currentVerdict(project, this.context);
    const isNamed = this.packages.length > 0;
    // Who names a package is waiting for a release, which may be a minute old.
    const planning = await Planning.start(
      project,
      output,
      new LockedProject(verdict),
      () => isNamed,
    );
    const goal = { specs: this.packages, workspaces: this.workspaces };
    const mayAsk = isNamed || verdict.graph.instances.length <= MOST_TO_RESOLVE;
    // Managers that resolve side by side would add up their memory.
    const inTurn = pLimit(1);
    const ask = (plan: TargetPlan) => inTurn(() => rehearse(project, output, verdict, plan));
    const outdated = await planning.working((model, tell) =>
      findOutdated(
        { model, goal, options: planning.options, ask: mayAsk ? ask : undefined },
        (done, total) => tell(`planned ${done} of ${count(total, 'package')}`),
      ),
    );

    const setting = { graph: verdict.graph, goal, failures: planning.failures };
    this.print(
      this.json
        ? toJson(outdatedData(outdated, setting), 2)
        : renderOutdated(outdated, setting, output.style),
    );
    if (outdated.rows.some(isReady) || outdated.repairs.length > 0) return 1;
    return outdated.undecided.length > 0 ? 2 : 0;
  }
}
