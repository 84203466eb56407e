// The registry has a stranger's package under a name that the project uses for code of its own.
import { expect } from 'vitest';
import { NEWEST } from '../support/managers.mjs';
import { recorded } from '../support/recorded/index.mjs';
import { tarball } from '../support/registry.mjs';
import { dependenciesOf, monorepo, peers, scenario, workspace } from '../support/scenario.mjs';

const packages = {
  'core@1.0.0': {},
  'core@1.9.0': {},
  'ui@1.0.0': peers({ core: '^1' }),
  'later@1.0.0': {},
  // The planner does not look into a new optional dependency.
  'later@3.0.0': { optionalDependencies: { ui: '1.0.0' } },
  'later@2.0.0': peers({ core: '^1' }),
};
const core = { name: 'core', version: '1.0.0' };
const asked = ({ registry }) => registry.requests.filter((path) => /^core(\/|$)/.test(path));
const holder = (spec) => ({ 'libs/deep/package.json': workspace('deep', { core: spec }) });

/** How the project has it, and what `fix` is to write in apps/web. */
const KINDS = {
  'a workspace': [{ 'libs/core/package.json': core }, 'workspace:^'],
  'a workspace without a version': [{ 'libs/core/package.json': { name: 'core' } }, 'workspace:*'],
  'a folder': [
    { ...holder('file:./core'), 'libs/deep/core/package.json': core },
    'file:../../libs/deep/core',
  ],
  'a tarball': [
    {
      ...holder('file:../../core.tgz'),
      'core.tgz': tarball({ 'package.json': JSON.stringify(core) }),
    },
    'file:../../core.tgz',
  ],
  'an alias': [holder('npm:fork@1.2.0'), 'npm:fork@1.2.0'],
};
const withWeb = (files, dependencies = { ui: '1.0.0' }) => ({
  packages,
  files: {
    'package.json': monorepo(),
    'apps/web/package.json': workspace('web', dependencies),
    ...files,
  },
});

for (const [kind, [files, spec]] of Object.entries(KINDS)) {
  recorded(
    `a missing peer that is ${kind} is declared as such`,
    // pnpm 9 itself asks the registry for a peer that another workspace has from a file.
    spec.startsWith('file:') ? NEWEST : [...NEWEST, 'pnpm9'],
    withWeb(files),
    async (project) => {
      await project.installed();
      await project.peers('check', { exit: 1, says: [`declare it as "${spec}"`] });
      await project.peers('upgrade core --add --workspace apps/web', {
        exit: 2,
        says: ['not fetched'],
      });
      await project.peers('fix --write');
      expect([dependenciesOf(project, 'apps/web/package.json').core, asked(project)]).toEqual([
        spec,
        [],
      ]);
    },
  );
}

scenario(
  'a missing peer that comes from git is declared as such',
  ['pnpm12'],
  withWeb({ '../repo/package.json': core }),
  async (project) => {
    await project.sh(
      'cd ../repo && git init -q && git add . && git -c user.name=t -c user.email=t@t.invalid commit -qm one',
    );
    const spec = `git+file://${project.home}/repo`;
    for (const [file, content] of Object.entries(holder(spec))) project.write(file, content);
    await project.installed();
    await project.peers('fix --write');
    expect([dependenciesOf(project, 'apps/web/package.json').core, asked(project)]).toEqual([
      spec,
      [],
    ]);
  },
);

recorded(
  'a workspace that does not suit blocks, and is not replaced',
  NEWEST,
  withWeb({ 'libs/core/package.json': { ...core, version: '3.0.0' } }),
  async (project) => {
    await project.installed();
    await project.peers('fix --write', { exit: 1, says: ['core is the workspace libs/core'] });
    expect([dependenciesOf(project, 'apps/web/package.json'), asked(project)]).toEqual([
      { ui: '1.0.0' },
      [],
    ]);
  },
);

recorded(
  'a new peer is not left to a manager that would fetch it',
  ['pnpm9', 'pnpm12', 'npm', 'bun'],
  { ...withWeb({ 'libs/core/package.json': core }, { later: '1.0.0' }), autoInstallPeers: true },
  async (project) => {
    await project.installed();
    await project.peers('upgrade later@2 --write');
    const spec = project.family === 'npm' ? '^1.0.0' : 'workspace:^';
    expect([dependenciesOf(project, 'apps/web/package.json').core, asked(project)]).toEqual([
      spec,
      [],
    ]);
  },
);

recorded(
  'a name that a workspace takes from the registry is upgraded there, whatever has the same name',
  ['pnpm12'],
  withWeb({ 'libs/core/package.json': { ...core, version: '0.0.0' } }, { core: '1.0.0' }),
  async (project) => {
    await project.installed();
    await project.peers('upgrade core --write');
    expect(dependenciesOf(project, 'apps/web/package.json').core).toBe('1.9.0');
  },
);

scenario(
  'a stranger that only resolving shows is never installed',
  ['pnpm9', 'pnpm12'],
  { ...withWeb({ 'libs/core/package.json': core }, { later: '1.0.0' }), autoInstallPeers: true },
  async (project) => {
    await project.installed();
    const before = project.snapshot();
    await project.peers('upgrade later@3 --write', { exit: 1, says: ["somebody's package"] });
    expect([project.snapshot(), project.has('node_modules/.pnpm/core@1.9.0')]).toEqual([
      before,
      false,
    ]);
    await project.pm('add core@workspace:^ --filter web');
    await project.peers('upgrade later@3 --write');
    expect(project.read(project.lockfile)).not.toContain('core@1.9.0');
  },
);

recorded(
  'a name that only an override for one parent points at a folder is not asked for',
  ['pnpm12'],
  {
    ...withWeb({ 'vendor/core/package.json': core }),
    settings: 'overrides:\n  kit>core@1: file:vendor/core\n',
  },
  async (project) => {
    await project.installed();
    await project.peers('fix --write', { exit: 1, says: ['core comes from file:vendor/core'] });
    expect(asked(project)).toEqual([]);
  },
);
