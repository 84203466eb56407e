// The package as a user gets it: from a tarball and from git, in a folder outside the checkout.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import spawn from 'cross-spawn';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { NEWEST, repository } from '../support/managers.mjs';
import { filesIn } from '../support/project.mjs';
import { broken, scenario } from '../support/scenario.mjs';

const outside = fs.mkdtempSync(join(tmpdir(), 'peer-policy-packaging-'));

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawn.sync(command, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

// Both are built from a copy of the files that git would commit, so that dist/ stays as it is for
// the other tests.
const clone = join(outside, 'clone');

beforeAll(() => {
  for (const file of run(
    repository,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ).split('\0')) {
    if (file && fs.existsSync(join(repository, file)))
      fs.cpSync(join(repository, file), join(clone, file));
  }
  run(clone, 'git', 'init', '-q');
  run(clone, 'git', 'add', '.');
  run(
    clone,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '-qm',
    'copy',
  );
  fs.symlinkSync(join(repository, 'node_modules'), join(clone, 'node_modules'), 'junction');
}, 600_000);

/** From git, npm installs all the dev dependencies before it builds, which takes half a minute. */
const SPECS = {
  tarball: () => join(clone, run(clone, 'npm', 'pack', '--silent').trim().split('\n').at(-1)),
  git: () => `git+${pathToFileURL(clone)}`,
};

/** A folder that has the package, which is installed there on first use. */
function installedFrom(source) {
  const folder = join(outside, source);
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(folder);
  fs.writeFileSync(join(folder, 'package.json'), '{}');
  run(folder, 'npm', 'install', '--prefer-offline', SPECS[source]());
  return folder;
}

afterAll(() => fs.rmSync(outside, { recursive: true, force: true }));

for (const [source, kind] of Object.entries({ tarball: scenario, git: scenario.slow })) {
  kind(
    `init and a guarded install, from ${source}`,
    NEWEST,
    { files: { 'package.json': broken, 'peer-policy.json': null } },
    async (project) => {
      await project.install();
      await project.exec([join(installedFrom(source), 'node_modules/.bin/peer-policy'), 'init']);
      await project.frozenInstall();
      await project.add('second@1.0.0', { exit: 1, says: ['second@1.0.0'] });
      await project.install({ env: { PEER_POLICY: 'warn' } });

      const code = `require('peer-policy').check({ cwd: process.argv[1] }).then(JSON.stringify, ({ message }) => message).then(console.log)`;
      const check = async () =>
        (
          await project.exec([process.execPath, '-e', code, project.dir], {
            cwd: relative(project.dir, installedFrom(source)),
          })
        ).stdout;
      expect(JSON.parse(await check())).toMatchObject({
        manager: project.family,
        accepted: [{ package: 'plug' }],
      });
      project.write('peer-policy.json', '{');
      expect(await check()).toMatch(/^peer-policy\.json:1:2/);
    },
  );
}

test('it has no dependencies, and each bundle carries its licence notices', () => {
  const modules = join(installedFrom('tarball'), 'node_modules');
  expect(fs.readdirSync(modules).filter((name) => !name.startsWith('.'))).toEqual(['peer-policy']);
  const noticesIn = (file) =>
    Array.from(
      fs
        .readFileSync(join(modules, 'peer-policy/dist', file), 'utf8')
        .matchAll(/^(\S+) \d[\w.-]+ \([\w-]+\)$/gm),
      ([, name]) => name,
    );
  expect(noticesIn('validate.cjs')).toEqual(['peer-policy', 'semver']);
  expect(noticesIn('pnpm-hook.cjs')).toContain('js-yaml');
});

test('every entry loads as an ES module, and has types', () => {
  const cwd = installedFrom('tarball');
  const imports = `import { check } from 'peer-policy';
import { hooks, withPeerPolicy } from 'peer-policy/pnpm';
import validate, { assumeProvided } from 'peer-policy/validate';
import { get, register } from 'peer-policy/codependency';
`;
  fs.writeFileSync(
    join(cwd, 'use.mjs'),
    `${imports}console.log([check, hooks.readPackage, withPeerPolicy, validate, assumeProvided, get, register].map((one) => typeof one).join());`,
  );
  expect(run(cwd, process.execPath, 'use.mjs').trim()).toBe(Array(7).fill('function').join());

  fs.writeFileSync(
    join(cwd, 'typed.mts'),
    `${imports}const found: string | null | undefined = (await check({ cwd: '.' })).findings[0]?.found;
validate(import.meta.url, { handleFailure: (result) => result.missingPeerDependencies?.[0]?.name });
const driver: number | undefined = register(import.meta.url)<number>('driver', { optional: true });
withPeerPolicy({ hooks: { readPackage: (manifest: { name: string }) => manifest } });
// @ts-expect-error
await check({ cwd: 1 });
`,
  );
  expect(
    run(
      cwd,
      process.execPath,
      join(repository, 'node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      'typed.mts',
    ),
  ).toBe('');
});

test(
  'a build in another folder, from the lockfile alone, gives the same bytes',
  { tags: ['rest'] },
  () => {
    const [ours, theirs] = [
      join(repository, 'dist'),
      join(installedFrom('git'), 'node_modules/peer-policy/dist'),
    ].map((folder) => filesIn(folder, /^$/));
    expect(Object.keys(theirs)).toEqual(Object.keys(ours));
    expect(Object.keys(ours).filter((file) => !ours[file].equals(theirs[file]))).toEqual([]);
    expect(String(ours['pnpm-hook.cjs'])).toMatch(
      /^\/\*! peer-policy \d+\.\d+\.\d+ .*pnpm[^]{0,300}dist\/pnpm-hook\.cjs/,
    );
  },
);
