import { Command, Option } from 'clipanion';
import { workspaceName } from '../graph/graph';
import { placeKey } from '../graph/settings';
import { LockedProject } from '../planner/model/project';
import { checkKept } from '../planner/wishes/keep';
import { type PlanOptions, isBlocked, isSure } from '../planner/plans/plan';
import { type Answers, hasQuestions } from '../planner/plans/questions';
import type { Goal } from '../planner/wishes/targets';
import { type UpgradePlan, planUpgrade } from '../planner/wishes/upgrade';
import type { Judged } from '../policy/classify';
import type { Verdict } from '../policy/verdict';
import { renderDoubts } from '../report/plan';
import { titleOf } from '../report/text';
import { renderUpgrade } from '../report/upgrade';
import { Refusal } from '../text/errors';
import { splitSpec } from '../text/words';
import { PolicyCommand } from './base';
import { carryOut, confirm } from './carry-out';
import { currentVerdict } from './current';
import { Planning } from './planning';
import type { Project } from './project';
import { rehearse } from './rehearse';

export class UpgradeCommand extends PolicyCommand {
  static override paths = [['upgrade']];

  static override usage = Command.Usage({
    description: 'upgrade a package, with everything that must follow it',
    details: `
      Takes the newest release in the range that has a plan, or else the latest. Only what must move does, and only forward. A version that
      the project already has means "finish this move". With no name, it finishes every move that has broken the policy.

      Exits 0 if there is a plan or it was applied, and 2 if it could not plan. Exits 1 if it is blocked, was undone, or
      leaves a project that a frozen install refuses.`,
    examples: [
      ['See what must follow, and what blocks', '$0 upgrade react@19'],
      ['Edit, install and check again', '$0 upgrade react@19 --write'],
      ['Upgrade some workspaces only', '$0 upgrade vite@7 --workspace "apps/*"'],
      ['Add the release that fits your React', '$0 upgrade @react-three/drei --add --keep react'],
      ["Finish a bot's branch", '$0 upgrade --write --lockfile-only'],
    ],
  });

  packages = Option.Rest({ name: 'name@range' });
  workspaces = Option.Array('--workspace', [], {
    description: 'Only this workspace: a name, a path or a glob',
  });
  add = Option.Boolean('--add', false, {
    description: 'Add the package to dependencies where it is not declared',
  });
  addDev = Option.Boolean('--add-dev', false, { description: 'The same, to devDependencies' });
  keep = Option.Array('--keep', [], {
    description: 'Hold this package in its major: a name or a glob',
  });
  write = Option.Boolean('--write', false, {
    description: 'Apply the edits, install and check again',
  });
  lockfileOnly = Option.Boolean('--lockfile-only', false, {
    description: 'With --write, update the lockfile and install nothing',
  });
  json = Option.Boolean('--json', false, { description: 'Print the plan as JSON' });
  all = Option.Boolean('--all', false, { description: 'Cut no list short' });

  async run(project: Project): Promise<number> {
    const output = this.output(this.json, this.all);
    const add = this.addDev ? 'devDependencies' : this.add ? 'dependencies' : undefined;
    const goal: Goal = { specs: this.packages, workspaces: this.workspaces, add, keep: this.keep };
    const isNamed = goal.specs.length > 0;
    if (add && !isNamed) throw new Refusal('name the package to add.');
    const { verdict, isBehind } = await currentVerdict(project, this.context);
    checkKept(verdict.graph, this.keep);
    // A target may have had a release a minute ago, and that may be just what is wanted.
    const names = new Set(this.packages.map((spec) => splitSpec(spec).name));
    const planning = await Planning.start(project, output, new LockedProject(verdict), (name) =>
      names.has(name),
    );
    const ask = (first: UpgradePlan) => rehearse(project, output, verdict, first);
    const plan = await planAsking(planning, goal, planning.options, ask);

    planning.say(
      ...renderUpgrade(plan, verdict.graph, output.style, output.args),
      ...renderDoubts(plan, planning.failures),
    );
    const status = isBlocked(plan) ? 1 : isSure(plan) ? 0 : 2;
    const hasWork = plan.edits.length > 0 || isBehind;
    if (status > 0 || !this.write || !hasWork) {
      const next = isBlocked(plan)
        ? ` Once nothing blocks, ${this.write ? 'run this again' : 'add --write'}.`
        : status === 0
          ? ' To apply it, add --write.'
          : '';
      planning.say(
        status > 0 || hasWork ? `\nNothing was changed.${next}` : '\nThere is nothing to change.',
      );
      // Without a name the command is about the policy, so a failure that no move ends is no success.
      const staysBroken = !isNamed && !hasWork && !verdict.ok;
      if (status === 0 && (this.write || staysBroken)) return confirm(planning, plan);
      planning.conclude(plan, { ok: status === 0, applied: false });
      return status;
    }

    const versionsIn = ({ targets }: UpgradePlan) =>
      targets.map(({ release }) => release.version).join();
    async function planAgain(options: PlanOptions) {
      const other = await planAsking(planning, goal, options, ask);
      return isBlocked(other) || versionsIn(other) !== versionsIn(plan) ? undefined : other;
    }
    return carryOut(planning, plan, { workFor, planAgain, lockfileOnly: this.lockfileOnly });
  }
}

function workFor(plan: UpgradePlan) {
  const lines = plan.targets.flatMap(({ slots }) =>
    slots.flatMap((slot) => slot.declaration ?? []),
  );
  const exact = plan.edits.filter(
    ({ move, reason, temporary }) =>
      move && (move.isAsked || temporary || reason.kind === 'built with'),
  );
  const refuse = (after: Verdict, left: Judged[]) => refuseUnfinished(plan, after, left);
  return { goals: plan.goals, refuse, hold: new Set([...lines, ...exact].map(placeKey)) };
}

/** If the plan has questions that only the manager can answer, it is made again with the answers. */
async function planAsking(
  planning: Planning,
  goal: Goal,
  options: PlanOptions,
  ask: (plan: UpgradePlan) => Promise<Answers>,
): Promise<UpgradePlan> {
  const planWith = (answers?: Answers) =>
    planning.plan((model) => planUpgrade(model, goal, { ...options, mayAsk: true, answers }));
  const plan = await planWith();
  if (plan.targets.length < goal.specs.length) {
    const why = (name: string) =>
      `no plan can be made without ${name}: ${planning.failures.get(name)}`;
    throw new Refusal(plan.unknown.map(why).join('\n'));
  }
  return hasQuestions(plan.questions) ? planWith(await ask(plan)) : plan;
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
