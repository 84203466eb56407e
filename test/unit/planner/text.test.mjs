// How the plan of an upgrade reads.
import { expect, test } from 'vitest';
import { styleFor } from '../../../shared/report/layout';
import { renderUpgrade } from '../../../shared/report/upgrade';
import { example } from '../../support/planner/examples.mjs';
import { graphOf, upgrade } from '../../support/planner/product.mjs';

function textOf(world, spec, { all, flags = [] } = {}) {
  const typed = ['upgrade', spec, ...flags];
  return renderUpgrade(upgrade(world, spec), graphOf(world), styleFor({}, all, {}), typed).join(
    '\n',
  );
}

test('every major is marked, whatever made the package move, and the first line counts them', () => {
  const packages = {
    'lint@1.0.0,2.0.0': '',
    '@types/lint@1.0.0,2.0.0': '',
    '@site/core@1.0.0,2.0.0': '',
    '@site/rules@1.0.0': 'lint ^1',
    '@site/rules@2.0.0': 'lint ^2',
    'slow@1.0.0': 'lint ^1',
    'slow@1.1.0': 'lint *',
  };
  const uses = 'lint 1.0.0, @types/lint 1.0.0, @site/core 1.0.0, @site/rules 1.0.0, slow 1.0.0';
  expect(textOf(example(packages, uses), 'lint@2').split('\n')).toEqual([
    'lint 1.0.0 → 2.0.0: 4 packages follow, 3 by a major',
    '  package.json',
    '    lint         1.0.0 → 2.0.0  asked for; a major: read its release notes',
    '    @site/core   1.0.0 → 2.0.0  released with @site/rules; a major',
    '    @site/rules  1.0.0 → 2.0.0  takes lint 2; a major: read its release notes',
    '    @types/lint  1.0.0 → 2.0.0  describes lint 2; a major',
    '    slow         1.0.0 → 1.1.0  takes lint 2',
  ]);
});

test('a large monorepo reads by package, and --all names the workspaces', () => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  const plugs = names.flatMap((name) => [
    [`${name}@1.0.0`, 'host ^1'],
    [`${name}@1.1.0`, 'host *'],
  ]);
  const workspaces = names.map((name, at) => [
    `apps/${name}`,
    `host ${at ? '^' : ''}1.0.0, ${name} 1.0.0`,
  ]);
  const world = example(
    { 'host@1.0.0,2.0.0': '', ...Object.fromEntries(plugs) },
    Object.fromEntries(workspaces),
  );
  expect(textOf(world, 'host@2').split('\n').slice(1, 3)).toEqual([
    '  host  1.0.0 → 2.0.0  5 workspaces  asked for; a major: read its release notes',
    '  a     1.0.0 → 1.1.0  apps/a        takes host 2',
  ]);
  expect(textOf(world, 'host@2', { all: true })).toContain(
    'in apps/a, apps/b, apps/c, apps/d, apps/e',
  );
});

test('an upgrade that needs a command of its framework is not called finished', () => {
  const text = textOf(
    example({ 'expo@1.0.0,2.0.0': '' }, { 'apps/phone': 'expo 1.0.0' }),
    'expo@2',
  );
  expect(text).toMatch(/^expo 1.0.0 → 2.0.0: a command of its own must follow\n/);
  expect(text).toMatch(/run this in apps\/phone:\n {2}pnpm exec expo install --fix$/);
});

test('an offer is the preview that was typed, with more', () => {
  const packages = {
    'host@1.0.0,2.0.0': '',
    'plug@1.0.0': 'host ^1',
    'plug@2.0.0-rc.1': 'host ^2',
  };
  expect(
    textOf(example(packages, 'host 1.0.0, plug 1.0.0'), 'host@2', { flags: ['--write', '--all'] }),
  ).toContain('To take it all the same:  peers upgrade host@2 plug@2.0.0-rc.1 --all\n');
});
