// npm puts a package into the root's node_modules, where it gets the root's copy of a peer.
// What its own workspace declares then has no say, so no edit in that workspace alone repairs it.
import {
  type Graph,
  type Instance,
  type Workspace,
  holdersOf,
  workspaceName,
} from '../../graph/graph';
import type { Request } from '../../graph/trace';
import type { Judged } from '../../policy/classify';
import type { Verdict } from '../../policy/verdict';
import { compareVersions, isBeyond, overlaps } from '../../ranges/overlap';
import { type Some, distinct, ensure } from '../../text/collections';
import { list } from '../../text/words';
import { specOf } from './begun';
import { causesOf, commandLine } from './causes';
import { unmetRequest } from './requests';

/** Whether a workspace's package lies at the root, and looks for its peer there. */
export const isHoisted = (
  { dialect }: Graph,
  { requester, peer, workspace, supplier }: Request,
): boolean =>
  Boolean(dialect.keepsHoisted && requester.hoisted && (!peer.provider || peer.provider.hoisted)) &&
  !supplier &&
  workspace.path !== '.';

/**
 * Whether the asker is hoisted, and no change in its own workspace alone would give it a suitable
 * peer.
 */
export function isHoistedPast(graph: Graph, request: Request | undefined): boolean {
  if (!request || !isHoisted(graph, request) || request.peer.provider?.assumed) return false;
  const { peer, workspace } = request;
  const found = peer.provider?.version ?? '';
  const own = workspace.root.dependencies.get(peer.name);
  if (!peer.provider) return own !== undefined;
  if (own && own.version !== found) return true;
  // If the peer is too new, it is the asker that has to move, and its workspace can do that.
  if (isBeyond(found, peer.range)) return false;
  const holders = holdersOf(graph, peer.name, peer.provider);
  return own ? holders.some((one) => one !== workspace) : !holders.some(({ path }) => path === '.');
}

/** The workspace has the peer in its own node_modules, and the root has none. */
export const isOutOfReach = (graph: Graph, request: Request | undefined): request is Request =>
  !request?.peer.provider && isHoistedPast(graph, request);

const bystanders = new WeakMap<Instance, Workspace[]>();

/** The workspaces that depend on a copy and have no finding about it. No plan moves them. */
function bystandersOf({ graph, findings, accepted }: Verdict, name: string, copy: Instance) {
  return ensure(bystanders, copy, () => {
    const about = [...findings, ...accepted.filter(({ inherited }) => inherited)].filter(
      ({ request }) => request?.peer.provider === copy,
    );
    const troubled = new Set(about.map(({ workspace }) => workspace));
    return holdersOf(graph, name, copy).filter((one) => !troubled.has(one));
  });
}

/** Whether no plan can repair the finding, since it moves only the workspaces that have one. */
export function isBeyondPlans(verdict: Verdict, { request }: Judged): boolean {
  if (!request || !isHoistedPast(verdict.graph, request)) return false;
  const { name, provider } = request.peer;
  if (!provider || request.workspace.root.dependencies.get(name) !== provider) return true;
  return bystandersOf(verdict, name, provider).length > 0;
}

/**
 * Whether taking a workspace's line back would be in vain. A hoisted asker keeps the root's copy,
 * and that stays as long as other workspaces depend on it.
 */
export function isHeldByOthers(
  verdict: Verdict,
  { name, current, users }: { name: string; current?: Instance; users: Workspace[] },
  asker: Instance,
): boolean {
  if (!verdict.graph.dialect.keepsHoisted || !asker.hoisted || !current?.hoisted) return false;
  const others = bystandersOf(verdict, name, current).filter((one) => !users.includes(one));
  return users.every(({ path }) => path !== '.') && others.length > 0;
}

/** The least that the root's copy must become: a version of the project's, or the askers' range. */
function goalOf(requests: Some<Request>): string | undefined {
  const [{ peer }] = requests;
  const versions = requests.flatMap(
    ({ workspace }) => workspace.root.dependencies.get(peer.name)?.version ?? [],
  );
  const newest = [peer.provider?.version ?? '', ...versions].sort(compareVersions).at(-1) ?? '';
  const ranges = requests.map((one) => one.peer.range);
  return ranges.every((range) => isReached(newest, range))
    ? newest
    : overlaps(ranges).find(({ lowest }) => compareVersions(lowest, newest) > 0)?.range;
}

const isReached = (version: string, range: string) =>
  compareVersions(version, overlaps([range])[0]?.lowest ?? version) >= 0;

export function adviseHoisted(
  graph: Graph,
  requests: Some<Request>,
): { text: string; command?: string } {
  const [first] = requests;
  const { name } = first.peer;
  const askers = distinct(requests.map(({ requester }) => requester.name));
  const subject = `${list(askers, 3)} ${askers.length > 1 ? 'lie' : 'lies'} in the root's node_modules`;
  if (!first.peer.provider) {
    const text = `${subject}, out of reach of the workspace's own ${name}, so have that hoisted too`;
    return { text, command: graph.dialect.hoistAgain?.(name) };
  }
  const holders = holdersOf(graph, name, first.peer.provider);
  const goal = goalOf(requests);
  const upgrade = (...more: string[]) =>
    goal && commandLine(graph, 'upgrade', `${name}@${goal}`, ...more, '--write');
  if (holders.length === 0) {
    return {
      text: `${subject}, beside the ${name} that another package brought, so declare one that suits in the root workspace`,
      command: upgrade('--add-dev', '--workspace', '.'),
    };
  }
  const isMovable = holders.every((workspace) => specOf(graph, { workspace, name }));
  return {
    text: `${subject}, beside the ${name} of ${list(holders.map(workspaceName), 2)}, so give every workspace one version of ${name}`,
    command: isMovable ? upgrade() : undefined,
  };
}

/** For the findings that no plan repairs, because the asker is hoisted: a line for each cause. */
export function hoistedHints(graph: Graph, findings: Judged[]): string[] {
  const hoisted = findings.filter((one) => isHoistedPast(graph, unmetRequest(one)[0]));
  return causesOf(hoisted).map((cause) => {
    const { text, command } = adviseHoisted(graph, cause.flatMap(unmetRequest) as Some<Request>);
    return command ? `${text}:  ${command}` : `${text}.`;
  });
}
