// Every command of `peer-policy`, but for the plain `check` that main.ts answers.
import { basename, dirname } from 'node:path';
import { runCommand } from '../shared/commands';
import { commandFor } from '../shared/io/seat';
import { COPIES_FOLDER } from '../shared/policy/files';
import { describeFailure } from '../shared/text/errors';
import { findProject } from './find-project';

/** These have the manager resolve a lockfile where there is none. */
const RESOLVING = ['upgrade', 'fix', 'accept', 'explain'];

/** Of the four, only npm refuses to make a lockfile over an unmet peer. */
function assumeNpm(): string {
  process.stderr.write(
    'peer-policy: no lockfile and no setting names a manager, so npm is asked.\n',
  );
  return 'npm';
}

function main(args: string[]): Promise<number> {
  const { stdout, stderr } = process;
  // The copy that `init` puts into a project is started by its folder.
  const name =
    basename(__dirname) === COPIES_FOLDER
      ? commandFor(dirname(__dirname), undefined, process.versions.bun ? 'bun' : 'node')
      : 'peer-policy';
  return runCommand(name, args, {
    stdout,
    stderr,
    async inProject(command, installed) {
      if (installed)
        return command((await import('../managers/installed')).installedProject(process.cwd()));
      const { root, manager } = findProject(
        process.cwd(),
        RESOLVING.includes(args[0] ?? '') ? assumeNpm : undefined,
      );
      if ('open' in manager) return command(await manager.open(root));
      const { interruptible } = await import('../shared/io/process');
      return (await interruptible((signal) => manager.host(root, args, { inherit: true, signal })))
        .status;
    },
  });
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`peer-policy: cannot write the output: ${error.message}\n`);
  process.exit(2);
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    process.stderr.write(`${describeFailure(error)}\n`);
    process.exitCode = 2;
  },
);
