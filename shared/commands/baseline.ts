import { Command, Option } from 'clipanion';
import { join } from 'node:path';
import { printBaseline } from '../io/baseline-text';
import { readText } from '../io/files';
import { readBareTerms, readBaseline } from '../io/terms';
import { type Transaction, transact } from '../io/changes/transaction';
import { type BaselineEntry, entryKey } from '../policy/baseline';
import { BASELINE_FILE } from '../policy/files';
import { inheritedFindings, judge } from '../policy/verdict';
import { Refusal } from '../text/errors';
import { count } from '../text/words';
import { PolicyCommand, installedOption } from './base';
import type { Project } from './project';

export class BaselineCommand extends PolicyCommand {
  static override paths = [['baseline']];

  static override usage = Command.Usage({
    description: "accept today's findings, so that only new ones fail",
    details: `Rewrites ${BASELINE_FILE}. The environment switches have no effect on it.`,
    examples: [
      ['Accept everything that is found now', '$0 baseline'],
      ['Drop the entries that have been repaired', '$0 baseline --prune'],
    ],
  });

  override installed = installedOption();
  prune = Option.Boolean('--prune', false, { description: 'Only remove entries, never add one' });

  /**
   * Rewriting is also the way out of a merge conflict in the baseline, so then the old one need not
   * be readable.
   */
  private previous(root: string): BaselineEntry[] {
    try {
      return readBaseline(root);
    } catch (error) {
      if (this.prune || !(error instanceof Refusal) || !error.message.includes('merge conflict'))
        throw error;
      return [];
    }
  }

  async run(project: Project): Promise<number> {
    const terms = readBareTerms(project.root);
    const seen = readText(join(project.root, BASELINE_FILE))?.replaceAll('\r', '') ?? '';
    const baseline = this.previous(project.root);
    const graph = await project.readGraph();
    const repaired = new Set(this.prune ? judge(graph, { ...terms, baseline }).repaired : []);
    const entries = this.prune
      ? baseline.filter((entry) => !repaired.has(entry))
      : inheritedFindings(graph, terms);

    const [before, after] = [new Set(baseline.map(entryKey)), new Set(entries.map(entryKey))];
    const added = [...after].filter((key) => !before.has(key)).length;
    const write = async (transaction: Transaction) =>
      transaction.edit(BASELINE_FILE, (text) => {
        if (text.toWellFormed().replaceAll('\r', '') === seen)
          return printBaseline(project.root, entries, text);
        throw new Refusal(
          `${BASELINE_FILE} was changed meanwhile, and is left as it is. Try again.`,
        );
      });
    if (!this.prune || repaired.size > 0) await transact(project, this.typed, write);
    this.print(
      `${BASELINE_FILE}: ${count(after.size, 'entry', 'entries')} (${added} added, ${before.size + added - after.size} removed)`,
    );
    return 0;
  }
}
