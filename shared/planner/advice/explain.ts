// Everything about one name, as data. Text, JSON and Mermaid are rendered from it.
import { unknownName } from '../../graph/assume';
import {
  type Instance,
  type Peer,
  type Status,
  type Workspace,
  label,
  peerNamed,
  statusOf,
} from '../../graph/graph';
import { asOffered } from '../../graph/loads';
import { type Request, askingKey, traceRequests } from '../../graph/trace';
import type { Judged } from '../../policy/classify';
import type { Verdict } from '../../policy/verdict';
import { isRange } from '../../ranges/fits';
import { compareVersions, overlaps } from '../../ranges/overlap';
import { type Some, groupBy, keyOf, sortBy } from '../../text/collections';
import { conflictAmong } from '../findings/requests';
import { type Borrower, type Copies, borrowersOf, copiesOf } from './copies';

/**
 * What one package asks of a peer, in all the workspaces where it gets the same answer and the same
 * verdict.
 */
export interface Asking {
  requester: Instance;
  peer: Peer;
  status: Status;
  requests: Some<Request>;
  finding?: Judged;
}

export interface Explanation {
  name: string;
  verdict: Verdict;
  /** What others want of it. */
  asked: Asking[];
  /** What it wants of others. */
  asks: Asking[];
  copies: Copies;
  /** For an `@types` package. */
  borrowers: Borrower[];
  /** Each version that is offered as this peer, newest first, and who chose it. */
  providers: { version: string | undefined; suppliers: Some<Request>[] }[];
  /** Workspaces that have it as a peer of their own. */
  declaredBy: Workspace[];
  /** The range that suits everyone who asks, if there is one. Otherwise `conflict` says why. */
  suits: string | undefined;
  conflict: Asking[];
  findings: Judged[];
  accepted: Judged[];
}

const URGENCY: Status[] = ['missing', 'incompatible', 'invalid-range', 'met', 'absent'];

/** The range is held against the copy that is offered, and the one that is loaded. */
function worstStatus(peer: Peer): Status {
  const [offered, loaded] = [statusOf(asOffered(peer)), statusOf(peer)];
  return URGENCY.indexOf(offered) < URGENCY.indexOf(loaded) && offered !== 'met' ? offered : loaded;
}

export function explain(verdict: Verdict, name: string): Explanation {
  const { graph } = verdict;
  const roots = graph.workspaces.map(({ root }) => root);
  const known = new Set(
    [...graph.instances, ...roots].flatMap((instance) =>
      [instance, ...instance.peers, ...(instance.workspace?.peers ?? [])].map((one) => one.name),
    ),
  );
  if (!known.has(name)) throw unknownName(name, known, 'a package or a peer in this project');

  const concerns = (finding: Judged) =>
    !finding.entry && (finding.peer === name || finding.package === name);
  const [findings, accepted] = [
    verdict.findings.filter(concerns),
    verdict.accepted.filter(concerns),
  ];
  // Where two rules fire on one request, the more serious finding comes later and so stays.
  const judged = new Map(
    [...findings, ...accepted]
      .reverse()
      .flatMap((finding) =>
        finding.request ? [[askingKey(finding.request), finding] as const] : [],
      ),
  );

  const requests = sortBy(
    traceRequests(graph, (peer, requester) => peer.name === name || requester.name === name, {
      side: 'both',
    }),
    askingKey,
  );
  const askings = groupBy(requests, (request) => {
    const finding = judged.get(askingKey(request));
    return keyOf(
      label(request.requester),
      request.peer.name,
      request.peer.provider?.version,
      request.peer.offered?.version,
      finding?.level,
      finding?.inherited,
      finding?.exception?.reason,
    );
  }).map((group): Asking => ({
    ...group[0],
    status: worstStatus(group[0].peer),
    requests: group,
    finding: judged.get(askingKey(group[0])),
  }));
  const ordered = sortBy(askings, ({ status, peer, requester }) =>
    keyOf(URGENCY.indexOf(status), peer.name, label(requester), peer.provider?.version),
  );

  const asked = ordered.filter(({ peer }) => peer.name === name);
  const readable = asked.filter(({ peer }) => isRange(peer.range));
  const provided = requests.filter(({ peer }) => peer.name === name && peer.offered);
  return {
    name,
    verdict,
    asked,
    asks: ordered.filter(({ requester }) => requester.name === name),
    copies: copiesOf(graph, name),
    borrowers: borrowersOf(graph, name),
    providers: groupBy(provided, ({ peer }) => peer.offered?.version)
      .map((group) => ({
        version: group[0].peer.offered?.version,
        suppliers: groupBy(group, ({ supplier, workspace }) =>
          supplier ? label(supplier) : workspace,
        ),
      }))
      .sort((a, b) => compareVersions(b.version ?? '', a.version ?? '')),
    declaredBy: sortBy(
      graph.workspaces.filter((workspace) => peerNamed(workspace, name)),
      ({ path }) => path,
    ),
    suits:
      readable.length > 0
        ? overlaps(readable.map(({ peer }) => peer.range))
            .map(({ range }) => range)
            .join(' || ') || undefined
        : undefined,
    conflict: conflictAmong(readable),
    findings,
    accepted,
  };
}
