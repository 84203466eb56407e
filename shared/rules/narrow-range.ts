import { parseRange } from '../ranges/fits';
import { fieldsOf, own } from '../text/collections';
import { type Rule, fromDeclaration, peerDeclaration } from './rule';

const isPinned = (range: string) =>
  /^\d\S*$/.test(parseRange(range)?.range ?? '') && !range.includes('||');

export const narrowRange: Rule = {
  level: 'off',
  meaning:
    'A workspace accepts one exact version of its peer, so every release of that peer breaks its users.',
  find: ({ graph }) =>
    graph.workspaces.flatMap((workspace) => {
      // `workspace:*` expands to one version too, but follows the sibling's releases.
      const follows = (name: string) =>
        String(own(fieldsOf(workspace.manifest.fields.peerDependencies), name)).endsWith(
          'workspace:*',
        );
      return workspace.peers
        .filter(({ name, range }) => isPinned(range) && !follows(name))
        .map((peer) => fromDeclaration(workspace, peer));
    }),
  title: ({ peer }, packages) => `${peer} is pinned to one version by ${packages}`,
  cure: ({ peer, range = '' }) =>
    `write "${peer}": "^${parseRange(range)?.range}" in peerDependencies`,
  place: peerDeclaration,
};
