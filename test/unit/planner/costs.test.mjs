// The order in which the ways to end a conflict are tried, and those that a plan does not take unasked.
import { describe, expect, test } from 'vitest';
import { answersIn, questionKeys } from '../../../shared/planner/plans/questions';
import { blockersOf, editsOf, example, following } from '../../support/planner/examples.mjs';
import { fix, upgrade } from '../../support/planner/product.mjs';

const HOST = { 'host@1.0.0,2.0.0': '' };

test("a minor of either side comes before the other's major", () => {
  const packages = { ...HOST, 'plug@1.0.0': 'host ^2', 'plug@1.1.0': 'host *' };
  expect(editsOf(fix(example(packages, 'host 1.0.0, plug 1.0.0')))).toEqual([
    'plug 1.0.0 → 1.1.0: takes host 1',
  ]);
});

test('the nearest major is taken, even if a farther one would spare another move', () => {
  const packages = {
    ...HOST,
    'glide@1.0.0,2.0.0': '',
    'plug@1.0.0': 'host ^1',
    'plug@2.0.0': 'host ^2, glide ^2',
    'plug@3.0.0': 'host ^2',
  };
  expect(
    following(upgrade(example(packages, 'host 1.0.0, plug 1.0.0, glide 1.0.0'), 'host@2')),
  ).toEqual(['glide 1.0.0 → 2.0.0: plug@2.0.0 wants ^2', 'plug 1.0.0 → 2.0.0: takes host 2']);
});

test('a package does not take an older release to spare another a minor', () => {
  const packages = {
    ...HOST,
    'tool@1.0.0,1.1.0': '',
    'plug@1.0.0': 'host ^1',
    'plug@2.0.0': 'host ^2',
    'plug@2.1.0': 'host ^2, tool ^1.1',
  };
  expect(
    following(upgrade(example(packages, 'host 1.0.0, plug 1.0.0, tool 1.0.0'), 'host@2')),
  ).toContain('plug 1.0.0 → 2.1.0: takes host 2');
});

test('a package that has only prereleases moves among them, and not to a nightly build', () => {
  const packages = {
    ...HOST,
    'lab@1.0.0-alpha.1': 'host ^1',
    'lab@2.0.0-beta.1,2.0.0-dev.9': 'host ^2',
  };
  const tags = { lab: { latest: '2.0.0-beta.1' } };
  expect(
    following(upgrade(example(packages, 'host 1.0.0, lab 1.0.0-alpha.1', { tags }), 'host@2')),
  ).toEqual(['lab 1.0.0-alpha.1 → 2.0.0-beta.1: takes host 2']);
});

test('each reason leads back to the target', () => {
  const packages = {
    ...HOST,
    'bind@1.0.0': 'host ^1',
    'bind@2.0.0': 'host ^2, store ^2',
    'store@1.0.0': 'thunk ^1',
    'store@2.0.0': 'thunk ^2',
    'thunk@1.0.0': 'store ^1',
    'thunk@2.0.0': 'store ^2',
  };
  expect(
    following(
      upgrade(example(packages, 'host 1.0.0, bind 1.0.0, store 1.0.0, thunk 1.0.0'), 'host@2'),
    ),
  ).toEqual([
    'bind 1.0.0 → 2.0.0: takes host 2',
    'store 1.0.0 → 2.0.0: bind@2.0.0 wants ^2',
    'thunk 1.0.0 → 2.0.0: takes store 2',
  ]);
});

describe('a major for an optional peer', () => {
  const BUILDER = {
    ...HOST,
    'frame@1.0.0,2.0.0': '',
    'builder@1.0.0': 'frame ^1, host? ^1',
    'builder@2.0.0': 'frame ^2, host? ^2',
  };
  const FROM_ROOT = { '.': 'host 1.0.0', 'apps/demo': 'frame 1.0.0, builder 1.0.0' };
  const offersIn = ({ blockers }) => blockers.map(({ offer }) => offer?.specs);

  test('is not taken in a workspace that does not use the peer, and is offered', () => {
    const plan = upgrade(example(BUILDER, FROM_ROOT), 'host@2');
    expect([following(plan), offersIn(plan), blockersOf(plan)]).toEqual([
      [],
      [['builder@2']],
      [
        'builder: 1.0.0 wants host ^1. builder 2 is a way forward, but that is a major for an optional peer.',
      ],
    ]);
  });

  test('is taken in one that does, unless a third package would need a major too', () => {
    const inOne = (more) =>
      upgrade(example({ ...BUILDER, ...more }, 'host 1.0.0, frame 1.0.0, builder 1.0.0'), 'host@2');
    expect(following(inOne({ 'builder@2.0.0': 'frame ^1, host? ^2' }))).toEqual([
      'builder 1.0.0 → 2.0.0: takes host 2',
    ]);
    expect([following(inOne({})), offersIn(inOne({}))]).toEqual([[], [['frame@2']]]);
  });

  test('is no cause for fix to go back', () => {
    const plan = fix(example(BUILDER, { ...FROM_ROOT, '.': 'host 2.0.0' }));
    expect([plan.edits, offersIn(plan)]).toEqual([[], [['builder@2']]]);
  });

  test('is needless if the manager keeps a copy that suits, which only it can tell', () => {
    const world = example(BUILDER, FROM_ROOT);
    const { questions } = upgrade(world, 'host@2', { mayAsk: true });
    expect(questions.findings).toMatchObject([{ package: 'builder', peer: 'host' }]);
    const answered = (keys) =>
      upgrade(world, 'host@2', { mayAsk: true, answers: answersIn(questions, keys) });
    expect(answered(questionKeys(questions))).toMatchObject({
      edits: [{ package: 'host' }],
      blockers: [],
      leftBehind: [],
    });
    expect(answered([])).toMatchObject({
      blockers: [{ package: 'builder' }],
      questions: { findings: [] },
    });
  });
});

test('a major outside the workspaces that were named is offered, and a minor is taken', () => {
  const planned = (version) =>
    upgrade(
      example(
        {
          [`host@1.0.0,${version}`]: '',
          'plug@1.0.0': 'host ^1',
          'plug@2.0.0': `host ^${version}`,
        },
        { '.': 'host 1.0.0', 'apps/a': 'plug 1.0.0' },
      ),
      'plug@2',
      { workspaces: ['a'] },
    );
  expect(following(planned('1.1.0'))).toEqual(['host 1.0.0 → 1.1.0: plug@2.0.0 wants ^1.1.0']);
  expect(planned('2.0.0').blockers).toMatchObject([{ offer: { specs: [], workspaces: ['.'] } }]);
});

test('a prerelease is offered only if the command then goes through', () => {
  const offer = (wants) =>
    upgrade(
      example(
        { ...HOST, 'plug@1.0.0': 'host ^1', 'plug@2.0.0-rc.1': wants },
        'host 1.0.0, plug 1.0.0',
      ),
      'host@2',
    ).blockers[0].offer?.specs;
  expect([offer('host ^2'), offer('host ^2, absent ^1')]).toEqual([['plug@2.0.0-rc.1'], undefined]);
});
