// A command that copies the project that it is run in, and has the manager resolve the unedited copy.
// It prints, as JSON, the files that then differ. With `--time` it only prints how many milliseconds
// it took to make the copy and to delete it.
import fs from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { repository } from './managers.mjs';

const WORK = `
async function work(project, args) {
  const changes = await project.changes();
  const start = performance.now();
  const trial = await changes.trial({});
  if (args.includes('--time')) return trial.copy.remove(), console.log(performance.now() - start);
  await trial.resolve();
  const changed = trial.copy.changed().map((file) => [file, String(trial.copy.read(file))]);
  process.stdout.write(JSON.stringify(Object.fromEntries(changed)));
}`;

const STANDALONE = `${WORK}
import { findProject } from './cli/find-project';
const { root, manager } = findProject(process.cwd());
manager.open(root).then((project) => work(project, process.argv));`;

const PLUGIN = `${WORK}
import { BaseCommand } from '@yarnpkg/cli';
import { Option } from 'clipanion';
import { keepManifestsIfAsked } from './plugin-yarn/keep-manifests';
import { openProject } from './plugin-yarn/project';
keepManifestsIfAsked();
export const commands = [class extends BaseCommand {
  static paths = [['unedited']];
  args = Option.Proxy();
  execute = async () => work(await openProject(this.context.cwd, this.context.plugins), this.args);
}];`;

/** Builds it in `folder`. `yarn` is the command that starts Yarn, in a project of Yarn's. */
export function uneditedCommand(folder, yarn) {
  const [{ text }] = buildSync({
    stdin: { contents: yarn ? PLUGIN : STANDALONE, resolveDir: repository },
    bundle: true,
    write: false,
    platform: 'node',
    mainFields: ['module', 'main'],
    external: yarn ? ['@yarnpkg/*', 'clipanion'] : ['npm-registry-fetch', 'make-fetch-happen'],
    supported: { 'node-colon-prefix-require': false },
    logLevel: 'error',
  }).outputFiles;
  const file = join(folder, 'unedited.cjs');
  const plugin = `module.exports = { name: 'unedited', factory(require) { const module = {};\n${text}\nreturn module.exports; } };`;
  fs.writeFileSync(file, yarn ? plugin : text);
  return yarn
    ? { command: [...yarn, 'unedited'], env: { YARN_PLUGINS: file } }
    : { command: [process.execPath, file], env: {} };
}
