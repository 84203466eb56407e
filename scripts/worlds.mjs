// Runs `upgrade` and `fix` in many generated monorepos, on the real managers.
// Usage: npm run worlds -- [--on pnpm12,bun] [--from 1] [--count 100] [--seeds 7,19]
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import pLimit from 'p-limit';
import { tryWorld } from '../test/support/generated/promises.mjs';
import { setup } from '../test/support/managers.mjs';

const { values } = parseArgs({
  options: {
    on: { type: 'string', default: 'pnpm12,bun,npm,yarn4' },
    from: { type: 'string', default: '1' },
    count: { type: 'string', default: '100' },
    seeds: { type: 'string' },
  },
});
const seeds =
  values.seeds?.split(',').map(Number) ??
  Array.from({ length: Number(values.count) }, (_, at) => Number(values.from) + at);

setup();
const limit = pLimit(availableParallelism() + 1);
for (const manager of values.on.split(',')) {
  const counts = {};
  async function run(seed) {
    const kinds = await tryWorld(manager, seed).catch((error) => {
      console.log(`\nFAILED on ${manager}, seed ${seed}: ${error.message}`);
      process.exitCode = 1;
      return ['FAILED'];
    });
    for (const kind of kinds) counts[kind] = (counts[kind] ?? 0) + 1;
  }
  await Promise.all(seeds.map((seed) => limit(run, seed)));
  console.log(`${manager}, ${seeds.length} worlds:`, JSON.stringify(counts));
}
