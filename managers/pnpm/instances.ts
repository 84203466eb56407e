// From the entries of pnpm's lockfiles to instances.
import { isAbsolute, posix, resolve } from 'node:path';
import { isWasmOnly } from '../../shared/graph/fallbacks';
import {
  type Instance,
  type Workspace,
  createInstance,
  createWorkspace,
  offering,
} from '../../shared/graph/graph';
import { type Manifest, SECTIONS, type Wanted, wantedPeers } from '../../shared/graph/manifest';
import { WorkspaceLinks } from '../../shared/graph/workspaces';
import { slashed } from '../../shared/io/files';
import { linkedFolder } from '../../shared/io/linked-folder';
import type { RangeSources } from '../../shared/ranges/fits';
import {
  type Fields,
  ensure,
  fieldsOf,
  isFields,
  isTrue,
  stringOf,
} from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import type { Config } from './config';
import type { Importer, Lock, Snapshot } from './lockfile/lock';
import { readManifestIn } from './manifests';

export interface Member {
  workspace: Workspace;
  importer: Importer;
  lock: Lock;
}

export class GraphReader {
  readonly members: Member[] = [];
  readonly instances: Instance[] = [];
  /** What each instance of a lockfile was read from. */
  readonly snapshots = new Map<Lock, Map<Instance, Snapshot>>();
  readonly links = new WorkspaceLinks();
  /** Whether a lockfile lists a workspace whose manifest is not here, as in a Docker layer. */
  lacksManifests = false;
  sources: RangeSources = {};
  /** The manifests of the `link:` folders that are no workspaces. */
  readonly linkedFolders = new Map<Instance, Manifest>();
  private readonly byFolder = new Map<string, Workspace>();
  private readonly folders = new Map<string, Instance>();

  constructor(
    private readonly config: Config,
    locks: Lock[],
  ) {
    for (const lock of locks) {
      for (const [id, importer] of lock.importers) {
        const workspace = this.workspaceAt(
          lock.file.includes('/') ? posix.join(posix.dirname(lock.file), id) : id,
        );
        if (workspace) this.members.push({ workspace, importer, lock });
        else this.lacksManifests ||= id !== '.' || config.workspace === undefined;
        // A link to a workspace with `publishConfig.directory` points into that folder.
        if (workspace && importer.publishDirectory)
          this.byFolder.set(posix.join(workspace.path, importer.publishDirectory, '.'), workspace);
      }
    }
  }

  private workspaceAt(path: string): Workspace | undefined {
    const read = readManifestIn(path === '.' ? this.config.root : `${this.config.root}/${path}`);
    const workspace = read && createWorkspace(path, read.manifest, read.fileName);
    if (workspace) this.byFolder.set(path, workspace);
    return workspace;
  }

  private linkTo(name: string, from: string, target: string): Instance {
    // Nearly every link climbs all the way to the root, and then needs no joining.
    const fromRoot = target.slice(from === '.' ? 0 : from.split('/').length * '../'.length);
    const isDirect =
      this.byFolder.has(fromRoot) &&
      /^(\.\.\/)*$/.test(target.slice(0, target.length - fromRoot.length));
    const path = isDirect
      ? fromRoot
      : isAbsolute(target)
        ? target
        : posix.join(from, slashed(target)).replace(/(?<=.)\/$/, '');
    const workspace = this.byFolder.get(path);
    if (workspace) return this.links.to(workspace);
    // With `excludeLinksFromLockfile`, a snapshot points at where a workspace has its link.
    const [, holder, linked = ''] = /^(?:(.*)\/)?node_modules\/(.+)$/.exec(path) ?? [];
    const excluded = linked && this.byFolder.get(holder ?? '.')?.root.dependencies.get(linked);
    if (excluded) return excluded;
    // Any other folder installs its own dependencies. What it has as peers is judged as for a
    // workspace.
    return ensure(this.folders, path, () => {
      const { manifest } = readManifestIn(resolve(this.config.root, path)) ?? {};
      const instance: Instance = {
        ...createInstance(manifest?.name ?? name, manifest?.version),
        unpublished: true,
        folder: linkedFolder(this.config.root, path),
      };
      if (manifest) this.linkedFolders.set(instance, manifest);
      this.instances.push(instance);
      return instance;
    });
  }

  /**
   * Workspaces that are linked to, but whose own lockfile is not at hand, still have their peers
   * judged.
   */
  admit(folders: string[]): Workspace[] {
    return folders.flatMap((path) =>
      this.byFolder.has(path) ? [] : (this.workspaceAt(path) ?? []),
    );
  }

  read(lock: Lock): void {
    const base = posix.dirname(lock.file);
    const damaged = (how: string) =>
      new Refusal(
        `the lockfile ${lock.file} cannot be read: ${how}. Restore it, or run pnpm install.`,
      );
    const byKey = new Map<string, Instance>();
    const pending = ensure(this.snapshots, lock, () => new Map<Instance, Snapshot>());
    const wanted = new Map<Fields, Wanted[]>();

    // Most references repeat, and looking up the two parts is much cheaper than building the key.
    const followed = new Map<string, Map<string, Instance>>();
    const follow = (name: string, reference: string, from: string): Instance => {
      if (reference.startsWith('link:'))
        return this.linkTo(name, from, reference.slice('link:'.length));
      let references = followed.get(name);
      if (!references) followed.set(name, (references = new Map()));
      let instance = references.get(reference);
      if (!instance) references.set(reference, (instance = open(name, reference)));
      return instance;
    };

    const open = (name: string, reference: string): Instance => {
      const key = lock.keyOf(name, reference);
      const known = byKey.get(key);
      if (known) return known;
      const snapshot = lock.snapshot(key);
      if (!snapshot)
        throw damaged(`it has no entry for ${name}@${reference}, so it is damaged or cut short`);

      const folder = snapshot.folder && posix.join(base, snapshot.folder);
      const workspace = folder ? this.byFolder.get(folder) : undefined;
      const manifest =
        workspace?.manifest ??
        (folder ? readManifestIn(resolve(this.config.root, folder))?.manifest : undefined);
      const instance = createInstance(
        manifest?.name ?? snapshot.name,
        manifest?.version ?? snapshot.version,
        workspace,
      );
      if (workspace) instance.injected = true;
      if (snapshot.unpublished) instance.unpublished = true;
      if (isTrue(snapshot.resolved.optional) && isWasmOnly(snapshot.entry.cpu))
        instance.isFallback = true;
      byKey.set(key, instance);
      this.instances.push(instance);
      pending.set(instance, snapshot);
      return instance;
    };

    const connect = (instance: Instance, references: unknown) => {
      if (references === undefined) return;
      if (!isFields(references)) throw damaged(`it is damaged or cut short at ${instance.name}`);
      for (const name in references)
        instance.dependencies.set(name, follow(name, stringOf(references[name]) ?? '', base));
    };

    for (const { workspace, importer } of this.members.filter((member) => member.lock === lock)) {
      importer.references.forEach((reference, name) =>
        workspace.root.dependencies.set(name, follow(name, reference, workspace.path)),
      );
      if (!isTrue(fieldsOf(lock.fields.settings).excludeLinksFromLockfile)) continue;
      for (const [name, spec] of SECTIONS.flatMap((section) => [...workspace.manifest[section]])) {
        if (spec.startsWith('link:') && !importer.references.has(name))
          workspace.root.dependencies.set(name, follow(name, spec, workspace.path));
      }
    }
    // `follow` adds to the map while it is walked, so a long chain needs no stack.
    for (const [instance, { entry, resolved }] of pending) {
      connect(instance, resolved.dependencies);
      connect(instance, resolved.optionalDependencies);
      if (!entry.peerDependencies && !entry.peerDependenciesMeta) continue;
      for (const peer of ensure(wanted, entry, () => wantedPeers(entry, this.sources))) {
        instance.peers.push(offering(peer, instance.dependencies.get(peer.name)));
        instance.dependencies.delete(peer.name);
      }
    }
  }
}
