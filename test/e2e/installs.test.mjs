// No install slips past the policy, and no repair is blocked by it.
import fs from 'node:fs';
import { expect } from 'vitest';
import { COMMANDS, HOOKED, NEWEST, PNPM, YARN } from '../support/managers.mjs';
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

const ourLines = ({ output }) => output.split('\n').filter((line) => line.includes('peer-policy:'));
const pinHost = (project, version, file = 'package.json') =>
  project.edit(file, ({ dependencies }) => (dependencies.host = version));

scenario.onEachKind(
  'every kind of install of a broken lockfile fails',
  HOOKED,
  { files: { 'package.json': monorepo(), 'apps/web/package.json': broken } },
  async (project) => {
    await project.installed();
    const lockfile = project.read(project.lockfile);
    await project.install(rejected);
    await project.install({ ...rejected, cwd: 'apps/web' });
    await project.install({ ...rejected, env: { CI: 'true' } });
    await project.frozenInstall(rejected);
    const others =
      project.family === 'yarn'
        ? ['--mode=skip-build', '--mode=update-lockfile']
        : [
            '--offline',
            '--lockfile-only',
            '--prefer-frozen-lockfile',
            '--filter app',
            '--prod',
            '--ignore-scripts',
          ];
    for (const flags of others) {
      project.remove('node_modules', 'apps/web/node_modules');
      await project.pm(`install ${flags}`, rejected);
    }
    if (project.family === 'pnpm')
      await project.exec([...COMMANDS[project.manager], '-C', project.dir, 'i'], {
        ...rejected,
        cwd: '..',
      });
    expect(project.read(project.lockfile)).toBe(lockfile);
  },
);

scenario(
  'each repair is judged on the graph that it produces',
  HOOKED,
  { files: { 'package.json': app({ aging: '1.0.0', host: '2.0.0' }) } },
  async (project) => {
    await project.installed();
    const start = project.snapshot();
    const repairs = [
      () => project.add('host@1.0.0'),
      () => project.pm('remove aging'),
      () => project.pm(project.family === 'yarn' ? 'up aging' : 'update --latest aging'),
      () => (pinHost(project, '1.0.0'), project.install()),
      () => (configure(project, 'overrides', { host: '1.0.0' }), project.install()),
      () => (
        pinHost(project, '1.0.0'),
        project.pm(
          project.family === 'yarn' ? 'install --no-immutable' : 'install --no-frozen-lockfile',
          { env: { CI: 'true' } },
        )
      ),
    ];
    for (const repair of repairs) {
      for (const [name, text] of Object.entries(start))
        project.write(name, Buffer.from(text, 'latin1'));
      await repair();
      expect(await project.findings()).toEqual([]);
    }
  },
);

scenario(
  'each way of breaking a passing project fails',
  HOOKED,
  { files: { 'package.json': healthy } },
  async (project) => {
    await project.installed();
    await project.install();
    const start = project.snapshot();
    const breakages = [
      () => project.add('host@2.0.0', rejected),
      () => project.pm('remove host', { exit: 1, says: ['missing'] }),
      () => (
        project.write('package.json', app({ plug: '1.0.0' })),
        project.install({ exit: 1, says: ['missing'] })
      ),
      () => (
        configure(project, 'packageExtensions', { 'plug@*': peers({ other: '*' }) }),
        project.install({ exit: 1, says: ['other is not provided'] })
      ),
    ];
    for (const breakage of breakages) {
      for (const [name, text] of Object.entries(start))
        project.write(name, Buffer.from(text, 'latin1'));
      await breakage();
    }
  },
);

scenario(
  'a package extension repairs',
  HOOKED,
  { files: { 'package.json': app({ kit: '1.0.0' }) } },
  async (project) => {
    await project.installed();
    configure(project, 'packageExtensions', { 'kit@*': { dependencies: { host: '1.0.0' } } });
    await project.install();
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'a catalog edit repairs, and breaks',
  ['yarn4', ...PNPM],
  {
    settings: 'catalog:\n  host: 2.0.0\n',
    files: { 'package.json': app({ host: 'catalog:', plug: '1.0.0' }) },
  },
  async (project) => {
    const file = project.family === 'yarn' ? '.yarnrc.yml' : 'pnpm-workspace.yaml';
    const pin = (version) =>
      project.write(file, project.read(file).replace(/host: .*/, `host: ${version}`));
    await project.installed();
    pin('1.0.0');
    // Before 10.24, pnpm installs such a lockfile frozen, so it is judged as it is.
    const isTaken = project.manager === 'pnpm9';
    await project.peers(
      'check',
      isTaken ? { exit: 1, says: ['may be behind'] } : { exit: 2, says: ['out of date'] },
    );
    await project.install();
    pin('2.0.0');
    await project.install(rejected);
  },
);

scenario(
  'dedupe repairs a duplicate',
  HOOKED,
  {
    packages: { 'single@1.0.0': {}, 'user@1.0.0': { dependencies: { single: '^1.0.0' } } },
    files: {
      'package.json': app({ user: '1.0.0' }),
      'peer-policy.json': { singletons: ['single'] },
    },
  },
  async (project) => {
    await project.installed();
    project.registry.publish('single@1.1.0', {});
    project.remove('../.cache', '../.yarn/berry/metadata');
    await project.add('single@1.1.0', { env: { PEER_POLICY: 'warn' } });
    // pnpm 12 has already moved the old copy along.
    await project.install({ exit: (await project.report()).ok ? 0 : 1 });
    await project.pm('dedupe');
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'a change to the policy, the baseline, a switch or the date applies to an install with nothing to do',
  HOOKED,
  {
    files: {
      'package.json': broken,
      'tomorrow.cjs':
        'const Real = Date; globalThis.Date = class extends Real { constructor(...args) { super(...(args.length ? args : ["3000-01-01"])); } };',
    },
  },
  async (project) => {
    const passesTwice = async (options) => (
      await project.install(options),
      project.install(options)
    );
    await project.installed();
    await passesTwice({ env: { IGNORE_PEER_DEPENDENCIES: 'host' } });
    await project.install(rejected);

    project.write('peer-policy.json', {
      exceptions: [{ peer: 'host', expires: '2999-12-31', reason: 'for now' }],
    });
    await passesTwice();
    await project.install({
      exit: 1,
      says: ['expired on 2999-12-31'],
      env: { NODE_OPTIONS: `--require "${project.path('tomorrow.cjs')}"` },
    });
    project.write('peer-policy.json', {});
    await project.install(rejected);

    await project.peers('baseline');
    await passesTwice();
    project.remove('peer-policy.baseline.json');
    await project.install(rejected);
  },
);

scenario(
  "an edit to a workspace's peer range, which no lockfile records, is judged",
  ['yarn4', ...PNPM],
  {
    files: {
      'package.json': monorepo(),
      'libs/lib/package.json': workspace('lib', undefined, peers({ host: '*' })),
      'apps/web/package.json': workspace('web', { host: '2.0.0', lib: 'workspace:*' }),
    },
  },
  async (project) => {
    await project.hookUp();
    await project.install();
    await project.install();
    project.write('libs/lib/package.json', workspace('lib', undefined, peers({ host: '1' })));
    await project.install({ exit: 1, says: ['lib@1.0.0'] });
  },
);

scenario.onEachKind(
  'a passing install prints nothing, or one line if there are warnings',
  HOOKED,
  { files: { 'package.json': healthy } },
  async (project) => {
    await project.hookUp();
    expect(ourLines(await project.install())).toEqual([]);
    project.write('peer-policy.json', { rules: { incompatible: 'warn' } });
    pinHost(project, '2.0.0');
    for (const install of [
      project.install,
      project.install,
      project.install,
      () => project.frozenInstall(),
    ]) {
      expect(ourLines(await install())).toEqual([
        expect.stringContaining('1 warning: incompatible host@2.0.0 (plug)'),
      ]);
    }
  },
);

scenario(
  "a repeat install keeps pnpm's shortcut, and remembers its verdict",
  ['pnpm11', 'pnpm12'],
  { files: { 'package.json': healthy } },
  async (project) => {
    project.write(
      '.pnpmfile.cjs',
      `module.exports = require(${JSON.stringify(built('pnpm-hook.cjs'))}).withPeerPolicy({
    hooks: { preResolution() { require('fs').writeFileSync(__dirname + '/../long-way', ''); } } });`,
    );
    await project.install();
    await project.install();
    const remembered = () =>
      fs.statSync(project.path('node_modules/.cache/peer-policy/verdict')).mtimeMs;
    const before = remembered();
    project.remove('../long-way');
    await project.install();
    expect([project.has('../long-way'), remembered()]).toEqual([false, before]);
    project.write('node_modules/.cache/peer-policy/verdict', '{"files":');
    await project.install();
  },
);

scenario.onEachKind(
  'a bad policy stops installs before anything is written, and nothing else',
  HOOKED,
  {
    files: {
      'package.json': { ...healthy, scripts: { hello: 'node -v' } },
      'peer-policy.json': '{\n  "rules": { "incompatable": "warn" }\n}\n',
    },
  },
  async (project) => {
    await project.hookUp();
    const before = project.snapshot();
    const { output } = await project.install({
      exit: 1,
      says: ['peer-policy.json:2:14', 'Did you mean "incompatible"?'],
    });
    expect(output).not.toMatch(/^\s+at /m);
    expect([
      project.has('node_modules'),
      project.read('package.json'),
      project.has('.pnp.cjs'),
    ]).toEqual([false, before['package.json'], false]);
    await project.install({ env: { PEER_POLICY: 'off' } });
    for (const command of [
      'why host',
      'run hello',
      'exec node -v',
      project.family === 'yarn' ? 'info' : 'list',
      'rebuild',
    ]) {
      // Yarn's rebuild is an install.
      await project.pm(command, {
        exit: project.family === 'yarn' && command === 'rebuild' ? 1 : 0,
      });
    }
  },
);

scenario(
  'dlx is left alone',
  HOOKED,
  {
    packages: {
      'tool@1.0.0': {
        bin: 'cli.js',
        dependencies: broken.dependencies,
        contents: { 'cli.js': '#!/usr/bin/env node\nconsole.log("tool ran");' },
      },
    },
    files: { 'package.json': broken },
  },
  async (project) => {
    await project.installed();
    expect(ourLines(await project.pm('dlx tool', { says: ['tool ran'] }))).toEqual([]);
  },
);

for (const [linker, managers] of [
  ['node-modules', YARN],
  ['pnpm', ['yarn4']],
  ['hoisted', PNPM],
]) {
  scenario(
    `nodeLinker: ${linker}`,
    managers,
    {
      settings: `nodeLinker: ${linker}\n`,
      npmrc: `node-linker=${linker}\n`,
      files: { 'package.json': broken },
    },
    async (project) => {
      await project.installed();
      await project.frozenInstall(rejected);
    },
  );
}

scenario('a CRLF checkout', NEWEST, { files: { 'package.json': broken } }, async (project) => {
  await project.installed();
  for (const [name, text] of Object.entries(project.snapshot())) {
    if (/(lock|\.json|\.ya?ml)$/.test(name)) project.write(name, text.replaceAll('\n', '\r\n'));
  }
  expect(await project.findings()).toEqual(['incompatible . plug>host 2.0.0']);
  await project.frozenInstall(rejected);
});

scenario(
  'a merge conflict in the lockfile is left for the install to resolve',
  ['yarn4', ...PNPM],
  { files: { 'package.json': healthy } },
  async (project) => {
    await project.installed();
    await project.exec(['git', 'init', '-q']);
    const git = (...args) =>
      project.exec(
        ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args],
        { exit: 'any' },
      );
    const commitWith = async (version) => (
      await project.add(`host@${version}`),
      git('add', 'package.json', project.lockfile).then(() => git('commit', '-qm', version))
    );
    await commitWith('1.0.0');
    await git('branch', 'side');
    await commitWith('1.2.0');
    await git('checkout', '-q', 'side');
    await commitWith('1.4.0');
    await git('merge', '-');
    project.write('package.json', app({ host: '1.4.0', plug: '1.0.0' }));
    await project.cli('check', { exit: 2, says: ['merge conflict'] });
    await project.install();
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'an install with the lockfile turned off does not slip past',
  PNPM,
  { files: { 'package.json': broken } },
  async (project) => {
    await project.hookUp();
    await project.pm(
      'install --no-lockfile',
      project.manager === 'pnpm12' ? { exit: 1, says: ['cannot be checked'] } : rejected,
    );
    await project.pm('install --no-lockfile', { env: { PEER_POLICY: 'warn' } });
  },
);

scenario(
  'a fault of our own fails the install, owns up, and names the way past',
  ['yarn4', 'pnpm10', 'pnpm12'],
  { files: { 'package.json': broken } },
  async (project) => {
    await project.hookUp();
    const copy = project.family === 'yarn' ? '.yarn/plugins/peer-policy.cjs' : '.pnpmfile.cjs';
    project.write(
      copy,
      project.read(copy).replaceAll('.ignoredPeers.includes(', '.ignoredPeers.noSuchMethod('),
    );
    const { output } = await project.install({
      exit: 1,
      says: ['a fault in peer-policy', 'PEER_POLICY=off'],
    });
    expect(output).not.toMatch(/^\s+at /m);
    await project.install({ env: { PEER_POLICY: 'off' } });
  },
);

scenario(
  'yarn plugin import sets it up by hand',
  YARN,
  { files: { 'package.json': broken } },
  async (project) => {
    await project.exec([...project.command, 'plugin', 'import', built('yarn-plugin.cjs')]);
    await project.install(rejected);
  },
);
