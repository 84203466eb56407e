// Frameworks that know more than their ranges.
import { expect, test } from 'vitest';
import { whyLeft } from '../../../shared/report/reasons';
import { example, following } from '../../support/planner/examples.mjs';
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

test('another react that was asked for gets a warning, from 19 on', () => {
  expect(native('react@19.2.0').leftBehind.map(whyLeft)).toEqual([
    'react@19.2.0, though react-native@0.81.0 throws unless it gets exactly react@19.1.0',
  ]);
  expect(native('react-native@0.75')).toMatchObject({
    edits: [{ package: 'react-native' }],
    leftBehind: [],
  });
});
