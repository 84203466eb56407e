// Which copy of its peers a linked workspace really loads.
import { posix } from 'node:path';
import { ensure, keyOf } from '../text/collections';
import { type Instance, type Workspace, label } from './graph';

/**
 * A link leads to the workspace's folder, so Node looks for its peers from there, and not from the
 * consumer.
 */
export function ownCopiesOf(
  { peers }: Workspace,
  find: (name: string) => Instance | undefined,
): Instance['ownCopies'] {
  if (peers.length === 0) return undefined;
  return new Map(
    peers.flatMap(({ name }) => [find(name) ?? []].flat().map((copy) => [name, copy])),
  );
}

/**
 * What Node finds from a workspace's folder, where each workspace's own dependencies are in its
 * node_modules.
 */
export function foundFrom(
  all: Workspace[],
): (library: Workspace, name: string) => Instance | undefined {
  const byPath = new Map(all.map((workspace) => [workspace.path, workspace]));
  return ({ path }, name) => {
    for (let folder = path; ; folder = posix.dirname(folder)) {
      const copy = byPath.get(folder)?.root.dependencies.get(name);
      if (copy || folder === '.' || folder === posix.dirname(folder)) return copy;
    }
  };
}

/**
 * A hoisting linker shares one folder between workspaces only by moving it to the root. Where it
 * `cannot`, the library's copy is a second one, though the lockfile has only one.
 */
export function keepApart(
  instances: Instance[],
  cannot: (library: Workspace, name: string, copy: Instance) => boolean,
): Instance[] {
  const twins = new Map<string, Instance>();
  for (const instance of instances) {
    const { workspace: library, ownCopies } = instance;
    const apart = [...(ownCopies ?? [])].map(([name, copy]): [string, Instance] => {
      if (
        !library ||
        copy.workspace ||
        library.root.dependencies.get(name) !== copy ||
        !cannot(library, name, copy)
      )
        return [name, copy];
      return [
        name,
        ensure(twins, keyOf(library.path, name), () => ({
          ...copy,
          dependencies: new Map(),
          peers: [],
        })),
      ];
    });
    if (ownCopies) instance.ownCopies = new Map(apart);
  }
  return [...twins.values()];
}

/** Whether the root's own version of a package keeps this copy out of the root's node_modules. */
export function isShadowed(all: Workspace[], name: string, copy: Instance): boolean {
  const atRoot = all.find(({ path }) => path === '.')?.root.dependencies.get(name);
  return atRoot !== undefined && label(atRoot) !== label(copy);
}
