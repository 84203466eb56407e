// Every command of `peer-policy`, but for the plain `check` that main.ts answers.
import { runCommand } from '../shared/commands';
import { describeFailure } from '../shared/errors';
import { findProject } from './find-project';
import { openProject } from './open-project';

async function inYarn(root: string, args: string[]): Promise<number> {
  const [{ interruptible }, { runInYarn }] = await Promise.all([import('../shared/io/process'), import('./yarn')]);
  return (await interruptible((signal) => runInYarn(root, args, { inherit: true, signal }))).status;
}

function main(args: string[]): Promise<number> {
  const { stdout, stderr } = process;
  return runCommand('peer-policy', args, {
    stdout,
    stderr,
    async inProject(command) {
      const { root, manager } = findProject(process.cwd());
      return manager === 'yarn' ? inYarn(root, args) : command(await openProject(root, manager));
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
