// From a tree of node_modules to instances. Here the layout is all there is, so a package is offered
// whatever it loads.
import {
  type Folder,
  type Held,
  type Instance,
  type Workspace,
  createInstance,
  offering,
  resolve,
} from '../graph/graph';
import { isWasmOnly } from '../graph/fallbacks';
import { type Wanted, wantedPeers } from '../graph/manifest';
import { WorkspaceLinks } from '../graph/workspaces';
import type { RangeSources } from '../ranges/fits';
import { type Fields, isFields, stringOf } from '../text/collections';
import { type Entries, installedBy, treeIn } from './entries';
import { layOut } from './lay-out';
import { seat } from './tree';

export interface Reading {
  sources: RangeSources;
  /** The peers that the manager holds the package at a location to, of those that it declares. */
  hold?(location: string, fields: Fields, declared: Wanted[]): Held[];
  /** For a linked folder outside the project, which installs for itself. */
  outside?(location: string): Folder;
  /** No consumer has to give a workspace a required peer. */
  installsPeers?: boolean;
}

/** npm refuses to install a required package for another CPU, unless it is forced to. */
export const isSkipped = ({ optional, cpu }: Fields): boolean =>
  optional === true && isWasmOnly(cpu);

/** Gives the workspaces their dependencies, and returns every instance. */
export function readTree(
  entries: Entries,
  workspaces: Workspace[],
  { sources, hold = (_location, _fields, declared) => declared, outside, installsPeers }: Reading,
): Instance[] {
  seat(workspaces, treeIn(entries));
  const links = new WorkspaceLinks();
  const packages: Instance[] = [];

  function load(from: Folder | undefined, name: string): Instance | undefined {
    const folder = resolve(from, name);
    if (!folder) return undefined;
    const { content, path: location = '' } = folder;
    if (content) return content.workspace ? links.to(content.workspace) : content;
    const entry = entries.get(location);
    const instance = createInstance(stringOf(entry?.name) ?? name, stringOf(entry?.version));
    if (!location.includes('node_modules/') || /^(git|file:)/.test(stringOf(entry?.resolved) ?? ''))
      instance.unpublished = true;
    if (location.startsWith('node_modules/')) instance.hoisted = true;
    if (entry && isSkipped(entry)) instance.isFallback = true;
    instance.folder = folder;
    packages.push((folder.content = instance));
    return instance;
  }

  function connect(instance: Instance, names: string[]): void {
    names.forEach((name) => {
      const dependency = load(instance.folder, name);
      if (dependency) instance.dependencies.set(name, dependency);
    });
  }

  for (const workspace of workspaces) connect(workspace.root, installedBy(workspace));
  const consumed = links.connect(workspaces, {
    scopeOf: (consumer) => (name) => load(consumer.root.folder, name),
    peersOf: ({ root, manifest, peers }) => hold(root.folder?.path ?? '', manifest.fields, peers),
    installsPeers,
  });
  // A workspace loads a peer that it finds, though it has not installed one.
  for (const { root, peers } of workspaces) for (const { name } of peers) load(root.folder, name);

  // `load` adds to the list while it is walked.
  for (const instance of packages) {
    const { folder } = instance;
    const location = folder?.path ?? '';
    const entry = entries.get(location) ?? {};
    for (const specs of [entry.dependencies, entry.optionalDependencies].filter(isFields)) {
      connect(instance, Object.keys(specs));
      // A tarball's address looks like a registry's, so only the spec tells them apart.
      for (const name in specs) {
        const copy = String(specs[name]).includes('://') && instance.dependencies.get(name);
        if (copy) copy.unpublished = true;
      }
    }
    const held = hold(location, entry, wantedPeers(entry, sources));
    if (held.length === 0) continue;
    const apart = location.startsWith('../') ? outside?.(location) : undefined;
    if (folder && apart) folder.modules = besides(apart, folder);
    // A name in both places is a dependency. Of a folder that installs for itself, only the copies
    // that it has are known.
    instance.peers = held
      .filter(({ name }) => !instance.dependencies.has(name) && (!apart || resolve(apart, name)))
      .map((peer) => offering(peer, load(folder, peer.name)));
  }
  return layOut(workspaces, [...links.all(), ...consumed, ...packages], { isPlaced: true });
}

const besides = (apart: Folder, { modules }: Folder) => ({
  get: (name: string) => apart.modules.get(name) ?? modules.get(name),
});
