// init, the baseline, and lockfiles that cannot be checked.
import fs from 'node:fs';
import { expect } from 'vitest';
import { HOOKED, NEWEST, PNPM, YARN } from '../support/managers.mjs';
import { built } from '../support/project.mjs';
import { recorded } from '../support/recorded/index.mjs';
import {
  app,
  broken,
  configure,
  healthy,
  monorepo,
  peers,
  scenario,
  workspace,
} from '../support/scenario.mjs';

const fresh = (files) => ({
  files: { 'package.json': broken, 'peer-policy.json': null, ...files },
});
const withoutChecksum = (lockfile) =>
  lockfile.replace(/^\s*"?pnpmfileChecksum.*\n+/m, '\n').replace(/\n+/g, '\n');

scenario(
  'init keeps CI green, moves no version, and stops the next problem',
  HOOKED,
  fresh({ 'package.json': app({ host: '^1.0.0', modern: '1.0.0' }) }),
  async (project) => {
    await project.install();
    const lockfile = project.read(project.lockfile);
    project.registry.publish('host@1.9.0', {});
    await project.cli('init', { says: ['accepts 1 finding'] });
    expect(withoutChecksum(project.read(project.lockfile))).toBe(withoutChecksum(lockfile));
    expect(project.has(project.json('peer-policy.json').$schema)).toBe(true);

    const adopted = project.snapshot();
    await project.cli('init', { says: ['Nothing was changed'] });
    expect(project.snapshot()).toEqual(adopted);
    await project.frozenInstall();
    await project.install();
    expect(project.read(project.lockfile)).toBe(adopted[project.lockfile]);
    await project.add('host@2.0.0 plug@1.0.0', { exit: 1, says: ['plug@1.0.0'] });
  },
);

scenario(
  'init with the v13 lockfile',
  ['pnpm12'],
  { ...fresh(), settings: 'lockfile:\n  format: v13\n' },
  async (project) => {
    await project.install();
    await project.cli('init');
    await project.frozenInstall();
    await project.add('second@1.0.0', { exit: 1, says: ['second@1.0.0'] });
  },
);

scenario('init before any install', NEWEST, fresh(), async (project) => {
  await project.cli('init');
  await project.frozenInstall();
  expect((await project.report()).accepted).toHaveLength(1);
});

scenario(
  'init from a newer release updates the copy, and never adds to the baseline',
  NEWEST,
  fresh({ 'package.json': healthy }),
  async (project) => {
    await project.hookUp();
    await project.install();
    await project.cli('init');
    await project.add('modern@1.0.0', { env: { PEER_POLICY: 'warn' } });
    const [copy, source] =
      project.family === 'yarn'
        ? ['.yarn/plugins/peer-policy/plugin', 'yarn-plugin.cjs']
        : ['.peer-policy/pnpm-hook', 'pnpm-hook.cjs'];
    const before = project.snapshot();
    project.append(copy, '// older\n');
    project.write(
      '.yarnrc.yml',
      project.has('.yarnrc.yml')
        ? project.read('.yarnrc.yml').replace(/checksum: \w+\n +/, '')
        : '',
    );
    await project.cli('init', { says: ['not in the baseline'] });
    expect(project.read(copy) === fs.readFileSync(built(source), 'utf8')).toBe(true);
    await project.frozenInstall({ exit: 1, says: ['modern@1.0.0'] });
    for (const name of ['peer-policy.baseline.json', project.lockfile])
      expect(project.read(name)).toBe(before[name]);
  },
);

const mark = 'fs.writeFileSync(process.env.HOME + "/ran", "")';
const adding = `readPackage(pkg) { ${mark}; if (pkg.name === "app") pkg.dependencies.other = "1.0.0"; return pkg; }`;
for (const [file, text, managers] of [
  ['.pnpmfile.cjs', `const fs = require("fs");\nmodule.exports = { hooks: { ${adding} } };`, PNPM],
  [
    '.pnpmfile.mjs',
    `import fs from "node:fs";\nexport const hooks = { async ${adding} };\n`,
    ['pnpm11', 'pnpm12'],
  ],
]) {
  scenario(`init keeps ${file} working`, managers, fresh({ [file]: text }), async (project) => {
    await project.install();
    await project.cli('init');
    await project.cli('init', { says: ['Nothing was changed'] });
    project.remove('../ran');
    await project.frozenInstall();
    expect([project.has('../ran'), project.has('node_modules/other')]).toEqual([true, true]);
    await project.add('second@1.0.0', { exit: 1, says: ['second@1.0.0'] });
  });
}

scenario(
  'init keeps other Yarn plugins, and the comments beside them',
  YARN,
  {
    ...fresh({
      'hello.cjs':
        'module.exports = { name: "hello", factory: () => ({ hooks: { afterAllInstalled() { console.log("hello plugin"); } } }) };',
    }),
    settings: 'plugins:\n  # ours\n  - ./hello.cjs\n\n# the end\n',
  },
  async (project) => {
    await project.install();
    await project.cli('init');
    expect(project.read('.yarnrc.yml')).toContain(
      'plugins:\n  # ours\n  - ./hello.cjs\n  - path: .yarn/plugins/peer-policy/plugin\n\n# the end\n',
    );
    await project.add('second@1.0.0', { exit: 1, says: ['hello plugin', 'second@1.0.0'] });
  },
);

scenario(
  'init refreshes the entry of a workspace that uses `optional:`',
  ['yarn3', 'yarn4'],
  fresh({ 'package.json': app({ other: '1.0.0' }, peers({ host: '*' })) }),
  async (project) => {
    await project.install();
    project.edit(
      'package.json',
      ({ peerDependencies }) => (peerDependencies.host = 'optional:^1.0.0'),
    );
    await project.cli('init');
    await project.frozenInstall();
  },
);

scenario(
  'init warns of files that git would ignore',
  NEWEST,
  fresh({ '.gitignore': '.yarn\n.peer-policy\n' }),
  async (project) => {
    await project.exec(['git', 'init', '-q']);
    await project.install();
    await project.cli('init', {
      says: [
        project.family === 'yarn'
          ? /git ignores[^]*plugins\/peer-policy\/plugin/
          : /git ignores[^]*pnpm-hook/,
      ],
    });
  },
);

scenario(
  'an init that fails leaves nothing behind',
  NEWEST,
  fresh({ 'package.json': app({ unpublished: '1.0.0' }) }),
  async (project) => {
    const before = project.snapshot();
    await project.cli('init', { exit: 2, says: ['unpublished', 'Nothing was written'] });
    expect(project.snapshot()).toEqual(before);
    expect(project.has('.peer-policy')).toBe(false);
  },
);

scenario(
  'init --no-guard leaves the scripts alone, and says how to check in CI',
  ['npm'],
  fresh(),
  async (project) => {
    await project.installed();
    await project.cli('init --no-guard', { says: ['peer-policy check'] });
    expect([
      project.json('package.json').scripts,
      fs.readdirSync(project.path('.peer-policy')),
    ]).toEqual([undefined, ['schema']]);
    expect(await project.report()).toMatchObject({
      ok: true,
      manager: 'npm',
      accepted: [{ package: 'plug' }],
    });
  },
);

scenario(
  'baseline rewrites, and --prune only removes',
  NEWEST,
  { files: { 'package.json': broken } },
  async (project) => {
    const listed = () =>
      project.json('peer-policy.baseline.json').findings.map((entry) => entry.package);
    await project.installed();
    await project.peers('baseline', { env: { IGNORE_PEER_DEPENDENCIES: 'host' } });
    expect(listed()).toEqual(['plug']);
    project.write('package.json', app({ host: '2.0.0', second: '1.0.0' }));
    await project.install({ exit: 1, says: ['second@1.0.0', 'unused-exception'] });
    await project.install({ env: { PEER_POLICY: 'warn' } });
    await project.peers('baseline --prune', { says: ['0 added, 1 removed'] });
    expect(listed()).toEqual([]);
    project.write('peer-policy.baseline.json', '<<<<<<< HEAD\n=======\n>>>>>>> main\n');
    await project.peers('check', { exit: 2, says: ['peer-policy.baseline.json:1:1', 'conflict'] });
    await project.peers('baseline');
    expect(listed()).toEqual(['second']);
  },
);

recorded(
  "pnpm's peerDependencyRules count as exceptions",
  ['pnpm9', 'pnpm12'],
  {
    files: {
      'package.json': app({ host: '2.0.0', plug: '1.0.0', second: '1.0.0', needy: '1.0.0' }),
    },
    packages: { 'needy@1.0.0': peers({ '@ui/core': '*' }) },
  },
  async (project) => {
    configure(project, 'peerDependencyRules', {
      ignoreMissing: ['@ui/*'],
      allowedVersions: { 'plug@>=1>host': '2' },
    });
    await project.installed();
    const { findings, accepted } = await project.report();
    expect(findings.map((finding) => finding.package)).toEqual(['second']);
    expect(accepted.map(({ reason }) => reason)).toEqual([
      "pnpm's peerDependencyRules.ignoreMissing",
      "pnpm's peerDependencyRules.allowedVersions",
    ]);
  },
);

scenario(
  'a lockfile that cannot be checked is exit 2, with the cause',
  [...NEWEST, 'yarn3', 'npm'],
  {
    files: { 'package.json': monorepo(), 'apps/web/package.json': healthy },
  },
  async (project) => {
    await project.installed();
    const [lockfile, manifest] = [
      project.read(project.lockfile),
      project.read('apps/web/package.json'),
    ];
    const damages = [
      [/absent or empty/, () => project.write(project.lockfile, '')],
      [
        /merge conflict/,
        () => project.write(project.lockfile, `<<<<<<< HEAD\n${lockfile}=======\n>>>>>>> main\n`),
      ],
      [
        /cut short|closing quote|expected/,
        () => project.write(project.lockfile, lockfile.slice(0, lockfile.length * 0.7)),
      ],
      [
        /version 99/,
        () =>
          project.write(
            project.lockfile,
            lockfile.replace(/(lockfileVersion"?: '?|__metadata:\n {2}version: )\d+/, '$199'),
          ),
      ],
      [/asks for host@2.0.0/, () => project.write('apps/web/package.json', broken)],
      [
        /apps\/new/,
        () => project.write('apps/new/package.json', workspace('new', { plug: '1.0.0' })),
      ],
    ];
    // `npm ci` takes a lockfile that has a package too many.
    if (project.family !== 'npm')
      damages.unshift([
        /no longer asks for plug/,
        () => project.write('apps/web/package.json', app({ host: '1.0.0' })),
      ]);
    for (const [cause, damage] of damages) {
      damage();
      const { stdout, output } = await project.cli('check --json', { exit: 2, says: [cause] });
      expect([stdout, /^\s+at /m.test(output)]).toEqual(['', false]);
      project.write(project.lockfile, lockfile);
      project.write('apps/web/package.json', manifest);
    }
  },
);

scenario(
  'an override that the lockfile does not have yet is exit 2',
  NEWEST,
  { files: { 'package.json': healthy } },
  async (project) => {
    await project.installed();
    configure(project, 'overrides', { host: '2.0.0' });
    await project.peers('check', { exit: 2, says: ['out of date'] });
  },
);

scenario(
  'the standalone command needs no plugin, and writes nothing',
  YARN,
  { files: { 'package.json': broken } },
  async (project) => {
    await project.install();
    project.remove('.yarn/install-state.gz');
    const before = project.snapshot();
    project.registry.requests.length = 0;
    await project.cli('check', { exit: 1, says: ['peer-policy explain host'] });
    expect([project.snapshot(), project.registry.requests]).toEqual([before, []]);
    project.append('.yarnrc.yml', 'noSuchSetting: true\n');
    await project.cli('check', { exit: 2, says: ['noSuchSetting'] });
  },
);

scenario(
  'bad usage is exit 2, and every command has help',
  ['yarn3', ...NEWEST],
  { files: { 'package.json': healthy } },
  async (project) => {
    await project.installed();
    await project.peers('chekc', { exit: 2, says: ['Did you mean "check"?'] });
    await project.peers('check --jsno', { exit: 2, says: ['--jsno'] });
    await project.peers('check --format sarf', { exit: 2, says: ['Did you mean "sarif"?'] });
    await project.peers('explain', { exit: 2 });
    await project.peers('--help', { says: ['explain'] });
    for (const command of 'check explain init baseline fix upgrade accept recover'.split(' ')) {
      const { output } = await project.peers(`${command} --help`, { says: ['Examples'] });
      expect(output).not.toMatch(/#0|<value>/);
    }
  },
);

scenario.slow(
  'init with two pnpmfiles, whose checksum only pnpm can work out',
  ['pnpm10', 'pnpm12'],
  {
    ...fresh({
      'hooks/a.cjs': 'module.exports = { hooks: {} };',
      'hooks/b.cjs': 'module.exports = { hooks: {} };',
    }),
    settings: 'pnpmfile: [hooks/a.cjs, hooks/b.cjs]\n',
  },
  async (project) => {
    await project.install();
    await project.cli('init');
    await project.frozenInstall();
    await project.add('second@1.0.0', { exit: 1, says: ['second@1.0.0'] });
  },
);

scenario(
  'init with a lockfile for each workspace',
  PNPM,
  {
    ...fresh({ 'package.json': monorepo(), 'apps/web/package.json': broken }),
    settings: 'sharedWorkspaceLockfile: false\n',
    npmrc: 'shared-workspace-lockfile=false\n',
  },
  async (project) => {
    await project.install();
    const lockfile = project.read('apps/web/pnpm-lock.yaml');
    await project.cli('init', { says: ['accepts 1 finding'] });
    await project.frozenInstall();
    await project.install();
    expect(project.read('apps/web/pnpm-lock.yaml')).toBe(lockfile);
    project.remove('peer-policy.baseline.json');
    await project.frozenInstall({ exit: 1, says: ['plug@1.0.0'] });
  },
);
