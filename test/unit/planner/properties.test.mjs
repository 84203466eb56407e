// The planner beside an exhaustive search, on small random registries. `RUNS=20000` searches
// longer.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Adviser } from '../../shared/planner/advice/advice';
import { causesOf } from '../../shared/planner/findings/causes';
import { LockedProject } from '../../shared/planner/model/project';
import { planRepair } from '../../shared/planner/plans/repair';
import { planUpgrade } from '../../shared/planner/plans/upgrade';
import {
  NAMES,
  VERSIONS,
  edited,
  everyMove,
  install,
  looseIn,
  registries,
  sourceOf,
} from '../support/worlds.mjs';

const numRuns = Number(process.env.RUNS ?? 250);
const START = Object.fromEntries(NAMES.map((name) => [name, '1.0.0']));
const OTHERS = NAMES.slice(1);

/** `a` is to go to `target`. The project may lack `e`, if nothing needs it yet. */
const upgrades = fc
  .record({
    registry: registries,
    target: fc.constantFrom(...VERSIONS.slice(1)),
    lacks: fc.boolean(),
  })
  .filter(({ registry, target }) => target in registry.a)
  .map(({ registry, target, lacks }) => {
    const fewer = Object.fromEntries(Object.entries(START).slice(0, -1));
    return { registry, target, start: lacks && install(registry, fewer).ok ? fewer : START };
  });

const upgrade = (registry, dependencies, specs, policy, options) =>
  planUpgrade(
    new LockedProject(install(registry, dependencies, policy)),
    sourceOf(registry),
    { specs, workspaces: [] },
    options,
  );

const repair = (registry, dependencies, downgrade) => {
  const verdict = install(registry, dependencies);
  return planRepair(new LockedProject(verdict), sourceOf(registry), {
    findings: verdict.findings,
    downgrade,
  });
};

/** With `free` alone. */
function existsWith(registry, dependencies, free, policy) {
  for (const moved of everyMove(registry, dependencies, free))
    if (install(registry, moved, policy).ok) return true;
  return false;
}

const exists = (registry, dependencies, free, policy) =>
  existsWith(registry, dependencies, [...free, ...looseIn(registry)], policy);

/** As if these packages asked for nothing. */
const without = (names) => ({
  exceptions: names.map((name) => ({ package: [name, `${name}-inner`], reason: 'removed' })),
});

/** Checks the property, and that each of its outcomes came up often. */
function holds(arbitrary, seed, outcomes, property) {
  const seen = [];
  fc.assert(
    fc.property(arbitrary, (value) => void seen.push(property(value))),
    { seed, numRuns },
  );
  for (const outcome of outcomes)
    expect(seen.filter((one) => one === outcome).length, outcome).toBeGreaterThan(numRuns / 50);
}

test('upgrade finds a plan whenever one exists, the verdict passes it, and no move could be spared', () => {
  holds(
    upgrades,
    1,
    ['blocked', 'alone', 'followed', 'refreshed'],
    ({ registry, target, start }) => {
      const plan = upgrade(registry, start, [`a@${target}`]);
      const begun = { ...start, a: target };
      expect([plan.unknown, plan.gaveUp]).toEqual([[], []]);
      expect(plan.blockers.length === 0).toBe(exists(registry, begun, OTHERS));
      if (plan.blockers.length > 0) return 'blocked';

      const result = edited(start, plan.edits);
      expect([result.a, install(registry, result).findings]).toEqual([target, []]);
      const moved = OTHERS.filter((name) => result[name] !== start[name]);
      for (const name of moved) {
        expect(result[name] > (start[name] ?? '')).toBe(true);
        expect(
          existsWith(
            registry,
            begun,
            moved.filter((other) => other !== name),
          ),
        ).toBe(false);
      }
      if (plan.edits.some(({ kind }) => kind === 'override')) return 'refreshed';
      return moved.length > 0 ? 'followed' : 'alone';
    },
  );
});

test('without the blockers a plan exists, none of them could be spared, and the fallback is the newest that works', () => {
  // A major is what blocks, most often.
  const majors = upgrades.filter(({ target }) => target >= '2');
  holds(majors, 2, ['one', 'several'], ({ registry, target, start }) => {
    const { blockers, edits, fallback } = upgrade(registry, start, [`a@${target}`]);
    const names = blockers.map((blocker) => blocker.package);
    if (names.length === 0) return 'none';
    const begun = { ...start, a: target };
    expect(install(registry, edited(start, edits), without(names)).ok).toBe(true);
    expect(upgrade(registry, start, [`a@${target}`], without(names)).blockers).toEqual([]);
    for (const name of names)
      expect(
        exists(registry, begun, OTHERS, without(names.filter((other) => other !== name))),
      ).toBe(false);

    const earlier = Object.keys(registry.a).filter((version) => version < target);
    expect(fallback).toBe(
      earlier.findLast((version) => exists(registry, { ...start, a: version }, OTHERS)),
    );
    return names.length > 1 ? 'several' : 'one';
  });
});

test('fix goes forward whenever it can, never makes a new problem, and leaves just what it says', () => {
  holds(upgrades, 3, ['forward', 'back'], ({ registry, target, start }) => {
    const begun = { ...start, a: target };
    const before = install(registry, begun).findings;
    if (before.length === 0) return 'nothing';
    const plan = repair(registry, begun, 'any major');
    const result = edited(begun, plan.edits);
    const named = (findings) => findings.map((one) => `${one.package}>${one.peer}`);
    expect(named(plan.left)).toEqual(
      expect.arrayContaining(named(install(registry, result).findings)),
    );
    const wentBack = NAMES.some((name) => result[name] < begun[name]);
    if (exists(registry, begun, NAMES)) expect([wentBack, plan.left]).toEqual([false, []]);
    return wentBack ? 'back' : 'forward';
  });
});

test('pasted, the offline advice repairs the project or names a true blocker', () => {
  holds(upgrades, 4, ['finished', 'blocked'], ({ registry, target, start }) => {
    const begun = { ...start, a: target };
    const verdict = install(registry, begun);
    if (verdict.ok) return 'nothing';
    const adviser = new Adviser(verdict);
    const advice = causesOf(verdict.findings).flatMap((cause) => adviser.advise(cause));
    // Offline, it may name no version that the lockfile does not have.
    const locked = verdict.graph.instances.map(({ name, version }) => `${name}@${version}`);
    for (const { command } of advice)
      expect(locked).toEqual(expect.arrayContaining(command.match(/\w+@\S+/g) ?? []));

    let result = begun;
    for (const command of new Set(advice.map((one) => one.command))) {
      const [word, ...specs] = command.split(' ').slice(2, -1);
      const plan =
        word === 'upgrade' ? upgrade(registry, result, specs) : repair(registry, result, 'never');
      if (plan.blockers.length === 0) result = edited(result, plan.edits);
    }
    const isRepaired = install(registry, result).ok;
    if (exists(registry, begun, OTHERS)) expect(isRepaired).toBe(true);
    if (advice.every(({ command }) => command.includes(' upgrade '))) expect(result.a).toBe(target);
    return isRepaired ? 'finished' : 'blocked';
  });
});

test('the plan is the same when the answers come in bit by bit', () => {
  holds(upgrades, 6, ['several runs'], ({ registry, target, start }) => {
    const [all, answered, wanted] = [sourceOf(registry), new Set(), new Set()];
    const source = (name) => (answered.has(name) ? all(name) : void wanted.add(name));
    const locked = new LockedProject(install(registry, start));
    const told = ({ edits, blockers, fallback }) => [
      edits,
      blockers.map((one) => one.package),
      fallback,
    ];
    for (let runs = 1; ; runs++) {
      const plan = planUpgrade(locked, source, { specs: [`a@${target}`], workspaces: [] });
      if (wanted.size === answered.size) {
        expect(told(plan)).toEqual(told(upgrade(registry, start, [`a@${target}`])));
        return runs > 3 ? 'several runs' : 'few';
      }
      for (const name of wanted) answered.add(name);
    }
  });
});

test('past its budget the search says that it gave up, and blames nobody', () => {
  holds(upgrades, 5, ['gave up'], ({ registry, target, start }) => {
    const { gaveUp, blockers } = upgrade(registry, start, [`a@${target}`], {}, { budget: 1 });
    if (blockers.length > 0) expect(exists(registry, { ...start, a: target }, OTHERS)).toBe(false);
    return gaveUp.length > 0 ? 'gave up' : 'ended';
  });
});

test.each([
  ['2.0.0', []],
  ['1.1.0', [['1.1.0', 'in part: b-inner no longer refuses a 2']]],
])(
  'fix takes a release that repairs a package only in part, unless it is a major: %s',
  (next, edits) => {
    const wanting = (range) => ({ peerDependencies: { a: range } });
    const b = (inner) => ({ ...wanting('^1'), dependencies: { 'b-inner': inner } });
    const registry = {
      a: { '2.0.0': {} },
      b: { '1.0.0': b('1.0.0'), [next]: b('2.0.0') },
      'b-inner': { '1.0.0': wanting('^1'), '2.0.0': wanting('^2') },
    };
    const plan = repair(registry, { a: '2.0.0', b: '1.0.0' }, 'within its major');
    expect(plan.edits.map(({ to, reason }) => [to, reason])).toEqual(edits);
    expect(plan.left.map((one) => one.package)).toEqual(
      edits.length > 0 ? ['b'] : ['b', 'b-inner'],
    );
  },
);
