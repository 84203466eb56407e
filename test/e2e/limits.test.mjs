// Large and hostile projects, through the built command, with its memory capped.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BROKEN, folderWith, pnpmFiles } from '../support/graphs.mjs';
import { built } from '../support/project.mjs';

function run(cwd, ...args) {
  // The time limit only ends a run that would never finish.
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--max-old-space-size=256', built('cli.cjs'), ...args],
    {
      cwd,
      encoding: 'utf8',
      timeout: 120_000,
      maxBuffer: 2 ** 28,
    },
  );
  expect(stderr).not.toMatch(/^\s+at |internal error/m);
  return { status, stdout, stderr };
}

const DEEP = 10_000;

/** p0 uses p1, and so on. The last uses the first again, and `wantsHost` says which lack a peer. */
function ring(wantsHost) {
  const snapshots = Array.from({ length: DEEP }, (_, index) => [
    `p${index}@1.0.0`,
    { uses: { [`p${(index + 1) % DEEP}`]: '1.0.0' }, wants: wantsHost(index) ? { host: '*' } : {} },
  ]);
  return folderWith({
    ...pnpmFiles({ '.': { uses: { p0: '1.0.0' } } }, Object.fromEntries(snapshots)),
    'peer-policy.json': {},
  });
}

test('a cycle 10,000 deep', () => {
  const cwd = ring((index) => index === DEEP - 1);
  expect(
    JSON.parse(run(cwd, 'check', '--json').stdout).findings.map(({ path }) => path.length),
  ).toEqual([DEEP]);
  expect(run(cwd, 'check').stdout).toContain('via p0 › … › p9998');
  expect(run(cwd, 'explain', 'host').status).toBe(0);
});

test('a cycle 10,000 deep with a problem at every step', { tags: ['rest'] }, () => {
  const cwd = ring(() => true);
  expect(run(cwd, 'check').stdout).toContain('host is not provided to 10000 packages');
  const { path } = JSON.parse(run(cwd, 'check', '--json').stdout).findings.at(-1);
  expect([path[0], path[10], path.at(-1)]).toEqual(['p0@1.0.0', '…', 'p9999@1.0.0']);
  expect(run(cwd, 'explain', 'host', '--json').status).toBe(0);
});

test("a chain 10,000 deep in npm's lockfile", () => {
  const manifest = { dependencies: { p0: '1' } };
  const chain = Array.from({ length: DEEP }, (_, index) => [
    `node_modules/p${index}`,
    {
      version: '1.0.0',
      [index < DEEP - 1 ? 'dependencies' : 'peerDependencies']: { [`p${index + 1}`]: '1' },
    },
  ]);
  const cwd = folderWith({
    'package.json': manifest,
    'package-lock.json': {
      lockfileVersion: 3,
      packages: { '': manifest, ...Object.fromEntries(chain) },
    },
  });
  expect(run(cwd, 'check').stdout).toContain('p10000 is not provided');
});

test('a lockfile over 256 MiB is refused unread', () => {
  const cwd = folderWith(pnpmFiles(...BROKEN));
  fs.truncateSync(join(cwd, 'pnpm-lock.yaml'), 257 * 2 ** 20);
  expect(run(cwd, 'check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the limit is 256 MiB'),
  });
});

test.each(['pnpm-lock.yaml', 'pnpm-workspace.yaml'])(
  '%s that expands without bound is refused',
  (file) => {
    const levels = Array.from(
      { length: 30 },
      (_, level) => `l${level + 1}: &l${level + 1} [${Array(9).fill(`*l${level}`).join(', ')}]`,
    );
    const cwd = folderWith({
      ...pnpmFiles(...BROKEN),
      [file]: ["lockfileVersion: '9.0'", 'l0: &l0 [x]', ...levels].join('\n'),
    });
    expect(run(cwd, 'check')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('expand without bound'),
    });
  },
);

test('a range with thousands of alternatives, and one that is a megabyte of spaces', () => {
  const union = (offset) =>
    Array.from({ length: 3000 }, (_, index) => `^${index * 2 + offset}.0.0`).join(' || ');
  const ranges = [
    union(4),
    union(4).replaceAll('^', '~'),
    `1${' '.repeat(2 ** 20)}x:`,
    `workspace:1${' '.repeat(2 ** 20)}x`,
  ];
  const snapshots = Object.fromEntries(
    ranges.map((range, index) => [
      `p${index}@1.0.0`,
      { wants: { host: range }, uses: { host: '2.0.0' } },
    ]),
  );
  const uses = Object.fromEntries(ranges.map((_, index) => [`p${index}`, '1.0.0']));
  const { stdout } = run(
    folderWith(
      pnpmFiles({ '.': { uses: { host: '2.0.0', ...uses } } }, { ...snapshots, 'host@2.0.0': {} }),
    ),
    'check',
  );
  expect([stdout.includes('incompatible'), stdout.length < 10_000]).toEqual([true, true]);
});

test('__proto__ is only a name', () => {
  const named = (value) => JSON.parse(`{ "__proto__": ${JSON.stringify(value)} }`);
  const files = pnpmFiles(
    { '.': { uses: { ...named('2.0.0'), plug: '1.0.0' } } },
    { '__proto__@2.0.0': {}, 'plug@1.0.0': { wants: named('^1'), uses: named('2.0.0') } },
  );
  expect(JSON.parse(run(folderWith(files), 'check', '--json').stdout).findings).toMatchObject([
    { rule: 'incompatible', peer: '__proto__' },
  ]);
});
