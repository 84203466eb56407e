import { Command, Option } from 'clipanion';
import { toJson } from '../text/words';
import { PolicyCommand, chooseFormat, installedOption } from './base';
import type { Project } from './project';

export class ExplainCommand extends PolicyCommand {
  static override paths = [['explain']];

  static override usage = Command.Usage({
    description: 'show who asks for a peer, who provides it, and what would suit them all',
    details:
      'The name is a peer, or a package that has peers. Problems come first. Exits 0 whatever the verdict, and 2 for an unknown name.',
    examples: [
      ['Explain a peer', '$0 explain react'],
      ['List every package, workspace and path', '$0 explain react --all'],
      ['Draw it', '$0 explain react --format mermaid'],
    ],
  });

  name = Option.String();
  json = Option.Boolean('--json', false, { description: 'The same as --format json' });
  format = Option.String('--format', { description: 'text, json or mermaid' });
  override installed = installedOption();
  all = Option.Boolean('--all', false, { description: 'Fold and cut nothing' });

  protected override whenUnfinished = 'warns' as const;

  async run(project: Project): Promise<number> {
    const format = chooseFormat(['text', 'json', 'mermaid'], this.format, this.json);
    const explanation = (await import('../planner/advice/explain')).explain(
      (await (await import('./current')).currentVerdict(project, this.context)).verdict,
      this.name,
    );
    if (format === 'mermaid') {
      this.print((await import('../report/mermaid')).renderMermaid(explanation, this.all));
    } else {
      const { explanationData, renderExplanation } = await import('../report/explanation');
      this.print(
        format === 'json'
          ? toJson(explanationData(explanation), 2)
          : renderExplanation(explanation, this.style(this.all)),
      );
    }
    return 0;
  }
}
