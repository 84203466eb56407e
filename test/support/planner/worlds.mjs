// Small generated monorepos, each with a registry and an upgrade to make. One seed always gives the
// same world, so a seed names a case. Changing this file changes them all.
import { diceFor } from '../dice.mjs';
import { declaredIn, isSound, resolve, satisfies } from './resolver.mjs';

const NAMES = ['a', 'b', 'c', 'd', 'e'];

/** Five releases in three majors, and a prerelease after them. */
const LADDERS = [
  ['1.0.0', '1.1.0', '2.0.0', '2.1.0', '3.0.0', '4.0.0-rc.1'],
  ['0.1.0', '0.1.1', '0.2.0', '0.2.1', '0.3.0', '0.4.0-rc.1'],
];

/** Ranges over the rungs of a ladder. The first kind takes the first release. */
const EARLY_RANGES = ['^0', '^0', '^0', '0', '^0 || ^2', '*'];
const LATER_RANGES = [
  '^0 || ^2',
  '^0 || ^2',
  '*',
  '^0',
  '^1',
  '^2',
  '^2',
  '2',
  '^3',
  '>=2',
  '>=2',
  '^4',
  '^0 || ^4',
];

function registryOf({ chance, oneOf }, { ladders, family, singleton }) {
  const rangeFor = (name, rung) =>
    oneOf(rung === 0 ? EARLY_RANGES : LATER_RANGES).replace(/\d/g, (at) => ladders[name][at]);

  const registry = {};
  for (const name of NAMES) {
    const others = NAMES.filter((other) => other !== name);
    // As real plugins do, a package mostly keeps the same peers from one release to the next.
    const usual = [name !== 'a' && chance(0.6) ? 'a' : oneOf(others), oneOf(others)];
    function peerFields(rung, shares) {
      const peers = usual.flatMap((peer, at) =>
        chance(shares[at]) ? [chance(0.85) ? peer : oneOf(others)] : [],
      );
      const optional = peers.filter(() => chance(0.2));
      return {
        peerDependencies: Object.fromEntries(peers.map((peer) => [peer, rangeFor(peer, rung)])),
        peerDependenciesMeta: Object.fromEntries(
          optional.map((peer) => [peer, { optional: true }]),
        ),
      };
    }
    // Below a package lie name-inner, and below that name-core, which may depend on the inner
    // again.
    const depth = name === singleton ? 0 : oneOf([0, 1, 2, 2]);
    const [inner, core] = [`${name}-inner`, `${name}-core`];
    const isLoose = chance(0.5);
    const isCoreLoose = chance(0.5);
    const isCycle = !isCoreLoose && chance(0.7);
    const isMember = family.includes(name);
    for (const one of [name, inner, core].slice(0, depth + 1)) registry[one] = {};

    ladders[name].forEach((version, rung) => {
      const isPrerelease = version.includes('-');
      if (rung > 0 && !isMember && chance(isPrerelease ? 0.6 : 0.12)) return;
      const mayHaveDrawback = rung > 0 && !isMember;
      registry[name][version] = {
        ...(name !== singleton && peerFields(rung, [0.8, 0.3])),
        ...(depth > 0 && { dependencies: { [inner]: isLoose ? '*' : version } }),
        ...(isMember && { repository: 'github:team/family' }),
        ...(mayHaveDrawback && chance(0.08) && { deprecated: 'Use another release.' }),
        ...(mayHaveDrawback && chance(0.08) && { young: true }),
      };
      if (depth === 0 || (isLoose && isPrerelease)) return;
      registry[inner][version] = {
        ...peerFields(rung, [isCoreLoose ? 0.6 : 0.35, 0.1]),
        ...(depth > 1 && { dependencies: { [core]: isCoreLoose ? '*' : version } }),
      };
      if (depth === 1 || (isCoreLoose && isPrerelease)) return;
      registry[core][version] = {
        ...peerFields(rung, [isCoreLoose ? 0.6 : 0.35, 0.1]),
        ...(isCycle && { dependencies: { [inner]: version } }),
      };
    });
  }
  return registry;
}

function manifestsOf({ chance, oneOf }, { ladders, singleton, installsPeers }) {
  const shape = oneOf(['single', 'single', 'apps', 'apps', 'library', 'library']);
  const styled = (name) => oneOf(['^', '^', '~', '']) + ladders[name][0];
  const catalogued = shape === 'single' ? [] : NAMES.filter(() => chance(0.25));
  const catalog = Object.fromEntries(catalogued.map((name) => [name, styled(name)]));
  const lines = (names) =>
    Object.fromEntries(names.map((name) => [name, name in catalog ? 'catalog:' : styled(name)]));
  const some = (share) =>
    NAMES.filter((name) => name === 'a' || name === singleton || chance(share));
  if (shape === 'single')
    return { catalog, manifests: { '.': { name: 'app', dependencies: lines(some(0.9)) } } };

  const atRoot = NAMES.filter((name) => name !== singleton && chance(0.15));
  const manifests = {
    '.': { name: 'root', devDependencies: lines(atRoot) },
    'apps/one': { name: 'one', dependencies: lines(some(0.8)) },
  };
  // Where the manager installs peers, a workspace may have a copy of `a` that nobody declares.
  const lacksA = installsPeers && singleton !== 'a' && chance(0.7);
  const second = some(0.6).filter((name) => name !== 'a' || !lacksA);
  if (shape === 'apps') manifests['apps/two'] = { name: 'two', dependencies: lines(second) };
  if (shape === 'library') {
    const used = some(0.4);
    const peers = used.filter((name) => name in manifests['apps/one'].dependencies && chance(0.6));
    manifests['apps/one'].dependencies.ui = 'workspace:*';
    manifests['libs/ui'] = {
      name: 'ui',
      version: '1.0.0',
      dependencies: lines(used.filter((name) => !peers.includes(name))),
      devDependencies: lines(peers),
      peerDependencies: Object.fromEntries(peers.map((name) => [name, `^${ladders[name][0]}`])),
    };
  }
  return { catalog, manifests };
}

/** Two or three declared packages, each with a range that several of its releases fit. */
function rangedOf({ chance, oneOf }, { ladders, family }, { manifests, registry }) {
  const declared = Object.values(manifests).flatMap((one) => Object.keys(declaredIn(one)));
  const names = NAMES.filter((name) => declared.includes(name));
  const others = names.filter((name) => name !== 'a' && chance(family.includes(name) ? 0.7 : 0.4));
  const ranges = ['a', ...others.slice(0, 2)].map((name) => {
    const range = oneOf(['^2', '^2', '>=1', '>=2', '^1 || ^2']).replaceAll(' ', '');
    return [name, range.replace(/\d/g, (at) => ladders[name][at])];
  });
  const hasRelease = ([name, range]) =>
    Object.entries(registry[name]).some((one) => isSound(...one) && satisfies(one[0], range));
  return Object.fromEntries(ranges.filter(hasRelease));
}

/**
 * One upgrade is that of `a` to `target`, in the `workspaces` if there are any. The other is that of
 * the `ranged` packages, everywhere.
 */
export function worldOf(seed) {
  const dice = diceFor(seed);
  const { chance, oneOf } = dice;
  const family = chance(0.3)
    ? oneOf([
        ['a', 'b'],
        ['b', 'c'],
      ])
    : [];
  const singleton = chance(0.35) ? oneOf(['a', 'd']) : undefined;
  const ladders = Object.fromEntries(NAMES.map((name) => [name, LADDERS[Number(chance(0.25))]]));
  for (const member of family) ladders[member] = ladders[family[0]];

  const installsPeers = chance(0.3);
  const traits = { ladders, family, singleton, installsPeers };
  const registry = registryOf(dice, traits);
  const world = {
    ...manifestsOf(dice, traits),
    registry,
    family,
    installsPeers,
    policy: { singletons: singleton ? [singleton] : [] },
    lock: {},
  };
  const targets = ladders.a
    .slice(1, 5)
    .filter((version) => registry.a[version]?.young === undefined && version in registry.a);
  const isNarrowed = 'apps/one' in world.manifests && chance(0.3);
  return {
    ...world,
    lock: resolve({ ...world, oldest: true }).lock,
    target: oneOf(targets),
    workspaces: isNarrowed ? ['apps/one'] : [],
    ranged: rangedOf(dice, traits, world),
  };
}
