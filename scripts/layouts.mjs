// Holds `check` against Node's own resolution, in many generated monorepos on the real managers.
// Usage: npm run layouts -- [--on pnpm-hoisted,yarn-pnp:yarn3] [--from 1] [--count 300] [--shrink 7]
// A set-up may end in another manager, such as ":pnpm10" or ":bun@1.3.5". `--shrink` prints the
// smallest part of one world that still differs.
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import pLimit from 'p-limit';
import { kindOf } from '../test/support/layouts/compare.mjs';
import { SETUPS, tryWorld } from '../test/support/layouts/setups.mjs';
import { smallerThan, worldOf } from '../test/support/layouts/worlds.mjs';
import { setup } from '../test/support/managers.mjs';

const { values } = parseArgs({
  options: {
    on: { type: 'string', default: Object.keys(SETUPS).join() },
    from: { type: 'string', default: '1' },
    count: { type: 'string', default: '300' },
    shrink: { type: 'string' },
  },
});

async function shrink(start, setUp) {
  let [world, lines] = [start, await tryWorld(start, setUp)];
  if (!lines?.length) return console.log('This world does not differ.');
  const kind = kindOf(lines[0]);
  // Each step that has been taken leaves the list, so the next one has the same index.
  for (let index = 0, smaller; (smaller = [...smallerThan(world)][index]);) {
    const left = await tryWorld(smaller, setUp);
    if (left?.some((line) => kindOf(line) === kind)) [world, lines] = [smaller, left];
    else index++;
  }
  const withoutEmpty = (_, value) => (JSON.stringify(value) === '{}' ? undefined : value);
  for (const [key, manifest] of Object.entries({ ...world.workspaces, ...world.packages })) {
    const text = JSON.stringify(manifest, withoutEmpty);
    if (text && text !== '{}') console.log(key, text);
  }
  console.log(lines.join('\n'));
}

async function survey(name, setUp) {
  const limit = pLimit(availableParallelism() + 1);
  const counts = { agree: 0 };
  async function run(seed) {
    const lines = await tryWorld(worldOf(seed), setUp);
    if (lines?.length) console.log(`${name}, seed ${seed}: ${lines[0]}`);
    if (lines?.length) process.exitCode = 1;
    const kinds = !lines ? ['refused'] : lines.length > 0 ? lines.map(kindOf) : ['agree'];
    for (const kind of new Set(kinds)) counts[kind] = (counts[kind] ?? 0) + 1;
  }
  const seeds = Array.from({ length: Number(values.count) }, (_, at) => Number(values.from) + at);
  await Promise.all(seeds.map((seed) => limit(run, seed)));
  console.log(`${name}, ${seeds.length} worlds:`, JSON.stringify(counts));
}

setup();
for (const name of values.on.split(',')) {
  const [key, manager] = name.split(':');
  if (!Object.hasOwn(SETUPS, key)) throw new Error(`--on takes ${Object.keys(SETUPS).join(', ')}`);
  const setUp = { ...SETUPS[key], ...(manager && { manager }) };
  await (values.shrink ? shrink(worldOf(Number(values.shrink)), setUp) : survey(name, setUp));
}
