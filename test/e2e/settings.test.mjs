// Settings, hooks and commands that must not lead to a slip or a false alarm.
import { relative } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { readConfig } from '../../managers/pnpm/config';
import { workspaceFolders } from '../../managers/pnpm/workspaces';
import { folderFiles, patternLists } from '../support/patterns.mjs';
import { NEWEST, PNPM } from '../support/managers.mjs';
import { built } from '../support/project.mjs';
import {
  app,
  broken,
  configure,
  healthy,
  monorepo,
  peers,
  rejected,
  scenario,
  workspace,
} from '../support/scenario.mjs';

const FROM_10 = PNPM.slice(1);
const WARN = { env: { PEER_POLICY: 'warn' } };
const git = (project, line) =>
  project.exec([
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    ...line.split(' '),
  ]);
/** The library has no dev copy to load, which is not what these tests are about. */
const linked = (fields, host) => ({
  'peer-policy.json': { rules: { unshared: 'off' } },
  'package.json': monorepo(),
  'libs/lib/package.json': workspace('lib', undefined, fields),
  'apps/web/package.json': workspace('web', { lib: 'workspace:*', host }),
});
const withHooks = (hooks) =>
  `module.exports = require(${JSON.stringify(built('pnpm-hook.cjs'))}).withPeerPolicy({ hooks: { ${hooks} } });`;

/** The first install, `check` and a frozen install must agree. */
async function verdictIs(project, findings) {
  const outcome = { exit: findings.length > 0 ? 1 : 0 };
  await project.install(outcome);
  if (findings.length > 0) await project.install(WARN);
  expect(await project.findings()).toEqual(findings);
  await project.frozenInstall(outcome);
}

scenario(
  'add --save-peer is judged on the range that it saves',
  PNPM,
  { files: linked(peers({ host: '^1.0.0' }, { devDependencies: { host: '^1.0.0' } }), '^1.0.0') },
  async (project) => {
    await project.installed();
    await project.pm('--filter lib add --save-peer host@^2.0.0', { exit: 1, says: ['lib@1.0.0'] });
    await project.pm('--filter lib add --save-peer host@^2.0.0', WARN);
    await project.pm('--filter lib add --save-peer host@^1.0.0');
    expect(await project.findings()).toEqual([]);
  },
);

for (const [name, host, outcome] of [
  ['repairs', 'catalog:', {}],
  ['breaks', '1.0.0', { exit: 1, says: ['lib@1.0.0'] }],
]) {
  scenario(
    `an update of a catalog entry that is a peer range ${name}`,
    FROM_10,
    {
      settings: 'catalog:\n  host: ^1.0.0\n',
      files: linked(peers({ host: 'catalog:' }, { devDependencies: { host: 'catalog:' } }), host),
    },
    async (project) => {
      await project.installed();
      await project.pm(
        `${host === 'catalog:' ? '-r' : '--filter lib'} update --latest host`,
        outcome,
      );
    },
  );
}

for (const [name, managers, files, hooks, findings] of [
  [
    'rules from updateConfig',
    FROM_10,
    { 'package.json': broken },
    "updateConfig: (config) => ({ ...config, peerDependencyRules: { allowAny: ['host'] } })",
    [],
  ],
  [
    'a catalog from updateConfig',
    FROM_10,
    linked(peers({ host: 'catalog:' }), '2.0.0'),
    "updateConfig: (config) => ({ ...config, catalogs: { default: { host: '^1' } } })",
    ['incompatible apps/web lib>host 2.0.0'],
  ],
  [
    'a range that readPackage widens',
    PNPM,
    linked(peers({ host: '^1' }), '2.0.0'),
    "readPackage(one) { if (one.name === 'lib') one.peerDependencies.host = '*'; return one; }",
    [],
  ],
  [
    'a range that an async readPackage narrows',
    PNPM,
    linked(peers({ host: '*' }), '2.0.0'),
    "async readPackage(one) { if (one.name === 'lib') one.peerDependencies.host = '^1'; return one; }",
    ['incompatible apps/web lib>host 2.0.0'],
  ],
]) {
  scenario(
    `the project's own hooks count: ${name}`,
    managers,
    { files: { ...files, '.pnpmfile.cjs': withHooks(hooks) } },
    (project) => verdictIs(project, findings),
  );
}

scenario.slow(
  'a branch lockfile is judged on a detached HEAD, and when it is merged',
  PNPM,
  {
    settings: 'gitBranchLockfile: true\n',
    npmrc: 'git-branch-lockfile=true\n',
    files: { 'package.json': healthy, '.gitignore': 'node_modules\n' },
  },
  async (project) => {
    await git(project, 'init -q -b main');
    await project.hookUp();
    await project.pm('install --merge-git-branch-lockfiles');
    for (const line of ['add -A', 'commit -qm good', 'checkout -qb feature'])
      await git(project, line);
    project.write('package.json', broken);
    await project.install(WARN);
    for (const line of ['add -A', 'commit -qm broken', 'checkout -q --detach'])
      await git(project, line);
    // Earlier versions know only the main lockfile there, and refuse it themselves.
    await project.frozenInstall(/1[12]/.test(project.manager) ? rejected : { exit: 1 });
    await git(project, 'checkout -q feature');
    await project.pm('install --merge-git-branch-lockfiles', rejected);
  },
);

scenario.slow(
  'init guards a project with lockfileDir, or says why it cannot',
  PNPM,
  {
    settings: 'lockfileDir: locks\n',
    npmrc: 'lockfile-dir=locks\n',
    files: { 'package.json': healthy, 'locks/.keep': '' },
  },
  async (project) => {
    await project.install();
    if (/9|10/.test(project.manager))
      return project.cli('init', { exit: 2, says: ['lockfileDir'] });
    await project.cli('init');
    await project.frozenInstall();
    return project.add('host@2.0.0', rejected);
  },
);

scenario(
  'a command that we do not know is judged if it installs',
  ['pnpm12'],
  {
    settings: 'pipelines:\n  default: [build]\ntasks:\n  build: {}\n',
    files: { 'package.json': { ...broken, scripts: { build: 'echo built' } } },
  },
  async (project) => {
    await git(project, 'init -q -b main');
    await project.installed();
    await project.pm('build', { says: ['built'] });
    project.remove('node_modules');
    await project.pm('pipeline --full', rejected);
  },
);

scenario(
  'pnpm with current',
  ['pnpm11', 'pnpm12'],
  { files: { 'package.json': broken } },
  async (project) => {
    await project.installed();
    await project.pm('with current install --frozen-lockfile', rejected);
    await project.pm('with current remove plug');
  },
);

scenario(
  'each major reads peerDependencyRules where pnpm does',
  PNPM,
  {
    settings: 'peerDependencyRules:\n  allowAny: [other]\n',
    files: { 'package.json': { ...broken, pnpm: { peerDependencyRules: { allowAny: ['host'] } } } },
  },
  async (project) => {
    // pnpm 9 is strict whatever the rules, but leaves out of its warnings what they allow.
    const isOld = project.manager === 'pnpm9';
    const result = await project.pm(`install --config.strict-peer-dependencies=${!isOld}`, {
      exit: 'any',
    });
    const status = isOld ? Number(result.output.includes('unmet peer')) : result.status;
    project.remove('node_modules', project.lockfile);
    await project.hookUp();
    await verdictIs(project, status === 0 ? [] : ['incompatible . plug>host 2.0.0']);
    // With nothing installed and nothing pinned, pnpm is asked which one it is.
    project.remove('node_modules');
    expect((await project.report()).ok).toBe(status === 0);
  },
);

for (const [selector, value, findings] of [
  ['host@', '1.4.0', []],
  ['host@^1', '1.4.0', []],
  ['lib>host@>=2', '^1', ['incompatible apps/web lib>host 2.0.0']],
]) {
  scenario(
    `the override "${selector}" on a workspace's peer`,
    ['pnpm11', 'pnpm12'],
    { files: linked(peers({ host: '^2' }), '^2.0.0') },
    async (project) => {
      configure(project, 'overrides', { [selector]: value });
      await project.hookUp();
      await verdictIs(project, findings);
    },
  );
}

scenario(
  'the peers of a link: folder, whose manifest is JSON5',
  ['pnpm10', 'pnpm12'],
  {
    files: {
      'package.json': app({ host: '2.0.0', local: 'link:vendor/local' }),
      'vendor/local/package.json5':
        "{ name: 'local', version: '1.0.0', homepage: 'https://example.invalid/', peerDependencies: { host: '^1' } }",
    },
  },
  async (project) => {
    await project.hookUp();
    await verdictIs(project, ['incompatible . local>host 2.0.0']);
  },
);

scenario(
  'check sees what packageExtensions give a workspace',
  ['yarn4.0', 'yarn4'],
  {
    settings: 'packageExtensions:\n  "web@*":\n    dependencies:\n      host: 1.0.0\n',
    files: {
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', { plug: '1.0.0' }),
    },
  },
  async (project) => {
    await project.hookUp();
    await verdictIs(project, []);
  },
);

scenario(
  'check notices a changed portal',
  ['yarn3', 'yarn4'],
  {
    files: {
      'package.json': app({ host: '2.0.0', lib: 'portal:./vendor/lib' }),
      'vendor/lib/package.json': workspace('lib', { other: '^1.0.0' }, peers({ host: '^2' })),
    },
  },
  async (project) => {
    await project.installed();
    await project.peers('check');
    project.edit(
      'vendor/lib/package.json',
      ({ peerDependencies }) => (peerDependencies.host = '^1'),
    );
    await project.peers('check', { exit: 2, says: ['portal lib'] });
  },
);

scenario(
  'lockfileFilename',
  ['yarn3'],
  {
    settings: 'lockfileFilename: deps.lock\n',
    files: { 'package.json': app({ aging: '1.0.0', host: '2.0.0' }), 'deps.lock': '' },
  },
  async (project) => {
    project.remove('yarn.lock');
    await project.installed();
    await project.cli('fix --write');
    expect(project.read('deps.lock')).toContain('aging@npm:1.1.0');
  },
);

scenario(
  "check in a pruned layer does not call an absent workspace's baseline unused",
  [...NEWEST, 'npm', 'bun'],
  {
    files: {
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', healthy.dependencies),
      'apps/old/package.json': workspace('old', { host: '2.0.0', second: '1.0.0' }),
    },
  },
  async (project) => {
    await project.installed();
    await project.peers('baseline');
    project.remove('apps/old');
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'workspaces are those that pnpm finds, for random patterns',
  ['pnpm10', 'pnpm12'],
  { files: { 'package.json': { name: 'root' }, ...folderFiles } },
  async (project) => {
    for (const patterns of fc.sample(patternLists, {
      seed: 1,
      numRuns: Number(process.env.RUNS ?? 20),
    })) {
      project.write('pnpm-workspace.yaml', `packages: ${JSON.stringify(patterns)}\n`);
      const listed = JSON.parse(
        (await project.pm('ls -r --depth -1 --json', { exit: 'any' })).stdout,
      );
      // pnpm 12 refuses some patterns, and then there is no project to judge.
      if (listed.error?.code === 'ERR_PNPM_WORKSPACE_INVALID_GLOB') continue;
      const theirs = listed.map(({ path }) => relative(project.dir, path) || '.').sort();
      expect(workspaceFolders(readConfig(project.dir)).sort(), JSON.stringify(patterns)).toEqual(
        theirs,
      );
    }
  },
);
