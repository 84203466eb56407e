// Installs as CI and Docker run them. None may report what a full install would not.
import { expect } from 'vitest';
import { HOOKED, PNPM } from '../support/managers.mjs';
import { broken, monorepo, peers, rejected, scenario, workspace } from '../support/scenario.mjs';

// Healthy as a whole, but each part needs something that a partial install leaves out.
const files = {
  'package.json': monorepo(),
  'libs/lib/package.json': workspace(
    'lib',
    { second: '1.0.0' },
    peers({ host: '^1.0.0' }, { devDependencies: { host: '1.0.0' } }),
  ),
  'apps/web/package.json': workspace(
    'web',
    { lib: 'workspace:*', plug: '1.0.0' },
    { devDependencies: { host: '1.0.0' } },
  ),
  'apps/old/package.json': { ...broken, name: 'old' },
  'apps/top/package.json': workspace('top', { old: 'workspace:*' }),
  'peer-policy.json': {
    rules: { 'unused-exception': 'error' },
    exceptions: [{ workspace: 'old', reason: 'not shipped' }],
  },
};

// Yarn 3 does not come with the command.
const FOCUSING = ['yarn4.0', 'yarn4'];

async function silently(result) {
  expect((await result).output).not.toContain('peer-policy:');
}

scenario('--filter, --prod and deploy', PNPM, { files }, async (project) => {
  await project.hookUp();
  await silently(project.install());
  for (const flags of [
    '--filter web',
    '--filter web... --prod --frozen-lockfile',
    '--prod --frozen-lockfile',
  ]) {
    project.remove('node_modules');
    await silently(project.pm(`install ${flags}`));
  }
  const deploy = (folder) =>
    `--filter web deploy --prod ${project.manager === 'pnpm9' ? '' : '--legacy '}../${folder}`;
  await silently(project.pm(deploy('first')));
  project.write('peer-policy.json', {});
  await project.pm(deploy('second'), rejected);
});

scenario('fetch has only the lockfile', PNPM, { files }, async (project) => {
  await project.installed();
  project.remove('node_modules', 'apps', 'libs', 'package.json');
  project.write('peer-policy.json', {});
  await silently(project.pm('fetch'));
});

scenario('a layer without all the manifests', HOOKED, { files }, async (project) => {
  await project.installed();
  project.remove('node_modules', 'apps/old', 'apps/top');
  if (project.family === 'pnpm')
    await silently(project.pm('install --frozen-lockfile --filter web...'));
  await silently(project.install());
});

scenario('workspaces focus', FOCUSING, { files }, async (project) => {
  await project.installed();
  await silently(project.pm('workspaces focus web'));
  await silently(project.pm('workspaces focus web --production'));
  project.write('peer-policy.json', {});
  await project.pm('workspaces focus old --production', rejected);
});

scenario.slow(
  'workspaces focus in a layer where another workspace cannot be resolved',
  FOCUSING,
  { files },
  async (project) => {
    await project.installed();
    project.remove('apps/old');
    await silently(project.pm('workspaces focus web --production'));
    project.edit('apps/web/package.json', ({ dependencies }) => (dependencies.modern = '1.0.0'));
    await project.pm('workspaces focus web', { exit: 1, says: ['modern@1.0.0'] });
  },
);
