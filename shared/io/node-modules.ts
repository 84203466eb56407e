// Reading node_modules as it is on the disk. Only manifests are read, and no package's code runs.
import fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { Workspace } from '../graph/graph';
import { SECTIONS } from '../graph/manifest';
import type { Entries } from '../layout/entries';
import { inModules, locationOf } from '../layout/tree';
import { type Fields, ensure, fieldsOf } from '../text/collections';
import { Refusal, messageOf } from '../text/errors';
import { isPackageName } from '../text/words';
import { slashed } from './files';
import { readJsonFields } from './json';

const OF_A_PACKAGE = [
  'dependencies',
  'optionalDependencies',
  'peerDependencies',
  'peerDependenciesMeta',
];

/**
 * The packages that the workspaces lead to, each under its real path, and the links on the way.
 * `change` is given each package's manifest, and returns it as the manager sees it.
 */
export function readNodeModules(
  start: string,
  workspaces: Workspace[],
  change: (fields: Fields) => Fields = (fields) => fields,
): { entries: Entries; notes: string[] } {
  const root = fs.realpathSync(start);
  const locate = (path: string) => slashed(relative(root, path));
  const entries: Entries = new Map();
  const notes: string[] = [];
  const listings = new Map<string, Map<string, fs.Dirent>>();
  const pending: { path: string; fields: Fields; sections: string[] }[] = [];

  /** Undefined for a path that leads nowhere. Node passes over one, and looks further up. */
  function follow<T>(path: string, read: (path: string) => T): T | undefined {
    try {
      return read(path);
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (code === 'ELOOP') notes.push(`${locate(path)} is a loop of links`);
      else if (!['ENOENT', 'ENOTDIR'].includes(code))
        throw new Refusal(`cannot read ${path}: ${messageOf(error)}`);
      return undefined;
    }
  }

  const listingOf = (folder: string) =>
    ensure(listings, folder, () => {
      const inside = follow(folder, (path) => fs.readdirSync(path, { withFileTypes: true }));
      return new Map(inside?.map((one) => [one.name, one]));
    });
  const realPathOf = (link: string) => follow(link, (path) => fs.realpathSync.native(path));

  const realFolders = new Map<string, string | undefined>();
  const found = new Map<string, boolean>();

  /** Whether the node_modules of `folder` has the package. If so, it is entered. */
  function has(folder: string, name: string): boolean {
    const [first = '', second] = name.split('/');
    const modules = join(folder, 'node_modules');
    if (!listingOf(modules).has(first)) return false;
    const place = join(modules, name);
    return ensure(found, place, () => {
      const shelf = dirname(place);
      const entry = listingOf(shelf).get(second ?? first);
      if (!entry) return false;
      const realShelf = ensure(realFolders, shelf, () => realPathOf(shelf)) ?? shelf;
      const path = entry.isDirectory() ? join(realShelf, entry.name) : realPathOf(place);
      if (!path) return false;
      const [location, target] = [inModules(locate(folder), name), locate(path)];
      if (!entries.has(target)) {
        const manifest = readJsonFields(join(path, 'package.json'));
        if (!manifest) return false;
        const fields = change(manifest);
        entries.set(target, { ...fields, link: undefined, resolved: undefined });
        pending.push({ path, fields, sections: OF_A_PACKAGE });
      }
      if (location !== target) entries.set(location, { link: true, resolved: target });
      return true;
    });
  }

  for (const workspace of workspaces) {
    const { fields } = workspace.manifest;
    entries.set(locationOf(workspace), { ...fields, link: undefined });
    const path = join(root, workspace.path);
    pending.push({ path, fields, sections: [...SECTIONS, ...OF_A_PACKAGE] });
  }
  // A consumer is asked for the peers of its libraries too.
  const peerNames = new Set(workspaces.flatMap(({ peers }) => peers.map(({ name }) => name)));
  // `has` adds to the list while it is walked.
  for (const [index, { path, fields, sections }] of pending.entries()) {
    const names = sections.flatMap((section) => Object.keys(fieldsOf(fields[section])));
    for (const name of [...names, ...(index < workspaces.length ? peerNames : [])].filter(
      isPackageName,
    )) {
      for (let folder = path; ; folder = dirname(folder)) {
        if (basename(folder) !== 'node_modules' && has(folder, name)) break;
        if (folder === dirname(folder)) break;
      }
    }
  }
  return { entries, notes };
}
