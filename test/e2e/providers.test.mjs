// Which copy a package gets, in the layouts that real projects use.
import { expect } from 'vitest';
import { HOOKED, NEWEST, PNPM, YARN } from '../support/managers.mjs';
import { brief } from '../support/project.mjs';
import { recorded } from '../support/recorded/index.mjs';
import { tarball } from '../support/registry.mjs';
import {
  app,
  broken,
  configure,
  monorepo,
  peers,
  rejected,
  scenario,
  workspace,
} from '../support/scenario.mjs';

/**
 * The install and `check` must agree on exactly these findings. `unrecorded` lists the managers for
 * which a recorded lockfile would not do.
 */
function verdict(name, managers, options, expected) {
  async function run(project) {
    const findings = typeof expected === 'function' ? expected(project) : expected;
    await options.before?.(project);
    let status;
    await project.step(async () => {
      if (project.family === 'npm')
        return void (await project.pm(`install ${options.npmFlags ?? '--legacy-peer-deps'}`));
      await project.hookUp();
      ({ status } = await project.install({ exit: 'any' }));
      if (status !== 0) await project.install({ env: { PEER_POLICY: 'warn' } });
    });
    const report = await project.report();
    expect(report.findings.map(brief)).toEqual(findings);
    if (project.family !== 'npm' && !project.isReplayed) expect(status).toBe(report.ok ? 0 : 1);
  }
  const { unrecorded = [] } = options;
  recorded(
    name,
    managers.filter((one) => !unrecorded.includes(one)),
    options,
    run,
  );
  scenario(name, unrecorded, options, run);
}

const withNpm = [...NEWEST, 'npm'];
const mixed = ['yarn3', 'yarn4', 'pnpm9', 'pnpm12'];
const manifest = (fields) => JSON.stringify({ name: 'host', ...fields });

verdict(
  'a peer passes through a package that does not declare it, except under Yarn',
  withNpm,
  { files: { 'package.json': app({ host: '1.0.0', kit: '1.0.0' }) } },
  ({ family }) => (family === 'yarn' ? ['missing . plug>host -'] : []),
);
verdict(
  'the nearest provider counts',
  NEWEST,
  { files: { 'package.json': app({ bundle: '1.0.0', host: '1.0.0' }) } },
  ['incompatible . plug>host 2.0.0'],
);
verdict(
  'an alias is judged by its own version',
  [...mixed, 'npm'],
  { files: { 'package.json': app({ host: 'npm:fork@1.2.0', modern: '1.0.0', plug: '1.0.0' }) } },
  ['incompatible . modern>host 1.2.0'],
);
verdict(
  'a tarball is judged by its own version',
  [...mixed, 'npm'],
  {
    files: {
      'package.json': app({ host: 'file:./vendor/host.tgz', plug: '1.0.0' }),
      'vendor/host.tgz': tarball({ 'package.json': manifest({ version: '2.5.0' }) }),
    },
  },
  ['incompatible . plug>host 2.5.0'],
);
for (const [protocol, managers] of [
  ['file', [...mixed, 'npm']],
  ['link', mixed],
  ['portal', ['yarn3', 'yarn4']],
]) {
  verdict(
    `a ${protocol}: folder is judged by its manifest`,
    managers,
    {
      files: {
        'package.json': app({ host: `${protocol}:./vendor/my host`, plug: '1.0.0' }),
        'vendor/my host/package.json': manifest({ version: '2.5.0' }),
      },
    },
    ['incompatible . plug>host 2.5.0'],
  );
}
verdict(
  'a git commit is judged by its own version',
  ['pnpm9', 'pnpm12', 'npm'],
  {
    files: { 'package.json': app({}), '../host/package.json': manifest({ version: '2.5.0' }) },
    // A commit's hash differs from run to run.
    unrecorded: ['pnpm9', 'pnpm12', 'npm'],
    async before(project) {
      await project.exec(
        [
          'sh',
          '-c',
          'git init -q && git add . && git -c user.name=test -c user.email=test@example.invalid commit -qm first',
        ],
        { cwd: '../host' },
      );
      project.write(
        'package.json',
        app({ host: `git+file://${project.path('../host')}`, plug: '1.0.0' }),
      );
    },
  },
  ['incompatible . plug>host 2.5.0'],
);

const patch = (id) =>
  `diff --git a/index.js b/index.js\n--- a/index.js\n+++ b/index.js\n@@ -1 +1 @@\n-module.exports = "${id}";\n+module.exports = "patched";\n`;
verdict(
  'patched packages ask and provide as before',
  mixed,
  {
    files: {
      'package.json': broken,
      'patches/host.patch': patch('host@2.0.0'),
      'patches/plug.patch': patch('plug@1.0.0'),
    },
    before(project) {
      if (project.family === 'pnpm')
        return configure(project, 'patchedDependencies', {
          'host@2.0.0': 'patches/host.patch',
          'plug@1.0.0': 'patches/plug.patch',
        });
      project.write(
        'package.json',
        app({
          host: 'patch:host@npm%3A2.0.0#./patches/host.patch',
          plug: 'patch:plug@npm%3A1.0.0#./patches/plug.patch',
        }),
      );
    },
  },
  ['incompatible . plug>host 2.0.0'],
);

verdict(
  'a range that cannot be read is reported, not taken for "*"',
  mixed,
  {
    packages: { 'vague@1.0.0': peers({ host: 'the new one' }) },
    files: { 'package.json': app({ host: '2.0.0', vague: '1.0.0' }) },
    // Yarn's lockfile has lost the range, which is read from the package in its cache.
    unrecorded: ['yarn3', 'yarn4'],
  },
  ['invalid-range . vague>host 2.0.0'],
);
verdict(
  "a real @types peer is judged, and Yarn's implicit ones are not",
  ['yarn3', 'yarn4'],
  {
    packages: { 'typed@1.0.0': peers({ '@types/node': '*', host: '*' }) },
    files: { 'package.json': app({ host: '2.0.0', typed: '1.0.0' }) },
  },
  ['missing . typed>@types/node -'],
);
verdict(
  'names that objects already have are only names',
  NEWEST,
  {
    packages: {
      'constructor@2.0.0': {},
      'asker@1.0.0': peers({ constructor: '^1.0.0', valueof: '*' }),
    },
    files: { 'package.json': app({ asker: '1.0.0', constructor: '2.0.0' }) },
  },
  ['missing . asker>valueof -', 'incompatible . asker>constructor 2.0.0'],
);

const library = (fields) => workspace('lib', undefined, peers({ host: '^1.0.0' }, fields));
verdict(
  "a dev copy hides no consumer's gap, even beside a consumer that provides the same copy",
  HOOKED,
  {
    files: {
      'package.json': monorepo(),
      'libs/lib/package.json': library({ devDependencies: { host: '1.0.0' } }),
      ...Object.fromEntries(
        ['a', 'b', 'c'].map((name) => [
          `apps/${name}/package.json`,
          workspace(name, { lib: 'workspace:*', ...(name !== 'b' && { host: '1.0.0' }) }),
        ]),
      ),
    },
  },
  ['missing apps/b lib>host -'],
);
verdict(
  "a workspace passes its consumer's peer on to the workspaces below it",
  mixed,
  {
    files: {
      'package.json': monorepo(),
      'libs/lib/package.json': library(),
      'libs/mid/package.json': workspace('mid', { lib: 'workspace:*' }, peers({ host: '*' })),
      'apps/web/package.json': workspace('web', { host: '2.0.0', mid: 'workspace:*' }),
    },
  },
  ({ family }) => [
    'incompatible apps/web lib>host 2.0.0',
    ...(family === 'pnpm' ? ['unshared apps/web mid>host -'] : []),
  ],
);
verdict(
  "a workspace's own problem is not held against its consumers",
  mixed,
  {
    files: {
      'package.json': monorepo(),
      'libs/lib/package.json': workspace('lib', broken.dependencies, peers({ other: '*' })),
      'apps/web/package.json': workspace('web', { lib: 'workspace:*', other: '1.0.0' }),
    },
  },
  ({ family }) => [
    'incompatible libs/lib plug>host 2.0.0',
    ...(family === 'pnpm' ? ['unshared apps/web lib>other -'] : []),
  ],
);
verdict(
  'a declared peer is passed on to dependencies, but not to dev tools',
  NEWEST,
  {
    files: {
      'package.json': app(
        { plug: '1.0.0' },
        peers({ host: '^1.0.0' }, { devDependencies: { second: '1.0.0' } }),
      ),
    },
  },
  ['missing . second>host -'],
);
const rootSupplies = {
  'package.json': monorepo({ dependencies: { host: '1.0.0' } }),
  'libs/lib/package.json': library(),
  'apps/web/package.json': workspace('web', { lib: 'workspace:*' }),
};
verdict(
  "the root may supply a workspace's peer under pnpm only",
  NEWEST,
  { files: rootSupplies },
  ({ family }) => (family === 'yarn' ? ['missing apps/web lib>host -'] : []),
);
verdict(
  'with autoInstallPeers a consumer need not declare the peer, which `undeclared` can still tell',
  ['pnpm9', 'pnpm12'],
  {
    autoInstallPeers: true,
    files: {
      ...rootSupplies,
      'package.json': monorepo(),
      'libs/lib/package.json': library({ devDependencies: { host: '1.0.0' } }),
      'peer-policy.json': { rules: { undeclared: 'warn' } },
    },
  },
  ['undeclared apps/web lib>host 1.0.0'],
);
verdict(
  'an injected workspace is judged for its consumer',
  PNPM,
  {
    files: {
      'package.json': monorepo(),
      'libs/lib/package.json': library({ devDependencies: { host: '1.0.0' } }),
      'apps/web/package.json': workspace(
        'web',
        { host: '2.0.0', lib: 'workspace:*' },
        { dependenciesMeta: { lib: { injected: true } } },
      ),
    },
  },
  ['incompatible apps/web lib>host 2.0.0'],
);
verdict(
  'a catalog gives both versions and ranges',
  ['yarn4', ...PNPM],
  {
    settings: 'catalog:\n  host: ^2.0.0\ncatalogs:\n  old:\n    host: ^1.0.0\n',
    files: {
      'package.json': monorepo(),
      'libs/lib/package.json': workspace('lib', undefined, peers({ host: 'catalog:old' })),
      'apps/web/package.json': workspace('web', { host: 'catalog:', lib: 'workspace:*' }),
    },
  },
  ['incompatible apps/web lib>host 2.0.0'],
);
verdict(
  'npm: workspaces, and a copy that is there by accident',
  ['npm'],
  {
    files: {
      'package.json': monorepo(),
      'libs/lib/package.json': workspace('lib', undefined, peers({ other: '^2.0.0' })),
      'apps/web/package.json': workspace('web', {
        carrier: '1.0.0',
        lib: '*',
        other: '1.0.0',
        soft: '1.0.0',
      }),
      'peer-policy.json': { rules: { undeclared: 'warn' } },
    },
  },
  ['incompatible apps/web lib>other 1.0.0', 'undeclared apps/web soft>host 1.2.0'],
);
verdict(
  'npm: a copy fetched only for an optional peer',
  ['npm'],
  {
    npmFlags: '--no-audit',
    packages: {
      'late@1.0.0': peers({ host: '2' }, { peerDependenciesMeta: { host: { optional: true } } }),
      'wrapper@1.0.0': { dependencies: { late: '1.0.0' } },
    },
    files: { 'package.json': app({ kit: '1.0.0', wrapper: '1.0.0' }) },
  },
  ['stray . late>host 2.0.0'],
);
verdict(
  'npm: an override replaces a peer range, as npm has it',
  ['npm'],
  {
    npmFlags: '--no-audit',
    files: { 'package.json': { ...broken, overrides: { host: '$host' } } },
  },
  [],
);
verdict(
  'npm: lockfile version 2',
  ['npm'],
  { npmFlags: '--legacy-peer-deps --lockfile-version=2', files: { 'package.json': broken } },
  ['incompatible . plug>host 2.0.0'],
);

recorded(
  'the version 6 lockfile',
  ['pnpm8'],
  {
    packages: { '@ui/button@1.0.0': peers({ host: '^2.0.0' }) },
    files: {
      'package.json': monorepo(),
      'vendor/host/package.json': manifest({ version: '2.5.0' }),
      'apps/a/package.json': workspace('a', { '@ui/button': '1.0.0', host: 'npm:fork@1.2.0' }),
      'apps/b/package.json': workspace('b', { host: 'file:../../vendor/host', relay: '1.0.0' }),
    },
  },
  async (project) => {
    await project.locked();
    expect(await project.findings()).toEqual([
      'incompatible apps/a @ui/button>host 1.2.0',
      'incompatible apps/b plug>host 2.5.0',
    ]);
  },
);

scenario(
  'the v13 lockfile reads as version 9 does',
  ['pnpm12'],
  {
    settings: 'catalog:\n  host: ^2.0.0\n',
    packages: { 'deep@1.0.0': peers({ relay: '*' }, { dependencies: { kit: '1.0.0' } }) },
    files: {
      'package.json': monorepo(),
      'peer-policy.json': { singletons: ['plug'] },
      'libs/lib/package.json': library(),
      'apps/a/package.json': workspace('a', {
        bundle: '1.0.0',
        deep: '1.0.0',
        host: '1.0.0',
        relay: '1.0.0',
      }),
      'apps/b/package.json': workspace('b', {
        deep: '1.0.0',
        host: 'catalog:',
        lib: 'workspace:*',
        relay: '1.0.0',
      }),
      'apps/c/package.json': workspace('c', { deep: '1.0.0', relay: '1.0.0', soft: '^1.0.0' }),
      'apps/d/package.json': workspace('d', {
        host: 'npm:fork@1.2.0',
        lib: 'workspace:^',
        modern: '1.0.0',
      }),
    },
  },
  async (project) => {
    await project.installed();
    const before = await project.report();
    expect(before.findings.length).toBeGreaterThan(4);
    project.append('pnpm-workspace.yaml', 'lockfile:\n  format: v13\n');
    await project.install({ env: { PEER_POLICY: 'warn' } });
    expect(project.read(project.lockfile)).toMatch(/"lockfileVersion": "13/);
    expect(await project.report()).toEqual(before);
    await project.frozenInstall(rejected);
  },
);

scenario(
  'a lockfile with two documents',
  ['pnpm11', 'pnpm12'],
  { files: { 'package.json': broken } },
  async (project) => {
    await project.hookUp();
    await project.pm('add --config other@1.0.0', { env: { PEER_POLICY: 'warn' } });
    await project.install({ env: { PEER_POLICY: 'warn' } });
    expect(project.read(project.lockfile).match(/^lockfileVersion/gm)).toHaveLength(2);
    expect(await project.findings()).toEqual(['incompatible . plug>host 2.0.0']);
    await project.frozenInstall(rejected);
  },
);

scenario(
  'a lockfile for each workspace',
  PNPM,
  {
    settings: 'sharedWorkspaceLockfile: false\n',
    npmrc: 'shared-workspace-lockfile=false\n',
    files: {
      'package.json': monorepo(),
      'libs/lib/package.json': library(),
      'apps/old/package.json': { ...broken, name: 'old' },
      'apps/web/package.json': workspace('web', {
        host: '2.0.0',
        lib: 'workspace:*',
        plug: '1.0.0',
      }),
      'peer-policy.json': { exceptions: [{ workspace: 'apps/old', reason: 'not shipped' }] },
    },
  },
  async (project) => {
    await project.hookUp();
    await project.install({ exit: 1, says: [/in +apps\/web$/m, 'lib@1.0.0'] });
    await project.install({ env: { PEER_POLICY: 'warn' } });
    expect(await project.findings('', { cwd: 'apps/web' })).toEqual([
      'incompatible apps/web lib>host 2.0.0',
      'incompatible apps/web plug>host 2.0.0',
    ]);
    await project.frozenInstall(rejected);
    project.edit('apps/web/package.json', ({ dependencies }) => (dependencies.host = '1.0.0'));
    await project.install();
    await project.frozenInstall();
  },
);

scenario(
  '`optional:` is recovered from a lockfile that was written before the plugin',
  YARN,
  { files: { 'package.json': app({ host: '2.0.0', proto: '1.0.0' }) } },
  async (project) => {
    await project.install();
    const lockfile = project.read('yarn.lock');
    await project.hookUp();
    expect((await project.report()).findings).toMatchObject([
      { rule: 'incompatible', range: '^1.0.0', optional: true },
    ]);
    await project.frozenInstall({ exit: 1, says: ['wants ^1.0.0 (optional)'] });
    await project.pm('remove host');
    expect(lockfile).toContain('host: "*"');
  },
);

scenario(
  '`optional:` keeps its text in package.json, whatever the switches say',
  HOOKED,
  {
    files: {
      'package.json': app(
        { proto: '1.0.0' },
        peers(
          { fork: '^1.0.0', host: 'optional:^1.0.0' },
          { peerDependenciesMeta: { fork: { optional: true } } },
        ),
      ),
    },
  },
  async (project) => {
    await project.hookUp();
    await project.add('other@1.0.0', { env: { PEER_POLICY: 'off' } });
    const { peerDependencies, peerDependenciesMeta } = project.json('package.json');
    expect([peerDependencies, peerDependenciesMeta]).toEqual([
      { fork: '^1.0.0', host: 'optional:^1.0.0' },
      { fork: { optional: true } },
    ]);
    expect(await project.findings()).toEqual([]);
    project.edit(
      'package.json',
      (fields) => (fields.devDependencies = { second: 'optional:^1.0.0' }),
    );
    await project.install({
      exit: 1,
      env: { PEER_POLICY: 'off' },
      says: ['second', 'belongs in peerDependencies'],
    });
  },
);

scenario(
  'a lost `optional:` raises no alarm in an install that has not fetched the package',
  ['yarn3', 'yarn4'],
  { files: { 'package.json': app({ proto: '1.0.0' }) } },
  async (project) => {
    await project.install();
    await project.hookUp();
    project.remove('../.yarn', '.yarn/cache');
    await project.pm('install --mode=update-lockfile');
  },
);

recorded(
  "npm: an incompatible copy that is another package's is named",
  ['npm'],
  {
    packages: {
      'late@1.0.0': peers({ host: '2' }, { peerDependenciesMeta: { host: { optional: true } } }),
    },
    files: { 'package.json': app({ carrier: '1.0.0', late: '1.0.0' }) },
  },
  async (project) => {
    await project.installed();
    await project.cli('check', {
      exit: 1,
      says: ['this host is not declared here, but comes with carrier'],
    });
  },
);

scenario(
  'npm: the baseline entry of a stray covers the copy that takes its place, until one is declared',
  ['npm'],
  {
    npmrc: 'legacy-peer-deps=true\n',
    packages: {
      'late@1.0.0': peers({ host: '2' }, { peerDependenciesMeta: { host: { optional: true } } }),
    },
    files: {
      'package.json': app({ carrier: '1.0.0', late: '1.0.0' }),
      'peer-policy.json': {},
      'peer-policy.baseline.json': {
        version: 1,
        findings: [{ workspace: '.', rule: 'stray', peer: 'host', package: 'late', found: '2.x' }],
      },
    },
  },
  async (project) => {
    await project.install();
    await project.cli('baseline --prune');
    await project.cli('check', { says: ['no problems (1 accepted)'] });
    await project.pm('add host@1.0.0');
    await project.cli('check', { exit: 1, says: ['late@1.0.0'] });
  },
);
