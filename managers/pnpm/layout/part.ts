// One lockfile, with what has been read from it.
import { type Instance, peerNamed } from '../../../shared/graph/graph';
import type { Branch } from '../../../shared/layout/tree';
import { fieldsOf } from '../../../shared/text/collections';
import type { Config } from '../config';
import type { Member } from '../instances';
import type { Lock, Snapshot } from '../lockfile/lock';

export interface Part {
  config: Config;
  lock: Lock;
  members: Member[];
  snapshots: Map<Instance, Snapshot>;
  /** The folder that the lockfile is in. */
  home: Branch;
}

export type Edge = [name: string, instance: Instance];

/**
 * What pnpm links beside a package, peers too, in the order of a lockfile on disk. A hook is given
 * another order, and one commit must have one verdict.
 */
export function edgesOf(instance: Instance, ...sections: unknown[]): Edge[] {
  const names = new Set(sections.flatMap((section) => Object.keys(fieldsOf(section)).sort()));
  return [...names].flatMap((name): Edge[] => {
    const edge = instance.dependencies.get(name) ?? peerNamed(instance, name)?.offered;
    return edge ? [[name, edge]] : [];
  });
}
