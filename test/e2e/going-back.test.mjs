// After an install that failed or was refused, the way back that is printed brings the old releases.
import { expect } from 'vitest';
import { GUARDED, HOOKED, PNPM } from '../support/managers.mjs';
import { app, configure, monorepo, scenario, workspace } from '../support/scenario.mjs';

const EARLY_12 = ['pnpm@12.0.0', 'pnpm@12.10.0'];

async function loaded(project, cwd) {
  const node = project.family === 'yarn' ? [...project.command, 'node'] : [process.execPath];
  return (await project.exec([...node, '-p', "require('host')"], { cwd })).stdout.trim();
}

async function goBack(project, { output }) {
  await project.sh(/To go back: (.*)/.exec(output)[1]);
}

const FAILS_ON_2 = `node -e "process.exit(+(require('host') === 'host@2.0.0'))"`;

scenario(
  'going back after a script has failed the last install',
  [...HOOKED, ...GUARDED, ...EARLY_12],
  {
    files: {
      'package.json': monorepo({
        dependencies: { host: '1.0.0' },
        // Bun runs no script of a workspace that it has installed before.
        scripts: { postinstall: `cd apps/web && ${FAILS_ON_2}` },
      }),
      'apps/web/package.json': workspace(
        'web',
        { host: '1.0.0' },
        { scripts: { postinstall: FAILS_ON_2 } },
      ),
      'bunfig.toml': '[install]\nlinker = "hoisted"\n',
    },
  },
  async (project) => {
    await project.installed();
    const before = project.read(project.lockfile);
    const line = 'upgrade host@2 --workspace apps/web --write';
    await goBack(project, await project.peers(line, { exit: 1, says: ['Every file is back'] }));
    expect([await loaded(project, 'apps/web'), project.read(project.lockfile)]).toEqual([
      'host@1.0.0',
      before,
    ]);
  },
);

scenario(
  "going back after a package's build has failed it",
  ['pnpm10', 'pnpm11', 'pnpm12', ...EARLY_12],
  {
    files: { 'package.json': app({ host: '1.0.0' }) },
    packages: { 'host@2.0.0': { scripts: { postinstall: 'exit 1' } } },
  },
  async (project) => {
    configure(project, 'allowBuilds', { host: true });
    await project.installed();
    await goBack(project, await project.peers('upgrade host@2 --write', { exit: 1 }));
    expect(await loaded(project)).toBe('host@1.0.0');
  },
);

scenario(
  'a refused add says "saved nothing" only if node_modules agrees',
  [...PNPM, ...EARLY_12],
  { files: { 'package.json': app({ host: '1.0.0', plug: '1.0.0' }) } },
  async (project) => {
    await project.adopted();
    const refused = await project.add('host@2', { exit: 1 });
    const isUntouched = (await loaded(project)) === 'host@1.0.0';
    expect(refused.output.includes('saved nothing')).toBe(isUntouched);
    if (!isUntouched) await project.install();
    expect(await loaded(project)).toBe('host@1.0.0');
  },
);
