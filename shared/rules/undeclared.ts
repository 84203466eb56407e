import { ownNamesOf } from '../graph/own-names';
import { type Workspace, peerNamed, statusOf, topOf } from '../graph/graph';
import { sectionOf } from '../graph/manifest';
import { type Request, traceRequests } from '../graph/trace';
import { type Rule, fromRequest, providerOf } from './rule';

function isDeclared(
  { workspace, peer: { name, provider }, requester }: Request,
  root: Workspace | undefined,
): boolean {
  if (
    sectionOf(workspace.manifest, name) ||
    peerNamed(workspace, name) ||
    provider?.workspace === workspace
  )
    return true;
  if (root && sectionOf(root.manifest, name)) return true;
  const section = requester.workspace && sectionOf(requester.workspace.manifest, name);
  return section !== undefined && section !== 'devDependencies';
}

export const undeclared: Rule = {
  level: 'off',
  meaning:
    'A peer is there only because the package manager installed or hoisted it. Nothing of yours holds its version.',
  find({ graph }) {
    if (!graph.dialect.inheritsPeers) return [];
    const root = topOf(graph.workspaces);
    return traceRequests(graph, (peer) => statusOf(peer) === 'met', { unsupplied: true })
      .filter((request) => !isDeclared(request, root))
      .map(fromRequest);
  },
  title: (first, packages) => `${providerOf(first)} reaches ${packages} without being declared`,
  cure({ peer = '', found, workspace }, graph) {
    const own = ownNamesOf(graph);
    const spec = own.has(peer)
      ? workspace && own.specFor(workspace, peer)
      : `${own.prefixOf(peer)}^${found}`;
    const line = spec ? `"${peer}": "${spec}"` : `${peer}, which ${own.get(peer)?.origin},`;
    return `add ${line} to the workspace's dependencies`;
  },
};
