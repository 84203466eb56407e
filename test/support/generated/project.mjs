// A generated world as a real project, with a registry of its own.
import fs from 'node:fs';
import { join } from 'node:path';
import { Project } from '../project.mjs';
import { startRegistry } from '../registry.mjs';

export const SECTIONS = ['dependencies', 'devDependencies'];

/** npm has no catalogs and no `workspace:` protocol. */
function manifestFor(family, { catalog }, manifest) {
  const forNpm = ([name, spec]) => [
    name,
    spec === 'catalog:' ? catalog[name] : spec.replace('workspace:', ''),
  ];
  const sections = SECTIONS.filter((section) => family === 'npm' && manifest[section]).map(
    (section) => [section, Object.fromEntries(Object.entries(manifest[section]).map(forNpm))],
  );
  return { version: '1.0.0', private: true, ...manifest, ...Object.fromEntries(sections) };
}

export function projectFor(manager, registry, world) {
  const [family] = manager.match(/^[a-z]+/);
  const files = { 'peer-policy.json': world.policy };
  for (const [path, manifest] of Object.entries(world.manifests))
    files[join(path, 'package.json')] = manifestFor(family, world, manifest);
  const root = files['package.json'];
  if (Object.keys(world.manifests).length > 1) root.workspaces = ['apps/*', 'libs/*'];
  const entries = Object.entries(world.catalog ?? {});
  if (family === 'bun' && entries.length > 0) root.catalog = world.catalog;
  const lines = entries.map(([name, range]) => `  ${name}: "${range}"\n`).join('');
  const settings = lines && `catalog:\n${lines}`;
  return new Project(manager, registry, { files, settings, autoInstallPeers: world.installsPeers });
}

export const LOCKFILE_ONLY = {
  pnpm: 'install --lockfile-only --no-frozen-lockfile',
  npm: 'install --package-lock-only --force',
  bun: 'install --lockfile-only',
  yarn: 'install --mode=update-lockfile',
};

/**
 * Runs `work` on the world's project. That was locked when each package had only its first release,
 * and its findings are in the baseline.
 */
export async function inWorld(manager, world, work) {
  const releases = Object.entries(world.registry).flatMap(([name, versions]) =>
    Object.entries(versions).map(([version, manifest], at) => ({
      id: `${name}@${version}`,
      manifest,
      at,
    })),
  );
  const registry = await startRegistry({});
  const publish = (some) => some.forEach(({ id, manifest }) => registry.publish(id, manifest));
  const project = projectFor(manager, registry, world);
  try {
    publish(releases.filter(({ at }) => at === 0));
    await project.pm(LOCKFILE_ONLY[project.family]);
    // The last to be published is `latest`, which no prerelease should be.
    const isPrerelease = ({ id }) => id.includes('-rc');
    publish([...releases.filter(isPrerelease), ...releases.filter((one) => !isPrerelease(one))]);
    for (const cache of ['.cache', '.bun', '.npm', '.yarn/berry/metadata'])
      fs.rmSync(join(project.home, cache), { recursive: true, force: true });
    // Yarn runs our commands itself, and so starts one process less.
    if (project.family === 'yarn') await project.hookUp();
    await project.peers('baseline');
    return await work(project);
  } finally {
    registry.stop();
    project.dispose();
  }
}
