import fc from 'fast-check';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { matchPackages } from '../../shared/policy/exceptions';
import { parsePolicy } from '../../shared/policy/policy';
import { matchPaths } from '../../shared/text/globs';
import { compileGlob } from '../../shared/text/pattern';

const numRuns = Number(process.env.RUNS ?? 3000);

/** Tries every way. */
function naive([token, ...rest], text) {
  if (token === undefined) return text === '';
  if (token === '*') return [...text, ''].some((_, at) => naive(rest, text.slice(at)));
  const options = {
    '?': ['a', 'b'],
    '[ab]': ['a', 'b'],
    '[^a]': ['b'],
    '{a,bb,}': ['a', 'bb', ''],
  }[token] ?? [token];
  return options.some(
    (option) => text.startsWith(option) && naive(rest, text.slice(option.length)),
  );
}

test('a name matches as it does for a naive matcher', () => {
  const tokens = fc.array(
    fc.constantFrom('a', 'b', '/', '*', '*', '?', '[ab]', '[^a]', '{a,bb,}'),
    { minLength: 1, maxLength: 6 },
  );
  const texts = fc
    .array(fc.constantFrom('a', 'b', '/'), { minLength: 1, maxLength: 6 })
    .map((all) => all.join(''));
  const property = fc.property(
    tokens,
    texts,
    (pattern, text) => compileGlob(pattern.join(''), false)(text) === naive(pattern, text),
  );
  fc.assert(property, { seed: 1, numRuns });
});

test('a path matches as it does for picomatch, by which policies have been written', () => {
  const joined = (...parts) =>
    fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 3 }).map((all) => all.join('/'));
  const patterns = joined(
    'a',
    'ab',
    '*',
    '**',
    'a*',
    '?b',
    '{a,b/a}',
    '[a-b]',
    '(a|b)*',
    '.*',
    '{1..3}',
  );
  const property = fc.property(patterns, joined('a', 'b', 'ab', '.a', '2'), (pattern, path) => {
    // picomatch wants a slash after a wildcard that "/**" follows.
    fc.pre(!/\*\/\*\*/.test(pattern));
    expect(matchPaths([pattern], new Set())(path)).toBe(
      picomatch(pattern, { dot: true, noextglob: true })(path),
    );
  });
  fc.assert(property, { seed: 2, numRuns });
});

test('many stars and deep braces come to an end', () => {
  expect(compileGlob(`${'*a'.repeat(1000)}*b`, false)('a'.repeat(214))).toBe(false);
  expect(compileGlob(`${'{a,'.repeat(500)}b${'}'.repeat(500)}`, false)('b')).toBe(true);
  expect(compileGlob(`${'('.repeat(1000)}*${')'.repeat(1000)}`, true)('b')).toBe(true);
});

test('a pattern that is too long is refused at its place', () => {
  expect(() => parsePolicy(`{\n  "singletons": ["${'*'.repeat(2049)}"]\n}`)).toThrow(
    /^peer-policy.json:2:18: .*limit is 2048/,
  );
});

test("a part that spells a real folder's name means that folder alone", () => {
  const isMatch = matchPaths(
    ['apps/[slug]/**', 'apps/(admin)/*', 'libs/[ab]'],
    new Set(['[slug]', '(admin)']),
  );
  const paths = ['apps/[slug]/web', 'apps/(admin)/web', 'libs/a', 'apps/s/web', 'apps/admin/web'];
  expect(paths.filter(isMatch)).toEqual(paths.slice(0, 3));
});

test.each([
  [['*@^1', '!plug'], ['other@1.0.0']],
  [
    ['*', '!plug@^2'],
    ['plug@1.0.0', 'other@1.0.0', 'other@2.0.0'],
  ],
  [['other@^2', '!plug'], ['other@2.0.0']],
  [['!other'], ['plug@1.0.0', 'plug@2.0.0']],
])('the packages %j are %j', (patterns, expected) => {
  const isMatch = matchPackages(patterns);
  const all = ['plug@1.0.0', 'plug@2.0.0', 'other@1.0.0', 'other@2.0.0'];
  expect(
    all.filter((id) => isMatch({ package: id.split('@')[0], version: id.split('@')[1] })),
  ).toEqual(expected);
});
