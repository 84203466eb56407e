// The parts of asking a registry that need no registry.
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { pnpmPicking } from '../../managers/pnpm/registry/picking';
import { excerptOf } from '../../shared/io/excerpt';
import { cacheFolder } from '../../shared/io/files';
import { abridged } from '../../shared/io/registry/cache';
import { failureIn } from '../../shared/io/registry/failure';
import { Host } from '../../shared/io/registry/host';
import { pickIn, toListing } from '../../shared/planner/fetching/releases';
import { parseSpec } from '../../shared/ranges/specs';
import { withoutSecrets } from '../../shared/text/secrets';

test.each([
  ['work:^1.0.0', { prefix: 'work:', registry: 'work', range: '^1.0.0' }],
  [
    'gh:@org/real@1.x',
    { prefix: 'gh:@org/real@', registry: 'gh', alias: '@org/real', range: '1.x' },
  ],
  ['jsr:^1', { prefix: 'jsr:', registry: 'jsr', alias: '@jsr/std__fs', range: '^1' }],
  [
    'jsr:@std/path',
    { prefix: 'jsr:@std/path@', registry: 'jsr', alias: '@jsr/std__path', range: '*' },
  ],
  ['npm:real', { prefix: 'npm:real@', alias: 'real', range: '*' }],
  ...[
    'workspace:^',
    'catalog:',
    'file:1',
    'github:a/b',
    'git+ssh://git@a/b',
    'git@a:b',
    'a/b',
    'https://a/b@1',
  ].map((spec) => [spec, undefined]),
])('the spec %s', (spec, parsed) => expect(parseSpec(spec, '@std/fs')).toEqual(parsed));

const document = {
  repository: 'acme/kit',
  'dist-tags': { latest: '1.1.0' },
  time: { '1.0.0': '2020-01-01', '1.1.0': '2021-01-01', '1.2.0': new Date().toISOString() },
  versions: {
    '1.0.0': { dist: { attestations: { provenance: {} }, shasum: 'x' } },
    '1.1.0': {},
    '1.2.0': {},
    '1.3.0': { deprecated: 'by mistake' },
  },
};

test.each([
  [{}, '1.2.0'],
  [{ takesDeprecated: true }, '1.3.0'],
  [{ prefersLatest: true }, '1.1.0'],
])('a manager with the habits %j picks %s', (picking, version) =>
  expect(pickIn(toListing(document, picking), '^1').version).toBe(version),
);

test.each([
  ['10.15.0', { 'minimum-release-age': 60 }, [undefined, undefined, undefined]],
  ['10.30.0', { 'minimum-release-age': 60 }, [undefined, 'too young', 'undated']],
  ['12.0.0', {}, [undefined, 'fresh', 'fresh']],
  [
    '12.0.0',
    { 'minimum-release-age': 60, 'minimum-release-age-exclude': ['kit@1.3.0'] },
    [undefined, 'too young', undefined],
  ],
  ['10.30.0', { 'trust-policy': 'no-downgrade' }, ['less trusted', 'less trusted', undefined]],
  [
    '10.30.0',
    { 'trust-policy': 'no-downgrade', 'trust-policy-ignore-after': 60 },
    [undefined, 'less trusted', undefined],
  ],
])('pnpm %s with %j', (version, settings, objections) => {
  const { objectionTo } = pnpmPicking(settings, version)('kit', abridged(document));
  expect(['1.1.0', '1.2.0', '1.3.0'].map(objectionTo)).toEqual(objections);
});

test('a document from the cache says what the whole one says', () =>
  expect(toListing(JSON.parse(JSON.stringify(abridged(document))))).toEqual(toListing(document)));

test('of the devDependencies, a document keeps only React and React Native', () => {
  const builtWith = { react: '19.0.0', 'react-native': '0.79.2' };
  const { versions } = abridged({
    versions: {
      '53.0.0': { devDependencies: { ...builtWith, ws: '^8' } },
      '1.0.0': { devDependencies: { ws: '^8' } },
    },
  });
  expect(versions).toEqual({ '53.0.0': { devDependencies: builtWith }, '1.0.0': {} });
});

test('an empty or relative XDG_CACHE_HOME is passed over', () => {
  const folders = ['', 'here'].map((value) => (vi.stubEnv('XDG_CACHE_HOME', value), cacheFolder()));
  vi.unstubAllEnvs();
  for (const folder of folders) expect(folder).toMatch(/\.cache.peer-policy$/);
});

test.each([
  [401, 1],
  [404, 2],
  [502, 4],
])(
  'after a %i that the manager gets past, two packages take %i requests of our own',
  async (statusCode, own) => {
    const direct = vi.fn().mockRejectedValue({ statusCode });
    const route = { direct, throughManager: async () => document };
    const host = new Host('corp');
    expect([await host.document(route), await host.document(route)]).toEqual([document, document]);
    expect(direct).toHaveBeenCalledTimes(own);
  },
);

test.each([
  [{ code: 'ERR_PNPM_X', message: 'Error running "a"' }, 'ERR_PNPM_X Error running "a"', undefined],
  [{ code: 'E403', summary: 'Forbidden', detail: '' }, 'E403 Forbidden', 403],
])('the error %j is read as its message', (error, message, statusCode) =>
  expect(failureIn(`${JSON.stringify({ error }, null, 2)}\n`)).toMatchObject({
    message,
    statusCode,
  }),
);

test.each([
  ['request to http://corp/a failed, reason: Socket timeout', 'ETIMEDOUT'],
  ['The operation was aborted due to timeout', 'ETIMEDOUT'],
  ['No matching version found for p-timeout@9', undefined],
])('"%s" has the code %s', (output, code) => expect(failureIn(output).code).toBe(code));

test('logins are hidden in what a manager prints', () => {
  const text = 'http://me:pw@corp/a@1 Bearer abc123 :_authToken=abc long-secret ssh://git@corp';
  expect(withoutSecrets(text, { NPM_TOKEN: 'long-secret\n' })).toBe(
    'http://***@corp/a@1 Bearer *** :_authToken=*** *** ssh://git@corp',
  );
});

test('a long output is cut around its first error, and kept whole in a file', () => {
  const filler = (word) => Array.from({ length: 60 }, (_, index) => `${word} ${index}`);
  const output = [...filler('before'), 'ERR_PNPM_X the cause', ...filler('after')].join('\n');
  const excerpt = excerptOf(output);
  expect(excerpt).toMatch(/^ {2}…\n {2}ERR_PNPM_X the cause\n[^]*\n {2}…\n[^]*after 59\n/);
  const [, file] = /is in (.*)$/.exec(excerpt);
  expect(fs.readFileSync(file, 'utf8')).toBe(output);
  fs.rmSync(file);
});
