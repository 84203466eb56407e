// One copy stays one copy. Node says which copy each package loads.
import { expect } from 'vitest';
import { GUARDED, NEWEST } from '../support/managers.mjs';
import { app, dependenciesOf, monorepo, peers, scenario } from '../support/scenario.mjs';

const EVERY_KIND = [...NEWEST, 'pnpm10', ...GUARDED];
const packages = {
  'engine@1.0.0': {},
  'addon@1.0.0': peers({ engine: '^1 || ^2' }),
  'runner@1.0.0': { dependencies: { engine: '^1' } },
};
const WIDE = { dependencies: { engine: '^1 || ^2' } };

/** The release that the last of these packages has, when each is loaded from the one before. */
async function loaded(project, folder, ...names) {
  const find = '(from, name) => require("module").createRequire(from).resolve(name)';
  const start = `require("path").resolve("${folder}/package.json")`;
  const script = `require(${JSON.stringify(names)}.reduce(${find}, ${start}))`;
  const loader = project.family === 'yarn' ? ['-r', './.pnp.cjs'] : [];
  return (await project.exec([process.execPath, ...loader, '-p', script])).stdout.trim();
}

function publish(project, releases) {
  for (const [id, manifest] of Object.entries(releases)) project.registry.publish(id, manifest);
  project.remove('../.cache', '../.npm', '../.bun', '../.yarn/berry/metadata');
}

const withRunner = {
  packages,
  files: { 'package.json': app({ engine: '^1.0.0', addon: '1.0.0', runner: '^1.0.0' }) },
};

scenario(
  'a split is named before and after --write, and its command ends it',
  EVERY_KIND,
  withRunner,
  async (project) => {
    await project.adopted();
    publish(project, { 'engine@2.0.0': {}, 'runner@2.0.0': WIDE });
    const { stdout } = await project.peers('upgrade engine@2 --write');
    expect(
      stdout.match(/engine is split: the project has 2\.0\.0, and runner gets 1\.0\.0/g),
    ).toHaveLength(2);
    expect(await loaded(project, '.', 'runner', 'engine')).toBe('engine@1.0.0');

    const [, command] = /To keep one copy: .*?(upgrade .*)/.exec(stdout);
    expect((await project.peers(`${command} --write`)).stdout).not.toContain('is split');
    expect(await loaded(project, '.', 'runner', 'engine')).toBe('engine@2.0.0');
    await project.frozenInstall();
  },
);

scenario.slow(
  'a package whose range takes the new host gets it, whatever the manager had locked',
  EVERY_KIND,
  { ...withRunner, packages: { ...packages, 'runner@1.0.0': WIDE } },
  async (project) => {
    await project.adopted();
    publish(project, { 'engine@2.0.0': {} });
    expect((await project.peers('upgrade engine@2 --write')).stdout).not.toContain('is split');
    expect(await loaded(project, '.', 'runner', 'engine')).toBe('engine@2.0.0');
    expect(project.read('package.json')).not.toMatch(/resolutions|overrides/);
    await project.frozenInstall();
  },
);

const singleton = { 'peer-policy.json': { singletons: ['engine'] } };

scenario.slow(
  'fix ends a duplicate with the release that shares the copy',
  EVERY_KIND,
  {
    packages: { ...packages, 'engine@2.0.0': {}, 'runner@2.0.0': WIDE },
    files: { 'package.json': app({ engine: '2.0.0', runner: '1.0.0' }), ...singleton },
  },
  async (project) => {
    await project.installed();
    await project.peers('check', { exit: 1, says: ['fix --write'] });
    await project.peers('fix --write');
    expect(dependenciesOf(project)).toEqual({ engine: '2.0.0', runner: '2.0.0' });
    expect(await loaded(project, '.', 'runner', 'engine')).toBe('engine@2.0.0');
    await project.frozenInstall();
  },
);

scenario.slow(
  "fix gives a package the project's older copy, which no dedupe would",
  ['yarn3', 'yarn4'],
  {
    packages: { ...packages, 'engine@2.0.0': {}, 'runner@1.0.0': WIDE },
    files: { 'package.json': app({ engine: '1.0.0', runner: '1.0.0' }), ...singleton },
  },
  async (project) => {
    await project.installed();
    const before = project.read('package.json');
    await project.peers('fix --write');
    expect(await loaded(project, '.', 'runner', 'engine')).toBe('engine@1.0.0');
    expect(project.read('package.json')).toBe(before);
    await project.frozenInstall();
  },
);

scenario.slow(
  "fix takes a library's dev copy to the release that its consumer ships",
  ['pnpm10', 'pnpm12', 'bun'],
  {
    packages: { ...packages, 'engine@2.0.0': {} },
    files: {
      'package.json': monorepo(),
      'libs/ui/package.json': {
        name: 'ui',
        version: '1.0.0',
        ...peers({ engine: '^1 || ^2' }, { devDependencies: { engine: '1.0.0' } }),
      },
      'apps/web/package.json': {
        name: 'web',
        dependencies: { engine: '2.0.0', ui: 'workspace:*' },
      },
    },
  },
  async (project) => {
    await project.installed();
    expect(await loaded(project, 'libs/ui', 'engine')).toBe('engine@1.0.0');
    await project.peers('fix --write');
    expect(await loaded(project, 'libs/ui', 'engine')).toBe('engine@2.0.0');
    expect(await project.findings()).toEqual([]);
  },
);
