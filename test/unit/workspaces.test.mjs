// Random workspace patterns and override selectors, beside the managers' own libraries.
import mapWorkspaces from '@npmcli/map-workspaces';
import { parseOverrides } from '@pnpm/parse-overrides';
import fc from 'fast-check';
import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { npmWorkspaceFolders } from '../../managers/npm/workspaces';
import { Overrides } from '../../managers/pnpm/overrides';
import { toManifest } from '../../shared/graph/manifest';
import { FOLDERS, folderFiles, patternLists } from '../support/patterns.mjs';
import { folderWith } from '../support/graphs.mjs';

test("workspaces are those that npm's library finds", async () => {
  const root = folderWith(folderFiles);
  const sizes = new Set();
  const property = fc.asyncProperty(patternLists, async (workspaces) => {
    const found = await mapWorkspaces({ cwd: root, pkg: { workspaces } });
    const theirs = [...found.values()]
      .map((folder) => relative(root, folder).replaceAll('\\', '/'))
      .filter(Boolean);
    expect(npmWorkspaceFolders(root, { workspaces })).toEqual(['.', ...theirs.sort()]);
    sizes.add(theirs.length);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 200) });
  expect(sizes.size).toBeGreaterThan(FOLDERS.length / 2);
});

test("an override's selector is split as pnpm's library splits it", () => {
  const named = (name) =>
    fc.constantFrom('', '@1', '@>=1 <3', '@^1 || >2', '@>1').map((range) => name + range);
  const selectors = fc
    .tuple(fc.option(named('@scope/parent')), named('child'))
    .map((parts) => parts.filter(Boolean).join('>'));
  const property = fc.property(selectors, (selector) => {
    const [{ parentPkg, targetPkg }] = parseOverrides({ [selector]: '1.0.0' });
    const manifest = toManifest({
      name: '@scope/parent',
      version: parentPkg?.bareSpecifier === '>1' ? '2.0.0' : '1.0.0',
    });
    const [ours] = new Overrides({ [selector]: '1.0.0' }).for(manifest, targetPkg.name);
    expect([ours.range, ours.parent !== undefined]).toEqual([
      targetPkg.bareSpecifier,
      parentPkg !== undefined,
    ]);
  });
  fc.assert(property, { seed: 2 });
});
