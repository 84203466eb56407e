// Resolving a project from its lockfile alone: no install, no network, and nothing written.
import { type Configuration, LOCKFILE_VERSION, type Package, Project, ThrowReport, structUtils } from '@yarnpkg/core';
import { type PortablePath, npath } from '@yarnpkg/fslib';
import { join, posix } from 'node:path';
import { Refusal, messageOf } from '../shared/errors';
import { LOCKFILE_LIMIT, readText, refuseConflicts } from '../shared/io/files';

export const LOCKFILE = 'yarn.lock';

/** The newest that any supported Yarn writes. Yarn itself would try to read a newer one. */
const NEWEST_VERSION = 10;

export const firstLine = (error: unknown): string =>
  messageOf(error)
    .replace(/\p{Cc}\[[\d;]*m/gu, '')
    .split('\n')[0] ?? '';

/** Undefined if there is none to read. */
export function readLockfile(root: string): string | undefined {
  const text = readText(join(root, LOCKFILE), LOCKFILE_LIMIT);
  return text && /\S/.test(text) ? text : undefined;
}

function refuseUnreadable(root: string, supported: number): void {
  const text = readLockfile(root);
  if (!text) throw new Refusal(`there is no lockfile to check: ${LOCKFILE} is absent or empty. Run yarn install.`);
  refuseConflicts(LOCKFILE, text, 'Run yarn install, which resolves it.');
  if (/^# yarn lockfile v1/m.test(text)) throw new Refusal(`the lockfile ${LOCKFILE} is from Yarn 1. Run yarn install to convert it.`);
  const version = /^["']?__metadata["']?:\s+version: ["']?(\d+)/m.exec(text)?.[1];
  if (!version) throw new Refusal(`the lockfile ${LOCKFILE} has no version: it is damaged or cut short. Restore it, or run yarn install.`);
  if (Number(version) > supported)
    throw new Refusal(`the lockfile ${LOCKFILE} has version ${version}, which is newer than this Yarn and peer-policy know.`);
}

const behind = (cause: string) => new Refusal(`the lockfile is out of date or cut short: ${cause}. Run yarn install.`);

const describe = (pkg: Package | undefined) =>
  new Set(Array.from(pkg?.dependencies.values() ?? [], (descriptor) => structUtils.stringifyDescriptor(descriptor).replace('@npm:', '@')));

/** Yarn would take each workspace from the lockfile, and so not notice an edit to its package.json. */
async function takeWorkspacesFromDisk(project: Project): Promise<void> {
  const resolver = project.configuration.makeResolver();
  for (const { anchoredLocator, relativeCwd } of project.workspaces) {
    const pkg = await resolver.resolve(anchoredLocator, { project, resolver, report: new ThrowReport() });
    const [locked, now] = [describe(project.originalPackages.get(pkg.locatorHash)), describe(pkg)];
    const [added, removed] = [[...now].find((one) => !locked.has(one)), [...locked].find((one) => !now.has(one))];
    const file = posix.join(relativeCwd, 'package.json');
    if (added ?? removed) throw behind(added ? `${file} asks for ${added}` : `${file} no longer asks for ${removed}`);
    project.originalPackages.set(pkg.locatorHash, pkg);
  }
  for (const { locatorHash } of absentWorkspaces(project)) project.originalPackages.delete(locatorHash);
}

/** The workspaces that the lockfile has and the disk does not, as in a Docker layer. */
export const absentWorkspaces = (project: Project): Package[] =>
  [...project.originalPackages.values()].filter((pkg) => pkg.reference.startsWith('workspace:') && !project.tryWorkspaceByLocator(pkg));

export async function resolveFromLockfile(configuration: Configuration, cwd: PortablePath): Promise<Project> {
  refuseUnreadable(npath.fromPortablePath(configuration.projectCwd ?? cwd), Math.max(LOCKFILE_VERSION ?? 0, NEWEST_VERSION));
  const { project } = await Project.find(configuration, cwd).catch((error: unknown) => {
    // Yarn names a manifest that it cannot read, but not a lockfile entry that lacks a field.
    const isNamed = firstLine(error).includes('package.json');
    throw new Refusal(
      `${isNamed ? 'Yarn cannot read the project' : `Yarn cannot read ${LOCKFILE}, which may be damaged or cut short`}: ${firstLine(error)}`,
    );
  });
  await takeWorkspacesFromDisk(project);
  // Yarn asks the registry again for a lockfile of an older version, which is not needed to read its graph.
  project.lockfileNeedsRefresh = false;
  await project.resolveEverything({ lockfileOnly: true, report: new ThrowReport() }).catch((error: unknown) => {
    throw behind(firstLine(error).replace(/: (This package doesn't seem to be present|Resolution expected).*/, ' is not in it'));
  });
  return project;
}
