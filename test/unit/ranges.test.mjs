import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { conflictAmong } from '../../shared/planner/findings/requests';
import { overlaps } from '../../shared/ranges/overlap';
import { expandRange, fits, splitOptional } from '../../shared/ranges/fits';
import { simpleSpans } from '../../shared/ranges/spans';

test.each([
  ['1.4.0', '^1.0.0', true],
  ['2.0.0', '^1.0.0', false],
  ['3.0.0-rc.1', '^3.0.0', true],
  ['3.0.0-rc.1', '^3.0.0-rc.0 <3.0.0', true],
  ['3.0.0-rc.1', '<3.0.0', false],
  ['2.0.0-alpha', '^1.0.0', false],
  ['1.0.0+build', '1.0.0', true],
  ['1.0.0', '', true],
  ['1.0.0', 'latest', false],
  ['not a version', '*', false],
])('%s in "%s" is %s', (version, range, expected) => expect(fits(version, range)).toBe(expected));

test.each([
  ['optional:^1', { range: '^1', optional: true }],
  ['optional: ^1 || ^2', { range: '^1 || ^2', optional: true }],
  ['optional:', { range: '*', optional: true }],
  ['^1', { range: '^1', optional: false }],
])('splits %s', (text, expected) => expect(splitOptional(text)).toEqual(expected));

test.each([
  ['workspace:^', '^2.1.0'],
  ['workspace:~', '~2.1.0'],
  ['workspace:*', '2.1.0'],
  ['workspace:>=1', '>=1'],
  ['workspace:../host', '*'],
  ['workspace:gone@^', '*'],
  ['^1 || workspace:^', '^1 || ^2.1.0'],
  ['npm:@scope/fork@^1 || ^2', '^1 || ^2'],
  ['npm:^3', '^3'],
  ['catalog:', '^5'],
  ['catalog:none', 'catalog:none'],
])('expands %s to %s', (text, expected) => {
  const sources = {
    workspaceVersion: (name) => (name === 'host' ? '2.1.0' : undefined),
    catalogEntry: (catalog) => (catalog === 'default' ? '^5' : undefined),
  };
  expect(expandRange('host', text, sources)).toBe(expected);
});

test.each([
  [
    ['^16.8.5 || ^17.0.0 || ^18.0.0', '>=17'],
    ['^17.0.0', '^18.0.0'],
  ],
  [['^1.0.0', '>=1.1.0 <1.3.0'], ['>=1.1.0 <1.3.0']],
  [['>1.2.3', '<1.3'], ['~1.2.4']],
  [['^0.5.1', '*'], ['^0.5.1']],
  [['^7.0.0-0', '<=7.2.0'], ['>=7.0.0 <7.2.1']],
  [['1.0.0-beta.1', '^1.0.0'], ['1.0.0-beta.1']],
  [['^1', '^2'], []],
])('%j have %j in common', (ranges, expected) =>
  expect(overlaps(ranges).map(({ range }) => range)).toEqual(expected),
);

const number = fc.integer({ min: 0, max: 3 });
const version = fc
  .tuple(number, number, number, fc.constantFrom('', '', '', '-rc.1'))
  .map(([a, b, c, pre]) => `${a}.${b}.${c}${pre}`);
const comparator = fc
  .tuple(
    fc.constantFrom('^', '^', '~', '>=', '>', '<', '<=', '', '=', '>=v'),
    fc.oneof(version, number.map(String)),
  )
  .map((parts) => parts.join(''));
const range = fc
  .array(fc.array(comparator, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 3 })
  .map((sets) => sets.map((set) => set.join(' ')).join(' || '));
const digits = [0, 1, 2, 3, 4];
const releases = digits.flatMap((a) => digits.flatMap((b) => digits.map((c) => `${a}.${b}.${c}`)));

test('a range that is said to suit everyone does, and leaves out no release that would', () => {
  fc.assert(
    fc.property(fc.array(range, { minLength: 1, maxLength: 4 }), (ranges) => {
      const common = overlaps(ranges);
      const suitsAll = (one) => ranges.every((other) => fits(one, other));
      expect(common.map(({ lowest }) => lowest).filter((one) => !suitsAll(one))).toEqual([]);
      expect(releases.filter((one) => common.some((overlap) => fits(one, overlap.range)))).toEqual(
        releases.filter(suitsAll),
      );
    }),
    { seed: 1, numRuns: 1500 },
  );
});

test('a conflict names only the ranges that cause it', () => {
  const requests = ['*', '^1', '>=1', '^2', '^1'].map((text) => ({ peer: { range: text } }));
  expect(conflictAmong(requests).map(({ peer }) => peer.range)).toEqual(['^1', '^2']);
  expect(conflictAmong(requests.slice(0, 3))).toEqual([]);
});

test('whatever the shortcut for simple ranges answers, semver answers too', () => {
  const pieces = fc
    .array(
      fc.constantFrom(
        ...'^~<>= .012*x',
        '||',
        '-0',
        ' - ',
        '.*',
        '-rc.1',
        '.x',
        '.0',
        '.1',
        '>=',
        '1.2.3',
        '0.0.1',
      ),
      { maxLength: 7 },
    )
    .map((parts) => parts.join(''));
  let answered = 0;
  fc.assert(
    fc.property(fc.oneof(range, pieces, pieces), (text) => {
      if (!simpleSpans(text)) return;
      answered++;
      const theirs = new semver.Range(text);
      const versions = [...releases, '1.2.3-rc.1', '0.0.1-0', '1.0.0-rc.1'];
      expect(versions.filter((one) => fits(one, text))).toEqual(
        versions.filter((one) => theirs.test(one) || theirs.test(one.split('-')[0])),
      );
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 20_000) },
  );
  expect(answered).toBeGreaterThan(2000);
});
