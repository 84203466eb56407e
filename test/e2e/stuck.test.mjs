// The places where people are stuck in an upgrade, and where only the manager knows the way.
import { expect } from 'vitest';
import { recorded } from '../support/recorded/index.mjs';
import { app, dependenciesOf, monorepo, peers, scenario, workspace } from '../support/scenario.mjs';

const optional = (ranges) =>
  peers(ranges, {
    peerDependenciesMeta: Object.fromEntries(
      Object.keys(ranges).map((name) => [name, { optional: true }]),
    ),
  });

scenario(
  'fix makes the lockfile that npm refuses to make',
  ['npm'],
  { files: { 'package.json': app({ host: '2.0.0', aging: '1.0.0' }) } },
  async (project) => {
    await project.cli('check', { exit: 2, says: ['If npm refuses to, run peer-policy fix'] });
    await project.cli('fix --write', { says: ['so npm is asked'] });
    await project.frozenInstall();
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', aging: '1.1.0' });
  },
);

scenario.slow(
  'what npm refuses and the policy lets pass gets an override: an accepted peer, and a prerelease',
  ['npm'],
  {
    packages: {
      'beta@1.1.0-rc.0': {},
      'beta@1.2.0-rc.0': {},
      'watch@1.0.0': peers({ beta: '^1.1.0-rc.0' }),
    },
    files: {
      'package.json': app({ host: '2.0.0', plug: '1.0.0', beta: '1.1.0-rc.0', watch: '1.0.0' }),
      'peer-policy.json': { exceptions: [{ package: 'plug', reason: 'tested' }] },
    },
  },
  async (project) => {
    await project.cli('upgrade host@2.0.0 beta@1.2.0-rc.0 --write');
    await project.frozenInstall();
    expect(Object.keys(project.json('package.json').overrides).sort()).toEqual(['plug', 'watch']);
  },
);

scenario(
  'the manager is asked whether it keeps a copy for an optional peer, and the plan agrees with it',
  ['pnpm10', 'pnpm12'],
  {
    autoInstallPeers: true,
    packages: {
      'builder@1.0.0': optional({ host: '^1' }),
      'builder@2.0.0': optional({ host: '^2' }),
    },
    files: {
      'package.json': monorepo({ devDependencies: { host: '1.0.0' } }),
      'apps/demo/package.json': workspace('demo', { builder: '1.0.0' }),
    },
  },
  async (project) => {
    await project.pm('install --lockfile-only');
    const before = project.snapshot();
    const { status, output } = await project.cli('upgrade host@2', { exit: 'any' });
    expect(project.snapshot()).toEqual(before);
    expect(output.includes('upgrade host@2 builder@2')).toBe(status === 1);

    project.edit('package.json', (manifest) => (manifest.devDependencies.host = '2.0.0'));
    await project.pm('install --lockfile-only --no-frozen-lockfile');
    await project.cli('check', { exit: status });
  },
);

scenario(
  'a copy of the target that nobody declares moves along, and leaves no line',
  ['pnpm9', 'pnpm12', 'bun'],
  {
    autoInstallPeers: true,
    files: {
      'package.json': monorepo({ devDependencies: { aging: '1.0.0' } }),
      'apps/web/package.json': workspace('web', { host: '1.0.0' }),
    },
  },
  async (project) => {
    await project.pm('install --lockfile-only');
    project.edit('apps/web/package.json', ({ dependencies }) => (dependencies.host = '1.4.0'));
    await project.cli('upgrade host@2 --write');
    expect(project.json('package.json').devDependencies).toEqual({ aging: '1.1.0' });
    expect(project.read(project.lockfile)).not.toContain('host@1.');
  },
);

scenario(
  '--write takes no major that its preview lacked, and prints the command that has it',
  ['pnpm12', 'yarn4'],
  {
    packages: {
      'tool@1.0.0': {},
      'tool@2.0.0': {},
      // The plan does not look at `leaf`, which is indirect and has had no peers so far.
      'leaf@1.0.0': {},
      'leaf@2.0.0': peers({ tool: '^2' }),
      'mid@1.0.0': { dependencies: { leaf: '^1' } },
      'mid@2.0.0': peers({ tool: '*' }, { dependencies: { leaf: '^2' } }),
      'top@1.0.0': { dependencies: { mid: '^1' } },
      'top@2.0.0': peers({ tool: '*' }, { dependencies: { mid: '^2' } }),
    },
    files: { 'package.json': app({ top: '1.0.0', tool: '1.0.0' }) },
  },
  async (project) => {
    await project.installed();
    await project.peers('upgrade top@2 --write', {
      exit: 1,
      says: [/To plan with it: .* upgrade top@2 tool@2\n/],
    });
    expect(dependenciesOf(project)).toEqual({ top: '1.0.0', tool: '1.0.0' });
    await project.peers('upgrade top@2 tool@2 --write');
  },
);

scenario(
  'an upgrade that is applied exits 1 while other findings fail the install',
  ['pnpm12'],
  { files: { 'package.json': app({ host: '2.0.0', plug: '1.0.0', other: '1.0.0' }) } },
  async (project) => {
    await project.installed();
    project.registry.publish('other@2.0.0', {});
    project.remove('../.cache');
    await project.cli('upgrade other@2 --write', {
      exit: 1,
      says: ['A frozen install still fails'],
    });
    expect(dependenciesOf(project).other).toBe('2.0.0');
    await project.frozenInstall({ exit: 1 });
  },
);

scenario(
  "a deep package moves under Bun's `resolutions`",
  ['bun'],
  {
    packages: {
      'deep@1.0.0': peers({ host: '^1' }),
      'shell@1.0.0': { dependencies: { deep: '^1' } },
    },
    files: {
      'package.json': app({ host: '1.0.0', shell: '1.0.0' }, { resolutions: { other: '1.0.0' } }),
    },
  },
  async (project) => {
    await project.install();
    project.registry.publish('deep@1.1.0', peers({ host: '*' }));
    await project.pm('pm cache rm');
    await project.cli('upgrade host@2 --write');
    expect(project.read('bun.lock')).toContain('deep@1.1.0');
  },
);

recorded(
  'a package that loads the hoisted copy without being given it is named',
  ['yarn4'],
  {
    settings: 'nodeLinker: node-modules\n',
    files: { 'package.json': app({ host: '1.0.0', kit: '1.0.0' }) },
  },
  async (project) => {
    await project.installed();
    await project.peers('baseline');
    await project.peers('upgrade host@2', {
      says: ['plug@1.0.0 wants ^1.0.0', 'hoisted host@2.0.0'],
    });
  },
);

scenario.slow(
  'a repair that brings more problems than it ends is not what --write asks to accept',
  ['yarn4'],
  {
    packages: {
      'tool@1.0.0': {},
      'tool@2.0.0': { dependencies: { inner: '1.0.0' } },
      'inner@1.0.0': peers({ needy: '^1' }),
      'needy@1.0.0': peers({ host: '^9', plug: '^9' }),
    },
    files: { 'package.json': app({ tool: '1.0.0' }) },
  },
  async (project) => {
    await project.adopted();
    const { output } = await project.peers('upgrade tool@2 --write', { exit: 1 });
    const accepting = Array.from(output.matchAll(/To accept it: .* peers (.*) --reason/g));
    expect(accepting.map(([, words]) => words)).toEqual([
      'accept needy --rule missing --package inner',
    ]);
    await project.peers(`${accepting[0][1]} --reason unused`);
    await project.peers('upgrade tool@2 --write');
    await project.frozenInstall();
  },
);

scenario.slow(
  '--write installs with the Yarn that runs it, where yarnPath is to be ignored',
  ['yarn4'],
  { files: { 'package.json': app({ host: '1.0.0' }) } },
  async (project) => {
    await project.adopted();
    project.write('.yarnrc.yml', `${project.read('.yarnrc.yml')}\nyarnPath: absent.cjs\n`);
    await project.peers('upgrade host@2.0.0 --write', { env: { YARN_IGNORE_PATH: '1' } });
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0' });
  },
);

scenario.slow(
  'an exact target stays where the manager has to bring the copies of a singleton together',
  ['npm'],
  {
    packages: {
      'core@1.0.0': {},
      'core@2.0.0': {},
      'core@2.1.0': {},
      'loose@1.0.0': peers({ core: '*' }),
      'tight@1.0.0': peers({ core: '^1' }),
      'tight@2.0.0': peers({ core: '^2' }),
    },
    files: {
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', { core: '^1.0.0', loose: '1.0.0', tight: '1.0.0' }),
      'apps/docs/package.json': workspace('docs', { core: '^1.0.0', tight: '1.0.0' }),
      'peer-policy.json': { singletons: ['core'] },
    },
  },
  async (project) => {
    await project.install();
    await project.cli('upgrade core@2.0.0 --write');
    const copies = Object.entries(project.json('package-lock.json').packages).flatMap(
      ([path, { version }]) => (path.endsWith('/core') ? version : []),
    );
    expect([copies, dependenciesOf(project, 'apps/web/package.json').core]).toEqual([
      ['2.0.0'],
      '^2.0.0',
    ]);
  },
);
