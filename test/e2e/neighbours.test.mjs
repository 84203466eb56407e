// The files that `init` commits, as a project's other tools see them.
import js from '@eslint/js';
import { ESLint } from 'eslint';
import { join } from 'node:path';
import { expect } from 'vitest';
import { BIOME, GUARDED, KNIP, NEWEST, repository } from '../support/managers.mjs';
import { app, broken, healthy, scenario, workspace } from '../support/scenario.mjs';

const ALL = [...NEWEST, ...GUARDED];
const PRETTIER = [process.execPath, join(repository, 'node_modules/prettier/bin/prettier.cjs')];

/** It has a finding, so that the baseline has an entry. */
const projectWith = (files) => (manager) => ({
  npmrc: 'legacy-peer-deps=true\n',
  settings: manager === 'yarn4' ? 'nodeLinker: node-modules\n' : '',
  files: {
    'package.json': app(broken.dependencies, { type: 'module', main: 'index.js' }),
    'index.js': 'import "host";\nimport "plug";\n',
    '.gitignore': 'node_modules\n.yarn/*\n!.yarn/plugins\n',
    'peer-policy.json': null,
    ...files,
  },
});

/** Each check passes before `init` and after it, and `init` has edited no tool's settings. */
async function expectUndisturbed(project, format, checks) {
  await project.sh('git init -q');
  await project.install();
  await format();
  await checks();
  const before = project.snapshot();
  await project.cli('init', { says: ['accepts 1 finding'] });
  await checks();
  const after = project.snapshot();
  const edited = Object.keys(before).filter((file) => before[file] !== after[file]);
  expect(edited.filter((file) => !['package.json', '.yarnrc.yml'].includes(file))).toEqual([]);
  expect(project.has('.prettierignore')).toBe(false);
  await project.frozenInstall();
}

const BIOME_STYLE = { javascript: { formatter: { quoteStyle: 'single', semicolons: 'asNeeded' } } };

scenario.slow('Biome and Knip pass', ALL, projectWith({ 'biome.json': BIOME_STYLE }), (project) =>
  expectUndisturbed(
    project,
    () => project.exec([...BIOME, 'check', '--write', '.']),
    async () => {
      await project.exec([...BIOME, 'ci', '--error-on-warnings', '.']);
      await project.exec(KNIP);
    },
  ),
);

const PRETTIER_STYLE = { singleQuote: true, semi: false, tabWidth: 4 };

scenario.slow(
  'Prettier and ESLint pass',
  ALL,
  projectWith({ '.prettierrc': PRETTIER_STYLE }),
  (project) => {
    const prettier = (flag) => project.exec([...PRETTIER, flag, '.', '!*.yaml', '!.yarnrc.yml']);
    const overrideConfig = [js.configs.recommended];
    const eslint = new ESLint({ cwd: project.dir, overrideConfigFile: true, overrideConfig });
    return expectUndisturbed(
      project,
      () => prettier('--write'),
      async () => {
        await prettier('--check');
        expect((await eslint.lintFiles('.')).flatMap(({ messages }) => messages)).toEqual([]);
      },
    );
  },
);

scenario(
  "the bundles suit pre-commit's hooks, and git marks them as generated",
  ALL,
  projectWith(),
  async (project) => {
    await project.sh('git init -q');
    await project.adopted();
    const bundles = Object.entries(project.snapshot()).filter(([, text]) =>
      text.startsWith('/*! peer-policy'),
    );
    expect(bundles.length).toBeGreaterThan(0);
    for (const [file, text] of bundles) {
      expect([file, text.length < 500_000, /[ \t]$/m.test(text)]).toEqual([file, true, false]);
      await project.sh(`git check-attr linguist-generated ${file}`, { says: [': true'] });
    }
  },
);

scenario(
  'no manager takes the folder of the copies for a workspace',
  ALL,
  projectWith({
    'package.json': app(healthy.dependencies, { workspaces: ['**'] }),
    'lib/package.json': workspace('lib'),
  }),
  async (project) => {
    await project.adopted();
    const lockfile = project.read(project.lockfile);
    await project.install();
    expect(project.read(project.lockfile)).toBe(lockfile);
    await project.frozenInstall();
  },
);
