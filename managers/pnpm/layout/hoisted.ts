// pnpm's hoisted linker. To the hoister, all the snapshots of one release are one package, so they
// may share a folder though the lockfile gives them other peers.
import { type Folder, type Instance, isSameRelease } from '../../../shared/graph/graph';
import { type HoisterResult, hoist, placeHoisted, unpack } from '../../../shared/layout/hoist';
import { type Tree, locationOf } from '../../../shared/layout/tree';
import { fits } from '../../../shared/ranges/fits';
import { ensure, isFalse } from '../../../shared/text/collections';
import { HoisterInput, type Pinned } from './hoister-input';
import type { Part } from './part';

/** pnpm 12 had a hoister of its own until 12.23. Since then it has a port of Yarn's. */
export const knowsHoister = (release: string | undefined): release is string =>
  release !== undefined && !fits(release, '>=12 <12.23');

/** Pins each peer that the result does not give to its snapshot. Returns whether there was a new one. */
function pinStrays(hoisted: HoisterResult, input: HoisterInput, pinned: Pinned): boolean {
  let isNew = false;
  const ways = new Map([[hoisted, [hoisted]]]);
  const shelves = new Map<HoisterResult, Map<string, HoisterResult>>();
  const shelfOf = (node: HoisterResult) =>
    ensure(shelves, node, () => new Map(Array.from(node.dependencies, (one) => [one.name, one])));
  for (const [node, way] of ways) {
    for (const child of node.dependencies) if (!ways.has(child)) ways.set(child, [child, ...way]);
    for (const instance of input.snapshotsIn(node)) {
      for (const [name, provider] of input.peersOf(instance)) {
        const found = way.map((one) => shelfOf(one).get(name)).find(Boolean);
        const [loaded] = found ? input.snapshotsIn(found) : [];
        const names = ensure(pinned, instance, () => new Set());
        if ((loaded && isSameRelease(loaded, provider)) || names.has(name)) continue;
        names.add(name);
        isNew = true;
      }
    }
  }
  return isNew;
}

/**
 * Where a workspace's dependency has been hoisted, pnpm 12 links it to the first folder that has its
 * snapshot, depth first. That need not be the one in the root.
 */
function linkDirect(
  { members }: Part,
  tree: Tree,
  input: HoisterInput,
  folders: Map<HoisterResult, Folder>,
): void {
  const firsts = new Map<Instance, Folder | undefined>();
  const pending = [...folders.keys()].slice(0, 1);
  const seen = new Set(pending);
  for (let node; (node = pending.pop());) {
    for (const copy of input.snapshotsIn(node))
      if (!firsts.has(copy)) firsts.set(copy, folders.get(node));
    for (const child of [...node.dependencies].reverse())
      if (seen.size < seen.add(child).size) pending.push(child);
  }
  for (const { workspace } of members) {
    const { modules } = tree.at(locationOf(workspace));
    workspace.root.dependencies.forEach((copy, name) => {
      const first = firsts.get(copy);
      if (first && !modules.has(name)) modules.set(name, first);
    });
  }
}

export function hoistLock(part: Part, tree: Tree, release: string): void {
  const pinned: Pinned = new Map();
  let input: HoisterInput, hoisted: HoisterResult;
  // pnpm 12 checks the result. A peer that has gone astray becomes a dependency, and it hoists again.
  do {
    input = new HoisterInput(part, release, pinned);
    hoisted = hoist(input.top, input.limits, fits(release, '<9.15'));
  } while (input.isPort && pinStrays(hoisted, input, pinned));

  const folders = placeHoisted(hoisted, part.home, (node, parent) => {
    const [content] = input.snapshotsIn(node);
    const path = input.importers.get(node.name);
    if (content) return unpack(tree, parent, node.name, content);
    return path === undefined ? undefined : tree.at(path);
  });
  if (input.isPort) linkDirect(part, tree, input, folders);
  // From 11, the root has a link to each workspace whose name is free there.
  const linksAll = fits(release, '>=11') && !isFalse(part.config.get('hoistWorkspacePackages'));
  for (const { workspace } of part.members) {
    const { name: own, folder } = workspace.root;
    if (linksAll && folder && folder !== part.home && !part.home.modules.has(own))
      part.home.modules.set(own, folder);
    for (const [name, link] of workspace.root.dependencies)
      if (link.folder) tree.at(locationOf(workspace)).modules.set(name, link.folder);
  }
}
