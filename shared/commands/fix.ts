import { Command, Option } from 'clipanion';
import { commandLine } from '../planner/findings/causes';
import { LockedProject } from '../planner/model/project';
import { NO_PLAN, type PlanOptions } from '../planner/plans/plan';
import { type RepairGoal, type RepairPlan, acceptedIn, planRepair } from '../planner/wishes/fix';
import type { Judged } from '../policy/classify';
import type { Verdict } from '../policy/verdict';
import { renderStaying } from '../report/accepted';
import { planData, renderDoubts } from '../report/plan';
import { renderVerdict } from '../report/text';
import { renderRepair } from '../report/upgrade';
import { Refusal } from '../text/errors';
import { count, toJson } from '../text/words';
import { PolicyCommand } from './base';
import { carryOut, confirm } from './carry-out';
import { currentVerdict } from './current';
import { Planning } from './planning';
import type { Project } from './project';

export class FixCommand extends PolicyCommand {
  static override paths = [['fix']];

  static override usage = Command.Usage({
    description: 'show the edits that repair the findings, or apply them',
    details: `
      Moves packages forward where it can. Going back a major is its last resort, and then it says what blocks. With
      \`--write\` it tries the edits in a copy, and then writes and installs them. If that fails or makes things worse, no edit stays.

      Exits 1 while the policy still fails.`,
    examples: [
      ['See what would change', '$0 fix'],
      ['Apply it', '$0 fix --write'],
      ['Pay off what the baseline holds', '$0 fix --baseline --write'],
    ],
  });

  write = Option.Boolean('--write', false, {
    description: 'Apply the edits, install and check again',
  });
  baseline = Option.Boolean('--baseline', false, {
    description: 'Repair inherited findings too, and never go back a major',
  });
  json = Option.Boolean('--json', false, { description: 'Print the plan as JSON' });
  all = Option.Boolean('--all', false, { description: 'Cut no list short' });

  async run(project: Project): Promise<number> {
    const output = this.output(this.json, this.all);
    const { style } = output;
    const { verdict, isBehind } = await currentVerdict(project, this.context);
    const { graph } = verdict;
    const inherited = verdict.accepted.filter((finding) => finding.inherited);
    const findings = [...verdict.findings, ...(this.baseline ? inherited : [])];
    const status = verdict.ok ? 0 : 1;
    const isDue = this.write && isBehind && verdict.ok;
    // npm refuses an unmet peer, though the policy accepts it or the baseline holds it.
    const unmet = acceptedIn(verdict).length + (this.write ? inherited.length : 0);
    const mayBeRefused = unmet > 0 && (await project.changes()).needsOverrides;
    if (findings.length === 0 && !isDue && !mayBeRefused) {
      const hint = `The baseline holds ${count(inherited.length, 'inherited finding')}. To plan for ${inherited.length > 1 ? 'them' : 'it'}: ${commandLine(graph, 'fix', '--baseline')}`;
      const text = [renderVerdict(verdict, style), ...(inherited.length > 0 ? [hint] : [])].join(
        '\n\n',
      );
      this.print(
        this.json
          ? toJson(
              planData(NO_PLAN, graph, output.args, { ok: true, applied: false }, new Map()),
              2,
            )
          : text,
      );
      return 0;
    }

    const locked = new LockedProject(verdict);
    const planning = await Planning.start(project, output, locked);
    const goal: RepairGoal = {
      findings,
      downgrade: this.baseline ? 'within its major' : 'any major',
    };
    const planWith = (options: PlanOptions) =>
      planning.plan((model) => planRepair(model, goal, options));
    const plan = await planWith(planning.options);
    planning.say(
      ...renderRepair(plan, findings.length, graph, style),
      ...renderDoubts(plan, planning.failures),
    );

    if (!this.write || (plan.edits.length === 0 && !isDue)) {
      const left = plan.left.filter((finding) => !finding.inherited);
      const staying = plan.left.filter((finding) => finding.inherited);
      if (left.length > 0)
        planning.say('\nLeft for you:', renderVerdict(verdict, style, left, { afterFix: true }));
      if (staying.length > 0) planning.say(...renderStaying(staying, this.write, style));
      const apply = commandLine(graph, 'fix', ...(this.baseline ? ['--baseline'] : []), '--write');
      if (plan.edits.length > 0)
        planning.say(`\nNothing was changed. To apply the edits: ${apply}`);
      if (this.write && verdict.ok) return confirm(planning, plan);
      planning.conclude(plan, { ok: left.every(({ level }) => level !== 'error'), applied: false });
      return status;
    }

    let staying: Judged[] = [];
    function workFor({ left: unplanned }: RepairPlan) {
      const goals = findings.filter((finding) => !unplanned.includes(finding));
      const refuse = (after: Verdict, left: Judged[]) => {
        staying = after.accepted.filter((finding) => finding.inherited);
        if (goals.length > 0 && left.length >= goals.length)
          throw new Refusal('the edits turned out to repair nothing.');
      };
      return { goals, refuse };
    }
    const outcome = await carryOut(planning, plan, { workFor, planAgain: planWith });
    // After a failure the edits may have been taken back.
    if (this.baseline && outcome === 0 && staying.length > 0)
      planning.say(...renderStaying(staying, true, style));
    return outcome;
  }
}
