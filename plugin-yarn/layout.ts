// The folders that Yarn's linkers make of the resolved project.
import { type FetchOptions, type Package, type Project, structUtils } from '@yarnpkg/core';
import { type PortablePath, npath, ppath } from '@yarnpkg/fslib';
import type { Folder, Instance, Workspace } from '../shared/graph/graph';
import { linkedFolder } from '../shared/io/linked-folder';
import { type Tree, locationOf } from '../shared/layout/tree';
import { ensure } from '../shared/text/collections';

/** What the reader has made of Yarn's packages. */
export interface Resolved {
  project: Project;
  /** A virtual package's providers are among its dependencies. */
  resolvedBy(pkg: Package | undefined): Map<string, Package>;
  workspaceOf(pkg: Package): Workspace | undefined;
  instanceOf(pkg: Package): Instance | undefined;
}

export const originalOf = (pkg: Package) =>
  structUtils.isVirtualLocator(pkg) ? structUtils.devirtualizeLocator(pkg) : pkg;

/** Where a `link:` or a `portal:` leads. */
export function targetOf(project: Project, pkg: Package): PortablePath | undefined {
  const fetcher = project.configuration.makeFetcher();
  const options = { project, fetcher } as unknown as FetchOptions;
  return fetcher.getLocalPath(originalOf(pkg), options) ?? undefined;
}

/** The folder that a link leads to, where it is no workspace's. */
export function folderOfLink(
  { project, instanceOf }: Resolved,
  pkg: Package,
  known: Map<string, Folder>,
): Folder {
  const path = ppath.relative(project.cwd, targetOf(project, pkg) ?? project.cwd);
  return ensure(known, path, () => ({
    ...linkedFolder(npath.fromPortablePath(project.cwd), path),
    content: instanceOf(pkg),
  }));
}

export const packageOf = (
  { storedPackages }: Project,
  { anchoredLocator }: Project['topLevelWorkspace'],
): Package | undefined => storedPackages.get(anchoredLocator.locatorHash);

/**
 * Plug'n'Play and the pnpm linker give each virtual package its own place, with exactly its own
 * dependencies. Only Plug'n'Play does so for a workspace too. What a package lacks, it gets from the
 * root workspace.
 */
export function storeProject(resolved: Resolved, tree: Tree, isPnp: boolean): void {
  const { project, resolvedBy, workspaceOf, instanceOf } = resolved;
  const fallback = isPnp ? project.configuration.values.get('pnpFallbackMode') : 'all';
  const aboveOf = (workspace: Workspace | undefined) =>
    fallback === 'all' || (fallback !== 'none' && !workspace) ? tree.at('') : undefined;
  const folders = new Map<Package, Folder>();
  const links = new Map<string, Folder>();

  function folderOf(pkg: Package): Folder {
    const workspace = workspaceOf(pkg);
    if (workspace && !(isPnp && structUtils.isVirtualLocator(pkg)))
      return tree.at(locationOf(workspace));
    if (!isPnp && pkg.linkType === 'SOFT') return folderOfLink(resolved, pkg, links);
    function get(name: string): Folder | undefined {
      const dependency = resolvedBy(pkg).get(name);
      return dependency && folderOf(dependency);
    }
    return ensure(folders, pkg, () => ({
      content: instanceOf(pkg),
      modules: { get },
      above: aboveOf(workspace),
    }));
  }

  for (const own of project.workspaces) {
    const pkg = packageOf(project, own);
    const workspace = pkg && workspaceOf(pkg);
    if (!workspace) continue;
    const folder = tree.at(locationOf(workspace));
    if (isPnp && workspace.path !== '.') folder.above = aboveOf(workspace);
    for (const [name, dependency] of resolvedBy(pkg))
      folder.modules.set(name, folderOf(dependency));
  }
}
