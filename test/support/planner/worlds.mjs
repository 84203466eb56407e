// Small random registries with a project on them, and an installer that is too simple to be wrong.
import fc from 'fast-check';
import { pnpmDialect } from '../../managers/pnpm/dialect';
import { createInstance, createWorkspace } from '../../shared/graph/graph';
import { toManifest, wantedPeers } from '../../shared/graph/manifest';
import { declarePeers } from '../../shared/graph/workspaces';
import { toListing } from '../../shared/planner/fetching/releases';
import { judge } from '../../shared/policy/verdict';
import { ensure } from '../../shared/text/collections';
import { termsOf } from './graphs.mjs';

export const NAMES = ['a', 'b', 'c', 'd', 'e'];
export const VERSIONS = ['1.0.0', '1.1.0', '2.0.0', '3.0.0'];
const OLD_RANGES = ['^1', '^1', '~1.0.0', '^1 || ^2', '*'];
const RANGES = [...OLD_RANGES, '^1.1', '^2', '^2', '>=2', '^3', '^1 || ^3'];

const wishes = (ranges, maxLength) =>
  fc.array(
    fc.record({
      name: fc.constantFrom(...NAMES),
      range: fc.constantFrom(...ranges),
      optional: fc.integer({ min: 0, max: 4 }).map((n) => n === 0),
    }),
    { maxLength },
  );

/** `inner` are the peers of a package that the release brings along. */
const release = (ranges) => fc.record({ peers: wishes(ranges, 2), inner: wishes(ranges, 1) });
const releases = fc.tuple(
  release(OLD_RANGES),
  ...VERSIONS.slice(1).map(() => fc.option(release(RANGES), { freq: 6 })),
);

const peerFields = (name, peers) => {
  const others = peers.filter((peer) => peer.name !== name);
  const optional = others.filter((peer) => peer.optional);
  return {
    peerDependencies: Object.fromEntries(others.map((peer) => [peer.name, peer.range])),
    peerDependenciesMeta: Object.fromEntries(
      optional.map((peer) => [peer.name, { optional: true }]),
    ),
  };
};

/**
 * The packages that take any release of their inner one. The lockfile then keeps it at 1.0.0.
 * The last package may not be in the lockfile at all.
 */
const looseOnes = fc.subarray(NAMES.slice(0, -1), { maxLength: 2 });

/** A registry, as manifests by version by name. With every package at 1.0.0, no peer is unmet. */
export const registries = fc
  .tuple(looseOnes, ...NAMES.map(() => releases))
  .map(([loose, ...packages]) =>
    Object.fromEntries(
      NAMES.flatMap((name, index) => {
        const published = VERSIONS.flatMap((version, at) =>
          packages[index][at] ? [[version, packages[index][at]]] : [],
        );
        const outer = published.map(([version, { peers }]) => [
          version,
          {
            ...peerFields(name, peers),
            dependencies: { [`${name}-inner`]: loose.includes(name) ? '*' : version },
          },
        ]);
        const inner = published.map(([version, { inner: peers }]) => [
          version,
          peerFields(name, peers),
        ]);
        return [
          [name, Object.fromEntries(outer)],
          [`${name}-inner`, Object.fromEntries(inner)],
        ];
      }),
    ),
  );

const terms = new Map();

export function sourceOf(registry) {
  const listings = Object.entries(registry).map(([name, versions]) => [
    name,
    toListing({ versions }),
  ]);
  const byName = new Map(listings);
  return (name) => byName.get(name);
}

/**
 * The verdict on one workspace with these exact dependencies, whose packages take every peer from
 * it. An inner package among them stands for an override.
 */
export function install(registry, lines, policy = {}) {
  const dependencies = Object.fromEntries(
    Object.entries(lines).filter(([name]) => NAMES.includes(name)),
  );
  const lockedAt = (name, range) =>
    lines[name]?.replace('^', '') ?? (range === '*' ? '1.0.0' : range);
  const workspace = createWorkspace('.', toManifest({ name: 'app', dependencies }));
  const instances = [];
  function create(name, version) {
    const instance = createInstance(name, version);
    instances.push(instance);
    for (const [child, range] of Object.entries(registry[name][version].dependencies ?? {}))
      instance.dependencies.set(child, create(child, lockedAt(child, range)));
    return instance;
  }
  for (const [name, version] of Object.entries(dependencies))
    workspace.root.dependencies.set(name, create(name, version));
  for (const instance of instances) {
    const wanted = wantedPeers(registry[instance.name][instance.version]);
    instance.peers = wanted.map((peer) => ({
      ...peer,
      provider: workspace.root.dependencies.get(peer.name),
    }));
  }
  const settings = {
    overrides: { file: 'package.json', keys: ['overrides'], entries: new Map() },
    catalogs: new Map(),
  };
  declarePeers([workspace], settings);
  const dialect = pnpmDialect(false, { command: 'node .peer-policy' });
  return judge(
    { dialect, settings, workspaces: [workspace], instances, exceptions: [], partial: false },
    ensure(terms, JSON.stringify(policy), () => termsOf(policy)),
  );
}

export const edited = (dependencies, edits) => ({
  ...dependencies,
  ...Object.fromEntries(edits.map((edit) => [edit.package, edit.to])),
});

/** The inner packages that an override could bring up to date, where that changes their peers. */
export const looseIn = (registry) =>
  NAMES.flatMap((name) => {
    const inner = `${name}-inner`;
    const [locked, newest] = [0, -1].map((at) =>
      JSON.stringify(Object.values(registry[inner]).at(at)),
    );
    return registry[name]['1.0.0'].dependencies[inner] === '*' && locked !== newest ? inner : [];
  });

/**
 * Every way to move the `free` packages forward, or to add them. An inner one stays, or takes its
 * newest release.
 */
export function* everyMove(registry, dependencies, free) {
  const [name, ...rest] = free;
  if (!name) return yield dependencies;
  const later = Object.keys(registry[name]).filter(
    (version) => version > (dependencies[name] ?? ''),
  );
  yield* everyMove(registry, dependencies, rest);
  for (const version of NAMES.includes(name) ? later : later.slice(-1))
    yield* everyMove(registry, { ...dependencies, [name]: version }, rest);
}
