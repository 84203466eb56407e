// Holds a promise on many generated worlds. `npm test` tries the first few, and `npm run test:rest`
// the others. `RUNS=2000` tries more of them.
import { expect, test } from 'vitest';

const FEW = 40;
const RUNS = Number(process.env.RUNS ?? 300);

/** The kinds of world that the oracle cannot judge. */
const UNJUDGED = ['too large', 'surprise'];

async function kindsIn(from, to, check) {
  const seen = [];
  const failures = new Map();
  for (let seed = from; seed <= to; seed++) {
    try {
      seen.push(...new Set([await check(seed)].flat()));
    } catch (error) {
      failures.set(seed, error);
    }
  }
  expect([...failures.keys()], [...failures.values()][0]?.stack).toEqual([]);
  return (...kinds) => seen.filter((one) => kinds.includes(one)).length;
}

/**
 * `check` throws if the promise is broken, and else returns the kinds of case that the world was. The
 * `kinds` must come up, so that a promise is not kept for want of them.
 */
export function holds(name, kinds, check) {
  test(`${name} [seeds 1 to ${FEW}]`, async () => {
    const count = await kindsIn(1, FEW, check);
    expect(count(...kinds)).toBeGreaterThan(0);
  });
  test(`${name} [further seeds]`, { tags: ['rest'] }, async () => {
    const count = await kindsIn(FEW + 1, RUNS, check);
    for (const kind of kinds) expect(count(kind), kind).toBeGreaterThan(RUNS / 200);
    expect(count(...UNJUDGED), 'the worlds that are not judged').toBeLessThan(RUNS / 8);
  });
}
