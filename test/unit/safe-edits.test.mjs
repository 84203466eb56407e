// After an edit, a file means the same but for the values that were named.
import fc from 'fast-check';
import JSON5 from 'json5';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { setValue, setValues, valueAt } from '../../shared/text/edit';

const to = (path, value) => ({ keys: path.split('.'), to: value });

test.each([
  ['a: &v ^1\nb: *v\n', [to('a', '^2')], 'a: &v ^2\nb: ^1\n'],
  ['a: &v ^1\nb: *v\n', [to('a', '^2'), to('b', '^2')], 'a: &v ^2\nb: *v\n'],
  ['a: &v ^1\nb: *v\n', [to('a', '^2'), to('b', '^3')], 'a: &v ^2\nb: ^3\n'],
  ['a: &v 1.10\nb: *v\nc: *v\n', [to('a', '^2'), to('c', '^2')], 'a: &v ^2\nb: 1.10\nc: *v\n'],
  [
    'a: &m\n  x: ^1\n  y: true\nb: *m\n',
    [to('b.x', '^2')],
    'a: &m\n  x: ^1\n  y: true\nb: { x: ^2, y: true }\n',
  ],
  ['a: &m\n  x: ^1\nb:\n  <<: *m\n', [to('a.x', '^2')], 'a: &m\n  x: ^2\nb:\n  <<: { x: ^1 }\n'],
  ['a: &m\n  x: ^1\nb:\n  <<: *m\n', [to('b.x', '^2')], 'a: &m\n  x: ^1\nb:\n  <<: *m\n  x: ^2\n'],
])('an alias is written out only where it must be: %j', (before, changes, after) =>
  expect(setValues('a.yaml', before, changes)).toBe(after),
);

test('a value that is merged in is found', () =>
  expect(valueAt('a.yaml', 'a: &m\n  x: ^1\nb:\n  <<: *m\n', ['b', 'x'])).toBe('^1'));

test.each([
  ['a map that is merged in', 'a: &m\n  c: { x: ^1, y: ^1 }\nb:\n  <<: *m\n', 'b.c.x'],
  ['two documents', 'a: ^1\n---\na: ^1\n', 'a'],
])('an edit that would say something else is refused: %s', (_, text, path) =>
  expect(() => setValues('a.yaml', text, [to(path, '^2')])).toThrow('Make this change by hand'),
);

test('with any aliases, another parser reads only the named changes', () => {
  const paths = ['one.a', 'one.b', 'one.c', 'two.a', 'two.b', 'two.d', 'three.a'];
  const value = fc.constantFrom('*v', '^1', '">=1 <3"');
  const two = fc.constantFrom(' *m', '\n  <<: *m', '\n  <<: *m\n  a: *v', ' { a: *v, b: *v }');
  const changes = fc.uniqueArray(fc.tuple(fc.constantFrom(...paths), fc.constantFrom('^2', '3')), {
    selector: ([path]) => path,
  });
  const read = (text) => JSON.parse(JSON.stringify(parse(text, { merge: true })));
  const property = fc.property(value, value, two, changes, (b, c, second, wanted) => {
    const text = `one: &m\n  a: &v ^1 # why\n  b: ${b}\n  c: ${c}\ntwo:${second}\nlist: [*v, *m]\n`;
    const expected = read(text);
    for (const [path, version] of wanted)
      (expected[path.split('.')[0]] ??= {})[path.at(-1)] = version;
    const edited = setValues(
      'a.yaml',
      text,
      wanted.map((change) => to(...change)),
    );
    expect([read(edited), edited.includes('# why')]).toEqual([expected, true]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 500) });
});

test('of a key that is there twice, the last is edited', () =>
  expect(
    setValue('p.json', '{ "d": { "a": "1" }, "d": { "a": "1", "a": "2" } }', ['d', 'a'], '3'),
  ).toBe('{ "d": { "a": "1" }, "d": { "a": "1", "a": "3" } }'));

test('JSON5 keeps its quotes and comments', () => {
  const before = "{\n  size: 0x10, // why\n  d: {\n    a: '1',\n  },\n}\n";
  const after = setValues('package.json5', before, [to('d.a', '2'), to('d.b', '3')]);
  expect(after).toContain("// why\n  d: {\n    a: '2',");
  expect(JSON5.parse(after)).toEqual({ size: 16, d: { a: '2', b: '3' } });
});
