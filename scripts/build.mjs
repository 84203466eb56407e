// Bundles each entry into one file in dist/, with the licence notices of the libraries in it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { name, version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

// Modules that some entries never reach, and that bring large libraries with them.
const [CHANGES, RUNNING_YARN] = ['./changes', './run'];

// Only pnpm has manifests in JSON5.
const JSON5 = ['json5/lib/parse', '@humanwhocodes/momoa'];

// The libraries that the commands load from bundles beside them. Projects commit these files, and
// pre-commit refuses one that is over 500 kB.
const PARTS = [
  {
    file: 'parsers',
    what: 'the libraries with which the commands read files, ranges and arguments, and hoist',
    libraries: [
      'clipanion',
      'js-yaml',
      ...JSON5,
      'picomatch/posix',
      'smol-toml',
      'semver/classes/range',
      'semver/functions/parse',
      'yarn-hoister/hoist',
      './node_modules/yarn-hoister-early/lib/hoist.js',
    ],
  },
  {
    file: 'registry-client',
    what: "npm's registry client, which the commands load to plan",
    libraries: ['npm-registry-fetch', 'make-fetch-happen'],
  },
];

// Libraries that a check needs only for some projects.
const SELDOM = /^(js-yaml|json5|picomatch|smol-toml)\b|yarn-hoister/;

const bundles = [
  {
    file: 'cli',
    what: 'the peer-policy command',
    entry: 'cli/main.ts',
    shebang: '#!/usr/bin/env node\n',
    external: [CHANGES, RUNNING_YARN],
    deferred: SELDOM,
  },
  {
    file: 'guard',
    what: 'the check that follows an install by npm or Bun',
    entry: 'cli/guard.ts',
  },
  {
    file: 'judge',
    what: "the guard's verdict, where none is remembered",
    entry: 'cli/judge-install.ts',
    external: [CHANGES, RUNNING_YARN, './project'],
    deferred: SELDOM,
  },
  {
    file: 'commands',
    what: 'the commands, such as check, upgrade and fix',
    entry: 'cli/commands.ts',
    parts: PARTS,
  },
  ...PARTS,
  { file: 'index', what: 'the check() function', entry: 'cli/api.ts', external: [CHANGES] },
  {
    file: 'pnpm-hook',
    what: "the hook that checks peers in pnpm's installs",
    entry: 'hook-pnpm/index.ts',
    deferred: /^\.\/judge$/,
  },
  {
    file: 'yarn-plugin',
    what: "the plugin that checks peers in Yarn's installs",
    entry: 'plugin-yarn/index.ts',
    // Yarn hands its own libraries to the factory's `require`.
    external: ['@yarnpkg/*', 'clipanion', ...JSON5],
    wrap: (code) =>
      `module.exports = { name: "${name}", factory: (function (require) {\nconst module = { exports: {} };\n${code}return module.exports;\n}) };\n`,
  },
  // ES modules find a CommonJS file's names by reading its text.
  {
    file: 'validate',
    what: 'a run-time check of peers',
    entry: 'runtime/validate.ts',
    wrap: (code) => `${code}0 && (module.exports = { assumeProvided });\n`,
  },
  {
    file: 'codependency',
    what: 'a run-time require for optional peers',
    entry: 'runtime/codependency.ts',
  },
];

function notices(inputs) {
  const folders = new Set(
    Object.entries(inputs).flatMap(
      ([path, { bytesInOutput }]) =>
        (bytesInOutput > 0 && /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || [],
    ),
  );
  return [...folders].sort().map((folder) => {
    const library = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = fs.readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    const readme = fs.readdirSync(folder).find((one) => /^readme/i.test(one));
    const section = () =>
      /^#+ Licen[cs]e[^\n]*\n([^]*)/im.exec(fs.readFileSync(join(folder, readme), 'utf8'))?.[1];
    const author = `By ${library.author?.name ?? library.author}. The package has no licence text of its own.`;
    const text = file
      ? fs.readFileSync(join(folder, file), 'utf8')
      : ((readme && section()) ?? author);
    return `${library.name} ${library.version} (${library.license})\n\n${text
      .replaceAll('*/', '* /')
      .replace(/[ \t\r]+$/gm, '')
      .trim()}`;
  });
}

/** Where several notices have the same terms, word for word, these follow the last of them, once. */
function withTermsOnce(texts) {
  const byTerms = new Map();
  for (const text of texts) {
    const start = text.search(/^(Permission (is hereby|to use)|Redistribution and use)/m);
    const [head, terms] = start < 0 ? [text, ''] : [text.slice(0, start), text.slice(start)];
    const words = terms.split(/\s+/).join(' ') || head;
    if (!byTerms.has(words)) byTerms.set(words, { heads: [], terms });
    byTerms.get(words).heads.push(head);
  }
  return [...byTerms.values()].map(
    ({ heads, terms }) =>
      heads.join('') + (heads.length > 1 ? 'For each of these:\n\n' : '') + terms,
  );
}

/** Each library is loaded only when it is asked for. */
const listOf = (libraries) =>
  libraries.map((library) => `exports["${library}"] = () => require("${library}");`).join('\n');

/**
 * js-yaml builds all its tags, schemas and patterns as it loads, so esbuild would keep them. Building
 * one has no other effect. With that said, those that nothing uses are left out.
 */
function dropUnusedYaml(plugin) {
  const built =
    /^var (\w+) = ((?:define\w+Tag|new Schema|\w+\.withTags)\(.*\n[^]*?^[\]}]\)|\{\n[^]*?^\}|(?:new RegExp\(|`).*);$/gm;
  plugin.onLoad({ filter: /dist.js-yaml\.mjs$/ }, ({ path }) => ({
    contents: fs
      .readFileSync(path, 'utf8')
      .replace(built, 'var $1 = /* @__PURE__ */ (() => { const value = $2; return value; })();'),
  }));
}

/** Returns the code, and the files that went into it. */
async function bundle({ entry, libraries, external = [], deferred, parts = [] }) {
  const inputs = {};
  // Node scans every function of a file as it loads it, but skips a string. So a large module that
  // most runs never require is bundled apart, and kept as text until one does. That saves a tenth
  // of a repeat install on pnpm 12.
  const defer = (plugin) => {
    plugin.onResolve({ filter: deferred }, ({ path, resolveDir }) => ({
      path,
      namespace: 'text',
      pluginData: resolveDir,
    }));
    plugin.onLoad({ filter: /./, namespace: 'text' }, async ({ path, pluginData: resolveDir }) => {
      const part = await bundle({ entry: path.startsWith('.') ? join(resolveDir, path) : path });
      Object.assign(inputs, part.inputs);
      const compiled = `require("vm").compileFunction(${JSON.stringify(part.code)}, ["exports", "module", "require", "__filename"])`;
      return { contents: `${compiled}(exports, module, hostRequire, __filename);` };
    });
  };
  // A part is found as `bundled` in shared/io/files.ts finds a bundle.
  const loadFromParts = (plugin) => {
    plugin.onResolve({ filter: /^[\w@]|node_modules/ }, ({ path: written }) => {
      const path = written.replace(/^(\.\.\/)+/, './');
      const part = parts.find((one) => one.libraries.includes(path));
      return part && { path, namespace: 'part', pluginData: part.file };
    });
    plugin.onLoad({ filter: /./, namespace: 'part' }, ({ path, pluginData: file }) => {
      const load = 'require("module").createRequire(__filename)';
      const part = `"./${file}" + require("path").extname(__filename)`;
      return { contents: `module.exports = ${load}(${part})["${path}"]();` };
    });
  };
  const { outputFiles, metafile } = await build({
    ...(entry
      ? { entryPoints: [entry] }
      : { stdin: { contents: listOf(libraries), resolveDir: '.' } }),
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // Some libraries' CommonJS builds require by computed names, which cannot be bundled.
    mainFields: ['module', 'main'],
    alias: {
      // npm's registry client gets no cache folder from us, and no document in a legacy encoding.
      ...Object.fromEntries(
        ['cacache', 'encoding', 'iconv-lite'].map((unused) => [unused, './scripts/nothing.cjs']),
      ),
      'js-yaml': './scripts/js-yaml.mjs',
    },
    external,
    // Yarn 3 gives plugins Node's modules only by their bare names.
    supported: { 'node-colon-prefix-require': false },
    plugins: [
      { name: 'parts', setup: loadFromParts },
      { name: 'unused-yaml', setup: dropUnusedYaml },
      ...(deferred ? [{ name: 'defer', setup: defer }] : []),
    ],
    ...(deferred && { banner: { js: 'const hostRequire = require;' } }),
    minify: true,
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  return {
    code: outputFiles[0].text,
    inputs: { ...Object.values(metafile.outputs)[0].inputs, ...inputs },
  };
}

fs.rmSync('dist', { recursive: true, force: true });
fs.mkdirSync('dist');

for (const { file, what, shebang = '', wrap = (code) => code, ...source } of bundles) {
  const { code, inputs } = await bundle(source);
  const head = `/*! ${name} ${version} (MIT): ${what}.
 * It is generated, so do not edit it. To review it, read the source and rebuild it. In a clone of
 * peer-policy at release ${version}, "npm ci" writes the same bytes to dist/${file}.cjs.
 * The licence notices of the libraries in it are at the end. */
/* eslint-disable */
`;
  const licences = [
    `${name} ${version} (MIT)\n\n${fs.readFileSync('LICENSE', 'utf8').trim()}`,
    ...notices(inputs),
  ];
  // The comments for ESLint and Prettier are for a copy that is made by hand, and keeps its .cjs.
  const body = `// prettier-ignore\n(function () {\n${wrap(code)}})();\n`;
  const text = `${shebang}${head}${body}/*\n${withTermsOnce(licences).join('\n\n----\n\n')}\n*/\n`;
  fs.writeFileSync(`dist/${file}.cjs`, text, { mode: shebang ? 0o755 : 0o644 });
}

fs.copyFileSync('shared/policy/schema.json', 'dist/schema.json');

// Only the declarations that the public entries lead to are kept.
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.types.json'],
  {
    stdio: 'inherit',
  },
);
const published = [
  'cli/api',
  'shared/report/types',
  'shared/rules/names',
  'hook-pnpm/index',
  'runtime/validate',
  'runtime/codependency',
];
for (const file of published)
  fs.cpSync(`dist/declarations/${file}.d.ts`, `dist/types/${file}.d.ts`);
fs.rmSync('dist/declarations', { recursive: true });
