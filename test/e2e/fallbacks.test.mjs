// A package for the CPU wasm32 is judged only where the manager would install it.
import fs from 'node:fs';
import { expect } from 'vitest';
import {
  app,
  configure,
  dependenciesOf,
  monorepo,
  peers,
  scenario,
  workspace,
} from '../support/scenario.mjs';

const packages = {
  'glue@1.0.0': {},
  'glue@2.0.0': {},
  'shim@1.0.0': peers({ glue: '^1' }),
  'engine-wasm@1.0.0': { cpu: ['wasm32'], dependencies: { shim: '1.0.0' } },
  'engine-s390x@1.0.0': { cpu: ['s390x'], dependencies: { shim: '1.0.0' } },
  'builder@1.0.0': peers({ host: '^1' }),
  'builder@2.0.0': peers({ host: '^2' }, { optionalDependencies: { 'engine-wasm': '1.0.0' } }),
  'packer@1.0.0': { optionalDependencies: { 'engine-wasm': '1.0.0' } },
  'native@1.0.0': { optionalDependencies: { 'engine-s390x': '1.0.0' } },
  'insisting@1.0.0': { dependencies: { 'engine-wasm': '1.0.0' } },
  'twin-wasm@1.0.0': { cpu: ['wasm32'], dependencies: { glue: '1.0.0' } },
  'twin@1.0.0': { optionalDependencies: { 'twin-wasm': '1.0.0' } },
};

const ALL = ['yarn3', 'yarn4', 'pnpm9', 'pnpm10', 'pnpm12', 'npm', 'bun'];
const MISSING = 'missing . shim>glue -';

/** No manager installs the peer by itself. */
const using = (dependencies, more) => (manager) => ({
  packages,
  npmrc: 'legacy-peer-deps=true\n',
  settings: manager.startsWith('yarn') ? 'nodeLinker: node-modules\n' : '',
  files: { 'package.json': app(dependencies), 'bunfig.toml': '[install]\npeer = false\n', ...more },
});

/** The manager is the oracle: the finding is there just if it has installed the package that asks. */
async function expectAsInstalled(project, isInstalled) {
  await project.installed();
  const files = fs.readdirSync(project.dir, { recursive: true });
  expect(files.some((file) => /shim.index\.js$/.test(file))).toBe(isInstalled);
  expect(await project.findings()).toEqual(isInstalled ? [MISSING] : []);
}

scenario.onEachKind(
  'a peer below a wasm32 fallback is not judged',
  ALL,
  using({ packer: '1.0.0' }),
  async (project) => {
    await expectAsInstalled(project, false);
    await project.frozenInstall();

    const exceptions = [{ peer: 'glue', reason: 'not loaded' }];
    project.write('peer-policy.json', { rules: { 'unused-exception': 'error' }, exceptions });
    const entry = { workspace: '.', rule: 'missing', peer: 'glue', package: 'shim' };
    project.write('peer-policy.baseline.json', { version: 1, findings: [entry] });
    expect(await project.findings()).toEqual([]);
  },
);

scenario.slow(
  'nor is it in the v13 lockfile',
  ['pnpm12'],
  using({ packer: '1.0.0' }),
  (project) => {
    project.append('pnpm-workspace.yaml', 'lockfile:\n  format: v13\n');
    return expectAsInstalled(project, false);
  },
);

scenario.slow(
  'nor is it with the isolated linker',
  ['bun'],
  using({ packer: '1.0.0' }),
  (project) => {
    project.append('bunfig.toml', 'linker = "isolated"\n');
    return expectAsInstalled(project, false);
  },
);

scenario(
  'it is judged where the settings ask for wasm32',
  ALL.filter((one) => one !== 'bun'),
  using({ packer: '1.0.0' }),
  (project) => {
    if (project.family === 'npm') project.append('.npmrc', 'cpu=wasm32\n');
    else configure(project, 'supportedArchitectures', { cpu: ['current', 'wasm32'] });
    return expectAsInstalled(project, true);
  },
);

scenario.slow(
  'only pnpm installs a required package for wasm32',
  ['yarn4', 'pnpm12', 'bun'],
  using({ insisting: '1.0.0' }),
  (project) => expectAsInstalled(project, project.family === 'pnpm'),
);

scenario(
  "a real platform's package is judged on every machine",
  ['yarn4', 'pnpm12', 'npm', 'bun'],
  using({ native: '1.0.0' }),
  async (project) => {
    await project.installed();
    expect(await project.findings()).toEqual([MISSING]);
  },
);

scenario(
  'only the workspace that really gets the package has the finding',
  ['yarn4', 'pnpm12', 'npm'],
  using(
    {},
    {
      'package.json': monorepo(),
      'apps/a/package.json': workspace('a', { packer: '1.0.0' }),
      'apps/b/package.json': workspace('b', { packer: '1.0.0', shim: '1.0.0' }),
    },
  ),
  async (project) => {
    await project.installed();
    expect(await project.findings()).toEqual(['missing apps/b shim>glue -']);
  },
);

scenario(
  "a fallback's copy of a singleton is no second copy",
  ['pnpm12', 'npm'],
  using({ glue: '2.0.0', twin: '1.0.0' }, { 'peer-policy.json': { singletons: ['glue'] } }),
  async (project) => {
    await project.installed();
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'an upgrade that brings a fallback adds no line for its peer',
  ['yarn4', 'pnpm12', 'npm', 'bun'],
  using({ host: '1.0.0', builder: '1.0.0' }),
  async (project) => {
    await project.installed();
    await project.peers('upgrade host@2 --write');
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', builder: '2.0.0' });
  },
);

scenario(
  "a fallback's range holds no upgrade back",
  ['yarn4', 'pnpm12', 'npm'],
  using({ glue: '1.0.0', packer: '1.0.0' }),
  async (project) => {
    await project.installed();
    await project.peers('upgrade glue@2 --write');
    expect(dependenciesOf(project)).toEqual({ glue: '2.0.0', packer: '1.0.0' });
  },
);
