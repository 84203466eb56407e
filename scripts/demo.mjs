// Usage: npm run demo [-- <example> [<manager>...]]
// Installs a copy of an example project on real managers: the failure, and the command that it
// names.
import fs from 'node:fs';
import { join } from 'node:path';
import colors from 'picocolors';
import { HOOKED, NEWEST, repository, setup } from '../test/support/managers.mjs';
import { Project, filesIn } from '../test/support/project.mjs';
import { startRegistry } from '../test/support/registry.mjs';

const folder = join(repository, 'sandbox-projects');
const examples = fs.readdirSync(folder).filter((name) => name.startsWith('with-'));
const [example = 'with-major-upgrade', ...chosen] = process.argv.slice(2);
if (!examples.includes(example) || chosen.some((manager) => !HOOKED.includes(manager))) {
  console.error(
    `Usage: npm run demo -- <example> [<manager>...]\nExamples: ${examples.join(', ')}\nManagers: ${HOOKED.join(', ')}`,
  );
  process.exit(2);
}

async function show(typed, running) {
  console.log(colors.bold(`\n$ ${typed}`));
  const result = await running;
  const { output, status } = result;
  console.log(
    `${output.trimEnd()}\n${(status === 0 ? colors.green : colors.red)(`exit status ${status}`)}`,
  );
  return result;
}

/**
 * The project's own versions are the starting point. `bump` in its package.json says what somebody
 * then upgrades.
 */
async function tour(project) {
  const { family } = project;
  const options = { exit: 'any' };
  const paste = (line) => show(line, project.sh(line, options));
  const { bump } = project.json('package.json');
  await project.install();
  await project.cli('init');
  // The examples are to fail, so nothing is inherited.
  project.remove('peer-policy.baseline.json');

  const first = await paste(
    bump ? `${family} add ${bump}${family === 'pnpm' ? ' -w' : ''}` : `${family} install`,
  );
  if (first.status === 0) return first;
  const [, advice] = / {2}run +(.*)/.exec(first.output) ?? [];
  await paste(advice ?? `${family === 'yarn' ? 'yarn peers' : 'node .peer-policy'} fix --write`);
  return paste(`${family} install`);
}

setup();
const registry = await startRegistry(
  JSON.parse(fs.readFileSync(join(folder, 'registry.json'), 'utf8')),
);
for (const manager of chosen.length > 0 ? chosen : NEWEST) {
  const project = new Project(manager, registry, { files: filesIn(join(folder, example)) });
  console.log(
    `\n${colors.inverse(` ${example} on ${manager} `)}\n${project.json('package.json').description}`,
  );
  if ((await tour(project).finally(project.dispose)).status !== 0) process.exitCode = 1;
}
registry.stop();
