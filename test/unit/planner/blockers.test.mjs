// What blocks an upgrade, what does not, and what is said of it.
import { describe, expect, test } from 'vitest';
import { acceptingArguments } from '../../../shared/planner/advice/exceptions';
import { blockersOf, editsOf, example, following } from '../../support/planner/examples.mjs';
import { adopted, edited, fix, graphOf, upgrade } from '../../support/planner/product.mjs';

const STUCK = { 'host@1.0.0,1.1.0,2.0.0,2.1.0,3.0.0': '', 'plug@1.0.0': 'host ^1' };
const stuck = (more, settings, uses = 'host 1.0.0, plug 1.0.0') =>
  example({ ...STUCK, ...more }, uses, settings);
const works = (fields) => ({ wants: 'host ^2', ...fields });

test.each([
  [{}, 'no release from 1.0.0 on takes host 2. The last, 1.0.0, wants ^1.'],
  [
    { 'plug@1.2.0': { wants: 'host ~1.1', deprecated: 'no' } },
    'no release from 1.0.0 on takes host 2. The last, 1.2.0, wants ~1.1, and is deprecated.',
  ],
  [
    { 'plug@2.0.0-beta.1': 'host ^2', 'plug@2.0.0': 'host ^1' },
    'no stable release from 1.0.0 on takes host 2. The last, 2.0.0, wants ^1.',
  ],
  [
    { 'plug@2.0.0-rc.1': 'host ^2', 'plug@2.0.0-rc.2': 'host ^1' },
    '2.0.0-rc.1 takes host 2, but it is a prerelease, and no usual release does.',
  ],
  [
    { 'plug@2.0.0': { uses: 'old 1.0.0' }, 'old@1.0.0': 'host ^1' },
    'no release from 1.0.0 on takes host 2. The last, 2.0.0, brings old@1.0.0, which wants ^1.',
  ],
  [
    { 'plug@2.0.0-rc.1': 'host ^2' },
    '2.0.0-rc.1 takes host 2, but it is a prerelease, and no usual release does.',
  ],
  [
    { 'plug@2.0.0': works({ deprecated: 'no' }) },
    '2.0.0 takes host 2, but it is deprecated, and no usual release does.',
  ],
  [
    { 'plug@2.0.0': works({ young: true }) },
    '2.0.0 takes host 2, but it is younger than your minimum release age, and no usual release does.',
  ],
])('a blocker says why none of its releases works: %j', (releases, why) =>
  expect(blockersOf(upgrade(stuck(releases), 'host@2'))).toEqual([`plug: ${why}`]),
);

test.each([
  ['has no such release', {}, 'tool has no such release'],
  ['is deprecated', { 'tool@2.0.0': { deprecated: 'no' } }, 'tool@2.0.0 is deprecated'],
])('the target blocks itself if its peer %s', (_, releases, why) => {
  const world = example(
    { 'tool@1.0.0': '', ...releases, 'host@1.0.0': '', 'host@2.0.0': 'tool ^2' },
    'host 1.0.0, tool 1.0.0',
  );
  expect(blockersOf(upgrade(world, 'host@2'))).toEqual([`host: 2.0.0 wants tool ^2, and ${why}.`]);
});

test('two targets that do not suit each other block', () =>
  expect(blockersOf(upgrade(stuck(), 'host@2 plug@1'))).toEqual([
    'plug: 1.0.0 wants host ^1, and gets 2.1.0. No move forward changes that.',
  ]));

test.each([
  ['plug file:plug', {}, 'comes from file:plug'],
  ['plug 1.0.0', { patched: ['plug'] }, 'has a patch'],
])('a package that may not be swapped blocks: %s', (line, settings, why) => {
  const world = stuck({ 'plug@2.0.0': 'host ^2' }, settings, `host 1.0.0, ${line}`);
  expect(blockersOf(upgrade(world, 'host@2'))).toEqual([
    `plug: it ${why}, so it stays, and 1.0.0 wants host ^1.`,
  ]);
});

test('a blocker has its workspaces and its chain, and the rest is still planned', () => {
  const packages = {
    ...STUCK,
    'kit@1.0.0': { uses: 'plug 1.0.0' },
    'fine@1.0.0': 'host ^1',
    'fine@2.0.0': 'host ^2',
  };
  const world = example(packages, {
    'apps/a': 'host 1.0.0, kit 1.0.0',
    'apps/b': 'host 1.0.0, kit 1.0.0, fine 1.0.0',
  });
  const plan = upgrade(world, 'host@2');
  expect(plan.blockers).toMatchObject([
    {
      package: 'kit',
      version: '1.0.0',
      onlyWarns: false,
      workspaces: [{ path: 'apps/a' }, { path: 'apps/b' }],
    },
  ]);
  expect(plan.blockers[0].unmet[0].chain.map(({ name }) => name)).toEqual(['kit', 'plug']);
  expect(following(plan)).toEqual(['apps/b fine 1.0.0 → 2.0.0: takes host 2']);
  expect(
    acceptingArguments(
      plan.blockers[0].unmet.map(({ finding }) => finding),
      false,
      graphOf(world),
    ).map(({ args }) => args.join(' ')),
  ).toEqual(['host --package plug --found ^2']);
});

test('the fallback is the newest release that the blockers allow', () => {
  expect(upgrade(stuck({ 'plug@2.0.0': 'host ~2.0' }), 'host@3').fallback).toBe('2.0.0');
  expect(upgrade(stuck({ 'plug@1.0.0': 'host 1.0.0' }), 'host@3').fallback).toBe('1.0.0');
  expect(upgrade(stuck({ 'host@1.1.0': { deprecated: 'no' } }), 'host@3').fallback).toBe('1.0.0');
  expect(upgrade(stuck({}, {}, 'host 2.0.0, plug 1.0.0'), 'host@2.0.0').fallback).toBeUndefined();
  expect(
    upgrade(stuck({ 'other@1.0.0': '' }, {}, 'host 1.0.0, plug 1.0.0, other 1.0.0'), 'host@3 other')
      .fallback,
  ).toBeUndefined();
});

describe('the policy', () => {
  const statusOf = (world, spec = 'host@2') =>
    upgrade(world, spec).blockers.map(({ onlyWarns }) => (onlyWarns ? 'warns' : 'blocks'));

  test.each([
    [{ policy: { exceptions: [{ peer: 'host', found: '^2', reason: 'tested' }] } }, []],
    [{ policy: { exceptions: [{ peer: 'host', found: '^3', reason: 'tested' }] } }, ['blocks']],
    [{ policy: { rules: { incompatible: 'off' } } }, []],
    [{ policy: { rules: { incompatible: 'warn' } } }, ['warns']],
    [{ policy: null }, ['blocks']],
    [{ terms: { warnOnly: true } }, ['blocks']],
  ])('decides what blocks: %j', (settings, status) =>
    expect(statusOf(stuck({}, settings))).toEqual(status),
  );

  test('lets an old problem stay in its major, and no further', () => {
    const world = adopted(stuck({}, {}, 'host 2.0.0, plug 1.0.0'));
    expect([statusOf(world, 'host@2.1.0'), statusOf(world, 'host@3')]).toEqual([[], ['blocks']]);
  });

  test("does not hold another package's old problem against a plan", () => {
    const world = stuck({ 'other@1.0.0,2.0.0': '' }, {}, 'host 2.0.0, plug 1.0.0, other 1.0.0');
    expect(upgrade(world, 'other@2')).toMatchObject({
      edits: [{ package: 'other' }],
      blockers: [],
      goals: [],
    });
  });

  test('has a begun move finished, whether or not the baseline holds its findings', () => {
    const world = stuck({ 'plug@2.0.0': 'host ^2' }, {}, 'host 2.0.0, plug 1.0.0');
    const edits = ['plug 1.0.0 → 2.0.0: takes host 2'];
    expect(editsOf(upgrade(world, 'host@2.0.0'))).toEqual(edits);
    expect(upgrade(world, 'host@2.0.0').goals).toMatchObject([{ package: 'plug' }]);
    expect(editsOf(upgrade(adopted(world), 'host@2.0.0'))).toEqual(edits);
    expect(editsOf(fix(adopted(world)))).toEqual([]);
    expect(editsOf(fix(adopted(world), { baseline: true }))).toEqual(edits);
  });
});

test('a package that the registry has not answered for is no blocker', () => {
  expect(upgrade(stuck({}, { unanswered: ['plug'] }), 'host@2')).toMatchObject({
    blockers: [],
    unknown: ['plug'],
  });
  expect(upgrade(stuck({}, { unanswered: ['host'] }), 'host@2')).toMatchObject({
    targets: [],
    edits: [],
    unknown: ['host'],
  });
});

test('without an answer, a release that another workspace has locked will do', () => {
  const world = example(
    { ...STUCK, 'plug@2.0.0': 'host ^2' },
    { 'apps/a': 'host 1.0.0, plug ^1.0.0', 'apps/b': 'host 2.0.0, plug 2.0.0' },
    { unanswered: ['plug'] },
  );
  expect(following(upgrade(world, 'host@2.0.0'))).toEqual([
    'apps/a plug ^1.0.0 → 2.0.0: takes host 2',
  ]);
});

test('a search that runs out of budget names its package, and no blocker', () => {
  const failing = [1, 2, 3, 4, 5].map((at) => [`plug@2.${at}.0`, `host ^2, absent ^${at}`]);
  const world = stuck({ 'plug@2.0.0': 'host ^2', ...Object.fromEntries(failing) });
  expect(upgrade(world, 'host@2', { budget: 0 })).toMatchObject({ blockers: [], gaveUp: ['plug'] });
  expect(upgrade(world, 'host@2', { budget: 5 })).toMatchObject({ blockers: [], gaveUp: [] });
});

test('a release that takes the peer, and fails on something else, is named with that', () => {
  const world = stuck(
    { 'plug@2.0.0': 'host ^2, tool ^1', 'tool@2.0.0': '' },
    {},
    'host 1.0.0, plug 1.0.0, tool 2.0.0',
  );
  expect(blockersOf(upgrade(world, 'host@2'))).toEqual([
    'plug: it has to move, and no release from 2.0.0 on takes tool 2. The last, 2.0.0, wants ^1.',
  ]);
  const bumped = edited(
    world,
    upgrade(world, 'host@2').edits.filter(({ move }) => move.isAsked),
  );
  expect(blockersOf(fix(bumped))).toEqual([
    'plug: 2.0.0 takes host 2, but then plug wants tool ^1, which does not work here.',
  ]);
});

test('a peer that may not be swapped is the cause, where it would have to move', () => {
  const world = stuck({ 'plug@2.0.0': 'host ^2' }, { patched: ['host'] });
  expect(blockersOf(upgrade(world, 'plug@2'))).toEqual([
    'plug: 2.0.0 wants host ^2, and host has a patch.',
  ]);
});

test('two versions of a package are two blockers, and two packages are sorted by name', () => {
  const workspaces = {
    'apps/a': 'host 1.0.0, plug 1.0.0',
    'apps/b': 'host 1.0.0, plug 1.1.0, also 1.0.0',
  };
  const world = example({ ...STUCK, 'plug@1.1.0': 'host ^1', 'also@1.0.0': 'host ^1' }, workspaces);
  const names = upgrade(world, 'host@2').blockers.map((one) => `${one.package}@${one.version}`);
  expect([names[0], names.slice(1).sort()]).toEqual(['also@1.0.0', ['plug@1.0.0', 'plug@1.1.0']]);
});

test('a warning beside a blocker does not hide it, and alone needs no fallback', () => {
  const policy = { exceptions: [{ package: 'plug', level: 'warn', reason: 'idle' }] };
  expect(upgrade(stuck({}, { policy }), 'host@2').fallback).toBeUndefined();
  const both = stuck({ 'also@1.0.0': 'host ^1' }, { policy }, 'host 1.0.0, plug 1.0.0, also 1.0.0');
  expect(upgrade(both, 'host@2').blockers.map(({ onlyWarns }) => onlyWarns)).toEqual([false, true]);
});

test('an alias that is kept beside the real package moves only if it is named', () => {
  const world = stuck(
    { 'plug@1.1.0,2.0.0': 'host *' },
    {},
    'host 1.0.0, plug 2.0.0, old npm:plug@1.0.0',
  );
  expect(blockersOf(upgrade(world, 'host@2'))).toEqual([
    'old: it is an alias that keeps plug@1.0.0 at hand, so it stays, and 1.0.0 wants host ^1.',
  ]);
  expect(editsOf(upgrade(world, 'host@2 old@1'))).toContain(
    'old npm:plug@1.0.0 → npm:plug@1.1.0: asked for',
  );
  const alone = stuck({ 'plug@2.0.0': 'host *' }, {}, 'host 1.0.0, old npm:plug@1.0.0');
  expect(following(upgrade(alone, 'host@2'))).toEqual([
    'old npm:plug@1.0.0 → npm:plug@2.0.0: takes host 2',
  ]);
});

describe('the blocker is the package whose conflict could not be ended', () => {
  const acceptLines = (world, spec) =>
    upgrade(world, spec).blockers.flatMap(({ unmet, isLocal }) =>
      acceptingArguments(
        unmet.map(({ finding }) => finding),
        isLocal,
        graphOf(world),
      ).map(({ args }) => args.join(' ')),
    );
  const CHAIN = {
    'tool@1.0.0,2.0.0': '',
    'plug@2.0.0': 'host ^2, tool ^2',
    'idle@1.0.0': 'tool ^1',
  };

  test('and not the first that was met', () => {
    const world = stuck(CHAIN, {}, 'host 1.0.0, plug 1.0.0, tool 1.0.0, idle 1.0.0');
    expect(acceptLines(world, 'host@2')).toEqual(['tool --package idle --found ^2']);
    expect(following(upgrade(world, 'host@2'))).toEqual([
      'plug 1.0.0 → 2.0.0: takes host 2',
      'tool 1.0.0 → 2.0.0: plug@2.0.0 wants ^2',
    ]);
  });

  test('even below the target', () => {
    const packages = {
      'tool@1.0.0,2.0.0': '',
      'idle@1.0.0': 'tool ^1',
      'kit@1.0.0': { wants: 'host ^1, tool ^1', uses: 'idle 1.0.0' },
      'kit@2.0.0': { wants: 'host ^2, tool ^2', uses: 'idle 1.0.0' },
    };
    const world = stuck(packages, {}, 'host 1.0.0, tool 1.0.0, kit 1.0.0');
    expect(acceptLines(world, 'kit@2')).toEqual(['tool --package idle --found ^2']);
  });

  test('and its accept line leaves out what a deep update repairs', () => {
    const packages = {
      'plug@1.0.0': { wants: 'host ^1', uses: 'inner ^1.0.0' },
      'plug@2.0.0': 'host ^1',
      'inner@1.0.0': 'host ^1',
      'inner@1.1.0': 'host *',
    };
    expect(acceptLines(stuck(packages), 'host@2')).toEqual(['host --package plug --found ^2']);
    expect(following(upgrade(stuck(packages), 'host@2'))).toEqual([
      expect.stringMatching(/^overrides plug>inner/),
    ]);
  });

  test('and names the workspace, if the package can follow in another', () => {
    const world = example(
      { ...STUCK, 'plug@2.0.0': 'host ^2' },
      {
        'apps/a': 'host 1.0.0, plug file:plug',
        'apps/b': 'host 1.0.0, plug 1.0.0',
      },
    );
    expect(acceptLines(world, 'host@2')).toEqual([
      'host --package plug --workspace apps/a --found ^2',
    ]);
    expect(following(upgrade(world, 'host@2'))).toEqual([
      'apps/b plug 1.0.0 → 2.0.0: takes host 2',
    ]);
  });
});

test('no earlier release is said to work that is blocked when it is named', () => {
  // As with msw and vitest: the runner's family would have to take a major for an optional peer.
  const world = example(
    {
      'mock@1.0.0,1.1.0,2.0.0,2.1.0': '',
      '@test/runner@1.0.0': 'mock? ^1',
      '@test/runner@2.0.0': '@test/cover? ^2',
      '@test/cover@1.0.0,2.0.0': '',
    },
    'mock 1.0.0, @test/runner 1.0.0, @test/cover 1.0.0',
  );
  expect(upgrade(world, 'mock@2.0.0').blockers).toMatchObject([{ package: '@test/runner' }]);
  expect(upgrade(world, 'mock').fallback).toBe('1.1.0');
  expect(upgrade(world, 'mock@2').heldBack).toEqual([]);
});

test('the fallback is never a release that fails', () =>
  expect(upgrade(stuck({}, {}, 'host 2.0.0, plug 1.0.0'), 'host@3').fallback).toBeUndefined());

describe('of a range', () => {
  const world = stuck({ 'plug@2.0.0': 'host ~2.0' });

  test('the newest release that has a plan is taken, with what blocks the very newest', () => {
    const { targets, heldBack, blockers } = upgrade(world, 'host@2');
    expect([targets[0].release.version, blockers]).toEqual(['2.0.0', []]);
    expect(heldBack.map((one) => [one.newest, ...blockersOf(one)])).toEqual([
      [
        '2.1.0',
        'plug: it has to move, and no release from 2.0.0 on takes host 2.1.0. The last, 2.0.0, wants ~2.0.',
      ],
    ]);
  });

  test('but an exact version, or the latest, is held', () =>
    expect(['host@2.1.0', 'host'].map((spec) => upgrade(world, spec).blockers.length)).toEqual([
      1, 1,
    ]));

  test('a blocker of the whole major does not hide the release that ends the others', () => {
    const both = stuck(
      {
        'plug@2.0.0': 'host ^2',
        'plug@1.0.0': 'host ^1 || ~2.0',
        'plug@3.0.0': 'host ^3',
        'idle@1.0.0': 'host ^1',
      },
      { patched: ['plug'] },
      'host 1.0.0, plug 1.0.0, idle 1.0.0',
    );
    const { targets, blockers } = upgrade(both, 'host@2');
    expect([targets[0].release.version, blockers.map((one) => one.package)]).toEqual([
      '2.0.0',
      ['idle'],
    ]);
  });
});
