// npm and Bun, whose installs are guarded through the root's scripts.
import fs from 'node:fs';
import { expect } from 'vitest';
import { bun } from '../../managers/bun';
import { COMMANDS, GUARDED } from '../support/managers.mjs';
import { peersInGraph, peersOnDisk } from '../support/on-disk.mjs';
import {
  app,
  broken,
  dependenciesOf,
  healthy,
  linesAfter,
  monorepo,
  peers,
  rejected,
  scenario,
  workspace,
  ourLines,
} from '../support/scenario.mjs';

const guarded = (files, rest) => ({ npmrc: 'legacy-peer-deps=true\n', files, ...rest });
scenario(
  'every kind of install is judged, from the root or a workspace, and no repair is blocked',
  GUARDED,
  guarded({ 'package.json': monorepo(), 'apps/web/package.json': healthy }),
  async (project) => {
    const inWeb = { cwd: 'apps/web' };
    await project.adopted();
    expect(ourLines(await project.install())).toEqual([]);
    const { output } = await project.pm('add host@2.0.0', { ...rejected, ...inWeb });
    const [more] = /\S+ \S+ explain host/.exec(output);
    await project.sh(more, output.includes("in the project's root folder") ? {} : inWeb);
    await project.pm('add host@2.0.0', { ...inWeb, env: { PEER_POLICY: 'warn' } });
    await project.install(rejected);
    await project.install({ ...rejected, ...inWeb });
    await project.frozenInstall(rejected);
    await project.pm(project.family === 'npm' ? 'ci --omit=dev' : 'install --production', rejected);
    await project.install({ env: { PEER_POLICY: 'off' } });
    await project.pm('remove plug', inWeb);
    await project.frozenInstall();
    project.write('peer-policy.json', '{');
    await project.install({ exit: 1, says: ['peer-policy.json:1'] });
  },
);

scenario(
  'a warning is one line, also when the verdict is remembered',
  GUARDED,
  guarded({ 'package.json': healthy }),
  async (project) => {
    await project.adopted();
    project.write('peer-policy.json', { rules: { incompatible: 'warn' } });
    project.edit('package.json', ({ dependencies }) => (dependencies.host = '2.0.0'));
    for (let time = 0; time < 3; time++)
      expect(ourLines(await project.install())).toEqual([expect.stringContaining('1 warning')]);
    const remembered = () =>
      fs.statSync(project.path('node_modules/.cache/peer-policy/verdict')).mtimeMs;
    const before = remembered();
    await project.install();
    expect(remembered()).toBe(before);
    project.write('peer-policy.json', {});
    await project.install(rejected);
  },
);

scenario(
  'the advice of a failed add finishes the upgrade',
  GUARDED,
  guarded({ 'package.json': app({ aging: '1.0.0', host: '^1.0.0' }) }),
  async (project) => {
    await project.adopted();
    await project.sh(
      linesAfter((await project.pm('add host@2.0.0', { exit: 1 })).output, 'run')[0],
    );
    await project.frozenInstall();
    expect(dependenciesOf(project)).toEqual({
      aging: '1.1.0',
      host: expect.stringContaining('2.0.0'),
    });
  },
);

const writing = (name) => `node -e "require('fs').appendFileSync('../ran', '${name} ')"`;
const taken = Object.fromEntries(
  ['preprepare', 'postprepare'].map((name) => [name, `${writing(name)} || echo`]),
);

scenario(
  "the project's own scripts run, their failures count, and they hide none of ours",
  GUARDED,
  guarded({ 'package.json': { ...healthy, scripts: taken } }),
  async (project) => {
    await project.adopted();
    const manifest = project.read('package.json');
    await project.cli('init', { says: ['Nothing was changed'] });
    project.remove('../ran');
    await project.frozenInstall();
    expect(project.read('../ran')).toBe('preprepare postprepare ');
    project.write('package.json', manifest.replace(/postprepare '\)\\" \|\| echo/, '$& && exit 3'));
    await project.install({ exit: 3 });
    project.write('package.json', { ...JSON.parse(manifest), dependencies: broken.dependencies });
    await project.install({ env: { PEER_POLICY: 'warn' } });
    await project.install(rejected);
  },
);

scenario(
  'a layer without the copy installs, and says in one line that it was not checked',
  GUARDED,
  guarded({ 'package.json': healthy }),
  async (project) => {
    await project.adopted();
    project.remove('.peer-policy', 'peer-policy.json', 'peer-policy.baseline.json');
    expect(ourLines(await project.frozenInstall())).toEqual([
      expect.stringContaining('not checked'),
    ]);
  },
);

scenario(
  'the users of the package get no install script, from a tarball or from git',
  ['npm'],
  guarded({
    'package.json': workspace('lib', broken.dependencies, { scripts: { prepare: 'node -v' } }),
  }),
  async (project) => {
    await project.adopted();
    project.remove('peer-policy.baseline.json');
    await project.sh(
      'npm pack --pack-destination .. && git init -q && git add . ":!node_modules" && git -c user.name=test -c user.email=test@example.invalid commit -qm first',
    );
    for (const spec of ['../lib-1.0.0.tgz', `git+file://${project.dir.replace(' ', '%20')}`]) {
      project.remove('../user');
      project.write('../user/package.json', {});
      project.write('../user/.npmrc', project.read('.npmrc'));
      await project.exec(['npm', 'install', spec], { cwd: '../user' });
      expect(project.read('../user/package-lock.json')).not.toContain('hasInstallScript');
    }
  },
);

scenario(
  'where only Bun is installed, the guard and its advice run',
  ['bun'],
  { files: { 'package.json': app({ aging: '1.0.0', host: '1.0.0' }) } },
  async (project) => {
    await project.adopted();
    fs.mkdirSync(project.path('../only'));
    fs.symlinkSync(COMMANDS.bun[0], project.path('../only/bun'));
    fs.symlinkSync('/bin/sh', project.path('../only/sh'));
    const env = { PATH: project.path('../only') };
    const { output } = await project.pm('add host@2.0.0', { exit: 1, env });
    await project.sh(linesAfter(output, 'run')[0], { env });
    expect(dependenciesOf(project)).toEqual({ aging: '1.1.0', host: '2.0.0' });
  },
);

const variety = {
  'package.json': monorepo({
    workspaces: { packages: ['apps/*', 'libs/*'], catalog: { host: '2.0.0' } },
    overrides: { other: '1.0.0' },
    dependencies: { carrier: '1.0.0', local: 'file:./vendor/local' },
  }),
  'vendor/local/package.json': workspace('local', undefined, peers({ host: '*' })),
  'apps/new/package.json': workspace('new', {
    host: 'catalog:',
    kit: '1.0.0',
    soft: '1.0.0',
    ui: 'workspace:*',
  }),
  'apps/old/package.json': workspace('old', {
    bundle: '1.0.0',
    host: '1.0.0',
    relay: '1.0.0',
    soft: '1.0.0',
  }),
  'apps/alias/package.json': workspace('alias', { host: 'npm:fork@1.2.0', second: '1.0.0' }),
  'apps/none/package.json': workspace('none', { modern: '1.0.0' }),
  'libs/ui/package.json': workspace('ui', undefined, peers({ host: '^1' })),
};

for (const linker of ['hoisted', 'isolated']) {
  scenario(
    `each peer's provider is the copy that Node finds: ${linker}`,
    ['bun'],
    { files: variety },
    async (project) => {
      await project.pm(`install --linker ${linker}`);
      const graph = await (await bun.open(project.dir)).readGraph();
      const onDisk = peersOnDisk(
        project.dir,
        graph.workspaces.map(({ path }) => path),
      );
      expect(onDisk.length).toBeGreaterThan(5);
      expect(peersInGraph(graph)).toEqual(onDisk);
      expect(await project.findings()).toContain('incompatible apps/new ui>host 2.0.0');
    },
  );
}

scenario(
  'upgrade edits a catalog, with the registry and the login of bunfig.toml',
  ['bun'],
  {
    token: 'made-up',
    packages: { 'host@2.1.0': {} },
    files: {
      'package.json': monorepo({ catalog: { host: '^1.0.0' } }),
      'apps/web/package.json': workspace('web', { aging: '^1.0.0', host: 'catalog:' }),
    },
  },
  async (project) => {
    project.remove('.npmrc');
    project.write(
      'bunfig.toml',
      `[install]\nregistry = { url = "${project.registry.url}", token = "$TOKEN" }\n`,
    );
    const options = { env: { TOKEN: 'made-up' } };
    await project.install(options);
    await project.cli('upgrade host@2.0.0 --write', options);
    expect([
      project.json('package.json').catalog,
      project.read('bun.lock').includes('host@2.1.0'),
    ]).toEqual([{ host: '^2.0.0' }, false]);
    project.edit('package.json', ({ catalog }) => (catalog.host = '1.0.0'));
    await project.cli('check', { exit: 2, says: ['catalog entry for host'] });
  },
);

scenario(
  'a git dependency is judged, as asker and as provider',
  ['bun'],
  {
    files: {
      '../host/package.json': workspace('host', undefined, {
        version: '2.0.0',
        ...peers({ other: '^2' }),
      }),
    },
  },
  async (project) => {
    await project.sh(
      'git init -q && git add . && git -c user.name=test -c user.email=test@example.invalid commit -qm first',
      { cwd: '../host' },
    );
    project.write(
      'package.json',
      app({ host: `git+file://${project.path('../host')}`, other: '1.0.0', plug: '1.0.0' }),
    );
    await project.install();
    expect(await project.findings()).toEqual([
      'incompatible . plug>host 2.0.0',
      'incompatible . host>other 1.0.0',
    ]);
  },
);

scenario(
  'the binary lockfile is refused, with the command that converts it',
  ['bun'],
  { files: { 'package.json': broken, 'bunfig.toml': '[install]\nsaveTextLockfile = false\n' } },
  async (project) => {
    await project.install();
    project.remove('bunfig.toml');
    await project.sh(/bun install.*/.exec((await project.cli('check', { exit: 2 })).output)[0]);
    expect(await project.findings()).toEqual(['incompatible . plug>host 2.0.0']);
  },
);

scenario(
  'a guard without its other half fails, and says which file to restore',
  GUARDED,
  guarded({ 'package.json': healthy }),
  async (project) => {
    await project.adopted();
    project.remove('.peer-policy/judge');
    project.remove('node_modules');
    await project.install({ exit: 1, says: ['judge is missing', 'PEER_POLICY=off'] });
  },
);

scenario(
  'a remembered verdict does not outlive a change to the lockfile alone',
  ['npm'],
  guarded({ 'package.json': app({ plug: '1.0.0', host: '*' }) }),
  async (project) => {
    const lockedAt = async (version) => {
      const env = { PEER_POLICY: 'off' };
      await project.pm(`add host@${version}`, { env });
      project.edit('package.json', ({ dependencies }) => (dependencies.host = '*'));
      await project.install({ env });
      return project.read('package-lock.json');
    };
    const broken = await lockedAt('2.0.0');
    await lockedAt('1.0.0');
    await project.cli('init');
    await project.install();
    project.write('package-lock.json', broken);
    await project.install(rejected);
  },
);
