// What the packages in a workspace ask of a peer, taken together.
import { distinct, ensure, groupBy, keyOf } from '../collections';
import { type Graph, type Workspace, label, peerNamed, statusOf } from '../graph/graph';
import { type Request, traceRequests } from '../graph/trace';
import { type Section, sectionOf } from '../manifest';
import { type Overlap, compareVersions, overlaps } from '../overlap';
import { fits, isRange } from '../ranges';
import type { Judged, Verdict } from '../verdict';

export const requestKey = ({ workspace, requester, peer }: Request): string =>
  keyOf(workspace.path, label(requester), peer.name, peer.provider?.version);

export const isUnmet = ({ peer }: Pick<Request, 'peer'>): boolean => ['missing', 'incompatible'].includes(statusOf(peer));

/** The request behind a `missing` or `incompatible` finding, as a list of one or none. */
export const unmetRequest = ({ rule, request }: Judged): Request[] =>
  request && (rule === 'missing' || rule === 'incompatible') ? [request] : [];

export class Demands {
  private readonly byPeer = new Map<string, Map<Workspace, Request[]>>();
  private readonly reported: Set<string>;

  /** `askedAbout` gives the workspaces that will be asked about for a peer, where that is not all of them. */
  constructor(
    private readonly verdict: Verdict,
    private readonly askedAbout?: (name: string) => Set<Workspace>,
  ) {
    this.reported = new Set(verdict.findings.flatMap(unmetRequest).map(requestKey));
  }

  /** The requests that the workspace's own choice of `name` answers. One that is unmet and accepted binds nobody. */
  on(name: string, workspace: Workspace): Request[] {
    const byWorkspace = ensure(this.byPeer, name, () => {
      const requests = traceRequests(this.verdict.graph, (peer) => peer.name === name && isRange(peer.range), {
        unsupplied: true,
        workspaces: this.askedAbout?.(name),
      });
      const binding = requests.filter((request) => !isUnmet(request) || this.reported.has(requestKey(request)));
      return new Map(groupBy(binding, (request) => request.workspace).map((group) => [group[0].workspace, group]));
    });
    return byWorkspace.get(workspace) ?? [];
  }
}

const rangesOf = (requests: Pick<Request, 'peer'>[]) => requests.map(({ peer }) => peer.range).filter((range) => isRange(range));

/** The versions of `name` that the lockfile holds, oldest first. */
export const lockedVersions = (graph: Graph, name: string): string[] =>
  distinct(graph.instances.flatMap((instance) => (instance.name === name && !instance.workspace && instance.version) || [])).sort(
    compareVersions,
  );

/** The range to recommend: the nearest above or else below the version in use, or one that holds a locked version, or the newest. */
export function rangeFor(requests: Pick<Request, 'peer'>[], found: string | undefined, locked: string[] = []): string | undefined {
  const options = overlaps(rangesOf(requests));
  const preferred = (option: Overlap) =>
    found ? compareVersions(option.lowest, found) > 0 : locked.some((version) => fits(version, option.range));
  return ((found ? options.find(preferred) : options.findLast(preferred)) ?? options.at(-1))?.range;
}

/** A set of requests that no version meets, and from which none can be left out. Empty if a version meets them all. */
export function conflictAmong<T extends Pick<Request, 'peer'>>(requests: T[]): T[] {
  let kept = groupBy(requests, ({ peer }) => peer.range).map(([first]) => first);
  if (overlaps(rangesOf(kept)).length > 0) return [];
  for (const candidate of kept.toReversed()) {
    const others = kept.filter((request) => request !== candidate);
    if (overlaps(rangesOf(others)).length === 0) kept = others;
  }
  return kept;
}

/** A missing peer goes where the dependencies that need it are. A workspace that has it as a peer itself needs only a dev copy. */
export function sectionForPeer(workspace: Workspace, name: string, heads: (string | undefined)[]): Section {
  if (peerNamed(workspace, name)) return 'devDependencies';
  const sections = heads.map((head) => sectionOf(workspace.manifest, head ?? '') ?? 'dependencies');
  return (['dependencies', 'optionalDependencies'] as const).find((section) => sections.includes(section)) ?? 'devDependencies';
}
