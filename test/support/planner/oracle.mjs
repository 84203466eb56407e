// What the right plan for a generated world is, found by trying. It uses no code of the product's.
import semver from 'semver';
import {
  declaredIn,
  givenBy,
  isSound,
  lineOf,
  peersOf,
  providerOf,
  resolve,
  satisfies,
} from './resolver.mjs';

/** Trying everything takes too long in a few worlds. */
export const TOO_LARGE = new Error('the oracle has given up');
const MOST_STEPS = 1500;

export const majorOf = (version) => /^(0\.\d+|\d+)/.exec(version)[0];
const nameOf = (line) => line.split(/[:>]/)[1];
const isDeep = (line) => line.includes('>');

/** The world with these versions on these lines. A line that a manifest lacks is added to it. */
export function moved(world, moves) {
  const next = { ...world, lock: { ...world.lock, ...moves } };
  next.catalog = { ...world.catalog };
  next.manifests = { ...world.manifests };
  for (const [line, version] of Object.entries(moves)) {
    if (isDeep(line)) continue;
    const [path, name] = line.split(':');
    const manifest = next.manifests[path];
    const section = manifest?.devDependencies?.[name] ? 'devDependencies' : 'dependencies';
    if (path === 'catalog') next.catalog[name] = version;
    else
      next.manifests[path] = { ...manifest, [section]: { ...manifest[section], [name]: version } };
  }
  return next;
}

/** The versions of the lines that the manifests and the catalog have. */
export function declaredLines(world) {
  const { places } = resolve(world);
  const entries = places.flatMap(({ path, versions }) =>
    Array.from(versions, ([name, version]) => [lineOf(world, path, name), version]),
  );
  return Object.fromEntries(entries);
}

function providingLine(world, place, name) {
  const isRoots = !place.declared.has(name) && place.root.declared.has(name);
  return lineOf(world, isRoots ? '.' : place.path, name);
}

/** Each problem has the `lines` whose change could end it. */
function problemsOfPackages(world, place) {
  return place.nodes.flatMap((node) =>
    peersOf(node.manifest).flatMap(({ name, range, optional }) => {
      const found = providerOf(world, node, name)?.version;
      if (found ? satisfies(found, range) : optional) return [];
      let head = node;
      while (head.parent) head = head.parent;
      // What the manager installs by itself depends on all that the workspace has.
      const heads =
        place.automatic.size > 0
          ? [...place.declared.keys(), ...place.automatic.keys()]
          : [head.name];
      const lines = heads.flatMap((one) => [
        lineOf(world, place.path, one),
        `${one}>${one}-inner`,
        `${one}-inner>${one}-core`,
      ]);
      // A deep package that is new gets its newest release, and an older one only if that is too new.
      const isAhead = found && !semver.gt(found, semver.minVersion(range));
      const mayChange = (line) => !isDeep(line) || line in world.lock || isAhead;
      return {
        key: [place.path, node.name, name, found && majorOf(found)].join(' '),
        optional,
        names: [head.name, name],
        lines: [...lines.filter(mayChange), providingLine(world, place, name)],
      };
    }),
  );
}

/** A library's range is widened for a newer peer, and no generated app has an older one. */
function problemsOfSingleton(world, place, name) {
  // A peer that the root provides brings the copies that it is given there.
  const reached = new Set([
    ...place.nodes,
    ...place.libraries.flatMap((one) => one.declared.get(name) ?? []),
  ]);
  for (const node of reached) {
    const given = peersOf(node.manifest).map((peer) => providerOf(world, node, peer.name));
    for (const next of [...given, ...node.children.values()]) if (next) reached.add(next);
  }
  const copies = [...reached].filter((node) => node.name === name);
  const versions = [...new Set(copies.map(({ version }) => version))].sort();
  if (versions.length < 2) return [];
  return {
    key: [place.path, name, name, ...versions.map(majorOf)].join(' '),
    lines: [
      ...copies.map((copy) => lineOf(world, copy.place.path, name)),
      // Any package may be the one that leads to the root's copy.
      ...(copies.some((copy) => copy.place === place.root) ? place.nodes : []).map((node) =>
        node.parent ? `${node.parent.name}>${node.name}` : lineOf(world, place.path, node.name),
      ),
    ],
  };
}

const excuseOf = ({ key, optional }) => key.replace(/^\S+ /, '') + (optional ? '?' : '');

/** What breaks a rule. */
export function problemsOf(world, places = resolve(world).places) {
  return places.flatMap((place) => [
    ...problemsOfPackages(world, place),
    ...world.policy.singletons.flatMap((name) => problemsOfSingleton(world, place, name)),
  ]);
}

export class Oracle {
  /** `world` is as it was before anything moved. The problems that it has then may stay. */
  constructor(world) {
    this.world = world;
    this.start = declaredLines(world);
    this.problems = new Map();
    this.old = new Set(problemsOf(world).map(({ key }) => key));
  }

  /** The lines that `upgrade name@version` fixes. */
  targets(version, name = 'a') {
    const { world } = this;
    const paths = world.workspaces.length > 0 ? world.workspaces : Object.keys(world.manifests);
    const declaring = paths.filter((path) => name in declaredIn(world.manifests[path]));
    return Object.fromEntries(declaring.map((path) => [lineOf(world, path, name), version]));
  }

  /** Whether a workspace that the command names, or that shares a target's line, has this line. */
  isNamed(line) {
    const { world } = this;
    const targets = this.targets(world.target);
    const paths = Object.keys(world.manifests).filter(
      (path) => world.workspaces.length === 0 || lineOf(world, path, 'a') in targets,
    );
    return paths.some((path) => lineOf(world, path, nameOf(line)) === line);
  }

  /** Whether a deep package's parent lets it have other releases. */
  isLoose(line) {
    const [first] = Object.values(this.world.registry[line.split('>')[0]] ?? {});
    return first?.dependencies?.[nameOf(line)] === '*';
  }

  /** What a line may move to: the nearest major first, and in each the newest release first. */
  optionsOf(line) {
    const { registry, lock } = this.world;
    const releases = registry[nameOf(line)] ?? {};
    const sound = Object.keys(releases).filter((version) => isSound(version, releases[version]));
    if (isDeep(line))
      return this.isLoose(line) ? sound.filter((version) => version !== lock[line]).reverse() : [];
    const newer = sound.filter((version) => semver.gt(version, lock[line] ?? '0.0.0'));
    const rankOf = (version) => newer.findIndex((one) => majorOf(one) === majorOf(version));
    const isMajor = (version) => line in this.start && majorOf(version) !== majorOf(lock[line]);
    return newer
      .filter((version) => !isMajor(version) || this.isNamed(line))
      .toReversed()
      .sort((a, b) => rankOf(a) - rankOf(b));
  }

  /** The same, but a target gets no new line in a major before those of its range. */
  optionsBeside(targets, line) {
    const isTarget = ([other]) => !(line in this.start) && nameOf(other) === nameOf(line);
    const [, target] = Object.entries(targets).find(isTarget) ?? [];
    const isOld = (one) => majorOf(one) !== majorOf(target) && semver.lt(one, target);
    return this.optionsOf(line).filter((version) => !target || !isOld(version));
  }

  /** A family that a workspace has on one version must end on one version. */
  splitFamilies(places) {
    const { world, start } = this;
    return places.flatMap(({ path, versions }) => {
      const lines = world.family.map((name) => lineOf(world, path, name));
      const [one, other] = world.family.map((name) => versions.get(name));
      const isSplit = lines.length > 0 && lines.every((line) => line in start) && one !== other;
      return isSplit ? { key: `${path} family`, lines } : [];
    });
  }

  /** What these moves break. `excused` are the problems that may stay in any workspace. */
  newProblems(moves, excused = []) {
    const id = Object.entries(moves).sort().join();
    if (!this.problems.has(id)) {
      const world = moved(this.world, moves);
      const { places } = resolve(world);
      this.problems.set(id, [...problemsOf(world, places), ...this.splitFamilies(places)]);
    }
    return this.problems
      .get(id)
      .filter((one) => !this.old.has(one.key) && !excused.includes(excuseOf(one)));
  }

  /**
   * Adds moves until nothing is broken. Undefined if that cannot be done. Each problem is first tried
   * without the others, since one that has no end would else be met again for every end of theirs.
   */
  solve(
    moves,
    { excused, oldest = moves, optionsOf = (line) => this.optionsBeside(oldest, line) } = {},
  ) {
    const keys = this.newProblems(moves, excused).map(({ key }) => key);
    const without = (ignored, steps) => this.search(moves, { excused, optionsOf, ignored, steps });
    const others = (key) => keys.filter((other) => other !== key);
    if (keys.length > 1 && keys.some((key) => !without(others(key), 100))) return undefined;
    const solution = without([], MOST_STEPS);
    if (solution === TOO_LARGE) throw TOO_LARGE;
    return solution;
  }

  search(moves, limits, staying = []) {
    if (limits.steps-- < 0) return TOO_LARGE;
    const { excused, optionsOf, ignored } = limits;
    const open = ({ lines }) =>
      [...new Set(lines)].filter((line) => !(line in moves) && !staying.includes(line));
    const [lines] = this.newProblems(moves, excused)
      .filter(({ key }) => !ignored.includes(key))
      .map(open)
      .sort((a, b) => a.length - b.length);
    if (!lines) return moves;
    for (const [index, line] of lines.entries()) {
      for (const version of optionsOf(line)) {
        const rest = [...staying, ...lines.slice(0, index)];
        const solution = this.search({ ...moves, [line]: version }, limits, rest);
        if (solution) return solution;
      }
    }
    return undefined;
  }

  /** How the lines of a later world differ from those at the start. */
  movesIn(later) {
    const deep = Object.entries(later.lock).filter(
      ([line, version]) =>
        isDeep(line) &&
        this.isLoose(line) &&
        version !== (this.world.lock[line] ?? this.optionsOf(line)[0]),
    );
    const declared = Object.entries(declaredLines(later)).filter(
      ([line, version]) => version !== this.start[line],
    );
    // A new line that refers to the catalog has that entry's version.
    const referring = resolve(later).places.flatMap(({ path, versions }) =>
      [...versions]
        .filter(([name]) => !(name in declaredIn(this.world.manifests[path])))
        .map(([name, version]) => [`${path}:${name}`, version]),
    );
    return Object.fromEntries([...declared, ...referring, ...deep]);
  }

  /**
   * Whether a later world has a problem with a copy that its workspace does not declare, and did not
   * have before. Each manager has its own way to pick one, so a plan can only guess there.
   */
  hasSurpriseIn(later) {
    const before = resolve(this.world).places;
    const { places } = resolve(later);
    const old = new Set(problemsOf(this.world).map(({ key }) => key));
    return places.some((place, at) =>
      problemsOfPackages(later, place).some(({ key, names }) => {
        const given = (one, name) => givenBy(later, one, name)?.version;
        const isNew = (name) =>
          !place.declared.has(name) &&
          !before[0].declared.has(name) &&
          given(place, name) !== given(before[at], name);
        return !old.has(key) && names.some(isNew);
      }),
    );
  }

  /**
   * A solution that is plainly better than these moves, if there is one: one line stays, or takes a
   * release that is preferred, and no line is worse off.
   */
  betterThan(moves, fixed) {
    // Among the releases of a peer that is added, the project's other copies set the order.
    const isAdded = (line) => !isDeep(line) && !(line in this.start);
    const upTo = (line) => {
      if (!(line in moves)) return [];
      const options = this.optionsOf(line);
      return isAdded(line) ? [moves[line]] : options.slice(0, options.indexOf(moves[line]) + 1);
    };
    for (const improved of Object.keys(moves).filter((line) => !(line in fixed))) {
      // Whether the manager would find such a peer by itself is for the real managers to show.
      const isNew = (line) => isAdded(line) && improved.replace(/^.*:/, '')[0] === nameOf(line);
      if (Object.keys(moves).some(isNew) && this.world.installsPeers) continue;
      // A workspace declares what its packages need, even if the root is given the same.
      const atRoot = `.:${nameOf(improved)}`;
      if (isAdded(improved) && improved !== atRoot && isAdded(atRoot) && atRoot in moves) continue;
      const better = isAdded(improved) ? [] : upTo(improved).slice(0, -1);
      const solution = this.solve(fixed, {
        optionsOf: (line) => (line === improved ? better : upTo(line)),
      });
      if (solution) return solution;
    }
    return undefined;
  }
}
