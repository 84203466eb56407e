// `outdated`, `--keep` and the two workflows of docs/ci.md, on the real managers.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { GUARDED, HOOKED, NEWEST } from '../support/managers.mjs';
import { recorded } from '../support/recorded/index.mjs';
import { app, dependenciesOf, monorepo, peers, scenario, workspace } from '../support/scenario.mjs';

const MANAGERS = [...HOOKED, ...GUARDED];
const EACH_KIND = [...NEWEST, ...GUARDED];

const reportOf = async (project, line, exit) =>
  JSON.parse((await project.peers(`outdated --json ${line}`.trim(), { exit })).stdout);

recorded(
  'outdated changes nothing, and its command goes through',
  MANAGERS,
  {
    packages: { 'host@3.0.0': {} },
    files: { 'package.json': app({ host: '1.0.0', aging: '1.0.0' }) },
  },
  async (project) => {
    await project.adopted();
    const before = project.snapshot();
    const { packages } = await reportOf(project, '', 1);
    expect(project.snapshot()).toEqual(before);
    expect(packages).toMatchObject([
      { package: 'aging', resolvable: '1.1.0', with: [], blockers: [] },
      {
        package: 'host',
        current: ['1.0.0'],
        resolvable: '2.0.0',
        latest: '3.0.0',
        with: [{ package: 'aging', to: '1.1.0' }],
        blockers: [{ package: 'aging', peer: 'host' }],
      },
    ]);
    const { stdout } = await project.peers('upgrade host@3.0.0 --json', { exit: 1 });
    expect(packages[1].blockers).toEqual(JSON.parse(stdout).blockers);

    await project.sh(`${packages[1].command} --write`);
    if (!project.isReplayed) await project.frozenInstall();
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', aging: '1.1.0' });
  },
);

scenario(
  'a watched upgrade exits 1 on the day that its blocker has a release, and not for a patch',
  EACH_KIND,
  { files: { 'package.json': app({ host: '1.0.0', plug: '1.0.0' }) } },
  async (project) => {
    await project.adopted();
    await project.peers('outdated host@2', { says: ['Blocked', 'plug wants ^1.0.0'] });
    project.registry.publish('plug@1.1.0', peers({ host: '^1 || ^2' }));
    await project.peers('outdated host@2', { exit: 1, says: ['upgrade host@2', 'with plug'] });
  },
);

recorded(
  'a package that the registry does not answer for costs its row, and exit 2 only if nothing is ready',
  EACH_KIND,
  { files: { 'package.json': app({ host: '1.0.0', other: '1.0.0' }) } },
  async (project) => {
    await project.adopted();
    project.registry.intercept(
      (path, response) => path === 'other' && response.writeHead(500).end(),
    );
    expect(await reportOf(project, '', 1)).toMatchObject({
      packages: [{ package: 'host', resolvable: '2.0.0' }],
      unanswered: [{ package: 'other' }],
    });
    await project.peers('outdated other', { exit: 2, says: ['Cannot tell', 'status 500'] });
  },
);

scenario(
  'the command for an exception that a deep package has outlived makes it needless',
  EACH_KIND,
  {
    packages: {
      'inner@1.0.0': peers({ host: '^1' }),
      'outer@1.0.0': peers({ host: '*' }, { dependencies: { inner: '^1.0.0' } }),
    },
    npmrc: 'legacy-peer-deps=true\n',
    files: {
      'package.json': app({ host: '2.0.0', outer: '1.0.0' }),
      'peer-policy.json': { exceptions: [{ package: 'inner', reason: 'tested' }] },
    },
  },
  async (project) => {
    await project.adopted();
    expect((await reportOf(project, '', 0)).repairable).toEqual([]);
    project.registry.publish('inner@1.1.0', peers({ host: '^1 || ^2' }));
    const { repairable } = await reportOf(project, '', 1);
    expect(repairable).toMatchObject([{ package: 'inner', peer: 'host', release: '1.1.0' }]);
    await project.sh(`${repairable[0].command} --write`, { says: ['unused-exception'] });
    project.write('peer-policy.json', {});
    await project.frozenInstall();
  },
);

recorded(
  '--keep adds the release that fits, and blocks one that does not',
  EACH_KIND,
  {
    packages: { 'addon@1.0.0': peers({ host: '^1' }), 'addon@2.0.0': peers({ host: '^2' }) },
    files: { 'package.json': app({ host: '1.0.0' }) },
  },
  async (project) => {
    await project.adopted();
    await project.peers('upgrade addon@2 --add --keep host', {
      exit: 1,
      says: ['--keep holds host'],
    });
    await project.peers('upgrade addon --add --keep host --write', { says: ['2.0.0 is newer'] });
    if (!project.isReplayed) await project.frozenInstall();
    expect(dependenciesOf(project)).toEqual({ host: '1.0.0', addon: '1.0.0' });
  },
);

/** The command of the workflow that finishes a bot's branch, as the docs have it. */
const forBots = () =>
  /run: node \.peer-policy (upgrade .*)/.exec(
    fs.readFileSync(join(import.meta.dirname, '../../docs/ci.md'), 'utf8'),
  )[1];

for (const hasLockfile of [true, false])
  (hasLockfile ? scenario.slow : scenario)(
    `a bot's branch ${hasLockfile ? 'with' : 'without'} its lockfile is finished, and no script runs`,
    MANAGERS,
    {
      packages: { 'eager@1.0.0': peers({ host: '^1' }) },
      npmrc: 'legacy-peer-deps=true\n',
      files: {
        'package.json': monorepo(),
        'apps/web/package.json': workspace('web', { host: '1.0.0', eager: '1.0.0' }),
      },
    },
    async (project) => {
      const mark = join(project.home, 'ran');
      const scripts = { postinstall: `node -e "fs.writeFileSync('${mark}', '')"` };
      project.registry.publish('eager@2.0.0', peers({ host: '^2' }, { scripts }));
      // Each manager is told that the script may run.
      project.edit('package.json', (manifest) => {
        manifest.trustedDependencies = ['eager'];
        manifest.dependenciesMeta =
          project.family === 'yarn' ? { eager: { built: true } } : undefined;
      });
      if (project.family === 'pnpm')
        project.append('pnpm-workspace.yaml', 'dangerouslyAllowAllBuilds: true\n');
      await project.adopted();
      project.edit('apps/web/package.json', ({ dependencies }) => (dependencies.host = '2.0.0'));
      if (hasLockfile) await project.install({ env: { PEER_POLICY: 'off' } });
      project.remove('node_modules', 'apps/web/node_modules', '.pnp.cjs', '.yarn/install-state.gz');

      await project.peers(forBots(), { env: { CI: 'true' }, says: ['eager'] });
      expect([fs.existsSync(mark), project.has('node_modules/eager')]).toEqual([false, false]);
      expect(dependenciesOf(project, 'apps/web/package.json')).toEqual({
        host: '2.0.0',
        eager: '2.0.0',
      });
      await project.peers(forBots(), { env: { CI: 'true' }, says: ['No move is left to finish'] });
      await project.frozenInstall();
      expect(fs.existsSync(mark)).toBe(true);
    },
  );

scenario(
  'upgrade without a name exits 1 for a failure that no move ends',
  NEWEST,
  {
    packages: { 'odd@1.0.0': peers({ host: 'not a range' }) },
    files: {
      'package.json': app({ host: '1.0.0', odd: '1.0.0' }),
      'peer-policy.json': { rules: { 'invalid-range': 'error' } },
    },
  },
  async (project) => {
    await project.installed();
    await project.peers('upgrade', { exit: 1, says: ['invalid-range'] });
    await project.peers('upgrade --add', { exit: 2, says: ['name the package to add'] });
  },
);
