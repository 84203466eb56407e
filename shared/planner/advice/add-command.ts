// The manager's own `add` command, where the lockfile alone proves that it ends every failure. It
// adds a missing peer, or takes a peer that is too new back, and always to a release that the
// project has already. Anything that needs a search is left to `upgrade` and `fix`, so that an
// install never loads one.
import { declarationOf } from '../../graph/declarations';
import {
  type Graph,
  type Instance,
  type Workspace,
  instancesNamed,
  peerNamed,
  statusOf,
} from '../../graph/graph';
import { sectionOf } from '../../graph/manifest';
import { ownNamesOf } from '../../graph/own-names';
import { offersRoot } from '../../graph/settings';
import { type Request, parentsIn, traceRequests } from '../../graph/trace';
import { isDevOnly } from '../../graph/workspaces';
import type { Judged } from '../../policy/classify';
import type { Verdict } from '../../policy/verdict';
import { compareVersions } from '../../ranges/overlap';
import { isStable, parseSpec } from '../../ranges/specs';
import { type Some, commonest, distinct, groupBy, keyOf } from '../../text/collections';
import { shellWord } from '../../text/words';
import { tooNewIn } from '../findings/begun';
import { extensionsFor, isGap } from '../findings/gaps';
import { isHeldByOthers, isHoistedPast } from '../findings/hoisting';
import { headOf, unmetRequest } from '../findings/requests';
import { LockedProject } from '../model/project';

export interface AddCommand {
  command: string;
  changes: Change[];
}

/** One dependency of one workspace, which the command adds or takes back. */
interface Change {
  workspace: Workspace;
  name: string;
  copy: Instance;
  spec: string;
  goesBack: boolean;
  isDev: boolean;
}

/** A command for more workspaces than this is too long to check by eye. */
const MOST_WORKSPACES = 4;

/** The workspace whose manifest must change for a finding. Undefined if no `add` repairs it. */
function workspaceFor(graph: Graph, finding: Judged): Workspace | undefined {
  const [request] = unmetRequest(finding);
  if (!request || request.supplier || isGap(graph, finding) || isHoistedPast(graph, request))
    return undefined;
  if (!request.peer.provider) return request.workspace;
  // A library of the project should widen its range instead.
  return request.requester.workspace ? undefined : tooNewIn(graph, request)?.workspace;
}

/**
 * Whether `add name@version` would change the line that decides the package, and fetch that
 * package.
 */
function isAddable(graph: Graph, workspace: Workspace, name: string): boolean {
  const { settings } = graph;
  const declaration = declarationOf(settings, workspace, name);
  if (
    declaration &&
    (declaration.kind !== 'manifest' || parseSpec(declaration.spec)?.prefix !== '')
  )
    return false;
  const own = ownNamesOf(graph);
  const isDecidedElsewhere = settings.overrides.entries.has(name) || settings.patched?.has(name);
  // A manager would read a leading dash as an option, and other signs in a path as a pattern.
  const isPlain = !name.startsWith('-') && /^[\w ./@-]+$/.test(workspace.path);
  return isPlain && !isDecidedElsewhere && !own.has(name) && !own.registryOf(name);
}

class Proof {
  private readonly graph: Graph;

  constructor(
    private readonly project: LockedProject,
    /** The workspaces in which the command changes each name. */
    private readonly changing: Map<string, Workspace[]>,
  ) {
    this.graph = project.graph;
  }

  /**
   * Every request that the workspace's line for a name answers. The root's may answer for others.
   */
  private answeredBy(workspace: Workspace, name: string): Request[] {
    const servesOthers = workspace.path === '.' && offersRoot(this.graph);
    return traceRequests(this.graph, (peer) => peer.name === name, { unsupplied: true }).filter(
      (request) =>
        request.workspace === workspace ||
        (servesOthers && !request.workspace.root.dependencies.has(name)),
    );
  }

  /** Whether a singleton has no other version left once the command has run. */
  private staysSingle({ name, version }: Instance): boolean {
    if (!this.project.locked.isSingleton(name)) return true;
    const replacing = this.changing.get(name) ?? [];
    const leaves = (other: Instance) =>
      (parentsIn(this.graph).get(other) ?? []).every((parent) =>
        replacing.some(({ root }) => root === parent),
      );
    const others = instancesNamed(this.graph, name).filter((one) => one.version !== version);
    return others.every(leaves);
  }

  /** Whether the workspace, as it stands, has all that the copy and its dependencies require. */
  private isAtHome(copy: Instance, workspace: Workspace): boolean {
    const { graph, slots, locked, copiesOf } = this.project;
    const { dialect, settings } = graph;
    const root = offersRoot(graph) ? slots.root : undefined;
    // A library's own peers come from its consumers on Yarn, and on pnpm where it is injected.
    const takesFromConsumers =
      !dialect.inheritsPeers || graph.instances.some((one) => one.injected);
    return locked.of(copy).every((requirement) => {
      const { kind, name, supplied } = requirement;
      if (supplied || this.changing.has(name)) return false;
      if (takesFromConsumers && peerNamed(workspace, name)) return false;
      if (kind === 'copy') return copiesOf(name).length === 1;
      const provider = workspace.root.dependencies.get(name) ?? root?.root.dependencies.get(name);
      const status = statusOf({ ...requirement, provider });
      // The manager may fill an optional peer with a copy that it has hoisted or installed.
      const mayArrive = (dialect.hoists || settings.installsPeers) && copiesOf(name).length > 0;
      return status === 'met' || (status === 'absent' && !mayArrive);
    });
  }

  /**
   * One finding stands for every path to its package. On another path the package may get its peer
   * from a parent, or on Yarn lie below a gap, and the workspace's line has no say there.
   */
  private failsElsewhereToo(request: Request): boolean {
    const { graph } = this;
    const { name, provider } = request.peer;
    if (!provider)
      return !graph.dialect.inheritsPeers && extensionsFor(graph, [request]).length > 0;
    return [...request.workspace.root.dependencies.values()].some((head) =>
      this.project.locked.of(head).some((one) => one.name === name && one.supplied),
    );
  }

  /**
   * The change that meets the failing requests for one peer in one workspace, and breaks no other.
   */
  changeFor(workspace: Workspace, failing: Some<Request>): Change | undefined {
    const { graph, verdict, copiesOf } = this.project;
    const { name, provider: current } = failing[0].peer;
    const line = { name, current, users: [workspace] };
    if (!isAddable(graph, workspace, name)) return undefined;
    if (failing.some((request) => this.failsElsewhereToo(request))) return undefined;
    if (failing.some(({ requester }) => isHeldByOthers(verdict, line, requester))) return undefined;

    const peers = [
      ...this.answeredBy(workspace, name).map(({ peer }) => peer),
      ...workspace.peers.filter((peer) => peer.name === name),
    ];
    const suits = (copy: Instance) =>
      isStable(copy.version ?? '') &&
      compareVersions(copy.version ?? '', current?.version ?? copy.version ?? '') <= 0 &&
      peers.every((peer) => statusOf({ ...peer, provider: copy }) !== 'incompatible') &&
      this.staysSingle(copy) &&
      this.isAtHome(copy, workspace);
    const holders = ({ version }: Instance) =>
      graph.workspaces.filter(({ root }) => root.dependencies.get(name)?.version === version);
    const suitable = copiesOf(name).filter(suits);
    const [copy] = current
      ? suitable
      : suitable.sort((a, b) => holders(b).length - holders(a).length);
    if (!copy?.version) return undefined;

    const spec = (!current && commonestSpec(holders(copy), name)) || copy.version;
    if (graph.settings.catalogForNew && !spec.startsWith('catalog:')) return undefined;
    const isForDevelopment = (request: Request) => isDevOnly(workspace, headOf(request) ?? '');
    const isDev =
      !current && (Boolean(peerNamed(workspace, name)) || failing.every(isForDevelopment));
    return { workspace, name, copy, spec, goesBack: current !== undefined, isDev };
  }
}

/** Written as the other workspaces write it, the new line gets the copy that they have. */
function commonestSpec(holders: Workspace[], name: string): string | undefined {
  const specs = holders.flatMap(({ manifest }) => {
    const section = sectionOf(manifest, name);
    return (section && manifest[section].get(name)) ?? [];
  });
  const usable = specs.filter(
    (spec) => spec.startsWith('catalog:') || parseSpec(spec)?.prefix === '',
  );
  return commonest(usable);
}

const wordsOf = (changes: Change[]) =>
  [
    ...(changes.every(({ isDev }) => isDev) ? ['-D'] : []),
    ...changes.map(({ name, spec }) => shellWord(`${name}@${spec}`)).sort(),
  ].join(' ');

/** Undefined unless one command, the same for each workspace, ends every failure. */
export function addCommandFor(verdict: Verdict): AddCommand | undefined {
  const { graph, findings, ok } = verdict;
  const failing = findings.filter(({ level, entry }) => !entry && (ok || level === 'error'));
  const placed = failing.flatMap((finding) => {
    const workspace = workspaceFor(graph, finding);
    return workspace ? unmetRequest(finding).map((request) => ({ workspace, request })) : [];
  });
  const changed = new Set(placed.map(({ workspace }) => workspace));
  if (placed.length < failing.length || changed.size > MOST_WORKSPACES) return undefined;

  const byName = groupBy(placed, ({ request }) => request.peer.name);
  const changing = byName.map((same): [string, Workspace[]] => [
    same[0].request.peer.name,
    same.map(({ workspace }) => workspace),
  ]);
  const proof = new Proof(new LockedProject(verdict), new Map(changing));
  const lines = groupBy(placed, ({ workspace, request }) =>
    keyOf(workspace.path, request.peer.name),
  );
  const changes = lines.flatMap((same) => {
    const requests = same.map(({ request }) => request) as Some<Request>;
    return proof.changeFor(same[0].workspace, requests) ?? [];
  });
  const [words, other] = distinct(groupBy(changes, ({ workspace }) => workspace).map(wordsOf));
  if (changes.length < lines.length || !words || other) return undefined;

  const workspaces = graph.workspaces.filter((workspace) => changed.has(workspace));
  const goesBack = changes.some((change) => change.goesBack);
  const commands = graph.dialect.add(workspaces, words, graph.workspaces, goesBack);
  return { changes, command: commands.join(' && ') };
}
