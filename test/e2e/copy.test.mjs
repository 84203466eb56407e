// The manager is asked in a copy: that it resolves there as in the project, and that looking changes
// nothing.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { GUARDED, HOOKED, NEWEST, PNPM } from '../support/managers.mjs';
import { built } from '../support/project.mjs';
import { tarball } from '../support/registry.mjs';
import { app, configure, monorepo, peers, scenario, workspace } from '../support/scenario.mjs';
import { uneditedCommand } from '../support/unedited.mjs';

const EVERY = [...HOOKED, ...GUARDED];
const WEB = 'apps/web/package.json';

const PATCH = `diff --git a/index.js b/index.js
index 0000000..1111111 100644
--- a/index.js
+++ b/index.js
@@ -1 +1 @@
-module.exports = "fork@1.2.0";
+module.exports = "patched";
`;

/** Each of these changes the lockfile, so a copy that lacks one resolves to another. */
function farFlung(manager) {
  const family = /^[a-z]+/.exec(manager)[0];
  const outside = (name) => ({
    [`../vendor/${name}/package.json`]: workspace(name, { other: '1.0.0' }),
  });
  const dependencies = {
    host: '^1.0.0',
    fork: family === 'yarn' ? 'patch:fork@npm%3A1.2.0#../../patches/fork.patch' : '1.2.0',
    filed: 'file:../../../vendor/filed',
    inside: 'file:../../tools/inside',
    packed: 'file:../../../vendor/packed.tgz',
    ...(['yarn', 'pnpm'].includes(family) && { linked: 'link:../../../vendor/linked' }),
    ...(family === 'yarn' && { portal: 'portal:../../../vendor/portal' }),
  };
  const files = {
    'package.json': monorepo(),
    [WEB]: workspace('web', dependencies),
    'patches/fork.patch': PATCH,
    'tools/inside/package.json': workspace('inside', { deeper: 'file:../deeper' }),
    'tools/deeper/package.json': workspace('deeper'),
    'tools/deeper/lib/index.js': '',
    '../vendor/packed.tgz': tarball({ 'package.json': JSON.stringify(workspace('packed')) }),
    ...Object.assign({}, ...['filed', 'linked', 'portal', 'fixed'].map(outside)),
  };
  const own = {
    bun: { 'bunfig.toml': '[install]\nauto = "disable"\n' },
    pnpm: {
      '.pnpmfile.cjs':
        "module.exports = { hooks: { readPackage: require('./tools/hook.cjs') } };\n",
      'tools/hook.cjs':
        "module.exports = (one) => (one.name === 'host' && (one.dependencies.second = '1.0.0'), one);\n",
    },
    yarn: {
      'tools/plugin.cjs': `module.exports = { name: 'own', factory: (require) => ({ hooks: {
        registerPackageExtensions: async (_, add) =>
          add(require('@yarnpkg/core').structUtils.parseDescriptor('other@*'), { dependencies: { host: '2.0.0' } }),
      } }) };\n`,
      '../.yarnrc.yml':
        'packageExtensions:\n  "host@^1":\n    dependencies:\n      carrier: 1.0.0\nplugins:\n  - ./my project/tools/plugin.cjs\n',
    },
  };
  return { files: { ...files, ...own[family] } };
}

async function installFarFlung(project) {
  const fixed = `${project.family === 'yarn' ? 'portal' : 'file'}:${join(project.home, 'vendor/fixed')}`;
  project.edit(WEB, ({ dependencies }) => (dependencies.fixed = fixed));
  if (['pnpm', 'bun'].includes(project.family))
    configure(project, 'patchedDependencies', { 'fork@1.2.0': 'patches/fork.patch' });
  // npm's second install may tidy what its first has written.
  for (let time = 0; time < 2; time++) await project.install();
}

/** Every entry at and below the project's parent, but the managers' caches, with when it last changed. */
function stamps(project) {
  const paths = ['my project', 'vendor']
    .map((name) => join(project.home, name))
    .filter((folder) => fs.existsSync(folder))
    .flatMap((folder) => [folder, ...walk(folder)]);
  return paths.map((path) => `${path} ${fs.lstatSync(path).mtimeMs}`);
}

const walk = (folder) =>
  fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? [path, ...walk(path)] : path;
  });

/** The files that differ once an unedited copy has been resolved. */
async function unedited(project, env) {
  const built = uneditedCommand(project.home, project.family === 'yarn' && project.command);
  const before = stamps(project);
  const { stdout } = await project.exec(built.command, { env: { ...built.env, ...env } });
  expect(stamps(project)).toEqual(before);
  return JSON.parse(stdout);
}

/** With the lockfile, and without it, so that all is resolved afresh. */
async function expectSameInCopy(project, env) {
  expect(await unedited(project, env)).toEqual({});
  const own = project.read(project.lockfile);
  project.remove('node_modules/.pnpm/lock.yaml');
  project.write(project.lockfile, '');
  if (project.family === 'bun') project.remove(project.lockfile);
  expect(await unedited(project, env)).toEqual({ [project.lockfile]: own });
}

scenario(
  "an unedited copy resolves to the project's own lockfile",
  EVERY,
  farFlung,
  async (project) => {
    await installFarFlung(project);
    const marks = {
      pnpm: ['second@1.0.0', 'patch_hash'],
      yarn: ['carrier@', 'host@npm:2.0.0', 'fork.patch'],
    };
    for (const mark of marks[project.family] ?? [])
      expect(project.read(project.lockfile)).toContain(mark);
    await expectSameInCopy(project);
  },
);

/** As on Windows without Developer Mode. */
const NO_FILE_LINKS = `const fs = require('fs'), { symlinkSync } = fs;
fs.symlinkSync = (target, path, type) => {
  if (type === 'file') throw Object.assign(new Error('not permitted'), { code: 'EPERM' });
  return symlinkSync(target, path, type);
};`;

const TOKEN = 'sesame-1234';

function logIn(project) {
  if (project.family === 'yarn')
    project.append('.yarnrc.yml', `npmAlwaysAuth: true\nnpmAuthToken: ${TOKEN}\n`);
  else
    project.append('.npmrc', `${project.registry.url.replace('http:', '')}/:_authToken=${TOKEN}\n`);
}

function withoutFileLinks(project) {
  // pnpm gets its login in a variable whose name no POSIX shell would pass on.
  if (project.manager === 'pnpm12') {
    project.remove('../bin/pnpm');
    fs.symlinkSync(project.command[0], project.path('../bin/pnpm'));
  }
  project.write('../no-links.cjs', NO_FILE_LINKS);
  return { NODE_OPTIONS: `--require "${project.path('../no-links.cjs')}"` };
}

scenario(
  'so does one that is made where files cannot be linked',
  ['pnpm10', ...NEWEST, ...GUARDED],
  (manager) => ({ ...farFlung(manager), token: TOKEN }),
  async (project) => {
    logIn(project);
    await installFarFlung(project);
    await expectSameInCopy(project, withoutFileLinks(project));
  },
);

scenario(
  'a pnpmfile in a copy can load an installed package',
  PNPM,
  { files: { 'package.json': app({ host: '1.0.0', other: '1.0.0' }) } },
  async (project) => {
    await project.install();
    project.write('.pnpmfile.cjs', "require('other');\nmodule.exports = { hooks: {} };\n");
    await project.install();
    expect(await unedited(project)).toEqual({});
  },
);

scenario(
  'a folder that pnpm is told to write in is moved into the copy',
  ['pnpm10', 'pnpm11', 'pnpm12'],
  { files: { 'package.json': app({ host: '1.0.0' }) } },
  async (project) => {
    configure(project, 'lockfileDir', project.path('locks'));
    await project.install();
    project.edit('package.json', ({ dependencies }) => (dependencies.other = '1.0.0'));
    expect((await unedited(project))['locks/pnpm-lock.yaml']).toContain('other@1.0.0');
  },
);

scenario.slow(
  "Yarn's committed cache is read in a copy, and not written",
  ['yarn3', 'yarn4'],
  {
    settings: 'enableGlobalCache: false\n',
    files: { 'package.json': app({ host: '1.0.0', other: '1.0.0' }) },
  },
  async (project) => {
    // A setting of another major, which Yarn passes over in the user's own file alone.
    project.write('../.yarnrc.yml', 'noSuchSetting: true\n');
    await project.install();
    project.write('package.json', app({ host: '2.0.0' }));
    expect(Object.keys(await unedited(project))).toEqual(['yarn.lock']);
  },
);

/** The lockfile is behind, so `explain` has the manager resolve, and `plug` is fetched for that. */
async function behind(project) {
  await project.installed();
  project.edit('package.json', ({ dependencies }) => (dependencies.plug = '1.0.0'));
  fs.mkdirSync(join(project.home, 'tmp'));
  return { TMPDIR: join(project.home, 'tmp') };
}

const copiesIn = ({ TMPDIR }) =>
  fs.readdirSync(TMPDIR).filter((name) => name.startsWith('peer-policy-'));

/** Holds every request for `plug` until it is released. */
function holdPlug(project) {
  const gate = { waiting: 0 };
  const released = new Promise((release) => (gate.release = release));
  project.registry.intercept(
    async (path) => void (path === 'plug' && (gate.waiting++, await released)),
  );
  return gate;
}

const simple = { files: { 'package.json': app({ host: '1.0.0' }) } };

scenario(
  'two previews run at once, and leave no trace',
  [...NEWEST, ...GUARDED],
  simple,
  async (project) => {
    const env = await behind(project);
    const [before, gate] = [stamps(project), holdPlug(project)];
    const previews = [1, 2].map(() => project.cli('explain host', { env, says: ['plug'] }));
    await vi.waitUntil(() => gate.waiting >= 2 && copiesIn(env).length === 2, { timeout: 120_000 });
    gate.release();
    await Promise.all(previews);
    expect([stamps(project), copiesIn(env)]).toEqual([before, []]);
  },
);

const PREVIEWS = ['explain host', 'outdated', 'upgrade host@2', 'fix'];

/** Only the manager knows which host `soft` would get. With a login, pnpm also fetches the lists. */
const unsure = {
  token: TOKEN,
  files: {
    'package.json': monorepo({ devDependencies: { host: '^1.0.0' } }),
    [WEB]: workspace('web', { soft: '1.0.0' }),
  },
};

scenario('previews need not write, and do not', EVERY, unsure, async (project) => {
  logIn(project);
  await project.installed();
  project.edit(WEB, ({ dependencies }) => (dependencies.other = '1.0.0'));
  const before = stamps(project);
  const outputs = [];
  for (const line of PREVIEWS) outputs.push((await project.cli(line, { exit: 'any' })).stdout);
  expect(stamps(project)).toEqual(before);
  expect(outputs[2]).toContain('host 1.4.0 → 2.0.0');

  // Without this power, root too is held to a file's mode.
  const asUser = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
  project.remove('../.cache/peer-policy');
  await project.sh('chmod -R a-w .');
  try {
    await project.exec([...asUser, 'touch', 'new'], { exit: 1 });
    for (const [index, line] of PREVIEWS.entries()) {
      const command = [...asUser, process.execPath, built('cli.cjs'), ...line.split(' ')];
      const { stdout, output } = await project.exec(command, { exit: 'any' });
      expect([stdout, /could not/.test(output)]).toEqual([outputs[index], false]);
    }
  } finally {
    await project.sh('chmod -R u+w .');
  }
});

scenario.slow(
  "a preview does not install pnpm's config dependencies into the project",
  ['pnpm10', 'pnpm11', 'pnpm12'],
  {
    ...simple,
    packages: { 'pnpm-plugin-own@1.0.0': { contents: { 'pnpmfile.cjs': 'exports.hooks = {};' } } },
  },
  async (project) => {
    await project.pm('add --config pnpm-plugin-own -w');
    await project.install();
    project.remove('node_modules');
    const before = stamps(project);
    expect(await unedited(project)).toEqual({});
    await project.cli('upgrade host@2', { says: ['2.0.0'] });
    expect(stamps(project)).toEqual(before);
  },
);

for (const links of [true, false])
  scenario(
    `a killed preview leaves no token, and its copy is cleared away${links ? '' : ', without links to files'}`,
    [...NEWEST, ...GUARDED],
    { ...simple, token: TOKEN },
    async (project) => {
      logIn(project);
      const env = { ...(await behind(project)), ...(!links && withoutFileLinks(project)) };
      const [before, gate] = [stamps(project), holdPlug(project)];
      const script = `setsid node "${built('cli.cjs')}" explain host >/dev/null 2>&1 & echo $!`;
      const { stdout: group } = await project.sh(script, { env });
      await vi.waitUntil(() => gate.waiting > 0, { timeout: 120_000 });
      process.kill(-Number(group), 'SIGKILL');
      gate.release();
      expect([stamps(project), copiesIn(env).length]).toEqual([before, 1]);
      await project.exec(['grep', '-r', TOKEN, env.TMPDIR], { exit: 1 });

      await project.cli('explain host', { env, says: ['plug'] });
      expect([stamps(project), copiesIn(env)]).toEqual([before, []]);
    },
  );

scenario(
  'where no copy can be made, the project is not used instead',
  NEWEST,
  simple,
  async (project) => {
    await behind(project);
    const before = stamps(project);
    const env = { TMPDIR: join(project.home, 'absent') };
    await project.cli('explain host', {
      env,
      exit: 2,
      says: [`${project.family} could not be asked`],
    });
    expect(stamps(project)).toEqual(before);
  },
);

scenario.slow(
  'settings that lie in the temporary folder are not obeyed',
  ['yarn4'],
  simple,
  async (project) => {
    const env = await behind(project);
    project.write('../tmp/.yarnrc.yml', 'enableNetwork: false\n');
    await project.cli('explain host', { env, says: ['plug'] });
  },
);

scenario(
  "--write keeps a login in Yarn's settings, which it edits",
  ['yarn4'],
  {
    files: { 'package.json': app({ host: 'catalog:' }) },
    settings: 'catalog:\n  host: 1.0.0\n',
    token: TOKEN,
  },
  async (project) => {
    logIn(project);
    await project.installed();
    const before = project.read('.yarnrc.yml');
    await project.peers('upgrade host@2 --write');
    expect(project.read('.yarnrc.yml')).toBe(before.replace('host: 1.0.0', 'host: 2.0.0'));
  },
);

scenario(
  '--write writes nothing over a file that was saved while it resolved',
  [...NEWEST, ...GUARDED],
  {
    ...simple,
    packages: { 'host@2.0.0': { dependencies: { plug: '1.0.0' } }, 'plug@1.0.0': peers({}) },
  },
  async (project) => {
    await project.installed();
    let saved;
    project.registry.intercept((path) => {
      if (path !== 'plug' || saved || !project.has('.peer-policy-unfinished')) return;
      project.edit('package.json', (manifest) => (manifest.description = 'saved'));
      saved = project.snapshot();
    });
    await project.peers('upgrade host@2 --write', {
      exit: 1,
      says: ['package.json was changed meanwhile, so nothing was written'],
    });
    expect(saved).toMatchObject(project.snapshot());
  },
);
