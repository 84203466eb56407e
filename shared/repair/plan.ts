// From a verdict to the edits that would clear it.
import { headOf } from '../advice/advice';
import { Demands, lockedVersions, requestKey, unmetRequest } from '../advice/demands';
import { type Extension, extensionsFor, gapIn } from '../advice/gaps';
import { groupBy, keyOf } from '../collections';
import type { Workspace } from '../graph/graph';
import { type Place, declarationOf, within } from '../graph/settings';
import type { Request } from '../graph/trace';
import { SECTIONS } from '../manifest';
import { lineOf } from '../overlap';
import { fits } from '../ranges';
import type { Judged, Verdict } from '../verdict';
import type { Releases } from './registry';
import { type Move, type Moves, type Sources, Solver, withMove } from './solver';
import { parseSpec, publishedVersion, signOf, specFor, suitsAll } from './versions';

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

export const placeKey = ({ file, keys }: Place) => keyOf(file, ...keys);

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

/** Undefined if the package needs a copy of its own, and no version suits. */
async function editForExtension({ graph, releases }: Sources, { owner, section, requests }: Extension): Promise<Edit | undefined> {
  const [{ peer, requester }] = requests;
  const { name } = peer;
  const place = graph.settings.extensions && within(graph.settings.extensions, `${owner}@*`, section, name);
  if (section === 'peerDependencies') return place && { ...place, to: '*', why: `${owner} must pass your ${name} on to ${requester.name}` };

  const suits = suitsAll(requests.map((request) => request.peer.range));
  const locked = lockedVersions(graph, name).findLast(suits);
  const version = locked ?? (await publishedVersion(releases, name, suits));
  if (!place || !version) return undefined;
  const to = specFor(version, '^', await releases.versions(name), locked ? (other) => other === locked : suits);
  const why = `${owner} uses ${requester.name}, which needs ${name}, and does not provide it`;
  return { ...place, to, why: locked ? `${why}; ${locked} is already in the lockfile` : why };
}

class Planner {
  readonly edits = new Map<string, Edit>();
  readonly repaired = new Set<Judged>();
  /** Moves of catalog entries and overrides, by place. They hold for every workspace that uses them. */
  private readonly shared = new Map<string, Move>();
  private readonly moves = new Map<Workspace, Moves>();

  constructor(private readonly sources: Sources) {}

  private add(edit: Edit): void {
    if (!this.edits.has(placeKey(edit))) this.edits.set(placeKey(edit), edit);
  }

  /** Under npm, which has no extensions, the workspace adds the peer instead. */
  private isGap = (request: Request) =>
    this.sources.graph.settings.extensions !== undefined && !request.peer.provider && gapIn(request) !== undefined;

  private planned = ({ workspace, peer }: Request) => this.moves.get(workspace)?.get(peer.name)?.version;

  async chooseVersions(workspace: Workspace, findings: Judged[]): Promise<void> {
    const { settings } = this.sources.graph;
    const requests = findings.flatMap(unmetRequest).filter((request) => !request.supplier && !this.isGap(request));
    const mismatches = findings.filter(({ rule }) => rule === 'dev-mismatch');
    const solver = new Solver(
      this.sources,
      workspace,
      requests,
      mismatches.flatMap(({ peer }) => peer ?? []),
    );

    const settled = [...this.shared].filter(([place, { name, parent }]) => {
      const declaration = declarationOf(settings, workspace, name);
      return parent !== undefined || (declaration && placeKey(declaration) === place);
    });
    const start = settled.map(([, move]) => ({ ...move, demands: [] })).reduce(withMove, new Map());
    const moves = await solver.solve(start);
    this.moves.set(workspace, moves);
    for (const [key, move] of moves) {
      if (start.has(key)) continue;
      const edit = await editFor(this.sources, workspace, move);
      this.add(edit);
      if (move.parent || (declarationOf(settings, workspace, key)?.kind ?? 'manifest') !== 'manifest')
        this.shared.set(placeKey(edit), move);
    }

    for (const finding of findings) {
      const { request, peer = '', range = '' } = finding;
      const isRepaired = request
        ? requests.includes(request) && !solver.remains(moves, request)
        : mismatches.includes(finding) && fits(moves.get(peer)?.version ?? '', range);
      if (isRepaired) this.repaired.add(finding);
    }
  }

  async closeGaps(findings: Judged[]): Promise<void> {
    const { graph } = this.sources;
    // A gap may go away with the upgrade of the package that it is in.
    const isMoving = (request: Request) => this.moves.get(request.workspace)?.has(headOf(request) ?? '');
    const gaps = findings.filter((finding) => unmetRequest(finding).some((request) => this.isGap(request) && !isMoving(request)));
    const open = gaps.flatMap(unmetRequest).filter((request) => !(graph.dialect.inheritsPeers && this.planned(request)));

    const unclosed = new Set<string>();
    for (const extension of extensionsFor(graph, open, this.planned)) {
      const edit = await editForExtension(this.sources, extension);
      if (edit) this.add(edit);
      else for (const request of extension.requests) unclosed.add(requestKey(request));
    }
    for (const finding of gaps) if (finding.request && !unclosed.has(requestKey(finding.request))) this.repaired.add(finding);
  }
}

export async function planRepairs(verdict: Verdict, releases: Releases): Promise<Plan> {
  const planner = new Planner({ graph: verdict.graph, releases, demands: new Demands(verdict) });
  for (const findings of groupBy(verdict.findings, ({ workspace }) => workspace)) {
    if (findings[0].workspace) await planner.chooseVersions(findings[0].workspace, findings);
  }
  await planner.closeGaps(verdict.findings);
  return { edits: [...planner.edits.values()], left: verdict.findings.filter((finding) => !planner.repaired.has(finding)) };
}
