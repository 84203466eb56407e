// Which project a folder is in, and which manager it uses.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { MANAGERS } from '../managers';
import type { Manager } from '../managers/manager';
import { pinnedManager } from '../shared/graph/manifest';
import { ancestors, findUp } from '../shared/io/files';
import { readJsonFields } from '../shared/io/json';
import { Refusal } from '../shared/text/errors';
import { list } from '../shared/text/words';

export interface Found {
  root: string;
  manager: Manager;
}

function findRoot(start: string): string {
  const marks = MANAGERS.flatMap(({ lockfiles, settingsFile, rootAbove }) => [
    ...lockfiles,
    ...(rootAbove && settingsFile ? [settingsFile] : []),
  ]);
  const locked = findUp(start, ...marks);
  if (locked) {
    const owner = MANAGERS.find(({ lockfiles }) =>
      lockfiles.some((file) => existsSync(join(locked, file))),
    );
    return owner?.rootAbove?.(locked) ?? locked;
  }
  const packages = ancestors(start).filter((folder) => existsSync(join(folder, 'package.json')));
  const root =
    packages.find((folder) => readJsonFields(join(folder, 'package.json'))?.workspaces) ??
    packages[0];
  if (!root) throw new Refusal(`there is no package.json or lockfile in ${start} or above it.`);
  return root;
}

/** `otherwise` gives the manager of a project that has no lockfile, and nothing else to tell by. */
export function findProject(cwd: string, otherwise?: () => string): Found {
  const start = resolve(cwd);
  if (!existsSync(start)) throw new Refusal(`there is no folder ${start}.`);
  const rush = findUp(start, 'rush.json');
  if (rush && !findUp(start, ...MANAGERS.flatMap(({ lockfiles }) => lockfiles))?.startsWith(rush))
    throw new Refusal(
      'this is a Rush repository, which keeps its lockfile apart from its projects. To judge what it has installed: peer-policy check --installed',
    );
  const root = findRoot(start);
  const has = (file: string) => existsSync(join(root, file));
  const managers = MANAGERS.filter(({ lockfiles }) => lockfiles.some(has));
  const lockfiles = managers.flatMap((manager) => manager.lockfiles.filter(has));
  const pinned = pinnedManager(readJsonFields(join(root, 'package.json')) ?? {});
  if (!pinned.name && managers.length > 1) {
    throw new Refusal(
      `${root} has lockfiles of more than one manager: ${lockfiles.join(', ')}. Delete the one that is not in use, or set "packageManager" in package.json.`,
    );
  }

  const configured = () => MANAGERS.find(({ settingsFile }) => settingsFile && has(settingsFile));
  const name = pinned.name ?? (managers[0] ?? configured())?.name ?? otherwise?.();
  if (!name)
    throw new Refusal(
      `there is no lockfile in ${root}. Install first, with the project's package manager. If npm refuses to, run peer-policy fix.`,
    );
  const manager = MANAGERS.find((one) => one.name === name);
  if (!manager)
    throw new Refusal(
      `this is a ${name} project. peer-policy supports ${list(MANAGERS.map((one) => one.name))}.`,
    );
  manager.refuseUnsupported?.(root, pinned.major);
  return { root, manager };
}
