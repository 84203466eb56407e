// What goes into a new copy.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { decode, withoutMark } from '../../text/encoding';
import { unlessRefused } from '../../text/errors';
import { LOCKFILE_LIMIT, isWithin, readBytes, slashed } from '../files';
import type { Disguise } from './disguise';
import { type LocalPath, localPathsIn } from './local-paths';
import type { Mirror } from './mirror';

/** What a manager needs of a copy. Paths are from the project's root, and need not exist. */
export interface Needs {
  manager: string;
  /** Manifests, settings and scripts that it writes, or finds its way by. */
  files: string[];
  lockfiles: string[];
  /** Its own records, which it needs, and which are never written to the project. */
  records?: string[];
  /** Folders to which it adds files, or from which it deletes them. */
  folders?: string[];
  /** What it would write, and need not read. */
  without?: string[];
  /**
   * It hashes a `file:` folder as it finds it, links and all, and records an absolute path as it is
   * written. The others read only the manifest, and record the way there from the project.
   */
  packsFolders?: boolean;
}

export interface Site {
  /** The project's root, with every link followed. */
  home: string;
  mirror: Mirror;
  disguise: Disguise;
  /** Reads a file of the project, and notes that the copy has it. */
  take(file: string): Buffer | undefined;
}

/** What a manager looks for in the folders above a project. */
const SETTINGS =
  /^(package\.json|pnpm-workspace\.yaml|\.yarnrc\.yml|\.npmrc|\.tool-versions|\.nvmrc|\.node-version)$/;

const LARGEST_STAND_IN = 1024 * 1024;

/** Adds the manifest of each folder that a file names, and of each folder that those name. */
function followPaths({ home, take }: Site, files: Set<string>): LocalPath[] {
  const found: LocalPath[] = [];
  for (const file of files) {
    const bytes = take(file);
    if (!bytes || !/\.(json5?|ya?ml)$/.test(file)) continue;
    const starts = [dirname(resolve(home, file)), home];
    for (const local of localPathsIn(withoutMark(decode(bytes)), starts)) {
      found.push(local);
      if (!local.isArchive) files.add(slashed(relative(home, join(local.path, 'package.json'))));
    }
  }
  return found;
}

/** Where files cannot be linked. Of the folders above the project, only settings are copied. */
const standIns =
  ({ home, disguise }: Site, archives: string[]) =>
  (path: string) =>
    unlessRefused(() => {
      if (archives.includes(path)) return readBytes(path, LOCKFILE_LIMIT);
      const isWanted = isWithin(home, path) || SETTINGS.test(basename(path));
      const bytes = isWanted ? readBytes(path, LARGEST_STAND_IN) : undefined;
      return bytes && disguise.on(path, bytes);
    });

export function furnish(site: Site, needs: Needs): void {
  const { home, mirror, disguise, take } = site;
  const files = new Set(needs.files);
  const locals = followPaths(site, files);
  const isPacked = ({ protocol = 'file', path, isArchive, isFixed }: LocalPath) =>
    protocol === 'file' && !isArchive && !isFixed && !isWithin(realpathSync(path), home);
  const packed = needs.packsFolders ? locals.filter(isPacked).map(({ path }) => path) : [];
  const archives = locals.flatMap(({ path, isArchive }) => (isArchive ? path : []));

  for (const { written, path, isFixed } of needs.packsFolders ? [] : locals)
    if (isFixed) disguise.move(written, slashed(mirror.placeOf(path)));
  for (const folder of new Set(packed.sort())) mirror.fill(folder);
  for (const folder of [...archives.map(dirname), ...(needs.folders ?? [])])
    mirror.open(resolve(home, folder));
  for (const file of needs.without ?? []) mirror.vacate(resolve(home, file));
  for (const file of [...files, ...needs.lockfiles]) {
    const [path, bytes] = [resolve(home, file), take(file)];
    // There it is already, with the mode that goes into the hash.
    if (!packed.some((folder) => isWithin(folder, path)))
      mirror.put(path, bytes && disguise.on(file, bytes));
  }
  for (const path of (needs.records ?? []).map((file) => resolve(home, file)))
    mirror.put(path, readBytes(path, LOCKFILE_LIMIT));
  mirror.liftModules(home);
  mirror.standIn = standIns(site, archives);
  mirror.linkTheRest();
}
