// What `outdated` finds, and how it says so.
import { expect, test } from 'vitest';
import { styleFor } from '../../../shared/report/layout';
import { outdatedData } from '../../../shared/report/outdated/json';
import { renderOutdated } from '../../../shared/report/outdated/text';
import { editsOf, example } from '../../support/planner/examples.mjs';
import { adopted, graphOf, outdated, upgrade } from '../../support/planner/product.mjs';

const PACKAGES = {
  'host@1.0.0,1.1.0,2.0.0,2.1.0,3.0.0': '',
  '@types/host@1.0.0,2.0.0,3.0.0': '',
  'plug@1.0.0': 'host ^1',
  'plug@2.0.0': 'host ^2',
  'plug@3.0.0': 'host ^3',
  'slow@1.0.0': 'host ^1',
  'slow@1.1.0': 'host ^1 || ^2',
  'idle@1.0.0': 'host ^1',
  'free@1.0.0,2.0.0': '',
  'tidy@1.0.0,1.0.1': '',
  'kit@1.0.0': { uses: 'slow ^1.0.0', wants: 'host *' },
  'soft@1.0.0': 'host? ^1',
  'soft@2.0.0': 'host? ^2',
};
const worldOf = (workspaces, settings) => example(PACKAGES, workspaces, settings);

async function reportOf(world, names, { workspaces = [], all, ...options } = {}) {
  const found = await outdated(world, names, { workspaces, ...options });
  const failures = new Map(world.unanswered?.map((name) => [name, 'it did not answer']));
  const setting = { graph: graphOf(world), goal: { workspaces }, failures };
  const text = renderOutdated(found, setting, styleFor({}, all, {}));
  return { text, ...outdatedData(found, setting) };
}

const rowsOf = ({ packages }) => packages.map((one) => `${one.package} ${one.resolvable}`);
const repairsOf = ({ repairable }) =>
  repairable.map((one) => `${one.package} ${one.release}: ${one.command}`);

test('the text shows a set once, with what blocks its latest, and the rest in brief', async () => {
  const world = worldOf(
    'host 1.0.0, @types/host 1.0.0, plug 1.0.0, slow 1.0.0, free ^1.0.0, tidy 1.0.0',
  );
  expect((await reportOf(world)).text.split('\n')).toEqual([
    'Ready together',
    '  host 1.0.0 → 2.1.0  peers upgrade host@2',
    '    with plug, @types/host, slow; 2 by a major',
    '    3.0.0 is blocked by slow',
    '',
    'Ready alone',
    '  free 1 → 2',
    '  within their majors: slow 1.1.0, tidy 1.0.1',
    '  Take each like this:  peers upgrade free@2',
  ]);
});

test('a package is covered only if it has a release beyond its range', async () => {
  const report = await reportOf(worldOf('tidy ^1.0.0, free *'));
  expect([report.packages, report.text]).toEqual([
    [],
    'Looked at 2 packages, and found no release beyond the declared ranges.',
  ]);
});

test('a release within the range is resolvable, and the package still counts as blocked', async () => {
  const report = await reportOf(worldOf('host ^1.0.0, idle 1.0.0'));
  expect(report.packages).toMatchObject([{ resolvable: '1.1.0', inRange: true, latest: '3.0.0' }]);
  expect(report.text).toMatch(/^Blocked\n {2}host 1\.0\.0 → 3\.0\.0 {2}idle wants \^1\n/);
});

test.each([
  ['host@3', ['host null']],
  ['host@2', ['host 2.1.0']],
  ['host@9', []],
  ['*l*', ['plug 2.0.0', 'slow 1.1.0']],
])('outdated %s', async (names, rows) =>
  expect(rowsOf(await reportOf(worldOf('host 1.0.0, plug 1.0.0, slow 1.0.0'), names))).toEqual(
    rows,
  ),
);

test('a name that is not declared is refused', () =>
  expect(outdated(worldOf('host 1.0.0'), 'hots')).rejects.toThrow('Did you mean host?'));

test('workspaces that lag can catch up, and --workspace goes into the commands', async () => {
  const world = worldOf({ 'apps/a': 'host 1.0.0', 'apps/b': 'host 2.1.0, slow 1.1.0' });
  expect((await reportOf(world)).packages).toMatchObject([
    { current: ['1.0.0', '2.1.0'], resolvable: '2.1.0' },
  ]);
  expect((await reportOf(world, '', { workspaces: ['apps/a'] })).packages).toMatchObject([
    { current: ['1.0.0'], command: 'peers upgrade host@3 --workspace apps/a' },
  ]);
});

test('a patched package is shown, and stays', async () => {
  const report = await reportOf(worldOf('free 1.0.0', { patched: ['free'] }));
  expect(report.packages).toMatchObject([{ resolvable: null, stays: 'it has a patch' }]);
  expect(report.text).toBe('Blocked\n  free 1.0.0 → 2.0.0  it has a patch');
});

test('a package without an answer costs the rows that need it, and no others', async () => {
  const report = await reportOf(
    worldOf('host 1.0.0, slow 1.0.0, free 1.0.0', { unanswered: ['slow'] }),
  );
  expect(rowsOf(report)).toEqual(['free 2.0.0']);
  expect(report.text).toContain(
    'Cannot tell\n  host, slow: an answer from the registry is missing.\n    slow: it did not answer',
  );
});

test('a row on which the search gives up is named', async () => {
  const world = example(
    {
      ...PACKAGES,
      'mid@1.0.0': 'host ^1',
      'mid@2.0.0,3.0.0,4.0.0,5.0.0,6.0.0,7.0.0': 'host *',
      'top@1.0.0': 'mid ^1',
    },
    'host 1.0.0, mid 1.0.0, top 1.0.0',
  );
  expect(await reportOf(world, 'host', { budget: 0 })).toMatchObject({
    packages: [],
    gaveUp: ['host'],
  });
});

test('an exception and a baseline entry are named once a release repairs them', async () => {
  const declared = 'host 2.1.0, slow 1.0.0, plug 1.0.0, idle 1.0.0';
  const exceptions = [{ peer: 'host', reason: 'works' }];
  for (const world of [adopted(worldOf(declared)), worldOf(declared, { policy: { exceptions } })])
    expect(repairsOf(await reportOf(world))).toEqual([
      'plug 2.0.0: peers upgrade plug@2',
      'slow 1.1.0: peers upgrade slow@1.1.0',
    ]);
});

test('a newer host repairs a plugin that was accepted ahead of it', async () => {
  const { text } = await reportOf(adopted(worldOf('host 1.0.0, plug 2.0.0')));
  expect(text).toContain('can now be repaired\n  host 2.1.0 suits plug  peers upgrade host@2');
});

test("a deep package's release is taken by naming the package above it", async () => {
  const policy = { exceptions: [{ package: 'slow', reason: 'works' }] };
  const world = worldOf('host 2.1.0, kit 1.0.0', { policy });
  expect(repairsOf(await reportOf(world))).toEqual(['slow 1.1.0: peers upgrade kit@1.0.0']);
  expect(editsOf(upgrade(world, 'kit@1.0.0'))).toEqual([
    'overrides kit>slow none → ^1.1.0: (temporary) slow@1.1.0 takes host@2.1.0, and kit allows it',
  ]);
});

test('a repair that is blocked in one workspace is given for the other', async () => {
  const world = adopted(
    worldOf({ 'apps/a': 'host 2.1.0, plug 1.0.0', 'apps/b': 'host 1.0.0, plug 1.0.0, idle 1.0.0' }),
  );
  expect(repairsOf(await reportOf(world))).toEqual([
    'plug 2.0.0: peers upgrade plug@2 --workspace apps/a',
  ]);
});

test('a name leaves out the repairs that are about other packages', async () =>
  expect(repairsOf(await reportOf(adopted(worldOf('host 2.1.0, slow 1.0.0')), 'host'))).toEqual(
    [],
  ));

test('a package whose move would split a copy is not ready alone', async () => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    'plug@1.0.0': 'host *',
    'runner@1.0.0': { uses: 'host ^1' },
  };
  const report = await reportOf(example(packages, 'host 1.0.0, plug 1.0.0, runner 1.0.0'));
  expect(report.text.split('\n')).toEqual([
    'Would split a package in two',
    '  host 1.0.0 → 2.0.0  peers upgrade host@2',
    '    runner would get another host than the project',
  ]);
  expect(report.packages[0].leftBehind).toMatchObject([{ package: 'host', split: true }]);
});

test('a latest release whose own peer cannot be had says which', async () => {
  const packages = { 'host@1.0.0': '', 'plug@1.0.0,2.0.0': 'host ^1', 'plug@3.0.0': 'host ^2' };
  const { text } = await reportOf(example(packages, 'host 1.0.0, plug 1.0.0'));
  expect(text).toContain('3.0.0 does not work here: it wants host ^2');
});
