// A lockfile has "*" for a range that Yarn could not read: an `optional:` from before the plugin,
// or one that is invalid. The package's archive still has the text.
import {
  Cache,
  type Package,
  type Project,
  ThrowReport,
  hashUtils,
  structUtils,
} from '@yarnpkg/core';
import { type FakeFS, type PortablePath, npath, ppath } from '@yarnpkg/fslib';
import { join } from 'node:path';
import { originalOf } from '../shared/io/copy/paths';
import { peekJson } from '../shared/io/files';
import { writeAtomically } from '../shared/io/write';
import { type Fields, fieldsOf, own, stringMap } from '../shared/text/collections';

/**
 * The peer ranges that each package was published with, by locator hash, for the packages that have
 * a "*". Undefined without its archive.
 */
export type PublishedRanges = Map<string, Map<string, string> | undefined>;

async function readRanges(
  project: Project,
  cache: Cache,
  pkg: Package,
  mayFetch: boolean,
): Promise<Fields | undefined> {
  const read = async (files: FakeFS<PortablePath>, folder: PortablePath, release?: () => void) => {
    try {
      const text = await files.readFilePromise(
        ppath.join(folder, 'package.json' as PortablePath),
        'utf8',
      );
      return fieldsOf(fieldsOf(JSON.parse(text.replace(/^\uFEFF/, ''))).peerDependencies);
    } finally {
      release?.();
    }
  };
  try {
    if (mayFetch) {
      const fetcher = project.configuration.makeFetcher();
      const options = {
        project,
        cache,
        fetcher,
        checksums: project.storedChecksums,
        report: new ThrowReport(),
        cacheOptions: { skipIntegrityCheck: true },
      };
      const { packageFs, prefixPath, releaseFs } = await fetcher.fetch(pkg, options);
      return await read(packageFs, prefixPath, releaseFs);
    }
    // With no loader, an archive that is not in the cache is an error, not a download.
    const [files, release] = await cache.fetchPackageFromCache(
      pkg,
      project.storedChecksums.get(pkg.locatorHash) ?? null,
      {
        skipIntegrityCheck: true,
      },
    );
    return await read(files, structUtils.getIdentVendorPath(pkg), release);
  } catch {
    return undefined;
  }
}

/**
 * Opening archives is slow and they never change, so the answers are kept in Yarn's global folder.
 */
function notesFile({ configuration, cwd }: Project): string {
  const project = npath.toPortablePath(originalOf(npath.fromPortablePath(cwd)));
  return join(
    npath.fromPortablePath(configuration.get('globalFolder')),
    'peer-policy',
    `${hashUtils.makeHash(project).slice(0, 32)}.json`,
  );
}

/**
 * When an archive that is not in the cache may be downloaded. "alarms" is where a required "*" is
 * about to be called missing.
 */
export type Fetching = 'never' | 'alarms' | 'always';

function alarmsIn({ storedPackages }: Project): Set<string> {
  const lacksPeer = ({ peerDependencies, peerDependenciesMeta, dependencies }: Package) =>
    [...peerDependencies.values()].some(
      (peer) =>
        peer.range === '*' &&
        !dependencies.has(peer.identHash) &&
        !peerDependenciesMeta.get(structUtils.stringifyIdent(peer))?.optional,
    );
  const alarming = [...storedPackages.values()].filter(
    (pkg) => structUtils.isVirtualLocator(pkg) && lacksPeer(pkg),
  );
  return new Set(alarming.map((pkg) => structUtils.devirtualizeLocator(pkg).locatorHash));
}

export async function recoverRanges(
  project: Project,
  fetching: Fetching,
): Promise<PublishedRanges> {
  const suspects = [...project.originalPackages.values()].filter(
    (pkg) =>
      project.storedChecksums.has(pkg.locatorHash) &&
      [...pkg.peerDependencies.values()].some(({ range }) => range === '*'),
  );
  const recovered: PublishedRanges = new Map();
  if (suspects.length === 0) return recovered;

  const file = notesFile(project);
  const known = peekJson(file);
  const notes: Fields = {};
  let cache: Cache | undefined;
  let alarms: Set<string> | undefined;
  let learnt = false;
  for (const pkg of suspects) {
    const key = `${structUtils.stringifyLocator(pkg)} ${project.storedChecksums.get(pkg.locatorHash)?.slice(-32)}`;
    let ranges = own(known, key);
    if (!ranges) {
      cache ??= new Cache(project.configuration.get('cacheFolder'), {
        configuration: project.configuration,
      });
      alarms ??= fetching === 'alarms' ? alarmsIn(project) : new Set();
      ranges = await readRanges(
        project,
        cache,
        pkg,
        fetching === 'always' || alarms.has(pkg.locatorHash),
      );
      learnt ||= ranges !== undefined;
    }
    notes[key] = ranges;
    recovered.set(pkg.locatorHash, ranges ? stringMap(ranges) : undefined);
  }
  try {
    if (learnt) writeAtomically(file, JSON.stringify(notes));
  } catch {
    // The folder may be read-only. The archives are then opened again next time.
  }
  return recovered;
}
