// The step from what a manager has resolved to what Node loads. A reader gives the instances, with
// the peers that they are offered, and the folders that the manager's linker makes of them. This
// walks both at once, from each workspace, and asks the folders for every edge.
import {
  type Folder,
  type Instance,
  type Workspace,
  isRoot,
  isSameRelease,
  resolve,
} from '../graph/graph';
import { linkTo } from '../graph/workspaces';
import { ensure } from '../text/collections';
import { seat } from './tree';

/**
 * Each workspace's root must have its folder. With `isPlaced` every instance has, and only the peers
 * are left to look up. Returns the instances, with those that had to be added: a hoisting linker may
 * put one entry of the lockfile into several folders, and each loads its own peers.
 */
export function layOut(
  workspaces: Workspace[],
  instances: Instance[],
  { isPlaced = false } = {},
): Instance[] {
  const added = new Set<Instance>();
  const pending = isPlaced
    ? instances.filter(({ folder, peers }) => folder && peers.length > 0)
    : [...workspaces.map(({ root }) => root), ...instances.filter(({ folder }) => folder)];
  const originals = new Map<Instance, Instance>();
  const twins = new Map<Instance, Map<Folder, Instance>>();
  const links = new Map<Workspace, Instance>();

  function settle(instance: Instance, folder: Folder): Instance {
    instance.folder = folder;
    if (folder.content?.folder !== folder) folder.content = instance;
    added.add(instance);
    pending.push(instance);
    return instance;
  }

  function place(instance: Instance, folder: Folder): Instance {
    const original = originals.get(instance) ?? instance;
    if (original.folder === folder) return original;
    if (!original.folder) return settle(original, folder);
    const others = ensure(twins, original, () => new Map<Folder, Instance>());
    return ensure(others, folder, () => {
      const twin = {
        ...original,
        dependencies: new Map(original.dependencies),
        peers: original.peers.map((peer) => ({ ...peer })),
      };
      originals.set(twin, original);
      return settle(twin, folder);
    });
  }

  /** The expected instance, if the folder has that release, and else whatever lies there. */
  function copyIn(folder: Folder, expected: Instance | undefined): Instance | undefined {
    if (expected?.folder === folder) return expected;
    const { content } = folder;
    if (expected && (!content || isSameRelease(content, expected))) return place(expected, folder);
    const workspace = content && isRoot(content) && content.workspace;
    if (!workspace) return content && place(content, folder);
    return ensure(links, workspace, () => settle(linkTo(workspace), folder));
  }

  // The list grows while it is walked.
  for (const instance of pending) {
    const { folder, dependencies, peers } = instance;
    for (const [name, expected] of isPlaced ? [] : dependencies) {
      const found = resolve(folder, name);
      const copy = found && copyIn(found, expected);
      if (copy && copy !== expected) dependencies.set(name, copy);
    }
    for (const peer of peers) {
      // A workspace whose lockfile is not at hand has no folder to be found.
      if (isPlaced && peer.offered && !peer.offered.folder) continue;
      const found = resolve(folder, peer.name);
      const provider = found && copyIn(found, peer.offered);
      peer.provider = provider ?? (folder?.isPartlyKnown ? peer.offered : undefined);
      if (provider && peer.offered && isSameRelease(provider, peer.offered))
        peer.offered = provider;
    }
  }
  if (added.size > 0) for (const instance of instances) added.delete(instance);
  return [...instances, ...added];
}

/**
 * For where the folders cannot be known. Whatever the linker does, a linked workspace loads the
 * release that it has declared, so only that is claimed.
 */
export function layOutLinks(workspaces: Workspace[], instances: Instance[]): Instance[] {
  seat(workspaces);
  for (const instance of instances) {
    const root = instance.injected ? undefined : instance.workspace?.root;
    if (!root) continue;
    instance.folder = root.folder;
    for (const peer of instance.peers) {
      const own = root.dependencies.get(peer.name);
      if (own && !(peer.offered && isSameRelease(own, peer.offered))) peer.provider = own;
    }
  }
  return instances;
}
