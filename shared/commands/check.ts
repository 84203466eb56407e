import { Command, Option } from 'clipanion';
import { filesOf } from '../io/files';
import { renderAccepted } from '../report/accepted';
import { toReport } from '../report/json';
import { renderAssumed, renderVerdict } from '../report/text';
import { toJson } from '../text/words';
import { PolicyCommand, chooseFormat, installedOption } from './base';
import { type Project, checkProject } from './project';

export class CheckCommand extends PolicyCommand {
  static override paths = [['check']];

  static override usage = Command.Usage({
    description: 'judge the lockfile by the policy',
    details:
      'Needs no install and no network. Exits 0 if the policy passes, 1 if it fails, and 2 if it could not check.',
    examples: [
      ['Check the project', '$0 check'],
      ['Check a production install, or one by Yarn 1 or Rush', '$0 check --installed'],
      ['See what is accepted, and why', '$0 check --all'],
      ['Annotate a GitHub pull request', '$0 check --format github'],
      [
        'See what an upgrade would break',
        '$0 check --assume react@19.0.0 --assume react-dom@19.0.0',
      ],
    ],
  });

  json = Option.Boolean('--json', false, { description: 'The same as --format json' });
  format = Option.String('--format', { description: 'text, json, sarif or github' });
  assumed = Option.Array('--assume', [], {
    description: 'Judge as if this name@version were installed',
  });
  override installed = installedOption();
  all = Option.Boolean('--all', false, {
    description: 'Cut no list short, and list what is accepted',
  });

  protected override whenUnfinished = 'warns' as const;

  async run(project: Project): Promise<number> {
    const format = chooseFormat(['text', 'json', 'sarif', 'github'], this.format, this.json);
    const verdict = await checkProject(project, this.assumed);

    if (format === 'json') {
      this.print(toJson(toReport(verdict), 2));
    } else if (format === 'text') {
      const style = this.style(this.all);
      const paragraphs =
        this.assumed.length > 0
          ? [renderAssumed(verdict, this.assumed, style)]
          : [renderVerdict(verdict, style), ...(this.all ? renderAccepted(verdict, style) : [])];
      this.print(paragraphs.join('\n\n'));
    } else {
      const annotations = (await import('../report/annotations')).annotate(
        filesOf(project.root),
        verdict,
      );
      if (format === 'sarif')
        this.print(toJson((await import('../report/sarif')).toSarif(annotations), 2));
      else
        for (const line of (await import('../report/github')).toWorkflowCommands(annotations))
          this.print(line);
    }
    return verdict.ok ? 0 : 1;
  }
}
