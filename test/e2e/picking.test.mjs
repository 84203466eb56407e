// A plan takes the releases that the manager can install, and expects it to pick as it does.
import { expect } from 'vitest';
import { app, dependenciesOf, peers, scenario } from '../support/scenario.mjs';

const installedVersion = (project, name) =>
  project.json(`node_modules/${name}/package.json`).version;

scenario(
  'a release with build metadata is planned and installed',
  ['yarn3', 'yarn4', 'pnpm9', 'pnpm10', 'pnpm11', 'pnpm12', 'npm', 'bun', 'bun@1.3.0'],
  (manager) => ({
    files: { 'package.json': app({ core: '1.0.0', step: '^1.0.0' }) },
    settings: manager.startsWith('yarn') ? 'nodeLinker: node-modules\n' : '',
    packages: {
      'core@1.0.0': {},
      'core@2.0.0+build.5': {},
      'core@3.0.0': {},
      'step@1.0.0': peers({ core: '^1' }),
      'step@2.0.0+1f3a': peers({ core: '^2' }),
      'step@3.0.0': peers({ core: '^3' }),
    },
  }),
  async (project) => {
    await project.installed();
    await project.peers('upgrade core@2 --write', { says: ['2.0.0+build.5'] });
    expect(dependenciesOf(project)).toEqual({ core: '2.0.0 - 2.0.0', step: '^2.0.0' });
    await project.frozenInstall();
    expect(['core', 'step'].map((name) => installedVersion(project, name))).toEqual([
      '2.0.0+build.5',
      '2.0.0+1f3a',
    ]);
    await project.peers('upgrade core@3 --write');
    expect(dependenciesOf(project)).toEqual({ core: '3.0.0', step: '^3.0.0' });
  },
);

scenario(
  'a release with build metadata is locked though its range has a newer one',
  ['yarn4', 'pnpm10', 'pnpm12', 'npm', 'bun'],
  (manager) => ({
    files: { 'package.json': app({ core: '^1.0.0' }) },
    settings: manager.startsWith('yarn') ? 'nodeLinker: node-modules\n' : '',
    packages: { 'core@1.0.0': {}, 'core@2.0.0+build.5': {}, 'core@2.1.0': {} },
  }),
  async (project) => {
    await project.installed();
    await project.peers('upgrade core@2.0.0 --write');
    await project.frozenInstall();
    expect([dependenciesOf(project).core, installedVersion(project, 'core')]).toEqual([
      '^2.0.0',
      '2.0.0+build.5',
    ]);
  },
);

scenario(
  'an indirect dependency moves to a release with build metadata',
  ['yarn4', 'pnpm10', 'npm', 'bun'],
  {
    files: { 'package.json': app({ host: '1.0.0', outer: '1.0.0' }) },
    packages: {
      'outer@1.0.0': peers({ host: '*' }, { dependencies: { inner: '^1.0.0' } }),
      'inner@1.0.0': peers({ host: '^1' }),
    },
  },
  async (project) => {
    await project.installed();
    project.registry.publish('inner@1.1.0+b.1', peers({ host: '^2' }));
    project.registry.publish('inner@1.1.1', peers({ host: '^3' }));
    // The managers keep the lists that they have seen.
    project.remove('../.cache', '../.npm', '../.bun', '../.yarn/berry/metadata');
    await project.peers('upgrade host@2 --write');
    expect(project.read(project.lockfile)).toContain('1.1.0+b.1');
  },
);

const daysAgo = (days) => ({ published: new Date(Date.now() - days * 86_400_000).toISOString() });

const NAMES = ['ant', 'asp', 'bee', 'cat', 'doe', '@zoo/elk', '@zoo/fox'];

/** Each package has releases of many ages. `upgrade` must go where the manager's own install goes. */
function ages(name, managers, { files, settings, npmrc, env }, kind = scenario) {
  const releases = (one) =>
    [400, 20, 5, 2, 0.1].map((days, minor) => [`${one}@1.${minor}.0`, daysAgo(days)]);
  const declaring = (range) => app(Object.fromEntries(NAMES.map((one) => [one, range])));
  const options = () => ({
    files: { ...files, 'package.json': declaring('^1.0.0') },
    packages: Object.fromEntries(NAMES.flatMap(releases)),
    settings,
    npmrc,
  });
  kind(name, managers, options, async (project) => {
    await project.install({ env });
    const taken = NAMES.map((one) => [one, installedVersion(project, one)]);
    project.remove(project.lockfile, 'node_modules');
    project.write('package.json', declaring('1.0.0'));
    await project.install({ env });
    const { stdout } = await project.cli(`upgrade ${NAMES.join(' ')} --json`, { env });
    const planned = JSON.parse(stdout).edits.map((edit) => [edit.package, edit.to]);
    expect(Object.fromEntries(planned)).toEqual(Object.fromEntries(taken));
  });
}

const bunfig = (age, excludes = []) => ({
  files: {
    'bunfig.toml': `[install]\nminimumReleaseAge = ${age}\nminimumReleaseAgeExcludes = ${JSON.stringify(excludes)}\n`,
  },
});

for (const age of ['"3d"', '"1.5 weeks"', '"36h"', '"4000 min"', '"259200"'])
  ages(`Bun's minimum age may be ${age}`, ['bun@1.4.4', 'bun'], bunfig(age));

ages(
  "Bun's exemptions are names and exact versions",
  ['bun@1.3.0', 'bun@1.4.3', 'bun@1.4.4', 'bun', 'bun@1.5.0'],
  bunfig(259_200, [
    'a*',
    'bee',
    'cat@1.0.0 || 1.3.0',
    'doe@^1',
    '@zoo/*',
    '@zoo/fox@1.4.0',
    '!asp',
  ]),
);

const NPMS = ['npm@11.16.0', 'npm@11.17.0', 'npm', 'npm@12.2.3'];

ages("npm's exemptions may be listed with commas", NPMS, {
  npmrc: 'min-release-age=3\nmin-release-age-exclude=a*, bee,@zoo/f*,cat@1.4.0\n',
});

ages(
  "npm's exemptions match as paths, and have no negation",
  ['npm'],
  {
    npmrc: `min-release-age=3\n${['*e*', '!bee', '@(cat)'].map((one) => `min-release-age-exclude[]=${one}\n`).join('')}`,
  },
  scenario.slow,
);

const PNPMS = ['pnpm@12.22.0', 'pnpm@12.23.0', 'pnpm12'];

ages('pnpm counts an age from referenceTime', PNPMS, {
  settings: `minimumReleaseAge: 4320\nreferenceTime: ${daysAgo(4).published}\n`,
});

for (const [kind, time] of [
  ['a timestamp', daysAgo(4).published],
  ['a date alone', daysAgo(4).published.slice(0, 10)],
  ['a time to come', daysAgo(-4).published],
])
  ages(`pnpm's referenceTime as a variable, with ${kind}`, ['pnpm12'], {
    env: { PNPM_CONFIG_REFERENCE_TIME: time },
  });

for (const [mode, kind] of [
  ['lowest-direct', scenario],
  ['time-based', scenario.slow],
])
  kind(
    `with resolutionMode ${mode}, a range is as wide as an install without a lockfile allows`,
    ['pnpm9', 'pnpm10', 'pnpm@11.21.0', 'pnpm@11.22.0', 'pnpm12'],
    {
      files: { 'package.json': app({ host: '1.0.0', early: '1.x', late: '^1.0.0' }) },
      settings: `resolutionMode: ${mode}\n`,
      npmrc: `resolution-mode=${mode}\n`,
      packages: {
        'early@1.0.0': peers({ host: '^1' }),
        'early@2.0.0': peers({ host: '^1' }),
        'early@2.1.0': peers({ host: '^2' }),
        'late@1.0.0': peers({ host: '^1' }),
        'late@2.0.0': peers({ host: '^2' }),
        'late@2.1.0': peers({ host: '^3' }),
      },
    },
    async (project) => {
      await project.installed();
      await project.cli('upgrade host@2 --write');
      const takesHighest = project.manager === 'pnpm@11.21.0';
      expect(dependenciesOf(project)).toMatchObject(
        takesHighest ? { early: '2.x', late: '~2.0.0' } : { early: '^2.1.0', late: '^2.0.0' },
      );
      project.remove(project.lockfile, 'node_modules');
      await project.install();
      expect(await project.findings()).toEqual([]);
    },
  );
