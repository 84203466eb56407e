// What a package, with everything below it, asks of the workspace that depends on it.
import { type Graph, type Instance, label, peerNamed, statusOf } from '../../graph/graph';
import type { Wanted } from '../../graph/manifest';
import { Path } from '../../graph/path';
import { parentsIn } from '../../graph/trace';
import { ensure, keyOf } from '../../text/collections';

/** A step down to a copy that some workspace declares too. */
export interface Shared {
  parent: Instance;
  copy: Instance;
}

export interface Need extends Wanted {
  /** A peer; a dependency on a singleton; or a dependency on one exact version. */
  kind: 'peer' | 'copy' | 'pin';
  asker: Instance;
  /** From the package down to the asker. */
  chain(): Instance[];
  /** The asker is below the package. */
  isDeep?: boolean;
  /** The steps of the chain that lead to a copy which some workspace declares too. */
  shared?: Shared[];
  /** What the lockfile gives the asker. */
  provider?: Instance;

  /**
   * The version that a package on the way gives it, where that does not fit. No choice of the
   * workspace's helps then.
   */
  supplied?: string;
  /** `askingOf`, once that has been worked out. */
  asking?: string;
}

/** Who asks for what, whatever the way there. */
export const askingOf = (need: Need): string =>
  (need.asking ??= keyOf(need.kind, label(need.asker), need.name));

/** The same need, as the package above sees it. Spreading it is slow in a large plan. */
export const under = (parent: Instance, need: Need): Need => ({
  kind: need.kind,
  name: need.name,
  range: need.range,
  optional: need.optional,
  asker: need.asker,
  provider: need.provider,
  supplied: need.supplied,
  asking: askingOf(need),
  isDeep: true,
  shared: need.shared,
  chain: () => [parent, ...need.chain()],
});

/** The asker lies at the root, and gets the root's copy in place of the one that its parent has. */
const isHoistedAway = ({ asker, provider, name, chain }: Need) =>
  asker.hoisted &&
  provider?.hoisted &&
  chain().every((one) => one !== provider && one.dependencies.get(name) !== provider);

/** The needs of the copies in the lockfile. */
export class LockedNeeds {
  private readonly known = new Map<Instance, Need[]>();
  private relevant: Set<Instance> | undefined;
  private declared: Set<string> | undefined;
  private readonly shared = new WeakMap<Path, Shared[]>();

  constructor(
    private readonly graph: Graph,
    readonly isSingleton: (name: string) => boolean,
  ) {}

  /** Most of a graph leads to no peer and no singleton, and is never walked. */
  private leadsToNeeds(instance: Instance): boolean {
    if (!this.relevant) {
      const parents = parentsIn(this.graph);
      this.relevant = new Set(
        this.graph.instances.filter(
          ({ name, peers }) => peers.length > 0 || this.isSingleton(name),
        ),
      );
      for (const one of this.relevant)
        for (const parent of parents.get(one) ?? []) this.relevant.add(parent);
    }
    return this.relevant.has(instance) && !instance.workspace;
  }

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
        if (!paths.has(child) && this.leadsToNeeds(child))
          paths.set(child, this.extended(path, child));
      }
    }
    return paths;
  }

  /** Whether a package lets those below it have a peer from further up. */
  private passesOn(instance: Instance, name: string): boolean {
    if (!this.graph.dialect.inheritsPeers) return peerNamed(instance, name) !== undefined;
    return instance.name !== name && !instance.dependencies.has(name);
  }

  of(start: Instance): Need[] {
    return ensure(this.known, start, () => (this.leadsToNeeds(start) ? this.collect(start) : []));
  }

  private collect(start: Instance): Need[] {
    const everything = this.below(start, () => true);
    const brought = new Set(
      [...everything.keys()].flatMap(({ name, dependencies }) => [name, ...dependencies.keys()]),
    );
    const open = new Map<string, Map<Instance, Path>>();
    const openTo = (name: string) =>
      this.graph.dialect.inheritsPeers && !brought.has(name)
        ? everything
        : ensure(open, name, () => this.below(start, (one) => this.passesOn(one, name)));

    const needs: Need[] = [];
    for (const [asker, path] of everything) {
      for (const peer of asker.peers) {
        const way = openTo(peer.name).get(asker);
        const need: Need = { ...peer, kind: 'peer', asker, ...this.along(way ?? path) };
        if (way) needs.push(need);
        else if (statusOf(peer) === 'incompatible')
          needs.push(isHoistedAway(need) ? need : { ...need, supplied: peer.provider?.version });
      }
      for (const [name, provider] of asker.dependencies) {
        if (!this.isSingleton(name) || !provider.version) continue;

        needs.push({
          kind: 'copy',
          name,
          range: provider.version,
          optional: true,
          asker,
          provider,
          ...this.along(path),
        });
      }
    }
    return needs;
  }
}
