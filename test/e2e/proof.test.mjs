// `init` promises only what the project's own manager has shown.
import fs from 'node:fs';
import { expect } from 'vitest';
import { GUARDED, NEWEST } from '../support/managers.mjs';
import { broken, healthy, rejected, scenario } from '../support/scenario.mjs';

const fresh = (rest) => ({ files: { 'package.json': healthy, 'peer-policy.json': null }, ...rest });

/** The step that `init` has printed must fail on a breaking change. */
async function expectCiStep(project, { output }) {
  expect(output).not.toContain('From now on');
  const [, step] = /step to CI:\n +(.*)/.exec(output);
  await project.sh(step);
  project.write('package.json', { ...project.json('package.json'), ...broken });
  await project.pm(project.family === 'npm' ? 'install --force' : 'install');
  await project.sh(step, rejected);
}

scenario(
  'with ignore-scripts, init names the setting and gives a step for CI',
  GUARDED,
  fresh({ npmrc: 'ignore-scripts=true\n' }),
  async (project) => {
    await project.install();
    await expectCiStep(project, await project.cli('init', { says: ['ignore-scripts'] }));
    // A colleague who has not set it is guarded.
    project.write('.npmrc', project.read('.npmrc').replace('ignore-scripts', 'legacy-peer-deps'));
    await project.install(rejected);
  },
);

scenario(
  'with ignorePnpmfile, init names the setting and gives a step for CI',
  ['pnpm9', 'pnpm12'],
  fresh({ npmrc: 'ignore-pnpmfile=true\n', settings: 'ignorePnpmfile: true\n' }),
  async (project) => {
    await project.install();
    await expectCiStep(project, await project.cli('init', { says: ['ignorePnpmfile'] }));
  },
);

scenario(
  'a release that cannot be guarded gets the CI step',
  ['pnpm8'],
  fresh(),
  async (project) => {
    await project.install();
    const said = await project.cli('init', { says: ['needs pnpm 9'] });
    expect(project.has('.pnpmfile.cjs')).toBe(false);
    await expectCiStep(project, said);
  },
);

scenario(
  'a manager that does not run the check gets no set-up, and the CI step',
  ['pnpm10'],
  fresh(),
  async (project) => {
    await project.install();
    const wrapper = project.read('../bin/pnpm');
    project.write('../bin/pnpm', wrapper.replace('"$@"', '"$@" --ignore-pnpmfile'));
    const said = await project.cli('init', { says: ['did not run the check'] });
    expect([project.has('.pnpmfile.cjs'), project.has('.peer-policy/pnpm-hook')]).toEqual([
      false,
      false,
    ]);
    await expectCiStep(project, said);
  },
);

scenario(
  'where the trial install fails, init writes nothing and says why',
  ['pnpm9', 'pnpm12', 'npm'],
  fresh(),
  async (project) => {
    await project.install();
    if (project.family === 'npm') project.append('.npmrc', 'script-shell=/no/such/shell\n');
    else
      project.write(
        project.lockfile,
        project.read(project.lockfile).replace('autoInstallPeers: false', 'autoInstallPeers: true'),
      );
    const before = project.snapshot();
    const cause = project.family === 'npm' ? '/no/such/shell' : 'CONFIG_MISMATCH';
    await project.cli('init', {
      exit: 2,
      says: ['could not be proved', cause, 'Nothing was written'],
    });
    expect(project.snapshot()).toEqual(before);
  },
);

scenario(
  'the proof runs none of the scripts, asks no registry, and leaves node_modules alone',
  [...NEWEST, 'pnpm9', 'pnpm10', ...GUARDED],
  fresh(),
  async (project) => {
    const mark = "node -e \"require('fs').writeFileSync(process.env.HOME + '/ran', '')\"";
    await project.install();
    const scripts = { postinstall: mark, prepare: mark, postprepare: mark, preprepare: mark };
    project.edit('package.json', (manifest) => Object.assign(manifest, { scripts }));
    const installed = () =>
      project.has('node_modules') &&
      fs.readdirSync(project.path('node_modules')).filter((name) => name !== '.cache');
    const before = installed();
    // pnpm 9 and 10 would delete a node_modules that has come from another store.
    const env = { npm_config_store_dir: project.path('../another-store') };
    project.registry.requests.length = 0;
    await project.cli('init', { env, says: ['From now on'] });
    expect([project.has('../ran'), project.registry.requests, installed()]).toEqual([
      false,
      [],
      before,
    ]);
  },
);

scenario(
  'a lockfile that pnpm alone would not install frozen is adopted, with a word on that',
  ['pnpm9', 'pnpm12'],
  fresh(),
  async (project) => {
    await project.install();
    project.edit('package.json', ({ dependencies }) => (dependencies.host = '^1.0.0'));
    await project.cli('init', { says: ['From now on', 'With or without peer-policy'] });
    await project.install();
    await project.frozenInstall();
  },
);
