import { Command, Option } from 'clipanion';
import { checkProject } from '../check';
import type { Project } from '../project';
import type { Edit, Plan } from '../repair/plan';
import { renderVerdict } from '../report/text';
import type { Verdict } from '../verdict';
import { plain } from '../words';
import { PolicyCommand } from './base';

export class FixCommand extends PolicyCommand {
  static override paths = [['fix']];

  static override usage = Command.Usage({
    description: 'show the smallest edits that repair the findings, or apply them',
    details: `Asks the project's own manager which versions exist. With \`--write\` it edits, installs and checks again; if that fails or makes things worse, every file is put back.

      Exits 1 while the policy still fails.`,
    examples: [
      ['See what would change', '$0 fix'],
      ['Apply it', '$0 fix --write'],
    ],
  });

  write = Option.Boolean('--write', false, { description: 'Apply the edits, install and check again' });

  /** Makes plans, with progress on a terminal, and prints each. */
  private async planner(project: Project): Promise<(verdict: Verdict, edited?: Edit[]) => Promise<Plan>> {
    const { Releases } = await import('../repair/registry');
    const { placeKey, planRepairs } = await import('../repair/plan');
    const { renderPlan, renderUnreached } = await import('../report/plan');
    const terminal = this.context.stderr as NodeJS.WriteStream;
    const progress = (text: string) => terminal.isTTY && terminal.write(`\r\x1b[K${plain(text).slice(0, (terminal.columns || 80) - 1)}`);
    const releases = new Releases((await project.changes()).registry, (spec, asked) => progress(`Asking the registry (${asked}): ${spec}`));

    return async (verdict, edited) => {
      const { edits, left } = await planRepairs(verdict, releases).finally(() => progress(''));
      const done = new Set(edited?.map(placeKey));
      const plan = { edits: edits.filter((edit) => !done.has(placeKey(edit))), left };
      if (!edited || plan.edits.length > 0)
        this.print(`${edited ? '\nThat leaves more to do.\n\n' : ''}${renderPlan(plan, verdict.findings.length, this.style())}`);
      if (!edited && releases.failures.size > 0) this.print(`\n${renderUnreached(releases.failures)}`);
      return plan;
    };
  }

  private conclude(verdict: Verdict, heading: string, findings = verdict.findings): number {
    this.print(`${heading}${renderVerdict(verdict, this.style(), findings)}`);
    return verdict.ok ? 0 : 1;
  }

  async run(project: Project): Promise<number> {
    const verdict = await checkProject(project);
    if (verdict.findings.length === 0) return this.conclude(verdict, '');

    const plan = await this.planner(project);
    const { edits, left } = await plan(verdict);
    if (edits.length === 0) return this.conclude(verdict, '\n');
    if (!this.write) {
      if (left.length > 0) this.conclude(verdict, '\nLeft for you:\n\n', left);
      this.print(`\nNothing was changed. To apply the edits: ${verdict.graph.dialect.command} fix --write`);
      return verdict.ok ? 0 : 1;
    }

    const { RepairUndone, applyEdits } = await import('../repair/apply');
    this.print('\nInstalling…');
    try {
      return this.conclude(
        await applyEdits(project, verdict, edits, async (...state) => (await plan(...state)).edits),
        'The edits are applied.\n\n',
      );
    } catch (error) {
      if (!(error instanceof RepairUndone)) throw error;
      this.print(
        `peer-policy fix: ${error.message
          .split('\n')
          .map((line) => plain(line))
          .join('\n')}`,
      );
      return 1;
    }
  }
}
