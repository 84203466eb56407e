// A linked workspace and its consumer may load two copies of a singleton. Node is the oracle.
import { expect } from 'vitest';
import { PNPM } from '../support/managers.mjs';
import { recorded } from '../support/recorded/index.mjs';
import { linesAfter, monorepo, peers, scenario, workspace } from '../support/scenario.mjs';

const SEES_TWO = `const own = require.resolve('host'), theirs = require('ui'); console.log(own !== theirs)`;

const SHAPES = {
  'another dev copy': { ui: '1.0.0' },
  'the same dev copy': { ui: '1.4.0' },
  "no dev copy, and the root's is another": { root: '1.0.0' },
  "the same dev copy, and the root's is another": { ui: '1.4.0', root: '1.0.0' },
};

const LINKERS = [
  ['by default', [...PNPM, 'npm', 'bun', 'yarn4'], {}],
  ['hoisted', ['pnpm10'], { settings: 'nodeLinker: hoisted\n' }],
  ['hoisted', ['bun'], { files: { 'bunfig.toml': '[install]\nlinker = "hoisted"\n' } }],
  ['node-modules', ['yarn3', 'yarn4'], { settings: 'nodeLinker: node-modules\n' }],
  [
    'with hoisting limits',
    ['yarn4'],
    { settings: 'nodeLinker: node-modules\nnmHoistingLimits: workspaces\n' },
  ],
  ['pnpm', ['yarn4'], { settings: 'nodeLinker: pnpm\n' }],
];

for (const [linker, managers, options] of LINKERS) {
  for (const [shape, { ui, root }] of Object.entries(SHAPES)) {
    const files = (manager) => ({
      ...options.files,
      'package.json': monorepo({ dependencies: root && { host: root } }),
      'peer-policy.json': { singletons: ['host'] },
      'apps/web/package.json': workspace('web', {
        host: '1.4.0',
        ui: manager === 'npm' ? '*' : 'workspace:*',
      }),
      'libs/ui/package.json': workspace(
        'ui',
        undefined,
        peers({ host: '^1' }, { devDependencies: ui && { host: ui } }),
      ),
      'libs/ui/index.js': "module.exports = require.resolve('host');",
    });
    const chosen = managers.filter(
      (manager) => shape === 'another dev copy' || !['pnpm9', 'pnpm11', 'yarn3'].includes(manager),
    );
    recorded(
      `${shape}, ${linker}`,
      chosen,
      (manager) => ({ ...options, files: files(manager) }),
      async (project) => {
        const seesTwo = await project.step(async () => {
          await project.installed();
          const { stdout } = await project.sh(
            `${project.family === 'yarn' ? 'yarn ' : ''}node -e "${SEES_TWO}"`,
            { cwd: 'apps/web' },
          );
          return JSON.parse(stdout);
        });
        const { findings } = await project.report();
        const duplicates = findings.filter(
          ({ rule, workspace: where }) => rule === 'duplicate' && where === 'apps/web',
        );
        expect(duplicates.length > 0).toBe(seesTwo);
        for (const { fix } of duplicates) expect(fix).toContain('ui is linked');
      },
    );
  }
}

scenario(
  'injection, as the advice gives it, cures it',
  ['pnpm10', 'pnpm12'],
  {
    files: {
      'package.json': monorepo(),
      'peer-policy.json': { singletons: ['host'] },
      'apps/web/package.json': workspace('web', { host: '1.4.0', ui: 'workspace:*' }),
      'libs/ui/package.json': workspace(
        'ui',
        undefined,
        peers({ host: '^1' }, { devDependencies: { host: '1.0.0' } }),
      ),
    },
  },
  async (project) => {
    await project.hookUp();
    const [, snippet] = /inject it: (.*)/.exec((await project.install({ exit: 1 })).output);
    project.edit('apps/web/package.json', (manifest) =>
      Object.assign(manifest, JSON.parse(`{ ${snippet} }`)),
    );
    await project.install();
  },
);

for (const [what, more, kind] of [
  ['alone', {}, scenario.slow],
  ['beside an unmet peer', { aging: '1.0.0' }, scenario],
]) {
  const siblings = (manager, host) => ({
    ...more,
    host,
    ui: manager === 'npm' ? '*' : 'workspace:*',
  });
  kind(
    `the first command of the advice ends a split, ${what}, and moves no bystander`,
    ['pnpm12', 'npm', 'bun', 'yarn4'],
    (manager) => ({
      npmrc: 'legacy-peer-deps=true\n',
      settings: manager === 'yarn4' ? 'nodeLinker: node-modules\n' : undefined,
      files: {
        'package.json': monorepo(),
        'peer-policy.json': { singletons: ['host'] },
        'apps/web/package.json': workspace('web', siblings(manager, '1.4.0')),
        'libs/ui/package.json': workspace(
          'ui',
          undefined,
          peers({ host: '*' }, { devDependencies: { host: '1.4.0' } }),
        ),
      },
    }),
    async (project) => {
      await project.adopted();
      project.write('apps/old/package.json', workspace('old', { host: '1.0.0' }));
      await project.install();
      project.write('apps/web/package.json', workspace('web', siblings(project.manager, '2.0.0')));
      const { output } = await project.install({ exit: 1, says: ['duplicate'] });
      await project.sh(linesAfter(output, 'run')[0]);
      await project.frozenInstall();
      expect(await project.findings()).toEqual([]);
      expect(project.json('libs/ui/package.json').devDependencies).toEqual({ host: '2.0.0' });
      expect(project.json('apps/old/package.json').dependencies).toEqual({ host: '1.0.0' });
    },
  );
}
