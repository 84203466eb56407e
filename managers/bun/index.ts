import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { refuseDrift } from '../../shared/graph/drift';
import { commandFor } from '../../shared/io/seat';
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
  open: async (root, from) => ({
    root,
    command: () => commandFor(root, from, 'bun'),
    readGraph: async () => refuseDrift((await import('./graph')).readBunGraph(root, from)),
    changes: async () => (await import('./changes')).bunChanges(root, from),
  }),
  readInstalled: async (root, from) => (await import('./graph')).readBunGraph(root, from, true),
};
