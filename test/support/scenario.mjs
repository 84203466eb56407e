// Words for writing end-to-end tests.
import { test } from 'vitest';
import { NEWEST_OF_EACH, firstChoice } from './managers.mjs';
import { Project } from './project.mjs';
import { startRegistry } from './registry.mjs';
import { fetchRelease } from './releases.mjs';

export const app = (dependencies, fields) => ({
  name: 'app',
  version: '1.0.0',
  private: true,
  dependencies,
  ...fields,
});
export const monorepo = (fields) => ({
  name: 'root',
  private: true,
  workspaces: ['apps/*', 'libs/*'],
  ...fields,
});
export const workspace = (name, dependencies, fields) => ({
  name,
  version: '1.0.0',
  dependencies,
  ...fields,
});
export const peers = (peerDependencies, fields) => ({ peerDependencies, ...fields });

export const PACKAGES = {
  'host@1.0.0': {},
  'host@1.2.0': {},
  'host@1.4.0': {},
  'host@2.0.0': {},
  'other@1.0.0': {},
  'fork@1.2.0': {},
  'plug@1.0.0': peers({ host: '^1.0.0' }),
  'second@1.0.0': peers({ host: '^1.0.0' }),
  'modern@1.0.0': peers({ host: '^2.0.0' }),
  'soft@1.0.0': peers({ host: '^1.0.0' }, { peerDependenciesMeta: { host: { optional: true } } }),
  'proto@1.0.0': peers({ host: 'optional:^1.0.0' }),
  'kit@1.0.0': { dependencies: { plug: '1.0.0' } },
  'relay@1.0.0': peers({ host: '*' }, { dependencies: { plug: '1.0.0' } }),
  'bundle@1.0.0': { dependencies: { plug: '1.0.0', host: '2.0.0' } },
  'carrier@1.0.0': { dependencies: { host: '1.2.0' } },
  'aging@1.0.0': peers({ host: '^1.0.0' }),
  'aging@1.1.0': peers({ host: '^1.0.0 || ^2.0.0' }),
};

export const broken = app({ host: '2.0.0', plug: '1.0.0' });
export const healthy = app({ host: '1.0.0', plug: '1.0.0' });
export const rejected = { exit: 1, says: ['incompatible', 'host@2.0.0', 'plug@1.0.0'] };

/**
 * Runs `work` in a project with its own registry. The project has the default policy unless `files`
 * says otherwise.
 */
export async function inProject(manager, options, work, { Kind = Project, ...more } = {}) {
  const { token, files, ...rest } = typeof options === 'function' ? options(manager) : options;
  const release = more.release ?? manager;
  if (release.includes('@')) await fetchRelease(release);
  const registry = await startRegistry({ ...PACKAGES, ...rest.packages }, { token });
  const present = Object.entries({ 'peer-policy.json': {}, ...files }).filter(
    ([, content]) => content !== null,
  );
  const project = new Kind(manager, registry, {
    ...rest,
    ...more,
    files: Object.fromEntries(present),
  });
  try {
    await work(project);
  } finally {
    registry.stop();
    project.dispose();
  }
}

const testsWhere = (isQuick) => (name, managers, options, run) => {
  for (const manager of managers) {
    const tags = isQuick(manager, name, [...managers]) ? [] : ['rest'];
    test.concurrent(`${name} [${manager}]`, { tags }, () => inProject(manager, options, run));
  }
};

/** One test for each manager. `npm test` runs one of them, and `npm run test:rest` the others. */
export const scenario = testsWhere((one, name, managers) => one === firstChoice(name, managers));

/** For what differs most between managers, such as when a hook runs. `npm test` runs each kind. */
scenario.onEachKind = testsWhere((manager) => NEWEST_OF_EACH.includes(manager));

/** For a rare case, or a variant of another, that waits long or starts many processes. `npm test` runs none. */
scenario.slow = testsWhere(() => false);

/** Sets one of the manager's resolution settings where that version reads it. */
export function configure(project, name, value) {
  if (project.family === 'yarn' && name === 'overrides')
    project.edit('package.json', (manifest) => (manifest.resolutions = value));
  else if (['npm', 'bun'].includes(project.family))
    project.edit('package.json', (manifest) => (manifest[name] = value));
  else if (project.isOldPnpm)
    project.edit(
      'package.json',
      (manifest) => (manifest.pnpm = { ...manifest.pnpm, [name]: value }),
    );
  else
    project.append(
      project.family === 'yarn' ? '.yarnrc.yml' : 'pnpm-workspace.yaml',
      `\n${name}: ${JSON.stringify(value)}\n`,
    );
}

/** The text of each line under a heading such as `run`. */
export const linesAfter = (output, heading) =>
  Array.from(output.matchAll(new RegExp(`  ${heading}  +(\\S.*)$`, 'gm')), ([, text]) => text);

export const dependenciesOf = (project, file = 'package.json') => project.json(file).dependencies;

export const ourLines = ({ output }) =>
  output.split('\n').filter((line) => /^peer-policy:/.test(line));
