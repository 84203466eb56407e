// bun.lock: JSON with trailing commas. Its keys are the paths of a hoisted tree, without the
// "node_modules".
import { join, resolve } from 'node:path';
import { WASM } from '../../shared/graph/fallbacks';
import { LOCKFILE_LIMIT, readText } from '../../shared/io/files';
import { readJsonFields } from '../../shared/io/json';
import {
  type Fields,
  fieldsOf,
  isFields,
  own,
  stringOf,
  stringsOf,
} from '../../shared/text/collections';
import { Behind, Refusal, TooNew } from '../../shared/text/errors';
import { parseJson } from '../../shared/text/json';
import { refuseConflicts } from '../../shared/text/position';
import { splitSpec } from '../../shared/text/words';
import type { Entries } from '../../shared/layout/entries';

export const BUN_LOCKFILE = 'bun.lock';
const NEWEST_VERSION = 3;

export function readBunLock(root: string): Fields {
  const text = readText(join(root, BUN_LOCKFILE), LOCKFILE_LIMIT);
  if (!text?.trim())
    throw new Behind(
      `there is no lockfile to check: ${BUN_LOCKFILE} is absent or empty. Run bun install.`,
    );
  refuseConflicts(BUN_LOCKFILE, text, 'Take either side, and run bun install.');
  // No JSON string holds a line break, so this cannot alter one. It keeps the lines for an error's
  // position.
  const lock = fieldsOf(parseJson(BUN_LOCKFILE, text.replace(/,(?=\r?\n\s*[}\]])/g, '')));
  const { lockfileVersion: version } = lock;
  if (typeof version !== 'number')
    throw new Refusal(
      `the lockfile ${BUN_LOCKFILE} has no version: it is damaged. Run bun install.`,
    );
  if (version > NEWEST_VERSION)
    throw new TooNew(
      `the lockfile ${BUN_LOCKFILE} has version ${version}, and peer-policy reads up to ${NEWEST_VERSION}. Update peer-policy.`,
    );
  if (!isFields(fieldsOf(lock.workspaces)['']))
    throw new Refusal(
      `the lockfile ${BUN_LOCKFILE} does not list the project: it is damaged. Run bun install.`,
    );
  return lock;
}

/** Bun lists the optional peers by name. */
function withPeerMeta(fields: Fields): Fields {
  if (!fields.optionalPeers) return fields;
  return {
    ...fields,
    peerDependenciesMeta: Object.fromEntries(
      stringsOf(fields.optionalPeers).map((name) => [name, { optional: true }]),
    ),
  };
}

/**
 * The lockfile has no version for a folder, a tarball or a commit. The last two have a manifest
 * only once they are installed.
 */
function versionOnDisk(
  root: string,
  source: string,
  location: string,
  name: string,
): string | undefined {
  const folder = /^file:(.*)/.exec(source)?.[1];
  const folders =
    folder && !/\.(tgz|tar\.gz|tar)$/.test(folder)
      ? [folder]
      : [location, `node_modules/.bun/node_modules/${name}`];
  return folders
    .map((one) => stringOf(readJsonFields(resolve(root, one, 'package.json'))?.version))
    .find(Boolean);
}

/** The lockfile as npm's would have it. `id` tells one package from another, wherever it lies. */
export function toEntries(root: string, lock: Fields): Entries {
  const workspaces = Object.entries(fieldsOf(lock.workspaces));
  const entries: Entries = new Map(
    workspaces.map(([path, fields]) => [path, withPeerMeta(fieldsOf(fields))]),
  );
  const packages = fieldsOf(lock.packages);
  const idIn = (value: unknown) => stringOf(Array.isArray(value) ? value[0] : undefined) ?? '';
  const folderIn = (id: string) => /^.[^@]*@workspace:(.*)/.exec(id)?.[1];
  const folders = new Map(
    workspaces.flatMap(([path, fields]) => (path ? [[fieldsOf(fields).name, path]] : [])),
  );

  function locationOf(key: string): string {
    if (key.lastIndexOf('/') <= (key[0] === '@' ? key.indexOf('/') : -1))
      return `node_modules/${key}`;
    const [first = '', ...rest] = key.match(/(?:@[^/]+\/)?[^/]+/g) ?? [];
    // What lies under a workspace's name is in that workspace's own node_modules.
    const above = own(packages, first);
    const top = above ? folderIn(idIn(above)) : folders.get(first);
    return [top ?? `node_modules/${first}`, ...rest].join('/node_modules/');
  }

  for (const key in packages) {
    const [location, value] = [locationOf(key), packages[key]];
    const id = idIn(value);
    const { name, range: source } = splitSpec(id);
    if (source === undefined)
      throw new Refusal(
        `the lockfile ${BUN_LOCKFILE} is damaged at ${key}. Restore it, or run bun install.`,
      );

    const isPublished = /^\d/.test(source);
    const linked = isPublished ? undefined : source === 'root:' ? '' : folderIn(id);
    if (linked !== undefined) {
      entries.set(location, { link: true, resolved: linked });
      continue;
    }
    const fields = withPeerMeta(fieldsOf((value as unknown[]).find(isFields)));
    entries.set(location, {
      id,
      name,
      version: isPublished ? source : versionOnDisk(root, source, location, name),
      resolved: isPublished ? undefined : `file:${source}`,
      dependencies: fields.dependencies,
      optionalDependencies: fields.optionalDependencies,
      peerDependencies: fields.peerDependencies,
      peerDependenciesMeta: fields.peerDependenciesMeta,
      // Bun writes "none" for a CPU that it does not know, and then skips even a required package.
      ...(fields.cpu === 'none' && { cpu: WASM, optional: true }),
    });
  }
  return entries;
}
