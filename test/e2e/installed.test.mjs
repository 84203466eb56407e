// `--installed`: the verdict on node_modules as it is.
import fs from 'node:fs';
import { expect } from 'vitest';
import { commandOfRelease, fetchRelease } from '../support/releases.mjs';
import { app, broken, configure, monorepo, scenario, workspace } from '../support/scenario.mjs';

const INCOMPATIBLE = ['incompatible . plug>host 2.0.0'];
const lenient = (manager) => ({
  npmrc: 'legacy-peer-deps=true\n',
  settings: manager.startsWith('yarn') ? 'nodeLinker: node-modules\n' : '',
});

scenario(
  'it needs no lockfile and no policy, and nothing installed is no pass',
  ['pnpm9', 'pnpm12', 'npm', 'bun', 'yarn4'],
  (manager) => ({ ...lenient(manager), files: { 'package.json': broken } }),
  async (project) => {
    await project.installed();
    expect(await project.findings('--installed')).toEqual(INCOMPATIBLE);
    project.remove(project.lockfile, 'peer-policy.json');
    await project.cli('check --installed', { exit: 1, says: ['explain host --installed'] });
    await project.cli('explain host --installed', { says: ['1 copy', 'loaded by'] });
    project.remove('node_modules');
    await project.cli('check --installed', { exit: 2, says: ['node_modules', 'Install first'] });
  },
);

scenario(
  'a production install lacks a peer that is only a dev dependency, and has no unused exception',
  ['npm', 'yarn4'],
  (manager) => ({
    ...lenient(manager),
    files: {
      'package.json': app({ plug: '1.0.0' }, { devDependencies: { host: '1.0.0' } }),
      'peer-policy.json': { exceptions: [{ peer: 'other', reason: 'a dev tool' }] },
    },
  }),
  async (project) => {
    const production = project.family === 'npm' ? 'ci --omit=dev' : 'workspaces focus --production';
    await project.install();
    project.remove('node_modules');
    await project.pm(production);
    const { stdout } = await project.cli('check --installed --json', { exit: 1 });
    expect(JSON.parse(stdout).findings).toMatchObject([
      { rule: 'missing', peer: 'host', fix: expect.stringContaining('move it to dependencies') },
    ]);
    project.write('package.json', app({ plug: '1.0.0', host: '1.0.0' }));
    await project.install();
    await project.pm(production);
    await project.cli('check --installed', { says: ['no problems'] });
  },
);

scenario(
  "a manager's overrides and extensions count, as they do for the lockfile",
  ['pnpm10', 'pnpm12', 'npm'],
  (manager) => ({ ...lenient(manager), files: { 'package.json': broken } }),
  async (project) => {
    const isNpm = project.family === 'npm';
    configure(project, 'overrides', isNpm ? { plug: { host: '2.0.0' } } : { 'plug>host': '2.0.0' });
    await project.install();
    expect([await project.findings(), await project.findings('--installed')]).toEqual([[], []]);
  },
);

scenario(
  'a monorepo of Yarn 1 is judged, and can have a baseline',
  ['npm'],
  {
    files: {
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', { host: '2.0.0', plug: '1.0.0' }),
    },
  },
  async (project) => {
    await fetchRelease('yarn@1.22.22');
    await project.exec([...commandOfRelease('yarn@1.22.22'), '--registry', project.registry.url]);
    await project.cli('check', { exit: 2, says: ['Yarn 1', 'check --installed'] });
    expect(await project.report('--installed', { cwd: 'apps/web' })).toMatchObject({
      manager: 'yarn',
      findings: [{ rule: 'incompatible', workspace: 'apps/web', package: 'plug' }],
    });
    await project.cli('baseline --installed');
    await project.cli('check --installed', { says: ['1 accepted'] });
  },
);

scenario(
  "in Rush's layout plain check judges nothing and says so, and --installed finds the projects",
  ['pnpm10'],
  {
    files: {
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', { host: '2.0.0', plug: '1.0.0' }),
    },
  },
  async (project) => {
    await project.install();
    project.write('common/config/rush/pnpm-lock.yaml', project.read('pnpm-lock.yaml'));
    project.remove('package.json', 'pnpm-lock.yaml', 'pnpm-workspace.yaml');
    project.write('rush.json', '// Rush\n{ "projects": [{ "projectFolder": "apps/web" }] }');
    for (const cwd of ['.', 'apps/web', 'common/config/rush']) {
      await project.cli('check', { cwd, exit: 2, says: ['check --installed'] });
      expect(await project.findings('--installed', { cwd })).toEqual([
        'incompatible apps/web plug>host 2.0.0',
      ]);
    }
  },
);

scenario(
  'a loop of links is named and passed over, and a broken manifest is refused',
  ['bun'],
  { files: { 'package.json': app({ host: '1.0.0', plug: '1.0.0' }) } },
  async (project) => {
    await project.install();
    fs.symlinkSync('..', project.path('node_modules/plug/node_modules'));
    await project.cli('check --installed', { says: ['no problems'] });
    project.remove('node_modules/host');
    fs.symlinkSync('host', project.path('node_modules/host'));
    const says = ['node_modules/host is a loop of links', 'missing'];
    await project.cli('check --installed', { exit: 1, says });
    project.remove('node_modules/plug/package.json');
    project.write('node_modules/plug/package.json', '{ "name": ');
    await project.cli('check --installed', { exit: 2, says: ['plug/package.json:1:'] });
  },
);
