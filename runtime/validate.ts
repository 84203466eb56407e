// A drop-in for validate-peer-dependencies 2.2.
import { relative } from 'node:path';
import { ignoredPeers, validationIsOff } from '../shared/policy/switches';
import { fits } from '../shared/ranges/fits';
import { fieldOf, findInstalled, nearestPackage, peersOf, readPackage, toPath } from './packages';

// The original keeps its assumptions under this name, so that either library sees those made
// through the other.
const assumptions = ((
  globalThis as { __ValidatePeerDependenciesAssumeProvided?: Map<string, string> }
).__ValidatePeerDependenciesAssumeProvided ??= new Map<string, string>());

const sharedCache = new Map<unknown, unknown>();

const bullets = (lines: string[]) => lines.map((line) => `\n\t* ${line}`).join('');

function throwUnmet({ pkg, missingPeerDependencies, incompatibleRanges }: validate.Result): never {
  const lines = [
    ...(missingPeerDependencies ?? []).map(
      (peer) => `${peer.name}: \`${peer.specifiedPeerDependencyRange}\`; it was not installed`,
    ),
    ...(incompatibleRanges ?? []).map(
      (peer) =>
        `${peer.name}: \`${peer.specifiedPeerDependencyRange}\`; it was resolved to \`${peer.version}\``,
    ),
  ];
  throw new Error(`${pkg.name} has the following unmet peerDependencies:\n${bullets(lines)}`);
}

/** True if every peer is met. */
function inspect(start: string, resolveFrom: string): validate.Result | true {
  const packagePath = nearestPackage(start);
  if (!packagePath)
    throw new Error(
      `validate-peer-dependencies could not find a package.json when resolving upwards from:\n\t${start}.`,
    );
  const pkg = readPackage(packagePath);

  const dependencies = fieldOf(pkg, 'dependencies');
  const twice = [...fieldOf(pkg, 'peerDependencies').keys()].filter((name) =>
    dependencies.has(name),
  );
  if (twice.length > 0) {
    // This is the library's own mistake, so `handleFailure` is not asked.
    const lines = twice.map(
      (name) => `${name}: included both as dependency and as a peer dependency`,
    );
    throw new Error(
      `${pkg.name} (at \`./${relative(process.cwd(), start)}\`) is improperly configured:\n${bullets(lines)}`,
    );
  }

  const ignored = ignoredPeers(process.env);
  const missing: validate.MissingPeer[] = [];
  const incompatible: validate.IncompatiblePeer[] = [];
  for (const [name, { range, optional }] of peersOf(pkg)) {
    if (ignored.includes(name)) continue;
    const path = assumptions.has(name) ? undefined : findInstalled(name, resolveFrom);
    const version = (path ? readPackage(path).version : assumptions.get(name)) as string;
    if (!path && !assumptions.has(name)) {
      if (!optional) missing.push({ name, specifiedPeerDependencyRange: range });
    } else if (range !== '*' && !fits(version, range)) {
      incompatible.push({ name, version, specifiedPeerDependencyRange: range });
    }
  }
  if (missing.length + incompatible.length === 0) return true;
  return {
    pkg,
    packagePath,
    incompatibleRanges: incompatible.length > 0 ? incompatible : null,
    missingPeerDependencies: missing.length > 0 ? missing : null,
  };
}

/**
 * Throws unless the peers of the package at `parentRoot` are met. Pass `__dirname` or
 * `import.meta.url`.
 */
function validate(
  parentRoot: string | URL,
  { cache = true, handleFailure, resolvePeerDependenciesFrom = parentRoot }: validate.Options = {},
): void {
  if (validationIsOff(process.env)) return;
  const store = cache === true ? sharedCache : cache || undefined;
  const key =
    resolvePeerDependenciesFrom === parentRoot
      ? String(parentRoot)
      : `${parentRoot}\0${resolvePeerDependenciesFrom}`;
  const result = store?.has(key)
    ? (store.get(key) as validate.Result | true)
    : inspect(toPath(parentRoot), toPath(resolvePeerDependenciesFrom));
  store?.set(key, result);
  if (result !== true) (typeof handleFailure === 'function' ? handleFailure : throwUnmet)(result);
}

/** From now on, treats the package as installed at this version, whatever is on disk. */
validate.assumeProvided = ({ name, version }: { name?: string; version?: string } = {}): void => {
  if (name === undefined || version === undefined) {
    throw new Error(
      `assumeProvided({ name, version}): name and version are required, but name='${name}' version='${version}'`,
    );
  }
  assumptions.set(name, version);
};

// The original has these for test suites.
validate._resetCache = (): void => sharedCache.clear();
validate._resetAssumptions = (): void => assumptions.clear();

declare namespace validate {
  interface MissingPeer {
    name: string;
    specifiedPeerDependencyRange: string;
  }

  interface IncompatiblePeer extends MissingPeer {
    version: string;
  }

  interface Result {
    pkg: { name?: string; [field: string]: unknown };
    packagePath: string;
    incompatibleRanges: IncompatiblePeer[] | null;
    missingPeerDependencies: MissingPeer[] | null;
  }

  interface Options {
    /** False turns caching off. A Map is used in place of the shared cache. */
    cache?: boolean | Map<unknown, unknown>;
    /** Called instead of throwing. */
    handleFailure?: (result: Result) => void;
    /** The folder to look for peers from. The default is `parentRoot`. */
    resolvePeerDependenciesFrom?: string | URL;
  }
}

export = validate;
