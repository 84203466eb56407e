// A drop-in for codependency 2.1.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fits, isRange } from '../shared/ranges/fits';
import {
  type PackageJson,
  fieldOf,
  findInstalled,
  nearestPackage,
  peersOf,
  readPackage,
  toPath,
  toPeer,
} from './packages';

export interface RegisterOptions {
  /**
   * The fields of package.json that hold the ranges. By default: `optionalPeerDependencies`, and
   * the peers.
   */
  index?: string[];
  /** The name for `get` and for messages. The default is the package's. */
  name?: string;
  /** False allows a module that is not the package's main one. */
  strictCheck?: boolean;
}

export interface RequireOptions {
  /** Return undefined if the peer is not installed. */
  optional?: boolean;
  /** Return undefined if the peer has the wrong version, or throws while loading. */
  dontThrow?: boolean;
}

export interface Resolved {
  supportedRange: string | null;
  installedVersion: string | null;
  isValid: boolean | null;
  isInstalled: boolean;
  pkgPath: string;
}

export interface RequirePeer {
  <T = unknown>(
    name: string,
    options?: RequireOptions & { optional?: false; dontThrow?: false },
  ): T;
  <T = unknown>(name: string, options: RequireOptions): T | undefined;
  resolve(name: string): Resolved;
}

/** `module` in CommonJS; `import.meta` or `import.meta.url` in an ES module. */
export type Caller =
  | { filename: string; exports: unknown; parent?: { filename: string | null } | null }
  | { url: string }
  | string
  | URL;

const registered = new Map<string, RequirePeer>();

const isCommonJs = (caller: Caller): caller is Extract<Caller, { exports: unknown }> =>
  typeof caller === 'object' && 'exports' in caller;

const fileOf = (caller: Caller) =>
  toPath(
    isCommonJs(caller)
      ? caller.filename
      : typeof caller === 'object' && 'url' in caller
        ? caller.url
        : caller,
  );

/**
 * Whether the file is what loading the package gives: by `main`, or by its own name through
 * `exports`.
 */
function isMain(
  file: string,
  packagePath: string,
  { name = '' }: PackageJson,
  exported: unknown,
): boolean {
  const load = createRequire(packagePath);
  return [dirname(packagePath), name].some((request) => {
    try {
      const main = load.resolve(request);
      return main === file || (main in load.cache && load(main) === exported);
    } catch {
      return false;
    }
  });
}

/** The package.json of the package that the caller is in. */
export function findPackage(
  caller: Caller,
  strictCheck = false,
): { name?: string; [field: string]: unknown } {
  const file = fileOf(caller);
  const path = nearestPackage(dirname(file));
  if (!path) throw new Error('No package.json found');
  const pkg = readPackage(path);
  if (strictCheck && isCommonJs(caller) && !isMain(file, path, pkg, caller.exports)) {
    throw new Error(
      `No package.json found that resolves to "${file}" (found instead: "${dirname(path)}").`,
    );
  }
  return pkg;
}

/** The ranges under the given fields. A later field wins. */
export function extractDeps(
  pkg: { [field: string]: unknown },
  index: string[],
): Record<string, string> {
  const ranges = index.flatMap((field) =>
    Array.from(fieldOf(pkg, field), ([name, text]) => {
      const { range } = toPeer(pkg, name, text);
      if (!isRange(range))
        throw new Error(`Version range "${text}" of dependency "${name}" is not valid.`);
      return [name, range] as const;
    }),
  );
  return Object.fromEntries(ranges);
}

/** A file to require from, and which names may be required from there. */
interface Origin {
  file: string;
  offers(name: string): boolean;
}

/**
 * The consumer comes first, so that a linked library finds the peers of the project that links it.
 */
function originsOf(caller: Caller, peers: Map<string, unknown>): Origin[] {
  // An ES module is not told who imported it, so the program's entry stands in.
  const parent = isCommonJs(caller) ? caller.parent?.filename : undefined;
  const entry = process.argv[1] ?? join(process.cwd(), 'index.js');
  const file = parent ?? (existsSync(entry) ? realpathSync(entry) : entry);
  const path = nearestPackage(dirname(file));
  const consumer = path ? readPackage(path) : {};
  // As in the original, a package that the consumer does not declare is not installed, even if it
  // happens to be there.
  const declared = new Set(
    ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'].flatMap(
      (field) => [...fieldOf(consumer, field).keys()],
    ),
  );
  return [
    { file, offers: (name) => declared.has(name) },
    // The manager gives a real peer to the library itself, whoever loads it.
    { file: fileOf(caller), offers: (name) => peers.has(name) },
  ];
}

const packageNameOf = (request: string) =>
  request.split('/', request.startsWith('@') ? 2 : 1).join('/');

function createRequirePeer(
  library: string,
  ranges: Map<string, string>,
  origins: Origin[],
): RequirePeer {
  function inspect(request: string): { resolved: Resolved; from?: string; version?: unknown } {
    const name = packageNameOf(request);
    const range = ranges.get(name);
    const resolved: Resolved = {
      supportedRange: range || null,
      installedVersion: null,
      isValid: false,
      isInstalled: false,
      pkgPath: join(name, 'package.json'),
    };
    for (const { file, offers } of origins) {
      const path = offers(name) && findInstalled(name, dirname(file));
      if (!path) continue;
      let version;
      try {
        version = readPackage(path).version;
      } catch {
        return { resolved: { ...resolved, isInstalled: true }, from: file };
      }
      const installedVersion = typeof version === 'string' ? version : null;
      const isValid = installedVersion === null ? null : !range || fits(installedVersion, range);
      return {
        resolved: { ...resolved, installedVersion, isValid, isInstalled: true },
        from: file,
        version,
      };
    }
    return { resolved };
  }

  function load(
    request: string,
    { resolved: { supportedRange: range, isValid, pkgPath }, version }: ReturnType<typeof inspect>,
    from: string,
  ): unknown {
    const exported: unknown = createRequire(from)(request);
    const subject = `"${request}" required by "${library}"`;
    if (!range || range === '*' || isValid) return exported;
    if (version === undefined || version === null || version === '')
      throw new Error(`Module ${subject} has no version information in "${pkgPath}".`);
    if (typeof version !== 'string')
      throw new TypeError(
        `Version of module ${subject} is not a string (found instead: ${typeof version}).`,
      );
    throw new Error(
      `Version "${version}" of module ${subject} does not satisfy required range "${range}".`,
    );
  }

  function requirePeer(request: string, options?: RequireOptions): unknown {
    const found = inspect(request);
    // Whether it is there is settled before it is loaded, so an error from inside it is never taken
    // for its absence.
    if (found.from === undefined) {
      if (options?.optional) return undefined;
      const range = found.resolved.supportedRange ?? '*';
      throw new Error(
        `Module "${request}" required by "${library}" not found. Please run: npm install ${request}${range === '*' ? '' : `@'${range}'`} --save`,
      );
    }
    try {
      return load(request, found, found.from);
    } catch (error) {
      if (options?.dontThrow) return undefined;
      throw error;
    }
  }
  return Object.assign(requirePeer, {
    resolve: (request: string) => inspect(request).resolved,
  }) as RequirePeer;
}

/** Makes a `require` for the peers of the library that calls it. */
export function register(caller: Caller, options?: RegisterOptions): RequirePeer {
  const pkg = findPackage(caller, options?.strictCheck !== false);
  const name = options?.name || pkg.name;
  if (!name) throw new Error('No name was given to this middleware.');
  let requirePeer = registered.get(name);
  if (!requirePeer) {
    const peers = peersOf(pkg);
    const modern = options?.index
      ? []
      : [...peers].flatMap(([peer, { range }]) => (isRange(range) ? [[peer, range] as const] : []));
    const ranges = new Map([
      ...modern,
      ...Object.entries(extractDeps(pkg, options?.index ?? ['optionalPeerDependencies'])),
    ]);
    registered.set(name, (requirePeer = createRequirePeer(name, ranges, originsOf(caller, peers))));
  }
  return requirePeer;
}

/** The function that `register` made for the library of this name. */
export const get = (name: string): RequirePeer | undefined => registered.get(name);
