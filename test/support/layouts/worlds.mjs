// Small, deliberately tangled monorepos: several releases of each host, plugins that ask for them,
// and libraries with dev copies. One seed always gives the same world.
import { diceFor } from '../dice.mjs';

const HOSTS = ['h0', 'h1', '@scope/h2'];
const HOST_VERSIONS = ['1.0.0', '1.1.0', '2.0.0'];
const PLUGINS = ['p0', 'p1', 'p2', 'p3', 'p4'];
const PLUGIN_VERSIONS = ['1.0.0', '2.0.0'];
const RANGES = ['^1 || ^2', '^1 || ^2', '*', '^1', '^2'];

/** Every package is one, so that each folder too many is a finding. */
export const SINGLETONS = [...HOSTS, ...PLUGINS];

export function worldOf(seed) {
  const { chance, oneOf } = diceFor(seed);
  const some = (names, share, spec) =>
    Object.fromEntries(names.filter(() => chance(share)).map((name) => [name, spec(name)]));
  const without = (names, ...taken) => names.filter((name) => !taken.some((one) => name in one));
  const hostSpec = () => oneOf([...HOST_VERSIONS, '^1', '^2']);
  const pluginSpec = () => oneOf(PLUGIN_VERSIONS);

  function peersAmong(names, share) {
    const peerDependencies = some(names, share, () => oneOf(RANGES));
    const optional = some(Object.keys(peerDependencies), 0.3, () => ({ optional: true }));
    return { peerDependencies, peerDependenciesMeta: optional };
  }

  const packages = {};
  for (const [index, name] of HOSTS.entries()) {
    for (const version of HOST_VERSIONS)
      packages[`${name}@${version}`] = peersAmong(HOSTS.slice(0, index), 0.3);
  }
  for (const [index, name] of PLUGINS.entries()) {
    for (const version of PLUGIN_VERSIONS) {
      const peers = peersAmong(HOSTS, 0.4);
      // Now and then a plugin depends on a later one, which may close a cycle.
      const below = chance(0.1) ? PLUGINS.toSpliced(index, 1) : PLUGINS.slice(0, index);
      const dependencies = {
        ...some(without(HOSTS, peers.peerDependencies), 0.15, hostSpec),
        ...some(below, 0.25, pluginSpec),
      };
      packages[`${name}@${version}`] = { ...peers, dependencies };
    }
  }

  const uses = (share, ...taken) => ({
    ...some(without(HOSTS, ...taken), share, hostSpec),
    ...some(without(PLUGINS, ...taken), share / 2, pluginSpec),
  });
  const workspaces = { '.': { name: 'root', devDependencies: chance(0.5) ? uses(0.3) : {} } };
  const libraries = [];
  const siblings = (share) => some(libraries, share, () => 'workspace:*');
  for (const name of ['lib0', 'lib1', 'lib2'].slice(0, oneOf([0, 1, 2, 2, 3]))) {
    const peers = peersAmong(HOSTS, 0.45);
    const dependencies = { ...uses(0.25, peers.peerDependencies), ...siblings(0.4) };
    const devDependencies = {
      ...some(Object.keys(peers.peerDependencies), 0.6, hostSpec),
      ...uses(0.15, dependencies, peers.peerDependencies),
    };
    workspaces[`libs/${name}`] = { name, ...peers, dependencies, devDependencies };
    libraries.push(name);
  }
  for (const name of ['app0', 'app1', 'app2'].slice(0, oneOf([1, 2, 2, 3]))) {
    const dependencies = { ...uses(0.6), ...siblings(0.6) };
    workspaces[`apps/${name}`] = { name, dependencies, devDependencies: uses(0.15, dependencies) };
  }
  return { seed, packages, workspaces };
}

const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies'];

/** The worlds that have one line less, or one workspace less. */
export function* smallerThan(world) {
  const changed = (change) => {
    const copy = structuredClone(world);
    change(copy);
    return copy;
  };
  for (const [path, { name }] of Object.entries(world.workspaces).slice(1)) {
    yield changed(({ workspaces }) => {
      delete workspaces[path];
      for (const { dependencies = {} } of Object.values(workspaces)) delete dependencies[name];
    });
  }
  for (const part of ['workspaces', 'packages']) {
    for (const [key, manifest] of Object.entries(world[part])) {
      for (const section of SECTIONS) {
        for (const name of Object.keys(manifest[section] ?? {})) {
          yield changed((copy) => {
            delete copy[part][key][section][name];
            if (section === 'peerDependencies') delete copy[part][key].peerDependenciesMeta[name];
          });
        }
      }
    }
  }
}
