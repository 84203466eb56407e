import { expect, test } from 'vitest';
import { lineOfKey, setValue } from '../../shared/text/edit';
import { appendToList } from '../../shared/text/yaml/edit';
import { rewrite } from '../../shared/text/encoding';
import { rangesLike } from '../../shared/ranges/specs';
import { widened } from '../../shared/planner/plans/peer-ranges';

test.each([
  [
    '{\n\t"d": {\n\t\t"a": "1",\n\t\t"c": "1"\n\t}\n}',
    '{\n\t"d": {\n\t\t"a": "1",\n\t\t"b": "2",\n\t\t"c": "1"\n\t}\n}',
  ],
  ['{\n  "d": { "z": "1", "a": "1" }\n}\n', '{\n  "d": { "z": "1", "a": "1", "b": "2" }\n}\n'],
  ['{\n    "x": [1, 2]\n}\n', '{\n    "x": [1, 2],\n    "d": {\n        "b": "2"\n    }\n}\n'],
  ['{\n  "d": {}\n}\n', '{\n  "d": {\n    "b": "2"\n  }\n}\n'],
  ['{"d":{"b" : "1"}} // note', '{"d":{"b" : "2"}} // note'],
])('sets a value in JSON %#', (before, after) =>
  expect(setValue('package.json', before, ['d', 'b'], '2')).toBe(after),
);

test.each([
  ['', 'd:\n  "@b": ^2\n'],
  ['x: 1', 'x: 1\nd:\n  "@b": ^2\n'],
  ["d:\n  '@b': '^1' # why\n", "d:\n  '@b': '^2' # why\n"],
  [
    'd:\n    a: 1 # why\n\n# next\nx: [1,   2]\n',
    'd:\n    a: 1 # why\n    "@b": ^2\n\n# next\nx: [1,   2]\n',
  ],
  ['d:\nx: 1\n', 'd:\n  "@b": ^2\nx: 1\n'],
  ['d: {}\n', 'd: {"@b": "^2"}\n'],
  ['d: { a: 1 }\n', 'd: { a: 1, "@b": "^2" }\n'],
  ['d:\n  "@b": # why\n', 'd:\n  "@b": ^2 # why\n'],
  ['d:\n  "@b": >-\n    ^1\nx: 1\n', 'd:\n  "@b": ^2\nx: 1\n'],
  [
    'd:\n  a: [1, # ]\n    2,\n    ]\nx: 1\n',
    'd:\n  a: [1, # ]\n    2,\n    ]\n  "@b": ^2\nx: 1\n',
  ],
  ['d:\n  a: |\n    text\n\nx: 1\n', 'd:\n  a: |\n    text\n  "@b": ^2\n\nx: 1\n'],
  ['d:\n  a:\nx: 1\n', 'd:\n  a:\n  "@b": ^2\nx: 1\n'],
  ['d:\n  "@b": ""\n', 'd:\n  "@b": "^2"\n'],
  ['---\nd: ~\n', '---\nd: \n  "@b": ^2\n'],
  ['d: { a: {} }\n', 'd: { a: {}, "@b": "^2" }\n'],
  ['v: &v ^1\nd:\n  "@b": *v\n', 'v: &v ^1\nd:\n  "@b": ^2\n'],
])('sets a value in YAML %#', (before, after) =>
  expect(setValue('a.yaml', before, ['d', '@b'], '^2')).toBe(after),
);

test.each([
  ['plugins:\n- a\nx: 1\n', 'plugins:\n- a\n- path: b\nx: 1\n'],
  ['plugins: []\n', 'plugins: [{ "path": "b" }]\n'],
  ['# only a comment\n', '# only a comment\nplugins:\n  - path: b\n'],
])('adds to a YAML list %#', (before, after) =>
  expect(appendToList('a.yml', before, 'plugins', { path: 'b' })).toBe(after),
);

test('an edit keeps the encoding, the mark and the line ends', () => {
  const saved = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  expect(rewrite(saved('a\r\n'), (text) => `${text}b\n`)).toEqual(saved('a\r\nb\r\n'));
});

test('finds the line of a key, or of the nearest above it', () => {
  expect(lineOfKey('a.json', '{\n"host": 1,\n"d": {\n"host": 2 } }', ['d', 'host'])).toBe(4);
  expect(lineOfKey('a.yaml', 'x: 1\nd:\n  a: 1\n', ['d', 'host'])).toBe(2);
});

test.each([
  ['^1.0.0', '^2.1.0 ~2.1.0 2.1.0'],
  ['~1.0.0', '~2.1.0 2.1.0'],
  ['=1.0.0', '2.1.0'],
  ['>=1', '>=2.1.0 ^2.1.0 ~2.1.0 2.1.0'],
  ['1.x', '2.x ^2.1.0 ~2.1.0 2.1.0'],
  ['1.0.x', '2.1.x ~2.1.0 2.1.0'],
  ['latest', '^2.1.0 ~2.1.0 2.1.0'],
])('a range like %s keeps its style, or else is tightened: %s', (like, expected) => {
  expect(rangesLike(like, '2.1.0').join(' ')).toBe(expected);
});

test.each([
  ['^18', '19.1.0', '^19'],
  ['^17.0.0 || ^18.2.0', '19.1.0', '^19.0.0'],
  ['>=16 <19', '19.1.0', '^19.0.0'],
  ['18.x', '19.1.0', '19.x'],
  ['18.3.1', '19.1.0', '19.1.0'],
  ['^0.14.0', '0.15.1', '^0.15.0'],
  ['^18', '19.0.0-rc.1', '^19.0.0-rc.1'],
])('the peer range %s is widened for %s by %s', (range, version, part) => {
  expect(widened(range, version)).toBe(`${range} || ${part}`);
});
