// Upgrades that a package deep in the graph refuses, in the version that the lockfile holds.
import { expect } from 'vitest';
import { GUARDED, HOOKED, NEWEST, PNPM } from '../support/managers.mjs';
import { recorded } from '../support/recorded/index.mjs';
import { app, configure, monorepo, peers, scenario, workspace } from '../support/scenario.mjs';

const markOf = ({ keys, temporary }) => (temporary ? '~' : keys[0] === 'dependencies' ? '' : '+');
const EVERY_KIND = [...NEWEST, ...GUARDED];
const bringsLate = (range, host) => peers({ host }, { dependencies: { late: range } });

/** The project is locked before any release of `late` takes host 2. */
const locked = (dependencies, packages) => ({
  packages: { 'late@1.0.0': peers({ host: '^1' }), ...packages },
  files: { 'package.json': app({ host: '1.0.0', ...dependencies }) },
});

/**
 * What the plan changes beside host, with "+" before an override that stays and "~" before a
 * temporary one. It must be all that `--write` needs.
 */
async function editsFor(project, target) {
  project.remove('../.cache', '../.npm', '../.bun');
  const editsOf = async (line) =>
    JSON.parse((await project.peers(line)).stdout)
      .edits.filter((edit) => edit.package !== 'host')
      .map((edit) => `${markOf(edit)}${edit.package} ${edit.to}`)
      .sort();
  const planned = await editsOf(`upgrade ${target} --json`);
  if (project.isReplayed) return planned;
  expect(await editsOf(`upgrade ${target} --json --write`)).toEqual(planned);
  await project.frozenInstall();
  expect(await project.findings()).toEqual([]);
  return planned;
}

async function upgraded(project, { later = 'late@1.1.0', target = 'host@2' } = {}) {
  await project.installed();
  project.registry.publish(later, peers({ host: '^1 || ^2' }));
  return editsFor(project, target);
}

const suites = { 'suite@1.0.0': bringsLate('^1', '*'), 'suite@2.0.0': bringsLate('^1.1', '*') };

recorded(
  'a deep copy that the project declares too follows that line, and its parent stays',
  [...PNPM, ...GUARDED],
  locked({ late: '1.0.0', suite: '1.0.0' }, suites),
  async (project) => expect(await upgraded(project)).toEqual(['late 1.1.0']),
);

recorded(
  'a deep copy follows the declared one below a parent that moves',
  ['pnpm12', ...GUARDED],
  locked(
    { late: '1.0.0', suite: '1.0.0' },
    { ...suites, 'suite@1.0.0': bringsLate('^1', '^1'), 'suite@1.1.0': bringsLate('^1', '^2') },
  ),
  async (project) => expect(await upgraded(project)).toEqual(['late 1.1.0', 'suite 1.1.0']),
);

recorded(
  "a deep copy does not follow the declared one out of its parent's range",
  EVERY_KIND,
  locked({ late: '1.0.0', suite: '1.0.0' }, { ...suites, 'suite@2.0.0': bringsLate('^2', '*') }),
  async (project) =>
    expect(await upgraded(project, { later: 'late@2.0.0' })).toEqual(['late 2.0.0', 'suite 2.0.0']),
);

recorded(
  'Yarn keeps a deep copy when the declared one moves',
  ['yarn3', 'yarn4'],
  locked({ late: '1.0.0', suite: '1.0.0' }, suites),
  async (project) => expect(await upgraded(project)).toEqual(['late 1.1.0', '~late ^1.1.0']),
);

recorded(
  'a deep copy follows the override that decides the declared one',
  EVERY_KIND,
  locked({ late: '1.0.0', suite: '1.0.0' }, { 'suite@1.0.0': bringsLate('1.0.0', '*') }),
  async (project) => {
    configure(project, 'overrides', { late: '1.0.0' });
    expect(await upgraded(project)).toEqual(['+late 1.1.0', 'late 1.1.0']);
  },
);

const refusing = { 'suite@1.0.0': bringsLate('^1', '^1'), 'suite@1.1.0': bringsLate('^1', '^2') };

recorded(
  'a parent that must move is not blamed for a deep package that has a newer release',
  EVERY_KIND,
  locked({ suite: '1.0.0' }, refusing),
  async (project) => expect(await upgraded(project)).toEqual(['suite 1.1.0', '~late ^1.1.0']),
);

recorded(
  'a newer deep package comes before the next major of its parent',
  NEWEST,
  locked({ suite: '1.0.0' }, { ...refusing, 'suite@2.0.0': bringsLate('^1.1', '^2') }),
  async (project) => expect(await upgraded(project)).toEqual(['suite 1.1.0', '~late ^1.1.0']),
);

recorded(
  'a deep update comes before a minor of the parent too',
  NEWEST,
  locked(
    { suite: '1.0.0' },
    { 'suite@1.0.0': bringsLate('^1', '*'), 'suite@1.1.0': bringsLate('^1.1', '*') },
  ),
  async (project) => expect(await upgraded(project)).toEqual(['~late ^1.1.0']),
);

recorded(
  'the target itself is not blamed for a deep package that has a newer release',
  EVERY_KIND,
  locked({ suite: '1.0.0' }, refusing),
  async (project) =>
    expect(await upgraded(project, { target: 'suite@1.1' })).toEqual([
      'suite 1.1.0',
      '~late ^1.1.0',
    ]),
);

recorded(
  'an override that holds a deep package back is raised',
  EVERY_KIND,
  locked({ suite: '1.0.0' }, { 'suite@1.0.0': bringsLate('^1', '*') }),
  async (project) => {
    configure(project, 'overrides', { late: '1.0.0' });
    expect(await upgraded(project)).toEqual(['+late 1.1.0']);
  },
);

scenario.slow(
  'an override for one parent does not block the next upgrade',
  EVERY_KIND,
  locked({ suite: '1.0.0' }, refusing),
  async (project) => {
    const key = { yarn: 'suite/late', pnpm: 'suite>late' }[project.family];
    configure(project, 'overrides', key ? { [key]: '^1.0.0' } : { suite: { late: '^1.0.0' } });
    expect(await upgraded(project)).toEqual(['+late ^1.1.0', 'suite 1.1.0']);
    project.registry.publish('host@3.0.0', {});
    project.registry.publish('suite@2.0.0', bringsLate('^2', '^3'));
    project.registry.publish('late@2.0.0', peers({ host: '^3' }));
    expect(await editsFor(project, 'host@3')).toEqual(['+late ^2.0.0', 'suite 2.0.0']);
  },
);

recorded(
  'a blocker whose last release takes the peer says which package below it does not',
  ['pnpm12'],
  locked({ suite: '1.0.0' }, refusing),
  async (project) => {
    await project.installed();
    await project.peers('upgrade host@2', {
      exit: 1,
      says: [/suite@1.1.0 › late@1.0.0 +wants host \^1/, 'accept host --package late --found'],
    });
  },
);

recorded(
  'a deep package whose parent gives it its peer gets no override',
  EVERY_KIND,
  locked(
    { suite: '1.0.0' },
    {
      'served@1.0.0': peers({ other: '*' }),
      'suite@1.0.0': peers(
        { host: '^1' },
        { dependencies: { late: '^1', served: '^1', other: '^1' } },
      ),
      'suite@1.1.0': peers(
        { host: '^2' },
        { dependencies: { late: '^1', served: '^1', other: '^1' } },
      ),
    },
  ),
  async (project) => {
    await project.installed();
    project.registry.publish('served@1.1.0', peers({ other: '*' }));
    project.registry.publish('late@1.1.0', peers({ host: '^2' }));
    expect(await editsFor(project, 'host@2')).toEqual(['suite 1.1.0', '~late ^1.1.0']);
  },
);

scenario(
  'a temporary override leaves no byte behind',
  [...HOOKED, ...GUARDED],
  locked({ suite: '1.0.0' }, { 'suite@1.0.0': bringsLate('^1', '*') }),
  async (project) => {
    await project.installed();
    project.registry.publish('late@1.1.0', peers({ host: '^2' }));
    const settings = () =>
      ['package.json', 'pnpm-workspace.yaml'].map(
        (file) => project.has(file) && project.read(file),
      );
    const [manifest, rest] = settings();
    expect(await editsFor(project, 'host@2')).toEqual(['~late ^1.1.0']);
    expect(settings()).toEqual([manifest.replace('"host": "1.0.0"', '"host": "2.0.0"'), rest]);
  },
);

scenario(
  'a temporary override stays where Yarn shares the range with a package that stays',
  ['yarn4'],
  {
    packages: {
      'late@1.0.0': peers({ host: '^1' }),
      'suite@1.0.0': bringsLate('^1', '*'),
      'idle@1.0.0': bringsLate('^1', '*'),
    },
    files: {
      'package.json': monorepo(),
      'apps/a/package.json': workspace('a', { host: '1.0.0', suite: '1.0.0' }),
      'apps/b/package.json': workspace('b', { host: '1.0.0', idle: '1.0.0' }),
    },
  },
  async (project) => {
    await project.installed();
    project.registry.publish('late@1.1.0', peers({ host: '^2' }));
    await project.peers('upgrade host@2 --workspace a --write', {
      says: ['could not be taken out again'],
    });
    expect(project.json('package.json').resolutions).toEqual({ 'suite/late': '^1.1.0' });
    await project.frozenInstall();
  },
);

recorded(
  'a deep package moves below a parent that has an override itself',
  EVERY_KIND,
  locked({ suite: '1.0.0' }, { 'suite@1.0.0': bringsLate('^1', '*') }),
  async (project) => {
    configure(project, 'overrides', { suite: '1.0.0' });
    expect(await upgraded(project)).toEqual(['~late ^1.1.0']);
  },
);

scenario(
  'fix moves the copy that a parent gives its plugin, within the range of that parent',
  ['yarn4', 'pnpm12'],
  {
    packages: {
      'base@1.0.0': {},
      'late@1.0.0': peers({ base: '^1.1' }),
      'suite@1.0.0': { dependencies: { base: '^1', late: '^1' } },
    },
    files: { 'package.json': app({ suite: '1.0.0' }) },
  },
  async (project) => {
    await project.installed();
    await project.peers('fix', { exit: 1, says: ['found no edit that helps'] });
    project.registry.publish('base@1.1.0', {});
    project.remove('../.cache');
    await project.peers('fix --write', { says: ['base@1.1.0 suits late, and suite allows it'] });
    expect([project.json('package.json').dependencies, await project.findings()]).toEqual([
      { suite: '1.0.0' },
      [],
    ]);
  },
);

recorded(
  'a parent is not blamed while the registry does not answer for the package below it',
  ['pnpm12'],
  locked({ suite: '1.0.0' }, { 'suite@1.0.0': bringsLate('^1', '*') }),
  async (project) => {
    await project.installed();
    project.registry.intercept(
      (path, response) => path === 'late' && response.writeHead(403).end(),
    );
    const { stdout } = await project.peers('upgrade host@2 --json', { exit: 2 });
    expect(JSON.parse(stdout)).toMatchObject({ blockers: [], unanswered: [{ package: 'late' }] });
  },
);
