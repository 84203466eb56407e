import fs from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { printBaseline } from '../../shared/io/baseline-text';
import { parseBaseline } from '../../shared/policy/baseline';
import { inheritedFindings } from '../../shared/policy/verdict';
import { parsePolicy } from '../../shared/policy/policy';
import schema from '../../shared/policy/schema.json';
import { readTerms } from '../../shared/io/terms';
import { RULES, RULE_NAMES } from '../../shared/rules';
import { findingsOf, folderWith, graphOf, termsOf } from '../support/graphs.mjs';
import { repository } from '../support/managers.mjs';
import { filesIn } from '../support/project.mjs';

const exception = (fields) => JSON.stringify({ exceptions: [{ reason: 'r', ...fields }] });

test.each([
  ['', '1:1: the file is empty'],
  ['[]', '1:1: the policy must be an object'],
  ['{\n  "rules": {\n    "missing" "warn"\n  }\n}', '3:15: expected ":"'],
  ['{ “rules”: {} }', '1:3: unexpected text'],
  ['{ "rules": {', '1:13: expected "}"'],
  ['{ "rule": {} }', '1:3: unknown key "rule". Did you mean "rules"?'],
  ['{ "constructor": {} }', '1:3: unknown key "constructor"'],
  ['{ "rules": { "__proto__": "off" } }', '1:14: unknown rule "__proto__"'],
  ['{ "rules": { "missing": "warning" } }', '1:25: unknown level "warning". Did you mean "warn"?'],
  ['{ "rules": { "missing": 2 } }', '1:25: "missing" must be one of: error, warn, off'],
  ['{ "rules": {}, "rules": {} }', '1:16: "rules" is repeated'],
  ['{ "singletons": "react" }', '1:17: "singletons" must be a list'],
  ['{ "exceptions": [{ "peer": "a" }] }', '1:18: this exception has no "reason"'],
  [exception({ reason: ' ' }), '"reason" must be text'],
  [exception({ found: 'nineteen' }), '"nineteen" is not a version range'],
  [exception({ package: 'a@one' }), '"one" is not a version range'],
  [exception({ peer: 'react@19' }), 'must be a name alone: "react"'],
  [exception({ peer: [] }), 'is an empty list'],
  [exception({ expires: '2027-02-30' }), 'is not a date'],
  [exception({ expires: '30/06/2027' }), 'is not a date'],
  [exception({ optional: 'true' }), 'must be true or false'],
  ['['.repeat(100_000), 'nested too deeply'],
])('refuses policy %#', (text, complaint) => {
  expect(() => parsePolicy(text)).toThrow(/^peer-policy\.json:\d+:\d+: /);
  expect(() => parsePolicy(text)).toThrow(complaint);
});

describe('as people save it', () => {
  const text = '{\r\n  // naïve\r\n  "rules": { "missing": "warn", },\r\n}\r\n';
  test.each([
    ['a UTF-8 mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['a legacy code page', Buffer.from(text, 'latin1')],
  ])('%s', (_, bytes) =>
    expect(readTerms(folderWith({ 'peer-policy.json': bytes }), {}).policy.rules).toEqual({
      missing: 'warn',
    }),
  );
});

test('a policy over 16 MiB is refused unread', () => {
  const root = folderWith({ 'peer-policy.json': '' });
  fs.truncateSync(join(root, 'peer-policy.json'), 17 * 2 ** 20);
  expect(() => readTerms(root, {})).toThrow('the limit is 16 MiB');
});

test('a misspelt switch is refused, not ignored', () => {
  expect(() => readTerms(folderWith({}), { PEER_POLICY: 'wran' })).toThrow('Did you mean "warn"?');
});

describe('the schema', () => {
  const isValid = new Ajv({ strict: false }).compile(schema);
  const parses = (policy) => {
    try {
      return Boolean(parsePolicy(JSON.stringify(policy)));
    } catch {
      return false;
    }
  };
  const exceptionKeys = schema.properties.exceptions.items.properties;
  // The parser lists its keys when it meets one that is like none of them.
  const keysAt = (policy) => {
    try {
      return parsePolicy(JSON.stringify(policy));
    } catch ({ message }) {
      return /Use one of: (.*)\./.exec(message)[1].split(', ').sort();
    }
  };

  test("has the parser's keys, rules and defaults", () => {
    expect(Object.keys(schema.properties).sort()).toEqual(keysAt({ zzzzzzzz: 1 }));
    expect(Object.keys(exceptionKeys).sort()).toEqual(keysAt({ exceptions: [{ zzzzzzzz: 1 }] }));
    expect(exceptionKeys.rule.enum).toEqual(RULE_NAMES);
    const defaults = Object.entries(schema.properties.rules.properties).map(
      ([rule, { default: level }]) => [rule, level],
    );
    expect(Object.fromEntries(defaults)).toEqual(
      Object.fromEntries(RULE_NAMES.map((rule) => [rule, RULES[rule].level])),
    );
  });

  test('agrees with the parser on every type in every place', () => {
    const values = [
      null,
      true,
      1,
      '',
      ' ',
      'warn',
      'missing',
      '^1',
      '2027-06-30',
      '2027-13-01',
      [],
      ['a'],
      [1],
      {},
    ];
    const policies = values.flatMap((value) => [
      ...Object.keys(schema.properties).map((key) => ({ [key]: value })),
      { rules: { missing: value } },
      // A schema cannot tell a range from other text.
      ...Object.keys(exceptionKeys).flatMap((key) =>
        key === 'found' && /^[a-z2]/.test(value)
          ? []
          : { exceptions: [{ reason: 'r', [key]: value }] },
      ),
    ]);
    expect(policies.filter((policy) => isValid(policy) !== parses(policy))).toEqual([]);
  });
});

test("the docs' example policies are valid, and every rule is documented", () => {
  const pages = {
    'README.md': fs.readFileSync(join(repository, 'README.md')),
    ...filesIn(join(repository, 'docs')),
  };
  const examples = Object.values(pages).flatMap((page) => [
    ...String(page).matchAll(/```jsonc\n\/\/ peer-policy\.json\n([^`]*)```/g),
  ]);
  expect(examples.length).toBeGreaterThan(2);
  for (const [, text] of examples) expect(() => parsePolicy(text)).not.toThrow();
  for (const rule of RULE_NAMES) expect(String(pages['rules.md'])).toContain(`## \`${rule}\``);
});

describe('the baseline', () => {
  // Version 1 of the format. Every later release must read this text.
  const text = `{
  "version": 1,
  "findings": [
    { "workspace": ".", "rule": "missing", "peer": "host", "package": "plug" },
    { "workspace": "apps/web", "rule": "incompatible", "peer": "host", "package": "plug", "found": "2.x" }
  ]
}
`;
  test('is sorted, with none twice, and keeps a layout of one entry a line', () => {
    const entries = parseBaseline(text);
    expect(printBaseline('.', [...entries, ...entries].reverse(), text)).toBe(text);
  });
  test.each([
    [{}, '\n  '],
    [{ 'package.json': '{\n    "a": 1\n}\n' }, '\n    '],
    [{ 'package.json': '{\n  "a": 1\n}\n', 'biome.json': '{\r\n\t"a": 1\r\n}\r\n' }, '\r\n\t'],
  ])('is first written in the style of %j', (files, lineStart) => {
    const printed = printBaseline(folderWith(files), parseBaseline(text));
    expect(printed).toContain(`{${lineStart}"version": 1,${lineStart}"findings"`);
    expect(parseBaseline(printed)).toEqual(parseBaseline(text));
  });

  const withNative = (version) =>
    graphOf(
      { '.': { uses: { native: version, plug: `1.0.0(native@${version})` } } },
      {
        [`native@${version}`]: {},
        [`plug@1.0.0(native@${version})`]: {
          wants: { native: '^0.70.0' },
          uses: { native: version },
        },
      },
    );
  test('names the minor of a 0.x peer, and covers no other', async () => {
    const baseline = inheritedFindings(await withNative('0.71.0'), termsOf());
    expect(baseline).toMatchObject([{ found: '0.71.x' }]);
    expect(findingsOf(await withNative('0.71.9'), {}, { baseline })).toEqual([]);
    expect(findingsOf(await withNative('0.80.0'), {}, { baseline })).toContain(
      'incompatible . plug>native 0.80.0',
    );
  });
  test('with a stored "0.x" still covers every minor', async () => {
    const baseline = parseBaseline(
      text.replace(
        /\[[^]*\]/,
        '[{ "workspace": ".", "rule": "incompatible", "peer": "native", "package": "plug", "found": "0.x" }]',
      ),
    );
    expect(findingsOf(await withNative('0.80.0'), {}, { baseline })).toEqual([]);
    expect(findingsOf(await withNative('1.0.0'), {}, { baseline })).toContain(
      'incompatible . plug>native 1.0.0',
    );
  });
  test('reads the same when reformatted', () =>
    expect(parseBaseline(JSON.stringify(JSON.parse(text), null, '\t'))).toEqual(
      parseBaseline(text),
    ));
  test('from a later release is refused', () =>
    expect(() => parseBaseline('{ "version": 2 }')).toThrow('Update peer-policy'));
});
