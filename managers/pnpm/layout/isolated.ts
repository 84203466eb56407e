// pnpm's default linker. Each snapshot has a folder in node_modules/.pnpm. What a package does not
// find beside it, it may find in node_modules/.pnpm/node_modules: the private hoist, which has one
// copy of each name.
import { type Folder, type Instance, peerNamed } from '../../../shared/graph/graph';
import { StoreFolder } from '../../../shared/layout/store';
import {
  ensure,
  indexBy,
  isFalse,
  isTrue,
  once,
  sortBy,
  stringsOf,
} from '../../../shared/text/collections';
import { type Matcher, matchNames } from '../../../shared/text/globs';
import type { Config } from '../config';
import type { Part } from './part';

function patternsOf(config: Config): { isPrivate: Matcher; isPublic: Matcher } {
  const given = (name: string, otherwise: () => string[]) =>
    matchNames(stringsOf(config.get(name) ?? otherwise()).filter(Boolean));
  const early = () => (config.major() === 9 ? ['*eslint*', '*prettier*'] : []);
  return {
    isPrivate: isFalse(config.get('hoist')) ? () => false : given('hoistPattern', () => ['*']),
    isPublic: isTrue(config.get('shamefullyHoist'))
      ? () => true
      : given('publicHoistPattern', early),
  };
}

/** pnpm takes a package's depth from the first way down to it, which is not always the shortest. */
function depthsIn({ members, snapshots }: Part): Map<Instance, number> {
  const depths = new Map<Instance, number>();
  function reachBelow(parents: Instance[], depth: number) {
    const step: Instance[] = [];
    function reach(child: Instance | undefined): void {
      if (!child || depths.has(child) || !snapshots.has(child)) return;
      depths.set(child, depth);
      step.push(child);
    }
    for (const { dependencies, peers } of parents) {
      dependencies.forEach(reach);
      for (const { offered } of peers) reach(offered);
    }
    return { step, depth };
  }
  const roots = members.map(({ workspace }) => workspace.root);
  const pending = [reachBelow(roots, 0)];
  for (let next; (next = pending.pop());) {
    const depth = next.depth + 1;
    const steps = next.step.map((one) => reachBelow([one], depth));
    for (const step of steps.reverse()) pending.push(step);
  }
  return depths;
}

/** Gives the copy that pnpm hoists under a name, if a pattern takes it. */
function hoisterOf(part: Part): (name: string) => Folder | undefined {
  const { config, members, snapshots } = part;
  const importers = sortBy(members, ({ workspace }) => workspace.path.replace(/^\.$/, ''));
  const hoistsWorkspaces = !isFalse(config.get('hoistWorkspacePackages'));
  const direct = once(() => {
    const copies = new Map<string, Instance>();
    for (const { workspace } of importers) {
      workspace.root.dependencies.forEach((copy, name) => {
        if (snapshots.has(copy) && !copies.has(name)) copies.set(name, copy);
      });
    }
    for (const { workspace } of hoistsWorkspaces ? importers : []) {
      const { name } = workspace.manifest;
      if (name && workspace.path !== '.' && !copies.has(name)) copies.set(name, workspace.root);
    }
    return copies;
  });
  const named = once(() => indexBy(snapshots.keys(), ({ name }) => name));
  const depths = once(() => depthsIn(part));

  function deep(name: string): Instance | undefined {
    const copies = named().get(name) ?? [];
    // Nearly every name has one copy or none, and then the order does not matter.
    if (copies.length < 2) return copies[0];
    // The packages claim a name for their own copy by depth, and then by key.
    const claims: { rank: string; copy: Instance }[] = [];
    depths().forEach((depth, one) => {
      const copy = one.dependencies.get(name) ?? peerNamed(one, name)?.offered;
      if (copy && one.name !== name)
        claims.push({ rank: String(depth).padStart(8) + snapshots.get(one)?.key, copy });
    });
    return sortBy(claims, ({ rank }) => rank)[0]?.copy;
  }
  const hoisted = new Map<string, Folder | undefined>();
  return (name) => ensure(hoisted, name, () => (direct().get(name) ?? deep(name))?.folder);
}

export function storeLock(part: Part, isWhole: boolean): void {
  const { config, members, snapshots, home } = part;
  const patterns = once(() => patternsOf(config));
  const hoist = hoisterOf(part);
  const atHome = (name: string) => home.content?.dependencies.has(name);
  // A store that is kept elsewhere has neither the hoist nor the project above it. Which copy is
  // hoisted depends on every workspace.
  const isApart =
    isTrue(config.get('enableGlobalVirtualStore')) ||
    config.get('nodeLinker') === 'pnp' ||
    !String(config.get('virtualStoreDir') ?? 'node_modules').startsWith('node_modules');
  const privately = (name: string) =>
    isWhole && !atHome(name) && patterns().isPrivate(name) ? hoist(name) : undefined;
  const publicly = (name: string) => (patterns().isPublic(name) ? hoist(name) : undefined);

  // What is hoisted in public lies in the root's node_modules, beside the root's own dependencies.
  home.above = { modules: { get: publicly }, above: home.above };
  const above = isApart ? undefined : { modules: { get: privately }, above: home, isHoist: true };
  for (const { workspace } of members) {
    const { folder, dependencies } = workspace.root;
    if (folder) folder.modules = { get: (name) => dependencies.get(name)?.folder };
  }
  for (const instance of snapshots.keys()) instance.folder = new StoreFolder(instance, above);
}
