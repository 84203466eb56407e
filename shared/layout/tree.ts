// Folders that lie inside one another, as npm and every hoisting linker leave them.
import type { Folder, Workspace } from '../graph/graph';

export interface Branch extends Folder {
  path: string;
  modules: Map<string, Folder>;
}

const isAboveRoot = (path: string) => path === '' || path === '..' || path.endsWith('/..');

export const inModules = (path: string, name: string): string =>
  `${path}${path && '/'}node_modules/${name}`;

/** Paths are from the project's root, which is "". */
export class Tree {
  private readonly folders = new Map<string, Branch>();

  at(path: string): Branch {
    let folder = this.folders.get(path);
    if (folder) return folder;
    const above = isAboveRoot(path) ? undefined : this.at(parentOf(path));
    this.folders.set(path, (folder = { path, modules: new Map(), above }));
    // Node goes on looking above the project, and so in "..", "../.." and so on.
    if (path !== '' && isAboveRoot(path)) this.at(path.slice('../'.length)).above = folder;
    return folder;
  }
}

/** The next folder up in whose node_modules Node would look. */
function parentOf(path: string): string {
  const parent = path.slice(0, Math.max(0, path.lastIndexOf('/')));
  return parent.replace(/(?:^|\/)node_modules(?:\/@[^/]*)?$/, '');
}

export const locationOf = ({ path }: Workspace): string => (path === '.' ? '' : path);

/** Gives each workspace its folder. */
export function seat(workspaces: Workspace[], tree = new Tree()): Tree {
  for (const workspace of workspaces) {
    workspace.root.folder = tree.at(locationOf(workspace));
    workspace.root.folder.content = workspace.root;
  }
  return tree;
}
