// Plans in which several wishes compete, carried out by the real managers.
import { expect } from 'vitest';
import { GUARDED, NEWEST } from '../support/managers.mjs';
import { recorded } from '../support/recorded/index.mjs';
import { app, dependenciesOf, monorepo, peers, scenario, workspace } from '../support/scenario.mjs';

const EVERY_KIND = [...NEWEST, ...GUARDED];

async function expectSound(project) {
  if (project.isReplayed) return;
  await project.frozenInstall();
  expect(await project.findings()).toEqual([]);
}

recorded(
  'two targets with ranges step back together, in whichever order they are typed',
  EVERY_KIND,
  {
    packages: {
      'frame@1.0.0': peers({ lang: '^4' }),
      'frame@2.0.0': peers({ lang: '~5.0.0' }),
      'frame@2.3.0': peers({ lang: '^6' }),
      ...Object.fromEntries(['4.0.0', '5.0.0', '5.5.0', '6.0.0'].map((one) => [`lang@${one}`, {}])),
    },
    files: { 'package.json': app({ frame: '1.0.0', lang: '4.0.0' }) },
  },
  async (project) => {
    await project.installed();
    const says = ['frame 2.3.0 is newer', 'lang 5.5.0 is newer'];
    const { stdout } = await project.peers('upgrade frame@2 lang@5', { says });
    expect((await project.peers('upgrade lang@5 frame@2')).stdout).toBe(stdout);
    await project.peers('upgrade lang@5 frame@2 --write');
    expect(dependenciesOf(project)).toEqual({ frame: '2.0.0', lang: '5.0.0' });
    await expectSound(project);
  },
);

const outer = (host) => peers({ host }, { dependencies: { inner: '^1.0.0' } });

recorded(
  'a deep package and its own dependency are both updated, and their parent takes no major',
  EVERY_KIND,
  {
    packages: {
      'inner@1.0.0': peers({ host: '^1' }),
      'outer@1.0.0': outer('^1'),
      'suite@1.0.0': peers({ host: '*' }, { dependencies: { outer: '^1.0.0' } }),
      'suite@2.0.0': peers({ host: '*' }),
    },
    files: { 'package.json': app({ host: '1.0.0', suite: '1.0.0' }) },
  },
  async (project) => {
    await project.installed();
    project.registry.publish('inner@1.1.0', peers({ host: '^1 || ^2' }));
    project.registry.publish('outer@1.1.0', outer('^1 || ^2'));
    project.remove('../.cache', '../.npm', '../.bun');
    await project.peers('upgrade host@2 --write', { says: ['inner@1.1.0', 'outer@1.1.0'] });
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', suite: '1.0.0' });
    await expectSound(project);
  },
);

recorded(
  'fix joins the lines that have split a singleton',
  EVERY_KIND,
  (manager) => ({
    files: {
      'peer-policy.json': { singletons: ['host'] },
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', {
        host: '1.4.0',
        ui: manager === 'npm' ? '*' : 'workspace:*',
      }),
      'libs/ui/package.json': workspace('ui', { host: '1.0.0' }),
    },
  }),
  async (project) => {
    await project.installed();
    await project.peers('fix --write', { says: ['keeps host one copy'] });
    expect(dependenciesOf(project, 'libs/ui/package.json')).toEqual({ host: '1.4.0' });
    await expectSound(project);
  },
);

// The forecast does not look below `quiet`, which has no peers in the lockfile.
scenario(
  '--write plans again without a release that only resolving shows to fail',
  ['pnpm10', 'pnpm12'],
  {
    packages: {
      'quiet@1.0.0': {},
      'quiet@2.0.0': peers({ host: '^1' }),
      'calm@1.0.0': { dependencies: { quiet: '^1.0.0' } },
      'calm@2.0.0': { dependencies: { quiet: '^2.0.0' } },
      'gadget@1.0.0': peers({ host: '^1' }, { dependencies: { calm: '^1.0.0' } }),
      'gadget@2.0.0': peers({ host: '^2' }, { dependencies: { calm: '^2.0.0' } }),
      'widget@1.0.0': peers({ host: '^1' }),
      'widget@2.0.0': peers({ host: '^2' }),
    },
    files: { 'package.json': app({ host: '2.0.0', gadget: '1.0.0', widget: '1.0.0' }) },
  },
  async (project) => {
    await project.installed();
    await project.peers('baseline');
    await project.peers('fix --baseline --write', {
      says: ['The result failed with gadget@2.0.0'],
    });
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', gadget: '1.0.0', widget: '2.0.0' });
    await expectSound(project);
  },
);
