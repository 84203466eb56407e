// Resolving a project from its lockfile alone: no install, no network, and nothing written.
import {
  type Configuration,
  type FetchOptions,
  LOCKFILE_VERSION,
  Manifest,
  type Package,
  Project,
  ThrowReport,
  structUtils,
} from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import { join, posix } from 'node:path';
import type { VerdictOnly } from '../shared/commands/project';
import { LOCKFILE_LIMIT, readText } from '../shared/io/files';
import { stringOf } from '../shared/text/collections';
import { Behind, Refusal, messageOf } from '../shared/text/errors';
import { refuseConflicts } from '../shared/text/position';
import { pruneForVerdict } from './prune';

/** Yarn 3 lets a project name it. */
export const lockfileOf = ({ values }: Configuration): string =>
  stringOf(values.get('lockfileFilename')) ?? 'yarn.lock';

/** The newest that any supported Yarn writes. Yarn itself would try to read a newer one. */
const NEWEST_VERSION = 10;

export const firstLine = (error: unknown): string =>
  messageOf(error)
    .replace(/\p{Cc}\[[\d;]*m/gu, '')
    .split('\n')[0] ?? '';

/** Undefined if there is none to read. */
export function readLockfile(configuration: Configuration): string | undefined {
  const root = npath.fromPortablePath(configuration.projectCwd ?? configuration.startingCwd);
  const text = readText(join(root, lockfileOf(configuration)), LOCKFILE_LIMIT);
  return text && /\S/.test(text) ? text : undefined;
}

function refuseUnreadable(configuration: Configuration): void {
  const file = lockfileOf(configuration);
  const supported = Math.max(LOCKFILE_VERSION ?? 0, NEWEST_VERSION);
  const text = readLockfile(configuration);
  if (!text)
    throw new Refusal(
      `there is no lockfile to check: ${file} is absent or empty. Run yarn install.`,
    );
  refuseConflicts(file, text, 'Run yarn install, which resolves it.');
  if (/^# yarn lockfile v1/m.test(text))
    throw new Refusal(`the lockfile ${file} is from Yarn 1. Run yarn install to convert it.`);
  const version = /^["']?__metadata["']?:\s+version: ["']?(\d+)/m.exec(text)?.[1];
  if (!version)
    throw new Refusal(
      `the lockfile ${file} has no version: it is damaged or cut short. Restore it, or run yarn install.`,
    );
  if (Number(version) > supported)
    throw new Refusal(
      `the lockfile ${file} has version ${version}, which is newer than this Yarn and peer-policy know.`,
    );
}

const behind = (cause: string) =>
  new Behind(`the lockfile is out of date or cut short: ${cause}. Run yarn install.`);

const describe = (pkg: Pick<Package, 'dependencies'> | undefined) =>
  new Set(
    Array.from(pkg?.dependencies.values() ?? [], (descriptor) =>
      structUtils.stringifyDescriptor(descriptor).replace('@npm:', '@'),
    ),
  );

/**
 * Yarn would take each workspace from the lockfile, and so not notice an edit to its package.json.
 */
async function takeWorkspacesFromDisk(project: Project): Promise<void> {
  const resolver = project.configuration.makeResolver();
  for (const { anchoredLocator, relativeCwd } of project.workspaces) {
    const pkg = await resolver.resolve(anchoredLocator, {
      project,
      resolver,
      report: new ThrowReport(),
    });
    const [locked, now] = [describe(project.originalPackages.get(pkg.locatorHash)), describe(pkg)];
    const [added, removed] = [
      [...now].find((one) => !locked.has(one)),
      [...locked].find((one) => !now.has(one)),
    ];
    const file = posix.join(relativeCwd, 'package.json');
    if (added ?? removed)
      throw behind(added ? `${file} asks for ${added}` : `${file} no longer asks for ${removed}`);
    project.originalPackages.set(pkg.locatorHash, pkg);
  }
  for (const { locatorHash } of absentWorkspaces(project))
    project.originalPackages.delete(locatorHash);
}

/** The workspaces that the lockfile has and the disk does not, as in a Docker layer. */
export const absentWorkspaces = (project: Project): Package[] =>
  [...project.originalPackages.values()].filter(
    (pkg) => pkg.reference.startsWith('workspace:') && !project.tryWorkspaceByLocator(pkg),
  );

/** An install reads a portal's manifest afresh, and the lockfile has it as it was. */
async function refuseChangedPortals(project: Project): Promise<void> {
  const portals = [...project.originalPackages.values()].filter(({ reference }) =>
    reference.startsWith('portal:'),
  );
  const asks = (
    source: Pick<Package, 'dependencies' | 'peerDependencies' | 'peerDependenciesMeta'>,
  ) => {
    const optional = [...source.peerDependenciesMeta].flatMap(([name, meta]) =>
      meta.optional ? `${name} as optional` : [],
    );
    return [
      ...describe(source),
      ...describe({ dependencies: source.peerDependencies }),
      ...optional,
    ]
      .sort()
      .join();
  };
  for (const pkg of portals) {
    const fetcher = project.configuration.makeFetcher();
    const folder = fetcher.getLocalPath(pkg, { project, fetcher } as unknown as FetchOptions);
    const manifest = folder && (await Manifest.tryFind(folder));
    if (manifest && asks(manifest) !== asks(pkg))
      throw behind(`the portal ${structUtils.stringifyIdent(pkg)} asks for other packages now`);
  }
}

export async function resolveFromLockfile(
  configuration: Configuration,
  cwd: PortablePath,
  scope?: VerdictOnly,
): Promise<Project> {
  refuseUnreadable(configuration);
  const { project } = await Project.find(configuration, cwd).catch((error: unknown) => {
    // Yarn names a manifest that it cannot read, but not a lockfile entry that lacks a field.
    const isNamed = firstLine(error).includes('package.json');
    const what = isNamed
      ? 'the project'
      : `${lockfileOf(configuration)}, which may be damaged or cut short`;
    throw new Refusal(`Yarn cannot read ${what}: ${firstLine(error)}`);
  });
  // Yarn 4 hands a half-filled list of extensions to all but the first who ask for it at once.
  await configuration.getPackageExtensions?.();
  if (absentWorkspaces(project).length > 0) incomplete.add(project);
  await takeWorkspacesFromDisk(project);
  await refuseChangedPortals(project);
  if (scope) await pruneForVerdict(project, scope.singletons);
  // Yarn asks the registry again for a lockfile of an older version, which is not needed to read
  // its graph.
  project.lockfileNeedsRefresh = false;
  await project
    .resolveEverything({ lockfileOnly: true, report: new ThrowReport() })
    .catch((error: unknown) => {
      throw behind(
        firstLine(error).replace(
          /: (This package doesn't seem to be present|Resolution expected).*/,
          ' is not in it',
        ),
      );
    });
  return project;
}

/** Projects whose lockfile has workspaces that are not on disk, as in a Docker layer. */
export const incomplete = new WeakSet<Project>();
