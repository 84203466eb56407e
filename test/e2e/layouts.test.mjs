// `check` beside Node's own resolution, in generated monorepos. `npm run layouts` tries many more.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { kindOf } from '../support/layouts/compare.mjs';
import { SETUPS, compareWithNode, install, tryWorld } from '../support/layouts/setups.mjs';
import { worldOf } from '../support/layouts/worlds.mjs';

/** Each needs a part of the linker's model that a simpler one gets wrong. */
const SEEDS = {
  'pnpm-hoisted': [4, 45, 54, 291],
  'pnpm-hoisted-auto': [57, 94, 151],
  'pnpm-injected-auto': [82],
  'yarn-node-modules': [14, 21],
  'bun-isolated': [51, 85, 114, 184, 194, 258, 3104],
};

const OLDER = [
  ['pnpm-isolated', 'pnpm9'],
  ['pnpm-hoisted', 'pnpm10'],
  ['pnpm-hoisted-auto', 'pnpm10'],
  ['pnpm-hoisted', 'pnpm11'],
  ['yarn-node-modules', 'yarn3'],
  ['yarn-node-modules', 'yarn4.0'],
  ['bun-isolated', 'bun@1.3.5'],
];

for (const [name, older] of [...Object.keys(SETUPS).map((one) => [one]), ...OLDER]) {
  const manager = older ?? SETUPS[name].manager;
  const tags = ['pnpm12', 'bun'].includes(manager) && name in SEEDS ? [] : ['rest'];
  test.concurrent(
    `the verdict is about what Node loads: ${name} [${manager}]`,
    { tags },
    async () => {
      for (const seed of SEEDS[name] ?? [1, 2, 3])
        expect(await tryWorld(worldOf(seed), { ...SETUPS[name], manager }), `seed ${seed}`).toEqual(
          [],
        );
    },
  );
}

test('the comparison fails where the tree is not what the lockfile says [bun]', async () => {
  const world = {
    packages: {
      'h0@1.0.0': {},
      'h0@2.0.0': {},
      'p0@1.0.0': { peerDependencies: { h0: '^2' } },
      'p1@1.0.0': { dependencies: { h1: '1.0.0' } },
      'h1@1.0.0': {},
      'h1@2.0.0': {},
    },
    workspaces: {
      '.': { name: 'root', dependencies: { h0: '2.0.0', h1: '2.0.0', p0: '1.0.0', p1: '1.0.0' } },
    },
  };
  const project = await install(world, SETUPS['bun-hoisted']);
  try {
    expect(await compareWithNode(project, ['.'])).toEqual([]);
    project.write('node_modules/p0/node_modules/h0/package.json', { name: 'h0', version: '1.0.0' });
    fs.rmSync(project.path('node_modules/p1/node_modules'), { recursive: true });
    expect(new Set((await compareWithNode(project, ['.'])).map(kindOf))).toEqual(
      new Set(['slip of duplicate', 'false duplicate', 'slip of incompatible', 'slip of unshared']),
    );
  } finally {
    project.dispose();
  }
});
