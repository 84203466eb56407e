import { traceRequests } from '../graph/trace';
import { isRange } from '../ranges/fits';
import { type Rule, fromDeclaration, fromRequest } from './rule';

export const invalidRange: Rule = {
  level: 'warn',
  meaning: 'A package gives its peer a range that cannot be read, so the version was not checked.',
  find: ({ graph }) => [
    ...traceRequests(graph, ({ range }, { workspace }) => !workspace && !isRange(range)).map(
      fromRequest,
    ),
    // Only the workspace can repair its own range, so its consumers are not told.
    ...graph.workspaces.flatMap((workspace) =>
      workspace.peers
        .filter(({ range }) => !isRange(range))
        .map((peer) => fromDeclaration(workspace, peer)),
    ),
  ],
  title: ({ peer }, packages) => `the range for ${peer} cannot be read in ${packages}`,
  cure: ({ request, peer, package: name }) =>
    request
      ? `check by hand which ${peer} suits ${name}, and ask its authors for a semver range`
      : `give ${peer} a semver range in peerDependencies`,
};
