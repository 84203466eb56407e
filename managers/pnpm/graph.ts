// From pnpm's lockfiles and the workspaces' manifests to the graph. pnpm records nothing of what a
// link has as peers.
import type { Graph, Instance, Workspace } from '../../shared/graph/graph';
import {
  type Manifest,
  type Wanted,
  sectionOf,
  toManifest,
  wantedPeers,
} from '../../shared/graph/manifest';
import { foundFrom, isShadowed, keepApart } from '../../shared/graph/own-copies';
import { type Provision, declarePeers } from '../../shared/graph/workspaces';
import { type RangeSources, expandRange, isRange } from '../../shared/ranges/fits';
import { type Fields, ensure, fieldsOf } from '../../shared/text/collections';
import { type Config, settingsOf } from './config';
import { pnpmDialect } from './dialect';
import { GraphReader, type Member } from './instances';
import type { Lock } from './lockfile/lock';
import { Overrides, extended, peerRuleExceptions } from './overrides';

/**
 * A linked workspace's peers as pnpm sees them: extended, and rewritten by overrides as every other
 * package's are.
 */
function effectivePeers(
  manifest: Manifest,
  extensions: Fields,
  overrides: Overrides,
  sources: RangeSources,
): Wanted[] {
  return wantedPeers(extended(manifest, extensions), sources).flatMap((peer) => {
    const override = overrides.pick(manifest, peer.name, peer.range);
    if (!override) return peer;
    if (override.value === '-') return [];
    const range = expandRange(peer.name, override.value, sources);
    return isRange(range) ? { ...peer, range } : peer;
  });
}

/**
 * Gives each workspace an instance of its own for every `link:` folder that has peers. Returns
 * them.
 */
function linkFolders(
  reader: GraphReader,
  workspaces: Workspace[],
  peersIn: (manifest: Manifest) => Wanted[],
  { scopeOf, installsPeers }: Provision,
): Instance[] {
  if (reader.linkedFolders.size === 0) return [];
  return workspaces.flatMap((consumer) =>
    [...consumer.root.dependencies].flatMap(([name, folder]) => {
      const manifest = reader.linkedFolders.get(folder);
      const peers = (manifest ? peersIn(manifest) : []).flatMap((peer) => {
        const provider = scopeOf(consumer)(peer.name);
        // The folder's own install may have given it a copy.
        const mayHaveOwn = installsPeers || (manifest && sectionOf(manifest, peer.name));
        return provider || !mayHaveOwn ? { ...peer, provider } : [];
      });
      if (peers.length === 0) return [];
      const instance = { ...folder, peers };
      consumer.root.dependencies.set(name, instance);
      return instance;
    }),
  );
}

/** `others` are the folders of workspaces that none of the lockfiles covers. */
export function toGraph(
  config: Config,
  locks: Lock[],
  others: string[] = [],
): { graph: Graph; members: Member[] } {
  const reader = new GraphReader(config, locks);
  const { members } = reader;
  const workspaces = members.map(({ workspace }) => workspace);
  const unread = reader.admit(others);
  const settings = settingsOf(config, locks[0]);
  const sources = (reader.sources = declarePeers([...workspaces, ...unread], settings));
  const hooked = new Map<Workspace, Manifest>();
  for (const workspace of config.hooked ? [...workspaces, ...unread] : []) {
    const fields = config.hooked?.(workspace);
    if (fields) hooked.set(workspace, toManifest(fields));
    if (fields) workspace.peers = wantedPeers(fields, sources);
  }
  for (const lock of locks) reader.read(lock);

  const overrides = new Overrides(locks[0]?.fields.overrides);
  const extensions = fieldsOf(config.get('packageExtensions'));
  const peersIn = (manifest: Manifest) => effectivePeers(manifest, extensions, overrides, sources);
  const peers = new Map<Workspace, Wanted[]>();
  const root = settings.rootIsApart ? undefined : workspaces.find(({ path }) => path === '.');
  // Without the root's manifest we cannot tell what it would supply, so a workspace's peers go
  // unjudged.
  const rootIsUnknown = !root && reader.lacksManifests;
  const provision: Provision = {
    installsPeers: settings.installsPeers,
    scopeOf: (consumer) => (name) =>
      consumer.root.dependencies.get(name) ??
      (consumer.manifest.name === name
        ? reader.links.to(consumer)
        : root?.root.dependencies.get(name)),
    peersOf: (workspace) =>
      rootIsUnknown
        ? []
        : ensure(peers, workspace, () => peersIn(hooked.get(workspace) ?? workspace.manifest)),
    loadedBy: foundFrom(workspaces),
  };
  const folders = rootIsUnknown ? [] : linkFolders(reader, workspaces, peersIn, provision);
  const consumed = reader.links.connect(workspaces, provision);
  const isHoisted = config.get('nodeLinker') === 'hoisted';
  const twins = isHoisted
    ? keepApart(consumed, (_, name, copy) => isShadowed(workspaces, name, copy))
    : [];
  const graph = {
    dialect: pnpmDialect(config.workspace !== undefined, config.seat),
    settings,
    workspaces,
    instances: [...reader.instances, ...folders, ...consumed, ...twins],
    exceptions: peerRuleExceptions(config),
    partial: reader.lacksManifests || unread.length > 0 || config.hasDropped === true,
  };
  return { graph, members };
}
