// From pnpm's lockfiles and the workspaces' manifests to the graph. pnpm records nothing of what a
// link has as peers.
import { extended } from '../../shared/graph/extensions';
import {
  type Graph,
  type Instance,
  type Workspace,
  offering,
  topOf,
} from '../../shared/graph/graph';
import {
  type Manifest,
  type Wanted,
  sectionOf,
  toManifest,
  wantedPeers,
} from '../../shared/graph/manifest';
import { type Provision, declarePeers } from '../../shared/graph/workspaces';
import { ensure, fieldsOf } from '../../shared/text/collections';
import { type Config, settingsOf } from './config';
import { pnpmDialect } from './dialect';
import { GraphReader, type Member } from './instances';
import { layOutPnpm } from './layout';
import type { Lock } from './lockfile/lock';
import { Overrides, overridden, peerRuleExceptions } from './overrides';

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
        const offered = scopeOf(consumer)(peer.name);
        // The folder's own install may have given it a copy.
        const mayHaveOwn = installsPeers || (manifest && sectionOf(manifest, peer.name));
        return offered || !mayHaveOwn ? offering(peer, offered) : [];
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
  // pnpm extends and overrides a linked workspace's peers as it does every other package's.
  const peersIn = (manifest: Manifest) =>
    overridden(manifest, wantedPeers(extended(manifest, extensions), sources), overrides, sources);
  const peers = new Map<Workspace, Wanted[]>();
  const root = settings.rootIsApart ? undefined : topOf(workspaces);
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
  };
  const folders = rootIsUnknown ? [] : linkFolders(reader, workspaces, peersIn, provision);
  const consumed = reader.links.connect(workspaces, provision);
  const instances = [...reader.instances, ...folders, ...reader.links.all(), ...consumed];
  const isWhole = !reader.lacksManifests && !config.hasDropped;
  const graph = {
    dialect: pnpmDialect(config.workspace !== undefined, config.seat),
    settings,
    workspaces,
    instances: layOutPnpm(config, reader, instances, isWhole),
    exceptions: peerRuleExceptions(config),
    partial: !isWhole || unread.length > 0,
  };
  return { graph, members };
}
