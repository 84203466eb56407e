// The branches for Windows and macOS, which take the platform as an argument.
import { once } from 'node:events';
import { execFileSync, spawn } from 'node:child_process';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { processOf, splitCommandLine } from '../../hook-pnpm/pnpm-process';
import { sharedNpmrcFiles } from '../../managers/npmrc';
import { configFolder } from '../../managers/pnpm/sources';
import { identityOf, isRunning, stopTree } from '../../shared/io/processes';
import { printTo } from '../../shared/io/print';
import { shellWord } from '../../shared/text/words';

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
  const lastWords = ways.map((platform) => processOf(child.pid, platform)?.words.at(-1));
  child.kill();
  expect(lastWords).toEqual(ways.map(() => '--frozen-lockfile'));
  expect(processOf(2 ** 30, process.platform)).toBeUndefined();
});

test.each([
  ['react@19', 'react@19', 'react@19'],
  ['@ui/core@2', '@ui/core@2', '"@ui/core@2"'],
  ['host@^1 || >=3', '"host@^1 || >=3"', '"host@^1 || >=3"'],
  ['apps/(admin)', '"apps/(admin)"', '"apps/(admin)"'],
  ['!apps/old', "'!apps/old'", '"!apps/old"'],
  ['my apps\\web\\', "'my apps\\web\\'", '"my apps\\web\\\\"'],
  ['it\'s "fine"', "'it'\\''s \"fine\"'", '"it\'s ""fine"""'],
  ['$(rm x)`', "'$(rm x)`'", '"`$(rm x)``"'],
])('%s is one word to paste', (word, inSh, onWindows) => {
  expect([shellWord(word, 'darwin'), shellWord(word, 'win32')]).toEqual([inSh, onWindows]);
  expect(execFileSync('sh', ['-c', `printf %s ${inSh}`], { encoding: 'utf8' })).toBe(word);
});

test.each([
  ['linux', {}, join(homedir(), '.config/pnpm')],
  ['darwin', {}, join(homedir(), 'Library/Preferences/pnpm')],
  ['win32', { LOCALAPPDATA: 'local' }, join('local', 'pnpm/config')],
  ['win32', { LOCALAPPDATA: 'local', XDG_CONFIG_HOME: 'xdg' }, join('xdg', 'pnpm')],
])("pnpm's own settings on %s with %j", (platform, env, expected) =>
  expect(configFolder(platform, env)).toBe(expected),
);

test("the machine's .npmrc is beside Node on Windows, and above it elsewhere", () => {
  const bin = dirname(process.execPath);
  expect(['win32', 'darwin'].map((platform) => sharedNpmrcFiles(platform, {})[1])).toEqual([
    join(bin, 'etc/npmrc'),
    join(bin, '../etc/npmrc'),
  ]);
});

test.each(['win32', 'darwin'])('%s tells a running process from one that is gone', (platform) => {
  const runs = (pid) => isRunning({ pid, start: '' }, platform);
  expect([runs(process.ppid), runs(2 ** 30)]).toEqual([true, false]);
});

test('a process number that has been used again is not taken for the first process', () => {
  const parent = identityOf(process.ppid);
  expect([isRunning(parent), isRunning({ ...parent, start: 'earlier' })]).toEqual([true, false]);
});

test.each(['linux', 'darwin'])('%s stops a child that ignores a polite kill', async (platform) => {
  const shim = spawn('sh', ['-c', `sh -c 'trap "" TERM; echo $$; sleep 60'; exit 1`]);
  const [line] = await once(shim.stdout, 'data');
  await stopTree(shim.pid, 100, platform);
  expect(isRunning({ pid: Number(String(line)), start: '' })).toBe(false);
});

test("a Windows console is written to through Node's stream", () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  printTo(2, '✖ text', '\n', 'win32');
  const { calls } = write.mock;
  write.mockRestore();
  expect(calls).toEqual([['✖ text\n']]);
});
