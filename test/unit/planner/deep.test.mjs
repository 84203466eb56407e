// Packages that no workspace declares: dependencies of dependencies, and peers that the manager
// installs.
import { describe, expect, test } from 'vitest';
import { blockersOf, editsOf, example, following } from '../../support/planner/examples.mjs';
import { fix, upgrade } from '../../support/planner/product.mjs';

const HOST = { 'host@1.0.0,2.0.0': '' };
const PLUG = { 'plug@1.0.0': 'host ^1', 'plug@1.5.0': 'host ^1 || ^2' };
const KIT = { ...HOST, ...PLUG, 'kit@1.0.0': { wants: 'host *', uses: 'plug ^1.0.0' } };
const kit = (uses) => ({ wants: 'host *', uses });
const toHost2 = (packages, uses = 'host 1.0.0, kit 1.0.0', settings = {}) =>
  upgrade(example(packages, uses, settings), 'host@2');
const UPDATE = '(temporary) plug@1.5.0 takes host@2.0.0, and kit allows it';

describe('a deep package that refuses', () => {
  test.each([
    ['pnpm', 'kit>plug'],
    ['yarn', 'kit/plug'],
    ['npm', 'kit plug'],
  ])("is updated inside its parent's range, before the parent's next major [%s]", (manager, key) =>
    expect(
      following(toHost2({ ...KIT, 'kit@2.0.0': kit('plug ^1.5.0') }, undefined, { manager })),
    ).toEqual([`overrides ${key} none → ^1.5.0: ${UPDATE}`]),
  );

  test("is updated before its parent's next minor too", () =>
    expect(following(toHost2({ ...KIT, 'kit@1.1.0': kit('plug ^1.5.0') }))).toEqual([
      `overrides kit>plug none → ^1.5.0: ${UPDATE}`,
    ]));

  test('takes a release that is not the newest, if only that one suits', () =>
    expect(following(toHost2({ ...KIT, 'plug@1.6.0': 'host ^3' }))).toEqual([
      `overrides kit>plug none → ~1.5.0: ${UPDATE}`,
    ]));

  test('is held back below a new release, where the manager would take one that is too new', () => {
    const packages = {
      ...KIT,
      'plug@1.6.0': 'host ^3',
      'kit@1.0.0': 'host ^1',
      'kit@2.0.0': kit('plug ^1.0.0'),
    };
    expect(following(toHost2(packages))).toContain(`overrides kit>plug none → ~1.5.0: ${UPDATE}`);
  });

  test('leaves with an update of the package above it', () => {
    const packages = {
      ...HOST,
      ...PLUG,
      'mid@1.0.0': kit('plug 1.0.0'),
      'mid@1.1.0': kit('plug 1.5.0'),
      'kit@1.0.0': kit('mid ^1.0.0'),
    };
    expect(following(toHost2(packages))).toEqual([
      expect.stringMatching(/^overrides kit>mid none → \^1.1.0/),
    ]);
  });

  test('is updated below each of its parents', () => {
    const plan = toHost2(
      { ...KIT, 'set@1.0.0': kit('plug ^1.0.0') },
      'host 1.0.0, kit 1.0.0, set 1.0.0',
    );
    expect(following(plan).map((line) => line.split(' ')[1])).toEqual(['kit>plug', 'set>plug']);
  });

  test('is not updated if that would break a workspace that stays behind', () => {
    const packages = {
      ...KIT,
      'plug@1.5.0': 'host ^2',
      'plug@2.0.0': 'host ^2',
      'kit@1.1.0': kit('plug ^2.0.0'),
    };
    const world = example(packages, {
      'apps/a': 'host 1.0.0, kit 1.0.0',
      'apps/b': 'host 1.0.0, kit 1.0.0',
    });
    expect(following(upgrade(world, 'host@2', { workspaces: ['a'] }))).toEqual([
      'apps/a kit 1.0.0 → 1.1.0: takes host 2',
    ]);
  });

  test('is updated too if the new parent would keep the locked copy', () => {
    const packages = {
      ...KIT,
      'kit@1.0.0': { wants: 'host ^1', uses: 'plug ^1.0.0' },
      'kit@2.0.0': kit('plug ^1.0.0'),
    };
    const expected = (key) => [
      'kit 1.0.0 → 2.0.0: takes host 2',
      `overrides ${key} none → ^1.5.0: ${UPDATE}`,
    ];
    expect(following(toHost2(packages))).toEqual(expected('kit>plug'));
    expect(following(toHost2(packages, undefined, { manager: 'yarn' }))).toEqual(
      expected('kit/plug'),
    );
  });

  test('needs no update on Yarn if the new parent has another range, since Yarn resolves that anew', () => {
    const packages = {
      ...KIT,
      'kit@1.0.0': { wants: 'host ^1', uses: 'plug ^1.0.0' },
      'kit@2.0.0': kit('plug >=1.0.0'),
    };
    expect(following(toHost2(packages, undefined, { manager: 'yarn' }))).toEqual([
      'kit 1.0.0 → 2.0.0: takes host 2',
    ]);
    expect(following(toHost2(packages))).toHaveLength(2);
  });

  test('is updated below the target itself', () => {
    const packages = {
      ...HOST,
      ...PLUG,
      'kit@1.0.0': kit('plug ^1.0.0'),
      'kit@2.0.0': { wants: 'host ^2', uses: 'plug ^1.0.0' },
    };
    expect(following(upgrade(example(packages, 'host 1.0.0, kit 1.0.0'), 'kit@2'))).toEqual([
      'host 1.0.0 → 2.0.0: kit@2.0.0 wants ^2',
      `overrides kit>plug none → ^1.5.0: ${UPDATE}`,
    ]);
  });

  test('is updated alone, and the others below the same parent stay', () => {
    const packages = {
      ...KIT,
      'calm@1.0.0,1.1.0': 'host *',
      'kit@1.0.0': kit('calm ^1.0.0, plug ^1.0.0'),
    };
    expect(following(toHost2(packages))).toEqual([`overrides kit>plug none → ^1.5.0: ${UPDATE}`]);
  });

  test('has the override raised that holds it back', () =>
    expect(following(toHost2(KIT, undefined, { overrides: { 'kit>plug': '1.0.0' } }))).toEqual([
      'overrides kit>plug 1.0.0 → 1.5.0: plug@1.5.0 takes host@2.0.0, and kit allows it',
    ]));

  test('follows the line of a workspace that declares the same copy, except on Yarn', () => {
    const uses = 'host 1.0.0, kit 1.0.0, plug 1.0.0';
    const line = 'plug 1.0.0 → 1.5.0: takes host 2';
    expect(following(toHost2(KIT, uses))).toEqual([line]);
    expect(following(toHost2(KIT, uses, { manager: 'yarn' }))).toEqual([
      `overrides kit/plug none → ^1.5.0: ${UPDATE}`,
      line,
    ]);
  });

  test("does not follow that line beyond its parent's range", () => {
    const packages = {
      ...HOST,
      'plug@1.0.0': 'host ^1',
      'plug@2.0.0': 'host ^2',
      'kit@1.0.0': kit('plug ^1.0.0'),
    };
    expect(blockersOf(toHost2(packages, 'host 1.0.0, kit 1.0.0, plug 1.0.0'))).toEqual([
      'kit: no release from 1.0.0 on takes host 2. The last is 1.0.0.',
    ]);
  });

  test('blames nobody if the registry has not answered for it', () =>
    expect(toHost2(KIT, undefined, { unanswered: ['plug'] })).toMatchObject({
      blockers: [],
      unknown: ['plug'],
    }));

  test('is found in a new dependency of a new release, at any depth', () => {
    const packages = {
      ...HOST,
      ...PLUG,
      'old@1.0.0': 'host ^1',
      'mid@1.0.0': kit('old 1.0.0'),
      'kit@1.0.0': 'host ^1',
      'kit@2.0.0': kit('mid 1.0.0'),
      'kit@3.0.0': kit(''),
    };
    expect(following(toHost2(packages))).toEqual(['kit 1.0.0 → 3.0.0: takes host 2']);
  });

  test.each([
    ['2.0.0', [], ['kit', 'plug']],
    ['1.1.0', ['kit 1.0.0 → 1.1.0: in part: plug no longer refuses host 2'], ['kit']],
  ])(
    'is repaired by a parent that still refuses, unless that is a major: %s',
    (next, edits, left) => {
      const packages = {
        ...HOST,
        ...PLUG,
        'kit@1.0.0': { wants: 'host ^1', uses: 'plug 1.0.0' },
        [`kit@${next}`]: { wants: 'host ^1', uses: 'plug 1.5.0' },
      };
      const plan = fix(example(packages, 'host 2.0.0, kit 1.0.0'), {
        downgrade: 'within its major',
      });
      expect([editsOf(plan), plan.left.map((one) => one.package)]).toEqual([edits, left]);
    },
  );
});

describe('a package that gives its dependency a peer of its own', () => {
  const bundle = (host) => ({ uses: `host ${host}, plug 1.0.0` });
  const BASE = { 'host@1.0.0,1.2.0,1.3.0,2.0.0': '', 'plug@1.0.0': 'host ~1.2.0' };

  test("is not concerned by the workspace's copy", () =>
    expect(toHost2({ ...BASE, 'kit@1.0.0': bundle('1.2.0') })).toMatchObject({
      edits: [{ package: 'host' }],
      blockers: [],
    }));

  test('moves if that copy does not suit', () => {
    const packages = {
      ...BASE,
      'kit@1.0.0': bundle('1.0.0'),
      'kit@1.1.0': bundle('1.2.0'),
      'kit@1.2.0': bundle('2.0.0'),
    };
    expect(editsOf(fix(example(packages, 'kit 1.0.0')))).toEqual([
      'kit 1.0.0 → 1.1.0: no longer gives plug the wrong host; not 1.2.0, since plug wants host ~1.2.0',
    ]);
  });

  test('has that copy updated if its own range allows one that suits', () =>
    expect(editsOf(fix(example({ ...BASE, 'kit@1.0.0': bundle('^1.0.0') }, 'kit 1.0.0')))).toEqual([
      'overrides kit>host none → ~1.2.0: (temporary) host@1.2.0 suits plug, and kit allows it',
    ]));
});

describe('a peer that the manager installs by itself', () => {
  const installsPeers = true;
  const ADDON = { ...HOST, 'addon@1.0.0': 'host ^1', 'addon@2.0.0': 'host ^2' };

  test('is not added for a new release, unless the policy wants it declared', () => {
    const packages = { ...HOST, 'addon@1.0.0': '', 'addon@2.0.0': 'host ^2' };
    const planned = (settings) =>
      following(upgrade(example(packages, 'addon 1.0.0', settings), 'addon@2'));
    const line = 'host none → 2.0.0: addon@2.0.0 wants ^2';
    expect(planned({ installsPeers })).toEqual([]);
    expect(planned({})).toEqual([line]);
    expect(planned({ installsPeers, policy: { rules: { undeclared: 'error' } } })).toEqual([line]);
  });

  test('is declared once its locked copy no longer suits', () =>
    expect(following(upgrade(example(ADDON, 'addon 1.0.0', { installsPeers }), 'addon@2'))).toEqual(
      ['host none → 2.0.0: addon@2.0.0 wants ^2'],
    ));

  test('takes a newer copy that the project has', () => {
    const packages = { ...ADDON, 'host@2.1.0': '' };
    const world = example(
      packages,
      { 'apps/a': 'addon 1.0.0', 'apps/b': 'host ~2.0.0' },
      { installsPeers },
    );
    expect(following(upgrade(world, 'addon@2'))).toEqual([
      'apps/a host none → ~2.0.0: addon@2.0.0 wants ^2',
    ]);
  });

  test('has peers of its own, and is declared to follow them', () => {
    const world = example({ ...HOST, ...PLUG, 'kit@1.0.0': 'plug ^1' }, 'host 1.0.0, kit 1.0.0', {
      installsPeers,
    });
    expect(following(upgrade(world, 'host@2'))).toEqual(['plug none → 1.5.0: takes host 2']);
  });

  test('is declared at a release that suits before a declared package takes a major', () => {
    const packages = { ...ADDON, 'widget@1.0.0': 'host *, addon *' };
    const world = example(packages, 'host 1.0.0, widget 1.0.0', {
      installsPeers,
      imposed: { '.:addon': '2.0.0' },
    });
    expect(editsOf(fix(world))).toEqual(['addon none → 1.0.0: takes host 1']);
  });

  test('is looked at before it is installed, if a new release needs it', () => {
    const packages = { ...HOST, 'plug@1.0.0': 'host ^1', 'kit@1.0.0': '', 'kit@2.0.0': 'plug ^1' };
    const world = example(packages, 'host 2.0.0, kit 1.0.0', { installsPeers });
    expect(upgrade(world, 'kit@2').blockers).toMatchObject([
      { unmet: [{ finding: { package: 'plug' } }] },
    ]);
  });

  test("goes along if it is a copy of the target, and is never declared in the target's old major", () => {
    const workspaces = { 'apps/a': 'host 1.0.0', 'apps/b': 'plug 1.0.0', 'apps/c': 'addon 1.0.0' };
    const plan = upgrade(example({ ...ADDON, ...PLUG }, workspaces, { installsPeers }), 'host@2');
    expect(following(plan)).toEqual([
      'apps/b devDependencies host none → 2.0.0: (temporary) moves a copy that nobody declares',
      'apps/b plug 1.0.0 → 1.5.0: takes host 2',
    ]);
    expect(plan.leftBehind).toMatchObject([{ kind: 'old copy', leader: 'addon' }]);
  });

  test('is declared in the copy that it had, if an earlier round of edits has replaced that', () => {
    const earlier = example(ADDON, 'addon 1.0.0', { installsPeers });
    const now = { ...earlier, imposed: { '.:host': '2.0.0' } };
    expect(editsOf(fix(now, { downgrade: 'never', earlier }))).toEqual([
      'host none → 1.0.0: keeps the copy that it had, which would else become 2.0.0',
    ]);
  });

  test('is declared in a major between the one that it had and the one that the manager took', () => {
    const packages = {
      'host@1.0.0,2.0.0,3.0.0': '',
      'addon@1.0.0': 'host ^1',
      'addon@2.0.0': 'host ^2',
    };
    const earlier = example(packages, 'addon 1.0.0', { installsPeers });
    const now = example(packages, 'addon 2.0.0', { installsPeers, imposed: { '.:host': '3.0.0' } });
    expect(fix(now, { downgrade: 'never', earlier })).toMatchObject({
      edits: [{ package: 'host', to: '2.0.0' }],
      blockers: [],
    });
  });
});

describe('a gap in a third-party package', () => {
  const GAP = {
    'host@1.0.0,1.2.0,2.0.0': '',
    'plug@1.0.0': 'host ^1',
    'kit@1.0.0': { uses: 'plug 1.0.0' },
  };
  const fixed = (uses, settings, more) =>
    fix(example({ ...GAP, ...more }, uses, { manager: 'yarn', ...settings }));
  const OWN_COPY = 'kit uses plug, which needs host, and does not provide it';

  test("is closed by passing the workspace's copy on", () =>
    expect(editsOf(fixed('host 1.0.0, kit 1.0.0'))).toEqual([
      'packageExtensions kit@* peerDependencies host none → *: kit must pass your host on to plug',
    ]));

  test('is closed by a copy of its own, if the workspace has none that suits', () => {
    expect(editsOf(fixed('host 2.0.0, kit 1.0.0'))).toEqual([
      `packageExtensions kit@* host none → ^1.2.0: ${OWN_COPY}`,
    ]);
    expect(editsOf(fixed('kit 1.0.0', { manager: 'pnpm' }))).toEqual([
      `packageExtensions kit@* host none → ^1.2.0: ${OWN_COPY}`,
    ]);
  });

  test('takes a copy that is locked already', () =>
    expect(editsOf(fixed({ 'apps/a': 'kit 1.0.0', 'apps/b': 'host 1.0.0' }))).toEqual([
      `packageExtensions kit@* host none → ~1.0.0: ${OWN_COPY}`,
    ]));

  test('is closed in every package that has it', () =>
    expect(
      editsOf(
        fixed('host 1.0.0, kit 1.0.0, set 1.0.0', {}, { 'set@1.0.0': { uses: 'plug 1.0.0' } }),
      ),
    ).toHaveLength(2));

  test('stays if no release suits', () => {
    const plan = fixed('kit 1.0.0', {}, { 'plug@1.0.0': 'host ^9' });
    expect([plan.edits, plan.left.map(({ peer }) => peer)]).toEqual([[], ['host']]);
  });

  test("is the workspace's to close on npm, which has no extensions", () =>
    expect(editsOf(fixed('kit 1.0.0', { manager: 'npm' }))).toEqual([
      'host none → 1.2.0: plug@1.0.0 wants ^1',
    ]));
});

describe('what a new release brings', () => {
  const needy = (fields, more, uses = 'host 1.0.0, kit 1.0.0', settings = {}) =>
    upgrade(
      example(
        { ...HOST, 'modern@1.0.0': 'host ^2', 'kit@1.0.0': '', 'kit@2.0.0': fields, ...more },
        uses,
        settings,
      ),
      'kit@2',
    );
  const RAISED = ['host 1.0.0 → 2.0.0: modern@1.0.0 wants ^2'];

  test("reaches the workspace's peer through any parent, but on Yarn only through one that has the peer", () => {
    expect(following(needy({ uses: 'modern 1.0.0' }))).toEqual(RAISED);
    expect(following(needy({ uses: 'modern 1.0.0' }, {}, undefined, { manager: 'yarn' }))).toEqual(
      [],
    );
    expect(following(needy(kit('modern 1.0.0'), {}, undefined, { manager: 'yarn' }))).toEqual(
      RAISED,
    );
  });

  test('asks nothing of the workspace if the release has the peer as a dependency', () =>
    expect(needy({ uses: 'modern 1.0.0, host 2.0.0' })).toMatchObject({
      edits: [{ package: 'kit' }],
      blockers: [],
    }));

  test('blocks if that dependency does not suit, except on npm, which finds a copy that does', () => {
    const blockers = (manager) =>
      needy({ uses: 'modern 1.0.0, host 1.0.0' }, {}, undefined, { manager }).blockers.length;
    expect([blockers('pnpm'), blockers('npm')]).toEqual([1, 0]);
  });

  test('may have the release itself as its peer', () =>
    expect(needy({ uses: 'fan 1.0.0' }, { 'fan@1.0.0': 'kit ^1' }).blockers).toMatchObject([
      { unmet: [{ finding: { package: 'fan', found: '2.0.0' } }] },
    ]));

  test('needs no peer added that the release also depends on', () =>
    expect(following(needy({ wants: 'host ^2', uses: 'host ^2' }, {}, 'kit 1.0.0'))).toEqual([]));

  test('is looked at below an indirect dependency that has peers in the lockfile', () => {
    const more = {
      'leaf@1.0.0': 'host ^1',
      'leaf@2.0.0': 'host ^2',
      'mid@2.0.0': { uses: 'leaf 2.0.0' },
      'kit@1.0.0': { uses: 'leaf 1.0.0' },
    };
    expect(following(needy({ uses: 'mid 2.0.0' }, more))).toEqual([
      'host 1.0.0 → 2.0.0: leaf@2.0.0 wants ^2',
    ]);
  });

  test('follows an override of the project', () =>
    expect(
      following(
        needy({ uses: 'modern 1.0.0' }, { 'modern@1.1.0': 'host *' }, undefined, {
          overrides: { modern: '1.1.0' },
        }),
      ),
    ).toEqual([]));

  test('is left to a manager that installs peers, unless the workspace declares the peer', () => {
    const more = { 'user@1.0.0': 'host *' };
    const settings = { installsPeers: true };
    for (const fields of [{ uses: 'modern 1.0.0' }, 'host? ^2'])
      expect(needy(fields, more, 'user 1.0.0, kit 1.0.0', settings)).toMatchObject({
        edits: [{ package: 'kit' }],
        blockers: [],
      });
    expect(following(needy({ uses: 'modern 1.0.0' }, {}, undefined, settings))).toEqual(RAISED);
  });

  test("is not left to it for a peer that is the project's own", () => {
    const workspaces = { 'apps/a': 'kit 1.0.0', 'libs/own': '' };
    expect(following(needy('own ^1', {}, workspaces, { installsPeers: true }))).toEqual([
      'apps/a own none → workspace:^: kit@2.0.0 wants ^1',
    ]);
  });
});

test("on Yarn, a locked package below a parent without the peer is not the workspace's concern", () => {
  const packages = {
    ...HOST,
    ...PLUG,
    'plug@1.0.0': 'host? ^1',
    'kit@1.0.0': { uses: 'plug 1.0.0' },
  };
  expect(toHost2(packages, undefined, { manager: 'yarn' }).blockers).toEqual([]);
  expect(toHost2(packages).blockers).toHaveLength(1);
});

test('a gap needs no extension if its package is upgraded anyway', () => {
  const packages = {
    ...HOST,
    'tool@2.0.0': '',
    'plug@1.0.0': 'host ^1',
    'kit@1.0.0': { wants: 'tool ^1', uses: 'plug 1.0.0' },
    'kit@2.0.0': 'tool ^2',
  };
  expect(fix(example(packages, 'tool 2.0.0, kit 1.0.0'))).toMatchObject({
    edits: [{ package: 'kit' }],
    left: [],
  });
});

test('the copy that an undeclared peer had is not declared if another package now refuses it', () => {
  const packages = {
    ...HOST,
    'addon@1.0.0': 'host ^1',
    'addon@2.0.0': 'host ^2',
    'modern@1.0.0': 'host ^2',
  };
  const earlier = example(packages, 'addon 1.0.0', { installsPeers: true });
  const now = example(packages, 'addon 1.0.0, modern 1.0.0', {
    installsPeers: true,
    imposed: { '.:host': '2.0.0' },
  });
  expect(fix(now, { downgrade: 'never', earlier })).toMatchObject({
    edits: [],
    blockers: [{ cause: { kind: 'unasked', package: 'addon', why: 'not previewed' } }],
  });
});

test('a package is not made a peer of itself to close a gap below it', () => {
  const packages = {
    'bench@1.0.0': { uses: 'core 1.0.0' },
    'core@1.0.0': { uses: 'skin 1.0.0' },
    'skin@1.0.0': 'bench ^1',
  };
  expect(
    fix(example(packages, 'bench 1.0.0', { manager: 'yarn' })).edits.map(({ keys }) => keys[1]),
  ).toEqual(['core@*']);
});

test('an optional dependency of a new release is a peer for the others below it', () => {
  const packages = {
    'tool@1.0.0,2.0.0': '',
    'plug@1.0.0': 'tool ^2',
    'kit@1.0.0': '',
    'kit@2.0.0': { uses: 'plug 1.0.0', optionalDependencies: { tool: '^2' } },
  };
  expect(following(upgrade(example(packages, 'kit 1.0.0, tool 1.0.0'), 'kit@2'))).toEqual([]);
});

test('a deep package is updated below each of two parents that one package has, and below no other', () => {
  const packages = {
    ...HOST,
    'plug@1.0.0': 'host ^1',
    'plug@1.5.0': 'host ^2',
    'left@1.0.0': kit('plug ^1.0.0'),
    'right@1.0.0': kit('plug ^1.0.0'),
    'idle@1.0.0': kit('plug ^1.0.0'),
    'kit@1.0.0': kit('left 1.0.0, right 1.0.0'),
  };
  const world = example(packages, {
    'apps/a': 'host 1.0.0, kit 1.0.0',
    'apps/b': 'host 1.0.0, idle 1.0.0',
  });
  const plan = upgrade(world, 'host@2', { workspaces: ['a'] });
  expect([following(plan).map((line) => line.split(' ')[1]), plan.blockers]).toEqual([
    ['left>plug', 'right>plug'],
    [],
  ]);
});

test('a deep update that fails on an optional peer gives way to its own earlier release, in few tries', () => {
  const minors = Array.from({ length: 30 }, (_, at) => `1.${at}.0`).join();
  const packages = {
    ...HOST,
    'extra@1.0.0': '',
    'plug@1.0.0': 'host ^1',
    'plug@1.4.0': 'host ^2',
    'plug@1.5.0': 'host ^2, extra? ^2',
    [`kit@${minors}`]: kit('plug ^1.0.0'),
  };
  const world = example(packages, 'host 1.0.0, kit 1.0.0, extra 1.0.0');
  const plan = upgrade(world, 'host@2', { budget: 10 });
  expect([following(plan).map((line) => line.split(':')[0]), plan.blockers]).toEqual([
    ['overrides kit>plug none → ~1.4.0'],
    [],
  ]);
});
