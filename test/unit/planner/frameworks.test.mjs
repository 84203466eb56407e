// Frameworks that know more than their ranges.
import { expect, test } from 'vitest';
import { whyLeft } from '../../../shared/report/reasons';
import { blockersOf, example, following } from '../../support/planner/examples.mjs';
import { upgrade } from '../../support/planner/product.mjs';

test("a new major names the framework's own command, and a minor does not", () => {
  const steps = (name, to) =>
    upgrade(
      example({ [`${name}@1.0.0,1.1.0,2.0.0`]: '' }, `${name} 1.0.0`),
      `${name}@${to}`,
    ).nextSteps.flatMap(({ commands }) => commands);
  expect(steps('expo', 2)).toEqual(['expo install --fix']);
  expect(steps('@angular/core', 2)).toEqual([
    'ng update @angular/core --migrate-only --from 1.0.0 --to 2.0.0',
  ]);
  expect([steps('expo', 1), steps('other', 2)]).toEqual([[], []]);
});

const NATIVE = {
  'react@18.2.0,18.3.1,19.1.0,19.1.1,19.2.0': '',
  'react-native@0.74.0,0.75.0': 'react ^18.2.0',
  'react-native@0.81.0': 'react ^19.1.0',
};
const native = (spec, react = '18.3.1') =>
  upgrade(example(NATIVE, `react ^${react}, react-native 0.74.0`), spec);

test('React Native gets exactly the react that it was built with', () =>
  expect(following(native('react-native@0.81'))).toEqual([
    'react ^18.3.1 → 19.1.0: react-native@0.81.0 was built with exactly this',
  ]));

test('a plan that is known to throw is blocked, and a range gets the react that runs', () => {
  const plan = native('react@19.2.0');
  expect([blockersOf(plan), plan.fallback]).toEqual([
    ['react-native: no release from 0.74.0 on takes react 19. The last, 0.81.0, wants 19.1.0.'],
    '19.1.0',
  ]);
  expect(native('react@19').targets[0].release.version).toBe('19.1.0');
  expect(blockersOf(native('react@19.2.0 react-native@0.81'))[0]).toContain(
    'throws with any react but',
  );
});

test('a React Native that does not compare the versions takes any react in its range', () => {
  expect(native('react-native@0.75')).toMatchObject({
    edits: [{ package: 'react-native' }],
    leftBehind: [],
  });
  const later = { ...NATIVE, 'react-native@0.83.0': 'react ^19.1.0' };
  const plan = upgrade(example(later, 'react 19.1.0, react-native 0.83.0'), 'react@19.2.0');
  expect(plan).toMatchObject({ blockers: [], leftBehind: [] });
});

test('a project that has the wrong react already is warned, and not blocked', () => {
  const plan = upgrade(example(NATIVE, 'react 19.1.1, react-native 0.81.0'), 'react@19.2.0');
  expect([plan.blockers, plan.leftBehind.map(whyLeft)]).toEqual([
    [],
    ['react@19.2.0, though react-native@0.81.0 throws unless it gets exactly react@19.1.0'],
  ]);
});

test('Expo follows a React Native that is newer than its SDK, and leaves an older one to its own command', () => {
  const packages = {
    ...NATIVE,
    'expo@51.0.0': { dev: 'react-native 0.74.1' },
    'expo@52.0.0': { dev: 'react-native 0.75.0' },
    'expo@54.0.0': { dev: 'react-native 0.81.5' },
  };
  const world = example(packages, 'react 18.2.0, react-native 0.74.0, expo 51.0.0');
  expect(following(upgrade(world, 'react@19')).map((line) => line.split(':')[0])).toEqual([
    'expo 51.0.0 → 54.0.0',
    'react-native 0.74.0 → 0.81.0',
  ]);
  expect(following(upgrade(world, 'expo@54'))).toEqual([]);
});
