// From a failed install to a finished upgrade: the advice, `upgrade`, `accept` and `fix
// --baseline`.
import { expect } from 'vitest';
import { HOOKED, NEWEST, PNPM } from '../support/managers.mjs';
import { recorded } from '../support/recorded/index.mjs';
import {
  app,
  configure,
  dependenciesOf,
  linesAfter,
  monorepo,
  peers,
  scenario,
  workspace,
} from '../support/scenario.mjs';

const EVERY_KIND = [...NEWEST, 'npm'];
const releases = (name, versions, fields) =>
  Object.fromEntries(versions.map((version) => [`${name}@${version}`, fields(version)]));
const STEPS = ['1.0.0', '2.0.0', '2.0.1'];

const packages = {
  'host@2.1.0': {},
  'addon@1.0.0': peers({ host: '^1' }),
  'addon@2.0.0': peers({ host: '^2' }),
  'addon@2.1.0': peers({ host: '^2' }, { deprecated: 'broken' }),
  'addon@3.0.0': peers({ host: '^2' }),
  ...releases('@frame/core', STEPS, () => ({})),
  ...releases('@frame/forms', STEPS, (version) => peers({ '@frame/core': version })),
  ...releases('@frame/compiler', STEPS, () => ({})),
};
const project = (dependencies, rest) => ({
  ...rest,
  packages: { ...packages, ...rest?.packages },
  files: { 'package.json': app(dependencies), ...rest?.files },
});
const old = { addon: '1.0.0', host: '1.0.0' };

async function finished(one, line) {
  const { output } = await one.peers(`${line} --write`);
  if (one.isReplayed) return output;
  await one.frozenInstall();
  expect(await one.findings()).toEqual([]);
  return output;
}

scenario(
  'the advice finishes an upgrade, on a clone with only Node and the manager',
  HOOKED,
  project(old),
  async (one) => {
    await one.adopted();
    one.write('package.json', app({ ...old, host: '2.0.0' }));
    one.remove('node_modules');
    one.write('src/index.js', '');
    const { output } = await one.install({ exit: 1, cwd: 'src' });
    const before = one.snapshot();
    await one.sh(linesAfter(output, 'more')[0], { cwd: 'src', says: ['addon'] });
    expect(one.snapshot()).toEqual(before);
    await one.sh(linesAfter(output, 'run')[0], { cwd: 'src' });
    await one.frozenInstall();
    expect(dependenciesOf(one)).toEqual({ addon: '2.0.0', host: '2.0.0' });
  },
);

for (const [added, expected, kind] of [
  ['addon@3.0.0', { addon: '3.0.0', host: '2.1.0' }, scenario.slow],
  ['modern@1.0.0', { addon: '2.0.0', host: '2.1.0', modern: '1.0.0' }, scenario],
]) {
  kind(
    `the advice finishes "add ${added}", which pnpm has not saved`,
    PNPM,
    project(old),
    async (one) => {
      await one.adopted();
      await one.sh(linesAfter((await one.add(added, { exit: 1 })).output, 'run')[0]);
      await one.frozenInstall();
      expect(dependenciesOf(one)).toEqual(expected);
    },
  );
}

scenario(
  'the way back works when pasted',
  NEWEST,
  project({ carrier: '1.0.0', host: '2.0.0', plug: '1.0.0' }),
  async (one) => {
    await one.hookUp();
    const [back] = linesAfter((await one.install({ exit: 1 })).output, 'back');
    await one.sh(back.replace('to go back instead: ', ''));
    expect(dependenciesOf(one).host).toBe('1.2.0');
  },
);

scenario(
  'the way back changes only one of two workspaces with one name',
  ['pnpm10', 'pnpm12'],
  {
    files: {
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', { host: '2.0.0', plug: '1.0.0' }),
      'libs/web/package.json': workspace('web', { carrier: '1.0.0' }),
    },
  },
  async (one) => {
    await one.hookUp();
    const [back] = linesAfter((await one.install({ exit: 1 })).output, 'back');
    await one.sh(back.replace('to go back instead: ', ''));
    expect([
      dependenciesOf(one, 'apps/web/package.json').host,
      dependenciesOf(one, 'libs/web/package.json').host,
    ]).toEqual(['1.2.0', undefined]);
  },
);

recorded(
  'upgrade holds its target and keeps a family on one version, in the style of each range',
  ['yarn3', 'yarn4', 'pnpm9', 'pnpm12', 'npm'],
  project({
    '@frame/compiler': '~1.0.0',
    '@frame/core': '^1.0.0',
    '@frame/forms': '^1.0.0',
    other: '1.0.0',
  }),
  async (one) => {
    await one.installed();
    await finished(one, 'upgrade @frame/core@2.0.0');
    expect(dependenciesOf(one)).toEqual({
      '@frame/compiler': '~2.0.0',
      '@frame/core': '^2.0.0',
      '@frame/forms': '^2.0.0',
      other: '1.0.0',
    });
    if (!one.isReplayed) expect(one.read(one.lockfile)).not.toContain('2.0.1');
  },
);

recorded(
  'upgrade names a blocker, and goes through after its accept line',
  EVERY_KIND,
  project({ ...old, relay: '1.0.0' }),
  async (one) => {
    await one.adopted();
    const before = one.snapshot();
    const { output } = await one.peers('upgrade host@2 --write', {
      exit: 1,
      says: ['relay@1.0.0 › plug@1.0.0', 'the newest that works is 1.4.0'],
    });
    expect(
      JSON.parse((await one.peers('upgrade host@2 --json', { exit: 1 })).stdout),
    ).toMatchObject({
      schemaVersion: 1,
      ok: false,
      edits: [
        { file: 'package.json', package: 'host', from: '1.0.0', to: '2.1.0' },
        { package: 'addon', to: '2.0.0' },
      ],
      blockers: [
        {
          package: 'relay',
          version: '1.0.0',
          peer: 'host',
          range: '^1.0.0',
          path: ['relay@1.0.0', 'plug@1.0.0'],
        },
      ],
    });
    expect(one.snapshot()).toEqual(before);

    const accept = /accept it: +(.*)/.exec(output)[1];
    await one.sh(accept);
    await one.sh(`${accept} --expires 2999-01-01`, { says: ['Nothing was changed'] });
    await finished(one, 'upgrade host@2');
    if (one.isReplayed) return;
    expect((await one.report()).accepted).toMatchObject([{ package: 'plug', found: '2.1.0' }]);
  },
);

scenario(
  'upgrade passes over a release that is too young for the manager',
  ['yarn4', 'pnpm10', 'pnpm11', 'npm'],
  (manager) =>
    project(old, {
      packages: { 'host@2.2.0': { published: new Date(Date.now() - 3_600_000).toJSON() } },
      settings: `${manager === 'yarn4' ? 'npmMinimalAgeGate' : 'minimumReleaseAge'}: 1440\n`,
      npmrc: manager === 'npm' ? 'min-release-age=1\n' : '',
    }),
  async (one) => {
    await one.installed();
    await one.peers('upgrade host@2.2.0', { exit: 2, says: ['minimum release age'] });
    await finished(one, 'upgrade host');
    expect(dependenciesOf(one).host).toBe('2.1.0');
  },
);

recorded(
  'upgrade changes a catalog for all its users, and widens a library',
  ['yarn4', 'pnpm9', 'pnpm12'],
  {
    packages,
    settings: 'catalog:\n  host: ^1.0.0 # shared\n',
    files: {
      'package.json': monorepo(),
      'apps/a/package.json': workspace('a', { host: 'catalog:', ui: 'workspace:*' }),
      'apps/b/package.json': workspace('b', { addon: '1.0.0', host: 'catalog:' }),
      'apps/c/package.json': workspace('c', { host: '1.0.0', plug: '1.0.0' }),
      'libs/ui/package.json': workspace(
        'ui',
        {},
        peers({ host: '^1' }, { devDependencies: { host: 'catalog:' } }),
      ),
    },
  },
  async (one) => {
    await one.installed();
    expect(await finished(one, 'upgrade host@2 --workspace a')).toContain('widened');
    if (one.family === 'pnpm')
      expect(one.read('pnpm-workspace.yaml')).toContain('host: ^2.1.0 # shared');
    expect(one.json('libs/ui/package.json').peerDependencies.host).toBe('^1 || ^2');
    expect(['b', 'c'].map((name) => dependenciesOf(one, `apps/${name}/package.json`))).toEqual([
      { addon: '2.0.0', host: 'catalog:' },
      { host: '1.0.0', plug: '1.0.0' },
    ]);
  },
);

recorded(
  'upgrade changes the override that decides a version',
  EVERY_KIND,
  project(old),
  async (one) => {
    configure(one, 'overrides', { host: '1.0.0' });
    await one.installed();
    await finished(one, 'upgrade host@2');
    expect(dependenciesOf(one)).toEqual({ addon: '2.0.0', host: '2.1.0' });
  },
);

recorded(
  'upgrade splits no singleton',
  EVERY_KIND,
  {
    packages: {
      ...packages,
      'user@1.0.0': { dependencies: { host: '^1.0.0' } },
      'user@2.0.0': { dependencies: { host: '^2.0.0' } },
    },
    files: {
      'package.json': monorepo(),
      'peer-policy.json': { singletons: ['host'] },
      'apps/web/package.json': workspace('web', { host: '1.4.0', ui: '*', user: '1.0.0' }),
      'libs/ui/package.json': workspace('ui', { host: '1.4.0' }),
    },
  },
  async (one) => {
    if (one.family === 'pnpm')
      one.edit('apps/web/package.json', ({ dependencies }) => (dependencies.ui = 'workspace:*'));
    await one.installed();
    const { output } = await one.peers('upgrade host@2 --workspace web', { exit: 1 });
    await finished(one, /To take it: .* (upgrade .*)/.exec(output)[1]);
    expect([
      dependenciesOf(one, 'apps/web/package.json').user,
      dependenciesOf(one, 'libs/ui/package.json').host,
    ]).toEqual(['2.0.0', '2.1.0']);
  },
);

recorded(
  'upgrade keeps an alias, leaves a folder, and says what wants a newer Node',
  NEWEST,
  project(
    { host: 'npm:fork@1.2.0', local: 'file:./vendor/local' },
    {
      packages: { 'fork@2.0.0': { engines: { node: '>=99' } } },
      files: { 'vendor/local/package.json': workspace('local', {}, peers({ host: '^1' })) },
    },
  ),
  async (one) => {
    one.edit('package.json', (manifest) => (manifest.engines = { node: '>=18' }));
    await one.installed();
    await one.peers('upgrade host', {
      exit: 1,
      says: [
        'npm:fork@1.2.0 → npm:fork@2.0.0',
        'wants Node >=99',
        'local: it comes from file:./vendor/local',
      ],
    });
    await one.peers('upgrade local', { exit: 2, says: ['not swapped for a download'] });
  },
);

recorded(
  'upgrade refuses what it cannot plan, with the cause',
  NEWEST,
  project({ host: '1.2.0', relay: '1.0.0' }),
  async (one) => {
    await one.installed();
    for (const [line, cause] of [
      ['hots', 'Did you mean host?'],
      ['host@9', 'Its latest is 2.1.0'],
      ['host@1.0.0', 'only goes forward'],
      ['plug', 'it comes with relay'],
      ['host --workspace nowhere', '"nowhere" is not a workspace'],
    ]) {
      await one.peers(`upgrade ${line}`, { exit: 2, says: [cause] });
    }
  },
);

scenario(
  'fix --baseline pays off what it can, prunes it, and never goes back a major',
  EVERY_KIND,
  project({ addon: '1.0.0', host: '2.0.0', plug: '1.0.0' }),
  async (one) => {
    await one.installed();
    await one.peers('baseline');
    await one.peers('fix', { says: ['fix --baseline'] });
    expect(JSON.parse((await one.peers('fix --baseline --json')).stdout)).toMatchObject({
      ok: true,
      blockers: [{ package: 'plug' }],
    });
    await one.peers('check --all', { says: [/the baseline.*: 2 findings[^]*addon@1[^]*plug@1/] });
    await one.peers('fix --baseline', {
      says: [/1 finding would stay in the baseline:[^]*plug@1/],
    });
    // npm itself refuses the peer that stays in the baseline, as it did before.
    const exit = one.family === 'npm' ? 1 : 0;
    const staying = exit === 0 ? [/1 finding stays in the baseline:[^]*plug@1/] : [];
    await one.peers('fix --baseline --write', {
      exit,
      says: ['The edits are applied', ...staying],
    });
    await one.frozenInstall({ exit });
    expect(dependenciesOf(one)).toEqual({ addon: '2.0.0', host: '2.0.0', plug: '1.0.0' });
    expect(one.json('peer-policy.baseline.json').findings.map((entry) => entry.package)).toEqual([
      'plug',
    ]);
  },
);

recorded(
  'accept adds the narrowest exception, and keeps the comments',
  EVERY_KIND,
  project(
    { host: '2.0.0', plug: '1.0.0', second: '1.0.0' },
    { files: { 'peer-policy.json': '{\n\t"singletons": [] // ours\n}\n' } },
  ),
  async (one) => {
    await one.installed();
    await one.peers('accept other --reason r', { exit: 2, says: ['no finding matches'] });
    await one.peers('accept host', { exit: 2, says: ['--reason'] });
    await one.peers('accept host --reason r --expires soon', { exit: 2, says: ['YYYY-MM-DD'] });
    await one.peers('accept host --package plug --reason tested');
    await one.peers('accept host --package plug --reason again', { says: ['Nothing was changed'] });
    const exception =
      '{ "rule": "incompatible", "peer": "host", "package": "plug", "found": "^2", "reason": "tested" }';
    expect(one.read('peer-policy.json')).toBe(
      `{\n\t"singletons": [], // ours\n\t"exceptions": [\n\t\t${exception}\n\t]\n}\n`,
    );
    expect(await one.findings()).toEqual(['incompatible . second>host 2.0.0']);
  },
);

scenario(
  'the advice adds a missing peer in the version that the project has',
  ['yarn3', 'yarn4'],
  project({ carrier: '1.0.0', plug: '1.0.0' }),
  async (one) => {
    await one.hookUp();
    await one.sh(linesAfter((await one.install({ exit: 1 })).output, 'run')[0]);
    expect(dependenciesOf(one).host).toBe('1.2.0');
  },
);

recorded(
  'a member of a family that skipped the release takes its last one before it',
  NEWEST,
  project(
    { '@suite/core': '1.0.0', '@suite/mdx': '1.0.0', '@suite/rules': '1.0.0' },
    {
      packages: {
        ...releases(
          '@suite/rules',
          ['1.0.0', '1.1.0', '1.2.0', '2.0.0', '2.1.0', '2.2.0', '2.3.0'],
          () => ({}),
        ),
        ...releases(
          '@suite/core',
          ['1.0.0', '1.1.0', '1.2.0', '2.0.0', '2.1.0', '2.2.0'],
          () => ({}),
        ),
        ...releases('@suite/mdx', ['1.0.0', '1.1.0', '1.2.0', '2.0.0', '2.1.0'], () => ({})),
      },
    },
  ),
  async (one) => {
    await one.adopted();
    await finished(one, 'upgrade @suite/core@2');
    expect(dependenciesOf(one)).toEqual({
      '@suite/core': '2.2.0',
      '@suite/mdx': '2.1.0',
      '@suite/rules': '2.2.0',
    });
  },
);

scenario(
  "a workspace keeps its undeclared peer when another workspace's copy moves",
  ['pnpm10', 'pnpm12'],
  {
    packages: {
      ...packages,
      'tester@1.0.0': peers({ addon: '>=1' }),
    },
    files: {
      'package.json': monorepo(),
      'apps/web/package.json': workspace('web', old),
    },
  },
  async (one) => {
    await one.adopted();
    one.write('libs/ui/package.json', workspace('ui', { tester: '1.0.0', host: '1.0.0' }));
    await one.install();
    expect(await finished(one, 'upgrade addon@2 --workspace apps/web')).toMatch(
      /addon +add +1.0.0 +keeps the copy that it had, which would else become 2.0.0$/m,
    );
    expect(dependenciesOf(one, 'libs/ui/package.json')).toEqual({ tester: '1.0.0', ...old });
  },
);

for (const [file, manifest] of [
  ['libs/web/package.json', (dependencies) => workspace('@team/web', dependencies)],
  ['package.json', (dependencies) => monorepo({ name: undefined, dependencies })],
]) {
  scenario(
    `the way back, pasted in another workspace's folder, changes ${file} alone`,
    [...EVERY_KIND, 'pnpm9', 'yarn3', 'bun'],
    {
      npmrc: 'legacy-peer-deps=true\n',
      files: {
        'package.json': monorepo(),
        'apps/web/package.json': workspace('web', { carrier: '1.0.0' }),
        [file]: manifest({ host: '2.0.0', plug: '1.0.0' }),
      },
    },
    async (one) => {
      const cwd = 'apps/web';
      await one.installed();
      const [back] = linesAfter((await one.peers('check', { exit: 1, cwd })).output, 'back');
      await one.sh(back.replace('to go back instead: ', ''), { cwd });
      expect(dependenciesOf(one, file).host).toMatch(/^\^?1\.2\.0$/);
      expect(dependenciesOf(one, 'apps/web/package.json')).toEqual({ carrier: '1.0.0' });
      expect(await one.findings()).toEqual([]);
    },
  );
}

scenario.slow(
  'a member that a family has since dropped follows while it can, and is then named',
  ['pnpm12'],
  project(
    { '@suite/core': '1.0.0', '@suite/extras': '1.0.0' },
    {
      packages: {
        ...releases('@suite/core', ['1.0.0', '2.0.0', '3.0.0', '3.1.0', '3.2.0'], () => ({})),
        ...releases('@suite/extras', ['1.0.0', '2.0.0'], () => ({})),
      },
    },
  ),
  async (one) => {
    await one.adopted();
    expect(await finished(one, 'upgrade @suite/core@2')).not.toContain('Left as it is');
    expect(await finished(one, 'upgrade @suite/core@3')).toContain(
      'Left as it is: @suite/extras@2.0.0 was released with @suite/core, and has no usable 3.',
    );
    expect(dependenciesOf(one)).toEqual({ '@suite/core': '3.2.0', '@suite/extras': '2.0.0' });
  },
);

recorded(
  'an undeclared peer moves to a copy that the lockfile has, not to the nearest major',
  ['npm'],
  project(
    { carrier: '1.0.0', porter: '1.0.0', wide: '1.0.0' },
    {
      npmrc: 'legacy-peer-deps=true\n',
      packages: {
        'host@3.0.0': {},
        'host@3.1.0': {},
        'porter@1.0.0': { dependencies: { host: '3.0.0' } },
        'wide@1.0.0': peers({ host: '>=2' }),
      },
    },
  ),
  async (one) => {
    await one.locked();
    await finished(one, 'fix');
    expect(dependenciesOf(one).host).toBe('3.0.0');
  },
);

recorded(
  "an override of a package's peer range does not outlast the major that it names",
  ['npm', 'pnpm12', 'bun'],
  {
    packages: { 'host@3.0.0': {}, 'plug@2.0.0': peers({ host: '^3' }) },
    files: { 'package.json': app({ host: '2.0.0', plug: '1.0.0' }) },
  },
  async (one) => {
    const allowing = (host) => (one.family === 'pnpm' ? { 'plug>host': host } : { plug: { host } });
    configure(one, 'overrides', allowing('^2'));
    await one.installed();
    await finished(one, 'upgrade host@3');
    expect(dependenciesOf(one)).toEqual({ host: '3.0.0', plug: '2.0.0' });
  },
);

recorded(
  'the types of a package follow its major',
  ['pnpm12'],
  project(
    { '@frame/core': '1.0.0', '@types/frame__core': '1.0.0' },
    { packages: releases('@types/frame__core', ['1.0.0', '2.0.3'], () => ({})) },
  ),
  async (one) => {
    await one.adopted();
    expect(await finished(one, 'upgrade @frame/core@2')).not.toContain('Left as it is');
    expect(dependenciesOf(one)).toEqual({ '@frame/core': '2.0.1', '@types/frame__core': '2.0.3' });
  },
);

recorded(
  'two blockers are told from the target that they block',
  ['pnpm12'],
  project({ host: '1.0.0', plug: '1.0.0', second: '1.0.0' }),
  async (one) => {
    await one.adopted();
    await one.peers('upgrade host@2', {
      exit: 1,
      says: ['Without plug and second, host 2.1.0 works.'],
    });
  },
);
