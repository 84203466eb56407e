// From Yarn's resolved project to the graph. It uses only what Yarn 3.8 to 4.x share: the stored
// packages and resolutions.
import { type Descriptor, type Package, type Project, structUtils } from '@yarnpkg/core';
import { npath } from '@yarnpkg/fslib';
import { join } from 'node:path';
import { WASM } from '../shared/graph/fallbacks';
import {
  type Graph,
  type Instance,
  type Workspace,
  createInstance,
  createWorkspace,
  offering,
  peerNamed,
} from '../shared/graph/graph';
import { type Wanted, toManifest } from '../shared/graph/manifest';
import { declarePeers, isDevOnly } from '../shared/graph/workspaces';
import { readJsonFields } from '../shared/io/json';
import { layOut, layOutLinks } from '../shared/layout/lay-out';
import { seat } from '../shared/layout/tree';
import { expandRange, splitOptional } from '../shared/ranges/fits';
import { ensure, keyOf, stringOf } from '../shared/text/collections';
import { seatIn, settingsOf, yarnDialect } from './dialect';
import { hoistProject, knowsHoister } from './hoisting';
import { type Resolved, originalOf, storeProject, targetOf } from './layout';
import { type Fetching, recoverRanges } from './lost-ranges';

const { stringifyIdent, isVirtualLocator } = structUtils;

/** The lockfile has no version for a `link:` or `portal:` folder. */
function versionOfFolder(project: Project, pkg: Package): string | undefined {
  const folder = targetOf(project, pkg);
  return folder
    ? stringOf(readJsonFields(join(npath.fromPortablePath(folder), 'package.json'))?.version)
    : undefined;
}

/** Yarn gives every peer an optional `@types` twin that the package never asked for. */
const isImplicitTypes = (peer: Descriptor, flagged: boolean, original: Package | undefined) =>
  peer.scope === 'types' &&
  peer.range === '*' &&
  flagged &&
  !original?.peerDependencies.has(peer.identHash);

/** Returns the instances as Node loads them. `isWhole` is false where workspaces are absent. */
function layOutYarn(
  resolved: Resolved,
  workspaces: Workspace[],
  instances: Instance[],
  isWhole: boolean,
): Instance[] {
  const linker = resolved.project.configuration.values.get('nodeLinker');
  if (linker === 'pnp' || linker === 'pnpm')
    storeProject(resolved, seat(workspaces), linker === 'pnp');
  // Which release is hoisted depends on every workspace.
  else if (linker === 'node-modules' && isWhole && knowsHoister())
    hoistProject(resolved, seat(workspaces));
  else return layOutLinks(workspaces, instances);
  return layOut(workspaces, instances);
}

export async function toGraph(
  project: Project,
  fetching: Fetching,
  partial = false,
): Promise<Graph> {
  const settings = settingsOf(project);
  // The manifests are taken from memory, where `yarn add` has made its edit.
  const workspaces = new Map(
    project.workspaces.map((own) => [
      own.anchoredLocator.locatorHash,
      createWorkspace(own.relativeCwd, toManifest(own.manifest.exportTo({}))),
    ]),
  );
  const sources = declarePeers([...workspaces.values()], settings);
  const published = await recoverRanges(project, fetching);
  // Finding a virtual package's original takes a hash, and is asked for every edge.
  const owners = new Map<Package, Workspace | undefined>();
  const workspaceOf = (pkg: Package) =>
    pkg.linkType === 'SOFT'
      ? ensure(owners, pkg, () => workspaces.get(originalOf(pkg).locatorHash))
      : undefined;

  const edges = new Map<Package | undefined, Map<string, Package>>();
  const resolvedBy: Resolved['resolvedBy'] = (pkg) =>
    ensure(edges, pkg, () => {
      const resolved = new Map<string, Package>();
      for (const descriptor of pkg?.dependencies.values() ?? []) {
        const locatorHash = project.storedResolutions.get(descriptor.descriptorHash);
        const dependency = locatorHash && project.storedPackages.get(locatorHash);
        if (dependency) resolved.set(stringifyIdent(descriptor), dependency);
      }
      return resolved;
    });

  function wantedBy(pkg: Package, workspace: Workspace | undefined): Wanted[] {
    const { locatorHash } = originalOf(pkg);
    const listed = [...pkg.peerDependencies.values()].flatMap((descriptor) => {
      const name = stringifyIdent(descriptor);
      const flagged = pkg.peerDependenciesMeta.get(name)?.optional === true;
      if (
        (workspace && peerNamed(workspace, name)) ||
        isImplicitTypes(descriptor, flagged, project.originalPackages.get(locatorHash))
      )
        return [];
      const { range, optional } = splitOptional(
        (descriptor.range === '*' && published.get(locatorHash)?.get(name)) || descriptor.range,
      );
      return { name, range: expandRange(name, range, sources), optional: optional || flagged };
    });
    const declared = workspace?.peers.map((peer) => ({
      ...peer,
      optional: peer.optional || pkg.peerDependenciesMeta.get(peer.name)?.optional === true,
    }));
    return [...listed, ...(declared ?? [])];
  }

  const nodes = new Map<string, { pkg: Package; instance: Instance; hidden: string[] }>();

  function dependenciesOf(
    parent: string,
    resolved: Map<string, Package>,
    keep: (name: string) => boolean = () => true,
  ): Map<string, Instance> {
    const dependencies = new Map<string, Instance>();
    for (const [name, pkg] of resolved) {
      if (!keep(name)) continue;
      const workspace = workspaceOf(pkg);
      // Where a consumer lacks a peer, Yarn quietly uses the workspace's dev copy, and may then
      // merge that instance with one whose consumer provides the same copy. Only the consumer tells
      // the two apart.
      const hidden =
        workspace?.peers.flatMap((peer) =>
          isDevOnly(workspace, peer.name) && !resolved.has(peer.name) && peer.name !== parent
            ? peer.name
            : [],
        ) ?? [];
      const version = () =>
        pkg.linkType === 'SOFT' ? versionOfFolder(project, pkg) : (pkg.version ?? undefined);
      const create = () =>
        workspace
          ? createInstance(workspace.root.name, workspace.root.version, workspace)
          : {
              ...createInstance(stringifyIdent(pkg), version()),
              unpublished: !/^(virtual:\w+#)?npm:|builtin</.test(pkg.reference),
              isFallback: pkg.conditions?.split(' & ').includes(`cpu=${WASM}`),
            };
      const key = hidden.length > 0 ? keyOf(pkg.locatorHash, ...hidden) : pkg.locatorHash;
      dependencies.set(
        name,
        ensure(nodes, key, () => ({ pkg, instance: create(), hidden })).instance,
      );
    }
    return dependencies;
  }

  for (const [locatorHash, { root }] of workspaces)
    root.dependencies = dependenciesOf(
      root.name,
      resolvedBy(project.storedPackages.get(locatorHash)),
    );
  // The map grows while it is walked. The originals of virtual packages are never reached.
  for (const { pkg, instance, hidden } of nodes.values()) {
    const { workspace } = instance;
    // A workspace is not virtual where it provides itself to its own dependencies.
    const wanted = isVirtualLocator(pkg) ? wantedBy(pkg, workspace) : [];
    const isShipped =
      workspace &&
      ((name: string) =>
        !isDevOnly(workspace, name) ||
        (wanted.some((peer) => peer.name === name) && !hidden.includes(name)));
    instance.dependencies = dependenciesOf(instance.name, resolvedBy(pkg), isShipped);
    instance.peers = wanted.map((peer) => offering(peer, instance.dependencies.get(peer.name)));
    for (const { name } of wanted) instance.dependencies.delete(name);
    for (const descriptor of pkg.peerDependencies.values())
      instance.dependencies.delete(stringifyIdent(descriptor));
  }
  const all = [...workspaces.values()];
  const byPackage = new Map(Array.from(nodes.values(), ({ pkg, instance }) => [pkg, instance]));
  const instances = layOutYarn(
    { project, resolvedBy, workspaceOf, instanceOf: (pkg) => byPackage.get(pkg) },
    all,
    Array.from(nodes.values(), ({ instance }) => instance),
    !partial,
  );
  const lacksRanges = [...published.values()].includes(undefined);
  return {
    dialect: yarnDialect(seatIn(project)),
    settings,
    workspaces: all,
    instances,
    exceptions: [],
    partial: partial || lacksRanges,
  };
}
