import { spawn } from 'node:child_process';
import { expect, test } from 'vitest';
import { commandIn, commandLineOf, splitCommandLine } from '../../hook-pnpm/command-line';
import { installsTheProject, resolvesAgain } from '../../hook-pnpm/resolves-again';

test.each([
  ['install', {}, 'yes'],
  ['install --frozen-lockfile', {}, 'no'],
  ['install --config.frozenLockfile=true', {}, 'no'],
  ['install --frozen-lockfile false', {}, 'yes'],
  ['install --frozen-lockfile --no-frozen-lockfile', {}, 'yes'],
  ['install', { frozenLockfile: true }, 'no'],
  ['install', { ci: true }, 'no'],
  ['install', { ci: true, frozenLockfile: false }, 'yes'],
  ['install --no-frozen-lockfile', { ci: true }, 'yes'],
  ['install --lockfile-only', { ci: true }, 'yes'],
  ['install --fix-lockfile', { ci: true }, 'yes'],
  ['install --prefer-frozen-lockfile', {}, 'no'],
  ['install --prefer-frozen-lockfile', { behind: true }, 'yes'],
  ['install react', { ci: true }, 'yes'],
  ['dedupe', { ci: true }, 'yes'],
  ['ci', {}, 'no'],
  ['--filter web deploy out', {}, 'no'],
])('pnpm %s with %j resolves again: %s', (line, config, expected) => {
  const args = line.split(' ');
  expect(
    resolvesAgain({ command: commandIn(args), args, config, isBehind: () => config.behind }),
  ).toBe(expected);
});

test('without the command line, only a command that always resolves is known to', () => {
  expect(
    ['install', 'add'].map((command) => resolvesAgain({ command, args: undefined, config: {} })),
  ).toEqual(['unknown', 'yes']);
});

test.each([
  ['i', 'install'],
  ['-r install', 'install'],
  ['recursive i --prod', 'install'],
  ['--filter install rm a', 'remove'],
  ['-C some/dir --reporter silent install --store-dir x', 'install'],
  ['install --child-concurrency 2 --fetch-retries 0', 'install'],
  ['install --package-import-method copy', 'install'],
  ['--package-import-method copy install', 'install'],
  ['install -D react', 'add'],
  ['--some-new-flag install', 'install'],
  ['run install', 'run'],
  ['-r build install', 'build'],
])('the command in "pnpm %s" is %s', (line, expected) =>
  expect(commandIn(line.split(' '))).toBe(expected),
);

test('commands that do not install are not judged', () => {
  expect(
    ['run', 'exec', 'why', 'list', 'dlx', 'fetch', 'rebuild', 'constructor', undefined].filter(
      installsTheProject,
    ),
  ).toEqual([]);
});

test.each([
  [
    '"C:\\Program Files\\pnpm\\pnpm.exe" install --frozen-lockfile\r\n',
    ['C:\\Program Files\\pnpm\\pnpm.exe', 'install', '--frozen-lockfile'],
  ],
  ['/Users/a b/Library/pnpm/pnpm i\n', ['b/Library/pnpm/pnpm', 'i']],
])('splits what Windows and ps print: %j', (line, expected) =>
  expect(splitCommandLine(line)).toEqual(expected),
);

test("reads another process's command line, in this system's way and with ps", async () => {
  const child = spawn(process.execPath, [
    '-e',
    'setTimeout(()=>{},60000)',
    '--',
    '--frozen-lockfile',
  ]);
  await new Promise((started) => child.on('spawn', started));
  const ways = process.platform === 'win32' ? ['win32'] : [process.platform, 'darwin'];
  const lastWords = ways.map((platform) => commandLineOf(child.pid, platform)?.at(-1));
  child.kill();
  expect(lastWords).toEqual(ways.map(() => '--frozen-lockfile'));
  expect(commandLineOf(2 ** 30)).toBeUndefined();
});
