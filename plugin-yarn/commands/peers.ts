import { BaseCommand } from '@yarnpkg/cli';
import { Command, Option } from 'clipanion';

/**
 * Hands everything after `yarn peers` to the shared commands, so that help and exit statuses are
 * the same everywhere.
 */
export class PeersCommand extends BaseCommand {
  static override paths = [['peers']];

  static override usage = Command.Usage({
    category: 'Peer dependency commands',
    description: 'check, explain and repair peer dependencies',
    details:
      'The commands are `check`, `explain`, `upgrade`, `fix`, `accept`, `baseline`, `init` and `recover`. Each has its own `--help`.',
    examples: [
      ['Judge the project by peer-policy.json', '$0 peers check'],
      ['See who asks for a peer, and who provides it', '$0 peers explain react'],
      ['Upgrade a package, with what must follow it', '$0 peers upgrade react@19'],
      ['Show the edits that repair the findings', '$0 peers fix'],
      ["Accept today's findings", '$0 peers baseline'],
      ['Write a policy and a baseline', '$0 peers init'],
    ],
  });

  args = Option.Proxy();

  async execute(): Promise<number> {
    const { stdout, stderr, cwd, plugins } = this.context;
    const [{ runCommand }, { openProject }] = await Promise.all([
      import('../../shared/commands'),
      import('../project'),
    ]);
    // Set by the standalone command, to tell our statuses from Yarn's own. An install that we start
    // must not inherit it.
    const offset = Number(process.env.PEER_POLICY_STATUS_OFFSET ?? 0);
    delete process.env.PEER_POLICY_STATUS_OFFSET;
    return (
      offset +
      (await runCommand('yarn peers', this.args, {
        stdout,
        stderr,
        inProject: async (command) => command(await openProject(cwd, plugins)),
      }))
    );
  }
}
