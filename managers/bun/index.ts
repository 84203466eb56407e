import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { seatOf } from '../../shared/io/copies';
import { Refusal } from '../../shared/text/errors';
import type { Manager } from '../manager';

const CONVERT = 'bun install --save-text-lockfile --frozen-lockfile --lockfile-only';

export const bun: Manager = {
  name: 'bun',
  lockfiles: ['bun.lock', 'bun.lockb'],
  settingsFile: 'bunfig.toml',
  hidesFolder: true,
  refuseUnsupported(root) {
    if (existsSync(join(root, 'bun.lock')) || !existsSync(join(root, 'bun.lockb'))) return;
    throw new Refusal(
      `bun.lockb is binary, and peer-policy reads bun.lock. To convert it:\n  ${CONVERT}`,
    );
  },
  async open(root, from) {
    const seat = () => seatOf(root, from, 'bun');
    return {
      root,
      command: () => seat().command,
      readGraph: async () => (await import('./graph')).readBunGraph(root, seat()),
      changes: async () => (await import('./changes')).bunChanges(root),
    };
  },
};
