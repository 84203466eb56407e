// Where a plan writes a new version, and in what words.
import { describe, expect, test } from 'vitest';
import { planUpgrade } from '../../../shared/planner/wishes/upgrade';
import { crossesMajor, goesBack } from '../../../shared/planner/plans/plan';
import { editsOf, example, following } from '../../support/planner/examples.mjs';
import { adopted, fix, modelFor, upgrade } from '../../support/planner/product.mjs';

const PAIR = { 'host@1.0.0,2.0.0': '', 'plug@1.0.0': 'host ^1', 'plug@2.0.0': 'host ^2' };
const places = (plan) => editsOf(plan).map((line) => line.split(': ')[0]);

describe('a range', () => {
  const written = (range, more) => {
    const { edits } = upgrade(example({ ...PAIR, ...more }, `host 1.0.0, plug ${range}`), 'host@2');
    const { to, move } = edits.find((edit) => edit.package === 'plug');
    return [to, move.exact];
  };

  test.each([
    ['^1.0.0', '^2.0.0', undefined],
    ['~1.0.0', '~2.0.0', undefined],
    ['1.0.0', '2.0.0', undefined],
    ['1.x', '2.x', '2.0.0'],
  ])('keeps its style: %s', (range, ...expected) => expect(written(range)).toEqual(expected));

  test('is tightened as far as it takes to leave out a release that does not work', () => {
    expect(written('^1.0.0', { 'plug@2.1.0': 'host ^3' })).toEqual(['~2.0.0', undefined]);
    expect(written('^1.0.0', { 'plug@2.0.1': 'host ^3' })).toEqual(['2.0.0', undefined]);
  });

  test('leaves out a release that the trust policy would fail on', () =>
    expect(
      written('^1.0.0', { 'plug@2.1.0': { wants: 'host ^2', objection: 'less trusted' } }),
    ).toEqual(['~2.0.0', undefined]));

  test('stays wide if the newer release works too, and the planned one is locked first', () => {
    const { edits } = upgrade(
      example({ 'host@1.0.0,2.0.0,2.1.0': '' }, 'host ^1.0.0'),
      'host@2.0.0',
    );
    expect(edits).toMatchObject([
      { to: '^2.0.0', move: { from: '1.0.0', to: '2.0.0', exact: '2.0.0', isAsked: true } },
    ]);
  });

  test('of a new line has the sign that the workspace mostly uses', () => {
    const packages = { ...PAIR, 'one@1.0.0': '', 'two@1.0.0': '' };
    expect(places(fix(example(packages, 'plug ^1.0.0, one ~1.0.0, two ~1.0.0')))).toEqual([
      'host none → ~1.0.0',
    ]);
  });
});

describe('the line that changes', () => {
  test('is the catalog entry, and all its users are planned together', () => {
    const workspaces = {
      'apps/a': 'host catalog:',
      'apps/b': 'host catalog:, plug 1.0.0',
      'apps/c': 'host 1.0.0, plug 1.0.0',
    };
    const world = example(PAIR, workspaces, { catalog: { host: '^1.0.0' } });
    expect(places(upgrade(world, 'host@2', { workspaces: ['a'] }))).toEqual([
      'apps/b plug 1.0.0 → 2.0.0',
      'catalog host ^1.0.0 → ^2.0.0',
    ]);
  });

  test('is raised for a user of the catalog that is locked behind the others', () => {
    const packages = { 'host@1.0.0,1.1.0,1.2.0': '', 'plug@1.0.0': 'host ^1.1' };
    const workspaces = { 'apps/a': 'host catalog:, plug 1.0.0', 'apps/b': 'host catalog:' };
    const world = example(packages, workspaces, {
      catalog: { host: '^1.0.0' },
      lock: { 'apps/a:host': '1.0.0', 'apps/b:host': '1.1.0' },
    });
    expect(places(fix(world))).toEqual(['catalog host ^1.0.0 → ^1.1.0']);
  });

  test("is the root's, where the root provides the peer", () => {
    const world = example(PAIR, {
      '.': { dev: 'host 1.0.0' },
      'apps/a': 'plug 1.0.0',
      'apps/b': 'plug 1.0.0',
    });
    expect(places(upgrade(world, 'plug@2'))).toEqual([
      'apps/a plug 1.0.0 → 2.0.0',
      'apps/b plug 1.0.0 → 2.0.0',
      'devDependencies host 1.0.0 → 2.0.0',
    ]);
  });

  test('is the override, with the manifests that would say otherwise', () => {
    const workspaces = { 'apps/a': 'host ^1.0.0', 'apps/b': 'host ~1.0.0', 'apps/c': 'host >=1' };
    expect(
      places(upgrade(example(PAIR, workspaces, { overrides: { host: '^1.0.0' } }), 'host@2')),
    ).toEqual([
      'apps/a host ^1.0.0 → ^2.0.0',
      'apps/b host ~1.0.0 → ~2.0.0',
      'overrides host ^1.0.0 → ^2.0.0',
    ]);
  });

  test('of a plugin follows an overridden peer where it can, and never blocks', () => {
    const world = example(
      { ...PAIR, 'stuck@1.0.0': 'host ^1' },
      'host 1.0.0, plug 1.0.0, stuck 1.0.0',
      { overrides: { host: '1.0.0' } },
    );
    const plan = upgrade(world, 'host@2');
    expect([following(plan), plan.blockers]).toEqual([['plug 1.0.0 → 2.0.0: takes host 2'], []]);
  });

  test.each([
    [{ uses: 'plug 1.0.0' }, 'host'],
    [{ dev: 'plug 1.0.0' }, 'devDependencies host'],
    [{ dev: 'plug 1.0.0', wants: 'host ^1' }, 'devDependencies host'],
    [{ dev: 'plug 1.0.0', uses: 'second 1.0.0' }, 'host'],
  ])('for a missing peer is in the section of the package that asks: %j', (manifest, place) =>
    expect(places(fix(example({ ...PAIR, 'second@1.0.0': 'host ^1' }, { '.': manifest })))).toEqual(
      [`${place} none → 1.0.0`],
    ),
  );

  test('is added where the user asks for it', () => {
    const world = example(PAIR, { 'apps/a': 'host 1.0.0', 'apps/b': 'host 1.0.0' });
    expect(editsOf(upgrade(world, 'plug', { add: 'devDependencies', workspaces: ['a'] }))).toEqual([
      'apps/a devDependencies plug none → 2.0.0: asked for',
      'apps/a host 1.0.0 → 2.0.0: plug@2.0.0 wants ^2',
    ]);
  });

  test('stays if `fix` is to hold it', () => {
    const world = example(PAIR, 'host 1.0.0, plug 2.0.0');
    const hold = new Set([['package.json', 'dependencies', 'host'].join('\0')]);
    expect(places(fix(world))).toEqual(['host 1.0.0 → 2.0.0']);
    expect(places(fix(world, { hold }))).toEqual(['plug 2.0.0 → 1.0.0']);
  });
});

describe('a library of the project', () => {
  const withLibrary = (ui, settings) =>
    example(PAIR, { 'apps/web': 'host 1.0.0, ui workspace:*', 'libs/ui': ui }, settings);
  const WIDENED = 'the peer range of ui is widened: check that it works with host 2';

  test('has its peer range widened', () =>
    expect(following(upgrade(withLibrary({ wants: 'host ^1.0.0' }), 'host@2'))).toEqual([
      `libs/ui peerDependencies host ^1.0.0 → ^1.0.0 || ^2.0.0: ${WIDENED}`,
    ]));

  test('has it widened for its own dev copy too', () => {
    const world = example(PAIR, { '.': { wants: 'host ^1', dev: 'host 1.0.0' } });
    expect(places(upgrade(world, 'host@2'))).toEqual([
      'devDependencies host 1.0.0 → 2.0.0',
      'peerDependencies host ^1 → ^1 || ^2',
    ]);
  });

  test('has the catalog entry widened that its range comes from', () =>
    expect(
      following(
        upgrade(withLibrary({ wants: 'host catalog:' }, { catalog: { host: '^1' } }), 'host@2'),
      ),
    ).toEqual([`catalog host ^1 → ^1 || ^2: ${WIDENED}`]));

  test('keeps its range if the policy accepts the mismatch', () => {
    const policy = { exceptions: [{ package: 'ui', reason: 'tested' }] };
    expect(following(upgrade(withLibrary({ wants: 'host ^1' }, { policy }), 'host@2'))).toEqual([]);
  });

  test('has its consumer add or raise a peer', () => {
    expect(editsOf(fix(withLibrary({ wants: 'host ^2' })))).toEqual([
      'apps/web host 1.0.0 → 2.0.0: ui@1.0.0 wants ^2',
    ]);
    expect(places(fix(withLibrary({ wants: 'plug ^1' })))).toEqual(['apps/web plug none → 1.0.0']);
  });

  test("on Yarn, gives its packages the consumer's peer, so they follow that", () => {
    const ui = { wants: 'host *', uses: 'plug 1.0.0' };
    expect(following(upgrade(withLibrary(ui, { manager: 'yarn' }), 'host@2'))).toEqual([
      'libs/ui plug 1.0.0 → 2.0.0: takes host 2; a breaking change: the published range drops 1',
    ]);
  });
});

describe('an override of a peer', () => {
  const STUCK = { 'host@1.0.0,2.0.0': '', 'plug@1.0.0': 'host ^1' };
  const onNpm = (policy, options = { needsOverrides: true }) =>
    following(
      upgrade(
        example(STUCK, 'host 1.0.0, plug 1.0.0', { manager: 'npm', policy }),
        'host@2',
        options,
      ),
    );
  const LINE =
    'overrides plug host none → ^2: the policy lets this pass, and npm installs it only with an override';

  test('is written for npm where the policy lets an unmet peer pass', () => {
    const accepting = { exceptions: [{ peer: 'host', reason: 'tested' }] };
    expect(onNpm(accepting)).toEqual([LINE]);
    expect(onNpm({ rules: { incompatible: 'warn' } })).toEqual([LINE]);
    expect(onNpm({})).toEqual([]);
    expect(onNpm(accepting, {})).toEqual([]);
  });

  test('is not written for a peer that was unmet before', () => {
    const world = adopted(
      example({ ...STUCK, 'host@2.1.0': '' }, 'host 2.0.0, plug 1.0.0', { manager: 'npm' }),
    );
    expect(following(upgrade(world, 'host@2.1.0', { needsOverrides: true }))).toEqual([]);
  });

  test("is raised if it would refuse what the asker's new release takes", () =>
    expect(
      following(
        upgrade(
          example(PAIR, 'host 1.0.0, plug 1.0.0', { overrides: { 'plug>host': '^1' } }),
          'host@2',
        ),
      ),
    ).toEqual([
      'overrides plug>host ^1 → ^2: it would refuse host@2.0.0, which plug@2.0.0 takes',
      'plug 1.0.0 → 2.0.0: takes host 2',
    ]));
});

describe('the reason', () => {
  test('gives the whole version where the old range took some of the major', () => {
    const packages = {
      'host@5.5.0,5.6.0': '',
      'plug@1.0.0': 'host >=5 <5.6',
      'plug@1.1.0': 'host ^5',
    };
    expect(following(upgrade(example(packages, 'host 5.5.0, plug 1.0.0'), 'host'))).toEqual([
      'plug 1.0.0 → 1.1.0: takes host 5.6.0',
    ]);
  });

  test('says that a release has dropped the peer', () =>
    expect(
      following(upgrade(example({ ...PAIR, 'plug@2.0.0': '' }, 'host 1.0.0, plug 1.0.0'), 'host')),
    ).toEqual(['plug 1.0.0 → 2.0.0: does without host']));

  test('leads to the target, where several packages would break', () => {
    const packages = {
      ...PAIR,
      'tool@1.0.0': 'plug ^1, host ^1',
      'tool@2.0.0': 'plug ^2, host ^2',
    };
    expect(
      following(upgrade(example(packages, 'tool 1.0.0, plug 1.0.0, host 1.0.0'), 'host')),
    ).toEqual(['plug 1.0.0 → 2.0.0: takes host 2', 'tool 1.0.0 → 2.0.0: takes host 2']);
  });

  test.each([
    ['>=18', '; wants Node >=20, and your engines allow >=18'],
    ['>=22', ''],
    [undefined, ''],
  ])('warns of a deprecated release, and of a newer Node than %s', (node, note) => {
    const packages = {
      'host@1.0.0': '',
      'host@2.0.0': { deprecated: 'no', engines: { node: '>=20' } },
    };
    const world = example(packages, { '.': { engines: { node } }, 'apps/a': 'host 1.0.0' });
    expect(editsOf(upgrade(world, 'host@2.0.0'))).toEqual([
      `apps/a host 1.0.0 → 2.0.0: asked for; deprecated${note}`,
    ]);
  });
});

test.each([
  ['1.0.0', '1.1.0', false, false],
  ['1.0.0', '2.0.0', false, true],
  ['0.1.0', '0.2.0', false, true],
  ['1.1.0', '1.0.0', true, false],
  [undefined, '1.0.0', false, false],
])('from %s to %s goes back: %s, and crosses a major: %s', (from, to, ...expected) =>
  expect([goesBack({ move: { from, to } }), crossesMajor({ move: { from, to } })]).toEqual(
    expected,
  ),
);

test('two catalog entries, or a catalog and a manifest, are separate lines', () => {
  const workspaces = { 'apps/a': 'host catalog:', 'apps/b': 'host 1.0.0, plug 1.0.0' };
  const world = example(PAIR, workspaces, { catalog: { host: '^1.0.0' } });
  expect(places(upgrade(world, 'host@2', { workspaces: ['a'] }))).toEqual([
    'catalog host ^1.0.0 → ^2.0.0',
  ]);
});

test("the root's line moves no workspace that has its own, nor any on Yarn", () => {
  const workspaces = {
    '.': 'host 1.0.0',
    'apps/a': 'host 1.0.0, plug 1.0.0',
    'apps/b': 'soft 1.0.0',
  };
  const packages = { ...PAIR, 'soft@1.0.0': 'host? ^1', 'soft@1.1.0': 'host? ^2' };
  const moved = (manager) =>
    places(upgrade(example(packages, workspaces, { manager }), 'host@2', { workspaces: ['.'] }));
  expect(moved('pnpm')).toEqual(['apps/b soft 1.0.0 → 1.1.0', 'host 1.0.0 → 2.0.0']);
  expect(moved('yarn')).toEqual(['host 1.0.0 → 2.0.0']);
});

test("a new release's peer is not added to a library that leaves it to its consumers", () => {
  const packages = { ...PAIR, 'plug@1.0.0': '' };
  const added = (ui) =>
    following(upgrade(example(packages, { 'libs/ui': { wants: 'host ^2', ...ui } }), 'plug@2'));
  expect(added({ uses: 'plug 1.0.0' })).toEqual([]);
  expect(added({ dev: 'plug 1.0.0' })).toEqual([
    'libs/ui devDependencies host none → 2.0.0: plug@2.0.0 wants ^2',
  ]);
});

test("fix raises a library's dev copy into its own range", () =>
  expect(editsOf(fix(example(PAIR, { '.': { wants: 'host ^2', dev: 'host 1.0.0' } })))).toEqual([
    'devDependencies host 1.0.0 → 2.0.0: root@1.0.0 wants ^2',
  ]));

test('a peer that is a workspace is never swapped for a download', () => {
  const world = example(PAIR, { 'apps/a': 'host workspace:*, plug 1.0.0', 'libs/host': '' });
  expect(upgrade(world, 'plug@2')).toMatchObject({
    edits: [{ package: 'plug' }],
    blockers: [{ cause: { why: 'host is the workspace libs/host' } }],
  });
});

describe("a library's peer range loses the majors that a package it ships now refuses", () => {
  const rangeAfter = (range, next, fields = { uses: 'addon 1.0.0' }) => {
    const packages = {
      'host@2.0.0,3.0.0': '',
      'addon@1.0.0': 'host ^1 || ^2',
      'addon@2.0.0': `host ${next}`,
    };
    const ui = { wants: `host ${range}`, dev: 'host 2.0.0', ...fields };
    const { edits } = upgrade(example(packages, { 'libs/ui': ui }), 'host@3');
    return edits
      .filter(({ kind }) => kind === 'peer range')
      .map(({ to, reason }) => `${to} ${reason.kind}`);
  };

  test.each([
    ['^2', '^3', '^3 replaced'],
    ['^1 || ^2', '^2 || ^3', '^2 || ^3 replaced'],
    ['>=1', '>=3', '>=3.0.0 replaced'],
    ['^2', '^2.1 || ^3', '^2 || ^3 widened'],
  ])('%s, beside %s', (range, next, result) => expect(rangeAfter(range, next)).toEqual([result]));

  test('but not for a dev dependency', () =>
    expect(rangeAfter('^2', '^3', { dev: 'host 2.0.0, addon 1.0.0' })).toEqual([
      '^2 || ^3 widened',
    ]));
});

test('an override that refers to the catalog moves with it, and what it hides is named', () => {
  const packages = { ...PAIR, 'idle@1.0.0': 'host ^1' };
  const world = example(packages, 'host catalog:, plug 1.0.0, idle 1.0.0', {
    catalog: { host: '1.0.0' },
  });
  const model = modelFor(world);
  model.project.graph.settings.overrides.entries.set('host', 'catalog:');
  const plan = planUpgrade(model, { specs: ['host@2'], workspaces: [] });
  expect([following(plan), plan.blockers]).toEqual([['plug 1.0.0 → 2.0.0: takes host 2'], []]);
  expect(plan.leftBehind).toMatchObject([{ kind: 'overridden', name: 'idle' }]);
});
