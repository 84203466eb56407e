// A project's whole life, on the newest managers and on older releases. `npm run sweep` does the same on every minor.
import { LIFE, live } from '../support/life.mjs';
import { NEWEST_OF_EACH } from '../support/managers.mjs';
import { monorepo, rejected, scenario, workspace } from '../support/scenario.mjs';

const of = (family, ...versions) => versions.map((version) => `${family}@${version}`);

const OLDEST_OF_EACH_MAJOR = [
  ...of('pnpm', '9.0.0', '10.0.0', '11.0.0', '12.0.0'),
  ...of('yarn', '3.6.0', '4.0.0'),
  ...of('npm', '8.0.0', '9.0.0', '10.0.0', '11.0.0', '12.0.0'),
  ...of('bun', '1.2.0'),
];

/** The last release that was tried before each change, and the first one after it. */
const CHANGES = {
  'a repeat install loads the pnpmfile': of('pnpm', '10.0.0', '10.1.0'),
  'settings in pnpm-workspace.yaml': of('pnpm', '10.4.1', '10.5.2'),
  updateConfig: of('pnpm', '10.7.1', '10.8.1'),
  'preResolution in a project': of('pnpm', '10.9.0', '10.10.0'),
  'a frozen install compares catalogs': of('pnpm', '10.23.0', '10.24.0'),
  'updateConfig is told the command': of('pnpm', '12.7.0', '12.8.2'),
  'preResolution can change the lockfile': of('pnpm', '12.15.0', '12.16.1'),
  'the script "dependencies"': of('npm', '8.13.2', '8.14.0'),
  'dedupe, nested overrides, and add saves before the scripts': of('bun', '1.3.14', '1.4.0'),
  'remove saves before the scripts': of('bun', '1.4.0', '1.4.5'),
};

const releases = new Set([...OLDEST_OF_EACH_MAJOR, ...Object.values(CHANGES).flat()]);
scenario.onEachKind(
  'adopt, install, break, and finish the upgrade',
  [...NEWEST_OF_EACH, ...releases],
  LIFE,
  live,
);

const OWN_HOOK = 'module.exports = { hooks: { readPackage: (manifest) => manifest } };\n';

scenario(
  'the same with a pnpmfile of its own',
  of('pnpm', '10.4.1', '12.0.0'),
  { ...LIFE, files: { ...LIFE.files, '.pnpmfile.cjs': OWN_HOOK } },
  live,
);

scenario(
  'with a pnpmfile of its own, an add of a package that is locked elsewhere is judged',
  of('pnpm', '12.0.0', '12.7.0', '12.8.2'),
  {
    files: {
      'package.json': monorepo(),
      'apps/old/package.json': workspace('old', { host: '1.0.0', plug: '1.0.0' }),
      'apps/new/package.json': workspace('new', { host: '2.0.0' }),
      '.pnpmfile.cjs': OWN_HOOK,
    },
  },
  async (project) => {
    await project.adopted();
    await project.pm('--filter new add plug@1.0.0', rejected);
  },
);
