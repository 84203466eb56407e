import { Command } from 'clipanion';
import { Journal, changedIn, describe } from '../io/changes/journal';
import { isInProject, takeBack } from '../io/changes/take-back';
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

  async run({ root, command, changes }: Project): Promise<number> {
    const journal = new Journal(root);
    const state = journal.state();
    if (state.kind === 'none')
      return (this.print('No command was left unfinished. Nothing was changed.'), 0);
    if (!('entry' in state) || state.kind === 'running')
      throw new Refusal(describe(state, command));

    await journal.takeOver(state);
    const { entry } = state;
    const files = changedIn(entry).map(({ file }) => file);
    const inside = files.filter((file) => isInProject(root, file));
    const outside = files.flatMap((file) =>
      inside.includes(file) ? [] : `${file} leads out of the project, and is left as it is.`,
    );
    const notes = [...outside, ...takeBack(root, entry, inside)];
    journal.remove();
    (await changes()).forgetInstall?.();
    const outcome = `Every ${notes.length > 0 ? 'other ' : ''}file is back as it was before "${entry.command}".`;
    const next =
      notes.length > 0
        ? 'Install now, so that the lockfile and the installed packages follow the manifests.'
        : 'If it had begun to install, install again.';
    this.print([...notes, outcome, next].map((line) => plain(line)).join('\n'));
    return 0;
  }
}
