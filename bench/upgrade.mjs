// A made-up monorepo of any size, for an upgrade. The host and `mid` are in the catalog. Twenty skins
// follow `mid` in each workspace's own lines, and `idle` blocks.
import fs from 'node:fs';
import { join } from 'node:path';

const range = (length) => Array.from({ length }, (_, index) => index);
const SKINS = range(20).map((index) => `skin${index}`);

/** Three majors of twenty releases each. */
const releases = (name, peersOf) =>
  range(60).map((index) => {
    const major = 1 + Math.floor(index / 20);
    return [`${name}@${major}.${index % 20}.0`, { peerDependencies: peersOf(major) }];
  });

const PINNED = range(6).map((index) => `@pinned/part${index}`);

/** Each release has the same release of the five others as its peers. */
const pinned = (name) =>
  range(500).map((index) => {
    const version = `${1 + Math.floor(index / 100)}.${index % 100}.0`;
    const others = PINNED.filter((other) => other !== name).map((other) => [other, version]);
    return [`${name}@${version}`, { peerDependencies: Object.fromEntries(others) }];
  });

export const PACKAGES = Object.fromEntries([
  ...PINNED.flatMap(pinned),
  ['holder@1.0.0', { peerDependencies: { [PINNED.at(-1)]: '<1.3' } }],
  ...releases('host', () => ({})),
  ...releases('mid', (major) => ({ host: `^${major}` })),
  ...releases('idle', () => ({ host: '^1' })),
  ...SKINS.flatMap((name) => releases(name, (major) => ({ mid: `^${major}` }))),
]);

export function generateUpgrade(root, workspaces, registry) {
  for (const index of range(workspaces)) {
    const own = [...SKINS.filter((_, at) => (at + index) % 2 === 0), 'idle'];
    const lines = own.map((name) => [name, `1.${index % 3}.0`]);
    const dependencies = { host: 'catalog:', mid: 'catalog:', ...Object.fromEntries(lines) };
    const folder = join(root, 'apps', `app${index}`);
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(
      join(folder, 'package.json'),
      JSON.stringify({ name: `app${index}`, dependencies }),
    );
  }
  const files = {
    'package.json': '{ "name": "root", "private": true }',
    'pnpm-workspace.yaml': 'packages: [apps/*]\ncatalog:\n  host: 1.0.0\n  mid: 1.0.0\n',
    '.npmrc': `registry=${registry}/\n`,
  };
  for (const [file, text] of Object.entries(files)) fs.writeFileSync(join(root, file), text);
  return root;
}

/** An app with the packages that pin each other. `holder` blocks all but their first releases. */
export function generatePinned(root, registry) {
  const dependencies = Object.fromEntries([...PINNED, 'holder'].map((name) => [name, '1.0.0']));
  fs.mkdirSync(root);
  fs.writeFileSync(join(root, 'package.json'), JSON.stringify({ name: 'app', dependencies }));
  fs.writeFileSync(join(root, '.npmrc'), `registry=${registry}/\n`);
  return root;
}
