// `add`, `update` and `remove` save manifests and catalogs only after our verdict. The new lockfile
// tells what they will be.
import type { Config, Known } from '../managers/pnpm/config';
import type { Member } from '../managers/pnpm/instances';
import { Lock } from '../managers/pnpm/lockfile/lock';
import { readLock } from '../managers/pnpm/lockfile/read';
import { Overrides } from '../managers/pnpm/overrides';
import { LOCKFILE } from '../managers/pnpm/root';
import { type Unsaved, type Workspace, peerNamed } from '../shared/graph/graph';
import { SECTIONS, sectionOf, toManifest } from '../shared/graph/manifest';
import { isRange } from '../shared/ranges/fits';
import { compareVersions } from '../shared/ranges/overlap';
import {
  type Fields,
  distinct,
  ensure,
  fieldsOf,
  own,
  stringMap,
} from '../shared/text/collections';

/** What is known, with the catalog entries and the peer ranges that are about to be saved. */
export function withEdits(known: Known, document: Fields): Known {
  const lock = new Lock(LOCKFILE, document);
  const catalogs = { ...fieldsOf(known.live?.catalogs) };
  for (const [name, entries] of Object.entries(fieldsOf(lock.fields.catalogs))) {
    const specifiers = Object.entries(fieldsOf(entries)).map(([key, entry]) => [
      key,
      fieldsOf(entry).specifier,
    ]);
    catalogs[name] = { ...fieldsOf(catalogs[name]), ...Object.fromEntries(specifiers) };
  }
  const overrides = new Overrides(lock.fields.overrides);

  function hooked(workspace: Workspace): Fields | undefined {
    const fields = known.hooked?.(workspace) ?? workspace.manifest.fields;
    const manifest = toManifest(fields);
    const specifiers = lock.importers.get(workspace.path)?.specifiers;
    // A peer that pnpm installs for the workspace is locked by its range.
    const ranges = [...stringMap(fields.peerDependencies)].map(([name, range]) => {
      const isInstalled =
        !sectionOf(manifest, name) && isRange(range) && overrides.for(manifest, name).length === 0;
      const specifier = isInstalled ? specifiers?.get(name) : undefined;
      return [name, specifier && isRange(specifier) ? specifier : range];
    });
    return { ...fields, peerDependencies: Object.fromEntries(ranges) };
  }
  return { ...known, live: { ...known.live, catalogs }, hooked };
}

function savedLock({ root }: Config, file: string): Lock | undefined {
  try {
    return readLock(root, file);
  } catch {
    return undefined;
  }
}

/**
 * Lists the edits, and makes them in the workspaces' manifests in memory, so that advice is given
 * on what was judged.
 */
export function takeUnsaved(config: Config, members: Member[]): Unsaved[] {
  const saved = new Map<string, Lock | undefined>();
  return members.flatMap(({ workspace, importer, lock }) => {
    const { manifest, root } = workspace;
    const id = [...lock.importers].find(([, one]) => one === importer)?.[0] ?? '';
    const before = ensure(saved, lock.file, () => savedLock(config, lock.file))?.importers.get(id);
    const declared = SECTIONS.flatMap((section) => [...manifest[section].keys()]);

    return distinct([...importer.specifiers.keys(), ...declared]).flatMap((name): Unsaved | [] => {
      const spec = importer.specifiers.get(name);
      const section = sectionOf(manifest, name);
      if (spec === undefined)
        return before?.specifiers.has(name) ? { workspace, name, change: 'removed' } : [];
      if (!section && (peerNamed(workspace, name) || before?.specifiers.has(name))) return [];
      const isEdited =
        !section || (manifest[section].get(name) !== spec && before?.specifiers.get(name) !== spec);
      if (isEdited)
        manifest[section ?? (own(importer.dev, name) ? 'devDependencies' : 'dependencies')].set(
          name,
          spec,
        );
      if (!section) return { workspace, name, change: 'added' };

      const was = /\d+\.\d+\.\d+[^(]*/.exec(
        before?.references.get(name)?.replace(/\(.*/, '') ?? '',
      )?.[0];
      const step = was
        ? compareVersions(root.dependencies.get(name)?.version ?? was, was)
        : Number(isEdited);
      return step === 0 ? [] : { workspace, name, change: step > 0 ? 'raised' : 'lowered' };
    });
  });
}
