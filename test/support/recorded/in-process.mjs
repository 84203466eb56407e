// One of our commands, run from the source in this process. It takes over the working folder and the
// environment, so no other test may run beside it.
import fs from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';

/**
 * Yarn's own library stands where the running Yarn would. It takes a second to load, and it asks a
 * registry for each package only once, so it misses a release that comes between two plans.
 */
async function yarnOpener() {
  const { getPluginConfiguration } = await import('@yarnpkg/cli');
  const { npath } = await import('@yarnpkg/fslib');
  const { teachOptional } = await import('../../../plugin-yarn/optional');
  const { openProject } = await import('../../../plugin-yarn/project');
  teachOptional();
  return (cwd) => openProject(npath.toPortablePath(cwd), getPluginConfiguration());
}

async function standaloneOpener() {
  const { findProject } = await import('../../../cli/find-project');
  return (cwd) => {
    const { root, manager } = findProject(cwd);
    return manager.open(root);
  };
}

function enter({ cwd, env, argv }) {
  const left = { cwd: process.cwd(), env: { ...process.env }, argv: process.argv };
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  process.argv = argv;
  return left;
}

const collecting = (take) =>
  new Writable({ write: (bytes, _, done) => (take(String(bytes)), done()) });

export async function runInProcess(project, args, { cwd = '.', env } = {}) {
  const isYarn = project.family === 'yarn';
  const { runCommand } = await import('../../../shared/commands');
  const open = await (isYarn ? yarnOpener() : standaloneOpener());
  const result = { stdout: '', output: '' };
  // A command leaves its copies of the project to be deleted when the process ends.
  const TMPDIR = join(project.home, 'tmp');
  fs.mkdirSync(TMPDIR, { recursive: true });
  const left = enter({
    cwd: project.path(cwd),
    env: project.environment({ TMPDIR, ...(isYarn && { TEST_YARN: project.command[1] }), ...env }),
    argv: [process.execPath, join(import.meta.dirname, 'second-yarn.cjs')],
  });
  try {
    result.status = await runCommand(isYarn ? 'yarn peers' : 'peer-policy', args, {
      stdout: collecting((text) => ((result.stdout += text), (result.output += text))),
      stderr: collecting((text) => (result.output += text)),
      inProject: async (command) => command(await open(process.cwd())),
    });
    return result;
  } finally {
    enter(left);
  }
}
