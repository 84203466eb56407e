// Where the hook cannot tell what pnpm will do, a good lockfile still installs and a bad one fails.
import fs from 'node:fs';
import { expect } from 'vitest';
import { GUARDED, PNPM } from '../support/managers.mjs';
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

const clean = { files: { 'package.json': healthy } };
const UNLIKE = ['pnpm9', 'pnpm@10.4.1', 'pnpm11', 'pnpm@12.0.0', 'pnpm12'];
const hasChecksum = (project) => project.read(project.lockfile).includes('pnpmfileChecksum');

function putOnPath(project, name, script) {
  project.write(`../bin/${name}`, `#!/bin/sh\n${script}\n`);
  fs.chmodSync(project.path(`../bin/${name}`), 0o755);
}

scenario('an install that is frozen in any way passes', UNLIKE, clean, async (project) => {
  await project.adopted();
  const lockfile = project.read(project.lockfile);
  const ways = [
    { JENKINS_URL: 'made-up', BUILD_ID: '1' },
    { npm_config_frozen_lockfile: 'true', pnpm_config_frozen_lockfile: 'true' },
  ];
  for (const env of ways) {
    await project.pm('install --force', { env });
    project.edit('package.json', (manifest) => (manifest.description = Object.keys(env)[0]));
    await project.install({ env });
    expect(project.read(project.lockfile)).toBe(lockfile);
  }
  for (const env of ways) {
    await project.add('other@1.0.0', { env });
    await project.add('modern@1.0.0', { env, exit: 1, says: ['modern@1.0.0'] });
    // Where hooks would fail a frozen pnpm, the verdict comes after the saving.
    const { modern } = project.json('package.json').dependencies;
    await project.pm(modern ? 'remove modern other' : 'remove other', { env });
  }
});

scenario('no command leaves a checksum', UNLIKE, clean, async (project) => {
  await project.adopted();
  const off = { PEER_POLICY: 'off' };
  const onlyLockfile = { npm_config_lockfile_only: 'true', pnpm_config_lockfile_only: 'true' };
  for (const [line, env] of [
    ['install --lockfile-only', off],
    ['install --force', onlyLockfile],
    ['add -w other@1.0.0', off],
    ['install --no-prefer-frozen-lockfile', {}],
    ['-r --latest update other', {}],
  ]) {
    await project.pm(line, { env });
    expect(hasChecksum(project), line).toBe(false);
  }
  await project.pm('-r --latest update host', rejected);
});

scenario(
  'an edit that only pnpm can see, and a new workspace, are judged',
  UNLIKE,
  { files: { 'package.json': monorepo({ dependencies: healthy.dependencies }) } },
  async (project) => {
    const extend = (range) => {
      const file = 'pnpm-workspace.yaml';
      project.write(file, project.read(file).replace(/^packageExtensions.*/m, ''));
      configure(project, 'packageExtensions', { 'carrier@*': peers({ plug: range }) });
    };
    project.write('apps/web/package.json', workspace('web', { carrier: '1.0.0' }));
    extend('*');
    await project.adopted();
    await project.install();
    project.write('apps/new/package.json', workspace('new', broken.dependencies));
    await project.install(rejected);
    project.remove('apps/new');
    await project.install();
    extend('^2');
    await project.install({ exit: 1, says: ['incompatible', 'carrier@1.0.0'] });
  },
);

scenario('a lockfile that has kept a checksum installs', PNPM, clean, async (project) => {
  await project.adopted();
  // With hooks that do nothing, pnpm works out the checksum of the same pnpmfile and leaves it.
  const hook = project.read('.peer-policy/pnpm-hook');
  project.write('.peer-policy/pnpm-hook', 'exports.alone = () => ({ hooks: {} });');
  await project.add('other@1.0.0');
  project.write('.peer-policy/pnpm-hook', hook);
  expect(hasChecksum(project)).toBe(true);
  await project.frozenInstall();
  await project.pm('remove other');
  expect(hasChecksum(project)).toBe(false);
});

scenario.slow(
  "beside the user's global pnpmfile, a frozen install takes what add has written",
  ['pnpm9', 'pnpm10', 'pnpm11', 'pnpm12'],
  {
    files: {
      'package.json': healthy,
      '../global.cjs': 'exports.hooks = { readPackage: (one) => one };',
    },
  },
  async (project) => {
    await project.adopted();
    const file = project.path('../global.cjs');
    const env = { npm_config_global_pnpmfile: file, pnpm_config_global_pnpmfile: file };
    await project.add('other@1.0.0', { env });
    await project.frozenInstall({ env });
    await project.frozenInstall();
  },
);

scenario('pnpm is left with an untouched Object.prototype', ['pnpm9'], clean, async (project) => {
  await project.adopted();
  const report = 'console.log("inherits", "pnpmfileChecksum" in {})';
  project.write('../spy.cjs', `process.on("exit", () => ${report});`);
  const env = { NODE_OPTIONS: `--require "${project.path('../spy.cjs')}"` };
  await project.add('other@1.0.0', { env, says: ['inherits false'] });
});

/** Answers as PowerShell would, from /proc, and counts how often it is started. */
const POWERSHELL = `echo >> "$HOME/powershell-runs"
pid=$(echo "$*" | sed 's/.*ProcessId=\\([0-9]*\\).*/\\1/')
ps -o ppid= -p "$pid" && ps -ww -o args= -p "$pid"`;

for (const platform of ['win32', 'darwin']) {
  scenario.slow(
    `the hook's branch for ${platform}`,
    ['pnpm@12.0.0', 'pnpm12'],
    { files: { 'package.json': { ...healthy, scripts: { hello: 'true' } } } },
    async (project) => {
      await project.adopted();
      const entry = project.read('.pnpmfile.cjs');
      project.write(
        '.pnpmfile.cjs',
        entry.replace('alone(module)', `alone(module, '${platform}')`),
      );
      putOnPath(project, 'powershell.exe', POWERSHELL);
      await project.frozenInstall();
      project.remove('node_modules');
      await project.install({ env: { CI: 'true' } });
      await project.pm('install --lockfile-only');
      await project.add('other@1.0.0');
      expect([hasChecksum(project), project.has('../powershell-runs')]).toEqual([
        false,
        platform === 'win32',
      ]);

      project.remove('../powershell-runs');
      await project.pm('run hello');
      // Before 12.8, pnpm does not name its command to a hook.
      if (project.manager === 'pnpm12') expect(project.has('../powershell-runs')).toBe(false);
      await project.add('host@2.0.0', rejected);
      await project.add('host@2.0.0', { env: { PEER_POLICY: 'warn' } });
      await project.frozenInstall(rejected);
      project.edit('package.json', ({ dependencies }) => (dependencies.host = '1.0.0'));
      await project.install();
      expect(hasChecksum(project)).toBe(false);
    },
  );
}

scenario(
  'a shim between pnpm 12 and Node hides nothing',
  ['pnpm@12.0.0', 'pnpm12'],
  clean,
  async (project) => {
    await project.adopted();
    // It does not exec, like those of some version managers.
    putOnPath(project, 'node', `"${process.execPath}" "$@"\nexit $?`);
    await project.frozenInstall();
    await project.add('host@2.0.0', rejected);
  },
);

scenario(
  'where the command line cannot be read, only a broken lockfile fails, and says how to get past',
  ['pnpm12'],
  clean,
  async (project) => {
    await project.adopted();
    // There is no PowerShell here.
    project.write(
      '.pnpmfile.cjs',
      project.read('.pnpmfile.cjs').replace('alone(module)', "alone(module, 'win32')"),
    );
    await project.frozenInstall();
    await project.add('host@2.0.0', rejected);
    await project.add('host@2.0.0', { env: { PEER_POLICY: 'warn' } });
    await project.frozenInstall({ exit: 1, says: ['could not be read', 'PEER_POLICY=warn'] });
    await project.add('host@1.0.0');
    expect(hasChecksum(project)).toBe(false);
  },
);

scenario(
  'a lockfile from a newer manager is not checked, and does not fail the install',
  ['pnpm12', ...GUARDED],
  { files: { 'package.json': app({ other: '1.0.0' }) } },
  async (project) => {
    await project.adopted();
    const newer = project.read(project.lockfile).replace(/(?<=lockfileVersion"?: '?)\d+/, '99');
    project.write(project.lockfile, newer);
    // No manager writes such a file yet, so only what we say of it counts.
    const says = ['this install was not checked', 'version 99'];
    if (project.family === 'pnpm') {
      const { output } = await project.frozenInstall({ exit: 'any', says });
      expect(output).not.toContain('stopped the install');
    } else {
      await project.pm('run postprepare', { says });
    }
    await project.cli('check', { exit: 2, says: ['Update peer-policy'] });
  },
);
