// The copies of a host that a change has parted, as two lockfiles show them.
import type { Instance, Workspace } from '../../graph/graph';
import { compareVersions } from '../../ranges/overlap';
import type { LockedProject } from './project';

/** A declared package that has another copy of a host than its workspace. One of the two has moved. */
export interface Parted {
  workspace: Workspace;
  head: string;
  name: string;
  /** The version below the head, and the workspace's. */
  version: string;
  found: string;
  /** They were one copy before. */
  isNew: boolean;
}

const copiesBelow = ({ locked }: LockedProject, head?: Instance) =>
  (head ? locked.of(head) : []).flatMap(({ kind, name, provider }) =>
    kind === 'copy' && provider?.version && !locked.isSingleton(name)
      ? { name, version: provider.version }
      : [],
  );

export function partedSince(earlier: LockedProject, now: LockedProject): Parted[] {
  const before = new Map(
    earlier.graph.workspaces.map(({ path, root }) => [path, root.dependencies]),
  );
  return now.graph.workspaces.flatMap((workspace) => {
    const [had, has] = [before.get(workspace.path), workspace.root.dependencies];
    const hasMoved = (name: string) => had?.get(name)?.version !== has.get(name)?.version;
    if (![...has.keys()].some(hasMoved)) return [];
    return [...has].flatMap(([head, instance]) =>
      copiesBelow(now, instance).flatMap(({ name, version }) => {
        const { name: real, version: found } = has.get(name) ?? {};
        const isApart = real === name && found && found !== version && head !== name;
        if (!isApart || !(hasMoved(name) || hasMoved(head)) || !now.isHost(workspace, name))
          return [];
        const old = copiesBelow(earlier, had?.get(head)).filter((one) => one.name === name);
        const isNew =
          old.length > 0
            ? old.every((one) => one.version === had?.get(name)?.version)
            : compareVersions(version, found) > 0;
        return { workspace, head, name, version, found, isNew };
      }),
    );
  });
}
