// Questions about requests. A request is one package's peer, as one workspace meets it.
import { type Workspace, statusOf } from '../../graph/graph';
import { isAstray } from '../../graph/loads';
import type { Path } from '../../graph/path';
import type { Request } from '../../graph/trace';
import type { Judged } from '../../policy/classify';
import { isRange } from '../../ranges/fits';
import { overlaps } from '../../ranges/overlap';
import { groupBy } from '../../text/collections';

export const isUnmet = ({ peer }: Pick<Request, 'peer'>): boolean =>
  ['missing', 'incompatible'].includes(statusOf(peer));

/** The request behind a `missing` or `incompatible` offer, as a list of one or none. */
export const unmetRequest = ({ rule, request }: Judged): Request[] =>
  request && !isAstray(request.peer) && (rule === 'missing' || rule === 'incompatible')
    ? [request]
    : [];

const rangesOf = (requests: Pick<Request, 'peer'>[]) =>
  requests.map(({ peer }) => peer.range).filter((range) => isRange(range));

/**
 * A set of requests that no version meets, and from which none can be left out. Empty if a version
 * meets them all.
 */
export function conflictAmong<T extends Pick<Request, 'peer'>>(requests: T[]): T[] {
  let kept = groupBy(requests, ({ peer }) => peer.range).map(([first]) => first);
  if (overlaps(rangesOf(kept)).length > 0) return [];
  for (const candidate of kept.toReversed()) {
    const others = kept.filter((request) => request !== candidate);
    if (overlaps(rangesOf(others)).length === 0) kept = others;
  }
  return kept;
}

/** The name under which the workspace depends on the head of a request's path. */
export const headOf = ({
  workspace,
  path,
}: {
  workspace: Workspace;
  path?: Path;
}): string | undefined => {
  const { dependencies } = workspace.root;
  const head = path?.first;
  return head && dependencies.get(head.name) === head
    ? head.name
    : [...dependencies].find(([, instance]) => instance === head)?.[0];
};

export function describeConflict(
  name: string,
  conflict: { requester: { name: string }; peer: { range: string } }[],
): string {
  const sides = conflict.map(({ requester, peer }) => `${requester.name} (${peer.range})`);
  return `no single version of ${name} suits ${sides.join(' and ')}`;
}

/** The newest stretch of versions that all these requests take. */
export const commonRange = (requests: Pick<Request, 'peer'>[]): string | undefined =>
  overlaps(rangesOf(requests)).at(-1)?.range;
