import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/**
 * The folders of shared/, in the order in which data flows. Each imports only from those before it.
 */
const LAYERS = [
  'text',
  'ranges',
  'graph',
  'layout',
  'rules',
  'policy',
  'planner',
  'report',
  'io',
  'commands',
];
/** The same for the folders of shared/planner/. */
const PLANNER = [
  'findings',
  'fetching',
  'model',
  'search',
  'plans',
  'wishes',
  'outdated',
  'advice',
];
const OUTSIDE = ['/(managers|plugin-yarn|hook-pnpm|cli|runtime)(/|$)', '^@yarnpkg/'];
const IMPURE = '^node:(fs|child_process|https?|net|os)';

const forbidding = (folder, ...regexes) => ({
  files: [`${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: regexes.map((regex) => ({ regex, message: `${folder}/ may not import this.` })) },
    ],
    'no-restricted-syntax': [
      'error',
      ...regexes.map((regex) => ({
        selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002f')}/]`,
        message: `${folder}/ may not import this.`,
      })),
    ],
  },
});

const after = (folders, folder) =>
  folders.slice(folders.indexOf(folder) + 1).map((other) => `^(\\.\\./)+${other}(/|$)`);

function forbiddenIn(layer) {
  const isPure = LAYERS.indexOf(layer) < LAYERS.indexOf('io');
  return [...OUTSIDE, ...after(LAYERS, layer), ...(isPure ? [IMPURE] : [])];
}

export default typescript.config(
  { ignores: ['dist', 'test/fixtures', 'sandbox-projects/managers/releases', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
    },
  },
  {
    files: ['**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': ['error', { checksVoidReturn: false }],
    },
  },
  // These load a library only when it is needed, and cannot wait for a promise.
  {
    files: [
      'hook-pnpm/**',
      'shared/ranges/fits.ts',
      'shared/layout/hoist.ts',
      'shared/text/digest.ts',
      'shared/io/folders.ts',
      'shared/io/ask.ts',
      'shared/io/processes.ts',
      'managers/pnpm/**',
      'managers/bun/settings.ts',
      'shared/report/layout.ts',
      'shared/text/json5.ts',
      'shared/text/yaml/full.ts',
      'cli/guard.ts',
      'test/support/**/*.cjs',
      'bench/*.cjs',
    ],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  ...LAYERS.map((layer) => forbidding(`shared/${layer}`, ...forbiddenIn(layer))),
  ...PLANNER.map((folder) =>
    forbidding(`shared/planner/${folder}`, ...forbiddenIn('planner'), ...after(PLANNER, folder)),
  ),
  // A failed install prints advice, and should not have to load the search.
  forbidding('shared/planner/advice', ...forbiddenIn('planner'), '/(search|wishes|plans)/'),
  forbidding('managers', '/(plugin-yarn|hook-pnpm|cli|runtime)/', '^@yarnpkg/'),
  forbidding('plugin-yarn', '/(managers|hook-pnpm|cli|runtime)/'),
  forbidding('hook-pnpm', '/(plugin-yarn|cli|runtime)/', '^@yarnpkg/'),
  forbidding('cli', '/(plugin-yarn|hook-pnpm|runtime)/', '^@yarnpkg/'),
  forbidding(
    'runtime',
    '/(managers|plugin-yarn|hook-pnpm|cli)/',
    '/shared/(?!ranges/fits$|policy/switches$)',
    '^@yarnpkg/',
  ),
);
