// A resolver for the planner's unit tests, which is too simple to be wrong. It uses no code of the
// product's. A world is plain data:
//
//   registry    manifests by version by name; `young: true` marks one that a minimum age refuses
//   manifests   by the workspace's path
//   catalog, overrides
//   lock        versions by line: "apps/web:react", "catalog:react", or "parent>name" for a dependency
//   manager     "pnpm", "yarn" or "npm"; only Yarn gives peers differently here
//   imposed     versions by line, which the manager gives as automatic peers whether they fit or not
//   hoisted     versions by name, which lie at the root and get only each other as peers
//   installsPeers, policy, baseline
import semver from 'semver';

const answers = new Map();

export function satisfies(version, range) {
  const key = `${version} ${range}`;
  if (!answers.has(key))
    answers.set(key, semver.satisfies(version, range, { includePrerelease: true }));
  return answers.get(key);
}

export const isSound = (version, { deprecated, young }) =>
  !deprecated && !young && !version.includes('-');

export const declaredIn = (manifest) => ({ ...manifest.devDependencies, ...manifest.dependencies });

export const peersOf = ({ peerDependencies = {}, peerDependenciesMeta = {} }) =>
  Object.entries(peerDependencies).map(([name, range]) => ({
    name,
    range,
    optional: name in peerDependenciesMeta,
  }));

/** The line that decides a workspace's version of a package. */
export const lineOf = ({ manifests }, path, name) =>
  declaredIn(manifests[path])[name] === 'catalog:' ? `catalog:${name}` : `${path}:${name}`;

/**
 * The locked version if it fits, or else the newest. A first install, long ago, took the `oldest`.
 */
function pick({ registry, oldest }, name, ranges, locked) {
  const fits = (version) => ranges.every((range) => satisfies(version, range));
  if (locked && fits(locked)) return locked;
  const fitting = Object.keys(registry[name] ?? {}).filter(fits);
  if (oldest) return fitting[0];
  return fitting.findLast((version) => isSound(version, registry[name][version])) ?? fitting.at(-1);
}

/** A copy of a package, with all that it depends on. */
function nodeOf(world, place, name, version, parent) {
  for (let above = parent; above; above = above.parent)
    if (above.name === name && above.version === version) return above;
  const manifest = world.registry[name][version];
  const node = { name, version, manifest, parent, place, children: new Map() };
  place.nodes.push(node);
  for (const [child, published] of Object.entries(manifest.dependencies ?? {})) {
    const line = `${name}>${child}`;
    const range = world.overrides?.[line] ?? world.overrides?.[child] ?? published;
    // Except on Yarn, a dependency shares the workspace's copy if that fits.
    const shared = world.manager !== 'yarn' && place.versions.get(child);
    const locked = shared && satisfies(shared, range) ? shared : world.lock[line];
    const chosen = pick(world, child, [range], locked);
    place.lock[line] = chosen;
    node.children.set(child, nodeOf(world, place, child, chosen, node));
  }
  return node;
}

/** What a workspace gives to the packages that it depends on. */
export const givenBy = (world, place, name) =>
  place.declared.get(name) ??
  (world.manager === 'yarn' ? undefined : place.root.declared.get(name)) ??
  place.automatic.get(name);

export const isHoisted = ({ hoisted }, { name, version }) => hoisted?.[name] === version;

export function providerOf(world, node, name) {
  if (isHoisted(world, node))
    return node.place.all
      .flatMap(({ nodes }) => nodes)
      .find((one) => one.name === name && isHoisted(world, one));
  for (let above = node.parent; above; above = above.parent) {
    if (above.name === name) return above;
    if (above.children.has(name)) return above.children.get(name);
    if (world.manager === 'yarn' && !above.manifest.peerDependencies?.[name]) return undefined;
  }
  return givenBy(world, node.place, name);
}

function installMissingPeers(world, place) {
  const missingIn = (node) =>
    peersOf(node.manifest).filter(({ name }) => !providerOf(world, node, name));
  // The list grows while it is walked, since such a peer may have peers of its own.
  for (const node of place.nodes) {
    for (const { name, range } of missingIn(node).filter(({ optional }) => !optional)) {
      const all = place.nodes.flatMap(missingIn).filter((peer) => peer.name === name);
      const line = `${place.path}:${name}`;
      const locked = world.lock[line];
      const ranges = all.map((peer) => peer.range);
      const version =
        world.imposed?.[line] ??
        pick(world, name, ranges, locked) ??
        locked ??
        pick(world, name, [range]);
      if (!version) continue;
      place.lock[line] = version;
      place.automatic.set(name, nodeOf(world, place, name, version));
    }
  }
}

/** Gives one place for each workspace, and the lock that the install would write. */
export function resolve(world) {
  const lock = {};
  const places = Object.entries(world.manifests).map(([path, manifest]) => ({
    path,
    manifest,
    lock,
    nodes: [],
    versions: new Map(),
    realNames: new Map(),
    declared: new Map(),
    automatic: new Map(),
    libraries: [],
  }));
  for (const place of places) {
    place.root = places[0];
    place.all = places;
    for (const [name, spec] of Object.entries(declaredIn(place.manifest))) {
      if (spec.startsWith('workspace:')) {
        place.libraries.push(places.find(({ manifest }) => manifest.name === name));
        continue;
      }
      const range = world.overrides?.[name] ?? (spec === 'catalog:' ? world.catalog[name] : spec);
      const line = lineOf(world, place.path, name);
      const locked = world.lock[`${place.path}:${name}`] ?? world.lock[line];
      const [, real = name, wanted] = /^(?:npm:(.+)@)?(.*)$/.exec(range);
      // A folder or a git commit is described in the registry too, and gets one of its releases.
      lock[line] = pick(world, real, [wanted.includes(':') ? '*' : wanted], locked);
      place.versions.set(name, lock[line]);
      place.realNames.set(name, real);
    }
    for (const [name, version] of place.versions)
      place.declared.set(name, nodeOf(world, place, place.realNames.get(name), version));
  }
  if (world.installsPeers) for (const place of places) installMissingPeers(world, place);
  return { places, lock };
}
