// Where peer-policy is pnpm's only hook, the lockfile is what pnpm alone writes. A twin project is
// the oracle.
import { expect } from 'vitest';
import { PNPM } from '../support/managers.mjs';
import { Project } from '../support/project.mjs';
import { app, healthy, monorepo, rejected, scenario, workspace } from '../support/scenario.mjs';

const bot = 'install --lockfile-only --no-frozen-lockfile --ignore-scripts --ignore-pnpmfile';
const bump = (project, versions) =>
  project.edit('package.json', ({ dependencies }) => Object.assign(dependencies, versions));

// A full resolution would bring the two copies of `single` together.
const drifted = {
  packages: {
    'single@1.0.0': {},
    'user@1.0.0': { dependencies: { single: '^1.0.0' } },
    'extra@1.0.0': {},
  },
  files: {
    'package.json': app(
      { ...healthy.dependencies, user: '1.0.0' },
      { scripts: { hello: 'node -v' } },
    ),
    'peer-policy.json': null,
  },
};

scenario(
  'every command leaves the lockfile as pnpm alone does',
  [...PNPM, 'pnpm@10.4.1', 'pnpm@12.0.0'],
  drifted,
  async (project) => {
    const twin = new Project(project.manager, project.registry, {
      files: { 'package.json': drifted.files['package.json'] },
    });
    try {
      const both = async (step) => {
        await Promise.all([project, twin].map(step));
        expect(project.read(project.lockfile), String(step)).toBe(twin.read(twin.lockfile));
      };
      await both((one) => one.install());
      project.registry.publish('single@1.1.0', {});
      await both((one) => (one.remove('../.cache'), one.add('single@1.1.0')));
      await project.cli('init');
      const lines = [
        'install',
        'add -w extra',
        'install --lockfile-only',
        'install --frozen-lockfile --lockfile-only',
        'remove extra',
        'run hello',
        'prune',
        'dedupe',
      ];
      for (const line of lines) await both((one) => one.pm(line));
      await both((one) => (one.remove('node_modules'), one.install()));
      await both((one) => (one.remove('node_modules'), one.pm('install --lockfile-only')));
      await both((one) => (bump(one, { other: '1.0.0' }), one.install()));
      await both((one) => one.pm('dedupe --check'));
      await both((one) => one.pm('fetch', { env: { CI: 'true' } }));
    } finally {
      twin.dispose();
    }
  },
);

scenario(
  "a bot's harmless bump is green, and its breaking one fails with our message",
  PNPM,
  drifted,
  async (project) => {
    await project.adopted();
    bump(project, { other: '1.0.0' });
    await project.pm(bot);
    const theirs = project.read(project.lockfile);
    await project.frozenInstall();
    await project.install();
    expect(project.read(project.lockfile)).toBe(theirs);
    bump(project, { host: '2.0.0' });
    await project.pm(bot);
    await project.frozenInstall(rejected);
    await project.install(rejected);
    // A pruned Docker layer has no pnpmfile.
    project.remove('.pnpmfile.cjs', '.peer-policy');
    await project.frozenInstall();
  },
);

scenario.slow(
  'a script runs after a checkout has touched the files',
  ['pnpm10', 'pnpm11', 'pnpm12'],
  { ...drifted, settings: 'verifyDepsBeforeRun: error\n' },
  async (project) => {
    await project.adopted();
    await project.frozenInstall();
    await project.pm('run hello');
    await project.install();
    for (const line of ['run hello', 'hello', 'exec node -v']) {
      for (const file of ['package.json', project.lockfile])
        project.write(file, project.read(file));
      await project.pm(line);
    }
  },
);

scenario(
  'the install before a script is judged',
  ['pnpm11', 'pnpm12'],
  drifted,
  async (project) => {
    await project.adopted();
    await project.install();
    bump(project, { host: '2.0.0' });
    await project.pm('run hello', { ...rejected, exit: 'any' });
  },
);

scenario(
  'a workspace with an optional: range installs frozen, and in CI',
  [...PNPM, 'pnpm@10.4.1', 'pnpm@12.0.0'],
  {
    autoInstallPeers: true,
    files: {
      'package.json': app({ proto: '1.0.0' }, { peerDependencies: { other: 'optional:^1' } }),
    },
  },
  async (project) => {
    await project.cli('init');
    await project.frozenInstall();
    project.remove('node_modules');
    await project.install({ env: { CI: 'true' } });
    expect(project.read(project.lockfile)).not.toContain('optional:^');
    await project.add('host@1.0.0');
    await project.frozenInstall();
    // The checksum is there only for as long as a frozen install needs the hook.
    expect(project.read(project.lockfile)).toContain('pnpmfileChecksum');
    project.edit('package.json', (manifest) => delete manifest.peerDependencies);
    // pnpm 12.0 would add a package that the lockfile has already without resolving.
    await project.add('fork@1.2.0');
    expect(project.read(project.lockfile)).not.toContain('pnpmfileChecksum');
  },
);

scenario.slow(
  'deploy takes a lockfile that has no checksum',
  PNPM,
  {
    settings: 'injectWorkspacePackages: true\n',
    files: {
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', { ...healthy.dependencies, ui: 'workspace:*' }),
      'libs/ui/package.json': workspace('ui'),
    },
  },
  async (project) => {
    await project.adopted();
    await project.pm('--filter web deploy --prod ../out');
    expect(project.has('../out/node_modules/plug')).toBe(true);
  },
);
