// A project as the `init` of 0.2.0 left it. Only the paths of its bundles matter, so each has a stand-in
// that loads as the bundle did, and checks nothing.
import { join } from 'node:path';
import { expect } from 'vitest';
import { GUARDED, repository } from '../support/managers.mjs';
import { filesIn } from '../support/project.mjs';
import { scenario } from '../support/scenario.mjs';

const standIn = (code = '') => `/*! peer-policy 0.2.0 (MIT) */\n${code}\n`;
const COMMANDS = { '.peer-policy/commands.cjs': standIn() };
const GUARD = {
  ...COMMANDS,
  '.peer-policy/guard.cjs': standIn(),
  '.peer-policy/judge.cjs': standIn(),
};
const BUNDLES = {
  yarn: {
    '.yarn/plugins/peer-policy.cjs': standIn(
      'module.exports = { name: "peer-policy", factory: () => ({}) };',
    ),
  },
  pnpm: {
    ...COMMANDS,
    '.peer-policy/pnpm-hook.cjs': standIn(
      'exports.alone = () => ({}); exports.withPeerPolicy = (own) => own;',
    ),
  },
  npm: GUARD,
  bun: GUARD,
};

const left = (part) => filesIn(join(repository, 'test/fixtures/release-0.2', part));

function optionsFor(manager) {
  const [family] = /^[a-z]+/.exec(manager);
  const files = { ...left('common'), ...left(family), ...BUNDLES[family] };
  return { files, npmrc: 'legacy-peer-deps=true\n' };
}

const rejected = { exit: 1, says: ['incompatible', 'aging@1.0.0'] };

async function breaks(project) {
  await project.add('aging@1.0.0 -E', { env: { PEER_POLICY: 'warn' } });
  await project.frozenInstall(rejected);
}

scenario(
  'its policy and baseline open, init takes it over, and its paths keep working',
  ['yarn4', 'pnpm10', 'pnpm12', ...GUARDED],
  optionsFor,
  async (project) => {
    project.edit('package.json', (manifest) => (manifest.type = 'module'));
    const { postprepare } = project.json('package.json').scripts ?? {};
    const stored = () => ['peer-policy.json', 'peer-policy.baseline.json'].map(project.read);
    const before = stored();
    await project.install();
    const { ok, accepted } = JSON.parse((await project.cli('check --json')).stdout);
    expect([ok, accepted.map((one) => one.package)]).toEqual([true, ['plug', 'second']]);

    const lockfile = project.read(project.lockfile);
    await project.cli('init', { says: ['From now on'] });
    await project.cli('init', { says: ['Nothing was changed'] });
    expect([stored(), project.read(project.lockfile)]).toEqual([before, lockfile]);
    expect(project.has(`.peer-policy/${project.json('.peer-policy/schema.json').$ref}`)).toBe(true);
    await project.frozenInstall();

    await breaks(project);
    if (project.family === 'yarn') return void (await project.peers('check', rejected));
    for (const path of ['.peer-policy', '.peer-policy/commands.cjs', '.peer-policy/index.js'])
      await project.sh(`node ${path} check`, rejected);
    if (postprepare) await project.sh(postprepare, rejected);
  },
);

scenario(
  'a pnpmfile with hooks of its own stays as it is',
  ['pnpm10', 'pnpm12'],
  optionsFor,
  async (project) => {
    const pnpmfile = `module.exports = { hooks: {} };\nmodule.exports = module.require("./.peer-policy/pnpm-hook.cjs").withPeerPolicy(module.exports);\n`;
    project.write('.pnpmfile.cjs', pnpmfile);
    await project.pm('install --no-frozen-lockfile');
    await project.cli('init', { says: ['From now on'] });
    expect(project.read('.pnpmfile.cjs')).toBe(pnpmfile);
    await project.frozenInstall();
    await breaks(project);
    project.write('use.mjs', 'import { withPeerPolicy } from "./.peer-policy/pnpm-hook.cjs";');
    await project.sh('node use.mjs');
  },
);
