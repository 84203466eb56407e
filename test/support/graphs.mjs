// Graphs for unit tests, read from a pnpm project on disk so that the real reader builds them.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { pnpmProject } from '../../managers/pnpm/project';
import { parsePolicy } from '../../shared/policy/policy';
import { toReport } from '../../shared/report/json';
import { judge } from '../../shared/policy/verdict';
import { brief } from './project.mjs';

/** A temporary folder with these files. It goes when the test ends. */
export function folderWith(files) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'peer-policy-unit-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(
      join(root, name),
      typeof content === 'string' || Buffer.isBuffer(content)
        ? content
        : JSON.stringify(content, null, 2),
    );
  }
  return root;
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/**
 * The files of a pnpm project. `workspaces` maps a path to `{ uses, ...manifest }`, and `snapshots`
 * a key to `{ uses, wants }`, where `uses` has references by name and `wants` has peer ranges.
 */
export function pnpmFiles(workspaces, snapshots) {
  const specifierOf = (reference) =>
    reference.startsWith('link:') ? 'workspace:*' : reference.replace(/\(.*/, '');
  const manifests = Object.entries({ '.': {}, ...workspaces }).map(
    ([path, { uses = {}, ...fields }]) => [
      `${path}/package.json`,
      {
        name: path === '.' ? 'root' : path.split('/').at(-1),
        version: '1.0.0',
        dependencies: mapValues(uses, specifierOf),
        ...fields,
      },
    ],
  );
  const lockfile = {
    lockfileVersion: '9.0',
    importers: mapValues({ '.': {}, ...workspaces }, ({ uses = {} }) => ({
      dependencies: mapValues(uses, (version) => ({ specifier: specifierOf(version), version })),
    })),
    packages: Object.fromEntries(
      Object.entries(snapshots).map(([key, { wants = {} }]) => [
        key.replace(/\(.*/s, ''),
        { peerDependencies: wants },
      ]),
    ),
    snapshots: mapValues(snapshots, ({ uses = {} }) => ({ dependencies: uses })),
  };
  return {
    ...Object.fromEntries(manifests),
    'pnpm-workspace.yaml': 'packages:\n  - apps/*\n  - libs/*\n',
    'pnpm-lock.yaml': stringify(lockfile, { lineWidth: 0, aliasDuplicateObjects: false }),
  };
}

export const graphOf = (workspaces, snapshots) =>
  pnpmProject(folderWith(pnpmFiles(workspaces, snapshots))).readGraph();

/** plug wants host 1 and gets host 2. */
export const BROKEN = [
  { '.': { uses: { host: '2.0.0', plug: '1.0.0(host@2.0.0)' } } },
  {
    'host@2.0.0': {},
    'plug@1.0.0(host@2.0.0)': { wants: { host: '^1.0.0' }, uses: { host: '2.0.0' } },
  },
];

export const termsOf = (policy = {}, rest = {}) => ({
  policy: policy ? parsePolicy(JSON.stringify(policy)) : undefined,
  baseline: [],
  warnOnly: false,
  ignoredPeers: [],
  today: '2030-06-15',
  ...rest,
});

export const reportOf = (graph, ...terms) => toReport(judge(graph, termsOf(...terms)));
export const findingsOf = (graph, ...terms) => reportOf(graph, ...terms).findings.map(brief);
