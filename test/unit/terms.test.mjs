// What the policy, the baseline and the switches make of a verdict, beyond the level of one finding.
import { describe, expect, test } from 'vitest';
import { parseBaseline } from '../../shared/policy/baseline';
import { strictly } from '../../shared/policy/classify';
import { ignoredPeers, installsAreUnchecked } from '../../shared/policy/switches';
import { judge } from '../../shared/policy/verdict';
import { termsOf } from '../support/graphs.mjs';
import { example } from '../support/planner/examples.mjs';
import { graphOf } from '../support/planner/product.mjs';

const PACKAGES = {
  'host@1.0.0,2.0.0': '',
  'plug@1.0.0': 'host ^1',
  'soft@1.0.0': 'host? ^1',
  'user@1.0.0': 'host *',
};
const graphWith = (uses, settings) => graphOf(example(PACKAGES, uses, settings));
const broken = () => graphWith('host 2.0.0, plug 1.0.0');
const healthy = () => graphWith('host 1.0.0, plug 1.0.0');
const levelsIn = ({ findings }) => findings.map(({ level, rule }) => `${level} ${rule}`);
const ENTRY = { workspace: '.', rule: 'incompatible', peer: 'host', package: 'plug', found: '2.x' };

test.each([
  ['no policy', termsOf(null)],
  ['PEER_POLICY=warn', termsOf({}, { warnOnly: true })],
])('with %s, an error is still an error to a plan', (_, terms) => {
  expect(levelsIn(judge(broken(), terms))).toEqual(['warn incompatible']);
  expect(levelsIn(judge(broken(), strictly(terms)))).toEqual(['error incompatible']);
});

test("strictly keeps the policy's own levels", () =>
  expect(levelsIn(judge(broken(), strictly(termsOf({ rules: { incompatible: 'warn' } }))))).toEqual(
    ['warn incompatible'],
  ));

test.each([
  ['^1 || ^2', true],
  ['^1', false],
  ['^2', false],
])('found: %s must cover every copy of a duplicate: %s', (found, ok) => {
  const graph = graphWith({ 'apps/a': 'host 2.0.0, ui workspace:*', 'libs/ui': 'host 1.0.0' });
  const policy = { singletons: ['host'], exceptions: [{ found, reason: 'r' }] };
  expect(judge(graph, termsOf(policy)).ok).toBe(ok);
});

test('an exception turns a rule that is off on only if it names the rule', () => {
  const judged = (exception) =>
    judge(
      broken(),
      termsOf({
        rules: { incompatible: 'off', 'unused-exception': 'off' },
        exceptions: [
          { ...exception, level: 'error', reason: 'r' },
          { rule: 'incompatible', peer: 'other', level: 'warn', reason: 'r' },
        ],
      }),
    );
  expect([judged({}).findings, judged({}).accepted]).toEqual([[], []]);
  expect(levelsIn(judged({ rule: 'incompatible' }))).toEqual(['error incompatible']);
});

describe('what matches nothing', () => {
  const terms = (policy) =>
    termsOf({ exceptions: [{ peer: 'host', reason: 'r' }], ...policy }, { baseline: [ENTRY] });

  test('is reported with its file and its text', () =>
    expect(judge(healthy(), terms()).findings.map(({ entry }) => entry)).toEqual(
      expect.arrayContaining([
        { file: 'peer-policy.json', index: 0, text: '{ "peer": "host", "reason": "r" }' },
        expect.objectContaining({
          index: 0,
          inBaseline: true,
          text: expect.stringContaining('"plug"'),
        }),
      ]),
    ));

  test('is not reported for a part of the project', () =>
    expect(judge({ ...healthy(), partial: true }, terms({ singletons: ['hots'] }))).toMatchObject({
      findings: [],
      repaired: [],
      notes: [],
    }));

  test('is not reported for a rule that is off', () => {
    const policy = {
      rules: { incompatible: 'off' },
      exceptions: [{ rule: 'incompatible', reason: 'r' }],
    };
    expect(judge(healthy(), terms(policy))).toMatchObject({ findings: [], repaired: [] });
  });

  test('is a note, for a singleton', () =>
    expect(
      judge(healthy(), termsOf({ singletons: ['host', 'hosts', 'root', '!x'] })).notes,
    ).toEqual([
      'the singleton "hosts" in peer-policy.json matches no package. Did you mean "host"?',
    ]));
});

test('the entry for a stray copy covers the copy that takes its place, until the workspace declares one', () => {
  const terms = termsOf(
    {},
    { baseline: [{ ...ENTRY, rule: 'stray', package: 'soft', found: '3.x' }] },
  );
  const hoisted = graphWith('soft 1.0.0, user 1.0.0', {
    installsPeers: true,
    imposed: { '.:host': '2.0.0' },
  });
  expect(judge(hoisted, terms).ok).toBe(true);
  expect(
    judge(hoisted, termsOf({}, { baseline: [{ ...ENTRY, package: 'soft', found: '3.x' }] })).ok,
  ).toBe(false);
  expect(judge(graphWith('soft 1.0.0, host 2.0.0'), terms).ok).toBe(false);
});

test('on npm, an exception is still in use behind the override that it needs, and still expires', () => {
  const graph = graphWith('host 2.0.0, plug 1.0.0', { manager: 'npm' });
  Object.assign(graph.instances.find(({ name }) => name === 'plug').peers[0], {
    range: '^2',
    published: '^1',
  });
  const until = (expires) =>
    judge(graph, termsOf({ exceptions: [{ peer: 'host', expires, reason: 'r' }] }));
  expect(until('2031-01-01')).toMatchObject({ findings: [], accepted: [{ range: '^1' }] });
  expect(levelsIn(until('2030-01-01'))).toEqual(['error incompatible']);
  expect(judge(graph, termsOf({ exceptions: [{ peer: 'other', reason: 'r' }] })).ok).toBe(true);
});

test.each(['workspace', 'rule', 'peer', 'package'])(
  'a baseline entry without its %s is refused',
  (field) =>
    expect(() =>
      parseBaseline(JSON.stringify({ version: 1, findings: [{ ...ENTRY, [field]: undefined }] })),
    ).toThrow('an entry needs'),
);

test.each([
  [{ PEER_POLICY: ' OFF ' }, true],
  [{ VALIDATE_PEER_DEPENDENCIES: 'False' }, true],
  [{ PEER_POLICY: 'warn', VALIDATE_PEER_DEPENDENCIES: 'true' }, false],
  [{}, false],
])('%j leaves installs unchecked: %s', (env, isOff) =>
  expect(installsAreUnchecked(env)).toBe(isOff),
);

test('the ignored peers are a list with commas', () =>
  expect([ignoredPeers({ IGNORE_PEER_DEPENDENCIES: 'a, @x/b,' }), ignoredPeers({})]).toEqual([
    ['a', '@x/b'],
    [],
  ]));
