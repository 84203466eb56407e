// Bundles each entry into one file in dist/, with the licence notices of the libraries in it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { name, version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

const bundles = [
  { file: 'cli', entry: 'cli/main.ts', shebang: '#!/usr/bin/env node\n' },
  { file: 'commands', entry: 'cli/commands.ts' },
  { file: 'index', entry: 'cli/api.ts' },
  { file: 'pnpm-hook', entry: 'hook-pnpm/index.ts', deferred: /install[\\/]judge\.ts$/ },
  {
    file: 'yarn-plugin',
    entry: 'plugin-yarn/index.ts',
    // Yarn hands its own libraries to the factory's `require`.
    external: ['@yarnpkg/*', 'clipanion'],
    wrap: (code) =>
      `module.exports = { name: "${name}", factory: (function (require) {\nconst module = { exports: {} };\n${code}return module.exports;\n}) };\n`,
  },
  // ES modules find a CommonJS file's names by reading its text.
  { file: 'validate', entry: 'runtime/validate.ts', wrap: (code) => `${code}0 && (module.exports = { assumeProvided });\n` },
  { file: 'codependency', entry: 'runtime/codependency.ts' },
];

function notices(inputs) {
  const folders = new Set(
    Object.entries(inputs).flatMap(
      ([path, { bytesInOutput }]) => (bytesInOutput > 0 && /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || [],
    ),
  );
  return [...folders].sort().map((folder) => {
    const library = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = fs.readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    const readme = () => /^#+ License[^\n]*\n([^]*)/m.exec(fs.readFileSync(join(folder, 'README.md'), 'utf8'))[1];
    const text = file ? fs.readFileSync(join(folder, file), 'utf8') : readme();
    return `${library.name} ${library.version} (${library.license})\n\n${text.replaceAll('*/', '* /').replaceAll('\r', '').trim()}`;
  });
}

/** Returns the code, and the files that went into it. */
async function bundle({ entry, external, deferred }) {
  const inputs = {};
  // Node scans every function of a file as it loads it, but skips a string. So a large module that most runs never
  // require is bundled apart, and kept as text until one does.
  const defer = (plugin) =>
    plugin.onLoad({ filter: deferred }, async ({ path }) => {
      const part = await bundle({ entry: path });
      Object.assign(inputs, part.inputs);
      const compiled = `require("vm").compileFunction(${JSON.stringify(part.code)}, ["module", "require", "__filename"])`;
      return { contents: `${compiled}(module, hostRequire, __filename);`, loader: 'js' };
    });
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // Some libraries' CommonJS builds require by computed names, which cannot be bundled.
    mainFields: ['module', 'main'],
    external,
    // Yarn 3 gives plugins Node's modules only by their bare names.
    supported: { 'node-colon-prefix-require': false },
    ...(deferred && { plugins: [{ name: 'defer', setup: defer }], banner: { js: 'const hostRequire = require;' } }),
    minify: true,
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  return { code: outputFiles[0].text, inputs: { ...Object.values(metafile.outputs)[0].inputs, ...inputs } };
}

fs.rmSync('dist', { recursive: true, force: true });
fs.mkdirSync('dist');

for (const { file, shebang = '', wrap = (code) => code, ...source } of bundles) {
  const { code, inputs } = await bundle(source);
  const head = `/*! ${name} ${version} (MIT). Generated file: do not edit. Licence notices are at the end. */\n/* eslint-disable */\n`;
  const licences = [`${name} ${version} (MIT)\n\n${fs.readFileSync('LICENSE', 'utf8').trim()}`, ...notices(inputs)];
  fs.writeFileSync(`dist/${file}.cjs`, `${shebang}${head}${wrap(code)}/*\n${licences.join('\n\n----\n\n')}\n*/\n`, {
    mode: shebang ? 0o755 : 0o644,
  });
}

fs.copyFileSync('shared/policy/schema.json', 'dist/schema.json');

// Only the declarations that the public entries lead to are kept.
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.types.json'], {
  stdio: 'inherit',
});
const published = ['cli/api', 'shared/report/types', 'hook-pnpm/index', 'runtime/validate', 'runtime/codependency'];
for (const file of published) fs.cpSync(`dist/declarations/${file}.d.ts`, `dist/types/${file}.d.ts`);
fs.rmSync('dist/declarations', { recursive: true });
