// Two commands at once, kills, and what an undo or `recover` may touch.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { expect, vi } from 'vitest';
import { isRunning } from '../../shared/io/processes';
import { sha256 } from '../../shared/text/digest';
import { NEWEST } from '../support/managers.mjs';
import { app, dependenciesOf, monorepo, scenario, workspace } from '../support/scenario.mjs';

const JOURNAL = '.peer-policy-unfinished';
const WEB = 'apps/web/package.json';
const twoApps = {
  files: {
    'package.json': monorepo(),
    [WEB]: workspace('web', { host: '1.0.0' }),
    'apps/docs/package.json': workspace('docs', { aging: '1.0.0', host: '1.0.0' }),
  },
};
const UPGRADE = 'upgrade host@2 --workspace apps/web --write';
const refuseTarball = (project, then) =>
  project.registry.intercept(
    (path, response) =>
      path.endsWith('host-2.0.0.tgz') && (then?.(), response.writeHead(404).end()),
  );

/** Starts the upgrade, and returns while the manager waits for the new release. */
async function held(project) {
  await project.installed();
  const run = { before: project.snapshot() };
  const released = new Promise((release) => (run.release = release));
  project.registry.intercept(async (path) => {
    if (!path.endsWith('host-2.0.0.tgz')) return;
    run.isWaiting = true;
    await released;
  });
  run.ended = project.cli(UPGRADE, { exit: 'any', onStart: (child) => (run.child = child) });
  await vi.waitUntil(() => run.isWaiting, { timeout: 120_000 });
  return Object.assign(run, project.json(`${JOURNAL}/journal.json`));
}

async function killed(project) {
  const run = await held(project);
  process.kill(run.pid, 'SIGKILL');
  await run.ended;
  return run;
}

scenario('while one command writes, another refuses', NEWEST, twoApps, async (project) => {
  const run = await held(project);
  for (const line of ['upgrade aging --write', 'baseline', 'recover'])
    await project.cli(line, { exit: 2, says: [`"${UPGRADE}" is still changing`] });
  run.release();
  expect([(await run.ended).status, dependenciesOf(project, WEB).host]).toEqual([0, '2.0.0']);
});

scenario('a manager that is killed is named as the cause', ['npm'], twoApps, async (project) => {
  const run = await held(project);
  process.kill(run.manager.pid, 'SIGKILL');
  const { status, output } = await run.ended;
  expect([status, project.snapshot()]).toEqual([1, run.before]);
  expect(output).toContain('npm was killed by SIGKILL.');
});

scenario(
  'of commands that start together, each one is kept or refused',
  ['pnpm12'],
  twoApps,
  async (project) => {
    await project.installed();
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    const accept = (name) =>
      project.cli(`accept host --package ${name} --found 2 --reason x`, { exit: 'any' });
    const outcomes = await Promise.all(names.map(accept));
    for (const { status, output } of outcomes)
      if (status !== 0) expect(output).toContain('Wait for it');
    const kept = project.json('peer-policy.json').exceptions.flatMap((one) => one.package);
    expect(kept.sort()).toEqual(names.filter((_, index) => outcomes[index].status === 0));
    expect(fs.readdirSync(project.dir).filter((name) => name.startsWith(JOURNAL))).toEqual([]);
  },
);

scenario('the lock of a dead command does not block', ['pnpm12'], twoApps, async (project) => {
  const run = await killed(project);
  for (const file of [WEB, project.lockfile]) project.write(file, run.before[file]);
  await project.cli('upgrade aging --write');
  expect([project.has(JOURNAL), isRunning(run.manager)]).toEqual([false, false]);
});

scenario(
  'recover stops a manager that has outlived the command',
  ['pnpm12', 'npm'],
  twoApps,
  async (project) => {
    const run = await killed(project);
    await project.cli('recover', { says: ['Every file is back'] });
    expect([isRunning(run.manager), project.snapshot()]).toEqual([false, run.before]);
  },
);

scenario('recover keeps what was done after the kill', ['pnpm12'], twoApps, async (project) => {
  const run = await killed(project);
  process.kill(run.manager.pid, 'SIGKILL');
  run.release();
  await project.pm('add other --filter web');
  await project.cli('recover', { says: ['pnpm-lock.yaml was changed meanwhile', 'Install now'] });
  expect(Object.entries(dependenciesOf(project, WEB)).join()).toMatch(/^host,1.0.0,other/);
  expect(project.read(project.lockfile)).toContain('other@1.0.0');
  await project.install();
  await project.frozenInstall();
});

scenario(
  'recover obeys no copy of a journal, and follows no link out',
  ['pnpm12'],
  twoApps,
  async (project) => {
    await killed(project);
    const edited = project.read(WEB);
    await project.sh('cp -a . ../clone && mv apps/web ../outside && ln -s ../../outside apps/web');
    await project.cli('recover', { cwd: '../clone', exit: 2, says: ['is not used'] });
    await project.cli('recover', { says: [`${WEB} leads out of the project`] });
    expect([project.read(`../clone/${WEB}`), project.read('../outside/package.json')]).toEqual([
      edited,
      edited,
    ]);
  },
);

scenario(
  'a polite kill stops a manager behind a shim before the undo',
  [...NEWEST, 'bun'],
  twoApps,
  async (project) => {
    const shim = `../bin/${project.family}`;
    project.write(shim, `${project.read(shim).replace('exec ', '')}exit $?\n`);
    const run = await held(project);
    run.child.kill('SIGTERM');
    await run.ended;
    const { stdout } = await project.sh(`grep -ls "HOME=${project.home}" /proc/*/environ | wc -l`, {
      env: { HOME: '/' },
    });
    expect([stdout.trim(), project.snapshot()]).toEqual(['0', run.before]);
  },
);

scenario.slow(
  "a failure leaves no new setting or archive of Yarn's, and shows the cause among many lines",
  ['yarn4'],
  {
    settings: 'enableGlobalCache: false\n',
    files: { 'package.json': app({ host: '1.0.0' }) },
    packages: { 'host@2.0.0': { dependencies: { other: '1.0.0', fork: '1.2.0' } } },
  },
  async (project) => {
    await project.installed();
    project.write(
      'yarn.lock',
      project.read('yarn.lock').replace(/^ {2}version: \d+$/m, '  version: 8'),
    );
    const state = () => [project.snapshot(), fs.readdirSync(project.path('.yarn/cache'))];
    const before = state();
    refuseTarball(project);
    await project.peers('upgrade host@2 --write', { exit: 1, says: ['404', 'Every file is back'] });
    expect(state()).toEqual(before);
  },
);

scenario(
  "an undo tells pnpm's own note in its settings from a person's edit",
  ['pnpm12'],
  () => ({ ...twoApps, packages: { 'host@2.0.0': { published: new Date().toISOString() } } }),
  async (project) => {
    await project.installed();
    const before = project.snapshot();
    let noted;
    refuseTarball(project, () => (noted = project.read('pnpm-workspace.yaml')));
    await project.cli(UPGRADE, {
      exit: 1,
      says: ['Every file is back', 'To go back: pnpm install'],
    });
    expect([noted.includes('minimumReleaseAgeExclude'), project.snapshot()]).toEqual([
      true,
      before,
    ]);

    refuseTarball(project, () => project.append('pnpm-workspace.yaml', '# mine\n'));
    await project.cli(UPGRADE, { exit: 1, says: ['pnpm-workspace.yaml was changed meanwhile'] });
    expect(project.read('pnpm-workspace.yaml')).toContain('# mine');
  },
);

scenario(
  'a YAML anchor moves nothing that the plan does not name',
  NEWEST,
  {
    files: { 'package.json': app({ host: 'catalog:', other: 'catalog:' }) },
    settings: 'catalog:\n  host: &line ^1.0.0\n  other: *line\n',
    packages: { 'other@2.3.0': {} },
  },
  async (project) => {
    await project.adopted();
    await project.peers('upgrade host@2 --write');
    const file = project.family === 'yarn' ? '.yarnrc.yml' : 'pnpm-workspace.yaml';
    expect(project.read(file)).toContain('host: &line ^2.0.0\n  other: ^1.0.0\n');
  },
);

scenario.slow(
  'an undo takes back what npm writes into a stray yarn.lock',
  ['npm'],
  twoApps,
  async (project) => {
    project.edit('package.json', (manifest) => (manifest.packageManager = 'npm@11.0.0'));
    project.write('yarn.lock', '# yarn lockfile v1\n');
    await project.installed();
    const before = project.snapshot();
    let written;
    refuseTarball(project, () => (written = project.read('yarn.lock')));
    await project.cli(UPGRADE, { exit: 1, says: ['Every file is back'] });
    expect([written.includes('host-2.0.0'), project.snapshot()]).toEqual([true, before]);
  },
);

scenario.slow(
  "an undo takes back the builds that pnpm's last install has noted",
  ['pnpm11', 'pnpm12'],
  { ...twoApps, packages: { 'host@2.0.0': { scripts: { postinstall: 'exit 0' } } } },
  async (project) => {
    await project.installed();
    const before = project.snapshot();
    await project.cli(UPGRADE, { exit: 1, says: ['IGNORED_BUILDS', 'Every file is back'] });
    expect(project.snapshot()).toEqual(before);
  },
);

scenario.slow('recover takes a journal as 0.3.0 wrote it', ['pnpm12'], twoApps, async (project) => {
  await project.installed();
  const state = 'node_modules/.pnpm-workspace-state-v1.json';
  const files = [WEB, project.lockfile, state];
  const before = files.map(project.read);
  await project.cli(UPGRADE);
  const step = { keys: ['dependencies', 'host'], from: '1.0.0', to: '2.0.0' };
  const records = files.map((file, index) => {
    project.write(`${JOURNAL}/${index}.before`, before[index]);
    const ours = [before[index], project.read(file)].map((text) => sha256(text));
    return { file, existed: true, ours, steps: file === WEB ? [step] : [], isMixed: false };
  });
  for (const name of ['.gitignore', 'owner-999999999-0']) project.write(`${JOURNAL}/${name}`, '');
  const { ctimeNs } = fs.statSync(project.path(`${JOURNAL}/.gitignore`), { bigint: true });
  const journal = { command: UPGRADE, files: records, newFolders: [], pid: 999999999 };
  project.write(`${JOURNAL}/journal.json`, { ...journal, seal: `${hostname()} ${ctimeNs}` });
  project.edit(WEB, (manifest) => (manifest.description = 'mine'));

  await project.cli('recover', { says: [`${WEB} was changed meanwhile: that change is kept`] });
  expect(project.json(WEB)).toEqual({ ...JSON.parse(before[0]), description: 'mine' });
  expect(project.read(project.lockfile)).toBe(before[1]);
  await project.install();
  expect(project.json('apps/web/node_modules/host/package.json').version).toBe('1.0.0');
});
