import { Command } from 'clipanion';
import { BASELINE_FILE } from '../policy/files';
import type { Project } from '../project';
import { count, plain } from '../words';
import { PolicyCommand } from './base';

export class InitCommand extends PolicyCommand {
  static override paths = [['init']];

  static override usage = Command.Usage({
    description: "guard this project's installs, and accept the problems that it has today",
    details: `Copies the Yarn plugin or the pnpm hook into the project, and writes a policy and a baseline. It changes no resolved version and commits nothing.

      Run it again from a newer release to update the copy. A policy or a baseline that exists is left as it is.`,
    examples: [['Adopt peer-policy', '$0 init']],
  });

  async run(project: Project): Promise<number> {
    const { changed, ignored, verdict } = await (await import('../adopt')).adopt(project);
    const { manager, command } = verdict.graph.dialect;
    const inherited = verdict.accepted.filter((finding) => finding.inherited).length;
    const paragraphs = [
      changed.length > 0
        ? ['peer-policy is set up. Commit these files:', ...changed.map((file) => `  ${plain(file)}`)].join('\n')
        : 'peer-policy is already set up. Nothing was changed.',
      inherited > 0 && `${BASELINE_FILE} accepts ${count(inherited, 'finding')} that the project already had.`,
      !verdict.ok &&
        `The policy fails on findings that are not in the baseline. See them with "${command} check", or accept them with "${command} baseline".`,
      manager === 'npm'
        ? `npm has no install hook, so installs are not checked. Add this step to CI, after npm ci:\n  npx --no ${command} check`
        : `From now on, ${manager} install fails on a new problem.`,
      ignored.length > 0 &&
        [
          'Warning: git ignores these files, and a fresh clone needs them. Allow them in .gitignore:',
          ...ignored.map((file) => `  ${plain(file)}`),
        ].join('\n'),
    ];
    this.print(paragraphs.filter(Boolean).join('\n\n'));
    return 0;
  }
}
