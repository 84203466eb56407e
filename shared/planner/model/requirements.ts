// A requirement is what a package, or any package below it, asks of the workspace that depends on
// it. This file finds those of the copies in the lockfile, and forecast.ts those of other releases.
import {
  type Graph,
  type Instance,
  instancesNamed,
  label,
  peerNamed,
  statusOf,
} from '../../graph/graph';
import { asOffered } from '../../graph/loads';
import type { Wanted } from '../../graph/manifest';
import { Path } from '../../graph/path';
import { parentsIn } from '../../graph/trace';
import { ensure, keyOf } from '../../text/collections';
import { isTypes } from './types';

/** A step down the graph to a copy that some workspace also declares itself. */
export interface Shared {
  parent: Instance;
  copy: Instance;
}

export interface Requirement extends Wanted {
  /**
   * `peer` is a peer dependency. `copy` is a dependency that is meant to be the workspace's own
   * copy. `built with` is what a framework needs of a peer, beyond its range.
   */
  kind: 'peer' | 'copy' | 'built with';
  /** The package that has the range. */
  asker: Instance;
  /** The packages from the declared one down to the asker. */
  chain(): Instance[];
  /** The asker is not the declared package itself, but lies below it. */
  isDeep?: boolean;
  /** The steps of the chain that lead to a copy which some workspace declares too. */
  shared?: Shared[];
  /** What the lockfile gives the asker. */
  provider?: Instance;
  /** A deep update brings it, so it is not in the lockfile though the declared package is. */
  isUpdated?: boolean;
  /**
   * Set if a package on the chain gives the asker its own copy of the peer, in this version, which
   * does not fit. What the workspace declares makes no difference then.
   */
  supplied?: string;
  /** A cache for `askingOf`. */
  asking?: string;
}

/** Equal for two requirements that have the same asker and name, whatever their chains. */
export const askingOf = (requirement: Requirement): string =>
  (requirement.asking ??= keyOf(requirement.kind, label(requirement.asker), requirement.name));

/** The asker's dependency on a package, as the requirement that it be the workspace's copy. */
export const sharing = (asker: Instance, name: string, range: string): Requirement => ({
  kind: 'copy',
  name,
  range,
  optional: true,
  asker,
  provider: asker.dependencies.get(name),
  chain: () => [asker],
});

/**
 * The same requirement, as the package above sees it. The fields are listed because a spread is
 * slow in a large plan.
 */
export const under = (parent: Instance, requirement: Requirement): Requirement => ({
  kind: requirement.kind,
  name: requirement.name,
  range: requirement.range,
  optional: requirement.optional,
  asker: requirement.asker,
  provider: requirement.provider,
  supplied: requirement.supplied,
  isUpdated: requirement.isUpdated,
  asking: askingOf(requirement),
  isDeep: true,
  shared: requirement.shared,
  chain: () => [parent, ...requirement.chain()],
});

/**
 * npm and Bun may hoist the asker to the root, where it gets the root's copy of the peer and not
 * its parent's. Declaring the peer does help then.
 */
const isHoistedAway = ({ asker, provider, name, chain }: Requirement) =>
  asker.hoisted &&
  provider?.hoisted &&
  chain().every((one) => one !== provider && one.dependencies.get(name) !== provider);

export class LockedRequirements {
  private readonly known = new Map<Instance, Requirement[]>();
  private readonly ancestors = new Map<string, Set<Instance>>();
  private relevant: Set<Instance> | undefined;
  private declared: Set<string> | undefined;
  private hosts: Set<string> | undefined;
  private readonly shared = new WeakMap<Path, Shared[]>();

  constructor(
    private readonly graph: Graph,
    readonly isSingleton: (name: string) => boolean,
  ) {}

  /**
   * Whether a second copy matters however deep it lies. That is so for a singleton, and may be for a
   * host such as vite: a package that some workspace declares, and that some plugin requires as a peer.
   */
  isWatched(name: string): boolean {
    if (!this.hosts) {
      const { instances, workspaces } = this.graph;
      const declared = new Set(workspaces.flatMap(({ root }) => [...root.dependencies.keys()]));
      const peers = instances.flatMap(({ peers }) => peers.filter(({ optional }) => !optional));
      const names = peers.map((peer) => peer.name);
      this.hosts = new Set(names.filter((one) => declared.has(one) && !isTypes(one)));
    }
    return this.hosts.has(name) || this.isSingleton(name);
  }

  /** Most of a graph leads to no peer and no watched package, and is never walked. */
  private leadsToRequirements(instance: Instance): boolean {
    if (!this.relevant) {
      const parents = parentsIn(this.graph);
      this.relevant = new Set(
        this.graph.instances.filter(({ name, peers }) => peers.length > 0 || this.isWatched(name)),
      );
      for (const one of this.relevant)
        for (const parent of parents.get(one) ?? []) this.relevant.add(parent);
    }
    return this.relevant.has(instance) && !instance.workspace;
  }

  /** Whether some workspace depends directly on this version of the package. */
  isDeclared(copy: Instance): boolean {
    this.declared ??= new Set(
      this.graph.workspaces.flatMap(({ root }) => Array.from(root.dependencies.values(), label)),
    );
    return this.declared.has(label(copy));
  }

  private extended(path: Path, copy: Instance): Path {
    const longer = new Path(copy, path);
    const above = this.shared.get(path);
    const shared = this.isDeclared(copy) ? [...(above ?? []), { parent: path.last, copy }] : above;
    if (shared) this.shared.set(longer, shared);
    return longer;
  }

  private along = (path: Path) => ({
    chain: () => path.toArray(),
    isDeep: path.length > 1,
    shared: this.shared.get(path),
  });

  /** A shortest path to each copy below `start`, going on only through those that `passes` lets. */
  private below(start: Instance, passes: (instance: Instance) => boolean): Map<Instance, Path> {
    const paths = new Map([[start, new Path(start)]]);
    for (const [instance, path] of paths) {
      if (!passes(instance)) continue;
      for (const child of instance.dependencies.values()) {
        if (!paths.has(child) && this.leadsToRequirements(child))
          paths.set(child, this.extended(path, child));
      }
    }
    return paths;
  }

  /**
   * Whether a package lets those below it have a peer from further up. Yarn needs it to have the
   * peer too. The others pass any name on that the package does not provide itself.
   */
  passesOn(instance: Instance, name: string): boolean {
    if (!this.graph.dialect.inheritsPeers) return peerNamed(instance, name) !== undefined;
    return instance.name !== name && !instance.dependencies.has(name);
  }

  /** The copies in the lockfile that lead to this version of a package, with its own. */
  above(copy: Instance): Set<Instance> {
    return ensure(this.ancestors, label(copy), () => {
      const parents = parentsIn(this.graph);
      const found = new Set(
        instancesNamed(this.graph, copy.name).filter(({ version }) => version === copy.version),
      );
      for (const one of found)
        if (!one.workspace) for (const parent of parents.get(one) ?? []) found.add(parent);
      return found;
    });
  }

  of(start: Instance): Requirement[] {
    return ensure(this.known, start, () =>
      this.leadsToRequirements(start) ? this.collect(start) : [],
    );
  }

  private collect(start: Instance): Requirement[] {
    const everything = this.below(start, () => true);
    const brought = new Set(
      [...everything.keys()].flatMap(({ name, dependencies }) => [name, ...dependencies.keys()]),
    );
    const open = new Map<string, Map<Instance, Path>>();
    const openTo = (name: string) =>
      this.graph.dialect.inheritsPeers && !brought.has(name)
        ? everything
        : ensure(open, name, () => this.below(start, (one) => this.passesOn(one, name)));

    const requirements: Requirement[] = [];
    for (const [asker, path] of everything) {
      for (const peer of asker.peers.map(asOffered)) {
        const way = openTo(peer.name).get(asker);
        const requirement: Requirement = {
          ...peer,
          kind: 'peer',
          asker,
          ...this.along(way ?? path),
        };
        if (way) requirements.push(requirement);
        else if (statusOf(peer) === 'incompatible')
          requirements.push(
            isHoistedAway(requirement)
              ? requirement
              : { ...requirement, supplied: peer.provider?.version },
          );
      }
      for (const [name, provider] of asker.dependencies) {
        if (this.isWatched(name) && provider.version)
          requirements.push({ ...sharing(asker, name, provider.version), ...this.along(path) });
      }
    }
    return requirements;
  }
}
