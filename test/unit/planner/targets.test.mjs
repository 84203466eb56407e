// What the words after `upgrade` mean.
import { expect, test } from 'vitest';
import { planUpgrade } from '../../../shared/planner/wishes/upgrade';
import { example } from '../../support/planner/examples.mjs';
import { modelFor, upgrade } from '../../support/planner/product.mjs';

const PACKAGES = {
  'host@1.0.0,1.1.0,2.0.0': '',
  'host@2.1.0': { deprecated: 'no' },
  'host@3.0.0': '',
  'host@3.1.0': { objection: 'fresh' },
  'host@3.2.0': { young: true },
  'host@4.0.0': { deprecated: 'no' },
  'host@5.0.0-rc.1,5.0.0-rc.2': '',
  'kit@1.0.0': { uses: 'inner 1.0.0' },
  'inner@1.0.0': '',
};
const tags = { host: { latest: '3.2.0', next: '5.0.0-rc.2' } };
const worldOf = (workspaces = 'host 1.1.0, kit 1.0.0') => example(PACKAGES, workspaces, { tags });

test.each([
  ['host', '3.0.0'],
  ['host@latest', '3.0.0'],
  ['host@2', '2.0.0'],
  ['host@2.1.0', '2.1.0'],
  ['host@v2.1.0', '2.1.0'],
  ['host@~3.1', '3.1.0'],
  ['host@4', '4.0.0'],
  ['host@>=3', '3.0.0'],
  ['host@next', '5.0.0-rc.2'],
  ['host@^5.0.0-rc.1', '5.0.0-rc.2'],
  ['host@1', '1.1.0'],
])('%s means %s', (spec, version) =>
  expect(upgrade(worldOf(), spec).targets[0].release.version).toBe(version),
);

test('a latest release that is deprecated is not swapped for an older major', () => {
  const world = example(PACKAGES, 'host 1.1.0');
  expect(upgrade(world, 'host').targets[0].release.version).toBe('4.0.0');
});

test('a release that is installed is taken, however young', () =>
  expect(upgrade(worldOf('host 3.2.0'), 'host').targets[0].release.version).toBe('3.2.0'));

test.each([
  [
    'host@3.2.0',
    'host@3.2.0 is younger than your minimum release age, so the manager would not install it.',
  ],
  ['host@~3.2', 'host@3.2.0 is younger than your minimum release age'],
  ['host@9', /^host has no release that matches "9"\. Its latest is 3\.2\.0\.$/],
  ['host@>4', 'For a prerelease, name it: host@5.0.0-rc.2.'],
  [
    'host@1.0.0',
    'in the root workspace, host is at 1.1.0 already, which is newer than 1.0.0. upgrade only goes forward.',
  ],
  [
    'inner',
    'inner is not declared here: it comes with kit. Upgrade that, or declare inner with --add.',
  ],
  ['hots', /hots.* a dependency of this project.*host/],
  ['host@2 host@3', 'host is named twice.'],
])('%s is refused', (specs, message) => expect(() => upgrade(worldOf(), specs)).toThrow(message));

const MONOREPO = {
  'apps/a': 'host 1.0.0',
  'apps/b': 'host 3.0.0',
  'apps/c': 'host file:host',
  'libs/ui': 'host 1.0.0',
  'libs/bare': '',
};
const pathsOf = ({ targets: [{ slots }] }) => slots.map(({ users }) => users[0].path);

test('declarations that are ahead, or from a folder, are left and named', () => {
  const plan = upgrade(worldOf(MONOREPO), 'host@2');
  expect(pathsOf(plan)).toEqual(['apps/a', 'libs/ui']);
  expect(plan.targets[0].skipped).toEqual([
    'in apps/c, host comes from file:host',
    'in apps/b, host is at 3.0.0 already',
  ]);
});

test.each([
  [['ui'], ['libs/ui']],
  [['apps/*'], ['apps/a']],
  [['!apps/a'], ['libs/ui']],
])('--workspace %j selects %j', (workspaces, paths) =>
  expect(pathsOf(upgrade(worldOf(MONOREPO), 'host@2', { workspaces }))).toEqual(paths),
);

test.each([
  ['host', { workspaces: ['apps/z'] }, /apps\/z.* a workspace of this project/],
  ['host', { workspaces: ['x'.repeat(5000)] }, 'characters at most'],
  ['host', { workspaces: ['bare'] }, 'a dependency of these workspaces'],
  [
    'host',
    { workspaces: ['c'] },
    'in apps/c, host comes from file:host, so it is not swapped for a download. Change it there, and then run peers fix.',
  ],
  ['kit', { add: 'dependencies' }, '--add needs --workspace, to say where.'],
  [
    'ui',
    { add: 'dependencies', workspaces: ['a'] },
    'ui is the workspace libs/ui, so it is not fetched from a registry by that name.',
  ],
])('%s is refused in a monorepo: %#', (specs, options, message) =>
  expect(() => upgrade(worldOf(MONOREPO), specs, options)).toThrow(message),
);

test.each([
  ['host 1.0.0, old npm:host@1.1.0', 'host@2', ['host']],
  ['host 1.0.0, old npm:host@1.1.0', 'old@2', ['old']],
  ['old npm:host@1.1.0', 'host@2', ['old']],
])('among %s, %s means the lines %j', (uses, spec, names) =>
  expect(upgrade(worldOf(uses), spec).targets[0].slots.map(({ name }) => name)).toEqual(names),
);

test('a library that has the package only as a peer gets it as a dev dependency', () => {
  const model = modelFor(example(PACKAGES, { 'libs/ui': { wants: 'host ^1', dev: 'host 1.0.0' } }));
  // The manager has installed it, though no section declares it.
  model.project.graph.workspaces[1].manifest.devDependencies.clear();
  const { edits } = planUpgrade(model, { specs: ['host@2'], workspaces: [] });
  expect(edits.map(({ keys, to }) => `${keys[0]} ${to}`)).toEqual([
    'devDependencies ^2.0.0',
    'peerDependencies ^1 || ^2',
  ]);
});
