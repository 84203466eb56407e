// In a monorepo, a package in the root's node_modules gets the root's copy of a peer, whatever its
// own workspace declares. npm leaves it there, and Bun moves it.
import { expect } from 'vitest';

import { recorded } from '../support/recorded/index.mjs';
import {
  app,
  dependenciesOf,
  linesAfter,
  monorepo,
  peers,
  scenario,
  workspace,
} from '../support/scenario.mjs';

const packages = {
  'tester@1.0.0': { dependencies: { host: '^1' } },
  'tester@2.0.0': peers({ host: '^2' }),
  'addon@1.0.0': peers({ host: '^1' }),
  'addon@2.0.0': peers({ host: '^2' }),
};
const ON_TWO = { addon: '2.0.0', host: '2.0.0' };

const unchecked = (project) =>
  project.step(async () => void (await project.install({ env: { PEER_POLICY: 'off' } })));

/** `first` is installed before `second` is added, so that its copy is the one at the root. */
const hoisted = (name, first, second, then, { manager = 'npm', kind = recorded, alsoReal } = {}) =>
  kind(
    name,
    [manager],
    {
      alsoReal,
      packages,
      npmrc: 'legacy-peer-deps=true\nnode-linker=hoisted\n',
      files: { 'package.json': monorepo(), 'apps/a/package.json': workspace('a', first) },
    },
    async (project) => {
      await project.adopted();
      project.write('apps/b/package.json', workspace('b', second));
      await unchecked(project);
      await then(project);
    },
  );

async function failure(project) {
  const failing = project.isReplayed
    ? project.peers('check', { exit: 1 })
    : project.install({ exit: 1 });
  return (await failing).output;
}

const finished = async (project, output) => {
  await project.sh(linesAfter(output, 'run')[0]);
  if (project.isReplayed) return;
  await project.frozenInstall();
  expect(await project.findings()).toEqual([]);
};

for (const [name, first, second] of [
  ['declares a newer one', { addon: '1.0.0', host: '1.0.0' }, { modern: '1.0.0', host: '2.0.0' }],
  ['declares an older one', ON_TWO, { aging: '1.0.0', host: '1.0.0' }],
  ['declares the same one', { addon: '1.0.0', host: '1.0.0' }, { modern: '1.0.0', host: '1.0.0' }],
  ['declares none', { addon: '1.0.0', host: '1.0.0' }, { modern: '1.0.0' }],
]) {
  hoisted(
    `the advice moves every workspace, where the asker's own ${name}`,
    first,
    second,
    async (project) => {
      const output = await failure(project);
      expect(output).toContain("lies in the root's node_modules, beside the host of apps/a");
      await project.peers('fix', { exit: 1, says: ['found no edit', 'upgrade'] });
      await finished(project, output);
      expect(dependenciesOf(project, 'apps/a/package.json')).toEqual(ON_TWO);
    },
  );
}

hoisted(
  'a copy that a package brought is displaced from the root workspace',
  { carrier: '1.0.0' },
  { modern: '1.0.0' },
  async (project) => {
    await finished(project, await failure(project));
    expect(project.json('package.json').devDependencies).toEqual({ host: '^2.0.0' });
  },
);

hoisted(
  'a copy that is too new moves the asker, and the advice does not say to declare one',
  { host: '2.0.0' },
  { addon: '1.0.0' },
  async (project) => {
    const output = await failure(project);
    expect(linesAfter(output, 'fix')).toEqual([expect.stringMatching(/apps\/a: move addon$/)]);
    await finished(project, output);
    expect(dependenciesOf(project, 'apps/b/package.json')).toEqual({ addon: '2.0.0' });
  },
);

hoisted(
  'fix --baseline gives the command for what it cannot plan',
  { host: '1.0.0' },
  { modern: '1.0.0', host: '2.0.0' },
  async (project) => {
    await project.peers('baseline');
    const { output } = await project.peers('fix --baseline');
    await project.sh(/: {2}(.* upgrade .*)/.exec(output)[1]);
    expect(project.json('peer-policy.baseline.json').findings).toEqual([]);
  },
  { kind: scenario.slow },
);

hoisted(
  'an upgrade that hoisting defeats is undone, and says what must come first',
  { host: '1.0.0' },
  { addon: '1.0.0', host: '1.0.0' },
  async (project) => {
    const { output } = await project.peers('upgrade addon@2 --write', { exit: 1 });
    await project.sh(/^First, .*: {2}(.* upgrade .*)/m.exec(output)[1]);
    await project.peers('upgrade addon@2 --write');
    expect(dependenciesOf(project, 'apps/b/package.json')).toEqual(ON_TWO);
  },
  { kind: scenario.slow },
);

hoisted(
  "only the asker's workspace moves",
  { addon: '1.0.0', host: '1.0.0' },
  { modern: '1.0.0', host: '1.0.0' },
  async (project) => {
    await finished(project, await failure(project));
    expect(dependenciesOf(project, 'apps/a/package.json').host).toBe('1.0.0');
  },
  { manager: 'bun' },
);

hoisted(
  'fix goes back in place of the hoisted copy',
  { other: '1.0.0' },
  { plug: '1.0.0', host: '2.0.0' },
  async (project) => {
    await project.peers('fix --write');
    if (!project.isReplayed) await project.frozenInstall();
    expect(dependenciesOf(project, 'apps/b/package.json').host).toBe('1.4.0');
  },
);

hoisted(
  'fix does not go back where another workspace keeps the hoisted copy',
  { host: '2.0.0' },
  { plug: '1.0.0', host: '2.0.0' },
  async (project) => {
    await project.peers('fix', { exit: 1, says: ['found no edit', 'plug: no release'] });
  },
);

hoisted(
  'a copy that npm has put out of reach is hoisted again',
  { other: '1.0.0' },
  { aging: '1.1.0', host: '2.0.0' },
  async (project) => {
    const { output } = await project.pm('install host@1.0.0 -w b', {
      exit: 1,
      says: ['out of reach'],
    });
    await finished(project, output);
  },
  { kind: scenario },
);

hoisted(
  "a new peer is hoisted, where the asker's old release had brought another copy",
  { other: '1.0.0' },
  { tester: '1.0.0' },
  async (project) => {
    await project.peers('upgrade tester@2 --write');
    if (!project.isReplayed) await project.frozenInstall();
    expect(dependenciesOf(project, 'apps/b/package.json')).toEqual({
      tester: '2.0.0',
      host: '2.0.0',
    });
  },
  { alsoReal: 'npm' },
);

for (const [way, both, moved] of [
  ['forward', { modern: '1.0.0', host: '1.0.0' }, '2.0.0'],
  ['back', { plug: '1.0.0', host: '2.0.0' }, '1.4.0'],
]) {
  hoisted(
    `fix goes ${way} where every workspace with the copy has the finding`,
    {},
    both,
    async (project) => {
      project.write('apps/a/package.json', workspace('a', both));
      await project.step(async () => void (await failure(project)));
      await project.peers('fix --write');
      if (!project.isReplayed) await project.frozenInstall();
      for (const name of ['a', 'b'])
        expect(dependenciesOf(project, `apps/${name}/package.json`).host).toBe(moved);
    },
  );
}

// As with fdir, which tinyglobby brings, beside the picomatch of micromatch.
recorded(
  "fix replaces the optional peer of a package that is hoisted away from its parent's copy",
  ['npm', 'bun'],
  {
    packages: {
      'finder@1.0.0': peers({ host: '^2' }, { peerDependenciesMeta: { host: { optional: true } } }),
      'walker@1.0.0': { dependencies: { finder: '^1', host: '^2' } },
    },
    npmrc: 'legacy-peer-deps=true\n',
    files: { 'package.json': app({ carrier: '1.0.0', walker: '1.0.0' }) },
  },
  async (project) => {
    await project.installed();
    expect(await project.findings()).toEqual(['incompatible . finder>host 1.2.0']);
    await project.peers('fix --write', { says: [/host +add +2\.0\.0 +temporary/] });
    if (project.isReplayed) return;
    await project.install();
    expect(await project.findings()).toEqual([]);
  },
);
