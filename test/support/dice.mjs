// Chance that a seed repeats.
import fc from 'fast-check';

export function diceFor(seed) {
  const throws = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 1000 });
  const chance = (share) => throws.pop() < share * 10_000;
  const oneOf = (items) => items[throws.pop() % items.length];
  return { chance, oneOf };
}
