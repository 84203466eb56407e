// The real package managers, as sandbox-projects/managers pins them.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import spawn from 'cross-spawn';

export const repository = fileURLToPath(new URL('../..', import.meta.url));

const folder = join(repository, 'sandbox-projects/managers');
const installed = (path) => join(folder, 'node_modules', path);
const platform = `${process.platform}-${process.arch}`;
const exe = process.platform === 'win32' ? '.exe' : '';

/** pnpm 11, npm 12 and npm-check-updates do not run on Node 20. */
export const NODE_22 = installed(`node22-${platform}/bin/node${exe}`);

export const COMMANDS = {
  yarn3: [process.execPath, installed('yarn3/bin/yarn.js')],
  'yarn4.0': [process.execPath, installed('yarn4.0/bin/yarn.js')],
  yarn4: [process.execPath, installed('yarn4/bin/yarn.js')],
  pnpm8: [process.execPath, installed('pnpm8/bin/pnpm.cjs')],
  pnpm9: [process.execPath, installed('pnpm9/bin/pnpm.cjs')],
  pnpm10: [process.execPath, installed('pnpm10/bin/pnpm.cjs')],
  pnpm11: [NODE_22, installed('pnpm11/bin/pnpm.cjs')],
  pnpm12: [installed(`pnpm12-${platform}/pnpm${exe}`)],
  npm: ['npm'],
  bun: [installed(`bun-${platform}/bin/bun${exe}`)],
};

export const NCU = [NODE_22, installed('npm-check-updates/build/cli.js')];

export const BIOME = [NODE_22, installed('@biomejs/biome/bin/biome')];
export const KNIP = [NODE_22, installed('knip/bin/knip.js')];

export const GUARDED = ['npm', 'bun'];
export const YARN = ['yarn3', 'yarn4.0', 'yarn4'];
export const PNPM = ['pnpm9', 'pnpm10', 'pnpm11', 'pnpm12'];
export const HOOKED = [...YARN, ...PNPM];
export const NEWEST = ['yarn4', 'pnpm12'];

/** pnpm 12 and Bun start in milliseconds. Yarn 4 and npm take about a third of a second. */
const QUICKEST_FIRST = [
  ['pnpm12', 'bun'],
  ['yarn4', 'npm'],
];

export const NEWEST_OF_EACH = QUICKEST_FIRST.flat();

/**
 * The one manager on which `npm test` runs a scenario: the quickest of the newest releases. Between
 * two, the scenario's name picks, so that the choice stays the same.
 */
export function firstChoice(scenario, managers) {
  const choices = QUICKEST_FIRST.map((pair) => pair.filter((one) => managers.includes(one)));
  const lots = choices.find((some) => some.length > 0) ?? [];
  return lots[createHash('sha256').update(scenario).digest().readUInt16BE() % lots.length];
}

/** Installs them, unless that has been done for this lockfile. */
export function setup() {
  const pins = createHash('sha256')
    .update(fs.readFileSync(join(folder, 'package-lock.json')))
    .digest('hex');
  const marker = installed('.pins');
  if (fs.existsSync(marker) && fs.readFileSync(marker, 'utf8') === pins) return;
  const { status } = spawn.sync(
    'npm',
    ['ci', '--no-bin-links', '--ignore-scripts', '--loglevel=error'],
    { cwd: folder, stdio: 'inherit' },
  );
  if (status !== 0) throw new Error('could not install the pinned package managers');
  fs.writeFileSync(marker, pins);
}
