import { expect, test } from 'vitest';
import { commandIn } from '../../hook-pnpm/command-line';
import { needsHooks } from '../../hook-pnpm/needs-hooks';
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
  ['-r --latest update tool', 'update'],
  ['--some-new-flag up tool', 'update'],
  ['recursive --some-new-flag rm tool', 'remove'],
  ['--some-new-flag run add', 'run'],
  ['install --some-new-flag add', 'install'],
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
  ['install', {}, false],
  ['install --filter web --prod --offline', {}, false],
  ['install', { isBehind: true }, true],
  ['install', { isBehind: true, canShow: false }, true],
  ['install', { isBehind: true, ci: true }, false],
  ['install', { isBehind: true, frozenLockfile: true }, false],
  ['install --frozen-lockfile', { isBehind: true }, false],
  ['install --no-frozen-lockfile', { isBehind: true, ci: true }, true],
  ['ci', { isBehind: true }, false],
  ['install', { isInDoubt: true }, true],
  ['install', { isInDoubt: true, canShow: false }, false],
  ['install', { isInDoubt: true, ci: true, preferFrozenLockfile: false }, false],
  ['install --no-frozen-lockfile', { isInDoubt: true, ci: true }, true],
  ['install --offline', { isInDoubt: true }, false],
  ['install --offline', { isBehind: true, canShow: false, isJudgedOnExit: true }, false],
  ['install --offline', { isBehind: true, canShow: false }, true],
  ['install --offline', { isBehind: true, isJudgedOnExit: true }, true],
  ['install --force', { isPartial: true }, false],
  ['install --force', {}, true],
  ['install --force', { ci: true }, false],
  ['install --fix-lockfile', { ci: true, canShow: false }, true],
  ['add react', { ci: true, canShow: false }, true],
  ['add react', { frozenLockfile: true, canShow: false }, false],
  ['unlink', { ci: true, canShow: false }, false],
])('pnpm %s with %j gets hooks: %s', (line, { canShow = true, ...rest }, expected) => {
  const args = line.split(' ');
  const question = { ...rest, settings: () => rest, canShowChecksum: () => canShow };
  expect(needsHooks({ ...question, command: commandIn(args), args })).toBe(expected);
});
