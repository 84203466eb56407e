// A folder that the project links to, and does not install, as after `npm link`.
import { realpathSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { type Folder, createInstance } from '../graph/graph';
import { ensure, stringOf } from '../text/collections';
import { originalOf } from './copy/paths';
import { isWithin, peekJson, slashed } from './files';

/**
 * No lockfile of ours says what it has in its own node_modules, so that is read from the disk. It
 * is where a linked library gets a second React from.
 */
export function linkedFolder(root: string, path: string): Folder {
  const project = originalOf(root);
  const copies = new Map<string, Folder | undefined>();

  function copyOf(name: string): Folder | undefined {
    const home = originalOf(resolve(project, path));
    const place = join(home, 'node_modules', name);
    const manifest = peekJson(join(place, 'package.json'));
    const version = stringOf(manifest.version);
    if (!version) return undefined;
    // A link that leads out of it most often leads back to the project's own copy.
    if (!isWithin(realpathSync(home), realpathSync(place))) return undefined;
    const content = createInstance(stringOf(manifest.name) ?? name, version);
    return { path: slashed(relative(project, place)), content, modules: new Map() };
  }

  const get = (name: string) => ensure(copies, name, () => copyOf(name));
  return { path, modules: { get }, isPartlyKnown: true };
}
