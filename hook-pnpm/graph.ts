// From pnpm's lockfiles and the workspaces' manifests to the graph.
import { isAbsolute, join, posix, resolve } from 'node:path';
import { type Fields, ensure, fieldsOf, isFields, isTrue, stringOf } from '../shared/collections';
import { Refusal } from '../shared/errors';
import { type Graph, type Instance, type Workspace, createInstance, createWorkspace } from '../shared/graph/graph';
import { WorkspaceLinks, declarePeers } from '../shared/graph/workspaces';
import { readText, slashed } from '../shared/io/files';
import { type Wanted, wantedPeers } from '../shared/manifest';
import { overlaps } from '../shared/overlap';
import { type RangeSources, expandRange, isRange } from '../shared/ranges';
import { type Config, settingsOf } from './config';
import { pnpmDialect } from './dialect';
import type { Importer, Lock } from './lockfile/lock';
import { Overrides, extended, peerRuleExceptions } from './overrides';
import { readManifestIn } from './workspaces';

export interface Member {
  workspace: Workspace;
  importer: Importer;
  lock: Lock;
}

/** Only the checksum's format, or the record of the last install, tells pnpm 9 from 10 where the project pins neither. */
function isBefore10(config: Config, locks: Lock[]): boolean {
  const checksum = locks.map(({ fields }) => stringOf(fields.pnpmfileChecksum)).find(Boolean);
  if (config.pinnedMajor) return config.pinnedMajor < 10;
  if (checksum) return !checksum.startsWith('sha256-');
  return (
    locks[0]?.major === 6 || /packageManager"?: "?pnpm@\d\./.test(readText(join(config.root, 'node_modules/.modules.yaml'), Infinity) ?? '')
  );
}

/** A linked workspace's peers as pnpm sees them: extended, and rewritten by overrides as every other package's are. */
function effectivePeers({ manifest }: Workspace, extensions: Fields, overrides: Overrides, sources: RangeSources): Wanted[] {
  return wantedPeers(extended(manifest, extensions), sources).flatMap((peer) => {
    const override = overrides.for(manifest, peer.name).find(({ range }) => !range || overlaps([range, peer.range]).length > 0);
    const range = override && expandRange(peer.name, override.value, sources);
    return override?.value === '-' ? [] : range && isRange(range) ? { ...peer, range } : peer;
  });
}

class GraphReader {
  readonly members: Member[] = [];
  readonly instances: Instance[] = [];
  readonly links = new WorkspaceLinks();
  /** Whether a lockfile lists a workspace whose manifest is not here, as in a Docker layer. */
  lacksManifests = false;
  sources: RangeSources = {};
  private readonly byFolder = new Map<string, Workspace>();
  private readonly folders = new Map<string, Instance>();

  constructor(
    private readonly config: Config,
    locks: Lock[],
  ) {
    for (const lock of locks) {
      for (const [id, importer] of lock.importers) {
        const workspace = this.workspaceAt(lock.file.includes('/') ? posix.join(posix.dirname(lock.file), id) : id);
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
    const isDirect = this.byFolder.has(fromRoot) && /^(\.\.\/)*$/.test(target.slice(0, target.length - fromRoot.length));
    const path = isDirect ? fromRoot : isAbsolute(target) ? target : posix.join(from, slashed(target)).replace(/(?<=.)\/$/, '');
    const workspace = this.byFolder.get(path);
    if (workspace) return this.links.to(workspace);
    // Any other folder installs its own dependencies, so it matters only as a provider.
    return ensure(this.folders, path, () => {
      const { manifest } = readManifestIn(resolve(this.config.root, path)) ?? {};
      const instance = createInstance(manifest?.name ?? name, manifest?.version);
      this.instances.push(instance);
      return instance;
    });
  }

  /** Workspaces that are linked to, but whose own lockfile is not at hand, still have their peers judged. */
  admit(folders: string[]): Workspace[] {
    return folders.flatMap((path) => (this.byFolder.has(path) ? [] : (this.workspaceAt(path) ?? [])));
  }

  read(lock: Lock): void {
    const base = posix.dirname(lock.file);
    const damaged = (how: string) => new Refusal(`the lockfile ${lock.file} cannot be read: ${how}. Restore it, or run pnpm install.`);
    const byKey = new Map<string, Instance>();
    const pending: { instance: Instance; entry: Fields; resolved: Fields }[] = [];
    const wanted = new Map<Fields, Wanted[]>();

    // Most references repeat, and looking up the two parts is much cheaper than building the key.
    const followed = new Map<string, Map<string, Instance>>();
    const follow = (name: string, reference: string, from: string): Instance => {
      if (reference.startsWith('link:')) return this.linkTo(name, from, reference.slice('link:'.length));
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
      if (!snapshot) throw damaged(`it has no entry for ${name}@${reference}, so it is damaged or cut short`);

      const folder = snapshot.folder && posix.join(base, snapshot.folder);
      const workspace = folder ? this.byFolder.get(folder) : undefined;
      const manifest = workspace?.manifest ?? (folder ? readManifestIn(resolve(this.config.root, folder))?.manifest : undefined);
      const instance = createInstance(manifest?.name ?? snapshot.name, manifest?.version ?? snapshot.version, workspace);
      if (workspace) instance.injected = true;
      byKey.set(key, instance);
      this.instances.push(instance);
      pending.push({ instance, entry: snapshot.entry, resolved: snapshot.resolved });
      return instance;
    };

    const connect = (instance: Instance, references: unknown) => {
      if (references === undefined) return;
      if (!isFields(references)) throw damaged(`it is damaged or cut short at ${instance.name}`);
      for (const name in references) instance.dependencies.set(name, follow(name, stringOf(references[name]) ?? '', base));
    };

    for (const { workspace, importer } of this.members.filter((member) => member.lock === lock)) {
      importer.references.forEach((reference, name) => workspace.root.dependencies.set(name, follow(name, reference, workspace.path)));
    }
    // `follow` adds to the list while it is walked, so a long chain needs no stack.
    for (const { instance, entry, resolved } of pending) {
      connect(instance, resolved.dependencies);
      connect(instance, resolved.optionalDependencies);
      if (!entry.peerDependencies && !entry.peerDependenciesMeta) continue;
      for (const peer of ensure(wanted, entry, () => wantedPeers(entry, this.sources))) {
        instance.peers.push({
          name: peer.name,
          range: peer.range,
          optional: peer.optional,
          provider: instance.dependencies.get(peer.name),
        });
        instance.dependencies.delete(peer.name);
      }
    }
  }
}

/** `others` are the folders of workspaces that none of the lockfiles covers. */
export function toGraph(config: Config, locks: Lock[], others: string[] = []): { graph: Graph; members: Member[] } {
  const reader = new GraphReader(config, locks);
  const { members } = reader;
  const workspaces = members.map(({ workspace }) => workspace);
  const unread = reader.admit(others);
  const settings = settingsOf(config, isBefore10(config, locks));
  reader.sources = declarePeers([...workspaces, ...unread], settings);
  for (const lock of locks) reader.read(lock);

  const overrides = new Overrides(locks[0]?.fields.overrides);
  const extensions = fieldsOf(config.get('packageExtensions'));
  const peers = new Map<Workspace, Wanted[]>();
  const root = config.sharedLockfile ? workspaces.find(({ path }) => path === '.') : undefined;
  // Without the root's manifest we cannot tell what it would supply, so a workspace's peers go unjudged.
  const rootIsUnknown = !root && reader.lacksManifests;
  const consumed = reader.links.connect(workspaces, {
    installsPeers: isTrue(fieldsOf(locks[0]?.fields.settings).autoInstallPeers),
    scopeOf: (consumer) => (name) =>
      consumer.root.dependencies.get(name) ??
      (consumer.manifest.name === name ? reader.links.to(consumer) : root?.root.dependencies.get(name)),
    peersOf: (workspace) =>
      rootIsUnknown ? [] : ensure(peers, workspace, () => effectivePeers(workspace, extensions, overrides, reader.sources)),
  });
  const graph = {
    dialect: pnpmDialect(config.workspace !== undefined),
    settings,
    workspaces,
    instances: [...reader.instances, ...consumed],
    exceptions: peerRuleExceptions(config),
    partial: reader.lacksManifests || unread.length > 0,
  };
  return { graph, members };
}
