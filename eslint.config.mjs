import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Data flows one way: a folder may import only the folders to its left in docs/architecture.md. */
const forbidding = (folder, ...regexes) => ({
  files: [`${folder}/**`],
  rules: {
    'no-restricted-imports': ['error', { patterns: regexes.map((regex) => ({ regex, message: `${folder}/ may not import this.` })) }],
    'no-restricted-syntax': [
      'error',
      ...regexes.map((regex) => ({
        selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002f')}/]`,
        message: `${folder}/ may not import this.`,
      })),
    ],
  },
});

export default typescript.config(
  { ignores: ['dist', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }] },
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
    files: ['hook-pnpm/install/**', 'shared/ranges.ts', 'shared/globs.ts', 'shared/report/layout.ts'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  forbidding('shared', '/(plugin-yarn|hook-pnpm|cli|runtime)/', '^@yarnpkg/'),
  forbidding('plugin-yarn', '/(hook-pnpm|cli|runtime)/'),
  forbidding('hook-pnpm', '/(plugin-yarn|cli|runtime)/', '^@yarnpkg/'),
  forbidding('cli', '/(plugin-yarn|runtime)/', '^@yarnpkg/'),
  forbidding('runtime', '/(plugin-yarn|hook-pnpm|cli)/', '/shared/(?!ranges$|policy/switches$)', '^@yarnpkg/'),
);
