// Paired runs: the two sides take turns, so that whatever else the machine does falls on both.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'peer-policy-bench-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

const memoryLog = join(scratch, 'memory.log');
const preload = join(scratch, 'memory.cjs');
fs.writeFileSync(
  preload,
  `process.on('exit', () => require('fs').appendFileSync(${JSON.stringify(memoryLog)}, process.resourceUsage().maxRSS + '\\n'));`,
);

// Extra certificates would add their loading time to every Node process, so only a side that
// downloads sets them.
/**
 * Runs one side once, and returns its time in milliseconds. A side may print its own, to leave out
 * Node's start.
 */
export function once({
  command: [program, ...args],
  cwd,
  env,
  before,
  statuses = [0],
  timesItself,
}) {
  before?.();
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, CI: undefined, NODE_EXTRA_CA_CERTS: undefined, ...env },
    maxBuffer: 2 ** 30,
    timeout: 600_000,
  });
  const elapsed = performance.now() - start;
  if (!statuses.includes(status))
    throw new Error(`${args.join(' ')} exited with ${status} in ${cwd}:\n${stdout}${stderr}`);
  return timesItself ? Number(stdout) : elapsed;
}

/** The largest Node process of an extra, untimed run. A native program is not measured. */
function peakMegabytes(side) {
  if (!/node(\.exe)?$/.test(side.command[0])) return undefined;
  fs.writeFileSync(memoryLog, '');
  once({ ...side, env: { ...side.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } });
  return Math.max(...fs.readFileSync(memoryLog, 'utf8').split('\n').map(Number)) / 1024;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const HEADING =
  '| work | beside | ours | theirs | ratio | goal | peak MB |\n| --- | --- | --- | --- | --- | --- | --- |';

const shown = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`;
const missed = (isMissed) => (isMissed ? ', missed' : '');

/**
 * One row of the table. Its goal is a ratio, the milliseconds that may be `added`, or the `most`
 * that it may take.
 */
export function compare({ work, beside = '', goal, added, most, ours, theirs }, runs) {
  const sides = theirs ? [ours, theirs] : [ours];
  const memory = sides.map((side) => (once(side), peakMegabytes(side)));
  const pair = (_, run) => (run % 2 ? sides.map(once) : sides.toReversed().map(once).reverse());
  const pairs = Array.from({ length: runs }, pair);
  const [mine, other] = sides.map((_, side) => median(pairs.map((times) => times[side])));
  const ratio = median(pairs.map(([a, b]) => a / b));
  const difference = median(pairs.map(([a, b]) => a - b));
  const result = goal
    ? [ratio.toFixed(2), goal + missed(ratio > goal)]
    : added
      ? [
          `${difference < 0 ? '' : '+'}${difference.toFixed(0)} ms`,
          added === Infinity ? '' : `+${added} ms${missed(difference > added)}`,
        ]
      : ['', `${most} ms${missed(mine > most)}`];
  const megabytes = memory.map((peak) => peak?.toFixed(0) ?? '–').join(' / ');
  return `| ${[work, beside, shown(mine), theirs ? shown(other) : '', ...result, megabytes].join(' | ')} |`;
}
