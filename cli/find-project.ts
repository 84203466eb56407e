// Which project a folder is in, and which manager it uses.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readConfig } from '../hook-pnpm/config';
import { WORKSPACE_FILE } from '../hook-pnpm/root';
import { distinct, fieldsOf, stringOf } from '../shared/collections';
import { Refusal } from '../shared/errors';
import { ancestors, findUp } from '../shared/io/files';
import { readJsonFields } from '../shared/manifest';

const LOCKFILES = new Map([
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['npm-shrinkwrap.json', 'npm'],
  ['package-lock.json', 'npm'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
]);

const SUPPORTED = 'peer-policy supports Yarn 3.8 and later, pnpm and npm.';

export interface Found {
  root: string;
  manager: 'yarn' | 'pnpm' | 'npm';
}

function pinnedIn(folder: string): { name?: string; major?: number } {
  const manifest = readJsonFields(join(folder, 'package.json')) ?? {};
  const engine = fieldsOf([fieldsOf(manifest.devEngines).packageManager].flat()[0]);
  const [, name, major] =
    /^(\w+)(?:@\D*(\d+))?/.exec(stringOf(manifest.packageManager) ?? `${stringOf(engine.name) ?? ''}@${stringOf(engine.version) ?? ''}`) ??
    [];
  return { name, major: major ? Number(major) : undefined };
}

function findRoot(start: string): string {
  const locked = findUp(start, ...LOCKFILES.keys(), WORKSPACE_FILE);
  if (locked) {
    // A pnpm workspace may have a lockfile of its own.
    const above =
      existsSync(join(locked, WORKSPACE_FILE)) || !existsSync(join(locked, 'pnpm-lock.yaml'))
        ? undefined
        : findUp(dirname(locked), WORKSPACE_FILE);
    return above && !readConfig(above).sharedLockfile ? above : locked;
  }
  const packages = ancestors(start).filter((folder) => existsSync(join(folder, 'package.json')));
  const root = packages.find((folder) => readJsonFields(join(folder, 'package.json'))?.workspaces) ?? packages[0];
  if (!root) throw new Refusal(`there is no package.json or lockfile in ${start} or above it.`);
  return root;
}

function isFromYarn1(lockfile: string): boolean {
  if (!statSync(lockfile, { throwIfNoEntry: false })?.isFile()) return false;
  const [file, start] = [openSync(lockfile, 'r'), Buffer.alloc(300)];
  readSync(file, start);
  closeSync(file);
  return start.includes('# yarn lockfile v1');
}

export function findProject(cwd: string): Found {
  const start = resolve(cwd);
  if (!existsSync(start)) throw new Refusal(`there is no folder ${start}.`);
  const root = findRoot(start);
  const has = (file: string) => existsSync(join(root, file));
  const lockfiles = [...LOCKFILES.keys()].filter(has);
  const managers = distinct(lockfiles.map((file) => LOCKFILES.get(file)));
  const pinned = pinnedIn(root);
  if (!pinned.name && managers.length > 1) {
    throw new Refusal(
      `${root} has lockfiles of more than one manager: ${lockfiles.join(', ')}. Delete the one that is not in use, or set "packageManager" in package.json.`,
    );
  }

  const manager = pinned.name ?? managers[0] ?? (has(WORKSPACE_FILE) ? 'pnpm' : has('.yarnrc.yml') ? 'yarn' : undefined);
  if (!manager) throw new Refusal(`there is no lockfile in ${root}. Install first, with the project's package manager.`);
  if (manager === 'yarn' && (pinned.major ? pinned.major === 1 : isFromYarn1(join(root, 'yarn.lock')) && !has('.yarnrc.yml'))) {
    throw new Refusal(`this is a Yarn 1 project, and a Yarn 1 lockfile does not record peers. ${SUPPORTED}`);
  }
  if (manager !== 'yarn' && manager !== 'pnpm' && manager !== 'npm')
    throw new Refusal(`this is a ${manager === 'bun' ? 'Bun' : manager} project. ${SUPPORTED}`);
  return { root, manager };
}
