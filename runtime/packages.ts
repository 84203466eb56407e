// Finding packages at run time: in node_modules, through pnpm's links, and under Yarn Plug'n'Play.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import Module from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expandRange, splitOptional } from '../shared/ranges/fits';

export interface PackageJson {
  name?: string;
  version?: unknown;
  [field: string]: unknown;
}

/** A path, or `import.meta.url`. */
export const toPath = (location: string | URL): string =>
  String(location).startsWith('file:') ? fileURLToPath(location) : resolve(String(location));

export const readPackage = (path: string): PackageJson =>
  JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) as PackageJson;

function searchUp(
  start: string,
  candidate: (folder: string) => string | undefined,
): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    const path = candidate(folder);
    if (path && existsSync(path)) return path;
    if (dirname(folder) === folder) return undefined;
  }
}

/**
 * The package.json at or above `start`. One that only sets `type` for a folder of built files is
 * not the package's.
 */
export function nearestPackage(start: string): string | undefined {
  const path = searchUp(start, (folder) => join(folder, 'package.json'));
  if (!path) return undefined;
  const fields = Object.keys(readPackage(path));
  const isMarker =
    fields.includes('type') &&
    fields.every((field) => ['type', 'sideEffects', 'imports', 'browser'].includes(field));
  const above = dirname(dirname(path));
  return (isMarker && above !== dirname(path) && nearestPackage(above)) || path;
}

interface PnpApi {
  resolveToUnqualified(
    request: string,
    issuer: string,
    options: { considerBuiltins: boolean },
  ): string | null;
}

/**
 * The package.json of `name` as seen from a folder. It is looked for on disk, because an `exports`
 * map may hide it.
 */
export function findInstalled(name: string, folder: string): string | undefined {
  const pnp = (Module as { findPnpApi?: (path: string) => PnpApi | null }).findPnpApi?.(
    join(folder, '/'),
  );
  if (pnp) {
    try {
      const found = pnp.resolveToUnqualified(name, join(folder, '/'), { considerBuiltins: false });
      return found && existsSync(join(found, 'package.json'))
        ? join(found, 'package.json')
        : undefined;
    } catch (error) {
      // Plug'n'Play throws for a package that the issuer is not given.
      if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined;
      throw error;
    }
  }
  const lookFrom = (start: string) =>
    searchUp(start, (one) =>
      basename(one) === 'node_modules'
        ? undefined
        : join(one, 'node_modules', name, 'package.json'),
    );
  // Under pnpm a package's peers lie beside its real folder, not beside a link to it.
  return lookFrom(folder) ?? (existsSync(folder) ? lookFrom(realpathSync(folder)) : undefined);
}

export function fieldOf(pkg: PackageJson, field: string): Map<string, unknown> {
  const value = pkg[field];
  return new Map(typeof value === 'object' && value !== null ? Object.entries(value) : []);
}

export interface DeclaredPeer {
  range: string;
  optional: boolean;
}

/**
 * A range as a manifest has it. `catalog:` is left only in an unpublished workspace, whose catalog
 * is out of reach here.
 */
export function toPeer(pkg: PackageJson, name: string, text: unknown): DeclaredPeer {
  const { range, optional } = splitOptional(String(text));
  const meta = fieldOf(pkg, 'peerDependenciesMeta').get(name) as { optional?: unknown } | undefined;
  return {
    range: expandRange(name, range, { catalogEntry: () => '*' }),
    optional: optional || Boolean(meta?.optional),
  };
}

/** The peers of a package. A name that is only in the meta accepts any version. */
export function peersOf(pkg: PackageJson): Map<string, DeclaredPeer> {
  const ranges = fieldOf(pkg, 'peerDependencies');
  const peers = new Map(Array.from(ranges, ([name, text]) => [name, toPeer(pkg, name, text)]));
  for (const name of fieldOf(pkg, 'peerDependenciesMeta').keys()) {
    if (!peers.has(name) && toPeer(pkg, name, '*').optional)
      peers.set(name, { range: '*', optional: true });
  }
  return peers;
}
