// A package that loads another copy of its peer than it is meant to. Node is the oracle.
import fs from 'node:fs';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { folderOf } from '../support/on-disk.mjs';
import { recorded } from '../support/recorded/index.mjs';
import {
  configure,
  linesAfter,
  monorepo,
  peers,
  scenario,
  workspace,
} from '../support/scenario.mjs';

const ALL = ['pnpm10', 'pnpm12', 'yarn4', 'npm', 'bun'];
const EITHER = '^1 || ^2';
const STRICT = { 'peer-policy.json': { rules: { unshared: 'error' } } };
const packages = {
  'either@1.0.0': peers({ host: EITHER }),
  '@types/host@1.0.0': {},
  '@types/host@2.0.0': {},
};

const link = (manager) => (manager === 'npm' ? '*' : 'workspace:*');
const library = (dev, range = EITHER) =>
  workspace('ui', undefined, peers({ host: range }, { devDependencies: dev && { host: dev } }));

/** `files` is given the spec by which an app depends on the library. */
const linked = (files, options) => (manager) => ({
  packages,
  settings: manager.startsWith('yarn') ? 'nodeLinker: node-modules\n' : '',
  ...options,
  files: { 'package.json': monorepo(), ...files(link(manager)) },
});

const loaded = (project, from, ...names) =>
  names.reduce((folder, name) => folder && folderOf(project.dir, folder, name), project.path(from));

const plugFindsHost = (project, from) =>
  project.step(async () => {
    await project.installed();
    return loaded(project, from, 'plug', 'host') !== undefined;
  });

const expectOneHost = (project, from = 'apps/web', through = 'ui') =>
  expect(loaded(project, from, through, 'host')).toBe(loaded(project, from, 'host') ?? 'a host');

scenario(
  'after init, an app cannot leave its library behind, and the command brings the library along',
  ALL,
  linked((ui) => ({
    'peer-policy.json': null,
    'apps/web/package.json': workspace('web', { host: '1.4.0', ui }),
    'libs/ui/package.json': library('1.4.0'),
  })),
  async (project) => {
    await project.adopted();
    project.edit('apps/web/package.json', ({ dependencies }) => (dependencies.host = '2.0.0'));
    const says = ['unshared', 'host is 2.0.0 in your workspace, but 1.4.0', 'finds the dev copy'];
    const { output } = await project.install({ exit: 1, says });
    await project.sh(linesAfter(output, 'run')[0]);
    expectOneHost(project);
    await project.frozenInstall();
    expectOneHost(project);
  },
);

scenario(
  'an upgrade of one app stops for the dev copy of its library, and offers to take it along',
  ['pnpm12', 'bun'],
  linked((ui) => ({
    ...STRICT,
    'apps/web/package.json': workspace('web', { host: '1.4.0', ui }),
    'apps/old/package.json': workspace('old', { host: '1.0.0' }),
    'libs/ui/package.json': library('1.4.0'),
  })),
  async (project) => {
    await project.adopted();
    const { output } = await project.cli('upgrade host@2 --workspace web', { exit: 1 });
    await project.sh(`${/To take it: +(.*)/.exec(output)[1]} --write`);
    expectOneHost(project);
    expect(project.json('apps/old/package.json').dependencies.host).toBe('1.0.0');
  },
);

scenario(
  'a library with twenty consumers is one problem, with a way forward and a way back',
  ['pnpm12'],
  linked((ui) => ({
    ...Object.fromEntries(
      Array.from({ length: 20 }, (_, at) => [
        `apps/a${at}/package.json`,
        workspace(`a${at}`, { host: '1.4.0', ui }),
      ]),
    ),
    'libs/ui/package.json': library('2.0.0'),
  })),
  async (project) => {
    await project.install();
    const { output } = await project.cli('check', { says: ['20 warnings'] });
    expect([output.match(/⚠ unshared/g).length, linesAfter(output, 'fix').length]).toEqual([1, 1]);
    expect(linesAfter(output, 'back')).toEqual([
      'to go back instead, set "host": "1.4.0" under devDependencies in libs/ui/package.json',
    ]);

    // With a consumer on the library's own release, going back would only move the split.
    project.write('apps/new/package.json', workspace('new', { host: '2.0.0', ui: 'workspace:*' }));
    await project.install();
    expect(linesAfter((await project.cli('check')).output, 'back')).toEqual([]);
    project.remove('apps/new');
    project.write('libs/ui/package.json', library('1.4.0'));
    await project.install();
    expect(await project.findings()).toEqual([]);
  },
);

for (const [what, autoInstallPeers, reason] of [
  ['none', false, 'finds none'],
  ['the newest, which pnpm has installed', true, 'installed for the peer range'],
]) {
  recorded(
    `a library with no dev copy loads ${what}, and the command gives it one`,
    ['pnpm10', 'pnpm12'],
    linked(
      (ui) => ({
        'apps/web/package.json': workspace('web', { host: '1.4.0', ui }),
        'apps/next/package.json': workspace('next', { host: '2.0.0' }),
        'libs/ui/package.json': library(),
      }),
      { autoInstallPeers },
    ),
    async (project) => {
      await project.locked();
      const { output } = await project.cli('check', { says: ['unshared', reason] });
      await project.cli(linesAfter(output, 'run')[0].replace('peer-policy ', ''));
      expect(project.json('apps/next/package.json').dependencies.host).toBe('2.0.0');
      expect(project.json('libs/ui/package.json').devDependencies).toHaveProperty('host');
      if (project.isReplayed) return;
      expectOneHost(project);
      expect(await project.findings()).toEqual([]);
    },
  );
}

recorded(
  "a plugin that is hoisted beside the root's copy is reported, and the command leaves one copy",
  ['npm', 'bun'],
  {
    packages,
    files: {
      'package.json': monorepo({ devDependencies: { host: '1.4.0' } }),
      'bunfig.toml': '[install]\nlinker = "hoisted"\n',
      'apps/web/package.json': workspace('web', { host: '2.0.0', either: '1.0.0' }),
    },
  },
  async (project) => {
    await project.locked();
    expect(await project.findings()).toEqual(['unshared apps/web either>host 1.4.0']);
    const { output } = await project.cli('check');
    await project.cli(linesAfter(output, 'run')[0].replace('peer-policy ', ''));
    if (!project.isReplayed) expectOneHost(project, 'apps/web', 'either');
  },
);

recorded(
  'a range is held against the copy that is offered and the one that is loaded, and one rule reports',
  ALL,
  linked((ui) => ({
    'apps/web/package.json': workspace('web', { host: '2.0.0', ui }),
    'libs/ui/package.json': library('1.4.0', '^1'),
  })),
  async (project) => {
    await project.installed();
    const [offered, ...others] = (await project.report()).findings;
    expect([offered, others]).toMatchObject([
      { rule: 'incompatible', found: '2.0.0', offered: '2.0.0', loaded: '1.4.0' },
      [],
    ]);
    // To accept the range says nothing of the second copy.
    await project.peers('accept host --package ui --reason tested');
    expect(await project.findings()).toEqual(['unshared apps/web ui>host 1.4.0']);
    await project.peers('accept host --rule unshared --reason bundled');
    expect(await project.findings()).toEqual([]);

    project.write('peer-policy.json', {});
    project.write('libs/ui/package.json', library('1.4.0', '^2'));
    await project.installed();
    expect(await project.findings()).toEqual([
      'incompatible apps/web ui>host 1.4.0',
      'dev-mismatch libs/ui ui>host 1.4.0',
    ]);
  },
);

scenario(
  'a baseline entry names both majors, and SARIF points at the line',
  ['pnpm12'],
  linked((ui) => ({
    ...STRICT,
    'apps/web/package.json': workspace('web', { host: '1.4.0', ui }),
    'libs/ui/package.json': library('1.0.0'),
  })),
  async (project) => {
    await project.install();
    const { stdout } = await project.cli('check --format sarif', { exit: 1 });
    const [{ ruleId, locations }] = JSON.parse(stdout).runs[0].results;
    expect([ruleId, locations[0].physicalLocation.artifactLocation.uri]).toEqual([
      'unshared',
      'apps/web/package.json',
    ]);
    await project.cli('baseline');
    await project.cli('check');
    project.edit('apps/web/package.json', ({ dependencies }) => (dependencies.host = '2.0.0'));
    await project.install();
    await project.cli('check', { exit: 1 });
  },
);

scenario(
  "an optional peer that finds another workspace's copy in the private hoist only warns",
  ['pnpm10', 'pnpm12'],
  linked(() => ({
    'apps/web/package.json': workspace('web', { soft: '1.0.0' }),
    'apps/next/package.json': workspace('next', { host: '2.0.0' }),
  })),
  async (project) => {
    await project.install();
    expect(loaded(project, 'apps/web', 'soft', 'host')).toContain('host@2.0.0');
    expect(await project.report()).toMatchObject({
      ok: true,
      findings: [{ rule: 'stray', package: 'soft', found: '2.0.0', offered: null }],
    });
    expect(await project.findings('--installed')).toEqual(['stray apps/web soft>host 2.0.0']);
    configure(project, 'hoistPattern', ['*', '!host']);
    project.remove('node_modules');
    await project.install();
    expect(loaded(project, 'apps/web', 'soft', 'host')).toBeUndefined();
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'the extension that is advised for a stray gives a package below a gap its own copy',
  ['yarn4'],
  linked(() => ({ 'apps/web/package.json': workspace('web', { host: '2.0.0', wrap: '1.0.0' }) }), {
    packages: { 'wrap@1.0.0': { dependencies: { soft: '1.0.0' } } },
  }),
  async (project) => {
    await project.installed();
    const [{ rule, fix }] = (await project.report()).findings;
    expect([rule, fix]).toEqual(['stray', expect.stringContaining('a dependency of soft')]);
    expect(await project.findings('--installed')).toEqual(['stray apps/web soft>host 2.0.0']);
    configure(project, 'packageExtensions', { 'soft@*': { dependencies: { host: '^1.0.0' } } });
    await project.install();
    expect(loaded(project, 'apps/web', 'wrap', 'soft', 'host')).not.toBe(
      loaded(project, 'apps/web', 'host'),
    );
    expect(await project.findings()).toEqual([]);
  },
);

recorded(
  'a hoisted plugin whose peer is a workspace is reported just if Node cannot find that',
  ['pnpm9', 'pnpm10', 'pnpm11', 'pnpm12', 'yarn4'],
  (manager) => ({
    settings: `nodeLinker: ${manager === 'yarn4' ? 'node-modules' : 'hoisted'}\n`,
    npmrc: 'node-linker=hoisted\n',
    files: {
      'package.json': monorepo(),
      'libs/host/package.json': workspace('host'),
      'apps/web/package.json': workspace('web', { host: 'workspace:*', plug: '1.0.0' }),
    },
  }),
  async (project) => {
    const isFound = await plugFindsHost(project, 'apps/web');
    expect(await project.findings()).toEqual(isFound ? [] : ['missing apps/web plug>host -']);
  },
);

for (const [linker, managers, options] of [
  ['node-modules', ['yarn3', 'yarn4'], { settings: 'nodeLinker: node-modules\n' }],
  ['pnpm', ['yarn4'], { settings: 'nodeLinker: pnpm\n' }],
  ['isolated', ['bun'], {}],
]) {
  for (const folder of ['.', 'libs/host']) {
    const manifest = workspace('host', undefined, { devDependencies: { plug: '1.0.0' } });
    recorded(
      `${folder} is the peer of its own plugin, which is reported just if Node cannot find it: ${linker}`,
      managers,
      {
        ...options,
        files: {
          'package.json': monorepo(),
          'libs/other/package.json': workspace('other'),
          [`${folder}/package.json`]: folder === '.' ? monorepo(manifest) : manifest,
        },
      },
      async (project) => {
        const isFound = await plugFindsHost(project, folder);
        expect(await project.findings()).toEqual(isFound ? [] : [`missing ${folder} plug>host -`]);
      },
    );
  }
}

scenario(
  'with a lockfile for each workspace, a peer that is a workspace is found',
  ['pnpm10', 'pnpm12'],
  {
    settings: 'sharedWorkspaceLockfile: false\n',
    files: {
      'package.json': monorepo(),
      'libs/host/package.json': workspace('host'),
      'apps/web/package.json': workspace('web', { host: 'workspace:*', plug: '1.0.0' }),
    },
  },
  async (project) => {
    await project.hookUp();
    await project.install();
    expect(loaded(project, 'apps/web', 'plug', 'host')).toBe(project.path('libs/host'));
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'an alias takes the place of its name when it is hoisted',
  ['pnpm10', 'pnpm12', 'yarn4', 'bun'],
  (manager) => ({
    packages,
    autoInstallPeers: true,
    settings: `nodeLinker: ${manager === 'yarn4' ? 'node-modules' : 'hoisted'}\n`,
    files: {
      'package.json': monorepo({ devDependencies: { host: 'npm:fork@1.2.0' } }),
      'apps/web/package.json': workspace('web', { host: '2.0.0', ui: 'workspace:*' }),
      'libs/ui/package.json': library(),
    },
  }),
  async (project) => {
    await project.installed();
    const { version } = JSON.parse(
      fs.readFileSync(`${loaded(project, 'libs/ui', 'host')}/package.json`),
    );
    const expected = version === '2.0.0' ? [] : [`unshared apps/web ui>host ${version}`];
    expect(await project.findings()).toEqual(expected);
  },
);

scenario(
  'a linked folder outside the project has its own copy',
  ['pnpm12', 'npm', 'yarn4'],
  (manager) => ({
    settings: manager === 'yarn4' ? 'nodeLinker: node-modules\n' : '',
    files: {
      'package.json': workspace('app', {
        host: '2.0.0',
        ui: `${{ pnpm12: 'link', npm: 'file', yarn4: 'portal' }[manager]}:../ui`,
      }),
      '../ui/package.json': library(),
      '../ui/node_modules/host/package.json': { name: 'host', version: '1.0.0' },
    },
  }),
  async (project) => {
    await project.installed();
    expect((await project.report()).findings).toMatchObject([
      { rule: 'unshared', found: '1.0.0', fix: expect.stringContaining('../ui/node_modules/host') },
    ]);
    project.remove('../ui/node_modules');
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'explain counts the copies, and its extension gives a package the types of each workspace',
  ['pnpm10', 'pnpm12'],
  linked(() =>
    Object.fromEntries(
      ['1.0.0', '2.0.0'].map((host, at) => [
        `apps/a${at}/package.json`,
        workspace(
          `a${at}`,
          { host, either: '1.0.0' },
          { devDependencies: { '@types/host': host } },
        ),
      ]),
    ),
  ),
  async (project) => {
    const types = (from) => loaded(project, from, 'either', '@types/host');
    await project.install();
    await project.cli('explain either', { says: ['2 copies', 'host (1.0.0 and 2.0.0)'] });
    const { copies } = JSON.parse((await project.cli('explain host --json')).stdout);
    expect(copies).toMatchObject([
      { version: '2.0.0', workspaces: ['apps/a1'], packages: ['either@1.0.0'] },
      { version: '1.0.0', workspaces: ['apps/a0'], packages: ['either@1.0.0'] },
    ]);

    expect(types('apps/a1')).toBe(types('apps/a0'));
    const [, version] = /host@([\d.]+)/.exec(types('apps/a0'));
    const { output } = await project.cli('explain @types/host', { says: [`gets ${version}`] });
    const { packageExtensions } = parse(/packageExtensions: .*/.exec(output)[0]);
    configure(project, 'packageExtensions', packageExtensions);
    await project.pm('install --no-frozen-lockfile');
    for (const from of ['apps/a0', 'apps/a1'])
      expect(types(from)).toBe(loaded(project, from, '@types/host'));
    expect((await project.cli('explain @types/host')).output).not.toContain('packageExtensions');
    expect(await project.findings()).toEqual([]);
  },
);

scenario(
  'init accepts and names what an earlier release could not see, once, and nothing else',
  ['pnpm12', 'npm', 'bun', 'yarn4'],
  linked(
    (ui) => ({
      'package.json': monorepo({ devDependencies: { host: '1.4.0' } }),
      'peer-policy.baseline.json': { version: 1, findings: [] },
      '.peer-policy/schema': { properties: { rules: { properties: { duplicate: {} } } } },
      'apps/web/package.json': workspace('web', { host: '2.0.0', ui, plug: '1.0.0' }),
      'libs/ui/package.json': library('1.4.0', '^2'),
      'peer-policy.json': { exceptions: [{ rule: 'dev-mismatch', reason: 'known' }] },
    }),
    { npmrc: 'legacy-peer-deps=true\n' },
  ),
  async (project) => {
    const inherited = () =>
      project.json('peer-policy.baseline.json').findings.map((one) => `${one.rule} ${one.package}`);
    project.edit('apps/web/package.json', ({ dependencies }) => {
      // npm hoists plug beside the root's host, which suits it.
      if (project.family === 'npm') delete dependencies.plug;
    });
    await project.install();
    const says = ['could not see', 'host@1.4.0 is outside the range of ui'];
    await project.cli('init', { says, env: { PEER_POLICY: 'warn' } });
    expect(inherited()).toEqual(['incompatible ui']);
    const earlier = project.family === 'npm' ? [] : ['incompatible apps/web plug>host 2.0.0'];
    expect(await project.findings()).toEqual(earlier);

    project.write('peer-policy.baseline.json', { version: 1, findings: [] });
    await project.cli('init', { exit: 'any' });
    expect(inherited()).toEqual([]);
  },
);
