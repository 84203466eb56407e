import { Command } from 'clipanion';
import { Journal, isRunning, unfinishedIn } from '../io/journal';
import { Transaction } from '../io/transaction';
import { Refusal } from '../text/errors';
import { plain } from '../text/words';
import { PolicyCommand } from './base';
import type { Project } from './project';

export class RecoverCommand extends PolicyCommand {
  static override paths = [['recover']];

  static override usage = Command.Usage({
    description: 'take back the changes of a command that was killed',
    details: 'What you have changed since is kept.',
    examples: [['Put the files back', '$0 recover']],
  });

  protected override whenUnfinished = 'goes on' as const;

  async run({ root, command }: Project): Promise<number> {
    const entry = new Journal(root).read();
    if (!entry) return (this.print('No command was left unfinished. Nothing was changed.'), 0);
    if (isRunning(entry)) throw new Refusal(unfinishedIn(root, command));

    const transaction = new Transaction(root, entry);
    const notes = transaction.undo();
    transaction.close();
    const outcome = `Every ${notes.length > 0 ? 'other ' : ''}file is back as it was before "${entry.command}".`;
    this.print(
      [...notes, outcome, 'If it had begun to install, install again.']
        .map((line) => plain(line))
        .join('\n'),
    );
    return 0;
  }
}
