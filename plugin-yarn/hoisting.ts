// Yarn's node-modules linker: the input that Yarn gives its hoister. A workspace is in it twice,
// once as a link that others depend on, and once as a folder that has the dependencies.
import { type Package, YarnVersion, structUtils } from '@yarnpkg/core';
import { posix } from 'node:path';
import { type Folder, type Workspace, isSameRelease } from '../shared/graph/graph';
import { type HoisterTree, KIND, hoist, placeHoisted, unpack } from '../shared/layout/hoist';
import { type Tree, locationOf } from '../shared/layout/tree';
import { fits } from '../shared/ranges/fits';
import { ensure, keyOf, sortBy } from '../shared/text/collections';
import { type Resolved, folderOfLink, packageOf, targetOf } from './layout';

const { stringifyIdent, isVirtualLocator } = structUtils;

/** Yarn's own mark for a workspace as a folder. It has a part in the order of hoisting. */
const AS_FOLDER = '$wsroot$';

/** That one release has a hoister between the two that we carry. */
export const knowsHoister = (): boolean => YarnVersion !== '4.5.0';

interface Home {
  pkg: Package;
  workspace: Workspace;
  limit: unknown;
  hasSelfLink: boolean;
  /** The workspaces whose folders are nearest below its own. */
  inner: Home[];
}

function homesOf({ project, workspaceOf }: Resolved): Map<string, Home> {
  const { values } = project.configuration;
  const homes = new Map<string, Home>();
  for (const own of project.workspaces) {
    const pkg = packageOf(project, own);
    const workspace = pkg && workspaceOf(pkg);
    const { hoistingLimits, selfReferences } = own.manifest.installConfig ?? {};
    const limit = hoistingLimits ?? values.get('nmHoistingLimits');
    const hasSelfLink = (selfReferences ?? values.get('nmSelfReferences')) !== false;
    if (workspace) homes.set(workspace.path, { pkg, workspace, limit, hasSelfLink, inner: [] });
  }
  return homes;
}

/** Yarn lists inner workspaces as it first meets their folders, depth first through dependencies. */
function nest(homes: Map<string, Home>, { resolvedBy, workspaceOf }: Resolved): void {
  const ranks = new Map<string, number>();
  const seen = new Set<Package>();
  const pending = Array.from(homes.values(), ({ pkg }) => pkg).reverse();
  for (let pkg; (pkg = pending.pop());) {
    const path = workspaceOf(pkg)?.path;
    if (!path || seen.has(pkg)) continue;
    seen.add(pkg);
    for (let folder = path; !ranks.has(folder); folder = posix.dirname(folder))
      ranks.set(folder, ranks.size);
    const peers = peerNamesOf(pkg);
    for (const [name, dependency] of [...resolvedBy(pkg)].reverse())
      if (!peers.includes(name)) pending.push(dependency);
  }
  const orderOf = ({ workspace: { path } }: Home) =>
    path
      .split('/')
      .map((_, index, parts) => String(ranks.get(parts.slice(0, index + 1).join('/'))).padStart(8))
      .join();
  for (const home of sortBy(homes.values(), orderOf)) {
    let folder = home.workspace.path;
    if (folder === '.') continue;
    do folder = posix.dirname(folder);
    while (!homes.has(folder));
    homes.get(folder)?.inner.push(home);
  }
}

const peerNamesOf = (pkg: Package) =>
  isVirtualLocator(pkg) ? Array.from(pkg.peerDependencies.values(), stringifyIdent) : [];

interface Step {
  name: string;
  pkg: Package;
  /** Set if this is a workspace as a folder. */
  home: Home | undefined;
  parent: {
    node: HoisterTree;
    pkg: Package;
    home: Home | undefined;
    edges: Map<string, Package | undefined>;
  };
}

export function hoistProject(resolved: Resolved, tree: Tree): void {
  const { project, resolvedBy, workspaceOf, instanceOf } = resolved;
  const homes = homesOf(resolved);
  const root = homes.get('.');
  if (!root) return;
  nest(homes, resolved);
  const byPackage = new Map(Array.from(homes.values(), (home) => [home.pkg, home]));
  const isExternal = (pkg: Package) =>
    pkg.linkType === 'SOFT' &&
    !workspaceOf(pkg) &&
    !`${targetOf(project, pkg)}/`.startsWith(`${project.cwd}/`);

  const nodes = new Map<Package, HoisterTree[]>();
  const packages = new Map<string, Package>();
  const limits = new Map<string, Set<string>>();
  const pending: Step[] = [];

  function create({ name, pkg, home }: Omit<Step, 'parent'>, parent?: Step['parent']): HoisterTree {
    const ident = stringifyIdent(pkg);
    const peers = peerNamesOf(pkg);
    const node: HoisterTree = {
      name,
      identName: home && home !== root ? name : ident,
      reference: pkg.reference,
      dependencies: new Set(),
      peerNames: new Set(peers),
      dependencyKind: home ? KIND.workspace : isExternal(pkg) ? KIND.externalLink : KIND.package,
    };
    packages.set(keyOf(node.identName, node.reference), pkg);

    // A package has itself first, then its peers, and then the rest.
    const edges = new Map<string, Package | undefined>([[ident, pkg]]);
    for (const peer of peers) edges.set(peer, undefined);
    for (const [child, dependency] of resolvedBy(pkg)) edges.set(child, dependency);
    // A workspace keeps the place of a peer that it has no dev copy of free for the one above it.
    for (const { name: peer } of (!isVirtualLocator(pkg) && workspaceOf(pkg)?.peers) || []) {
      if (edges.has(peer)) continue;
      edges.set(peer, parent?.edges.get(peer));
      node.peerNames.add(peer);
    }
    if (pkg.linkType === 'SOFT' && node.dependencyKind === KIND.package) return node;

    const from = { node, pkg, home, edges };
    for (const inner of home?.inner.toReversed() ?? [])
      pending.push({
        parent: from,
        name: stringifyIdent(inner.pkg) + AS_FOLDER,
        pkg: inner.pkg,
        home: inner,
      });
    for (const child of [...edges.keys()].reverse()) {
      const below = edges.get(child);
      if (below) pending.push({ parent: from, name: child, pkg: below, home: undefined });
    }
    return node;
  }

  const rootName = stringifyIdent(root.pkg);
  const top = create({ name: rootName, pkg: root.pkg, home: root });
  nodes.set(root.pkg, [top]);
  for (let step; (step = pending.pop());) {
    const { name, pkg, parent } = step;
    const named = ensure(nodes, pkg, () => []);
    let node = named.find((one) => one.name === name);
    if (!node) named.push((node = create(step, parent)));
    const isOutside = node.dependencyKind === KIND.externalLink;
    const priority = isOutside ? 2 : parent.pkg.linkType === 'SOFT' ? 1 : 0;
    node.hoistPriority = Math.max(node.hoistPriority ?? 0, priority);
    const own = byPackage.get(pkg);
    const isBorder = parent.home?.limit === 'dependencies' || (own && own.limit !== 'none');
    const { identName, reference, dependencies } = parent.node;
    if (isBorder && !isOutside)
      ensure(limits, `${identName}@${reference}`, () => new Set()).add(name);
    if (pkg !== parent.pkg || pkg.linkType !== 'SOFT' || own?.hasSelfLink) dependencies.add(node);
  }

  const links = new Map<string, Folder>();
  const hoisted = hoist(top, limits, fits(YarnVersion ?? '', '<4.5'));
  placeHoisted(hoisted, tree.at(''), ({ name, identName, references }, parent) => {
    const pkg = packages.get(keyOf(identName, [...references].sort()[0]));
    const workspace = pkg && workspaceOf(pkg);
    const home = workspace && tree.at(locationOf(workspace));
    if (!pkg || name.endsWith(AS_FOLDER)) return home;
    if (pkg.linkType === 'SOFT') {
      parent.modules.set(name, home ?? folderOfLink(resolved, pkg, links));
      return undefined;
    }
    const content = instanceOf(pkg);
    // Yarn leaves out a package's link to itself.
    const isSelf = content && parent.content && isSameRelease(content, parent.content);
    return isSelf ? undefined : unpack(tree, parent, name, content);
  });
}
