// Where the manager alone installs, `upgrade` plans, and sends no name or login anywhere that the
// manager would not. The manager's own requests are the oracle.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { makeCertificates, startPrivate, startProxy } from '../support/company.mjs';
import { app, dependenciesOf, peers, scenario } from '../support/scenario.mjs';

const CORP = {
  '@corp/host@1.0.0': {},
  '@corp/host@2.0.0': {},
  '@corp/plug@1.0.0': peers({ '@corp/host': '^1' }),
  '@corp/plug@3.0.0-beta.1': peers({ '@corp/host': '^2' }),
  '@corp/plug@2.1.0': peers({ '@corp/host': '^2' }),
};
const TOKEN = 'Bearer made-up-token';
const files = { 'package.json': app({ '@corp/host': '1.0.0', '@corp/plug': '1.0.0' }) };

/** `setUp` says where @corp lives, unless `routed` does, and how to get there. */
function company(name, managers, { login, tls, proxyLogin, routed = true }, setUp) {
  scenario(name, managers, { files }, async (project) => {
    const corp = await startPrivate(CORP, { login, tls: tls && makeCertificates(project.home) });
    const proxy = await startProxy(proxyLogin);
    const env = {};
    const add = (file, text) =>
      project.write(file, `${project.has(file) ? project.read(file) : ''}${text}\n`);
    const traffic = () => ({
      logins: [...new Set(corp.seen.splice(0).map((one) => one.login))],
      isProxied: proxy.seen.splice(0).length > 0,
      leaked: project.registry.requests.filter((path) => path.startsWith('@corp')),
    });
    try {
      if (routed) add('.npmrc', `@corp:registry=${corp.url}`);
      await setUp({ project, corp, proxy, env, add, ca: project.path('../ca.pem') });
      await project.install({ env });
      const [managers, before] = [traffic(), project.snapshot()];
      await project.cli('upgrade @corp/host@2', { env, says: [/@corp\/plug +1.0.0 → 2.1.0/] });
      expect([traffic(), project.snapshot()]).toEqual([managers, before]);
    } finally {
      corp.stop();
      proxy.stop();
    }
  });
}

// The releases of pnpm lay out their caches in three ways.
const EVERY = ['pnpm9', 'pnpm10', 'pnpm@11.0.0', 'pnpm11', 'pnpm@12.0.0', 'pnpm12', 'npm', 'bun'];

company("the user's token", [...EVERY, 'bun@1.2.0'], { login: TOKEN }, ({ add, corp }) =>
  add('../.npmrc', `${corp.key}:_authToken=made-up-token`),
);

company(
  'a proxy with a login, and a CA file',
  ['pnpm10', 'pnpm12', 'npm'],
  { tls: true, proxyLogin: 'me:made-up' },
  ({ add, ca, proxy }) =>
    add('../.npmrc', `cafile=${ca}\nhttps-proxy=http://me:made-up@${proxy.host}`),
);

company("a registry's own CA file", ['pnpm12'], { tls: true }, ({ add, ca, corp }) =>
  add('../.npmrc', `${corp.key}:cafile=${ca}`),
);

company(
  'a variable in a committed token line is sent only if the manager sends it',
  ['pnpm12', 'npm@12.0.0', 'bun'],
  {},
  ({ add, corp, env }) => {
    env.DEPLOY_KEY = 'made-up-key';
    add('.npmrc', `${corp.key}:_authToken=\${DEPLOY_KEY}`);
  },
);

company('a token helper', ['pnpm12'], { login: TOKEN }, ({ add, corp, project }) => {
  fs.writeFileSync(project.path('../helper'), `#!/bin/sh\necho ${TOKEN}\n`, { mode: 0o755 });
  add('../.npmrc', `${corp.key}:tokenHelper=${project.path('../helper')}`);
});

// Two families in one scope, which only `repository` tells apart.
const SHELVES = Object.fromEntries(
  ['shelf', 'shelf-docs', 'shelf-lamp'].flatMap((name) =>
    ['1.0.0', '1.1.0', '2.0.0'].map((version) => [
      `@corp/${name}@${version}`,
      { repository: `github:team/${name === 'shelf-lamp' ? 'lamp' : 'shelf'}` },
    ]),
  ),
);

function family(name, managers, setUp) {
  const declared = {
    '@corp/shelf': '1.0.0',
    '@corp/shelf-docs': '1.0.0',
    '@corp/shelf-lamp': '1.0.0',
  };
  scenario(name, managers, { files: { 'package.json': app(declared) } }, async (project) => {
    const corp = await startPrivate(SHELVES, { login: TOKEN, abbreviates: true });
    try {
      project.write(
        '../.npmrc',
        `@corp:registry=${corp.url}\n${corp.key}:_authToken=made-up-token\n`,
      );
      project.write(
        '../.yarnrc.yml',
        `npmScopes:\n  corp: { npmRegistryServer: "${corp.url}", npmAuthToken: made-up-token, npmAlwaysAuth: true }\n`,
      );
      setUp?.(project);
      await project.install();
      const plan = () =>
        project.cli('upgrade @corp/shelf@2', { says: [/shelf-docs +1.0.0 → 2.0.0/] });
      const { stdout } = await plan();
      expect(stdout).not.toContain('shelf-lamp');
      project.remove('node_modules');
      expect((await plan()).stdout).toBe(stdout);
    } finally {
      corp.stop();
    }
  });
}

family('a family is the same with and without node_modules', [...EVERY, 'yarn4']);

family(
  'a family is told where a hook and a trust policy are set',
  ['pnpm10', 'pnpm11', 'pnpm12'],
  (project) => {
    project.write('.pnpmfile.cjs', 'exports.hooks = { updateConfig: (config) => config };\n');
    project.append('pnpm-workspace.yaml', 'trustPolicy: no-downgrade\n');
  },
);

scenario(
  'the error of a token helper is shown',
  ['pnpm10', 'pnpm11'],
  { files: { 'package.json': app({ host: '1.0.0' }) } },
  async (project) => {
    await project.install();
    const [helper, key] = [project.path('../helper'), project.registry.url.slice('http:'.length)];
    fs.writeFileSync(helper, '#!/bin/sh\nexit 3\n', { mode: 0o755 });
    project.write('../.npmrc', `${key}/:tokenHelper=${helper}\n`);
    await project.cli('upgrade host@2', { exit: 2, says: [/as a token helper.*Exit code 3/] });
  },
);

company(
  'a hook routes the scope',
  ['pnpm10', 'pnpm11', 'pnpm12'],
  { routed: false },
  ({ add, corp }) =>
    add(
      '.pnpmfile.cjs',
      `exports.hooks = { updateConfig(config) {
      const key = config.registriesByScope ? 'registriesByScope' : 'registries';
      return { ...config, [key]: { ...config[key], '@corp': '${corp.url}' } };
    } };`,
    ),
);

company(
  'a less usual file routes the scope',
  ['npm', 'bun'],
  { routed: false },
  ({ add, corp, env, project }) => {
    env.NPM_CONFIG_USERCONFIG = project.path('../ci.npmrc');
    add('../ci.npmrc', `@corp:registry=${corp.url}`);
  },
);

company(
  'scopes keep their own tokens',
  ['bun', 'bun@1.2.0'],
  { routed: false, login: TOKEN },
  ({ add, corp }) => {
    add('.env.production', 'CORP_TOKEN=made-up-token');
    add('.env/pyvenv.cfg', '');
    const scope = (name, token) => `${name} = { url = "${corp.url}", token = "${token}" }`;
    add(
      'bunfig.toml',
      `[install.scopes]\n${scope('corp', '$CORP_TOKEN')}\n${scope('labs', 'other')}`,
    );
  },
);

company(
  'a token that only Bun can work out',
  ['bun'],
  { routed: false, login: TOKEN },
  ({ add, corp }) => {
    add('.env', 'PART=made-up\nCORP_TOKEN=${PART}-token');
    add('bunfig.toml', `[install.scopes]\ncorp = { url = "${corp.url}", token = "$CORP_TOKEN" }`);
  },
);

company(
  'HTTPS_PROXY and an http registry',
  ['bun', 'pnpm12', 'npm'],
  { login: TOKEN },
  ({ add, corp, env, proxy }) => {
    env.HTTPS_PROXY = `http://${proxy.host}`;
    add('../.npmrc', `${corp.key}:_authToken=made-up-token`);
  },
);

scenario.slow(
  'npm is asked when our own request fails',
  ['npm', 'npm@8.0.0'],
  { files },
  async (project) => {
    // This registry answers npm alone.
    const answer = (_, response) =>
      !response.req.headers['user-agent'].startsWith('npm/') && response.writeHead(403).end('{}');
    const corp = await startPrivate(CORP, { answer });
    try {
      project.append('.npmrc', `@corp:registry=${corp.url}\n`);
      await project.install();
      await project.cli('upgrade @corp/host@2', { says: [/@corp\/plug +1.0.0 → 2.1.0/] });
      await project.cli('upgrade @corp/plug@3.0.0-beta.1', {
        says: [/@corp\/host +1.0.0 → 2.0.0/],
      });
    } finally {
      corp.stop();
    }
  },
);

scenario(
  'a token does not follow a redirect to another port',
  ['npm', 'bun'],
  { files },
  async (project) => {
    const mirror = await startPrivate(CORP);
    const answer = (name, response) =>
      response.writeHead(302, { location: mirror.url + name }).end();
    const corp = await startPrivate({}, { answer });
    try {
      project.append(
        '.npmrc',
        `@corp:registry=${corp.url}\n${corp.key}:_authToken=made-up-token\n`,
      );
      await project.install();
      mirror.seen.length = 0;
      await project.cli('upgrade @corp/host@2');
      expect(new Set(mirror.seen.map(({ login }) => login))).toEqual(new Set([undefined]));
    } finally {
      for (const server of [mirror, corp]) server.stop();
    }
  },
);

const usual = {
  files: { 'package.json': app({ host: '1.0.0', step: '^1.0.0' }) },
  packages: {
    'step@1.0.0': peers({ host: '^1' }),
    'step@2.0.0': peers({ host: '^2' }),
    'step@2.1.0': peers({ host: '^2' }),
  },
};

scenario(
  'a token that cannot be sent is not printed',
  ['pnpm12', 'npm', 'bun'],
  usual,
  async (project) => {
    project.write(
      '../.npmrc',
      `${project.registry.url.slice('http:'.length)}/:_authToken=\${PASTED}\n`,
    );
    await project.install({ env: { PASTED: 'made-up-token' } });
    const env = { PASTED: 'made-up\ntoken-end' };
    const { output } = await project.cli('upgrade host@2', { env, exit: 'any' });
    expect(output).toContain('host');
    expect(output).not.toMatch(/made-up|token-end/);
  },
);

scenario('Retry-After is waited out', ['yarn3', 'yarn4', 'pnpm12'], usual, async (project) => {
  await project.installed();
  const times = [];
  project.registry.intercept(
    (path, response) =>
      path === 'host' &&
      times.push(Date.now()) === 1 &&
      response.writeHead(429, { 'retry-after': '2' }).end('{}'),
  );
  await project.peers('upgrade host@2');
  expect([times.length, times[1] - times[0] >= 2000]).toEqual([2, true]);
});

scenario.slow(
  'a 429 is waited out however often it comes',
  ['yarn4', 'pnpm12'],
  usual,
  async (project) => {
    await project.installed();
    let refusals = 7;
    project.registry.intercept(
      (path, response) =>
        path === 'host' &&
        refusals-- > 0 &&
        response.writeHead(429, { 'retry-after': '1' }).end('{}'),
    );
    await project.peers('upgrade host@2', { says: [/step +\^1.0.0 → \^2/] });
  },
);

// On these nobody else is asked, so 20 seconds of silence would end the request.
scenario.slow(
  'a list that keeps arriving is not given up as silent',
  ['yarn3', 'yarn4', 'bun@1.2.0'],
  usual,
  async (project) => {
    await project.installed();
    const list = await (await fetch(`${project.registry.url}/step`)).text();
    project.registry.intercept(async (path, response) => {
      if (path === 'step') return response.writeHead(302, { location: '/lists/1?slow' }).end();
      if (path !== 'lists/1?slow') return false;
      response.write(list.slice(0, 1));
      for (let second = 0; second < 23; second++) response.write(await sleep(1000, ' '));
      return response.end(list.slice(1));
    });
    await project.peers('upgrade host@2', { says: [/step +\^1.0.0 → \^2/] });
  },
);

const justNow = () => ({ published: new Date().toISOString() });

scenario(
  "pnpm's default day makes it prefer an older release, and refuses none",
  ['pnpm11', 'pnpm12'],
  () => ({
    ...usual,
    packages: {
      ...usual.packages,
      'step@2.1.0': peers({ host: '^2' }, justNow()),
      'host@2.0.0': justNow(),
    },
  }),
  async (project) => {
    await project.installed();
    await project.cli('upgrade host@2 --write');
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', step: '^2.0.0' });
    await project.frozenInstall();
  },
);

scenario(
  'a release that trustPolicy refuses is passed over, and kept out of the range',
  ['pnpm10', 'pnpm12'],
  {
    ...usual,
    settings: 'trustPolicy: no-downgrade\n',
    packages: {
      'step@1.0.0': peers({ host: '^1' }, { published: '2019-01-01T00:00:00Z' }),
      'step@2.0.0': peers(
        { host: '^2' },
        { dist: { attestations: { provenance: { predicateType: 'x' } } } },
      ),
      'step@2.1.0': peers({ host: '^2' }, { published: '2021-01-01T00:00:00Z' }),
    },
  },
  async (project) => {
    await project.installed();
    await project.cli('upgrade step@2.1.0', { exit: 2, says: ['trustPolicy'] });
    await project.cli('upgrade host@2 --write');
    expect(dependenciesOf(project).step).toBe('~2.0.0');
    project.remove(project.lockfile, 'node_modules');
    await project.install();
  },
);

scenario(
  'packages from a named registry and from JSR move',
  ['pnpm11', 'pnpm12'],
  {
    files: {
      'package.json': app({ host: '1.0.0', inhouse: 'work:^1.0.0', '@std/kit': 'jsr:^1.0.0' }),
    },
  },
  async (project) => {
    const both = (name) => ({
      [`${name}@1.0.0`]: peers({ host: '^1' }),
      [`${name}@2.0.0`]: peers({ host: '^2' }),
    });
    const [work, jsr] = await Promise.all([
      startPrivate(both('inhouse')),
      startPrivate(both('@jsr/std__kit')),
    ]);
    try {
      project.append('pnpm-workspace.yaml', `registries:\n  ${work.url}:\n    prefix: work\n`);
      project.append('.npmrc', `@jsr:registry=${jsr.url}\n`);
      await project.installed();
      await project.cli('upgrade host@2 --write');
      expect(dependenciesOf(project)).toEqual({
        host: '2.0.0',
        inhouse: 'work:^2.0.0',
        '@std/kit': 'jsr:^2.0.0',
      });
      expect(project.registry.requests.filter((path) => !path.startsWith('host'))).toEqual([]);
    } finally {
      for (const server of [work, jsr]) server.stop();
    }
  },
);

scenario.slow(
  'a package from JSR moves',
  ['yarn4'],
  {
    files: { 'package.json': app({ host: '1.0.0', '@std/kit': 'jsr:^1.0.0' }) },
    packages: {
      '@jsr/std__kit@1.0.0': peers({ host: '^1' }),
      '@jsr/std__kit@2.0.0': peers({ host: '^2' }),
    },
  },
  async (project) => {
    project.append(
      '.yarnrc.yml',
      `npmScopes:\n  jsr:\n    npmRegistryServer: ${project.registry.url}\n`,
    );
    await project.installed();
    await project.peers('upgrade host@2 --write');
    expect(dependenciesOf(project)).toEqual({ host: '2.0.0', '@std/kit': 'jsr:^2.0.0' });
  },
);

scenario(
  'with catalogMode, a missing peer goes through the catalog',
  ['pnpm10', 'pnpm12'],
  {
    files: { 'package.json': app({ plug: '1.0.0', needy: '1.0.0' }) },
    packages: { 'needy@1.0.0': peers({ other: '^1' }) },
    settings: 'catalogMode: strict\ncatalog:\n  host: ~1.2.0\n',
  },
  async (project) => {
    await project.installed();
    await project.cli('fix --write');
    expect(dependenciesOf(project)).toMatchObject({ host: 'catalog:', other: 'catalog:' });
    expect(project.read('pnpm-workspace.yaml')).toContain('host: ~1.2.0\n  other: 1.0.0\n');
    await project.frozenInstall();
  },
);
