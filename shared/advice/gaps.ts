// A gap is a third-party package that uses something with a peer, and neither provides that peer nor asks for it.
import { type Instance, peerNamed } from '../graph/graph';
import type { Request } from '../graph/trace';
import { fits, isRange } from '../ranges';

/** The package with the gap, for a missing peer: the nearest above the requester that does not pass the peer on. */
export const gapIn = ({ path, peer }: Request): Instance | undefined =>
  path.toArray().findLast((instance) => !peerNamed(instance, peer.name));

/**
 * The packages that must declare the peer so that a copy further up reaches the requester, or undefined if the copy
 * there is absent or does not suit. `planned` is the version that the workspace is about to get.
 */
export function forwardersFor(request: Request, planned?: string): Instance[] | undefined {
  const { peer, workspace } = request;
  const path = request.path.toArray();
  const holder = path.findLastIndex((instance) => !peerNamed(instance, peer.name) && instance.dependencies.has(peer.name));
  const version =
    holder < 0 ? (planned ?? workspace.root.dependencies.get(peer.name)?.version) : path[holder]?.dependencies.get(peer.name)?.version;
  if (!version || (isRange(peer.range) && !fits(version, peer.range))) return undefined;
  return path.slice(holder + 1).filter((instance) => !peerNamed(instance, peer.name));
}
