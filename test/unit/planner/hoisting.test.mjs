// npm keeps a hoisted package beside the root's copy of its peer, whatever its own workspace
// declares.
import { expect, test } from 'vitest';
import { hoistedHints } from '../../../shared/planner/findings/hoisting';
import { editsOf, example } from '../../support/planner/examples.mjs';
import { adviceFor, fix, verdictOf } from '../../support/planner/product.mjs';

const PACKAGES = {
  'host@1.0.0,2.0.0,3.0.0': '',
  'modern@1.0.0': 'host ^2',
  'carrier@1.0.0': { uses: 'host 1.0.0' },
};

/** modern lies at the root, and so does this version of host. */
const hoisted = (workspaces, host) =>
  example(PACKAGES, workspaces, { manager: 'npm', hoisted: { modern: '1.0.0', host } });
const AT_ROOT = "modern lies in the root's node_modules";

test.each([
  [
    hoisted({ 'apps/new': 'host 2.0.0, modern 1.0.0', 'apps/old': 'host 1.0.0' }, '1.0.0'),
    `${AT_ROOT}, beside the host of apps/old, so give every workspace one version of host:  peers upgrade host@2.0.0 --write`,
  ],
  [
    hoisted({ 'apps/new': 'host 1.0.0, modern 1.0.0', 'apps/old': 'host 1.0.0' }, '1.0.0'),
    `${AT_ROOT}, beside the host of apps/new, apps/old, so give every workspace one version of host:  peers upgrade "host@^2.0.0" --write`,
  ],
  [
    hoisted({ 'apps/new': 'host 2.0.0, modern 1.0.0', 'apps/old': 'host file:host' }, '1.0.0'),
    `${AT_ROOT}, beside the host of apps/old, so give every workspace one version of host.`,
  ],
  [
    hoisted({ 'apps/new': 'modern 1.0.0, carrier 1.0.0' }, '1.0.0'),
    `${AT_ROOT}, beside the host that another package brought, so declare one that suits in the root workspace:  peers upgrade "host@^2.0.0" --add-dev --workspace . --write`,
  ],
  [
    hoisted({ 'apps/new': 'host 2.0.0, modern 1.0.0' }),
    `${AT_ROOT}, out of reach of the workspace's own host, so have that hoisted too:  npm update host`,
  ],
])('no edit in its workspace repairs it, and the advice says what does: %#', (world, hint) => {
  const verdict = verdictOf(world);
  expect(hoistedHints(verdict.graph, verdict.findings)).toEqual([hint]);
  expect(hint).toContain(adviceFor(verdict)[0].text);
  expect(fix(world)).toMatchObject({ edits: [], left: [{ package: 'modern' }] });
});

test.each([
  [{ 'apps/new': 'host 1.0.0, modern 1.0.0' }, '1.0.0', ['apps/new host 1.0.0 → 2.0.0']],
  [{ '.': 'host 1.0.0', 'apps/new': 'modern 1.0.0' }, '1.0.0', ['host 1.0.0 → 2.0.0']],
  [
    { 'apps/a': 'host 1.0.0, modern 1.0.0', 'apps/b': 'host 1.0.0, modern 1.0.0' },
    '1.0.0',
    ['apps/a host 1.0.0 → 2.0.0', 'apps/b host 1.0.0 → 2.0.0'],
  ],
  [{ 'apps/new': 'host 3.0.0, modern 1.0.0' }, '3.0.0', ['apps/new host 3.0.0 → 2.0.0']],
  [{ 'apps/new': 'host 3.0.0, modern 1.0.0', 'apps/other': 'host 3.0.0' }, '3.0.0', []],
])("fix moves the root's copy only if all its holders move: %j", (workspaces, host, edits) =>
  expect(editsOf(fix(hoisted(workspaces, host))).map((line) => line.split(': ')[0])).toEqual(edits),
);
