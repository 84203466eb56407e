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
 *   23   A peer that the manager has installed is expected to stay, and the manager replaces it.
 *   142  The peers of such a peer are foreseen for the release that one asker would get, not all.
 *   100  Those of a dependency that a package extension adds are not looked at.
 *   134  The range of a new line may select a release that does not work, once the lockfile is gone.
 *   137  The newest release of a deep package brings further moves, which an older one would spare.
 *   195  `fix` does not repair a split singleton.
 *   148  Neither a plan nor the oracle follows a peer of the root's to a second copy of a singleton.
 *   76   A deprecated peer blocks, though the manager would install it by itself.
 *   25   Optional peers are searched after the others, so one blocks where another plan would avoid it.
 */
const EXPECTED = {
  'the oracle and the verdict see the same problems': { kinds: ['broken', 'sound'], broken: [148] },
  'upgrade is blocked only if there is no plan': { kinds: ['free', 'blocked'], broken: [76] },
  'the plan breaks nothing, and takes only usual releases, forward': {
    kinds: ['takes', 'wanted', 'does without', 'widened', 'deep asker', 'family'],
    broken: [142, 148],
  },
  'no move could be spared, or take a release that is preferred': {
    kinds: ['major', 'minor'],
    broken: [137],
  },
  'the ranges that are written select nothing that breaks': {
    kinds: ['tightened', 'in style'],
    broken: [134, 139],
  },
  'the accept lines let the same upgrade through, and each blocker is needed': {
    kinds: ['one', 'several'],
    broken: [25, 76, 192],
  },
  'an offer gets past its blocker': { kinds: ['passed over', 'unasked'] },
  'the fallback is the newest release that has a plan': { kinds: ['newer', 'present'] },
  'fix makes no new problem, leaves only what it says, and goes forward if it can': {
    kinds: ['forward', 'back'],
    broken: [23, 38, 61, 100, 109, 148, 195],
  },
  'the first command of the offline advice names only locked versions': { kinds: ['named'] },
  'the advice repairs the project wherever there is a plan': { kinds: ['repaired'], broken: [148] },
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
