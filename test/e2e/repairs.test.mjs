// Advice that works when pasted, and `fix`.
import { expect } from 'vitest';
import { HOOKED, NEWEST, PNPM } from '../support/managers.mjs';
import { recorded } from '../support/recorded/index.mjs';
import {
  app,
  broken,
  configure,
  dependenciesOf,
  linesAfter,
  monorepo,
  peers,
  scenario,
  workspace,
} from '../support/scenario.mjs';

const view = {
  'view@18.3.1': {},
  'view@19.1.0': {},
  'view-dom@18.3.1': peers({ view: '^18.3.1' }),
  'view-dom@19.1.0': peers({ view: '^19.1.0' }),
  'memo@1.0.0': peers({ view: '^17.0.0 || ^18.0.0' }),
  'dnd@1.0.0': peers(
    { view: '^17.0.0 || ^18.0.0', 'view-dom': '^17.0.0 || ^18.0.0' },
    { dependencies: { memo: '1.0.0' } },
  ),
};
const toolbox = { 'toolbox@1.0.0': { dependencies: { relay: '1.0.0' } } };
const onView19 = { dnd: '1.0.0', view: '^19.1.0', 'view-dom': '^19.1.0' };
const twoApps = {
  packages: view,
  files: {
    'package.json': monorepo(),
    'apps/a/package.json': workspace('a', onView19),
    'apps/b/package.json': workspace('b', onView19),
  },
};

scenario('the exceptions work when pasted', NEWEST, twoApps, async (project) => {
  await project.hookUp();
  const { output } = await project.install({ exit: 1 });
  project.write(
    'peer-policy.json',
    `{ "exceptions": [${linesAfter(output, 'accept').join(',')}] }`,
  );
  await project.install();
  expect(await project.findings()).toEqual([]);
});

for (const [name, managers, dependencies] of [
  ['a gap', ['yarn3', 'yarn4'], { kit: '1.0.0' }],
  ['two gaps', ['yarn4'], { kit: '1.0.0', toolbox: '1.0.0' }],
  ['a gap below a host', ['yarn4'], { host: '1.0.0', kit: '1.0.0' }],
  ["a package's own copy", ['yarn4', 'pnpm9', 'pnpm12'], { bundle: '1.0.0' }],
]) {
  scenario(
    `the snippet for ${name} works when pasted`,
    managers,
    { packages: toolbox, files: { 'package.json': app(dependencies) } },
    async (project) => {
      await project.hookUp();
      const [, file, snippet] = /add this to (\S+)\n.*? {10,}(.*)/.exec(
        (await project.install({ exit: 1 })).output,
      );
      project.write(
        file,
        file.endsWith('.json')
          ? project.read(file).replace('{', `{ ${snippet},`)
          : `${project.read(file)}\n${snippet}\n`,
      );
      await project.install();
      expect(await project.findings()).toEqual([]);
    },
  );
}

function fixes(name, managers, options, then) {
  recorded(`fix: ${name}`, managers, options, async (project) => {
    options.before?.(project);
    await project.installed();
    const { output } = await project.peers('fix --write');
    await then(project, output);
    if (project.isReplayed) return;
    if (project.family !== 'npm') await project.frozenInstall();
    expect(await project.findings()).toEqual([]);
  });
}
fixes(
  'upgrades the plugin before it downgrades the host',
  [...HOOKED, 'npm'],
  { files: { 'package.json': app({ aging: '1.0.0', carrier: '1.0.0', host: '2.0.0' }) } },
  (project) => {
    expect(dependenciesOf(project)).toMatchObject({ aging: '1.1.0', host: '2.0.0' });
  },
);

fixes(
  'adds a missing peer beside its requester, at a version that suits all',
  NEWEST,
  {
    packages: { 'picky@1.0.0': peers({ host: '>=1.1.0 <1.3.0' }) },
    files: {
      'package.json': app(undefined, { devDependencies: { picky: '^1.0.0', plug: '^1.0.0' } }),
    },
  },
  (project) => {
    expect(project.json('package.json').devDependencies).toEqual({
      host: '~1.2.0',
      picky: '^1.0.0',
      plug: '^1.0.0',
    });
  },
);

fixes(
  'prefers a version in the lockfile',
  NEWEST,
  {
    alsoReal: 'yarn4',
    files: { 'package.json': app({ carrier: '^1.0.0', host: '^2.0.0', plug: '^1.0.0' }) },
  },
  (project) => {
    expect(dependenciesOf(project).host).toBe('^1.2.0');
    if (!project.isReplayed) expect(project.read(project.lockfile)).not.toContain('1.4.0');
  },
);

fixes(
  'moves a host and its renderer together, and calls out the major',
  NEWEST,
  twoApps,
  (project, output) => {
    expect(dependenciesOf(project, 'apps/a/package.json')).toEqual({
      dnd: '1.0.0',
      view: '^18.3.1',
      'view-dom': '^18.3.1',
    });
    expect(output).toMatch(
      /view +\^19.1.0 → \^18.3.1 +goes back a major[^]*✖ dnd: no release[^]*upgrade view@19.1.0 view-dom@19.1.0/,
    );
  },
);

fixes(
  'adds the peers of what it adds',
  NEWEST,
  {
    packages: { 'addon@1.0.0': peers({ plug: '^1.0.0' }) },
    files: { 'package.json': app({ addon: '^1.0.0' }) },
  },
  (project) => {
    expect(dependenciesOf(project)).toEqual({ addon: '^1.0.0', host: '^1.4.0', plug: '^1.0.0' });
  },
);

fixes(
  'upgrades the dependency that leads to a plugin',
  NEWEST,
  {
    packages: {
      'suite@1.0.0': peers({ host: '*' }, { dependencies: { aging: '1.0.0' } }),
      'suite@1.1.0': peers({ host: '*' }, { dependencies: { aging: '1.1.0' } }),
    },
    files: { 'package.json': app({ host: '2.0.0', suite: '1.0.0' }) },
  },
  (project) => {
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', suite: '1.1.0' });
  },
);

recorded(
  'fix: upgrades a plugin deep in the graph that its parent allows',
  NEWEST,
  {
    packages: {
      'late@1.0.0': peers({ host: '^1.0.0' }),
      'suite@1.0.0': peers({ host: '*' }, { dependencies: { late: '^1.0.0' } }),
    },
    files: { 'package.json': app({ host: '2.0.0', suite: '1.0.0' }) },
  },
  async (project) => {
    await project.installed();
    project.registry.publish('late@1.1.0', peers({ host: '*' }));
    project.remove('../.cache');
    await project.peers('fix --write', { says: ['late@1.1.0 takes host@2.0.0'] });
    expect(dependenciesOf(project).host).toBe('2.0.0');
    if (!project.isReplayed) expect(await project.findings()).toEqual([]);
  },
);

fixes(
  'closes a gap with packageExtensions',
  HOOKED,
  { files: { 'package.json': app({ kit: '1.0.0' }) } },
  (project, output) => {
    expect(output).toContain('packageExtensions › kit@* › dependencies › host');
    expect(dependenciesOf(project)).toEqual({ kit: '1.0.0' });
  },
);

fixes(
  'has a gap pass on the copy that the workspace has',
  ['yarn4'],
  { files: { 'package.json': app({ host: '1.0.0', kit: '1.0.0' }) } },
  (project) => {
    expect(project.read('.yarnrc.yml')).toMatch(/kit@\*:\n {4}peerDependencies:\n {6}host: "\*"/);
  },
);

fixes(
  'edits the catalog, for every workspace that uses it',
  ['yarn4', 'pnpm9', 'pnpm12'],
  {
    packages: { 'picky@1.0.0': peers({ host: '<1.3.0 || 2' }) },
    settings: "catalog:\n  host: '^2.0.0' # shared\n",
    files: {
      'package.json': monorepo(),
      'apps/a/package.json': workspace('a', { host: 'catalog:', plug: '1.0.0' }),
      'apps/b/package.json': workspace('b', { host: 'catalog:', picky: '1.0.0' }),
    },
  },
  (project) => {
    if (project.family === 'pnpm')
      expect(project.read('pnpm-workspace.yaml')).toContain("host: '~1.2.0' # shared");
    expect(dependenciesOf(project, 'apps/a/package.json').host).toBe('catalog:');
  },
);

fixes(
  'edits the override that holds a version',
  ['yarn4'],
  {
    files: { 'package.json': broken },
    before: (project) => configure(project, 'overrides', { host: '2.0.0' }),
  },
  (project) => {
    expect(project.json('package.json').resolutions).toEqual({ host: '1.4.0' });
  },
);

fixes(
  'links a sibling workspace',
  NEWEST,
  {
    files: {
      'package.json': monorepo(),
      'libs/host/package.json': workspace('host'),
      'apps/web/package.json': workspace('web', { plug: '1.0.0' }),
    },
  },
  (project) => {
    expect(dependenciesOf(project, 'apps/web/package.json').host).toBe('workspace:^');
  },
);

scenario(
  'fix: keeps formatting and line ends',
  NEWEST,
  { files: { 'package.json': broken } },
  async (project) => {
    await project.installed();
    const text = (version) =>
      `{\r\n\t"name": "app",\r\n\t"files": ["a", "b"],\r\n\t"dependencies": {\r\n\t\t"plug": "1.0.0",\r\n\t\t"host": "${version}"\r\n\t}\r\n}`;
    project.write('package.json', text('2.0.0'));
    await project.peers('fix', { exit: 1, says: ['2.0.0 → 1.4.0', 'Nothing was changed'] });
    expect(project.read('package.json')).toBe(text('2.0.0'));
    await project.peers('fix --write');
    expect(project.read('package.json')).toBe(text('1.4.0'));
  },
);

scenario(
  'fix: repairs what it can, and names the conflict',
  NEWEST,
  {
    packages: { 'needy@1.0.0': peers({ other: '*' }) },
    files: {
      'package.json': app({ host: '2.0.0', modern: '1.0.0', needy: '1.0.0', plug: '1.0.0' }),
    },
  },
  async (project) => {
    await project.installed();
    await project.peers('fix --write', {
      exit: 1,
      says: [
        'plug: no release from 1.0.0 on takes host 2',
        'Going back does not work either: modern@1.0.0 wants host ^2.0.0.',
        '"package": "plug"',
      ],
    });
    expect(dependenciesOf(project)).toMatchObject({ host: '2.0.0', other: '1.0.0' });
  },
);

for (const [name, release, says] of [
  ['the install fails', { dependencies: { unpublished: '1.0.0' } }, 'the install failed'],
  // Nothing has told the planner that a package two levels down has gained a peer.
  ['the result is worse', { dependencies: { middle: '1.0.0' } }, 'a new problem'],
]) {
  scenario(
    `fix: puts everything back if ${name}`,
    NEWEST,
    {
      packages: {
        'aging@1.1.0': release,
        'middle@1.0.0': { dependencies: { other: '^2.0.0' } },
        'other@2.0.0': { dependencies: { bundle: '1.0.0' } },
      },
      files: { 'package.json': app({ aging: '1.0.0', host: '2.0.0', other: '1.0.0' }) },
    },
    async (project) => {
      await project.installed();
      const before = project.snapshot();
      await project.peers('fix --write', { exit: 1, says: [says, 'back as it was'] });
      expect(project.snapshot()).toEqual(before);
    },
  );
}

scenario.onEachKind(
  'fix: puts everything back if it is interrupted',
  NEWEST,
  { files: { 'package.json': app({ plug: '1.0.0' }) } },
  async (project) => {
    await project.installed();
    const before = project.snapshot();
    let watcher;
    const onStart = (child) =>
      (watcher = setInterval(
        () =>
          project.read('package.json').includes('"host"') &&
          (clearInterval(watcher), child.kill('SIGINT')),
        2,
      ));
    const { status } = await project
      .cli('fix --write', { exit: 'any', says: ['interrupted'], onStart })
      .finally(() => clearInterval(watcher));
    expect([status, project.snapshot()]).toEqual([1, before]);
  },
);

scenario(
  'fix: offline, says so and offers what the lockfile has',
  [...NEWEST, 'pnpm9', 'pnpm11'],
  { files: { 'package.json': app({ carrier: '^1.0.0', host: '2.0.0', plug: '^1.0.0' }) } },
  async (project) => {
    await project.installed();
    project.registry.stop();
    project.remove('../.cache');
    await project.peers('fix', {
      exit: 1,
      says: ['offline', /to go back instead: \w+ add host@1.2.0/],
    });
  },
);

scenario(
  "fix: uses the manager's credentials",
  ['yarn3', 'yarn4', ...PNPM],
  {
    token: 'made-up',
    settings: 'npmAlwaysAuth: true\nnpmAuthToken: made-up\n',
    files: { 'package.json': app({ plug: '1.0.0' }) },
  },
  async (project) => {
    project.write(
      '../.npmrc',
      `${project.registry.url.slice('http:'.length)}/:_authToken=made-up\n`,
    );
    if (project.family === 'pnpm')
      project.write(
        'pnpm-workspace.yaml',
        project.read('pnpm-workspace.yaml').replace(/^npmA.*\n/gm, ''),
      );
    await project.installed();
    await project.peers('fix', { exit: 1, says: [/host +add +1.4.0/] });
  },
);

recorded(
  '--assume shows what an upgrade would break, by workspace',
  [...NEWEST, 'npm'],
  {
    packages: view,
    files: {
      'package.json': monorepo(),
      'apps/a/package.json': workspace('a', { memo: '1.0.0', view: '18.3.1' }),
      'apps/b/package.json': workspace('b', { view: '18.3.1', 'view-dom': '18.3.1' }),
    },
  },
  async (project) => {
    await project.installed();
    const before = project.snapshot();
    expect(await project.findings('--assume view@19.0.0')).toEqual([
      'incompatible apps/a memo>view 19.0.0',
      'incompatible apps/b view-dom>view 19.0.0',
    ]);
    expect(await project.findings('--assume view@19 --assume view-dom@19')).toEqual([
      'incompatible apps/a memo>view 19.0.0',
    ]);
    await project.peers('check --assume veiw@19', { exit: 2, says: ['Did you mean view'] });
    await project.peers('check --assume view@19', {
      exit: 1,
      says: [/^Assuming view@19/, 'apps/a, apps/b'],
    });
    expect(project.snapshot()).toEqual(before);
  },
);

fixes(
  'closes every gap that leads to one requester',
  NEWEST,
  { packages: toolbox, files: { 'package.json': app({ kit: '1.0.0', toolbox: '1.0.0' }) } },
  (_, output) => {
    expect(output).toContain('2 edits for 2 findings');
  },
);

fixes(
  'goes on where an upgrade leaves a second path to the old plugin',
  NEWEST,
  {
    packages: Object.fromEntries(
      ['left', 'right'].flatMap((name) =>
        ['1.0.0', '1.1.0'].map((version) => [
          `${name}@${version}`,
          peers({ host: '*' }, { dependencies: { aging: version } }),
        ]),
      ),
    ),
    files: { 'package.json': app({ host: '2.0.0', left: '1.0.0', right: '1.0.0' }) },
  },
  (project) => {
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', left: '1.1.0', right: '1.1.0' });
  },
);

fixes(
  'finds the one release of a plugin that moves in step with its host',
  NEWEST,
  {
    packages: Object.fromEntries(
      ['1.0.0', '1.1.0', '1.2.0', '1.2.1', '1.4.0'].map((version) => [
        `step@${version}`,
        peers({ host: version }),
      ]),
    ),
    files: { 'package.json': app({ host: '1.2.0', step: '~1.0.0' }) },
  },
  (project) => {
    expect(dependenciesOf(project)).toEqual({ host: '1.2.0', step: '1.2.0' });
  },
);
