// What follows from the ranks of the wishes, and from targets being variables.
import { describe, expect, test } from 'vitest';
import { whyLeft } from '../../../shared/report/reasons';
import { blockersOf, editsOf, example, following } from '../../support/planner/examples.mjs';
import { fix, upgrade } from '../../support/planner/product.mjs';

const targetsOf = ({ targets }) => targets.map(({ name, release }) => `${name} ${release.version}`);
const many = (major, length) => Array.from({ length }, (_, at) => `${major}.${at}.0`).join();

describe('of several targets', () => {
  const PAIR = {
    'left@1.0.0,2.0.0,2.1.0': '',
    'right@1.0.0,2.0.0,2.1.0': '',
    'narrow@1.0.0': 'left ^1 || ~2.0.0',
    'eager@1.0.0': 'right ^1 || ^2.1.0',
  };

  test.each(['narrow 1.0.0', 'narrow 1.0.0, eager 1.0.0'])(
    'only the one that is refused is held back, beside %s',
    (others) => {
      const plan = upgrade(example(PAIR, `left 1.0.0, right 1.0.0, ${others}`), 'left@2 right@2');
      expect([targetsOf(plan), plan.blockers, plan.heldBack.map(({ name }) => name)]).toEqual([
        ['left 2.0.0', 'right 2.1.0'],
        [],
        ['left'],
      ]);
    },
  );

  test('two step back at once, as when one of them only follows', () => {
    const packages = {
      'frame@1.0.0': 'lang ^4',
      'frame@2.0.0': 'lang ~5.0.0',
      'frame@2.3.0': 'lang ^6',
      'lang@4.0.0,5.0.0,5.5.0,6.0.0': '',
      'lint@1.0.0': 'lang <6',
    };
    const world = example(packages, 'frame 1.0.0, lang 4.0.0, lint 1.0.0');
    expect(targetsOf(upgrade(world, 'frame@2 lang@5'))).toEqual(['frame 2.0.0', 'lang 5.0.0']);
  });

  test('the members of a family stay in step where their ranges allow it', () => {
    const ALL = '1.0.0,2.0.0,2.1.0';
    const world = example(
      { [`@x/core@${ALL}`]: '', [`@x/dom@${ALL}`]: '', 'plug@1.0.0': '@x/dom <2.1' },
      '@x/core 1.0.0, @x/dom 1.0.0, plug 1.0.0',
    );
    const plan = upgrade(world, '@x/core@2 @x/dom@2');
    expect([targetsOf(plan), blockersOf(plan.heldBack[0])]).toEqual([
      ['@x/core 2.0.0', '@x/dom 2.0.0'],
      [expect.stringMatching(/^(plug|@x\/dom): /)],
    ]);
    expect(upgrade(world, '@x/core@2.1.0 @x/dom@2.0.0')).toMatchObject({
      blockers: [],
      leftBehind: [],
    });
  });

  test('the order changes nothing, and what moves is not said to stay', () => {
    const suite = (uses) => ({ repository: 'github:team/suite', uses });
    const packages = {
      'asset@1.0.0,2.0.0': suite(''),
      'suite@3.0.0': suite('asset ^1'),
      'suite@4.0.0': suite('asset ^2'),
      'addon@5.0.0': { uses: 'asset ^1' },
      'addon@6.0.0': { uses: 'asset ^2' },
    };
    const world = example(packages, 'addon 5.0.0, asset 1.0.0, suite 3.0.0');
    for (const specs of ['addon@6 suite@4', 'suite@4 addon@6']) {
      const plan = upgrade(world, specs);
      expect([following(plan), plan.leftBehind.map(whyLeft)]).toEqual([
        ['asset 1.0.0 → 2.0.0: suite depends on ^2'],
        [],
      ]);
    }
  });
});

test('a blocker of the whole major holds no target back, though a copy is undeclared', () => {
  const world = example(
    { 'host@1.0.0,2.0.0,2.0.1': '', 'idle@1.0.0': 'host ^1' },
    { 'apps/one': 'host ^1.0.0, idle 1.0.0', 'apps/two': 'idle 1.0.0' },
    { installsPeers: true },
  );
  const answers = { met: [], imposed: new Set(['apps/two\0host']) };
  const plan = upgrade(world, 'host@2', { answers });
  expect([targetsOf(plan), plan.heldBack, plan.blockers.length]).toEqual([['host 2.0.1'], [], 1]);
});

test('a warning holds no target back', () => {
  const world = example(
    { 'host@1.0.0,2.0.0,2.1.0': '', 'plug@1.0.0': 'host <2.1' },
    'host 1.0.0, plug 1.0.0',
    { policy: { rules: { incompatible: 'warn' } } },
  );
  expect(targetsOf(upgrade(world, 'host@2'))).toEqual(['host 2.1.0']);
});

test('a newer release that lacks an answer is unknown, and not said to be refused', () => {
  const world = example(
    { 'host@1.0.0,2.0.0,2.1.0': '', 'plug@1.0.0': 'host <2.1' },
    'host 1.0.0, plug 1.0.0',
    { unanswered: ['plug'] },
  );
  expect(upgrade(world, 'host@2')).toMatchObject({ unknown: ['plug'], heldBack: [], blockers: [] });
});

describe('a chain of deep packages', () => {
  const chain = (inner, outers = '1.1.0', mids = '1.1.0') => ({
    'host@1.0.0,2.0.0': '',
    'inner@1.0.0': 'host ^1',
    'inner@1.1.0': inner,
    [`mid@1.0.0,${mids}`]: { uses: 'inner ^1.0.0' },
    'outer@1.0.0': { wants: 'host ^1', uses: 'mid ^1.0.0' },
    [`outer@${outers}`]: { wants: 'host *', uses: 'mid ^1.0.0' },
    'kit@1.0.0': { uses: 'outer ^1.0.0' },
    'kit@2.0.0': '',
  });
  const planned = (packages, options) =>
    following(upgrade(example(packages, 'host 1.0.0, kit 1.0.0'), 'host@2', options)).map(
      (line) => line.split(' →')[0],
    );

  test('is updated at both ends before the parent takes a major', () =>
    expect(planned(chain('host *'))).toEqual([
      'overrides kit>outer none',
      'overrides mid>inner none',
    ]));

  test('whose last link has no release that suits is not tried in every combination', () => {
    const minors = many(1, 30).slice('1.0.0,'.length);
    expect(planned(chain('host ^1', minors, minors), { budget: 5 })).toEqual(['kit 1.0.0']);
  });
});

test('a failure holds for the other releases that the same ranges refuse', () => {
  const packages = {
    'lint@1.0.0': '',
    [`lint@${many(2, 40)}`]: '',
    'plug@1.0.0': 'lint ^1',
    'plug@2.0.0': 'lint ^2',
    'rules@1.0.0': 'lint ^1',
    [`rules@${many(2, 40)}`]: 'lint ^2, lang ^2',
    'lang@1.0.0': '',
  };
  const world = example(packages, 'lint 1.0.0, plug 1.0.0, rules 1.0.0, lang 1.0.0');
  const { gaveUp, blockers } = upgrade(world, 'plug@2', { budget: 5 });
  expect([gaveUp, blockers.length]).toEqual([[], 1]);
});

test('fix brings a split singleton to its newest version, with what must follow', () => {
  const world = example(
    { 'host@1.0.0,2.0.0': '', 'plug@1.0.0': 'host ^1', 'plug@2.0.0': 'host ^2' },
    { 'apps/a': 'host 2.0.0, ui workspace:*', 'libs/ui': 'host 1.0.0, plug 1.0.0' },
    { policy: { singletons: ['host'] } },
  );
  const plan = fix(world);
  expect([editsOf(plan), plan.left]).toEqual([
    ['libs/ui host 1.0.0 → 2.0.0: keeps host one copy', 'libs/ui plug 1.0.0 → 2.0.0: takes host 2'],
    [],
  ]);
});

test('an extension adds no release whose own peers refuse what they would get', () => {
  const packages = {
    'host@1.0.0': '',
    'worker@1.0.0': 'host ^1',
    'worker@1.1.0': 'host ^2',
    'fetcher@1.0.0': 'worker ^1.0.0',
    'client@1.0.0': { wants: 'host ^1', uses: 'fetcher 1.0.0' },
  };
  const { edits } = fix(example(packages, 'host 1.0.0, client 1.0.0', { manager: 'yarn' }));
  expect(edits.map(({ to }) => to)).toEqual(['~1.0.0']);
});

test('a line that need not move stays, though its followers could then be newer', () => {
  const pinned = (version) => [`dom@${version}`, `core ${version}`];
  const packages = {
    'core@1.0.0,2.0.0,2.0.2': '',
    ...Object.fromEntries(['1.0.0', '2.0.0', '2.0.2'].map(pinned)),
  };
  expect(editsOf(fix(example(packages, 'core 2.0.0, dom 1.0.0')))).toEqual([
    'dom 1.0.0 → 2.0.0: takes core 2; not 2.0.2, since it wants core 2.0.2',
  ]);
});

test('a package follows though a blocker brings an old copy of it', () => {
  const packages = {
    'lint@1.0.0,2.0.0': '',
    'hooks@1.0.0': 'lint ^1',
    'hooks@2.0.0': 'lint ^2',
    'config@1.0.0': 'lint ^1, hooks ^1',
    'config@2.0.0': { wants: 'lint ^1', uses: 'hooks 1.0.0' },
  };
  const world = example(packages, 'lint 1.0.0, hooks 1.0.0, config 1.0.0', { manager: 'npm' });
  const plan = upgrade(world, 'lint@2');
  expect([plan.blockers.map((one) => one.package), following(plan)]).toEqual([
    ['config'],
    ['config 1.0.0 → 2.0.0: does without hooks', 'hooks 1.0.0 → 2.0.0: takes lint 2'],
  ]);
});
