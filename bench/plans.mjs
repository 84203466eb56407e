// The suites for the commands that ask a registry. `given` are folders, each perhaps with targets.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { COMMANDS, NCU, repository } from '../test/support/managers.mjs';
import { uneditedCommand } from '../test/support/unedited.mjs';
import { once, scratch } from './measure.mjs';
import { ONLINE, cli, copyOf, remove, shimOf } from './projects.mjs';
import { generate } from './generate.mjs';
import { generatePinned, generateUpgrade } from './upgrade.mjs';

const cache = join(scratch, 'caches');
const CACHING = { ...ONLINE, XDG_CACHE_HOME: cache, npm_config_cache: join(cache, 'npm') };

const cold = (side) => ({ ...side, before: () => remove(cache, '.') });

function angularApp() {
  const cwd = copyOf(join(repository, 'bench/angular-app'));
  once({ command: ['npm', 'install', '--package-lock-only'], cwd, env: ONLINE });
  return { cwd, env: CACHING };
}

/** A copy with a baseline, in which the manager that it pins is on the PATH. */
function adopted(folder) {
  const cwd = copyOf(folder);
  const { packageManager = '' } = JSON.parse(fs.readFileSync(join(cwd, 'package.json'), 'utf8'));
  const pinned = packageManager.replace(/@(\d+).*/, '$1');
  const shims = [pinned, 'pnpm12', 'yarn4', 'bun'].filter((one) => one in COMMANDS).map(shimOf);
  const env = {
    ...CACHING,
    PATH: [...shims, process.env.PATH].join(delimiter),
    YARN_NPM_REGISTRY_SERVER: process.env.npm_config_registry,
    YARN_IGNORE_PATH: '1',
    npm_config_manage_package_manager_versions: 'false',
    npm_config_ignore_scripts: 'true',
    pnpm_config_ignore_scripts: 'true',
    pnpm_config_pm_on_fail: 'ignore',
  };
  once({ cwd, env, command: [...cli, 'baseline'] });
  return { cwd, env };
}

const running = (place, ...words) => ({ ...place, command: [...cli, ...words], statuses: [0, 1] });

/** The command, and the floor that its downloads set. */
function* besideNcu(place, work, goal, ...words) {
  const theirs = cold({ ...place, command: [...NCU, '--peer'] });
  const ours = cold(running(place, ...words));
  yield { work: `${work}, empty caches`, beside: '`ncu --peer`', goal, ours, theirs };

  const REQUESTS = join(fs.mkdtempSync(join(scratch, 'requests-')), 'list');
  const NODE_OPTIONS = `--require ${JSON.stringify(join(repository, 'bench/note-requests.cjs'))}`;
  ours.before();
  once({ ...ours, env: { ...ours.env, REQUESTS, NODE_OPTIONS } });
  const documents = fs.readFileSync(REQUESTS, 'utf8').trim().split('\n').length;
  const command = [process.execPath, join(repository, 'bench/fetch-only.mjs'), REQUESTS];
  const floor = `fetching its ${documents} documents alone`;
  yield { work: floor, beside: '`ncu --peer`', goal, ours: { ...place, command }, theirs };
}

export function* plan(given) {
  const words = ['upgrade', '@angular/core@19'];
  if (given.length === 0) yield* besideNcu(angularApp(), `\`${words.join(' ')}\``, 0.25, ...words);
  for (const { folder, targets } of given) {
    const typed = targets ? ['upgrade', ...targets.split(' ')] : ['fix', '--baseline'];
    yield {
      work: `\`${typed.join(' ')}\`, ${basename(folder)}, warm cache`,
      most: 10_000,
      ours: running(adopted(folder), ...typed),
    };
  }
}

/** `ncu` reads one manifest, so a monorepo is timed alone, with a warm cache. */
export function* outdated(given) {
  for (const place of given.length > 0
    ? given.map(({ folder }) => adopted(folder))
    : [angularApp()]) {
    const work = `\`outdated\`, ${basename(place.cwd)}`;
    const { workspaces } = JSON.parse(fs.readFileSync(join(place.cwd, 'package.json'), 'utf8'));
    if (workspaces || fs.existsSync(join(place.cwd, 'pnpm-workspace.yaml')))
      yield { work: `${work}, warm cache`, most: 30_000, ours: running(place, 'outdated') };
    else yield* besideNcu(place, work, 0.3, 'outdated');
  }
}

/** What a preview spends on its copy of the project: making it, and deleting it. */
export function* copy(given) {
  const folders = given.map(({ folder }) => folder);
  for (const folder of folders.length > 0
    ? folders
    : [generate(join(scratch, 'generated'), 'pnpm')]) {
    const { cwd, env } = adopted(folder);
    const timer = uneditedCommand(scratch, fs.existsSync(join(cwd, 'yarn.lock')) && COMMANDS.yarn4);
    yield {
      work: `making and deleting a copy, ${basename(cwd)}`,
      most: 500,
      ours: {
        cwd,
        env: { ...env, ...timer.env },
        command: [...timer.command, '--time'],
        timesItself: true,
      },
    };
  }
}

export function* planScale() {
  const registry = spawn(
    process.execPath,
    [join(repository, 'bench/registry.mjs'), join(scratch, 'url')],
    { stdio: 'ignore' },
  );
  process.on('exit', () => registry.kill());
  registry.unref();
  while (!fs.existsSync(join(scratch, 'url'))) once({ command: [process.execPath, '-e', '0'] });
  const url = fs.readFileSync(join(scratch, 'url'), 'utf8');
  const env = {
    PATH: shimOf('pnpm12') + delimiter + process.env.PATH,
    npm_config_registry: url,
    pnpm_config_registry: url,
  };
  const locked = (cwd, statuses, ...words) => {
    once({ command: [...COMMANDS.pnpm12, 'install', '--lockfile-only'], cwd, env });
    return { command: [...cli, ...words], cwd, env, statuses };
  };
  const [ours, theirs] = [1000, 100].map((size) =>
    locked(generateUpgrade(join(scratch, `upgrade-${size}`), size, url), [1], 'upgrade', 'host@2'),
  );
  yield { work: '`upgrade`, 1,000 workspaces', beside: '100 workspaces', goal: 10, ours, theirs };
  yield {
    work: '`outdated`, six packages of 500 releases that pin each other',
    most: 5000,
    ours: locked(generatePinned(join(scratch, 'pinned'), url), [1], 'outdated'),
  };
}
