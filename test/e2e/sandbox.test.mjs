// The example projects, on every manager: one verdict from a first install, from `check` and from a
// frozen install.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HOOKED, repository } from '../support/managers.mjs';
import { filesIn } from '../support/project.mjs';
import { scenario } from '../support/scenario.mjs';

const folder = join(repository, 'sandbox-projects');
const packages = JSON.parse(fs.readFileSync(join(folder, 'registry.json'), 'utf8'));

const EXPECTED = {
  'with-accepted-exception': [],
  'with-duplicate-singleton': ['duplicate . canvas-core>canvas-core -'],
  'with-incompatible-peer': [
    'incompatible . canvas-drag>canvas-core 2.1.0',
    'incompatible . canvas-memo>canvas-core 2.1.0',
  ],
  'with-major-upgrade': [],
  'with-missing-peer': ['missing . canvas-memo>canvas-core -'],
  'with-optional-peers': ['incompatible . tiny-orm>sql-driver 7.0.0'],
  'with-workspace-library': ['missing apps/admin widgets>canvas-core -'],
};

test('every example has an expected verdict', () => {
  expect(fs.readdirSync(folder).filter((name) => name.startsWith('with-'))).toEqual(
    Object.keys(EXPECTED),
  );
});

for (const [name, findings] of Object.entries(EXPECTED)) {
  scenario(name, HOOKED, { packages, files: filesIn(join(folder, name)) }, async (project) => {
    const outcome = {
      exit: findings.length > 0 ? 1 : 0,
      says: findings.map((finding) => `✖ ${finding.split(' ')[0]}`),
    };
    await project.hookUp();
    await project.install(outcome);
    await project.install({ env: { PEER_POLICY: 'warn' } });
    expect(await project.findings()).toEqual(findings);
    await project.frozenInstall(outcome);
  });
}

test('the demo takes a failed install to a finished upgrade', () => {
  const output = execFileSync(process.execPath, [join(repository, 'scripts/demo.mjs')], {
    encoding: 'utf8',
  });
  expect(
    output.match(/✖ incompatible[^]*?canvas-kit +4.2.0 → 4.6.0[^]*?The edits are applied/g),
  ).toHaveLength(2);
});
