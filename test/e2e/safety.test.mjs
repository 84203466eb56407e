// Nothing is lost, nothing hangs, and nothing switches the policy off by accident.
import fs from 'node:fs';
import { createServer } from 'node:https';
import { expect } from 'vitest';
import { makeCertificates } from '../support/company.mjs';
import { NEWEST } from '../support/managers.mjs';
import { built } from '../support/project.mjs';
import { app, dependenciesOf, monorepo, scenario, workspace } from '../support/scenario.mjs';

const EVERY_KIND = [...NEWEST, 'npm', 'bun'];
const aged = { aging: '1.0.0', host: '2.0.0' };
const repairable = { files: { 'package.json': app(aged) } };
const twoApps = {
  files: {
    'package.json': monorepo(),
    'apps/web/package.json': workspace('web', aged),
    'libs/other/package.json': workspace('other'),
  },
};

/** Calls `then` while the manager waits for the new release. */
const duringInstall = (project, then) =>
  project.registry.intercept(
    (path, response) => path.endsWith('aging-1.1.0.tgz') && then(response),
  );

scenario('an undo keeps what was saved meanwhile', EVERY_KIND, twoApps, async (project) => {
  await project.installed();
  const lockfile = project.read(project.lockfile);
  const manifests = ['apps/web/package.json', 'libs/other/package.json'];
  duringInstall(project, (response) => {
    for (const file of manifests)
      project.edit(file, (manifest) => (manifest.description = 'saved'));
    return response.writeHead(404).end();
  });
  // Yarn fetches as it resolves, so it fails before anything is written.
  const says = project.family === 'yarn' ? 'only tried in a copy' : 'only ours is taken back';
  await project.peers('fix --write', { exit: 1, says: [says] });
  expect(manifests.map((file) => project.json(file).description)).toEqual(['saved', 'saved']);
  expect([dependenciesOf(project, manifests[0]), project.read(project.lockfile)]).toEqual([
    aged,
    lockfile,
  ]);
});

scenario('a closed pipe does not end a repair half way', NEWEST, repairable, async (project) => {
  await project.installed();
  await project.sh(
    `${project.family === 'yarn' ? 'yarn peers' : `node "${built('cli.cjs')}"`} fix --write 2>&1 | head -c 1`,
  );
  expect([dependenciesOf(project).aging, await project.findings()]).toEqual(['1.1.0', []]);
});

/** The journal names the process that is at work. */
const KILLS_US =
  "if (require('fs').existsSync('.peer-policy-unfinished')) process.kill(require('./.peer-policy-unfinished/journal.json').pid, 'SIGKILL');";

scenario.onEachKind(
  'after a kill, the next command says what happened, and recover undoes it',
  NEWEST,
  {
    files: {
      'package.json': app(aged, { scripts: { postinstall: 'node kill.js' } }),
      'kill.js': KILLS_US,
    },
  },
  async (project) => {
    await project.installed();
    const files = () => ['package.json', project.lockfile].map(project.read);
    const before = files();
    await project.peers('fix --write', { exit: 'any' });
    await project.peers('check', { exit: 'any', says: ['"fix --write" was interrupted'] });
    await project.peers('upgrade host', { exit: 2, says: ['recover'] });
    await project.peers('recover', { says: ['back as it was', 'install again'] });
    expect([files(), project.has('.peer-policy-unfinished')]).toEqual([before, false]);
  },
);

scenario(
  'bytes that are not UTF-8 stay',
  ['yarn4', 'pnpm10', 'npm'],
  repairable,
  async (project) => {
    await project.installed();
    const manifest = (version) =>
      Buffer.from(
        `{ "name": "app", "author": "Ren\xe9", "dependencies": { "aging": "${version}", "host": "2.0.0" } }`,
        'latin1',
      );
    project.write('package.json', manifest('1.0.0'));
    await project.peers('fix --write');
    expect(fs.readFileSync(project.path('package.json'))).toEqual(manifest('1.1.0'));
  },
);

scenario.slow(
  'a registry that never answers is named while we wait, and then given up',
  NEWEST,
  repairable,
  async (project) => {
    await project.installed();
    project.registry.intercept(() => true);
    const { stdout, output } = await project.peers('fix --write', {
      exit: 1,
      says: [/did not answer/],
    });
    expect(output).toMatch(/waiting for the registry: aging/);
    expect([/waiting|no release/.test(stdout), dependenciesOf(project)]).toEqual([false, aged]);
  },
);

scenario(
  'each failure of the registry is told apart, and no package is blamed for it',
  ['yarn3', ...NEWEST, 'npm'],
  { files: { 'package.json': app({ aging: '1.0.0', host: '1.0.0' }) } },
  async (project) => {
    await project.installed();
    for (const [status, says] of [
      [401, 'refused the login'],
      [404, 'does not know the package'],
      [503, 'status 503'],
    ]) {
      project.registry.intercept(
        (path, response) => path === 'aging' && response.writeHead(status).end('{}'),
      );
      const { output } = await project.peers('upgrade host', {
        exit: 2,
        says: [says, 'not complete'],
      });
      expect(output).not.toMatch(/offline|✖/);
    }

    const server = createServer(makeCertificates(project.home));
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    const file = project.family === 'yarn' ? '.yarnrc.yml' : '.npmrc';
    project.write(
      file,
      project
        .read(file)
        .replace(project.registry.url, `https://127.0.0.1:${server.address().port}`),
    );
    await project
      .peers('upgrade host', { exit: 2, says: ['certificate'] })
      .finally(() => server.close());
    await project.peers('upgrade host', { exit: 2, says: ['offline'] });
  },
);

scenario(
  'a policy or a baseline under a wrong name is refused',
  NEWEST,
  repairable,
  async (project) => {
    await project.installed();
    project.remove('peer-policy.json');
    for (const name of [
      'peer-policy.jsonc',
      '.peer-policy.json',
      'Peer-Policy.json',
      'peer-policy.json.txt',
      'peer-policy-baseline.json',
    ]) {
      project.write(name, {});
      await project.peers('check', { exit: 2, says: [`${name} is not read`] });
      if (name === 'peer-policy.jsonc') await project.install({ exit: 1, says: [name] });
      project.remove(name);
    }
    fs.symlinkSync('gone.json', project.path('peer-policy.json'));
    await project.peers('check', { exit: 2, says: ['link to gone.json'] });
    project.remove('peer-policy.json');
    for (const name of ['peer-policy.json', 'peer-policy.jsonc']) project.write(name, {});
    await project.peers('check', { exit: 1 });
  },
);

scenario(
  'a singleton that matches nothing is a warning, whatever the levels',
  NEWEST,
  {
    files: {
      'package.json': app({ host: '1.0.0' }),
      'peer-policy.json': { singletons: ['hots'], rules: { 'unused-exception': 'error' } },
    },
  },
  async (project) => {
    await project.hookUp();
    await project.install({ says: ['Did you mean "host"?'] });
    expect(await project.report()).toMatchObject({
      ok: true,
      findings: [],
      notes: [expect.stringContaining('"hots"')],
    });
  },
);

scenario(
  'an exception for the workspaces under a folder with brackets',
  NEWEST,
  {
    files: {
      'package.json': monorepo({ workspaces: ['apps/*/*'] }),
      'peer-policy.json': {
        exceptions: [{ workspace: ['apps/[slug]/**', 'apps/(admin)/**'], reason: 'known' }],
      },
      ...Object.fromEntries(
        ['[slug]', '(admin)', 's'].map((folder, index) => [
          `apps/${folder}/web/package.json`,
          workspace(`w${index}`, aged),
        ]),
      ),
    },
  },
  async (project) => {
    await project.installed();
    expect(await project.findings()).toEqual(['incompatible apps/s/web aging>host 2.0.0']);
  },
);
