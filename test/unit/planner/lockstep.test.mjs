// What moves together though no range says so: families, singletons, pins and types.
import { describe, expect, test } from 'vitest';
import { whyLeft } from '../../../shared/report/reasons';
import { blockersOf, example, following } from '../../support/planner/examples.mjs';
import { adopted, fix, upgrade } from '../../support/planner/product.mjs';

const leftIn = ({ leftBehind }) => leftBehind.map(whyLeft);

describe('a family', () => {
  const ALL = '1.0.0,1.1.0,1.2.0,1.3.0,2.0.0,2.1.0,2.2.0';
  const family = (versions, { uses = '@x/core 1.0.0, @x/dom 1.0.0', core = ALL, ...fields } = {}) =>
    example({ [`@x/core@${core}`]: '', [`@x/dom@${versions}`]: fields }, uses);

  test('that is on one version ends on one version', () =>
    expect(following(upgrade(family(ALL), '@x/core@2.1.0'))).toEqual([
      '@x/dom 1.0.0 → 2.1.0: released with @x/core',
    ]));

  test('that is some patches apart ends on one version, and one that is minors apart does with a major', () => {
    const versions = ALL.replace('1.0.0', '1.0.0,1.0.1');
    const apart = (dom, to) =>
      following(
        upgrade(
          family(versions, { core: versions, uses: `@x/core 1.0.1, @x/dom ${dom}` }),
          `@x/core@${to}`,
        ),
      );
    expect(apart('1.0.0', '1.2.0')).toEqual(['@x/dom 1.0.0 → 1.2.0: released with @x/core']);
    expect(apart('1.1.0', '1.2.0')).toEqual([]);
    expect(apart('1.1.0', '2.0.0')).toEqual(['@x/dom 1.1.0 → 2.0.0: released with @x/core']);
  });

  test('has a member that it has dropped removed, and offers no old prerelease of it', () => {
    const world = example(
      {
        [`@x/core@${ALL}`]: '',
        '@x/dom@1.0.0,1.1.0,1.2.0,1.3.0': '@x/core ^1',
        '@x/dom@2.0.0-alpha.1': '@x/core *',
      },
      '@x/core 1.0.0, @x/dom 1.0.0',
    );
    const plan = upgrade(world, '@x/core@2');
    expect([blockersOf(plan), plan.blockers[0].offer]).toEqual([
      [
        '@x/dom: 1.0.0 wants @x/core ^1. It was released with @x/core up to 1.3.0 and has no stable 2, so remove it.',
      ],
      undefined,
    ]);
  });

  test('follows a prerelease', () => {
    const versions = `${ALL},3.0.0-rc.1`;
    expect(following(upgrade(family(versions, { core: versions }), '@x/core@3.0.0-rc.1'))).toEqual([
      '@x/dom 1.0.0 → 3.0.0-rc.1: released with @x/core',
    ]);
  });

  test('takes the last release before one that a member skipped', () =>
    expect(following(upgrade(family(ALL.replace('2.1.0,', '')), '@x/core@2.1.0'))).toEqual([
      '@x/dom 1.0.0 → 2.0.0: released with @x/core',
    ]));

  test('leaves a member that has no such major, and says so', () => {
    const plan = upgrade(family('1.0.0,1.1.0,1.2.0,1.3.0'), '@x/core@2');
    expect([plan.edits.length, plan.blockers, leftIn(plan)]).toEqual([
      1,
      [],
      ['@x/dom@1.0.0 was released with @x/core, and has no usable 2. See if you can remove it'],
    ]);
  });

  test('is blocked by a member that cannot follow', () => {
    const world = example(
      { [`@x/core@${ALL}`]: '', [`@x/dom@${ALL}`]: '', 'plug@1.0.0': '@x/dom ^1' },
      '@x/core 1.0.0, @x/dom 1.0.0, plug 1.0.0',
    );
    expect(blockersOf(upgrade(world, '@x/core@2'))).toEqual([
      'plug: no release from 1.0.0 on takes @x/dom 2. The last, 1.0.0, wants ^1.',
    ]);
  });

  test.each([
    ['in two majors', family(ALL, { uses: '@x/core 1.0.0, @x/dom 2.0.0' })],
    ['whose recent releases differ', family('1.0.0,1.0.1,1.1.0,1.2.0,1.2.1,2.0.0,2.2.0')],
    [
      'whose earlier releases all differ',
      family(`0.1.0,0.2.0,0.3.0,0.4.0,0.5.0,${ALL}`, {
        core: `0.1.1,0.2.1,0.3.1,0.4.1,0.5.1,${ALL}`,
      }),
    ],
    ['with a member from a folder', family(ALL, { uses: '@x/core 1.0.0, @x/dom file:dom' })],
  ])('is none %s', (_, world) => expect(following(upgrade(world, '@x/core@2'))).toEqual([]));

  test.each([
    [
      'core',
      'dom',
      'git+https://example.com/Team/repo.git',
      { url: 'https://example.com/team/repo/tree/main/dom' },
      1,
    ],
    ['core', 'dom', 'github:team/repo', 'github:team/other', 0],
    ['@x/core', '@x/dom', 'github:team/repo', 'github:team/other', 0],
    ['@x/core', '@y/dom', undefined, undefined, 0],
    ['core', 'dom', undefined, undefined, 0],
    ['@types/core', '@types/dom', 'github:team/repo', 'github:team/repo', 0],
  ])(
    'needs one repository or scope: %s and %s, from %s and %s',
    (core, dom, first, second, count) => {
      const packages = {
        [`${core}@${ALL}`]: { repository: first },
        [`${dom}@${ALL}`]: { repository: second },
      };
      expect(
        following(upgrade(example(packages, `${core} 1.0.0, ${dom} 1.0.0`), `${core}@2`)),
      ).toHaveLength(count);
    },
  );
});

describe('a singleton', () => {
  const policy = { singletons: ['host'] };
  const HOST = { 'host@1.0.0,2.0.0': '' };
  const MONOREPO = {
    'apps/web': 'host 1.0.0, ui workspace:*',
    'libs/ui': 'host 1.0.0',
    'apps/other': 'host 1.0.0',
  };
  const inWeb = (world) => upgrade(world, 'host@2', { workspaces: ['apps/web'] });

  const offered = (world) => inWeb(world).blockers.flatMap(({ offer }) => offer.workspaces);

  test('takes a minor in the libraries that an app loads, and nowhere else', () => {
    const minor = (settings) =>
      following(
        upgrade(example({ 'host@1.0.0,1.1.0': '' }, MONOREPO, settings), 'host', {
          workspaces: ['web'],
        }),
      );
    expect(minor({ policy })).toEqual(['libs/ui host 1.0.0 → 1.1.0: keeps host one copy']);
    expect(minor({})).toEqual([]);
  });

  test('takes a major there only if they are named, which the plan offers', () =>
    expect(offered(example(HOST, MONOREPO, { policy }))).toEqual(['libs/ui']));

  test("moves in the library's other consumers too", () => {
    const world = example(
      HOST,
      { ...MONOREPO, 'apps/other': 'host 1.0.0, ui workspace:*' },
      { policy },
    );
    expect(offered(world)).toEqual(['libs/ui', 'apps/other']);
  });

  test('moves in the dev copy of a linked library, but not where no consumer loads it', () => {
    const withUi = (ui) => offered(example(HOST, { ...MONOREPO, 'libs/ui': ui }, { policy }));
    expect(withUi({ wants: 'host *', dev: 'host 1.0.0' })).toEqual(['libs/ui']);
    expect(withUi({ dev: 'host 1.0.0' })).toEqual([]);
  });

  test('is not held together where the policy accepts the split', () => {
    const exceptions = [{ rule: 'duplicate', peer: 'host', reason: 'two roots' }];
    expect(
      following(inWeb(example(HOST, MONOREPO, { policy: { ...policy, exceptions } }))),
    ).toEqual([]);
  });

  test('takes its own peers along, since they would split it too', () => {
    const both = 'host 1.0.0, client 1.0.0';
    const workspaces = { 'apps/web': `${both}, ui workspace:*`, 'libs/ui': both };
    const world = adopted(
      example({ ...HOST, 'client@1.0.0': 'host *' }, workspaces, {
        policy: { singletons: ['client'] },
      }),
    );
    expect(offered(world)).toEqual(['libs/ui']);
  });

  test('moves a package that depends on the old copy', () => {
    const packages = {
      ...HOST,
      'kit@1.0.0,1.1.0': { uses: 'host ^1' },
      'kit@2.0.0': { uses: 'host ^2' },
    };
    expect(
      following(upgrade(example(packages, 'host 1.0.0, kit 1.0.0', { policy }), 'host@2')),
    ).toEqual(['kit 1.0.0 → 2.0.0: keeps host one copy']);
  });

  test('needs no move of a package whose own range takes the new copy', () => {
    const packages = { ...HOST, 'kit@1.0.0': { uses: 'host ^1 || ^2' } };
    expect(upgrade(example(packages, 'host 1.0.0, kit 1.0.0', { policy }), 'host@2')).toMatchObject(
      { edits: [{ package: 'host' }], blockers: [] },
    );
  });

  test("is blocked by a library's package that keeps the old copy", () => {
    const world = example(
      { ...HOST, 'kit@1.0.0': { uses: 'host ^1' } },
      { 'apps/web': 'host 1.0.0, ui workspace:*', 'libs/ui': 'kit 1.0.0' },
      { policy },
    );
    expect(blockersOf(inWeb(world))).toEqual([
      'kit: no release from 1.0.0 on shares host 2. The last is 1.0.0.',
    ]);
  });

  test('that only packages bring gets no line of its own', () => {
    const packages = {
      ...HOST,
      'kit@1.0.0': { uses: 'host ^1' },
      'kit@2.0.0': { uses: 'host ^2' },
    };
    expect(following(upgrade(example(packages, 'kit 1.0.0', { policy }), 'kit@2'))).toEqual([]);
  });

  test('is blocked by a declaration that cannot move', () => {
    const world = example(
      HOST,
      { ...MONOREPO, 'libs/ui': 'host patch:host@1.0.0#a.patch' },
      { policy },
    );
    expect(blockersOf(inWeb(world))).toEqual([
      'host: it comes from patch:host@1.0.0#a.patch, so it stays, and it keeps another host.',
    ]);
  });
});

describe('a declared package that a moved one pins', () => {
  const packages = {
    'core@1.0.0,1.1.0,2.0.0,2.1.0': '',
    'cli@1.0.0': { uses: 'core 1.0.0' },
    'cli@2.0.0': { uses: 'core 2.0.0' },
  };
  const pinned = (more, uses) => upgrade(example({ ...packages, ...more }, uses), 'cli@2');

  test('follows it', () =>
    expect(following(pinned({}, 'cli 1.0.0, core 1.0.0'))).toEqual([
      'core 1.0.0 → 2.0.0: cli depends on 2.0.0',
    ]));

  test('stays if it was another copy before', () =>
    expect(following(pinned({}, 'cli 1.0.0, core 1.1.0'))).toEqual([]));

  test('stays if it cannot follow, and blocks nothing', () => {
    const plan = pinned({ 'plug@1.0.0': 'core ^1' }, 'cli 1.0.0, core 1.0.0, plug 1.0.0');
    expect([following(plan), plan.blockers]).toEqual([[], []]);
  });
});

describe('the types of a package', () => {
  const withTypes = (versions, spec, more = {}, uses = '') =>
    upgrade(
      example(
        { 'host@1.0.0,1.1.0,2.0.0': '', [`@types/host@${versions}`]: '', ...more },
        `host 1.0.0, @types/host *${uses}`,
      ),
      spec,
    );

  test('follow its major', () =>
    expect(following(withTypes('1.5.0,2.2.0,2.3.0,3.0.0', 'host@2'))).toEqual([
      '@types/host * → *: describes host 2',
    ]));

  test('follow a package with a scope', () => {
    const world = example(
      { '@x/host@1.0.0,2.0.0': '', '@types/x__host@1.0.0,2.0.0': '' },
      '@x/host 1.0.0, @types/x__host 1.0.0',
    );
    expect(following(upgrade(world, '@x/host@2'))).toHaveLength(1);
  });

  test.each([
    ['have no such major', '1.5.0,3.0.0', 'host@2'],
    ['were not on its old major', '0.5.0,2.3.0', 'host@2'],
    ['describe its new minor too', '1.5.0,1.6.0,2.3.0', 'host@1.1.0'],
  ])('stay if they %s', (_, versions, spec) => {
    const plan = withTypes(versions, spec);
    expect([following(plan), leftIn(plan)]).toEqual([[], []]);
  });

  test('are named with what holds them, and block nothing', () => {
    const plan = withTypes(
      '1.5.0,2.3.0',
      'host@2',
      { 'plug@1.0.0': '@types/host? ^1' },
      ', plug 1.0.0',
    );
    expect([plan.blockers, leftIn(plan)]).toEqual([
      [],
      [
        '@types/host@1.5.0 does not describe host 2. It is held by plug, which wants @types/host ^1',
      ],
    ]);
  });

  test('follow in the root once no workspace has the old major', () => {
    const workspaces = { '.': '@types/host 1.0.0', 'apps/a': 'host 1.0.0', 'apps/b': 'host 1.0.0' };
    const world = example({ 'host@1.0.0,2.0.0': '', '@types/host@1.0.0,2.0.0': '' }, workspaces);
    expect(following(upgrade(world, 'host@2'))).toHaveLength(1);
    expect(following(upgrade(world, 'host@2', { workspaces: ['.', 'a'] }))).toEqual([]);
  });
});

test('a singleton that was split already is not brought together unasked', () => {
  const workspaces = { 'apps/web': 'host 1.1.0, ui workspace:*', 'libs/ui': 'host 1.0.0' };
  const world = adopted(
    example({ 'host@1.0.0,1.1.0,1.2.0': '' }, workspaces, { policy: { singletons: ['host'] } }),
  );
  expect(upgrade(world, 'host', { workspaces: ['web'] })).toMatchObject({
    edits: [{ file: 'apps/web/package.json' }],
    blockers: [],
  });
});

test.each([
  ['github:team/repo', ['core 1.0.0 → 2.0.0: cli depends on ^2.0.0'], []],
  ['github:team/other', [], ['core@1.0.0, while cli gets a copy of its own, in ^2.0.0']],
])(
  'a declared package that a moved one depends on by a range is moved or named: %s',
  (repository, moves, left) => {
    const cli = (uses) => ({ uses, repository: 'github:team/repo' });
    const packages = {
      'core@1.0.0,2.0.0': { repository },
      'cli@5.0.0': cli('core ^1.0.0'),
      'cli@6.0.0': cli('core ^2.0.0'),
    };
    const plan = upgrade(example(packages, 'cli 5.0.0, core 1.0.0'), 'cli@6');
    expect([following(plan), leftIn(plan)]).toEqual([moves, left]);
  },
);

test('a member that has the peer too is explained by its family, and one that refuses is the blocker', () => {
  const ALL = '1.0.0,1.1.0,2.0.0';
  const member = (last) =>
    example(
      {
        [`@x/core@${ALL}`]: '',
        'tool@2.0.0': '',
        '@x/dom@1.0.0,1.1.0': '@x/core ^1',
        '@x/dom@2.0.0': last,
      },
      '@x/core 1.0.0, @x/dom 1.0.0, tool 2.0.0',
    );
  const plan = upgrade(member('@x/core ^2'), '@x/core@2');
  expect([following(plan), plan.leftBehind]).toEqual([
    ['@x/dom 1.0.0 → 2.0.0: released with @x/core'],
    [],
  ]);
  expect(blockersOf(upgrade(member('tool ^1'), '@x/core@2'))).toEqual([
    '@x/dom: it has to move, and no release from 2.0.0 on takes tool 2. The last, 2.0.0, wants ^1.',
  ]);
});

test('a pin that cannot be followed does not move the package that has it any further', () => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    'core@1.0.0,2.0.0': '',
    'plug@1.0.0': 'core ^1',
    'cli@1.0.0': { wants: 'host ^1', uses: 'core 1.0.0' },
    'cli@2.0.0': { wants: 'host ^2', uses: 'core 2.0.0' },
    'cli@3.0.0': 'host ^2',
  };
  const world = example(packages, 'host 1.0.0, cli 1.0.0, core 1.0.0, plug 1.0.0');
  expect(following(upgrade(world, 'host@2'))).toEqual(['cli 1.0.0 → 2.0.0: takes host 2']);
});

test('a family whose move turns out to be needless goes back as one', () => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    'plug@1.0.0,1.1.0': 'host ^1',
    '@s/kit@1.0.0': { uses: 'plug 1.0.0' },
    '@s/kit@1.1.0': { uses: 'plug 1.1.0' },
    '@s/extra@1.0.0,1.1.0': '',
  };
  const world = example(packages, '@s/kit 1.0.0, @s/extra 1.0.0', {
    installsPeers: true,
    imposed: { '.:host': '2.0.0' },
  });
  expect(fix(world).edits.map((edit) => edit.package)).toEqual(['host']);
});

test("a package of the target's scope ends on its minor, even for a major of another", () => {
  const packages = {
    '@x/core@1.1.0,2.0.0,2.1.4': { repository: 'github:x/core' },
    '@x/cli@1.1.3': { wants: '@x/core ^1', repository: 'github:x/cli' },
    '@x/cli@2.0.7': { wants: '@x/core ^2', repository: 'github:x/cli' },
    '@x/cli@2.1.9': { wants: '@x/core ^2, lint ^2', repository: 'github:x/cli' },
    '@x/cli@2.2.0': { wants: '@x/core ^2', repository: 'github:x/cli' },
    'lint@1.0.0,2.0.0': '',
  };
  const planned = (options) =>
    upgrade(example(packages, '@x/core 1.1.0, @x/cli 1.1.3, lint 1.0.0'), '@x/core@2', options);
  const moves = (plan) => following(plan).map((line) => line.split(':')[0]);
  expect(moves(planned())).toEqual(['@x/cli 1.1.3 → 2.1.9', 'lint 1.0.0 → 2.0.0']);
  expect(moves(planned({ keep: ['lint'] }))).toEqual(['@x/cli 1.1.3 → 2.2.0']);
});
