// What a project has promised or accepted: a library's published ranges, and the baseline.
import { describe, expect, test } from 'vitest';
import { styleFor } from '../../../shared/report/layout';
import { renderChoices } from '../../../shared/report/plan';
import { editsOf, example, following } from '../../support/planner/examples.mjs';
import { adopted, graphOf, upgrade } from '../../support/planner/product.mjs';

describe("the range of a library's dependency", () => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    'addon@1.0.0,2.0.0': 'host ^1',
    'addon@2.1.0': 'host ^1 || ^2',
    'addon@3.0.0': 'host ^2',
    'tool@1.0.0,1.1.0,2.0.0,3.0.0': '',
  };
  const planned = (uses, specs, fields, lock) => {
    const library = { uses, wants: 'host ^1 || ^2', dev: 'host ^1.0.0', ...fields };
    const plan = upgrade(example(packages, { '.': library }, { lock }), specs);
    return editsOf(plan).filter((line) => !line.includes('Dependencies host'));
  };

  test.each([
    ['addon ^2.0.0', 'host@2', 'addon ^2.0.0 → ^2.0.0: takes host 2'],
    ['addon ^1 || ^2 || ^3', 'host@2', 'addon ^1 || ^2 || ^3 → ^1 || ^2 || ^3: takes host 2'],
    ['addon 2.0.0', 'host@2', 'addon 2.0.0 → 2.1.0: takes host 2; raises a published range'],
    [
      'addon ^1.0.0',
      'host@2',
      'addon ^1.0.0 → ^2.1.0: takes host 2; a breaking change: the published range drops 1',
    ],
    ['tool ^1.0.0', 'tool@1', 'tool ^1.0.0 → ^1.1.0: asked for; raises a published range'],
    [
      'tool ^1.0.0 || ^2.0.0',
      'tool@3',
      'tool ^1.0.0 || ^2.0.0 → ^1.0.0 || ^2.0.0 || ^3.0.0: asked for',
    ],
    ['tool >=1.0.0', 'tool@3', 'tool >=1.0.0 → >=1.0.0: asked for'],
    ['tool *', 'tool@3', 'tool * → *: asked for'],
  ])('%s, with %s', (uses, specs, edit) => expect(planned(uses, specs)).toEqual([edit]));

  test('loses the majors that no longer work', () =>
    expect(planned('addon ^1.0.0 || ^2.0.0', 'addon@3 host@2')).toEqual([
      'addon ^1.0.0 || ^2.0.0 → ^2.0.0 || ^3.0.0: asked for; a breaking change: the published range drops 1',
    ]));

  test('is no promise in a private package', () =>
    expect(planned('addon ^2.0.0', 'host@2', { private: true })).toEqual([
      'addon ^2.0.0 → ^2.1.0: takes host 2',
    ]));
});

test('a major that only ends an accepted finding comes with the line that goes on accepting it', () => {
  const packages = {
    'host@2.0.0,3.0.0': '',
    'docs@1.0.0': 'host ^1',
    'docs@2.0.0': 'host ^2 || ^3',
    'plug@1.0.0': 'host ^2',
    'plug@2.0.0': 'host ^3',
  };
  const world = adopted(example(packages, 'host 2.0.0, docs 1.0.0, plug 1.0.0'));
  expect(
    renderChoices(upgrade(world, 'host@3'), graphOf(world), styleFor({}, false, {})).split('\n'),
  ).toEqual([
    'docs takes a major to end a conflict that it has already, and that you accept.',
    '  To go on accepting that instead:  peers accept host --package docs --found "^3" --reason "…"',
  ]);
  const exceptions = [{ peer: 'host', package: 'docs', found: '^3', reason: 'It works.' }];
  expect(following(upgrade({ ...world, policy: { exceptions } }, 'host@3'))).toEqual([
    'plug 1.0.0 → 2.0.0: takes host 3',
  ]);
});

test.each([
  ['^4.0.8', ['runner 4.0.4 → 4.0.9: builder@2.0.0 wants ^4.0.8']],
  ['^5', []],
])('a baseline entry hides no new conflict that a patch ends: %s', (range, more) => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    'runner@3.0.0,4.0.4,4.0.9,5.0.0': '',
    'builder@1.0.0': 'host ^1, runner ^3',
    'builder@2.0.0': `host ^2, runner ${range}`,
  };
  const world = adopted(example(packages, 'host 1.0.0, builder 1.0.0, runner 4.0.4'));
  expect(following(upgrade(world, 'host@2'))).toEqual([
    'builder 1.0.0 → 2.0.0: takes host 2',
    ...more,
  ]);
});

test('no line is added for an old major of the types of a target', () => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    '@types/host@1.0.0,2.0.0': '',
    'plug@1.0.0': 'host ^1',
    'plug@2.0.0': 'host ^2, @types/host ^1',
    'plug@3.0.0': 'host ^2, @types/host ^2',
  };
  const plan = upgrade(example(packages, 'host 1.0.0, plug 1.0.0'), 'host@2');
  expect(following(plan)[0]).toBe('@types/host none → 2.0.0: plug@3.0.0 wants ^2');
});

test('one release under one scope makes no family', () => {
  const packages = { '@team/core@1.0.0,1.1.0,2.0.0': '', '@team/icons@1.0.0': '' };
  const world = example(packages, '@team/core 1.0.0, @team/icons 1.0.0');
  expect(upgrade(world, '@team/core@2').leftBehind).toEqual([]);
});
