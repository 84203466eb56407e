// Each manager with each of its linkers, and a world installed by one of them.
import { fileURLToPath } from 'node:url';
import { Project } from '../project.mjs';
import { startRegistry } from '../registry.mjs';
import { fetchRelease } from '../releases.mjs';
import { disagreements } from './compare.mjs';
import { SINGLETONS } from './worlds.mjs';

const pnpm = (name, options) => ({
  [`pnpm-${name}`]: { manager: 'pnpm12', ...options },
  [`pnpm-${name}-auto`]: { manager: 'pnpm12', ...options, autoInstallPeers: true },
});
const yarn = (linker, more = '') => ({
  manager: 'yarn4',
  settings: `nodeLinker: ${linker}\n${more}`,
});
const bun = (linker) => ({
  manager: 'bun',
  files: { 'bunfig.toml': `[install]\nlinker = "${linker}"\n` },
});

export const SETUPS = {
  ...pnpm('isolated'),
  ...pnpm('hoisted', { settings: 'nodeLinker: hoisted\n', npmrc: 'node-linker=hoisted\n' }),
  ...pnpm('injected', { injects: true }),
  'pnpm-public': { manager: 'pnpm12', settings: 'shamefullyHoist: true\n' },
  'yarn-pnp': yarn('pnp'),
  'yarn-node-modules': yarn('node-modules'),
  'yarn-limits': yarn('node-modules', 'nmHoistingLimits: workspaces\n'),
  'yarn-pnpm': yarn('pnpm'),
  npm: { manager: 'npm' },
  'bun-hoisted': bun('hoisted'),
  'bun-isolated': bun('isolated'),
};

function manifestOf(fields, { manager, injects }) {
  const dependencies = { ...fields.dependencies };
  const siblings = Object.keys(dependencies).filter((name) => name.startsWith('lib'));
  if (manager.startsWith('npm')) for (const name of siblings) dependencies[name] = '*';
  const injected = Object.fromEntries(siblings.map((name) => [name, { injected: true }]));
  return {
    version: '1.0.0',
    ...fields,
    dependencies,
    ...(injects && { dependenciesMeta: injected }),
    ...(fields.name === 'root' && { private: true, workspaces: ['apps/*', 'libs/*'] }),
  };
}

/** Resolves to the installed project, or to nothing if the manager refuses the world. */
export async function install(world, setup) {
  const { manager } = setup;
  if (manager.includes('@')) await fetchRelease(manager);
  const registry = await startRegistry(world.packages);
  const manifests = Object.entries(world.workspaces).map(([path, fields]) => [
    `${path}/package.json`,
    manifestOf(fields, setup),
  ]);
  const files = {
    ...setup.files,
    ...Object.fromEntries(manifests),
    'peer-policy.json': { singletons: SINGLETONS },
  };
  const project = new Project(manager, registry, { ...setup, files });
  // npm refuses most of these worlds unless it is told to go on. Both ways to tell it are in use.
  const leave = project.family !== 'npm' ? '' : world.seed % 2 ? ' --force' : ' --legacy-peer-deps';
  let { status } = await project.pm(`install${leave}`, {
    exit: 'any',
    // npm never ends on some worlds.
    onStart: (child) => setTimeout(() => child.kill('SIGKILL'), 30_000).unref(),
  });
  // pnpm 10 and Bun 1.3 lay out a lockfile that they have just resolved in another way than one that
  // they read. A colleague and CI get the second.
  if (status === 0 && ['pnpm', 'bun'].includes(project.family)) {
    project.remove(...Object.keys(world.workspaces).map((path) => `${path}/node_modules`));
    ({ status } = await project.frozenInstall({ exit: 'any' }));
  }
  registry.stop();
  return status === 0 ? project : void project.dispose();
}

const ORACLE = fileURLToPath(new URL('ask-node.cjs', import.meta.url));

/** By real folder: its package, and the folder that Node finds for each name in its manifest. */
export const askNode = async (project, workspaces) =>
  JSON.parse((await project.exec([process.execPath, ORACLE, ...workspaces])).stdout);

/**
 * How `check` differs from Node in an installed project. It is asked with singletons and without,
 * since a `duplicate` silences `unshared`, and then of node_modules, where there is one.
 */
export async function compareWithNode(project, workspaces) {
  const folders = await askNode(project, workspaces);
  const ways = [
    [SINGLETONS, ''],
    [[], ''],
    ...(project.has('node_modules') ? [[SINGLETONS, ' --installed']] : []),
  ];
  const lines = [];
  for (const [singletons, flag] of ways) {
    project.write('peer-policy.json', { singletons });
    const { stdout, status, output } = await project.cli(`check --json${flag}`, { exit: 'any' });
    const isEmpty = flag && output.includes('nothing is installed');
    if (status > 1 && !isEmpty) throw new Error(output);
    const found = isEmpty ? [] : disagreements(folders, JSON.parse(stdout), singletons);
    lines.push(...found.map((line) => (flag ? `installed, ${line}` : line)));
  }
  return [...new Set(lines)];
}

/** Resolves to the disagreements, or to nothing if the manager refuses the world. */
export async function tryWorld(world, setup) {
  const project = await install(world, setup);
  try {
    return project && (await compareWithNode(project, Object.keys(world.workspaces)));
  } finally {
    project?.dispose();
  }
}
