// A made-up monorepo, with its lockfile, of any size. At size 1 it has 300 workspaces and about
// 4,000 instances.
import fs from 'node:fs';
import { dirname, join } from 'node:path';

const TEAMS = 10;
const WORKSPACES = 30;
const PACKAGES = 300;

const range = (length) => Array.from({ length }, (_, index) => index);
const block = (indent, heading, lines) =>
  lines.length > 0 ? [`${indent}${heading}:`, ...lines.map((line) => `${indent}  ${line}`)] : [];

/**
 * Each team has its own packages. A third of them want the host that everyone shares, and a few
 * refuse its second major.
 */
function describe(size) {
  return range(TEAMS * size).map((team) => {
    const name = (index) => `team${team}-package${index}`;
    const packages = range(PACKAGES).map((index) => {
      const wantsHost = index % 3 === 0;
      // Only a package that has the peer itself uses others that do, so that it is passed on under
      // every manager.
      const uses = [index + 30, index + 61, index * 2 + 92].filter(
        (other) => other < PACKAGES && (wantsHost || other % 3 !== 0),
      );
      return {
        name: name(index),
        wants: wantsHost && (index % 45 === 0 ? '^1.0.0' : '^1.0.0 || ^2.0.0'),
        uses: [...new Set(uses)],
      };
    });
    const workspaces = range(WORKSPACES).map((index) => ({
      name: `team${team}-app${index}`,
      host: index % 4 === 0 ? '2.0.0' : '1.0.0',
      uses: range(15).map((step) => (index + step * 2) % 30),
    }));
    return { packages, workspaces };
  });
}

function pnpmLockfile(teams) {
  const importers = ['  .: {}'];
  const entries = ['1.0.0', '2.0.0'].map(
    (version) => `  host@${version}:\n    resolution: {integrity: sha512-${'a'.repeat(86)}==}`,
  );
  const snapshots = ['  host@1.0.0: {}', '  host@2.0.0: {}'];
  for (const { packages, workspaces } of teams) {
    const reference = (index, host) => (packages[index].wants ? `1.0.0(host@${host})` : '1.0.0');
    for (const { name, host, uses } of workspaces) {
      const declared = [
        ['host', host, host],
        ...uses.map((index) => [packages[index].name, '1.0.0', reference(index, host)]),
      ];
      const lines = declared.flatMap(([dependency, specifier, version]) => [
        `${dependency}:`,
        `  specifier: ${specifier}`,
        `  version: ${version}`,
      ]);
      importers.push([`  apps/${name}:`, ...block('    ', 'dependencies', lines)].join('\n'));
    }
    for (const [index, { name, wants, uses }] of packages.entries()) {
      const resolution = [
        `    resolution: {integrity: sha512-${'a'.repeat(86)}==}`,
        "    engines: {node: '>=18'}",
      ];
      entries.push(
        [
          `  ${name}@1.0.0:`,
          ...resolution,
          ...block('    ', 'peerDependencies', wants ? [`host: ${wants}`] : []),
        ].join('\n'),
      );
      for (const host of wants ? ['1.0.0', '2.0.0'] : ['']) {
        const lines = [
          ...(wants ? [`host: ${host}`] : []),
          ...uses.map((other) => `${packages[other].name}: ${reference(other, host)}`),
        ];
        snapshots.push(
          [
            `  ${name}@${reference(index, host)}:${lines.length > 0 ? '' : ' {}'}`,
            ...block('    ', 'dependencies', lines),
          ].join('\n'),
        );
      }
    }
  }
  const head =
    "lockfileVersion: '9.0'\n\nsettings:\n  autoInstallPeers: false\n  excludeLinksFromLockfile: false";
  return `${[head, 'importers:', ...importers, 'packages:', ...entries, 'snapshots:', ...snapshots].join('\n\n')}\n`;
}

function yarnLockfile(teams) {
  const entry = (name, reference, version, dependencies = [], wants = false) =>
    [
      `"${name}@${reference}":`,
      `  version: ${version}`,
      `  resolution: "${name}@${reference}"`,
      ...block(
        '  ',
        'dependencies',
        dependencies.map(([dependency, wanted]) => `${dependency}: "npm:${wanted}"`),
      ),
      ...block('  ', 'peerDependencies', wants ? [`host: ${wants}`] : []),
      ...(reference.startsWith('npm:')
        ? ['  languageName: node', '  linkType: hard']
        : ['  languageName: unknown', '  linkType: soft']),
    ].join('\n');
  const entries = teams.flatMap(({ packages, workspaces }) => {
    const pinned = (uses) => uses.map((index) => [packages[index].name, '1.0.0']);
    return [
      ...workspaces.map(({ name, host, uses }) =>
        entry(name, `workspace:apps/${name}`, '0.0.0-use.local', [['host', host], ...pinned(uses)]),
      ),
      ...packages.map(({ name, wants, uses }) =>
        entry(name, 'npm:1.0.0', '1.0.0', pinned(uses), wants),
      ),
    ];
  });
  const shared = [
    entry('root', 'workspace:.', '0.0.0-use.local'),
    entry('host', 'npm:1.0.0', '1.0.0'),
    entry('host', 'npm:2.0.0', '2.0.0'),
  ];
  return `${['__metadata:\n  version: 10\n  cacheKey: 10c0', ...shared, ...entries].join('\n\n')}\n`;
}

export function generate(root, manager, size = 1) {
  const write = (file, content) => {
    fs.mkdirSync(dirname(join(root, file)), { recursive: true });
    fs.writeFileSync(
      join(root, file),
      typeof content === 'string' ? content : JSON.stringify(content, null, 2),
    );
  };
  const teams = describe(size);
  write('package.json', { name: 'root', private: true, workspaces: ['apps/*'] });
  write('peer-policy.json', {});
  for (const { packages, workspaces } of teams) {
    for (const { name, host, uses } of workspaces) {
      write(`apps/${name}/package.json`, {
        name,
        dependencies: {
          host,
          ...Object.fromEntries(uses.map((index) => [packages[index].name, '1.0.0'])),
        },
      });
    }
  }
  if (manager === 'pnpm')
    write('pnpm-workspace.yaml', 'packages:\n  - apps/*\nautoInstallPeers: false\n');
  write(
    ...(manager === 'pnpm'
      ? ['pnpm-lock.yaml', pnpmLockfile(teams)]
      : ['yarn.lock', yarnLockfile(teams)]),
  );
  return root;
}
