// When a workspace's copy of a package moves up to the root, Bun's hoisted linker leaves the old
// folder where it was, and Node goes on loading it. `bun prune` would also remove what a person has
// linked.
import { lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SECTIONS } from '../../shared/graph/manifest';
import { inModules } from '../../shared/layout/tree';
import { fieldsOf } from '../../shared/text/collections';
import { isPackageName } from '../../shared/text/words';
import { readBunLock, toEntries } from './lockfile';
import { isIsolated } from './settings';

/** Removes each workspace's own folder of a dependency that the lockfile no longer puts there. */
export function removeStaleCopies(root: string): void {
  const lock = readBunLock(root);
  if (isIsolated(root, lock)) return;
  const entries = toEntries(root, lock);
  const isFolder = (path: string) => lstatSync(path, { throwIfNoEntry: false })?.isDirectory();
  for (const [path, fields] of Object.entries(fieldsOf(lock.workspaces))) {
    if (path === '' || !isFolder(join(root, path, 'node_modules'))) continue;
    const names = SECTIONS.flatMap((section) => Object.keys(fieldsOf(fieldsOf(fields)[section])));
    for (const location of names.filter(isPackageName).map((name) => inModules(path, name))) {
      if (!entries.has(location) && isFolder(join(root, location)))
        rmSync(join(root, location), { recursive: true });
    }
  }
}
