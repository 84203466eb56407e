// The tree that pnpm gives the hoister.
import { posix } from 'node:path';
import { type Instance, label } from '../../../shared/graph/graph';
import { type HoisterResult, type HoisterTree, KIND } from '../../../shared/layout/hoist';
import { locationOf } from '../../../shared/layout/tree';
import { fits } from '../../../shared/ranges/fits';
import {
  ensure,
  fieldsOf,
  isTrue,
  keyOf,
  sortBy,
  stringsOf,
} from '../../../shared/text/collections';
import type { Member } from '../instances';
import { type Edge, type Part, edgesOf } from './part';

/** By snapshot, the peers that are to be hoisted as if they were its dependencies. */
export type Pinned = Map<Instance, Set<string>>;

const nodeOf = (name: string, identName: string, reference: string): HoisterTree => ({
  name,
  identName,
  reference,
  dependencies: new Set(),
  peerNames: new Set(),
});

const importerOf = (name: string, reference: string): HoisterTree => ({
  ...nodeOf(name, name, reference),
  dependencyKind: KIND.workspace,
});

/** The copy that something below a package takes from above it, as a peer. */
function takenBelow(start: Instance, name: string): Instance | undefined {
  const below = new Set([start]);
  for (const { dependencies, peers } of below) {
    if (dependencies.has(name)) continue;
    const offered = peers.find((peer) => peer.name === name)?.offered;
    if (offered) return offered;
    for (const child of dependencies.values()) below.add(child);
  }
  return undefined;
}

/**
 * In a cycle, pnpm may resolve a peer below a package that was itself given none. Its key then does
 * not name the peer. A long list of peers is hashed, and is taken to have it.
 */
const isGiven = (key: string, peer: string) =>
  key.includes(`(${peer}@`) || /\([\da-f]{32}\)$/.test(key);

export class HoisterInput {
  readonly top = importerOf('.', '');
  readonly limits = new Map<string, Set<string>>();
  /** The folder of each workspace, by the name of its node. */
  readonly importers = new Map<string, string>();
  /** pnpm 12 leaves links out, and gives a package an edge to each peer that it passes on. */
  readonly isPort: boolean;
  private readonly installsPeers: boolean;
  private readonly nodes = new Map<string, HoisterTree>();
  private readonly byReference = new Map<string, Instance>();
  private readonly peers = new Map<Instance, Edge[]>();

  constructor(
    private readonly part: Part,
    private readonly release: string,
    private readonly pinned: Pinned,
  ) {
    const { config, lock, members, home } = part;
    this.isPort = fits(release, '>=12');
    this.installsPeers = isTrue(fieldsOf(lock.fields.settings).autoInstallPeers);
    const mode = config.get('hoistingLimits');
    const idOf = ({ workspace }: Member) => posix.relative(`/${home.path}`, `/${workspace.path}`);
    const bordersOf = ({ identName, reference }: HoisterTree) =>
      ensure(this.limits, `${identName}@${reference}`, () => new Set<string>());
    for (const member of sortBy(members, idOf)) {
      const id = idOf(member);
      const node = id ? importerOf(encodeURIComponent(id), `workspace:${id}`) : this.top;
      const direct = edgesOf(member.workspace.root, ...member.importer.sections);
      this.attach(node, direct);
      if (id) this.top.dependencies.add(node);
      if (id) this.importers.set(node.name, locationOf(member.workspace));
      if (mode !== 'workspaces' && mode !== 'dependencies') continue;
      if (id) bordersOf(this.top).add(node.name);
      if (!id || mode === 'dependencies') for (const [name] of direct) bordersOf(node).add(name);
    }
  }

  /** The snapshots that share a node of the result. The first is the one that stands for them. */
  snapshotsIn = ({ references }: HoisterResult): Instance[] =>
    [...references].flatMap((reference) => this.byReference.get(reference) ?? []);

  /** The peers that the hoister is to keep with a snapshot. */
  peersOf = (instance: Instance): Edge[] => this.peers.get(instance) ?? [];

  /** The hoister takes what follows a "#" for the package, whatever comes before it. */
  private referenceOf(instance: Instance, edges: Edge[]): string {
    const { snapshots } = this.part;
    const { key = '', folder } = snapshots.get(instance) ?? {};
    const pins = edges.filter(([name]) => this.pinned.get(instance)?.has(name));
    // From 11.25, each injected copy is a package of its own.
    const id = [
      folder && fits(this.release, '>=11.25') ? key : label(instance),
      ...pins.map(([name, provider]) => `${name}=${snapshots.get(provider)?.key}`),
    ].join();
    const reference = `${this.isPort ? this.nodes.size : ''}#${id}`;
    if (!this.byReference.has(reference)) this.byReference.set(reference, instance);
    return reference;
  }

  private create(name: string, instance: Instance): [HoisterTree, Edge[]] {
    const snapshot = this.part.snapshots.get(instance);
    if (!snapshot) return [nodeOf(name, name, `link:${instance.folder?.path}`), []];
    const { key, entry, resolved } = snapshot;
    const edges = edgesOf(instance, resolved.dependencies, resolved.optionalDependencies);
    const passedOn = stringsOf(resolved.transitivePeerDependencies);
    for (const peer of this.isPort ? passedOn.filter((one) => isGiven(key, one)) : []) {
      const provider = !edges.some(([edge]) => edge === peer) && takenBelow(instance, peer);
      if (provider) edges.push([peer, provider]);
    }
    const node = nodeOf(name, instance.name, this.referenceOf(instance, edges));
    if (this.installsPeers) return [node, edges];
    const names = [...Object.keys(fieldsOf(entry.peerDependencies)).sort(), ...passedOn];
    node.peerNames = new Set(names.filter((peer) => !this.pinned.get(instance)?.has(peer)));
    const isPeer = ([peer, provider]: Edge) =>
      names.includes(peer) && this.part.snapshots.has(provider);
    this.peers.set(instance, edges.filter(isPeer));
    return [node, edges];
  }

  /** Depth first, since the first snapshot of a release stands for it. */
  private attach(top: HoisterTree, direct: Edge[]): void {
    const stepsTo = (parent: HoisterTree, edges: Edge[]) =>
      edges.map((edge) => ({ parent, edge })).reverse();
    const pending = stepsTo(top, direct);
    for (let next; (next = pending.pop());) {
      const [name, instance] = next.edge;
      const key = this.part.snapshots.get(instance)?.key;
      if (!key && this.isPort) continue;
      const node = ensure(this.nodes, keyOf(name, key ?? instance.folder?.path), () => {
        const [made, edges] = this.create(name, instance);
        pending.push(...stepsTo(made, edges));
        return made;
      });
      next.parent.dependencies.add(node);
    }
  }
}
