// `--keep`, and `upgrade` without a name.
import { expect, test } from 'vitest';
import { checkKept } from '../../../shared/planner/wishes/keep';
import { whyLeft } from '../../../shared/report/reasons';
import { blockersOf, editsOf, example, following } from '../../support/planner/examples.mjs';
import { graphOf, upgrade } from '../../support/planner/product.mjs';

const PACKAGES = {
  'host@1.0.0,1.1.0,2.0.0,2.1.0': '',
  '@types/host@1.0.0,2.0.0': '',
  'plug@0.1.0': '',
  'plug@1.0.0,1.2.0': 'host ^1',
  'plug@2.0.0': 'host ^2',
  'slow@1.0.0': 'host ^1',
  'slow@1.1.0': 'host ^1 || ^2',
  'skin@1.0.0': 'plug ^1',
  'skin@2.0.0': 'plug ^2',
  'late@0.1.0': '',
  'late@1.0.0': 'host ^2',
  'idle@1.0.0': 'host ^1',
  '@site/core@1.0.0,1.1.0,2.0.0': '',
  '@site/rules@1.0.0,1.1.0,2.0.0': '',
};
const worldOf = (workspaces, settings) => example(PACKAGES, workspaces, settings);
const versionOf = ({ targets }) => targets[0].release.version;
const leftIn = ({ leftBehind }) => leftBehind.map(whyLeft);

test('a kept package still takes a minor', () =>
  expect(
    following(upgrade(worldOf('host 1.0.0, slow 1.0.0'), 'host@2', { keep: ['slow'] })),
  ).toEqual(['slow 1.0.0 → 1.1.0: takes host 2']));

test('the kept package is the blocker, also at the end of a chain, and no major of it is offered', () => {
  const plan = upgrade(worldOf('host 1.0.0, plug 1.0.0, skin 1.0.0'), 'host@2', { keep: ['sk*'] });
  expect(blockersOf(plan)).toEqual([
    'skin: 1.0.0 wants plug ^1. skin 2 may be a way forward, but --keep holds skin in its major.',
  ]);
  expect(plan.blockers[0].offer).toBeUndefined();
});

test('a kept member follows its family within its major, and is named when it stays behind', () => {
  const world = worldOf('@site/core 1.0.0, @site/rules 1.0.0');
  const keep = ['@site/core'];
  expect(following(upgrade(world, '@site/rules@1', { keep }))).toEqual([
    '@site/core 1.0.0 → 1.1.0: released with @site/rules',
  ]);
  const plan = upgrade(world, '@site/rules@2', { keep });
  expect([following(plan), plan.blockers, leftIn(plan)]).toEqual([
    [],
    [],
    ['@site/core@1.0.0 is released with @site/rules, and does not follow it. --keep holds it'],
  ]);
});

test('kept types do not follow', () => {
  const plan = upgrade(worldOf('host 1.0.0, @types/host 1.0.0'), 'host@2', { keep: ['@types/*'] });
  expect([following(plan), leftIn(plan)]).toEqual([
    [],
    ['@types/host@1.0.0 does not describe host 2. --keep holds it'],
  ]);
});

test('without a range, the target is the newest release that has a plan', () => {
  const plan = upgrade(worldOf('host 1.0.0, plug 1.0.0'), 'plug', { keep: ['*'] });
  expect([versionOf(plan), plan.blockers, plan.heldBack[0].newest]).toEqual(['1.2.0', [], '2.0.0']);
});

test('a new package takes the release that fits, but none from before it had peers', () => {
  const adding = (name) =>
    upgrade(worldOf('host 1.0.0'), name, { keep: ['host'], add: 'dependencies' });
  expect(versionOf(adding('plug'))).toBe('1.2.0');
  expect(blockersOf(adding('late'))).toEqual([
    'late: 1.0.0 wants host ^2. host 2 may be a way forward, but --keep holds host in its major.',
  ]);
});

test('a target that is kept too stays in its major, unless a range contradicts that', () => {
  const world = worldOf('host 1.0.0');
  expect(versionOf(upgrade(world, 'host', { keep: ['host'] }))).toBe('1.1.0');
  expect(() => upgrade(world, 'host@2', { keep: ['host'] })).toThrow('both as a target and after');
});

test.each([
  ['hots', '"hots" is not in this project, so --keep cannot hold it. Did you mean host?'],
  ['host@1', '--keep takes no version. To hold host in its major: --keep host'],
])('--keep %s is refused', (pattern, message) =>
  expect(() => checkKept(graphOf(worldOf('host 1.0.0')), [pattern])).toThrow(message),
);

test.each([
  [
    'a host that is ahead',
    'host 2.0.0, plug 1.0.0, @types/host 1.0.0',
    ['@types/host 1.0.0 → 2.0.0: describes host 2', 'plug 1.0.0 → 2.0.0: takes host 2'],
  ],
  [
    'a plugin that is ahead of its host and of its own plugin',
    'host 1.0.0, plug 2.0.0, skin 1.0.0',
    ['host 1.0.0 → 2.1.0: plug@2.0.0 wants ^2', 'skin 1.0.0 → 2.0.0: takes plug 2'],
  ],
  ['a new peer', 'late 1.0.0', ['host none → 2.1.0: late@1.0.0 wants ^2']],
  ['nothing', 'host 1.0.0, plug 1.0.0', []],
])('without a name, upgrade finishes %s', (_, declared, edits) =>
  expect(editsOf(upgrade(worldOf(declared), ''))).toEqual(edits),
);

test('without a name, a blocked move is not taken back', () => {
  const plan = upgrade(worldOf('host 2.0.0, idle 1.0.0'), '');
  expect([plan.edits, plan.blockers[0].package, plan.fallback]).toEqual([[], 'idle', undefined]);
});

test('without a name, only the workspaces that are broken move, each to its own version', () => {
  const world = worldOf({
    'apps/a': 'host 2.0.0, slow 1.0.0',
    'apps/b': 'host 2.1.0, plug 1.0.0',
    'apps/c': 'host 1.0.0, plug 1.0.0',
  });
  const [a, b] = [
    'apps/a slow 1.0.0 → 1.1.0: takes host 2',
    'apps/b plug 1.0.0 → 2.0.0: takes host 2',
  ];
  expect(editsOf(upgrade(world, ''))).toEqual([a, b]);
  expect(editsOf(upgrade(world, '', { workspaces: ['apps/b'] }))).toEqual([b]);
});

test('without a name, a split singleton goes to its newest version', () => {
  const workspaces = { 'apps/a': 'host 2.0.0, ui workspace:*', 'libs/ui': 'host 1.0.0' };
  const plan = upgrade(worldOf(workspaces, { policy: { singletons: ['host'] } }), '');
  expect(editsOf(plan)).toEqual(['libs/ui host 1.0.0 → 2.0.0: keeps host one copy']);
});

test('without a name, what the policy only warns of stays', () => {
  const world = worldOf('host 2.0.0, plug 1.0.0', { policy: { rules: { incompatible: 'warn' } } });
  expect(upgrade(world, '').edits).toEqual([]);
});
