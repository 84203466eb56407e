// The folders that pnpm's linkers make of a lockfile.
import { posix } from 'node:path';
import type { Instance } from '../../../shared/graph/graph';
import { layOut, layOutLinks } from '../../../shared/layout/lay-out';
import { seat } from '../../../shared/layout/tree';
import type { Config } from '../config';
import type { GraphReader } from '../instances';
import { hoistLock, knowsHoister } from './hoisted';
import { storeLock } from './isolated';

/** Returns the instances as Node loads them. `isWhole` is false where workspaces are absent. */
export function layOutPnpm(
  config: Config,
  reader: GraphReader,
  instances: Instance[],
  isWhole: boolean,
): Instance[] {
  const workspaces = reader.members.map(({ workspace }) => workspace);
  const isHoisted = config.get('nodeLinker') === 'hoisted';
  // Which release is hoisted depends on every workspace.
  const release = isHoisted && isWhole ? config.release() : undefined;
  if (isHoisted && !knowsHoister(release)) return layOutLinks(workspaces, instances);

  const tree = seat(workspaces);
  for (const instance of instances)
    if (instance.workspace && !instance.injected) instance.folder = instance.workspace.root.folder;
  for (const [lock, snapshots] of reader.snapshots) {
    const members = reader.members.filter((member) => member.lock === lock);
    const home = tree.at(posix.dirname(lock.file).replace(/^\.$/, ''));
    const part = { config, lock, members, snapshots, home };
    try {
      if (release) hoistLock(part, tree, release);
      else storeLock(part, isWhole);
    } catch (error) {
      // The hoister recurses, and pnpm 12's port of it goes deeper than Node's stack does.
      if (error instanceof RangeError) return layOutLinks(workspaces, instances);
      throw error;
    }
  }
  return layOut(workspaces, instances, { isPlaced: !release });
}
