// The fast reader beside js-yaml, and damaged files.
import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { check } from '../../cli/api';
import { loadLastDocument } from '../../shared/text/yaml/full';
import { UNUSED_KEYS, scanYaml } from '../../shared/text/yaml/scan';
import { Refusal } from '../../shared/text/errors';
import { folderWith } from '../support/graphs.mjs';
import { brief } from '../support/project.mjs';

const LOCKFILE = `lockfileVersion: '9.0'

settings:
  autoInstallPeers: false
  excludeLinksFromLockfile: false

importers:

  .:
    dependencies:
      '@ui/plug':
        specifier: '>=1 <2'
        version: 1.0.0(host@2.0.0)
      host:
        specifier: ^1.0.0 || ^2.0.0
        version: 2.0.0

packages:

  '@ui/plug@1.0.0':
    resolution: {integrity: sha512-a+b/c==, tarball: https://example.invalid/plug.tgz}
    engines: {node: '>=18', npm: ^9 || >=10}
    cpu: [arm64, x64]
    deprecated: 'It''s over: use something else 🙁'
    peerDependencies:
      host: ^1.0.0
      other: '*'
    peerDependenciesMeta:
      other:
        optional: true

  host@2.0.0:
    resolution: {integrity: sha512-d==}
    engines: {node: '>=8'}
    deprecated: |-
      Moved.

        See: the docs
    hasBin: true

snapshots:

  '@ui/plug@1.0.0(host@2.0.0)':
    dependencies:
      host: 2.0.0
    transitivePeerDependencies:
      - '@types/node'
      - supports-color

  host@2.0.0: {}
`;
const manifest = { name: 'app', dependencies: { '@ui/plug': '>=1 <2', host: '^1.0.0 || ^2.0.0' } };

/** Plain data, without what the fast reader does not build. */
const comparable = (document) =>
  JSON.stringify(document, (key, value) => (UNUSED_KEYS.includes(key) ? undefined : value));

const PIECES = [
  ...':\'"#-{}[],&*!|>%@`?\\\t\r\né\0 a1.',
  ': ',
  ' #',
  '  ',
  '\n\n',
  '---\n',
  '...',
  '- ',
  '<<',
  '__proto__',
  '{}',
  '[]',
  'node: 1, ',
  '<<<<<<< a\n',
];

/**
 * Texts that differ from `text` by a few typing accidents, lost or repeated lines, or being cut
 * short.
 */
function damaged(text) {
  const change = fc.record(
    {
      at: fc.nat(text.length),
      kind: fc.nat(5),
      piece: fc.constantFrom(...PIECES),
      length: fc.nat(3),
    },
    { noNullPrototype: true },
  );
  return fc.array(fc.noBias(change), { minLength: 1, maxLength: 3 }).map((changes) =>
    changes.reduce((now, { at, kind, piece, length }) => {
      const [start, end] = [now.lastIndexOf('\n', at - 1) + 1, now.indexOf('\n', at) + 1];
      if (kind === 0) return now.slice(0, at);
      if (kind === 1)
        return now.slice(0, start) + now.slice(start, end).repeat(length) + now.slice(end);
      return now.slice(0, at) + piece + now.slice(at + length);
    }, text),
  );
}

test("the fast reader takes pnpm's own layout", () => {
  expect(comparable(scanYaml(LOCKFILE))).toBe(comparable(loadLastDocument('lock', LOCKFILE)));
});

test.each(['a:\n  <<:\n    b: c\n', 'a: &x b\n', 'a: b # c\n', 'a: b\n  c\n', 'a: b\na: c\n'])(
  'the fast reader leaves %j to js-yaml',
  (text) => {
    expect(scanYaml(text)).toBeUndefined();
  },
);

test('whatever the fast reader takes, it reads as js-yaml does', () => {
  let taken = 0;
  fc.assert(
    fc.property(damaged(LOCKFILE), (text) => {
      const document = scanYaml(text);
      if (!document) return;
      taken++;
      expect(comparable(document)).toBe(comparable(loadLastDocument('lock', text)));
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 20_000) },
  );
  expect(taken).toBeGreaterThan(2000);
});

const V13 = `{
\t"lockfileVersion": "13.0",
\t"settings": {
\t\t"autoInstallPeers": false,
\t},
\t"projects": {
\t\t".": {
\t\t\t"dependencies": {
\t\t\t\t"@ui/plug": { "specifier": ">=1 <2", "version": "1.0.0" },
\t\t\t\t"host": { "specifier": "^1.0.0 || ^2.0.0", "version": "2.0.0" },
\t\t\t},
\t\t},
\t},
\t"packages": {
\t\t"@ui/plug@1.0.0": {
\t\t\t"peerDependencies": { "host": "^1.0.0" },
\t\t\t"snapshots": [{ "peerDependencies": { "host": { "version": "1.0.0" } } }, { "peerDependencies": { "host": { "version": "2.0.0" } } }],
\t\t},
\t\t"host@1.0.0": {},
\t\t"host@2.0.0": {},
\t},
}
`;

const NPM = JSON.stringify(
  {
    lockfileVersion: 3,
    packages: {
      '': manifest,
      'node_modules/@ui/plug': { version: '1.0.0', peerDependencies: { host: '^1.0.0' } },
      'node_modules/host': { version: '2.0.0' },
    },
  },
  null,
  2,
);

const FORMATS = [
  ['version 9', 'pnpm-lock.yaml', LOCKFILE],
  ['v13', 'pnpm-lock.yaml', V13],
  ['npm', 'package-lock.json', NPM],
];

test.each(FORMATS)('%s gives one verdict however it was saved', async (_, file, text) => {
  const savings = [
    (one) => one,
    (one) => `\uFEFF${one.replaceAll('\n', '\r\n')}`,
    (one) => Buffer.from(`\uFEFF${one}`, 'utf16le'),
    (one) => one.trimEnd(),
    (one) => one.replace('optional: true', 'optional: True'),
    (one, name) => format(one, { filepath: name, printWidth: 40 }),
  ];
  for (const save of savings) {
    const cwd = folderWith({
      [file]: await save(text, file),
      'package.json': await save(JSON.stringify(manifest, null, 2), 'package.json'),
    });
    expect((await check({ cwd })).findings.map(brief)).toEqual([
      'incompatible . @ui/plug>host 2.0.0',
    ]);
  }
});

test.each([
  ...FORMATS,
  ['a manifest', 'package.json', JSON.stringify(manifest, null, 2)],
  [
    'a policy',
    'peer-policy.json',
    '{ "exceptions": [{ "peer": "h*", "package": "@ui/*@^1", "reason": "r" }] }',
  ],
])('damage to %s gives a verdict or a refusal, never a fault', async (_, file, text) => {
  const cwd = folderWith({
    'package.json': manifest,
    ...(!file.includes('lock') && { 'pnpm-lock.yaml': LOCKFILE }),
  });
  await fc.assert(
    fc.asyncProperty(damaged(text), async (content) => {
      fs.writeFileSync(join(cwd, file), content);
      expect(
        await check({ cwd }).then(
          ({ schemaVersion }) => schemaVersion === 1,
          (error) => error instanceof Refusal || error,
        ),
      ).toBe(true);
    }),
    { seed: 2, numRuns: 600 },
  );
});

test('a lockfile that is cut short at any line never passes', async () => {
  const cwd = folderWith({ 'package.json': manifest, 'peer-policy.json': {} });
  const lines = LOCKFILE.trimEnd().split('\n');
  for (let kept = 0; kept < lines.length; kept++) {
    fs.writeFileSync(join(cwd, 'pnpm-lock.yaml'), `${lines.slice(0, kept).join('\n')}\n`);
    await expect(check({ cwd })).rejects.toBeInstanceOf(Refusal);
  }
});

test.each([
  [{ 'yarn.lock': '# THIS IS AN AUTOGENERATED FILE.\n# yarn lockfile v1\n' }, 'a Yarn 1 project'],
  [{ 'package.json': { packageManager: 'yarn@1.22.22' }, 'yarn.lock': '' }, 'a Yarn 1 project'],
  [{ 'bun.lock': '{}' }, 'bun.lock has no version'],
  [{ 'bun.lockb': '' }, 'bun.lockb is binary'],
  [
    { 'pnpm-lock.yaml': LOCKFILE, 'package-lock.json': NPM },
    'more than one manager: pnpm-lock.yaml, package-lock.json',
  ],
  [{ 'package-lock.json': { lockfileVersion: 1 } }, 'Version 1 does not record peers'],
  [{ 'pnpm-lock.yaml': 'lockfileVersion: 5.4\n' }, 'has version 5.4'],
  [{}, 'there is no lockfile'],
])('names the cause for project %#', async (files, cause) => {
  await expect(check({ cwd: folderWith({ 'package.json': manifest, ...files }) })).rejects.toThrow(
    cause,
  );
});

test('`packageManager` chooses between two lockfiles', async () => {
  const cwd = folderWith({
    'package.json': { ...manifest, packageManager: 'npm@11.0.0' },
    'pnpm-lock.yaml': LOCKFILE,
    'package-lock.json': NPM,
  });
  expect((await check({ cwd })).manager).toBe('npm');
});

test.each([
  ['package.yaml', "name: app\ndependencies:\n  '@ui/plug': '>=1 <2'\n  host: ^1.0.0 || ^2.0.0\n"],
  [
    'package.json5',
    "{\n  // ours\n  name: 'app',\n  dependencies: { '@ui/plug': '>=1 <2', host: '^1.0.0 || ^2.0.0', },\n}\n",
  ],
])('pnpm takes %s for a manifest', async (file, text) => {
  expect(
    (await check({ cwd: folderWith({ [file]: text, 'pnpm-lock.yaml': LOCKFILE }) })).findings,
  ).toHaveLength(1);
});

test("with gitBranchLockfile, the branch's lockfile is the one to read", async () => {
  const files = {
    'package.json': manifest,
    'pnpm-workspace.yaml': 'gitBranchLockfile: true\n',
    '.git/HEAD': 'ref: refs/heads/Feature/x\n',
  };
  expect(
    (
      await check({
        cwd: folderWith({
          ...files,
          'pnpm-lock.yaml': 'old',
          'pnpm-lock.feature!x.yaml': LOCKFILE,
        }),
      })
    ).findings,
  ).toHaveLength(1);
});
