// Random files, edited and put back.
import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parse as parseJsonc } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { transact } from '../../shared/io/changes/transaction';
import { Copy } from '../../shared/io/copy/copy';
import { appendToJsonList, setValue, valueAt } from '../../shared/text/edit';
import { rewrite } from '../../shared/text/encoding';
import { Refusal } from '../../shared/text/errors';
import { stepBetween, takeBack } from '../../shared/text/undo';
import { folderWith } from '../support/graphs.mjs';

const numRuns = Number(process.env.RUNS ?? 300);
const keys = fc.constantFrom('a', 'b', '@s/c', 'p>d', 'e@*');
const values = fc.constantFrom('^1.0.0', '1.10', '*', '>=1 <2', 'npm:x@^2', '~3 || ^4', 'é');
const trees = fc.dictionary(keys, fc.dictionary(keys, values, { noNullPrototype: true }), {
  noNullPrototype: true,
});

const STYLES = {
  'two.json': (data) => `${JSON.stringify(data, null, 2)}\n`,
  'tabs.json': (data) => `// ours\n${JSON.stringify(data, null, '\t')}`,
  'line.json': (data) => JSON.stringify(data),
  'block.yaml': (data) => `# ours\n${stringify(data)}`,
  'quoted.yaml': (data) => stringify(data, { indent: 4, defaultStringType: 'QUOTE_SINGLE' }),
};
const edits = fc.record({
  file: fc.constantFrom(...Object.keys(STYLES)),
  data: trees,
  place: fc.tuple(keys, keys),
  value: values,
});
const read = (file, text) =>
  structuredClone(file.endsWith('.json') ? parseJsonc(text) : parse(text));

test('an edit changes one value only, and its undo gives the same text', () => {
  const property = fc.property(edits, ({ file, data, place: [outer, inner], value }) => {
    const before = STYLES[file](data);
    const after = setValue(file, before, [outer, inner], value);
    expect(read(file, after)).toEqual({ ...data, [outer]: { ...data[outer], [inner]: value } });
    expect(valueAt(file, after, [outer, inner])).toBe(value);
    if (after !== before)
      expect([before, undefined]).toContain(takeBack(file, after, stepBetween(before, after)));
  });
  fc.assert(property, { seed: 1, numRuns });
});

test('every byte outside an edit stays, whether or not it is text', () => {
  const property = fc.property(fc.uint8Array(), fc.uint8Array(), (head, tail) => {
    const around = (word) =>
      Buffer.concat([Buffer.from('{ '), head, Buffer.from(` ${word} `), tail]);
    expect(rewrite(around('<old>'), (text) => text.replace('<old>', '<né>'))).toEqual(
      around('<né>'),
    );
  });
  fc.assert(property, { seed: 2, numRuns: numRuns * 5 });
});

/** As a command does it: in a copy first. */
function set(root, transaction, change) {
  const copy = new Copy(root, { files: [], lockfiles: [] }, {});
  copy.set([change]);
  transaction.write(copy.files());
  copy.remove();
}

test('a transaction that fails gives the same bytes back, in any encoding and with any line ends', async () => {
  const root = folderWith({});
  const forms = fc.constantFrom(
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  );
  const property = fc.asyncProperty(edits, forms, async ({ file, data, place, value }, form) => {
    const bytes = form(STYLES[file](data));
    fs.writeFileSync(join(root, file), bytes);
    const failing = transact({ root }, 'test', async (transaction) => {
      set(root, transaction, { file, keys: place, to: value });
      throw new Refusal('no');
    });
    await expect(failing).rejects.toThrow(/^no/);
    expect(fs.readFileSync(join(root, file))).toEqual(bytes);
  });
  await fc.assert(property, { seed: 3, numRuns: numRuns / 3 });
});

test.each([
  [
    'a value that was replaced',
    '1',
    (text) => text.replace('"mine"', '"theirs"'),
    '{\n  "name": "theirs",\n  "deps": {\n    "a": "1"\n  }\n}\n',
    'only ours is taken back',
  ],
  [
    'a line that was added',
    undefined,
    (text) => text.replace('"mine"', '"theirs"'),
    '{\n  "name": "theirs",\n  "deps": {\n    "a": "1"\n  }\n}\n',
    'only ours is taken back',
  ],
  [
    'the same value',
    '1',
    (text) => text.replace('"2"', '"3"'),
    '{\n  "name": "mine",\n  "deps": {\n    "a": "3"\n  }\n}\n',
    'set deps › a back to "1"',
  ],
  ['a file cut short', '1', () => '{ "name":', '{ "name":', 'left as it is'],
])("an undo keeps somebody else's edit beside %s", async (_, from, theirs, expected, says) => {
  const root = folderWith({
    'p.json': '{\n  "name": "mine",\n  "deps": {\n    "a": "1"\n  }\n}\n',
  });
  const path = join(root, 'p.json');
  const failing = transact({ root }, 'test', async (transaction) => {
    set(root, transaction, { file: 'p.json', keys: ['deps', from ? 'a' : 'b'], from, to: '2' });
    fs.writeFileSync(path, theirs(fs.readFileSync(path, 'utf8')));
    throw new Refusal('no');
  });
  await expect(failing).rejects.toThrow(says);
  expect([fs.readFileSync(path, 'utf8'), fs.readdirSync(root)]).toEqual([expected, ['p.json']]);
});

test('an edit keeps links, the mode and the owner', async () => {
  const root = folderWith({ 'real.json': '{ "a": "1" }', 'hard.json': '{ "a": "1" }' });
  const at = (name) => join(root, name);
  const owner = process.getuid() || 1234;
  fs.chownSync(at('real.json'), owner, process.getgid());
  fs.chmodSync(at('real.json'), 0o664);
  fs.symlinkSync('real.json', at('soft.json'));
  fs.linkSync(at('hard.json'), at('twin.json'));
  await transact({ root }, 'test', async (transaction) =>
    ['soft.json', 'hard.json'].forEach((file) =>
      set(root, transaction, { file, keys: ['a'], from: '1', to: '2' }),
    ),
  );
  const { uid, mode } = fs.statSync(at('real.json'));
  expect([uid, mode & 0o777, fs.lstatSync(at('soft.json')).isSymbolicLink()]).toEqual([
    owner,
    0o664,
    true,
  ]);
  expect(['real.json', 'twin.json'].map((name) => fs.readFileSync(at(name), 'utf8'))).toEqual([
    '{ "a": "2" }',
    '{ "a": "2" }',
  ]);
});

test.each([
  '{}',
  '{ "x": [] }',
  '{ "x": [1] }',
  '{\n  "x": [\n    1, // one, two\n  ],\n}',
  '{\n  "y": 1 // last, it is\n}',
  '{ "x": [ /* none */ ] }',
])('an item is added to the list in %j, and the comments stay', (text) => {
  const after = appendToJsonList('p.json', text, 'x', { a: 'b' });
  const errors = [];
  const { x = [], ...rest } = parseJsonc(text);
  expect([parseJsonc(after, errors, { allowTrailingComma: true }), errors]).toEqual([
    { ...rest, x: [...x, { a: 'b' }] },
    [],
  ]);
  expect(after).toContain(/\/[/*].*\w/.exec(text)?.[0] ?? '');
});
