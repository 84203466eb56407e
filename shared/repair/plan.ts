// From a verdict to the edits that would clear it.
import { headOf } from '../advice/advice';
import { Demands, unmetRequest } from '../advice/demands';
import { forwardersFor, gapIn } from '../advice/gaps';
import { groupBy, keyOf } from '../collections';
import type { Workspace } from '../graph/graph';
import { type Place, declarationOf, within } from '../graph/settings';
import type { Request } from '../graph/trace';
import { SECTIONS } from '../manifest';
import { lineOf } from '../overlap';
import { fits } from '../ranges';
import type { Judged, Verdict } from '../verdict';
import type { Releases } from './registry';
import { type Move, type Moves, type Sources, Solver } from './solver';
import { lockedVersions, parseSpec, publishedVersion, signOf, specFor, suitsAll } from './versions';

export interface Edit extends Place {
  from?: string;
  to: string;
  why: string;
  /** The two versions, if the edit goes from one major to another. */
  crosses?: [string, string];
}

export interface Plan {
  edits: Edit[];
  /** The findings that the edits are not expected to clear. */
  left: Judged[];
}

const placeKey = ({ file, keys }: Place) => keyOf(file, ...keys);

/** The sign that most of the workspace's ranges have. */
function usualSign({ manifest }: Workspace): string {
  const signs = SECTIONS.flatMap((section) => [...manifest[section].values()])
    .flatMap((spec) => parseSpec(spec) ?? [])
    .map(({ range }) => signOf(range));
  return groupBy(signs, (sign) => sign).sort((a, b) => b.length - a.length)[0]?.[0] ?? '^';
}

async function editFor({ graph, releases }: Sources, workspace: Workspace, move: Move): Promise<Edit> {
  const { name, target, version, from, parent, why } = move;
  const { settings, dialect } = graph;
  const crosses: Edit['crosses'] = from && lineOf(from) !== lineOf(version) ? [from, version] : undefined;
  const declared = parent ? undefined : declarationOf(settings, workspace, name);
  const place =
    declared ??
    (parent
      ? within(settings.overrides, ...dialect.overrideKeys(parent, name))
      : { file: workspace.file, keys: [move.section ?? 'dependencies', name] });
  const edit = { file: place.file, keys: place.keys, from: declared?.spec, why, crosses };

  if (!declared && !parent) {
    const isSibling = graph.workspaces.some(({ manifest }) => manifest.name === name && manifest.version === version);
    if (isSibling) return { ...edit, to: dialect.manager === 'npm' ? `^${version}` : 'workspace:^' };
    if (move.locked && fits(version, settings.catalogs.get('default')?.entries.get(name) ?? 'none')) return { ...edit, to: 'catalog:' };
  }
  const { prefix = '', range } = parseSpec(declared?.spec ?? 'none:') ?? {};
  const suits = move.locked && !declared ? (other: string) => other === version : move.suits;
  const sign = range !== undefined ? signOf(range) : parent ? '^' : usualSign(workspace);
  return { ...edit, to: prefix + specFor(version, sign, await releases.versions(target), suits) };
}

/** Extensions that close the gaps of one package for one peer, or none if no version suits. */
async function closeGap({ graph, releases }: Sources, requests: [Request, ...Request[]], extensions: Place): Promise<Edit[]> {
  const [first] = requests;
  const { name } = first.peer;
  const owner = gapIn(first)?.name;
  const suits = suitsAll(requests.map(({ peer }) => peer.range));
  const locked = lockedVersions(graph, name).findLast(suits);
  const version = locked ?? (await publishedVersion(releases, name, suits));
  if (!version) return [];
  const to = specFor(version, '^', await releases.versions(name), locked ? (other) => other === locked : suits);
  const why = `${owner} uses ${first.requester.name}, which needs ${name}, and does not provide it${locked ? `; ${locked} is already in the lockfile` : ''}`;
  return [{ ...within(extensions, `${owner}@*`, 'dependencies', name), to, why }];
}

export async function planRepairs(verdict: Verdict, releases: Releases): Promise<Plan> {
  const { graph } = verdict;
  const { settings, dialect } = graph;
  const sources = { graph, releases, demands: new Demands(verdict) };
  const edits = new Map<string, Edit>();
  const add = (edit: Edit) => edits.has(placeKey(edit)) || edits.set(placeKey(edit), edit);
  const repaired = new Set<Judged>();
  const gaps: { finding: Judged; request: Request }[] = [];
  /** Moves of catalog entries and overrides, which hold for every workspace that uses them. */
  const shared = new Map<string, Move>();

  for (const findings of groupBy(verdict.findings, ({ workspace }) => workspace)) {
    const [{ workspace }] = findings;
    if (!workspace) continue;
    const isGap = (request: Request) => settings.extensions !== undefined && !request.peer.provider && gapIn(request) !== undefined;
    const requests = findings.flatMap(unmetRequest).filter((request) => !request.supplier && !isGap(request));
    const ownFailing = findings.flatMap(({ rule, peer }) => (rule === 'dev-mismatch' && peer) || []);
    const solver = new Solver(sources, workspace, requests, ownFailing);

    const inherited = [...shared].filter(([key, { name, parent }]) => {
      const declaration = declarationOf(settings, workspace, name);
      return parent !== undefined || (declaration && placeKey(declaration) === key);
    });
    const start: Moves = new Map(
      inherited.map(([, move]) => [move.parent ? `${move.parent}>${move.name}` : move.name, { ...move, demands: [] }]),
    );
    const moves = await solver.solve(start);
    for (const [key, move] of moves) {
      if (start.has(key)) continue;
      const edit = await editFor(sources, workspace, move);
      add(edit);
      if (edit.file !== workspace.file || move.parent || declarationOf(settings, workspace, key)?.kind === 'override')
        shared.set(placeKey(edit), move);
    }

    for (const finding of findings) {
      const [request] = unmetRequest(finding);
      const planned = moves.get(finding.peer ?? '')?.version;
      if (!request) {
        if (finding.rule === 'dev-mismatch' && planned && fits(planned, finding.range ?? '')) repaired.add(finding);
      } else if (!isGap(request)) {
        if (!request.supplier && !solver.remains(moves, request)) repaired.add(finding);
      } else if (moves.has(headOf(request) ?? '')) {
        continue;
      } else if (dialect.inheritsPeers && planned) {
        repaired.add(finding);
      } else {
        const forwarders = dialect.inheritsPeers ? undefined : forwardersFor(request, planned);
        for (const { name } of forwarders ?? []) {
          const why = `${name} must pass your ${request.peer.name} on to ${request.requester.name}`;
          if (settings.extensions)
            add({ ...within(settings.extensions, `${name}@*`, 'peerDependencies', request.peer.name), to: '*', why });
        }
        if (forwarders) repaired.add(finding);
        else gaps.push({ finding, request });
      }
    }
  }

  for (const group of groupBy(gaps, ({ request }) => keyOf(gapIn(request)?.name, request.peer.name))) {
    const closing = settings.extensions
      ? await closeGap(sources, [group[0].request, ...group.map(({ request }) => request)], settings.extensions)
      : [];
    closing.forEach(add);
    if (closing.length > 0) for (const { finding } of group) repaired.add(finding);
  }
  return { edits: [...edits.values()], left: verdict.findings.filter((finding) => !repaired.has(finding)) };
}
