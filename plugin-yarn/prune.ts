// Most of a lockfile leads to no peer. A verdict does not depend on that part, so it is cut off in
// memory before Yarn resolves the rest in its own way. A test holds the two verdicts equal.
import { type LocatorHash, type Package, type Project, structUtils } from '@yarnpkg/core';
import { ensure } from '../shared/text/collections';
import { matchNames } from '../shared/text/globs';

const { stringifyIdent } = structUtils;

/**
 * The names that some package or extension has as a peer, with the `@types` twins that Yarn adds.
 */
async function peerNames({ configuration, originalPackages }: Project): Promise<Set<string>> {
  const names = new Set<string>();
  for (const { peerDependencies, peerDependenciesMeta } of originalPackages.values()) {
    for (const peer of peerDependencies.values()) names.add(stringifyIdent(peer));
    for (const name of peerDependenciesMeta.keys()) names.add(name);
  }
  for (const [, extensions] of [...(await configuration.getPackageExtensions()).values()].flat()) {
    for (const extension of extensions)
      names.add(
        'descriptor' in extension ? stringifyIdent(extension.descriptor) : extension.selector,
      );
  }
  for (const name of [...names]) names.add(`@types/${name.replace(/^@(.*)\//, '$1__')}`);
  return names;
}

/** For each package, those that may take its place in a node_modules, under an alias too. */
function rivalsIn({ originalPackages, storedResolutions, storedDescriptors }: Project) {
  const byName = new Map<string, Set<Package>>();
  for (const { descriptorHash, identHash } of storedDescriptors.values()) {
    const pkg = originalPackages.get(storedResolutions.get(descriptorHash) as LocatorHash);
    if (pkg) ensure(byName, identHash, () => new Set()).add(pkg);
  }
  const rivals = new Map<Package, Package[]>();
  for (const same of byName.values())
    if (same.size > 1) for (const pkg of same) ensure(rivals, pkg, () => []).push(...same);
  return rivals;
}

export async function pruneForVerdict(project: Project, singletons: string[]): Promise<void> {
  const { configuration, originalPackages, storedResolutions, topLevelWorkspace } = project;
  // Yarn 3 lists dependencies in another form than it locks them in.
  if (!configuration.getPackageExtensions) return;
  const packages = [...originalPackages.values()];
  // A misspelt singleton is compared with every name.
  const hasMatch = (pattern: string) =>
    pattern.startsWith('!') || packages.map(stringifyIdent).some(matchNames([pattern]));
  if (!singletons.every(hasMatch)) return;

  const kept = await peerNames(project);
  for (const { pattern } of topLevelWorkspace.manifest.resolutions)
    kept.add(pattern.descriptor.fullName);
  const extended = await configuration.getPackageExtensions();
  const isSingleton = matchNames(singletons);
  const matters = (pkg: Package) =>
    pkg.linkType === 'SOFT' ||
    pkg.peerDependencies.size + pkg.peerDependenciesMeta.size > 0 ||
    extended.has(pkg.identHash) ||
    kept.has(stringifyIdent(pkg)) ||
    isSingleton(stringifyIdent(pkg));

  const needed = new Set(packages.filter(matters));
  const parents = new Map<LocatorHash, Package[]>();
  const removable: { parent: Package; identHash: Package['identHash']; child: Package }[] = [];
  for (const parent of packages) {
    for (const descriptor of parent.dependencies.values()) {
      const child = originalPackages.get(
        storedResolutions.get(descriptor.descriptorHash) as LocatorHash,
      );
      // What the lockfile does not plainly answer is left for Yarn to resolve, or to refuse.
      if (!child || kept.has(stringifyIdent(descriptor))) {
        needed.add(parent);
        continue;
      }
      ensure(parents, child.locatorHash, () => []).push(parent);
      if (parent.linkType !== 'SOFT')
        removable.push({ parent, identHash: descriptor.identHash, child });
    }
  }
  // The hoister ranks the releases of a name by how many packages use each. So with one release, all
  // the others stay, with everything that depends on them.
  const isHoisted = configuration.values.get('nodeLinker') === 'node-modules';
  const rivals = isHoisted ? rivalsIn(project) : undefined;
  for (const pkg of needed) {
    for (const parent of parents.get(pkg.locatorHash) ?? []) needed.add(parent);
    for (const rival of rivals?.get(pkg) ?? []) needed.add(rival);
  }
  for (const { parent, identHash, child } of removable)
    if (!needed.has(child)) parent.dependencies.delete(identHash);
}
