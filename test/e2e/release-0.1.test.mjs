// A project as the `init` of 0.1.0 left it, with that release's own hook and plugin.
import { join } from 'node:path';
import { expect } from 'vitest';
import { repository } from '../support/managers.mjs';
import { filesIn } from '../support/project.mjs';
import { scenario } from '../support/scenario.mjs';

const left = (part) => filesIn(join(repository, 'test/fixtures/release-0.1', part));
const filesFor = (manager) => ({
  files: { ...left('common'), ...left(/^[a-z]+/.exec(manager)[0]) },
});

scenario(
  'its policy and baseline open, and init takes it over',
  ['yarn4', 'pnpm10', 'pnpm12', 'npm'],
  filesFor,
  async (project) => {
    const stored = () => ['peer-policy.json', 'peer-policy.baseline.json'].map(project.read);
    const before = stored();
    if (project.family === 'npm') project.append('.npmrc', 'legacy-peer-deps=true\n');
    await project.frozenInstall();
    const { ok, accepted } = JSON.parse((await project.cli('check --json')).stdout);
    expect([ok, accepted.map((one) => [one.package, one.reason])]).toEqual([
      true,
      [
        ['plug', 'inherited: listed in peer-policy.baseline.json'],
        ['second', 'works'],
      ],
    ]);

    const lockfile = project.read(project.lockfile);
    await project.cli('init');
    expect(stored()).toEqual(before);
    expect(project.read(project.lockfile)).toBe(lockfile.replace(/^pnpmfileChecksum.*\n\n/m, ''));
    await project.frozenInstall();
    await project.add('aging@1.0.0', { exit: 1, says: ['upgrade'] });
  },
);
