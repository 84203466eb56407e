// The `packageExtensions` of a plan. They repair third-party packages that use something with a
// peer, and neither provide that peer nor ask for it.
import { within } from '../../graph/settings';
import { type Request, requestKey } from '../../graph/trace';
import type { Judged } from '../../policy/classify';
import { fits, isRange } from '../../ranges/fits';
import { isStable, pinOf, rangesLike } from '../../ranges/specs';
import { type Release, drawbackOf, pickIn } from '../fetching/releases';
import { type Extension, extensionsFor } from '../findings/gaps';
import { headOf, unmetRequest } from '../findings/requests';
import { releaseOf } from '../model/copies';
import { versionIn } from '../model/moves';
import type { Requirement } from '../model/requirements';
import type { Solution } from '../search/wish';
import type { Edit } from './plan';

/**
 * Tells the releases of which no peer, nor that of a package below, refuses what it would get in a
 * workspace that has the `owner`. A peer that is not there at all is a gap, which the next round closes.
 */
function havingTheirPeers({ project, forecast, moves }: Solution, owner: string, name: string) {
  const above = project.copiesOf(owner).flatMap((copy) => [...project.locked.above(copy)]);
  const users = project.graph.workspaces.filter(({ root }) =>
    above.some((copy) => root.dependencies.get(copy.name) === copy),
  );
  const areMet = (requirements: Requirement[]) =>
    requirements.every(({ kind, name: peer, range }) =>
      users.every((user) => {
        const given = versionIn(moves, project.slots.providing(user, peer));
        return kind !== 'peer' || peer === name || !given || !isRange(range) || fits(given, range);
      }),
    );
  // Its own peers go first, since they need nothing to be fetched.
  return (release: Release) =>
    areMet(forecast.ownRequirements(name, release)) &&
    areMet(forecast.of(name, release, undefined, false).requirements);
}

/** Undefined if the package needs a copy of its own, and no version suits. */
function extensionEdit(
  solution: Solution,
  { owner, section, requests }: Extension,
): Edit | undefined {
  const { project, source, moves } = solution;
  const [
    {
      peer: { name },
      requester,
    },
  ] = requests;
  const { extensions } = project.graph.settings;
  if (!extensions) return undefined;
  const edit = {
    kind: 'extension' as const,
    ...within(extensions, `${owner}@*`, section, name),
    package: name,
  };
  const who = { owner, asker: requester.name, peer: name };
  if (section === 'peerDependencies')
    return { ...edit, to: '*', reason: { kind: 'passes on', ...who } };

  if (project.own.has(name)) return undefined;
  const suits = ({ version = '' }: { version?: string }) =>
    requests.every(({ peer }) => !isRange(peer.range) || fits(version, peer.range));
  const planned = [...moves].flatMap(([slot, release]) => (slot.package === name ? release : []));
  const copies = planned.length > 0 ? planned : project.copiesOf(name).map(releaseOf);
  const listing = source.listingOf(name);
  // Another release would split a singleton.
  const isSingle = copies.length > 0 && project.locked.isSingleton(name);
  const others = isSingle ? [] : (listing?.stable ?? []).filter((one) => !drawbackOf(one));
  const releases = [...copies.filter((one) => isStable(one.version)), ...others.reverse()];
  const version = releases.filter(suits).find(havingTheirPeers(solution, owner, name))?.version;
  if (!version) return undefined;
  const to =
    rangesLike('^', version).find(
      (range) => listing && pickIn(listing, range)?.version === version,
    ) ?? pinOf(version);
  return {
    ...edit,
    to: project.own.prefixOf(name) + to,
    reason: { kind: 'gap', ...who },
  };
}

/** Closes gaps with package extensions. Returns the edits, and the findings that stay. */
export function closeGaps(solution: Solution, gaps: Judged[]): { edits: Edit[]; left: Judged[] } {
  const { graph, slots } = solution.project;
  const planned = ({ workspace, peer }: Request) =>
    solution.moves.get(slots.of(workspace, peer.name))?.version;
  // A gap may go away with the upgrade of the package that it is in.
  const isMoving = (request: Request) =>
    solution.moves.has(slots.of(request.workspace, headOf(request) ?? ''));
  const open = gaps
    .flatMap(unmetRequest)
    .filter((request) => !isMoving(request) && !(graph.dialect.inheritsPeers && planned(request)));

  const edits: Edit[] = [];
  const unclosed = new Set<string>();
  for (const extension of extensionsFor(graph, open, planned)) {
    const edit = extensionEdit(solution, extension);
    if (edit) edits.push(edit);
    else for (const request of extension.requests) unclosed.add(requestKey(request));
  }
  return {
    edits,
    left: gaps.filter(({ request }) => request && unclosed.has(requestKey(request))),
  };
}
