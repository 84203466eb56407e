// Usage: npm run bench -- [--only check,scale,installed,since,install,guard,plan,planScale,outdated,copy,runtime] [--runs 15] [--on pnpm12,yarn4] [--since <another dist>] [<project folder>...]
// A folder for `plan` may end in "=<targets>", to time that `upgrade` instead of `fix --baseline`.
// The folders are copied, and stand in for the generated monorepo in `check` and for
// bench/real-project in `install`.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { COMMANDS, GUARDED, repository, setup } from '../test/support/managers.mjs';
import { built } from '../test/support/project.mjs';
import { generate } from './generate.mjs';
import * as layouts from './layouts.mjs';
import { HEADING, compare, once, scratch } from './measure.mjs';
import { copy, outdated, plan, planScale } from './plans.mjs';
import { ONLINE, cli, copyOf, remove, shimOf } from './projects.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    since: { type: 'string' },
    runs: { type: 'string', default: '15' },
    on: { type: 'string', default: 'yarn4,pnpm10,pnpm11,pnpm12,npm,bun' },
  },
});
const given = positionals.map((word) => {
  const [folder, targets] = word.split(/=(.*)/);
  return { folder: resolve(process.env.INIT_CWD ?? '.', folder), targets };
});
const folders = given.map(({ folder }) => folder);
const managers = values.on.split(',');

function* check() {
  const projects =
    folders.length > 0
      ? folders.map(copyOf)
      : ['pnpm', 'yarn'].map((manager) => generate(join(scratch, manager, 'generated'), manager));
  for (const cwd of projects) {
    const side = (command, env) => ({ command, cwd, env, statuses: [0, 1] });
    if (fs.existsSync(join(cwd, 'yarn.lock'))) {
      const env = { YARN_ENABLE_NETWORK: '0', YARN_IGNORE_PATH: '1' };
      const ours = side([...COMMANDS.yarn4, 'peers', 'check', '--json'], {
        ...env,
        YARN_PLUGINS: built('yarn-plugin.cjs'),
      });
      const theirs = side([...COMMANDS.yarn4, 'explain', 'peer-requirements'], env);
      yield {
        work: `\`yarn peers check --json\`, ${basename(cwd)}`,
        beside: '`yarn explain peer-requirements`',
        goal: 0.6,
        ours,
        theirs,
      };
      continue;
    }
    for (const [manager, goal] of [
      ['pnpm12', 1],
      ['pnpm11', 0.15],
    ]) {
      const theirs = side([...COMMANDS[manager], 'peers', 'check', '--lockfile-only', '--json']);
      yield {
        work: `\`check --json\`, ${basename(cwd)}`,
        beside: `\`peers check\`, ${manager}`,
        goal,
        ours: side([...cli, 'check', '--json']),
        theirs,
      };
    }
  }
}

function* scale() {
  const [ours, theirs] = [10, 1].map((size) => {
    const cwd = generate(join(scratch, `size-${size}`), 'pnpm', size);
    once({ command: [...cli, 'baseline'], cwd });
    return { command: [...cli, 'check', '--json'], cwd };
  });
  yield {
    work: '`check --json`, ten times the size and baseline',
    beside: 'the usual size',
    goal: 10,
    ours,
    theirs,
  };
}

/** An installed copy of the project, with peer-policy adopted or with hooks that do nothing. */
function installed(folder, manager, guarded) {
  const cwd = copyOf(folder);
  const isYarn = manager.startsWith('yarn');
  const bin = shimOf(manager);
  const env = {
    PATH: bin + delimiter + process.env.PATH,
    YARN_ENABLE_SCRIPTS: '0',
    npm_config_ignore_scripts: 'true',
    pnpm_config_ignore_scripts: 'true',
  };
  if (isYarn) {
    fs.appendFileSync(join(cwd, 'yarn.lock'), '');
    fs.writeFileSync(
      join(cwd, 'empty.cjs'),
      'module.exports = { name: "empty", factory: () => ({}) };',
    );
    if (!guarded) env.YARN_PLUGINS = join(cwd, 'empty.cjs');
    env.YARN_NPM_REGISTRY_SERVER = process.env.npm_config_registry;
  } else if (!guarded) {
    fs.writeFileSync(join(cwd, '.pnpmfile.cjs'), 'module.exports = { hooks: {} };\n');
  }
  const install = (...flags) => ({
    command: [...COMMANDS[manager], 'install', ...flags],
    cwd,
    env,
  });
  const online = { ...env, ...ONLINE };
  once({ ...install(), env: online });
  if (guarded) once({ command: [...cli, 'init'], cwd, env: online });
  // pnpm 11 and 12 vet a changed lockfile with the registry once, which is no part of what is
  // measured.
  once({ ...install(isYarn ? '--immutable' : '--frozen-lockfile'), env: online });
  const before = () => remove(cwd, 'node_modules', '.pnp.cjs', '.yarn/install-state.gz');
  return {
    frozen: { ...install(isYarn ? '--immutable' : '--frozen-lockfile'), before },
    repeat: install(),
  };
}

function* install() {
  for (const folder of folders.length > 0 ? folders : [join(repository, 'bench/real-project')]) {
    for (const manager of managers.filter((one) => !GUARDED.includes(one))) {
      const [ours, theirs] = [true, false].map((guarded) => installed(folder, manager, guarded));
      const beside = manager.startsWith('yarn') ? 'an empty plugin' : 'an empty pnpmfile';
      for (const [kind, goal] of [
        ['frozen', 1.05],
        ['repeat', 1.15],
      ])
        yield {
          work: `${kind} install, ${manager}`,
          beside,
          goal,
          ours: ours[kind],
          theirs: theirs[kind],
        };
    }
  }
}

function* runtime() {
  const files = {
    'package.json': { dependencies: { host: '*' } },
    'node_modules/host/package.json': { name: 'host', version: '1.0.0' },
    'node_modules/host/index.js': '',
    'node_modules/mw/package.json': {
      name: 'mw',
      peerDependencies: { host: '^1' },
      optionalPeerDependencies: { host: '^1' },
    },
    'node_modules/mw/index.js': `const start = process.hrtime.bigint(), lib = require(process.argv[2]);
      if (lib.register) lib.register(module)('host'); else lib(__dirname);
      console.log(Number(process.hrtime.bigint() - start) / 1e6);`,
    'main.js': 'require("mw");',
  };
  const cwd = join(scratch, 'runtime');
  for (const folder of ['host', 'mw'])
    fs.mkdirSync(join(cwd, 'node_modules', folder), { recursive: true });
  for (const [file, content] of Object.entries(files))
    fs.writeFileSync(
      join(cwd, file),
      typeof content === 'string' ? content : JSON.stringify(content),
    );
  const side = (library) => ({
    command: [process.execPath, 'main.js', library],
    cwd,
    timesItself: true,
  });
  for (const [ours, original] of [
    ['validate', 'validate-peer-dependencies'],
    ['codependency', 'codependency'],
  ]) {
    const theirs = side(createRequire(import.meta.url).resolve(original));
    yield {
      work: `load and first check, \`peer-policy/${ours}\``,
      beside: original,
      goal: 1,
      ours: side(built(`${ours}.cjs`)),
      theirs,
    };
  }
}

function* guard() {
  for (const manager of managers.filter((one) => GUARDED.includes(one))) {
    const cwd = copyOf(join(repository, 'bench/real-project'));
    const env = { PATH: dirname(COMMANDS[manager][0]) + delimiter + process.env.PATH };
    const flags = manager === 'npm' ? ['--prefer-offline', '--no-audit', '--no-fund'] : [];
    const install = (...words) => ({
      command: [...COMMANDS[manager], ...words, ...flags],
      cwd,
      env,
    });
    // npm's second install drops a copy that its first one added.
    for (let time = 0; time < 2; time++)
      once({ ...install('install'), env: { ...env, ...ONLINE } });
    const twin = copyOf(cwd);
    once({ ...install('install'), cwd: twin, env: { ...env, ...ONLINE } });
    once({ command: [...cli, 'init'], cwd, env });
    const sides = (side, fresh) => ({
      ours: { ...side, before: () => fresh && remove(cwd, 'node_modules') },
      theirs: { ...side, cwd: twin, before: () => fresh && remove(twin, 'node_modules') },
    });
    const row = (kind, added, side, fresh) => ({
      work: `${kind} install, ${manager}`,
      beside: 'no guard',
      added,
      ...sides(side, fresh),
    });
    yield row('repeat', 80, install('install'));
    if (manager !== 'npm') {
      yield row('frozen', 150, install('install', '--frozen-lockfile'), true);
      continue;
    }

    const manifest = JSON.parse(fs.readFileSync(join(cwd, 'package.json'), 'utf8'));
    for (const name in manifest.scripts) manifest.scripts[name] = 'node -e 0';
    fs.writeFileSync(join(twin, 'package.json'), JSON.stringify(manifest));
    yield { ...row('repeat', Infinity, install('install')), beside: 'a script of `node -e 0`' };
    // `npm ci` varies by a second from run to run, so the scripts are timed from inside it.
    const NODE_OPTIONS = `--require ${JSON.stringify(join(repository, 'bench/time-scripts.cjs'))}`;
    yield {
      work: "the guard's two scripts in `npm ci`",
      beside: 'two of `node -e 0`',
      most: 150,
      mostRuns: 7,
      ...sides({ ...install('ci', '--silent'), env: { ...env, NODE_OPTIONS }, timesItself: true }),
    };
  }
}

const since = (projects) =>
  layouts.since(projects, values.since && resolve(process.env.INIT_CWD ?? '.', values.since));

const suites = {
  check,
  scale,
  installed: layouts.installed,
  since,
  install,
  guard,
  plan,
  planScale,
  outdated,
  copy,
  runtime,
};
const chosen = values.only?.split(',') ?? (folders.length > 0 ? ['check'] : Object.keys(suites));
if (chosen.some((name) => !Object.hasOwn(suites, name)))
  throw new Error(`--only takes ${Object.keys(suites).join(', ')}`);

setup();
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${process.platform}, Node ${process.version}, ${values.runs} pairs\n\n${HEADING}`,
);
for (const name of chosen)
  for (const comparison of suites[name](given))
    console.log(compare(comparison, Math.min(values.runs, comparison.mostRuns ?? Infinity)));
