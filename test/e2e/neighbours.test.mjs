// The files that `init` commits, as a project's other tools see them.
import js from '@eslint/js';
import { ESLint } from 'eslint';
import { join } from 'node:path';
import { expect } from 'vitest';
import { BIOME, GUARDED, KNIP, NEWEST, repository } from '../support/managers.mjs';
import { app, broken, healthy, rejected, scenario, workspace } from '../support/scenario.mjs';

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

scenario('Biome and Knip pass', ALL, projectWith({ 'biome.json': BIOME_STYLE }), (project) =>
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

scenario(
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

const OLD_BUNDLE = '/*! peer-policy 0.2.0 (MIT) */\nthrow new Error("not updated");\n';
const OLD_SCRIPT = `node -e "require('fs').existsSync('.peer-policy/guard.cjs')?require('./.peer-policy/guard.cjs'):console.error('peer-policy: this install was not checked, because .peer-policy is not here')"`;
const OLD_COMMANDS = ['.peer-policy/commands.cjs', '.peer-policy/index.js'];

scenario(
  'the paths that 0.2.0 left keep working after init',
  ['pnpm10', 'pnpm12', ...GUARDED],
  {
    npmrc: 'legacy-peer-deps=true\n',
    files: { 'package.json': app(healthy.dependencies, { type: 'module' }) },
  },
  async (project) => {
    await project.install();
    const isPnpm = project.family === 'pnpm';
    const own = isPnpm ? ['pnpm-hook.cjs'] : ['guard.cjs', 'judge.cjs'];
    for (const file of [...OLD_COMMANDS, ...own.map((name) => `.peer-policy/${name}`)])
      project.write(file, OLD_BUNDLE);
    project.write('.peer-policy/schema.json', {});
    const pnpmfile = `module.exports = { hooks: {} };\nmodule.exports = module.require("./.peer-policy/pnpm-hook.cjs").withPeerPolicy(module.exports);\n`;
    if (isPnpm) project.write('.pnpmfile.cjs', pnpmfile);
    else
      project.edit('package.json', (manifest) => (manifest.scripts = { postprepare: OLD_SCRIPT }));
    // `init` runs the project's pnpmfile before it updates the hook.
    if (isPnpm)
      project.write('.peer-policy/pnpm-hook.cjs', 'exports.withPeerPolicy = (own) => own;');

    await project.cli('init', { says: ['From now on'] });
    await project.cli('init', { says: ['Nothing was changed'] });
    expect(project.has(`.peer-policy/${project.json('.peer-policy/schema.json').$ref}`)).toBe(true);
    await project.frozenInstall();
    await project.add('host@2.0.0', { env: { PEER_POLICY: 'warn' } });
    await project.frozenInstall(rejected);
    for (const path of ['.peer-policy', ...OLD_COMMANDS])
      await project.sh(`node ${path} check`, rejected);
    if (!isPnpm) return void (await project.sh(OLD_SCRIPT, rejected));
    expect(project.read('.pnpmfile.cjs')).toBe(pnpmfile);
    project.write('use.mjs', 'import { withPeerPolicy } from "./.peer-policy/pnpm-hook.cjs";');
    await project.sh('node use.mjs');
  },
);
