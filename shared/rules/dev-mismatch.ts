import { statusOf } from '../graph/graph';
import { sectionOf } from '../graph/manifest';
import { type Rule, fromDeclaration } from './rule';

export const devMismatch: Rule = {
  level: 'warn',
  meaning:
    'A workspace is built and tested against a version that it tells its own users not to use.',
  find: ({ graph }) =>
    graph.workspaces.flatMap((workspace) =>
      workspace.peers.flatMap((peer) => {
        const provider =
          sectionOf(workspace.manifest, peer.name) && workspace.root.dependencies.get(peer.name);
        return provider && statusOf({ ...peer, provider }) === 'incompatible'
          ? fromDeclaration(workspace, peer, provider.version)
          : [];
      }),
    ),
  title: ({ peer, found }, packages) =>
    `${peer}@${found} is used to develop ${packages}, against its own peer range`,
  cure: ({ peer, found }) =>
    `develop against a version of ${peer} within the range, or widen the range in peerDependencies to take ${found}`,
};
