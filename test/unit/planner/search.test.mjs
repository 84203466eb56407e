// The search finds what there is, and the budget shows how little it tries on the way.
import { expect, test } from 'vitest';
import { editsOf, example, following } from '../../support/planner/examples.mjs';
import { fix, upgrade } from '../../support/planner/product.mjs';

const HOST = { 'host@1.0.0,2.0.0': '', 'plug@1.0.0': 'host ^1' };
const tenOf = (major) => Array.from({ length: 10 }, (_, minor) => `${major}.${minor}.0`).join();
const versionsIn = ({ edits }) => Object.fromEntries(edits.map((edit) => [edit.package, edit.to]));

/** Every package but host is declared at 1.0.0. */
function worldWith(packages, host) {
  const names = new Set(Object.keys({ ...HOST, ...packages }).map((id) => id.split('@')[0]));
  const uses = Array.from(names, (name) => `${name} ${name === 'host' ? host : '1.0.0'}`);
  return example({ ...HOST, ...packages }, uses.join(', '));
}

const toHost2 = (packages, options) => upgrade(worldWith(packages, '1.0.0'), 'host@2', options);

/**
 * `upgrade` gives each blocker a second search, which could hide a fault of the first. `fix` has
 * one.
 */
const inOneSearch = (packages) => fix(worldWith(packages, '2.0.0'), { downgrade: 'never' });

test('a move that a later one has made needless is taken back', () => {
  const plan = toHost2({
    'tool@1.0.0,2.0.0': '',
    'plug@1.1.0': 'host ^2',
    'plug@1.2.0': 'host ^2, tool ^2',
  });
  expect(following(plan)).toEqual([
    'plug 1.0.0 → 1.1.0: takes host 2; not 1.2.0, since it wants tool ^2',
  ]);
});

test('a release that failed beside one choice is tried again beside the next', () => {
  const plan = inOneSearch({
    'plug@2.0.0': 'host ^2, one ^1.1, two ^1.1',
    'one@1.0.0,1.1.0,1.2.0': '',
    'two@1.0.0': '',
    'two@1.1.0': 'one <1.2',
  });
  expect(versionsIn(plan)).toEqual({ plug: '2.0.0', one: '1.1.0', two: '1.1.0' });
});

test('a release that failed while another package was decided is tried again once that is open', () => {
  const plan = inOneSearch({
    // The first of these fixes `one` at 1.1.0 before `two` moves. The second leaves `one` open.
    'plug@2.0.0': 'host ^2, two ^1.1',
    'plug@2.1.0': 'host ^2, one ~1.1, two ^1.1',
    'one@1.0.0,1.1.0,1.2.0': '',
    'two@1.0.0': '',
    'two@1.1.0': 'one ^1.2',
  });
  expect(versionsIn(plan)).toEqual({ plug: '2.0.0', one: '1.2.0', two: '1.1.0' });
});

test('the search jumps back over the choices that a failure does not rest on', () => {
  const free = ['one', 'two', 'three'].map((name) => [`${name}@1.0.0,${tenOf(2)}`, '']);
  const packages = {
    ...Object.fromEntries(free),
    'plug@2.0.0': 'host ^2, one ^2, two ^2, three ^2, last ^2',
    'last@1.0.0': '',
    'last@2.0.0': 'host ^1',
  };
  const { gaveUp, blockers } = toHost2(packages, { budget: 20 });
  expect([gaveUp, blockers.length]).toEqual([[], 1]);
});

test('a release that has failed is not tried again while its causes stand', () => {
  const packages = {
    [`plug@${tenOf(2)}`]: 'host ^2, tool ^2',
    'tool@1.0.0': '',
    [`tool@${tenOf(2)}`]: 'host ^1',
  };
  const { gaveUp, blockers } = toHost2(packages, { budget: 40 });
  expect([gaveUp, blockers.length]).toEqual([[], 1]);
});

test('a release that plainly refuses the same peer costs no budget', () =>
  expect(
    toHost2({ [`plug@${tenOf(2)}`]: 'host ^1', 'plug@3.0.0': 'host ^2' }, { budget: 1 }),
  ).toMatchObject({ gaveUp: [], blockers: [] }));

test('a ring of mutual peers moves as one', () => {
  const ring = {
    'plug@1.0.0': 'host ^1, tool ^1',
    'plug@2.0.0': 'host ^2, tool ^2',
    'tool@1.0.0': 'plug ^1',
    'tool@2.0.0': 'plug ^2',
  };
  expect(versionsIn(toHost2(ring))).toEqual({ host: '2.0.0', plug: '2.0.0', tool: '2.0.0' });
});

test('a cycle of dependencies in a new release ends, and its peers count', () => {
  const packages = {
    ...HOST,
    'plug@2.0.0': { uses: 'ping 1.0.0' },
    'plug@3.0.0': '',
    'ping@1.0.0': { uses: 'pong 1.0.0' },
    'pong@1.0.0': { wants: 'host ^1', uses: 'ping 1.0.0' },
  };
  expect(versionsIn(upgrade(example(packages, 'host 1.0.0, plug 1.0.0'), 'host@2')).plug).toBe(
    '3.0.0',
  );
});

test('a repair that fails leaves nothing behind, and the others are still made', () => {
  const packages = {
    ...HOST,
    'tool@1.0.0,2.0.0': '',
    'plug@2.0.0': 'host ^2, tool ^2, absent ^1',
    'fine@1.0.0': 'host ^1',
    'fine@2.0.0': 'host ^2',
  };
  const plan = fix(example(packages, 'host 2.0.0, plug 1.0.0, tool 1.0.0, fine 1.0.0'), {
    downgrade: 'never',
  });
  expect(editsOf(plan)).toEqual(['fine 1.0.0 → 2.0.0: takes host 2']);
  expect([plan.left.map((one) => one.package), plan.downgrades]).toEqual([['plug'], []]);
});

test('a cycle of dependencies hides no peer, wherever it is entered', () => {
  const packages = {
    ...HOST,
    'plug@2.0.0': { uses: 'pong 1.0.0' },
    'plug@2.1.0': { uses: 'ping 1.0.0' },
    'ping@1.0.0': { wants: 'host ^1', uses: 'pong 1.0.0' },
    'pong@1.0.0': { uses: 'ping 1.0.0' },
  };
  expect(upgrade(example(packages, 'host 1.0.0, plug 1.0.0'), 'host@2').blockers).toHaveLength(1);
});

test('thousands of lines follow in one search', () => {
  const names = Array.from({ length: 20 }, (_, at) => `skin${at}`);
  const skins = names.flatMap((name) =>
    [1, 2].map((major) => [`${name}@${major}.0.0`, `plug ^${major}`]),
  );
  const uses = ['host catalog:', 'plug catalog:', ...names.map((name) => `${name} 1.0.0`)].join(
    ', ',
  );
  const workspaces = Object.fromEntries(
    Array.from({ length: 200 }, (_, at) => [`apps/w${at}`, uses]),
  );
  const packages = { ...HOST, 'plug@2.0.0': 'host ^2', ...Object.fromEntries(skins) };
  const world = example(packages, workspaces, { catalog: { host: '1.0.0', plug: '1.0.0' } });
  expect(upgrade(world, 'host@2').edits).toHaveLength(4002);
});

test('a conflict that fails in one workspace is searched anew in one that differs', () => {
  const packages = { ...HOST, 'tool@1.0.0,2.0.0': '', 'plug@2.0.0': 'host ^2, tool ^1' };
  const uses = (tool) => `host 2.0.0, plug 1.0.0, tool ${tool}`;
  const world = example(packages, {
    'apps/a': uses('2.0.0'),
    'apps/b': uses('2.0.0'),
    'apps/c': uses('1.0.0'),
  });
  const { edits, left } = fix(world, { downgrade: 'never' });
  expect([edits.map(({ file }) => file), left.map(({ workspace }) => workspace.path)]).toEqual([
    ['apps/c/package.json'],
    ['apps/a', 'apps/b'],
  ]);
});
