// A tree of node_modules as a list, the way npm's lockfile has it.
import { type Workspace, resolve } from '../graph/graph';
import { SECTIONS } from '../graph/manifest';
import { type Fields, ensure, stringOf } from '../text/collections';
import { Tree } from './tree';

/**
 * By location: "" for the root, "packages/a" for a workspace, "node_modules/b" for a package. A link
 * has `link`, and its target as `resolved`.
 */
export type Entries = Map<string, Fields>;

const trees = new WeakMap<Entries, Tree>();

function plant(entries: Entries): Tree {
  const tree = new Tree();
  entries.forEach((entry, location) => {
    const end = location.lastIndexOf('/node_modules/');
    const target = entry.link ? stringOf(entry.resolved) : location;
    if ((end < 0 && !location.startsWith('node_modules/')) || target === undefined) return;
    const { modules } = tree.at(location.slice(0, Math.max(0, end)));
    modules.set(location.slice(end + '/node_modules/'.length), tree.at(target));
  });
  return tree;
}

export const treeIn = (entries: Entries): Tree => ensure(trees, entries, () => plant(entries));

/** Gives the location that a name resolves to. */
export function locatorAt(
  entries: Entries,
  location: string,
): (name: string) => string | undefined {
  const folder = treeIn(entries).at(location);
  return (name) => resolve(folder, name)?.path;
}

/** What a workspace installs: the managers that lay out a tree also install its required peers. */
export const installedBy = ({ manifest, peers }: Workspace): string[] => [
  ...SECTIONS.flatMap((section) => [...manifest[section].keys()]),
  ...peers.flatMap(({ name, optional }) => (optional ? [] : name)),
];
