// The advice of a failed install, which knows only the lockfile.
import { describe, expect, test } from 'vitest';
import { addCommandFor } from '../../../shared/planner/advice/add-command';
import { explain } from '../../../shared/planner/advice/explain';
import { exceptionFor, selectorsToAccept } from '../../../shared/planner/advice/exceptions';
import { example } from '../../support/planner/examples.mjs';
import { adviceFor, verdictOf } from '../../support/planner/product.mjs';

const PACKAGES = {
  'host@1.0.0,1.2.0,2.0.0': '',
  'plug@1.0.0': 'host ^1',
  'second@1.0.0': 'host ^1',
  'picky@1.0.0': 'host ~1.0.0',
  'modern@1.0.0': 'host ^2',
  'carrier@1.0.0': { uses: 'host 1.2.0' },
  'kit@1.0.0': { uses: 'plug 1.0.0' },
  'bundle@1.0.0': { uses: 'plug 1.0.0, host 2.0.0' },
};
const verdictIn = (workspaces, { packages, ...settings } = {}) =>
  verdictOf(example({ ...PACKAGES, ...packages }, workspaces, settings));
const told = (verdict) =>
  adviceFor(verdict).map(({ text, command, snippet }) =>
    [text, command, snippet].filter(Boolean).join(' | '),
  );
const FIX = 'peers fix --write';

test.each([
  [
    'host 2.0.0, plug 1.0.0',
    {},
    'finish the upgrade: move what must follow host 2.0.0, or learn what blocks it | peers upgrade host@2.0.0 --write',
  ],
  ['host 1.0.0, modern 1.0.0', {}, `move host forward, and whatever must follow it | ${FIX}`],
  [
    'host 2.0.0, plug 1.0.0',
    { patched: ['host'] },
    `move plug to a release that takes it | ${FIX}`,
  ],
  ['plug 1.0.0', {}, `add it, in a version that suits | ${FIX}`],
  [
    'plug 1.0.0, modern 1.0.0',
    {},
    `no single version of host suits modern (^2) and plug (^1): move modern, plug first | ${FIX}`,
  ],
  [
    'host file:host, modern 1.0.0',
    {},
    `host is your own (file:host): change it there, or move modern to a release that takes it | ${FIX}`,
  ],
  [
    'plug 1.0.0',
    { installsPeers: true, imposed: { '.:host': '2.0.0' } },
    `this host is not declared here, but installed by pnpm: declare one that suits, or move plug | ${FIX}`,
  ],
  [
    { '.': 'host 1.0.0', 'apps/a': 'modern 1.0.0' },
    {},
    `this host is not declared here, but comes with the root workspace: declare one that suits, or move modern | ${FIX}`,
  ],
  [
    { 'apps/a': 'plug 1.0.0', 'libs/host': '' },
    {},
    `host is the workspace libs/host: declare it as "workspace:^" | ${FIX}`,
  ],
  [
    { 'apps/a': 'host 2.0.0, ui workspace:*', 'libs/ui': { wants: 'host ^1' } },
    { patched: ['host'] },
    `widen the range for host in the peerDependencies of ui | ${FIX}`,
  ],
  [
    'bundle 1.0.0',
    {},
    `bundle chooses this host itself: move bundle to a release that repairs it. If there is none, add this to settings.yaml | ${FIX} | overrides: { "bundle>host": "^1.0.0" }`,
  ],
  [
    'host 1.0.0, kit 1.0.0',
    { manager: 'yarn' },
    `kit uses plug without passing host on: add this to settings.yaml | ${FIX} | packageExtensions: { "kit@*": { "peerDependencies": { "host": "*" } } }`,
  ],
  [
    'kit 1.0.0',
    { manager: 'yarn' },
    `kit uses plug without passing host on: add this to settings.yaml | ${FIX} | packageExtensions: { "kit@*": { "dependencies": { "host": "^1.0.0" } } }`,
  ],
  [
    { 'apps/a': 'kit 1.0.0', 'libs/host': '' },
    { manager: 'yarn' },
    'kit uses plug without passing host on, and host is the workspace libs/host: extend them with it',
  ],
])('the advice for %j %j', (workspaces, settings, advice) =>
  expect(told(verdictIn(workspaces, settings))).toEqual([advice]),
);

describe('the command that finishes a move', () => {
  const commands = (verdict) => [
    ...new Set(adviceFor(verdict).map(({ command }) => command.replace(/^peers | --write$/g, ''))),
  ];
  const BROKEN = 'host 2.0.0, plug 1.0.0';

  test('names the workspaces only if it would move others', () => {
    expect(
      commands(verdictIn({ 'apps/a': BROKEN, 'apps/b': 'host 2.0.0', 'apps/c': 'carrier 1.0.0' })),
    ).toEqual(['upgrade host@2.0.0']);
    expect(commands(verdictIn({ 'apps/a': BROKEN, 'apps/b': 'host 1.0.0' }))).toEqual([
      'upgrade host@2.0.0 --workspace apps/a',
    ]);
    expect(
      commands(verdictIn({ '.': 'host 2.0.0', 'apps/a': 'plug 1.0.0', 'apps/b': 'host 1.0.0' })),
    ).toEqual(['upgrade host@2.0.0 --workspace .']);
  });

  test('is one for two peers that one package refuses, and else two', () => {
    const packages = { 'dom@2.0.0': '', 'both@1.0.0': 'host ^1, dom ^1', 'other@1.0.0': 'dom ^1' };
    expect(commands(verdictIn('host 2.0.0, dom 2.0.0, both 1.0.0', { packages }))).toEqual([
      'upgrade dom@2.0.0 host@2.0.0',
    ]);
    expect(commands(verdictIn(`${BROKEN}, dom 2.0.0, other 1.0.0`, { packages }))).toEqual([
      'upgrade dom@2.0.0',
      'upgrade host@2.0.0',
    ]);
  });

  test("covers the moved package's own missing peer", () =>
    expect(commands(verdictIn(BROKEN, { packages: { 'host@2.0.0': 'dom ^2' } }))).toEqual([
      'upgrade host@2.0.0',
    ]));

  test('brings the declarations of a split singleton to the newest', () => {
    const workspaces = { 'apps/a': 'host 2.0.0, ui workspace:*', 'libs/ui': 'host 1.0.0' };
    const policy = { singletons: ['host'] };
    expect(commands(verdictIn(workspaces, { policy }))).toEqual(['upgrade host@2.0.0']);
    expect(
      adviceFor(verdictIn('host 2.0.0, carrier 1.0.0', { policy })).map(({ command }) => command),
    ).toEqual(['peers fix --write']);
  });

  test.each([
    [
      BROKEN,
      'host',
      'raised',
      'finish the upgrade: move what must follow host 2.0.0, or learn what blocks it | peers upgrade host@2.0.0 --write',
    ],
    [
      'host 1.0.0, modern 1.0.0',
      'modern',
      'added',
      'finish the move of modern: host must follow it | peers upgrade modern@1.0.0 --add --write',
    ],
    [
      { '.': { dev: 'modern 1.0.0' } },
      'modern',
      'added',
      'finish the move of modern: host must come with it | peers upgrade modern@1.0.0 --add-dev --write',
    ],
    ['plug 1.0.0', 'host', 'removed', 'keep host, or change plug in the same command'],
    [
      'host 1.0.0, modern 1.0.0',
      'host',
      'lowered',
      'keep host as it was, or change modern in the same command',
    ],
  ])('repeats what pnpm has not saved: %j, with %s %s', (workspaces, name, change, advice) => {
    const verdict = verdictIn(workspaces);
    verdict.graph.unsaved = () => [{ workspace: verdict.graph.workspaces[0], name, change }];
    expect(told(verdict)).toEqual([advice]);
    expect(adviceFor(verdict)[0].back?.()).toBeUndefined();
  });
});

describe("the manager's own add command", () => {
  const addIn = (workspaces, settings) => {
    const lines = adviceFor(verdictIn(workspaces, settings)).flatMap(({ command, back }) => [
      command,
      back?.(),
    ]);
    return lines.map((line) => /(pnpm|yarn) .*add .*/.exec(line)?.[0]).find(Boolean);
  };
  const BACK = 'host 2.0.0, plug 1.0.0, carrier 1.0.0';
  const NEEDY = (wants) => ({ packages: { 'host@1.2.0': wants, 'dom@1.0.0,2.0.0': '' } });

  test.each([
    ['adds a locked release', 'plug 1.0.0, carrier 1.0.0', {}, 'pnpm add host@1.2.0 -w'],
    [
      'adds it for development',
      { '.': { dev: 'plug 1.0.0, carrier 1.0.0' } },
      {},
      'pnpm add -D host@1.2.0 -w',
    ],
    [
      'writes it as most workspaces do',
      {
        'apps/a': 'plug 1.0.0',
        'apps/b': 'host ^1.2.0',
        'apps/c': 'host ~1.0.0',
        'apps/d': 'host ~1.0.0',
        'apps/e': 'host 1.0.0',
      },
      {},
      'pnpm add "host@~1.0.0" --filter a',
    ],
    [
      'uses the catalog',
      { 'apps/a': 'plug 1.0.0', 'apps/b': 'host catalog:' },
      { catalog: { host: '^1' }, catalogMode: true },
      'pnpm add host@catalog: --filter a',
    ],
    [
      'goes back to the newest locked release that suits',
      { 'apps/a': BACK, 'apps/b': 'host 1.0.0' },
      {},
      'pnpm add host@1.2.0 --filter a',
    ],
    [
      'suits every package there',
      { 'apps/a': `${BACK}, picky 1.0.0`, 'apps/b': 'host 1.0.0' },
      {},
      'pnpm add host@1.0.0 --filter a',
    ],
    [
      'serves several workspaces',
      { 'apps/a': BACK, 'apps/b': BACK },
      {},
      'pnpm add host@1.2.0 --filter a --filter b',
    ],
    [
      'changes the root, if that provides',
      { '.': 'host 2.0.0', 'apps/a': 'plug 1.0.0, carrier 1.0.0' },
      {},
      'pnpm add host@1.2.0 -w',
    ],
    [
      'takes a release whose own peers are there',
      `${BACK}, dom 1.0.0`,
      NEEDY('dom ^1, extra? ^1'),
      'pnpm add host@1.2.0 -w',
    ],
    [
      'leaves a singleton one version',
      BACK,
      { policy: { singletons: ['host'], rules: { duplicate: 'warn' } } },
      'pnpm add host@1.2.0 -w',
    ],
  ])('%s', (_, workspaces, settings, command) => expect(addIn(workspaces, settings)).toBe(command));

  test.each([
    ['no locked release suits', 'host 2.0.0, picky 1.0.0, carrier 1.0.0', {}],
    ['another package needs the new version', `${BACK}, modern 1.0.0`, {}],
    ["another workspace needs the root's version", { '.': BACK, 'apps/a': 'modern 1.0.0' }, {}],
    ["the workspace's own peer range refuses it", { '.': { dev: BACK, wants: 'host ^2' } }, {}],
    ['the release lacks a peer of its own', `${BACK}, dom 2.0.0`, NEEDY('dom ^1')],
    [
      'an optional peer of its own might arrive',
      { 'apps/a': BACK, 'apps/b': 'dom 2.0.0' },
      { ...NEEDY('dom? ^1'), installsPeers: true },
    ],
    [
      'a catalog decides the version',
      'host catalog:, plug 1.0.0, carrier 1.0.0',
      { catalog: { host: '2.0.0' } },
    ],
    ['catalogMode would write a catalog entry', 'plug 1.0.0, carrier 1.0.0', { catalogMode: true }],
    [
      'the workspaces need different words',
      { 'apps/a': BACK, 'apps/b': 'host 2.0.0, picky 1.0.0', 'apps/c': 'host 1.0.0' },
      {},
    ],
    ['another failure would stay', `${BACK}, bundle 1.0.0`, {}],
    [
      'a gap would leave the same package without it',
      'plug 1.0.0, kit 1.0.0, carrier 1.0.0',
      { manager: 'yarn' },
    ],
    [
      'a singleton would stay split',
      { 'apps/a': BACK, 'apps/b': 'host 2.0.0' },
      { policy: { singletons: ['host'], rules: { duplicate: 'warn' } } },
    ],
    [
      'a library should widen its range instead',
      { 'apps/a': 'host 2.0.0, carrier 1.0.0, ui workspace:*', 'libs/ui': { wants: 'host ^1' } },
      {},
    ],
    ['a manager would read the path as a pattern', { 'apps/[a]': BACK }, {}],
    [
      'there are too many workspaces',
      Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`apps/a${n}`, BACK])),
      {},
    ],
  ])('is not offered if %s', (_, workspaces, settings) =>
    expect(addIn(workspaces, settings)).toBeUndefined(),
  );

  test('gives way to the range that would do', () =>
    expect(adviceFor(verdictIn('host 2.0.0, plug 1.0.0'))[0].back()).toBe(
      'to go back instead, undo the change that brought 2.0.0: plug takes ^1.0.0',
    ));
});

describe('an exception is as narrow as its findings', () => {
  const MONOREPO = { 'apps/a': 'host 2.0.0, plug 1.0.0, second 1.0.0', 'apps/b': 'picky 1.0.0' };
  const accepting = (given, workspaces = MONOREPO, settings = {}) =>
    selectorsToAccept(verdictIn(workspaces, settings), given).selectors;

  test('in the line that a failure prints', () => {
    const { findings, graph } = verdictIn(MONOREPO);
    const of = (rule) =>
      JSON.parse(
        exceptionFor(
          findings.filter((one) => one.rule === rule),
          graph,
        ),
      );
    expect(of('incompatible')).toEqual({
      peer: 'host',
      package: ['plug', 'second'],
      found: '^2',
      reason: '…',
    });
    expect(of('missing')).toEqual({ rule: 'missing', peer: 'host', package: 'picky', reason: '…' });
  });

  test('in what accept writes', () =>
    expect(accepting({ peer: ['host'] })).toEqual([
      { rule: 'missing', peer: ['host'], package: ['picky'], workspace: ['apps/b'] },
      {
        rule: 'incompatible',
        peer: ['host'],
        package: ['plug', 'second'],
        workspace: ['apps/a'],
        found: '^2',
      },
    ]));

  test('down to the major of a package that the project has twice', () => {
    const workspaces = { 'apps/a': 'host 2.0.0, plug 1.0.0', 'apps/b': 'host 2.0.0, plug 2.0.0' };
    expect(
      accepting({ peer: ['host'] }, workspaces, { packages: { 'plug@2.0.0': 'host ^2' } }),
    ).toMatchObject([{ package: ['plug@^1'] }]);
  });

  test('unless it is for a finding that is yet to come', () => {
    for (const given of [
      { peer: ['host'], found: '^3' },
      { peer: ['host'], package: ['plug', 'later'], found: '^2' },
      { peer: ['dom'], rule: 'missing' },
    ])
      expect(accepting(given)).toEqual([given]);
    expect(() => accepting({ peer: ['dom'] })).toThrow(
      'no finding matches, so nothing was added. There are findings about host.',
    );
  });
});

test('findings of one cause that need different repairs get one piece of advice each', () => {
  const workspaces = {
    'apps/a': 'host 2.0.0, plug 1.0.0',
    'apps/b': 'bundle 1.0.0',
    'apps/c': 'host 2.0.0, second 1.0.0',
  };
  const advice = adviceFor(verdictIn(workspaces));
  expect(advice.map(({ findings }) => findings.map(({ workspace }) => workspace.path))).toEqual([
    ['apps/a', 'apps/c'],
    ['apps/b'],
  ]);
});

test('two versions of one peer get a command each', () => {
  const packages = { 'host@3.0.0': '', 'dom@2.0.0': '', 'both@1.0.0': 'host ^1, dom ^1' };
  const workspaces = {
    'apps/a': 'host 2.0.0, dom 2.0.0, both 1.0.0',
    'apps/b': 'host 3.0.0, dom 2.0.0, both 1.0.0',
  };
  expect(adviceFor(verdictIn(workspaces, { packages })).map(({ command }) => command)).toEqual([
    'peers upgrade dom@2.0.0 --write',
    'peers upgrade host@2.0.0 --workspace apps/a --write',
    'peers upgrade host@3.0.0 --workspace apps/b --write',
  ]);
});

test('a move that has also split a singleton takes the other declaration along', () => {
  const workspaces = {
    'apps/a': 'host 2.0.0, plug 1.0.0, ui workspace:*',
    'libs/ui': 'host 1.0.0',
    'apps/b': 'host 1.0.0',
  };
  const commands = adviceFor(verdictIn(workspaces, { policy: { singletons: ['host'] } })).map(
    ({ command }) => command,
  );
  expect(new Set(commands)).toEqual(
    new Set(['peers upgrade host@2.0.0 --workspace apps/a --workspace libs/ui --write']),
  );
});

test.each([
  [{ '.': 'plug 1.0.0, carrier 1.0.0' }, { manager: 'yarn' }, 'yarn add host@1.2.0'],
  [
    { '.': { dev: 'plug 1.0.0', uses: 'second 1.0.0, carrier 1.0.0' } },
    {},
    'pnpm add host@1.2.0 -w',
  ],
  [
    { 'apps/a': 'host 2.0.0, plug 1.0.0, carrier 1.0.0' },
    { manager: 'npm' },
    'npm install host@1.2.0 --prefer-dedupe -w apps/a',
  ],
  [
    { '.': 'host 2.0.0, plug 1.0.0, carrier 1.0.0' },
    { overrides: { 'carrier>host': '1.2.0', host: '2.0.0' } },
    undefined,
  ],
  [
    { '.': 'host 2.0.0, plug 1.0.0, carrier 1.0.0, lonely 1.0.0' },
    { packages: { 'lonely@1.0.0': 'absent ^1' } },
    undefined,
  ],
  [
    { 'apps/a': 'host 2.0.0, plug 1.0.0, carrier 1.0.0', 'apps/b': 'host 2.0.0' },
    { manager: 'npm', hoisted: { plug: '1.0.0', host: '2.0.0' } },
    undefined,
  ],
])('the add command for %j %j is %s', (workspaces, settings, command) =>
  expect(addCommandFor(verdictIn(workspaces, settings))?.command).toBe(command),
);

test('the explanation of a name has its askers, its own peers and its providers, problems first', () => {
  const workspaces = {
    'apps/a': 'host 1.0.0, plug 1.0.0, modern 1.0.0',
    'apps/b': 'host 2.0.0, modern 1.0.0, dom 1.0.0',
    'libs/ui': { wants: 'host *' },
  };
  const verdict = verdictIn(workspaces, { packages: { 'host@2.0.0': 'dom ^2', 'dom@1.0.0': '' } });
  const { asked, asks, providers, declaredBy, suits, conflict, findings } = explain(
    verdict,
    'host',
  );
  const rows = (askings) =>
    askings.map(({ requester, peer, status }) => `${requester.name}>${peer.name} ${status}`);
  expect(rows(asked)).toEqual(['modern>host incompatible', 'modern>host met', 'plug>host met']);
  expect(rows(asks)).toEqual(['host>dom incompatible']);
  expect(providers.map(({ version }) => version)).toEqual(['2.0.0', '1.0.0']);
  expect([declaredBy.map(({ path }) => path), suits, conflict.length, findings.length]).toEqual([
    ['libs/ui'],
    undefined,
    2,
    2,
  ]);
  expect(explain(verdict, 'dom').findings).toHaveLength(1);
});
