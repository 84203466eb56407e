// npm's lockfile, versions 2 and 3: a map from each folder of the tree to what is installed there.
import { join } from 'node:path';
import { type Fields, fieldsOf, isFields, stringMap, stringOf, stringsOf } from '../../shared/collections';
import { Refusal } from '../../shared/errors';
import { LOCKFILE_LIMIT, checkFile, readText, refuseConflicts } from '../../shared/io/files';
import { findWorkspaceFolders } from '../../shared/io/folders';
import { parseJson } from '../../shared/io/json';
import { type Manifest, SECTIONS } from '../../shared/manifest';

export const lockfileIn = (root: string): string =>
  checkFile(join(root, 'npm-shrinkwrap.json'), LOCKFILE_LIMIT) ? 'npm-shrinkwrap.json' : 'package-lock.json';

/** By location: "" for the root, "packages/a" for a workspace, "node_modules/b" for a package. */
export type Entries = Map<string, Fields>;

export function readEntries(root: string): Entries {
  const file = lockfileIn(root);
  const text = readText(join(root, file), LOCKFILE_LIMIT);
  if (!text?.trim()) throw new Refusal(`there is no lockfile to check: ${file} is absent or empty. Run npm install.`);
  refuseConflicts(file, text, 'Run npm install, which resolves it.');
  const { lockfileVersion: version, packages } = fieldsOf(parseJson(file, text));
  if (version !== 2 && version !== 3) {
    const cure =
      version === 1 ? 'Version 1 does not record peers: run npm install with npm 7 or later.' : 'Is it damaged, or from a newer npm?';
    throw new Refusal(`the lockfile ${file} has version ${JSON.stringify(version) ?? 'none'}, and peer-policy reads 2 and 3. ${cure}`);
  }
  if (!isFields(packages) || !isFields(packages['']))
    throw new Refusal(`the lockfile ${file} does not list the project: it is damaged. Run npm install.`);
  return new Map(Object.entries(packages).map(([location, entry]) => [location, fieldsOf(entry)]));
}

export function workspaceFolders(root: string, { workspaces }: Fields): string[] {
  return findWorkspaceFolders(root, stringsOf(isFields(workspaces) ? workspaces.packages : workspaces), ['package.json']);
}

/** The location that `name` resolves to from `location`, as Node would look for it, with links followed. */
export function locate(entries: Entries, location: string, name: string): string | undefined {
  for (let folder = location; ; folder = folder.slice(0, Math.max(0, folder.lastIndexOf('/')))) {
    const candidate = `${folder}${folder && '/'}node_modules/${name}`;
    const entry = entries.get(candidate);
    if (entry) return entry.link ? stringOf(entry.resolved) : candidate;
    if (folder === '') return undefined;
  }
}

/** The first difference between a workspace's manifest and its entry. */
export function driftOf(file: string, manifest: Manifest, entry: Fields | undefined): string | undefined {
  if (!entry) return `it does not have ${file}`;
  const specs = (fields: Fields, sections: readonly string[]) =>
    new Map(sections.toReversed().flatMap((section) => [...stringMap(fields[section])]));
  for (const sections of [SECTIONS, ['peerDependencies']]) {
    const [wanted, locked] = [specs(manifest.fields, sections), specs(entry, sections)];
    const changed = [...wanted].find(([name, spec]) => locked.get(name) !== spec);
    if (changed) return `${file} asks for ${changed.join('@')}, and the lockfile has ${locked.get(changed[0]) ?? 'none'}`;
    const removed = [...locked.keys()].find((name) => !wanted.has(name));
    if (removed) return `${file} no longer asks for ${removed}`;
  }
  return undefined;
}
