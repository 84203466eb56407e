// Where the folders cannot be known, only what holds for every layout is claimed.
import { expect, test } from 'vitest';
import { pnpmProject } from '../../managers/pnpm/project';
import { findingsOf, folderWith, pnpmFiles } from '../support/graphs.mjs';

function hoistedBy(release, workspaces, snapshots, without = []) {
  const root = { '.': { packageManager: `pnpm@${release}` } };
  const files = pnpmFiles({ ...root, ...workspaces }, snapshots);
  files['pnpm-workspace.yaml'] += 'nodeLinker: hoisted\n';
  for (const file of without) delete files[file];
  return pnpmProject(folderWith(files)).readGraph();
}

/** Host 1 has more users and is hoisted, so host 2 lies in two folders. */
const CROWDED = [
  {
    'apps/a': { uses: { host: '1.0.0' } },
    'apps/b': { uses: { host: '1.0.0' } },
    'apps/c': { uses: { host: '1.0.0' } },
    'apps/web': { uses: { host: '2.0.0', ui: 'link:../../libs/ui' } },
    'libs/ui': { uses: { host: '2.0.0' } },
  },
  { 'host@1.0.0': {}, 'host@2.0.0': {} },
];

test.each([
  ['12.29.0', [], ['duplicate apps/web host>host -']],
  ['10.34.10', [], ['duplicate apps/web host>host -']],
  ['12.20.0', [], []],
  ['12.29.0', ['apps/c/package.json'], []],
])('one release in two folders, on pnpm %s without %j', async (release, without, findings) => {
  const graph = await hoistedBy(release, ...CROWDED, without);
  expect(findingsOf(graph, { singletons: ['host'] })).toEqual(findings);
});

test("a library's own release is seen all the same", async () => {
  const workspaces = {
    'apps/web': { uses: { host: '2.0.0', ui: 'link:../../libs/ui' } },
    'libs/ui': { uses: { host: '1.0.0' }, peerDependencies: { host: '*' } },
  };
  const graph = await hoistedBy('12.20.0', workspaces, CROWDED[1]);
  expect(findingsOf(graph)).toEqual(['unshared apps/web ui>host 1.0.0']);
});

test('a chain that is too deep for the hoister is still judged', async () => {
  const chain = Array.from({ length: 10_000 }, (_, at) => [
    `p${at}@1.0.0`,
    at < 9999 ? { uses: { [`p${at + 1}`]: '1.0.0' } } : { wants: { host: '^1' } },
  ]);
  const workspaces = { 'apps/web': { uses: { p0: '1.0.0' } } };
  const graph = await hoistedBy('12.29.0', workspaces, Object.fromEntries(chain));
  expect(findingsOf(graph)).toEqual(['missing apps/web p9999>host -']);
});
