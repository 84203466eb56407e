import { Command, Option } from 'clipanion';
import { workspaceName } from '../graph/graph';
import { placeKey } from '../graph/settings';
import { commandLine } from '../planner/findings/causes';
import { LockedProject } from '../planner/model/project';
import type { Goal } from '../planner/plans/targets';
import { type UpgradePlan, planUpgrade } from '../planner/plans/upgrade';
import type { Judged } from '../policy/classify';
import type { Verdict } from '../policy/verdict';
import { renderDoubts } from '../report/plan';
import { titleOf } from '../report/text';
import { renderUpgrade } from '../report/upgrade';
import { Refusal } from '../text/errors';
import { splitSpec } from '../text/words';
import { PolicyCommand } from './base';
import { currentVerdict } from './current';
import { Planning } from './planning';
import type { Project } from './project';

export class UpgradeCommand extends PolicyCommand {
  static override paths = [['upgrade']];

  static override usage = Command.Usage({
    description: 'upgrade a package, with everything that must follow it',
    details: `
      Takes the newest release in the range, or the latest. Only what must move does, and only forward. A version that
      the project already has means "finish this move".

      Exits 0 if there is a plan or it was applied, 1 if it is blocked or was undone, and 2 if it could not plan.`,
    examples: [
      ['See what must follow, and what blocks', '$0 upgrade react@19'],
      ['Edit, install and check again', '$0 upgrade react@19 --write'],
      ['Upgrade some workspaces only', '$0 upgrade vite@7 --workspace "apps/*"'],
    ],
  });

  packages = Option.Rest({ required: 1, name: 'name@range' });
  workspaces = Option.Array('--workspace', [], {
    description: 'Only this workspace: a name, a path or a glob',
  });
  add = Option.Boolean('--add', false, {
    description: 'Add the package to dependencies where it is not declared',
  });
  addDev = Option.Boolean('--add-dev', false, { description: 'The same, to devDependencies' });
  write = Option.Boolean('--write', false, {
    description: 'Apply the edits, install and check again',
  });
  json = Option.Boolean('--json', false, { description: 'Print the plan as JSON' });
  all = Option.Boolean('--all', false, { description: 'Cut no list short' });

  async run(project: Project): Promise<number> {
    const output = this.output(this.json, this.all);
    const { verdict, isBehind } = await currentVerdict(project, this.context, this.typed);
    // What the project declares may have had a release a minute ago, and that may be just what is
    // wanted.
    const declared = verdict.graph.workspaces.flatMap(({ root }) =>
      Array.from(root.dependencies.values(), ({ name }) => name),
    );
    const locked = new LockedProject(verdict);
    const planning = await Planning.start(
      project,
      output,
      locked,
      new Set([...declared, ...this.packages.map((spec) => splitSpec(spec).name)]),
    );
    const add = this.addDev ? 'devDependencies' : this.add ? 'dependencies' : undefined;
    const goal: Goal = { specs: this.packages, workspaces: this.workspaces, add };
    const plan = await planning.plan(locked, (model) => planUpgrade(model, goal, planning.options));
    if (plan.targets.length < goal.specs.length) {
      throw new Refusal(
        plan.unknown
          .map((name) => `no plan can be made without ${name}: ${planning.failures.get(name)}`)
          .join('\n'),
      );
    }

    const preview = commandLine(
      verdict.graph,
      ...this.context.args.filter((word) => word !== '--write'),
    );
    planning.say(
      ...renderUpgrade(plan, verdict.graph, output.style, preview),
      ...renderDoubts(plan, planning.failures),
    );
    const isBlocked = plan.blockers.some(({ onlyWarns }) => !onlyWarns);
    const status = isBlocked ? 1 : plan.unknown.length + plan.gaveUp.length > 0 ? 2 : 0;
    const hasWork = plan.edits.length > 0 || isBehind;
    if (status > 0 || !this.write || !hasWork) {
      const next = isBlocked
        ? ` Once nothing blocks, ${this.write ? 'run this again' : 'add --write'}.`
        : status === 0
          ? ' To apply it, add --write.'
          : '';
      planning.say(
        status > 0 || hasWork ? `\nNothing was changed.${next}` : '\nThere is nothing to change.',
      );
      planning.conclude(plan, { ok: status === 0, applied: false });
      return status;
    }

    const hold = new Set(
      plan.targets.flatMap(({ slots }) =>
        slots.flatMap(({ declaration }) => (declaration ? placeKey(declaration) : [])),
      ),
    );
    const refuse = (after: Verdict, left: Judged[]) => refuseUnfinished(plan, after, left);
    const applied = await planning.apply(
      plan,
      { before: verdict, goals: plan.goals, refuse },
      hold,
    );
    if (applied) planning.conclude({ ...plan, edits: applied.edits }, { ok: true, applied: true });
    return applied ? 0 : 1;
  }
}

function refuseUnfinished({ targets }: UpgradePlan, after: Verdict, left: Judged[]): void {
  const error = left.find(({ level }) => level === 'error');
  if (error)
    throw new Refusal(`the edits would leave a problem: ${titleOf([error], error.package)}.`);
  for (const { slots, release } of targets) {
    for (const { name, users } of slots) {
      const workspace = after.graph.workspaces.find(({ path }) => path === users[0].path);
      const version = workspace?.root.dependencies.get(name)?.version;
      if (version === release.version) continue;
      throw new Refusal(
        `the manager installed ${name}@${version} in ${workspaceName(users[0])}, not ${release.version}. Does an override or a hook decide it?`,
      );
    }
  }
}
