// The planner beside an oracle, on generated monorepos. `RUNS=2000` tries more of them, and lists
// the further seeds that break a promise.
import { expect, test } from 'vitest';
import { PROMISE_NAMES, keeps } from '../../support/planner/promises.mjs';

const RUNS = Number(process.env.RUNS ?? 200);

/**
 * `kinds` are the cases that must come up often, so that a promise is not kept for want of them.
 *
 * `broken` are the seeds for which the planner is known to break the promise. They must go on failing
 * until the fault is mended, and then leave the list. These are the faults, each with one of its seeds:
 *
 *   69   An indirect dependency that has no peers in the lockfile is assumed to gain none.
 *   70   The peers of a peer that the manager will install are not looked at.
 *   100  Nor are those of a dependency that a package extension adds.
 *   109  The manager is expected to replace a peer that it has installed, where no other release suits.
 *   146  A deep update also reaches the workspaces that the plan has not looked at.
 *   134  A range that is copied from another workspace may select a release that does not work.
 *   186  Lines are added where a deep update below an automatic peer would do.
 *   195  `fix` does not repair a split singleton.
 *   76   A deprecated peer blocks, though the manager would install it by itself.
 *   60   A blocker is named that is not needed, or (77) one that is needed is missed.
 */
const EXPECTED = {
  'the oracle and the verdict see the same problems': { kinds: ['broken', 'sound'] },
  'upgrade is blocked only if there is no plan': { kinds: ['free', 'blocked'], broken: [76] },
  'the plan breaks nothing, and takes only usual releases, forward': {
    kinds: ['takes', 'wanted', 'does without', 'widened', 'deep asker', 'family'],
    broken: [49, 69, 70, 126, 137, 142, 146, 149, 159, 176, 185],
  },
  'no move could be spared, or take a release that is preferred': {
    kinds: ['major', 'minor'],
    broken: [186],
  },
  'the ranges that are written select nothing that breaks': {
    kinds: ['tightened', 'in style'],
    broken: [134],
  },
  'without its blockers there is a plan, and each of them is needed': {
    kinds: ['one', 'several'],
    broken: [60, 76, 77, 160, 190, 192, 200],
  },
  'the fallback is the newest release that has a plan': {
    kinds: ['newer', 'present'],
    broken: [76, 116],
  },
  'fix makes no new problem, leaves only what it says, and goes forward if it can': {
    kinds: ['forward', 'back'],
    broken: [
      25, 36, 38, 69, 100, 104, 109, 126, 137, 138, 146, 149, 151, 159, 169, 176, 177, 185, 195,
    ],
  },
  'the first command of the offline advice names only locked versions': { kinds: ['named'] },
  'the advice repairs the project wherever there is a plan': {
    kinds: ['repaired'],
    broken: [69, 126, 137, 146, 151, 185],
  },
  "the manager's add command ends every failure": { kinds: ['added'] },
  'the plan is the same when the listings have to be fetched': { kinds: ['several runs'] },
  'past its budget the search says that it gave up, and blames nobody': { kinds: ['gave up'] },
};

test.each(PROMISE_NAMES)('%s', async (promise) => {
  const { kinds, broken = [] } = EXPECTED[promise];
  const seen = [];
  const failures = new Map();
  for (let seed = 1; seed <= RUNS; seed++) {
    await keeps(promise, seed).then(
      (found) => seen.push(...new Set(found)),
      (error) => failures.set(seed, error),
    );
  }
  const [, firstNew] = [...failures].find(([seed]) => !broken.includes(seed)) ?? [];
  expect([...failures.keys()], firstNew?.stack).toEqual(broken.filter((seed) => seed <= RUNS));
  for (const kind of kinds)
    expect(seen.filter((one) => one === kind).length, kind).toBeGreaterThan(RUNS / 50);
});
