// Usage: npm run demo [-- <example> [<manager>...]]
// Installs a copy of an example project on real managers: the failure, the explanation, and the repair.
import fs from 'node:fs';
import { join } from 'node:path';
import colors from 'picocolors';
import { HOOKED, NEWEST, repository, setup } from '../test/support/managers.mjs';
import { Project, filesIn } from '../test/support/project.mjs';
import { startRegistry } from '../test/support/registry.mjs';

const folder = join(repository, 'sandbox-projects');
const examples = fs.readdirSync(folder).filter((name) => name.startsWith('with-'));
const [example = 'with-incompatible-peer', ...chosen] = process.argv.slice(2);
if (!examples.includes(example) || chosen.some((manager) => !HOOKED.includes(manager))) {
  console.error(`Usage: npm run demo -- <example> [<manager>...]\nExamples: ${examples.join(', ')}\nManagers: ${HOOKED.join(', ')}`);
  process.exit(2);
}

async function show(typed, running) {
  console.log(colors.bold(`\n$ ${typed}`));
  const { output, status } = await running;
  console.log(`${output.trimEnd()}\n${(status === 0 ? colors.green : colors.red)(`exit status ${status}`)}`);
  return status;
}

async function tour(project) {
  const { family } = project;
  const options = { exit: 'any' };
  const peers = (line) => show(`${family === 'yarn' ? 'yarn peers' : 'peer-policy'} ${line}`, project.peers(line, options));
  await project.hookUp();
  if ((await show(`${family} install`, project.install(options))) === 0) return peers('check');
  // Yarn has written its lockfile by now. pnpm has not.
  if (family === 'pnpm') await show('PEER_POLICY=warn pnpm install', project.install({ env: { PEER_POLICY: 'warn' } }));
  await peers(`explain ${(await project.report()).findings[0].peer}`);
  await peers('fix --write');
  return show(`${family} install`, project.install(options));
}

setup();
const registry = await startRegistry(JSON.parse(fs.readFileSync(join(folder, 'registry.json'), 'utf8')));
for (const manager of chosen.length > 0 ? chosen : NEWEST) {
  const project = new Project(manager, registry, { files: filesIn(join(folder, example)) });
  console.log(`\n${colors.inverse(` ${example} on ${manager} `)}\n${project.json('package.json').description}`);
  if ((await tour(project).finally(project.dispose)) !== 0) process.exitCode = 1;
}
registry.stop();
