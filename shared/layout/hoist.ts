// Yarn's node-modules linker and pnpm's hoisted one both leave the placing to Yarn's hoister. Given
// the same input, it gives us the same folders.
import type { HoisterResult, HoisterTree, hoist as yarnsHoist } from 'yarn-hoister/hoist';
import type { Folder } from '../graph/graph';
import { type Branch, type Tree, inModules } from './tree';

export type { HoisterResult, HoisterTree };

/** The hoister's `HoisterDependencyKind`. Importing that would load the hoister. */
export const KIND = { package: 0, workspace: 1, externalLink: 2 } as const;

/**
 * `limits` has, by "name@reference" of a parent, the dependencies that nothing is hoisted out of.
 * The early hoister is that of Yarn before 4.5 and pnpm before 9.15. It ranks releases in another way.
 */
export function hoist(
  top: HoisterTree,
  limits: Map<string, Set<string>>,
  isEarly: boolean,
): HoisterResult {
  // The early release does not export the hoister by itself, and its index loads all of Yarn.
  const library = (
    isEarly
      ? require('../../node_modules/yarn-hoister-early/lib/hoist.js')
      : require('yarn-hoister/hoist')
  ) as { hoist: typeof yarnsHoist };
  // With a level given, NM_DEBUG_LEVEL in the environment cannot make it print.
  return library.hoist(top, { hoistingLimits: limits, debugLevel: -1 });
}

/**
 * `put` takes a node that the hoister has left below a folder. It returns the folder that the node's
 * own dependencies go into, if it has one.
 */
export function placeHoisted(
  hoisted: HoisterResult,
  home: Branch,
  put: (node: HoisterResult, parent: Branch) => Branch | undefined,
): Map<HoisterResult, Branch> {
  const placed = new Map([[hoisted, home]]);
  for (const [node, folder] of placed) {
    for (const child of node.dependencies) {
      const below = placed.has(child) ? undefined : put(child, folder);
      if (below) placed.set(child, below);
    }
  }
  return placed;
}

/** A package's own folder in the node_modules of `parent`. */
export function unpack(
  tree: Tree,
  parent: Branch,
  name: string,
  content: Folder['content'],
): Branch {
  const folder = tree.at(inModules(parent.path, name));
  folder.content = content;
  parent.modules.set(name, folder);
  return folder;
}
