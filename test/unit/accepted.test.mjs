// What `check --all` and `fix --baseline` say of the findings that pass.
import { expect, test } from 'vitest';
import { pnpmProject } from '../../managers/pnpm/project';
import { inheritedFindings, judge } from '../../shared/policy/verdict';
import { renderAccepted, renderStaying } from '../../shared/report/accepted';
import { styleFor } from '../../shared/report/layout';
import { folderWith, graphOf, pnpmFiles, termsOf } from '../support/graphs.mjs';

const [brief, all] = [false, true].map((isAll) => styleFor({}, isAll, {}));

/** Each of the packages wants host 1, and gets host 2 in each of the workspaces. */
function projectOf(paths, names) {
  const uses = Object.fromEntries(names.map((name) => [name, '1.0.0(host@2.0.0)']));
  const plug = { wants: { host: '^1' }, uses: { host: '2.0.0' } };
  return [
    Object.fromEntries(paths.map((path) => [path, { uses: { ...uses, host: '2.0.0' } }])),
    {
      'host@2.0.0': {},
      ...Object.fromEntries(names.map((name) => [`${name}@1.0.0(host@2.0.0)`, plug])),
    },
  ];
}

const withBaseline = (graph, policy) =>
  judge(graph, termsOf(policy, { baseline: inheritedFindings(graph, termsOf(policy)) }));

test('each accepted finding is listed under what accepts it', async () => {
  const files = pnpmFiles(...projectOf(['apps/web'], ['idle', 'old', 'ruled', 'warned']));
  files['pnpm-workspace.yaml'] += 'peerDependencyRules:\n  allowedVersions:\n    ruled>host: "2"\n';
  const verdict = withBaseline(await pnpmProject(folderWith(files)).readGraph(), {
    exceptions: [
      { package: 'idle', reason: 'upstream is idle', expires: '2031-01-01' },
      { package: 'warned', reason: 'soon', level: 'warn' },
    ],
  });
  expect(renderAccepted(verdict, all).join('\n\n')).toMatchInlineSnapshot(`
    "Accepted by an exception in peer-policy.json: 1 finding
      selects { "package": "idle" }
      reason  upstream is idle
      expires 2031-01-01

    • incompatible  host@2.0.0 is outside the range of 1 package
      in      apps/web
              idle@1.0.0  wants ^1

    Accepted by pnpm's peerDependencyRules.allowedVersions: 1 finding

    • incompatible  host@2.0.0 is outside the range of 1 package
      in      apps/web
              ruled@1.0.0  wants ^1

    Accepted by the baseline, peer-policy.baseline.json: 1 finding

    • incompatible  host@2.0.0 is outside the range of 1 package
      in      apps/web
              old@1.0.0  wants ^1"
  `);
});

test('many workspaces are listed by folder, and many packages are cut without --all', async () => {
  const paths = [...'abcdefgh'].map((name) => `apps/${name}`);
  const verdict = withBaseline(
    await graphOf(...projectOf(['.', ...paths, 'libs/ui'], [...'pqrstuvw'])),
  );
  const [whole, short] = [all, brief].map((style) =>
    renderStaying(verdict.accepted, false, style).join('\n'),
  );
  expect(whole).toMatch(
    /in +the root workspace\n +apps\/\{a, b, c, d, e, f, g, h\}\n +libs\/ui\n[^]*w@1/,
  );
  expect(short).toMatch(/80 findings would stay in the baseline:[^]*… and 2 more\n.*add --all/);
});
