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
