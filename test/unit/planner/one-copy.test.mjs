// One copy stays one copy, and `fix` joins those that are two.
import { describe, expect, test } from 'vitest';
import { placeKey } from '../../../shared/graph/settings';
import { styleFor } from '../../../shared/report/layout';
import { whyLeft } from '../../../shared/report/reasons';
import { renderSplits } from '../../../shared/report/splits';
import { blockersOf, editsOf, example, following } from '../../support/planner/examples.mjs';
import { edited, fix, graphOf, upgrade, verdictOf } from '../../support/planner/product.mjs';

const PACKAGES = {
  'host@1.0.0,2.0.0': '',
  'plugin@1.0.0': 'host ^1 || ^2',
  'runner@1.0.0': { uses: 'host ^1' },
};
const APP = 'host 1.0.0, plugin 1.0.0, runner 1.0.0';
const WIDE = { uses: 'host ^1 || ^2' };
const toHost2 = (more, app = APP) => upgrade(example({ ...PACKAGES, ...more }, app), 'host@2');
const leftIn = ({ leftBehind }) => leftBehind.map(whyLeft);

describe('a package that depends on a host', () => {
  test('follows it by a minor', () => {
    const plan = toHost2({ 'runner@1.1.0': WIDE });
    expect([following(plan), leftIn(plan)]).toEqual([
      ['runner 1.0.0 → 1.1.0: keeps host one copy'],
      [],
    ]);
  });

  test('is named if it needs a major, with the nearest that ends the split', () => {
    const more = { 'runner@2.0.0': { uses: 'host ^1' }, 'runner@3.0.0,4.0.0': WIDE };
    const world = example({ ...PACKAGES, ...more }, APP);
    const plan = upgrade(world, 'host@2');
    expect(following(plan)).toEqual([]);
    const typed = ['upgrade', 'host@2', '--write'];
    expect(renderSplits(plan.leftBehind, graphOf(world), styleFor({}, false, {}), typed)).toEqual([
      [
        '⚠ host is split: the project has 2.0.0, and runner gets 1.0.0.',
        '  If a plugin or other code of the project is run on that second copy, it can fail.',
        '  To keep one copy:  peers upgrade host@2 runner@3',
      ].join('\n'),
    ]);
  });

  test('gets no command that would be blocked', () => {
    const more = { 'runner@2.0.0': WIDE, 'idle@1.0.0': 'runner ^1' };
    expect(toHost2(more, `${APP}, idle 1.0.0`).leftBehind).toMatchObject([
      { kind: 'split', offer: undefined },
    ]);
  });

  test('is updated in place if it lies deep, and only if all below its owner can be', () => {
    const deep = { 'runner@1.1.0': WIDE, 'slow@1.0.0': { uses: 'host ^1' } };
    const app = 'host 1.0.0, plugin 1.0.0, kit 1.0.0';
    expect(following(toHost2({ ...deep, 'kit@1.0.0': { uses: 'runner ^1' } }, app))).toEqual([
      expect.stringContaining('overrides kit>runner none → ^1.1.0'),
    ]);
    const both = toHost2({ ...deep, 'kit@1.0.0': { uses: 'runner ^1, slow ^1' } }, app);
    expect([following(both), leftIn(both)]).toEqual([
      [],
      ['kit gets host 1.0.0 for itself, while the project has 2.0.0'],
    ]);
  });

  test('is left alone if no plugin shares the host, or if it had a copy of its own', () => {
    const more = { 'runner@1.1.0': WIDE, 'host@3.0.0': '', 'plugin@1.0.0': 'host *' };
    const apart = example({ ...PACKAGES, ...more }, 'host 2.0.0, plugin 1.0.0, runner 1.0.0');
    for (const plan of [toHost2(more, 'host 1.0.0, runner 1.0.0'), upgrade(apart, 'host@3')])
      expect([following(plan), leftIn(plan)]).toEqual([[], []]);
  });

  test('takes the host along by a minor, and offers its major', () => {
    const more = {
      'host@1.5.0': '',
      'runner@2.0.0': { uses: 'host ^1.5.0' },
      'runner@3.0.0': { uses: 'host ^2' },
    };
    const world = example({ ...PACKAGES, ...more }, APP);
    expect(following(upgrade(world, 'runner@2'))).toEqual([
      'host 1.0.0 → 1.5.0: runner depends on ^1.5.0',
    ]);
    expect(upgrade(world, 'runner@3').leftBehind).toMatchObject([{ offer: { specs: ['host@2'] } }]);
  });

  test('that had a copy of its own gets no new release in a round of --write', () => {
    const packages = { ...PACKAGES, 'host@2.1.0': '', 'runner@1.1.0': WIDE };
    const [earlier, now] = ['2.0.0', '2.1.0'].map((host) =>
      example(packages, APP.replace('1.0.0', host)),
    );
    const hold = new Set([placeKey({ file: 'package.json', keys: ['dependencies', 'host'] })]);
    expect(fix(now, { earlier, hold }).edits).toEqual([]);
    expect(editsOf(fix(now, { earlier: example(packages, APP), hold }))).toEqual([
      'runner 1.0.0 → 1.1.0: keeps host one copy',
    ]);
  });

  test('is brought along afterwards by naming the host again', () => {
    const world = example({ ...PACKAGES, 'runner@1.1.0': WIDE }, APP.replace('1.0.0', '2.0.0'));
    expect(following(upgrade(world, 'host@2'))).toEqual([
      'runner 1.0.0 → 1.1.0: keeps host one copy',
    ]);
  });
});

test.each([
  ['github:team/router', ['inspector 1.0.0 → 1.7.0: keeps router one copy'], []],
  ['github:team/other', [], ['inspector wants router 1.0.0, and gets a copy of its own']],
])(
  'a package that pins the target follows if it is of the same project: %s',
  (repository, moves, left) => {
    const packages = {
      'router@1.0.0,1.9.0': { repository: 'github:team/router' },
      'inspector@1.0.0': { uses: 'router 1.0.0', repository },
      'inspector@1.7.0': { wants: 'router ^1.7.0', repository },
    };
    const plan = upgrade(example(packages, 'router 1.0.0, inspector 1.0.0'), 'router@1.9.0');
    expect([following(plan), leftIn(plan)]).toEqual([moves, left]);
  },
);

test('a family does not run ahead of a member that pins it', () => {
  const repository = 'github:team/lint';
  const packages = {
    'host@1.0.0,2.0.0': '',
    'utils@1.0.0': { wants: 'host ^1', repository },
    'utils@1.1.0,1.2.0': { wants: 'host ^2', repository },
    'tester@1.0.0': { wants: 'host ^1', uses: 'utils 1.0.0', repository },
    'tester@1.1.0': { wants: 'host ^2', uses: 'utils 1.1.0', repository },
  };
  const plan = upgrade(example(packages, 'host 1.0.0, utils 1.0.0, tester 1.0.0'), 'host@2');
  expect([plan.edits.map(({ to }) => to), plan.leftBehind]).toEqual([
    ['2.0.0', '1.1.0', '1.1.0'],
    [],
  ]);
});

test('no move is given up for one copy, where a dearer one would take its place', () => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    'style@1.0.0,1.1.0,1.1.1': '',
    'addon@1.0.0': 'style ^1.1.0',
    'glue@1.0.0': 'host ^1',
    'glue@1.1.0': { wants: 'host ^1 || ^2', uses: 'style 1.1.0' },
  };
  const world = example(packages, 'style 1.0.0, addon 1.0.0, glue 1.0.0', {
    installsPeers: true,
    imposed: { '.:host': '2.0.0' },
  });
  expect(editsOf(fix(world)).map((line) => line.split(':')[0])).toEqual([
    'glue 1.0.0 → 1.1.0',
    'style 1.0.0 → 1.1.0',
  ]);
});

test("the root's test tool that keeps an undeclared copy is named, with the major that ends it", () => {
  const packages = { ...PACKAGES, 'renderer@1.0.0': 'host ^1', 'renderer@2.0.0': 'host ^1 || ^2' };
  const workspaces = { '.': { dev: 'renderer ^1.0.0' }, 'apps/a': 'host ^1.0.0' };
  const world = example(packages, workspaces, { installsPeers: true });
  const plan = upgrade(world, 'host@2');
  expect(plan.leftBehind).toMatchObject([{ kind: 'old copy', offer: { specs: ['renderer@2'] } }]);
  // The command works after the first plan has been applied too.
  for (const start of [world, edited(world, plan.edits)])
    expect(following(upgrade(start, 'host@2 renderer@2'))).toEqual([
      expect.stringContaining('moves a copy that nobody declares'),
    ]);
});

describe("a library's dev copy", () => {
  const worldOf = (app, dev, settings) =>
    example(
      PACKAGES,
      { 'apps/web': `host ${app}, ui workspace:*`, 'libs/ui': { wants: 'host ^1 || ^2', dev } },
      settings,
    );

  test('is named where the policy only warns, with the workspace to add', () =>
    expect(
      upgrade(worldOf('1.0.0', 'host 1.0.0'), 'host@2', { workspaces: ['web'] }),
    ).toMatchObject({
      blockers: [],
      leftBehind: [{ kind: 'split', leader: 'libs/ui', offer: { workspaces: ['libs/ui'] } }],
    }));

  test.each([
    ['2.0.0', 'host 1.0.0', 'libs/ui devDependencies host 1.0.0 → 2.0.0'],
    ['1.0.0', 'host 2.0.0', 'libs/ui devDependencies host 2.0.0 → 1.0.0'],
    ['2.0.0', '', 'libs/ui devDependencies host none → 2.0.0'],
  ])('follows its consumer on %s from "%s" in fix', (app, dev, edit) => {
    const world = worldOf(app, dev);
    expect(verdictOf(world).findings).toMatchObject([{ rule: 'unshared' }]);
    const plan = fix(world);
    expect([editsOf(plan), plan.left]).toEqual([[`${edit}: keeps host one copy`], []]);
    expect(verdictOf(edited(world, plan.edits)).findings).toEqual([]);
  });
});

describe('a duplicate that a package brings', () => {
  const policy = { singletons: ['host'] };
  const worldOf = (more, app, settings) =>
    example({ ...PACKAGES, ...more }, app, { policy, ...settings });

  test('is ended by the release that shares the copy, in fix and in upgrade without a name', () => {
    const world = worldOf({ 'runner@2.0.0': WIDE }, 'host 2.0.0, runner 1.0.0');
    for (const plan of [fix(world), upgrade(world, '')])
      expect(editsOf(plan)).toEqual(['runner 1.0.0 → 2.0.0: keeps host one copy']);
  });

  test('is joined in the lockfile if every range allows that', () => {
    const settings = { manager: 'yarn', lock: { 'runner>host': '2.0.0' } };
    const plan = fix(worldOf({ 'runner@1.0.0': WIDE }, 'host 1.0.0, runner 1.0.0', settings));
    expect([editsOf(plan), plan.left]).toEqual([
      [
        'overrides runner/host none → 1.0.0: (temporary) keeps host one copy, and runner takes ^1 || ^2',
      ],
      [],
    ]);
  });

  test('is not joined at the cost of another workspace', () => {
    const workspaces = {
      'apps/a': 'host 1.0.0, runner 1.0.0',
      'apps/b': 'host 2.0.0, runner 1.0.0',
    };
    const settings = { manager: 'yarn', lock: { 'runner>host': '2.0.0' } };
    const plan = fix(worldOf({ 'runner@1.0.0': WIDE }, workspaces, settings));
    expect([plan.edits, plan.left.length]).toEqual([[], 1]);
  });

  test("is ended together with one that the project's own lines make", () => {
    const workspaces = {
      'apps/a': 'host 2.0.0, runner 1.0.0, ui workspace:*',
      'libs/ui': 'host 1.0.0',
    };
    const plan = fix(worldOf({ 'runner@2.0.0': WIDE }, workspaces));
    expect([editsOf(plan), plan.left]).toEqual([
      [
        'apps/a runner 1.0.0 → 2.0.0: keeps host one copy',
        'libs/ui host 1.0.0 → 2.0.0: keeps host one copy',
      ],
      [],
    ]);
    expect(fix(worldOf({}, workspaces), { downgrade: 'never' }).left).toHaveLength(1);
  });

  test('gets no override that a range refuses', () => {
    const plan = fix(worldOf({}, 'host 2.0.0, runner 1.0.0'), { downgrade: 'never' });
    expect([plan.edits, blockersOf(plan)]).toEqual([
      [],
      ['runner: no release from 1.0.0 on shares host 2. The last is 1.0.0.'],
    ]);
  });
});
