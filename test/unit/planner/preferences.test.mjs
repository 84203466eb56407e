// Which release a package takes when it has to move.
import { describe, expect, test } from 'vitest';
import { editsOf, example, following } from '../../support/planner/examples.mjs';
import { fix, upgrade } from '../../support/planner/product.mjs';

const START = { 'host@1.0.0,2.0.0': '', 'plug@1.0.0': 'host ^1' };
const withPlug = (releases, settings) =>
  example({ ...START, ...releases }, 'host 1.0.0, plug 1.0.0', settings);
const taken = (world) => upgrade(world, 'host@2').edits.find((edit) => edit.package === 'plug')?.to;
const works = (fields) => ({ wants: 'host ^2', ...fields });

describe('a package that must follow takes', () => {
  test.each([
    ['the newest release of its major', { 'plug@1.1.0,1.2.0': 'host ^2' }, '1.2.0'],
    ['the nearest major', { 'plug@2.0.0,2.1.0,3.0.0': 'host ^2' }, '2.1.0'],
    ['a minor before a major', { 'plug@1.1.0,2.0.0': 'host ^2' }, '1.1.0'],
    [
      'an older release if the newest fails',
      { 'plug@1.1.0': 'host ^2', 'plug@1.2.0': 'host ^3' },
      '1.1.0',
    ],
    [
      'no deprecated release',
      { 'plug@1.1.0': 'host ^2', 'plug@1.2.0': works({ deprecated: 'no' }) },
      '1.1.0',
    ],
    [
      'no release that is too young',
      { 'plug@1.1.0': 'host ^2', 'plug@1.2.0': works({ young: true }) },
      '1.1.0',
    ],
    ['no prerelease', { 'plug@1.1.0-rc.1,2.0.0': 'host ^2' }, '2.0.0'],
    [
      'a release of today last',
      { 'plug@1.1.0': 'host ^2', 'plug@1.2.0': works({ objection: 'fresh' }) },
      '1.1.0',
    ],
    [
      'a release of today if no other works',
      { 'plug@1.1.0': 'host ^1', 'plug@1.2.0': works({ objection: 'fresh' }) },
      '1.2.0',
    ],
  ])('%s', (_, releases, version) => expect(taken(withPlug(releases))).toBe(version));

  test('a release beyond the latest tag last', () => {
    const tags = { plug: { latest: '1.2.0' } };
    expect(taken(withPlug({ 'plug@1.1.0,1.2.0,1.3.0': 'host ^2' }, { tags }))).toBe('1.2.0');
  });

  test('the nearest minor below 1.0.0, where each may break', () => {
    const packages = { ...START, 'plug@0.1.0': 'host ^1', 'plug@0.2.0,0.2.1,0.3.0': 'host ^2' };
    delete packages['plug@1.0.0'];
    expect(taken(example(packages, 'host 1.0.0, plug 0.1.0'))).toBe('0.2.1');
  });
});

describe('a peer that is added takes', () => {
  const packages = {
    'host@1.0.0,1.1.0,1.2.0,1.3.0,2.0.0': '',
    'plug@1.0.0': 'host ^1',
    'kit@1.0.0': { uses: 'host 1.1.0' },
  };
  const added = (workspaces, settings) =>
    editsOf(fix(example(packages, { 'apps/new': 'plug 1.0.0', ...workspaces }, settings))).map(
      (line) => line.split(': ')[0],
    );

  test('the newest release that suits', () =>
    expect(added()).toEqual(['apps/new host none → 1.3.0']));

  test('a locked release before a newer one', () =>
    expect(added({ 'apps/a': 'kit 1.0.0' })).toEqual(['apps/new host none → 1.1.0']));

  test('the release and the range that most other workspaces have', () => {
    const others = {
      'apps/a': 'host ^1.2.0',
      'apps/b': 'host 1.0.0',
      'apps/c': 'host ~1.0.0',
      'apps/d': 'host ~1.0.0',
    };
    expect(added(others)).toEqual(['apps/new host none → ~1.0.0']);
  });

  test('the catalog, if its neighbours use it', () =>
    expect(added({ 'apps/a': 'host catalog:' }, { catalog: { host: '^1.1.0' } })).toEqual([
      'apps/new host none → catalog:',
    ]));

  test.each([
    [{}, ['apps/new host none → catalog:', 'catalog host none → 1.3.0']],
    [{ host: '~1.2.0' }, ['apps/new host none → catalog:']],
    [{ host: '^2.0.0' }, ['apps/new host none → 1.3.0']],
  ])('the way through the catalog %j under catalogMode', (catalog, edits) =>
    expect(added({}, { catalog, catalogMode: true })).toEqual(edits),
  );

  test('the workspace of that name, and no stranger from the registry', () =>
    expect(added({ 'libs/host': '' })).toEqual(['apps/new host none → workspace:^']));

  test('the folder that another workspace has it from', () => {
    const world = example(
      { 'host@1.0.0': '', 'plug@1.0.0': 'host ^1' },
      { 'apps/new': 'plug 1.0.0', 'apps/a': 'host file:../../host' },
    );
    expect(editsOf(fix(world))).toEqual([
      'apps/new host none → file:../../host: plug@1.0.0 wants ^1',
    ]);
  });

  test('nothing, if the workspace of that name does not suit', () => {
    const world = example(packages, {
      'apps/new': 'plug 1.0.0',
      'libs/host': { version: '3.0.0' },
    });
    expect(fix(world)).toMatchObject({ edits: [], blockers: [{ package: 'plug' }] });
  });
});

describe('fix goes back', () => {
  const packages = { 'host@1.0.0,1.1.0,2.0.0,2.1.0,3.0.0,3.1.0': '' };
  const back = (range, options, others) =>
    editsOf(
      fix(
        example(
          { ...packages, 'plug@1.0.0': `host ${range}` },
          { 'apps/a': 'host 3.1.0, plug 1.0.0', ...others },
        ),
        options,
      ),
    );

  test('to the newest release of the nearest major', () =>
    expect(back('^1 || ^2')).toEqual(['apps/a host 3.1.0 → 2.1.0: plug@1.0.0 wants ^1 || ^2']));

  test('to a locked release first', () =>
    expect(back('^2', {}, { 'apps/b': 'host 2.0.0' })).toEqual([
      'apps/a host 3.1.0 → 2.0.0: plug@1.0.0 wants ^2',
    ]));

  test('only as far as it may', () => {
    expect(back('^2', { downgrade: 'within its major' })).toEqual([]);
    expect(back('~3.0.0', { downgrade: 'within its major' })).toHaveLength(1);
    expect(back('~3.0.0', { downgrade: 'never' })).toEqual([]);
  });

  test('with the package that is too new, and to no release from before it had peers', () => {
    const plugs = {
      'host@1.0.0': '',
      'plug@1.0.0': 'host ^1',
      'plug@2.0.0': '',
      'plug@3.0.0': 'host ^2',
    };
    const plan = fix(example(plugs, 'host 1.0.0, plug 3.0.0'));
    expect(editsOf(plan)).toEqual(['plug 3.0.0 → 1.0.0: takes host 1']);
    expect(plan.downgrades.map(({ name }) => name)).toEqual(['plug']);
  });

  test('not while the way forward is only unknown', () => {
    const world = example({ ...packages, 'plug@1.0.0': 'host ^2' }, 'host 3.1.0, plug 1.0.0', {
      unanswered: ['plug'],
    });
    expect(fix(world)).toMatchObject({ edits: [], blockers: [], unknown: ['plug'] });
  });

  test('in vain, and says what holds the peer', () => {
    const world = example(
      { ...packages, 'plug@1.0.0': 'host ^2', 'modern@1.0.0': 'host ^3', 'any@1.0.0': 'host >=2' },
      'host 3.1.0, plug 1.0.0, modern 1.0.0, any 1.0.0',
    );
    const { edits, anchors, left } = fix(world);
    expect([edits, anchors.map(({ asker }) => asker.name), left.map((one) => one.package)]).toEqual(
      [[], ['modern'], ['plug']],
    );
  });
});

test('only the side that is ahead goes back', () => {
  const packages = { 'host@1.0.0,2.0.0': '', 'plug@1.0.0': 'host *', 'plug@2.0.0': 'host ^1' };
  expect(editsOf(fix(example(packages, 'host 2.0.0, plug 2.0.0')))).toEqual([
    'host 2.0.0 → 1.0.0: plug@2.0.0 wants ^1',
  ]);
});

test('an undeclared peer takes no deprecated or older copy, though the project has one', () => {
  const packages = {
    'host@1.0.0,2.0.0,3.0.0': '',
    'host@3.1.0': { deprecated: 'no' },
    'addon@1.0.0': 'host ^2',
    'addon@2.0.0': 'host ^1 || ^3',
  };
  const workspaces = { 'apps/a': 'addon 1.0.0', 'apps/b': 'host 1.0.0', 'apps/c': 'host 3.1.0' };
  const { edits } = upgrade(example(packages, workspaces, { installsPeers: true }), 'addon@2');
  expect(edits.map(({ move }) => move.to)).toEqual(['2.0.0', '3.0.0']);
});

test('a prerelease moves to a later one, if no stable release has come since', () => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    'auth@4.0.0': 'host ^1 || ^2',
    'auth@5.0.0-beta.1': 'host ^1',
    'auth@5.0.0-beta.2': 'host ^2',
  };
  const toHost2 = (more) =>
    upgrade(example({ ...packages, ...more }, 'host 1.0.0, auth 5.0.0-beta.1'), 'host@2');
  expect(following(toHost2())).toEqual(['auth 5.0.0-beta.1 → 5.0.0-beta.2: takes host 2']);
  expect(toHost2({ 'auth@5.0.0': 'host ^1' }).blockers).toMatchObject([{ package: 'auth' }]);
});
