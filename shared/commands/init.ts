import { Command, Option } from 'clipanion';
import type { Proof } from '../io/proof';
import { BASELINE_FILE } from '../policy/files';
import { describeMigration } from '../report/migration';
import { count, plain } from '../text/words';
import { adopt } from './adopt';
import { PolicyCommand } from './base';
import type { Project } from './project';

const listed = (heading: string, files: string[]) =>
  [heading, ...files.map((file) => `  ${plain(file)}`)].join('\n');

const IN_CI =
  'Installs are not checked. With peer-policy as a dev dependency, add this step to CI, after the install:\n  npx --no peer-policy check';

function promiseOf({ gap, isUnguarded }: Proof, manager: string, command: string): string {
  if (isUnguarded) return `${gap} Add this step to CI:\n  ${command} check`;
  return [`From now on, ${manager} install fails on a new problem.`, gap].filter(Boolean).join(' ');
}

export class InitCommand extends PolicyCommand {
  static override paths = [['init']];

  static override usage = Command.Usage({
    description: "guard this project's installs, and accept the problems that it has today",
    details: `
      Copies peer-policy into the project, has the manager run it on every install, and writes a policy and a baseline.
      Then it proves the set-up on the project's own manager, and takes its files back if that fails.
      It changes no resolved version and commits nothing.

      Run it again from a newer release to update the copy. The policy is left as it is. The baseline gains only what the earlier release could not find.`,
    examples: [['Adopt peer-policy', '$0 init']],
  });

  noGuard = Option.Boolean('--no-guard', false, {
    description: 'Write only the policy and the baseline, for a check in CI',
  });

  async run(project: Project): Promise<number> {
    const { changed, ignored, verdict, migration, proof } = await adopt(
      project,
      this.typed,
      !this.noGuard,
    );
    const { manager } = verdict.graph.dialect;
    const command = project.command();
    const inherited = verdict.accepted.filter((finding) => finding.inherited).length;
    const paying = `To see which can be repaired: ${command} fix --baseline`;
    const failing = `See them with "${command} check", or accept them with "${command} baseline".`;
    const paragraphs = [
      changed.length > 0
        ? listed('peer-policy is set up. Commit these files:', changed)
        : 'peer-policy is already set up. Nothing was changed.',
      migration && describeMigration(migration, command),
      inherited > 0 &&
        `${BASELINE_FILE} accepts ${count(inherited, 'finding')} that the project already had. ${paying}`,
      !verdict.ok && `The policy fails on findings that are not in the baseline. ${failing}`,
      ...verdict.notes.map((note) => `Warning: ${plain(note).replace(/(?<!\?)$/, '.')}`),
      proof ? promiseOf(proof, manager, command) : IN_CI,
      ignored.length > 0 &&
        listed(
          'Warning: git ignores these files, and a fresh clone needs them. Allow them in .gitignore:',
          ignored,
        ),
    ];
    this.print(paragraphs.filter(Boolean).join('\n\n'));
    return 0;
  }
}
