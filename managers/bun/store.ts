// What Bun's isolated linker puts into node_modules/.bun. Bun has no library for this, so these are
// its steps, and a test holds them against Node in what Bun installs.
//
// 1. Walk the lockfile depth first. A peer is the nearest copy that an ancestor has, or else the one
//    that the lockfile has chosen for it. Every package on the way up to that ancestor notes it.
// 2. Walk the result breadth first. Visits to one package with equal notes share a folder, and the
//    first of them decides its links.
import { ensure, keyOf } from '../../shared/text/collections';

export interface Package {
  id: number;
  isWorkspace: boolean;
  /** In the order in which Bun visits them. */
  dependencies: Map<string, Package>;
  /** With the copy that the lockfile has chosen, if any. */
  peers: Map<string, Package | undefined>;
}

interface Visit {
  pkg: Package;
  name: string;
  parent?: Visit;
  /** Its dependencies, and the peers that it has been given. */
  has: Map<string, Package>;
  /** The peers that it, or anything below it, takes from above. The first of each name stays. */
  notes: Map<string, Package>;
  children: Map<string, Visit>;
}

/** A folder of the store, or a workspace's own. */
export interface Entry {
  pkg: Package;
  links: Map<string, Entry>;
}

/** The names that each package, or anything below it, may take from above. */
function namesTaken(packages: Package[]): Map<Package, Set<string>> {
  const named = new Map<string, Set<Package>>();
  for (const { dependencies, peers } of packages) {
    for (const [name, pkg] of [...dependencies, ...peers])
      if (pkg) ensure(named, name, () => new Set()).add(pkg);
  }
  const parents = new Map<Package, Package[]>();
  for (const parent of packages) {
    const possible = [...parent.peers.keys()].flatMap((name) => [...(named.get(name) ?? [])]);
    for (const child of [...parent.dependencies.values(), ...possible])
      if (!child.isWorkspace) ensure(parents, child, () => []).push(parent);
  }
  const taken = new Map(packages.map((pkg) => [pkg, new Set(pkg.peers.keys())]));
  const pending = packages.flatMap((pkg) => [...pkg.peers.keys()].map((name) => ({ pkg, name })));
  for (const { pkg, name } of pending) {
    for (const parent of parents.get(pkg) ?? []) {
      const names = taken.get(parent);
      if (!names || names.has(name) || parent.dependencies.has(name)) continue;
      names.add(name);
      pending.push({ pkg: parent, name });
    }
  }
  return taken;
}

function nearest(from: Visit | undefined, test: (visit: Visit) => boolean): Visit | undefined {
  let visit = from;
  while (visit && !test(visit)) visit = visit.parent;
  return visit;
}

const givenBy = (from: Visit | undefined, name: string) =>
  nearest(from, ({ has }) => has.has(name))?.has.get(name);

function note(from: Visit | undefined, name: string, provider: Package): void {
  for (let visit = from; visit && !visit.has.has(name); visit = visit.parent)
    if (visit.pkg !== provider && !visit.notes.has(name)) visit.notes.set(name, provider);
}

/** Step 1. To Bun, each workspace is a dependency of the root. */
function walk(root: Package, packages: Package[]): Visit {
  const taken = namesTaken(packages);
  const known = new Map<string, Visit>();
  const pending: { parent: Visit; name: string; pkg: Package }[] = [];

  function visit(pkg: Package, name: string, parent?: Visit): Visit {
    const has = new Map(pkg.dependencies);
    const made: Visit = { pkg, name, parent, has, notes: new Map(), children: new Map() };
    for (const [peer, chosen] of pkg.peers) {
      const provider = givenBy(parent, peer) ?? chosen;
      if (!provider) continue;
      note(made, peer, provider);
      has.set(peer, provider);
    }
    for (const [child, below] of [...has].reverse())
      pending.push({ parent: made, name: child, pkg: below });
    return made;
  }

  const top = visit(root, '');
  for (let next; (next = pending.pop());) {
    const { parent, name, pkg } = next;
    // A link to a workspace is not followed. The root's own link is.
    if (pkg === root || (pkg.isWorkspace && parent !== top)) {
      const link = { pkg, name, has: new Map(), notes: new Map(), children: new Map() };
      parent.children.set(name, link);
      continue;
    }
    const cycle = nearest(parent, (one) => one.pkg === pkg && one.name === name);
    const context = [...(taken.get(pkg) ?? [])].map((one) => givenBy(parent, one)?.id);
    const key = keyOf(pkg.id, name, ...context);
    const same = cycle ? undefined : known.get(key);
    for (const [peer, provider] of same?.notes ?? []) note(parent, peer, provider);
    parent.children.set(name, cycle ?? ensure(known, key, () => visit(pkg, name, parent)));
  }
  return top;
}

/**
 * Step 2. The root's entry comes first. `hoisted` is node_modules/.bun/node_modules, which has the
 * first folder of each name.
 */
export function buildStore(
  root: Package,
  packages: Package[],
): { entries: Entry[]; hoisted: Map<string, Entry> } {
  const top = walk(root, packages);
  const entries = new Map<string, Entry>();
  const hoisted = new Map<string, Entry>();
  const pending: [Visit, Entry][] = [];

  function entryOf(visit: Visit): Entry {
    const { pkg, notes } = visit;
    const peers = pkg.isWorkspace ? [] : Array.from(notes.values(), ({ id }) => id).sort();
    return ensure(entries, keyOf(pkg.id, ...peers), () => {
      const entry = { pkg, links: new Map() };
      pending.push([visit, entry]);
      return entry;
    });
  }

  entryOf(top);
  for (const [{ children }, { links }] of pending) {
    for (const [name, child] of children) {
      const entry = entryOf(child);
      links.set(name, entry);
      if (!hoisted.has(name)) hoisted.set(name, entry);
    }
  }
  return { entries: [...entries.values()], hoisted };
}
