// When a lockfile is out of date, with each manager's own frozen install as the oracle.
import { stringify } from 'yaml';
import { expect } from 'vitest';
import { GUARDED, PNPM } from '../support/managers.mjs';
import { Project } from '../support/project.mjs';
import {
  app,
  healthy,
  monorepo,
  peers,
  scenario,
  workspace,
  ourLines,
} from '../support/scenario.mjs';
import { UNTIDY_PACKAGES, edited, filesOf, sampleWorlds } from '../support/untidy.mjs';

const RUNS = Number(process.env.WORLDS ?? 6);
const SEED = Number(process.env.SEED ?? 1);
const OLD_BUN = ['bun@1.2.0', 'bun@1.3.14'];

const QUICKLY = {
  pnpm: ['install --lockfile-only', 'install --lockfile-only --frozen-lockfile'],
  npm: ['install --package-lock-only', 'ci --dry-run'],
  bun: ['install', 'install --frozen-lockfile'],
  yarn: ['install --mode=update-lockfile', 'install --immutable'],
};

/** Returns what `check` made of the edit, or undefined if the manager refuses the world. */
async function tryWorld(project, world) {
  const { family, manager } = project;
  const hasCatalogs = ['pnpm', 'bun'].includes(family) && !/@(9\.0|1\.2)\./.test(manager);
  function write(one) {
    const files = filesOf(one, { family, hasCatalogs });
    for (const [file, content] of Object.entries(files))
      project.write(file, file.endsWith('.yaml') ? stringify(content) : content);
    return JSON.stringify(files);
  }
  const passes = async (line) => (await project.pm(line, { exit: 'any' })).status === 0;
  const [install, frozen] = QUICKLY[family];
  async function check() {
    const { status, stdout, output } = await project.cli('check --json', { exit: 'any' });
    if (status === 2) return { answer: 'refused', output };
    const { notes } = JSON.parse(stdout);
    return { answer: notes ? 'warned' : 'judged', output: notes };
  }

  const before = write(world);
  if (!(await passes(install)) || !(await passes(frozen))) return undefined;
  expect(await check(), `a fresh lockfile of ${before}`).toEqual({ answer: 'judged' });

  const context = `\nbefore ${before}\nafter ${write(edited(world))}\n`;
  const { answer, output } = await check();
  if (answer === 'refused') expect(await passes(frozen), `${output}${context}`).toBe(false);
  if (world.edit.kind === 'absent') expect(answer, context).toBe('refused');
  // The advice is to install, and that must end it.
  if (answer !== 'judged' && (await passes(install)) && (await passes(frozen)))
    expect(await check(), `once installed${context}`).toEqual({ answer: 'judged' });
  return answer;
}

const MANAGERS = [...PNPM, 'pnpm@10.4.1', ...GUARDED, ...OLD_BUN, 'yarn4'];

scenario(
  'a lockfile that the manager takes frozen is judged, on generated projects',
  process.env.MANAGERS?.split(',') ?? MANAGERS,
  { packages: UNTIDY_PACKAGES, files: { 'package.json': {} } },
  async ({ manager, registry }) => {
    const answers = [];
    // Each manager gets other worlds.
    for (const world of sampleWorlds(SEED * 100 + MANAGERS.indexOf(manager), RUNS)) {
      const files = { 'package.json': {} };
      const project = new Project(manager, registry, { files, autoInstallPeers: true });
      try {
        answers.push(await tryWorld(project, world));
      } finally {
        project.dispose();
      }
    }
    expect(answers.filter(Boolean).length).toBeGreaterThanOrEqual(RUNS / 3);
  },
);

const lenient = (files) => ({ npmrc: 'legacy-peer-deps=true\n', files });
scenario(
  'a range that the locked version still meets is judged in silence, and a doubt is one warning',
  [...GUARDED, 'bun@1.3.14'],
  lenient({
    'package.json': monorepo(),
    'apps/web/package.json': workspace('web', { ui: '^1.0.0', ...healthy.dependencies }),
    'libs/ui/package.json': workspace('ui'),
  }),
  async (project) => {
    const declare = (fields) =>
      project.edit('apps/web/package.json', ({ dependencies }) =>
        Object.assign(dependencies, fields),
      );
    await project.adopted();
    project.edit('libs/ui/package.json', (manifest) => (manifest.version = '1.1.0'));
    if (project.family === 'npm') await project.install();
    declare({ ui: '^1.1.0' });
    expect(ourLines(await project.frozenInstall())).toEqual([]);
    declare({ plug: 'latest' });
    await project.cli('check', { says: ['may be behind', 'plug@latest'] });
    declare({ host: '^1.2.0' });
    await project.cli('check', { exit: 2, says: ['host@^1.2.0, and the lockfile has 1.0.0'] });
  },
);

scenario(
  'Bun runs the guard before it saves package.json, and the guard says nothing of that',
  [...OLD_BUN, 'bun@1.4.0'],
  { files: { 'package.json': app({ other: '1.0.0' }) } },
  async (project) => {
    await project.adopted();
    for (const line of ['add host@1.0.0', 'add host@2.0.0', 'remove host'])
      expect(ourLines(await project.pm(line))).toEqual([]);
    await project.pm('remove other');
    await project.install();
    expect(project.json('package.json').dependencies ?? {}).toEqual({});
  },
);

scenario(
  'a deep package moves on a Bun without nested overrides',
  OLD_BUN,
  {
    packages: {
      'deep@1.0.0': peers({ host: '^1.0.0' }),
      'shell@1.0.0': peers({ host: '*' }, { dependencies: { deep: '^1.0.0' } }),
    },
    files: { 'package.json': app({ host: '1.0.0', shell: '1.0.0' }) },
  },
  async (project) => {
    await project.adopted();
    project.registry.publish('deep@1.1.0', peers({ host: '^1.0.0 || ^2.0.0' }));
    await project.pm('pm cache rm');
    await project.cli('upgrade host@2 --write');
    await project.frozenInstall();
    expect(project.read('bun.lock')).toContain('deep@1.1.0');
  },
);

for (const linker of ['hoisted', 'isolated']) {
  scenario(
    `with peer = false, a peer that Bun leaves out is missing: ${linker}`,
    ['bun'],
    {
      files: {
        'package.json': app({ plug: '1.0.0' }),
        'bunfig.toml': `[install]\npeer = false\nlinker = "${linker}"\n`,
      },
    },
    async (project) => {
      await project.install();
      const load = "require(require.resolve('host', { paths: [require.resolve('plug')] }))";
      await project.exec([process.execPath, '-e', load], { exit: 1 });
      expect(await project.findings()).toEqual(['missing . plug>host -']);
    },
  );
}

scenario(
  'a folder that this pnpm does not take for a workspace is not missed in the lockfile',
  ['pnpm@12.0.0'],
  {
    files: {
      'package.json': monorepo(),
      'apps/web/package.json5': "{ dependencies: { host: '1.0.0' } }",
    },
  },
  async (project) => {
    await project.install();
    expect(project.read(project.lockfile)).not.toContain('apps/web');
    await project.cli('check');
    project.write('apps/new/package.json', workspace('new', { host: '1.0.0' }));
    await project.cli('check', { exit: 2, says: ['workspace apps/new'] });
  },
);
