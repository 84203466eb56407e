// `outdated`, `--keep` and `upgrade` without a name, beside plain `upgrade`, on generated monorepos.
import assert from 'node:assert/strict';
import { isBlocked } from '../../../shared/planner/plans/plan';
import { NO_ANSWERS, hasQuestions } from '../../../shared/planner/plans/questions';
import { compareVersions, lineOf } from '../../../shared/ranges/overlap';
import { blockersOf } from '../../support/planner/examples.mjs';
import { Oracle, declaredLines, moved } from '../../support/planner/oracle.mjs';
import { adopted, edited, outdated, upgrade, verdictOf } from '../../support/planner/product.mjs';
import { holds as holdsFor } from '../../support/planner/seeds.mjs';
import { worldOf } from '../../support/planner/worlds.mjs';

const holds = (name, kinds, check) =>
  holdsFor(name, kinds, (seed) => check(adopted(worldOf(seed))));

/** As the command plans it, with a manager that gives no package a copy of its own. */
function upgradeAsking(world, spec, workspaces = world.workspaces) {
  const plan = upgrade(world, spec, { workspaces, mayAsk: true });
  return hasQuestions(plan.questions)
    ? upgrade(world, spec, { workspaces, mayAsk: true, answers: NO_ANSWERS })
    : plan;
}

const survey = (world) =>
  outdated(world, '', { workspaces: world.workspaces, ask: async () => NO_ANSWERS });

const errorsOf = (world) =>
  verdictOf(world)
    .findings.filter(({ level }) => level === 'error')
    .map((one) => `${one.workspace.path} ${one.package} ${one.peer}`);

holds(
  "each row is upgrade's answer, and no newer release has a plan",
  ['latest', 'older', 'none', 'with others'],
  async (world) => {
    const { rows, undecided } = await survey(world);
    assert.deepEqual(undecided, []);
    return rows.flatMap(({ name, current, latest, blockers, way }) => {
      const ofLatest = upgradeAsking(world, name);
      assert.equal(ofLatest.targets[0].release.version, latest);
      const blocking = ofLatest.blockers.filter(({ onlyWarns }) => !onlyWarns);
      assert.deepEqual(blockersOf({ blockers }), blockersOf({ blockers: blocking }));

      const isNewer = ([version, { deprecated, young }]) =>
        !deprecated &&
        !young &&
        compareVersions(version, way?.version ?? current[0]) > 0 &&
        compareVersions(version, latest) <= 0;
      for (const [version] of Object.entries(world.registry[name]).filter(isNewer))
        assert.ok(isBlocked(upgradeAsking(world, `${name}@${version}`)), `${name}@${version}`);
      if (!way) return 'none';

      const plan = upgradeAsking(world, way.spec);
      assert.deepEqual([isBlocked(plan), plan.targets[0].release.version], [false, way.version]);
      const others = plan.edits.filter((one) => one.move && !one.temporary && one.package !== name);
      assert.deepEqual(
        new Set(way.companions.map((one) => `${one.name}@${one.to}`)),
        new Set(others.map((one) => `${one.package}@${one.move.to}`)),
      );
      return [way.version === latest ? 'latest' : 'older', others.length > 0 ? 'with others' : ''];
    });
  },
);

holds('without the manager, a row is the same or else undecided', ['same'], async (world) => {
  const told = ({ rows }) => rows.map(({ name, way }) => `${name}@${way?.version}`);
  const unasked = await outdated(world, '', { workspaces: world.workspaces });
  const { rows } = await survey(world);
  const decided = rows.filter((row) => !unasked.undecided.some(({ name }) => name === row.name));
  assert.deepEqual(told(unasked), told({ rows: decided }));
  return decided.length > 0 ? 'same' : 'none';
});

holds("a repair's command takes its findings out of the baseline", ['repaired'], async (world) =>
  (await survey(world)).repairs.map(({ spec, workspaces, findings }) => {
    const plan = upgradeAsking(world, spec, workspaces);
    assert.ok(!isBlocked(plan));
    const left = errorsOf({ ...edited(world, plan.edits), baseline: [] });
    for (const one of findings)
      assert.ok(!left.includes(`${one.workspace.path} ${one.package} ${one.peer}`), spec);
    return 'repaired';
  }),
);

holds('--keep holds its package in its major', ['free', 'blocked by it'], (world) => {
  if (!world.target) return [];
  const plan = upgrade(world, `a@${world.target}`, { workspaces: world.workspaces, keep: ['b'] });
  for (const { package: name, move } of plan.edits)
    if (name === 'b' && move?.from) assert.equal(lineOf(move.to), lineOf(move.from));
  if (!isBlocked(plan)) return 'free';
  return plan.blockers.some(({ cause }) => cause.why === 'kept') ? 'blocked by it' : 'blocked';
});

holds(
  "upgrade without a name finishes a bot's bump wherever naming it would, and nothing goes back",
  ['finished', 'blocked'],
  (before) => {
    if (!before.target) return [];
    const world = edited(moved(before, new Oracle(before).targets(before.target)), []);
    if (errorsOf(world).length === 0) return 'harmless';
    const plan = upgrade(world, '');
    const after = edited(world, plan.edits);
    const [had, has] = [declaredLines(world), declaredLines(after)];
    for (const line of Object.keys(had))
      assert.ok(compareVersions(has[line], had[line]) >= 0, line);

    const named = upgrade(world, `a@${world.target}`, { workspaces: world.workspaces });
    const isFinishable = !isBlocked(named) && errorsOf(edited(world, named.edits)).length === 0;
    if (isFinishable) assert.deepEqual([blockersOf(plan), errorsOf(after)], [[], []]);
    return isBlocked(plan) ? 'blocked' : 'finished';
  },
);
