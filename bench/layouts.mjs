// What it costs to judge the copies that Node loads.
import fs from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { COMMANDS, repository } from '../test/support/managers.mjs';
import { built } from '../test/support/project.mjs';
import { once, scratch } from './measure.mjs';
import { ONLINE, cli, copyOf, shimOf } from './projects.mjs';

/** `check` beside that of another build, such as an earlier release's `dist`. */
export function* since(projects, otherBuild) {
  for (const cwd of otherBuild ? projects.map(({ folder }) => copyOf(folder)) : []) {
    const isYarn = fs.existsSync(join(cwd, 'yarn.lock'));
    const side = (dist) => ({
      cwd,
      statuses: [0, 1],
      command: isYarn
        ? [...COMMANDS.yarn4, 'peers', 'check', '--json']
        : [process.execPath, join(dist, 'cli.cjs'), 'check', '--json'],
      env: {
        PATH: shimOf('pnpm12') + delimiter + process.env.PATH,
        YARN_ENABLE_NETWORK: '0',
        YARN_IGNORE_PATH: '1',
        YARN_PLUGINS: join(dist, 'yarn-plugin.cjs'),
      },
    });
    const settings = ['.yarnrc.yml', '.npmrc', 'pnpm-workspace.yaml']
      .map((file) => join(cwd, file))
      .map((file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : ''));
    const hoists = /node-?linker\W+(node-modules|hoisted)/i.test(settings.join('\n'));
    yield {
      work: `\`check --json\`, ${basename(cwd)}`,
      beside: 'the other build',
      ...(hoists ? { added: 200 } : { goal: 1.1 }),
      ours: side(dirname(built('cli.cjs'))),
      theirs: side(otherBuild),
    };
  }
}

/** A hoisted tree in which each package has three dependencies, and every fifth has a peer. */
function treeOfSize(size) {
  const cwd = join(scratch, `installed-${size}`);
  const write = (folder, manifest) => {
    fs.mkdirSync(join(cwd, folder), { recursive: true });
    fs.writeFileSync(join(cwd, folder, 'package.json'), JSON.stringify(manifest));
  };
  const needing = (indexes) =>
    Object.fromEntries(indexes.map((index) => [`p${index % size}`, '^1']));
  write('.', { name: 'app', dependencies: needing([0, 1, 2]) });
  for (let index = 0; index < size; index++) {
    write(`node_modules/p${index}`, {
      name: `p${index}`,
      version: '1.0.0',
      dependencies: needing([3, 4, 5].map((step) => index * 3 + step)),
      peerDependencies: index % 5 === 4 ? needing([index % 3]) : undefined,
    });
  }
  return cwd;
}

export function* installed() {
  const cwd = copyOf(join(repository, 'bench/real-project'));
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund'];
  once({ command: ['npm', 'install', ...flags], cwd, env: ONLINE });
  const checking = (folder) => ({
    command: [...cli, 'check', '--installed', '--json'],
    cwd: folder,
    statuses: [0, 1],
  });
  yield {
    work: '`check --installed --json`, `bench/real-project`',
    beside: '`npm ls --all`',
    goal: 0.5,
    ours: checking(cwd),
    theirs: { command: ['npm', 'ls', '--all'], cwd, statuses: [0, 1] },
  };
  yield {
    work: '`check --installed --json`, 20,000 generated packages',
    beside: '2,000',
    goal: 10,
    ours: checking(treeOfSize(20_000)),
    theirs: checking(treeOfSize(2000)),
  };
}
