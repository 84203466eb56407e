// The run-time checks: beside the libraries that they replace, and on real installs.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/graphs.mjs';
import { built } from '../support/project.mjs';
import { app, peers, scenario } from '../support/scenario.mjs';

const { resolve } = createRequire(import.meta.url);
const ORIGINALS = {
  validate: resolve('validate-peer-dependencies'),
  codependency: resolve('codependency'),
};

const installed = (name, fields, code = `module.exports = "${name}";`) => ({
  [`node_modules/${name}/package.json`]: { name, ...fields },
  [`node_modules/${name}/index.js`]: code,
});

/** Runs `code` inside a library called mw, with `lib` as each of the libraries in turn. */
function outcomes(libraries, manifest, code, env = {}) {
  const cwd = folderWith({
    'package.json': {
      name: 'app',
      dependencies: Object.fromEntries(
        ['good', 'old', 'gone', 'bare', 'odd', 'faulty', 'next', '@scope/db', 'sealed'].map(
          (name) => [name, '*'],
        ),
      ),
    },
    ...installed('good', { version: '1.2.0' }),
    'node_modules/good/part.js': 'module.exports = "part";',
    ...installed('old', { version: '0.9.0' }),
    ...installed('next', { version: '2.0.0-rc.1' }),
    ...installed('bare', {}),
    ...installed('odd', { version: 3 }),
    ...installed('hoisted', { version: '1.0.0' }),
    ...installed('faulty', { version: '1.0.0' }, 'require("faulty-helper");'),
    ...installed('@scope/db', { version: '1.0.0' }),
    ...installed('sealed', { version: '1.0.0', exports: './index.js' }),
    ...installed(
      'mw',
      { version: '1.0.0', ...manifest },
      `const lib = require(process.argv[2]);\nmodule.exports = () => { ${code} };`,
    ),
    'node_modules/mw/inner.js': 'module.exports = (lib, options) => lib.register(module, options);',
    'main.js':
      'const run = require("mw"); try { console.log(JSON.stringify({ value: run() })); } catch (e) { console.log(JSON.stringify({ thrown: e.message.split("\\nRequire")[0] })); }',
  });
  return libraries.map((library) =>
    JSON.parse(execFileSync(process.execPath, ['main.js', library], { cwd, env })),
  );
}

const unmet = peers({ good: '^1', old: '> 1', gone: '>= 2' });
const optional = {
  optionalPeerDependencies: {
    good: '^1.0.0',
    old: '~2.5.0',
    gone: '~0.10.0',
    bare: '^1',
    hoisted: '^1',
    faulty: '^1',
  },
};
const registered = 'const peer = lib.register(module);';

describe('the same as the original', () => {
  test.each(
    [
      ['validate', peers({ good: '^1' }), 'lib(__dirname)'],
      ['validate', unmet, 'lib(__dirname)'],
      [
        'validate',
        unmet,
        'const got = []; for (const n of [1, 2]) lib(__dirname, { handleFailure: (result) => got.push(result) }); return got',
      ],
      [
        'validate',
        peers({ gone: '*' }),
        'let got; lib(__dirname, { cache: false, handleFailure: (result) => (got = result) }); return got',
      ],
      [
        'validate',
        { ...unmet, peerDependenciesMeta: { old: { optional: true }, gone: { optional: true } } },
        'lib(__dirname)',
      ],
      [
        'validate',
        { ...unmet, dependencies: { good: '1' } },
        'lib(__dirname, { handleFailure() {} })',
      ],
      ['validate', unmet, 'lib.assumeProvided({ name: "gone", version: "1.0.0" }); lib(__dirname)'],
      ['validate', unmet, 'lib.assumeProvided({ name: "gone" })'],
      [
        'validate',
        unmet,
        'lib(__dirname, { resolvePeerDependenciesFrom: require("os").tmpdir() })',
      ],
      [
        'validate',
        unmet,
        'const cache = new Map([[__dirname, true]]); lib(__dirname, { cache }); return cache.size',
      ],
      ['validate', unmet, 'lib(__dirname)', { IGNORE_PEER_DEPENDENCIES: 'old,other' }],
      ['validate', unmet, 'lib(__dirname)', { VALIDATE_PEER_DEPENDENCIES: 'FALSE' }],
      [
        'codependency',
        optional,
        `${registered} return [peer("good"), peer("good/part"), lib.get("mw") === peer, lib.get("other")]`,
      ],
      ['codependency', optional, `${registered} peer("gone")`],
      ['codependency', optional, `${registered} peer("gone", { dontThrow: true })`],
      ['codependency', optional, `${registered} peer("hoisted")`],
      ['codependency', optional, `${registered} peer("old", { optional: true })`],
      ['codependency', optional, `${registered} peer("bare")`],
      ['codependency', optional, `${registered} peer("faulty", { optional: true })`],
      [
        'codependency',
        optional,
        `${registered} return [peer("gone", { optional: true }), peer("old", { dontThrow: true }), peer("faulty", { dontThrow: true })]`,
      ],
      [
        'codependency',
        optional,
        `${registered} return ["good", "old", "gone", "bare", "odd"].map((name) => peer.resolve(name))`,
      ],
      [
        'codependency',
        { devDependencies: { old: '^2' } },
        'lib.register(module, { index: ["devDependencies"], name: "other" })("old")',
      ],
      ['codependency', { optionalPeerDependencies: { old: 'newest' } }, registered],
      ['codependency', optional, 'require("./inner")(lib)'],
      ['codependency', optional, 'return typeof require("./inner")(lib, { strictCheck: false })'],
    ].map(([api, manifest, code, env]) => ({ api, manifest, code, env })),
  )('$api: $code', ({ api, manifest, code, env }) => {
    const [ours, theirs] = outcomes([built(`${api}.cjs`), ORIGINALS[api]], manifest, code, env);
    expect(ours).toEqual(theirs);
  });
});

describe('beyond the original', () => {
  test.each([
    [
      'validate',
      peers({ good: 'optional:^1', gone: 'optional:^1', sealed: '^1', next: '^2.0.0' }),
      'lib(__dirname)',
      {},
    ],
    [
      'validate',
      peers({ old: 'optional:^1' }),
      'lib(__dirname)',
      { thrown: expect.stringContaining('old: `^1`; it was resolved to `0.9.0`') },
    ],
    [
      'codependency',
      { optionalPeerDependencies: { '@scope/db': '^1', sealed: '^1', next: '^2' } },
      `${registered} return ["@scope/db", "sealed", "next"].map((name) => peer(name))`,
      { value: ['@scope/db', 'sealed', 'next'] },
    ],
    [
      'codependency',
      peers({ old: 'optional:^2' }),
      `${registered} return peer.resolve("old").supportedRange`,
      { value: '^2' },
    ],
    [
      'codependency',
      { optionalPeerDependencies: { odd: '^3' } },
      `${registered} peer("odd")`,
      {
        thrown: 'Version of module "odd" required by "mw" is not a string (found instead: number).',
      },
    ],
    [
      'codependency',
      optional,
      `${registered} peer("faulty", { optional: true })`,
      { thrown: "Cannot find module 'faulty-helper'" },
    ],
  ])('%s %#', (api, manifest, code, expected) =>
    expect(outcomes([built(`${api}.cjs`)], manifest, code)).toEqual([expected]),
  );

  test('a linked library requires from its consumer, not from its own dev copy', () => {
    const root = folderWith({
      'app/package.json': { dependencies: { host: '*' } },
      'app/node_modules/host/package.json': { version: '1.0.0' },
      'app/node_modules/host/index.js': 'module.exports = "consumer";',
      'app/main.js': 'console.log(require("mw"))',
      'mw/package.json': { name: 'mw', ...peers({ host: '^1' }) },
      'mw/node_modules/host/package.json': { version: '1.0.0' },
      'mw/index.js': `module.exports = require(${JSON.stringify(built('codependency.cjs'))}).register(module)("host");`,
    });
    fs.symlinkSync(join(root, 'mw'), join(root, 'app/node_modules/mw'), 'junction');
    expect(String(execFileSync(process.execPath, [join(root, 'app/main.js')])).trim()).toBe(
      'consumer',
    );
  });
});

const body = `
let problems; validate(HERE, { handleFailure: (result) => (problems = result.incompatibleRanges.map(({ name }) => name).concat(result.missingPeerDependencies ?? [])) });
const peer = register(CALLER, { name: String(HERE) });
console.log(JSON.stringify([problems, peer("@scope/sealed"), peer("absent", { optional: true }), peer.resolve("host").isValid]));`;

scenario(
  'CommonJS and ES modules on a real install',
  ['npm', 'pnpm10', 'pnpm12', 'yarn3', 'yarn4'],
  () => ({
    packages: {
      '@scope/sealed@1.0.0': { exports: './index.js' },
      'mw@1.0.0': {
        ...peers(
          { '@scope/sealed': '^1.0.0', absent: '*', host: '^1.0.0' },
          { peerDependenciesMeta: { absent: { optional: true } } },
        ),
        contents: {
          'validate.cjs': fs.readFileSync(built('validate.cjs')),
          'codependency.cjs': fs.readFileSync(built('codependency.cjs')),
          'index.js': `const validate = require("./validate.cjs"), { register } = require("./codependency.cjs"), HERE = __dirname, CALLER = module;${body}`,
          'esm/package.json': '{ "type": "module" }',
          'esm/index.js': `import validate from "../validate.cjs"; import { register } from "../codependency.cjs"; const HERE = import.meta.url, CALLER = HERE;${body}`,
        },
      },
    },
    settings: 'pnpEnableEsmLoader: true\n',
    files: {
      'package.json': app({ '@scope/sealed': '1.0.0', host: '2.0.0', mw: '1.0.0' }),
      'main.cjs': 'require("mw");',
      'main.mjs': 'import "mw/esm/index.js";',
    },
  }),
  async (project) => {
    await project.pm(project.family === 'npm' ? 'install --legacy-peer-deps' : 'install');
    for (const file of ['main.cjs', 'main.mjs']) {
      const { stdout } = await (project.family === 'yarn'
        ? project.pm(`node ${file}`)
        : project.exec([process.execPath, file]));
      expect(JSON.parse(stdout)).toEqual([['host'], '@scope/sealed@1.0.0', null, false]);
    }
  },
);
