// Chooses versions for one workspace, so that all of its ranges hold together.
import { headOf } from '../advice/advice';
import { type Demands, isUnmet, lockedVersions, sectionForPeer } from '../advice/demands';
import { type Fields, distinct, ensure, groupBy, keyOf } from '../collections';
import { type Graph, type Instance, type Workspace, label, peerNamed } from '../graph/graph';
import { declarationOf } from '../graph/settings';
import type { Request } from '../graph/trace';
import { type Section, type Wanted, sectionOf, wantedPeers } from '../manifest';
import { compareVersions } from '../overlap';
import { fits, isRange } from '../ranges';
import { list } from '../words';
import type { Releases } from './registry';
import { dependencyRange, findRelease, wantedBelow } from './upgrades';
import { type Suits, parseSpec, publishedVersion, suitsAll } from './versions';

/** A range that the workspace must meet. */
export interface Demand {
  wanted: Wanted;
  /** What the asker gets while the peer is not moved. */
  provider?: Instance;
  asker: string;
  /** The workspace's dependency that leads to the asker. */
  head?: string;
  request?: Request;
}

/** A new version for one of the workspace's dependencies, or, with `parent`, for a dependency of that package. */
export interface Move {
  name: string;
  /** The package's own name, which differs for an alias. */
  target: string;
  version: string;
  from?: string;
  parent?: string;
  /** Where a new dependency goes. */
  section?: Section;
  /** Whether another version would do as well. */
  suits: Suits;
  /** The version is in the lockfile, so that the edit should not fetch another. */
  locked?: boolean;
  why: string;
  /** What the new version asks for. */
  demands: Demand[];
}

/** By dependency name, or by "parent>name". */
export type Moves = ReadonlyMap<string, Move>;

export interface Sources {
  graph: Graph;
  demands: Demands;
  releases: Releases;
}

/** How many further packages one repair may draw in, one after another. */
const DEPTH = 3;

export const withMove = (moves: Moves, move: Move): Moves =>
  new Map(moves).set(move.parent ? `${move.parent}>${move.name}` : move.name, move);
/** The releases after the one that was found refuse the peer, or were not looked at. */
const upTo =
  (limit: string): Suits =>
  (version) =>
    compareVersions(version, limit) <= 0;
const nestedKey = ({ request }: Demand) => `${request?.path.before?.last.name}>${request?.requester.name}`;
const describe = (demands: Demand[]) => list(distinct(demands.map(({ asker, wanted }) => `${asker} (${wanted.range})`)), 3);

export class Solver {
  private readonly known = new Map<string, Demand[]>();

  /** `failing` are the requests to repair. Missing peers that are not among them are left to package extensions. */
  constructor(
    private readonly sources: Sources,
    private readonly workspace: Workspace,
    private readonly failing: Request[],
    /** Peers for which the workspace's own range is to be repaired. */
    private readonly ownFailing: string[],
  ) {}

  async solve(start: Moves): Promise<Moves> {
    let moves = start;
    for (const peer of this.failingPeers()) {
      const whole = await this.repair(moves, peer, () => true, DEPTH);
      moves = whole ?? moves;
      // No version suits everyone, but some of the packages that ask may still have a release that does.
      for (const head of whole ? [] : distinct(this.broken(moves, peer).map((demand) => demand.head))) {
        moves = (await this.repair(moves, peer, (demand) => demand.head === head, DEPTH, true)) ?? moves;
      }
    }
    return moves;
  }

  /** Whether `request` would still be unmet after the moves. */
  remains(moves: Moves, { peer, requester }: Request): boolean {
    return this.broken(moves, peer.name).some(({ request }) => !request || label(request.requester) === label(requester));
  }

  private failingPeers = () => distinct([...this.failing.map(({ peer }) => peer.name), ...this.ownFailing]);

  private original(name: string): Demand[] {
    return ensure(this.known, name, () => {
      const { graph, demands } = this.sources;
      const { workspace } = this;
      const isFailing = (request: Request) =>
        this.failing.some(({ requester, peer }) => peer.name === name && label(requester) === label(request.requester));
      const toDemand = (request: Request): Demand => ({
        wanted: request.peer.provider || isFailing(request) ? request.peer : { ...request.peer, optional: true },
        provider: request.peer.provider,
        asker: request.requester.name,
        head: request.workspace === workspace ? headOf(request) : undefined,
        request,
      });

      // A catalog entry or an override also decides for other workspaces, which must not break.
      const placeIn = (one: Workspace) => {
        const declaration = declarationOf(graph.settings, one, name);
        return declaration && keyOf(declaration.file, ...declaration.keys);
      };
      const place = placeIn(workspace);
      const sharing = place ? graph.workspaces.filter((other) => other !== workspace && placeIn(other) === place) : [];
      const shared = sharing.flatMap((other) => demands.on(name, other)).filter((request) => !isUnmet(request));

      const own = peerNamed(workspace, name);
      const provider = workspace.root.dependencies.get(name);
      const bindsItself = own && place && (this.ownFailing.includes(name) || fits(provider?.version ?? '', own.range));
      const unreadable = this.failing.filter(({ peer }) => peer.name === name && !isRange(peer.range));
      return [
        ...[...demands.on(name, workspace), ...unreadable, ...shared].map(toDemand),
        ...(bindsItself ? [{ wanted: own, provider, asker: workspace.root.name }] : []),
      ];
    });
  }

  private active(moves: Moves, name: string): Demand[] {
    const replaced = (demand: Demand) =>
      moves.has(demand.head ?? '') ||
      moves.has(nestedKey(demand)) ||
      (demand.request?.path.length === 1 && moves.has(demand.asker) && this.isShared(demand.asker));
    const added = [...moves.values()].flatMap(({ demands }) => demands.filter(({ wanted }) => wanted.name === name));
    return [...this.original(name).filter((demand) => !replaced(demand)), ...added];
  }

  private isShared = (name: string) => declarationOf(this.sources.graph.settings, this.workspace, name)?.kind !== 'manifest';

  private broken(moves: Moves, name: string): Demand[] {
    const moved = moves.get(name)?.version;
    return this.active(moves, name).filter(({ wanted, provider }) => {
      const version = moved ?? provider?.version;
      return version ? !suitsAll([wanted.range])(version) : !provider && !wanted.optional;
    });
  }

  private allBroken(moves: Moves): Demand[] {
    const touched = [...moves.values()].flatMap(({ name, demands }) => [name, ...demands.map(({ wanted }) => wanted.name)]);
    return distinct([...this.failingPeers(), ...touched]).flatMap((name) => this.broken(moves, name));
  }

  /** The first option that meets the `targets` among the demands on `peer`, and leaves nothing newly broken. */
  private async repair(
    moves: Moves,
    peer: string,
    targets: (demand: Demand) => boolean,
    depth: number,
    keepPeer = false,
  ): Promise<Moves | undefined> {
    const offenders = this.broken(moves, peer).filter(targets);
    if (offenders.length === 0) return moves;
    const tolerated = new Set(this.allBroken(moves).filter((demand) => !offenders.includes(demand)));
    const isNew = (demand: Demand) => !tolerated.has(demand);

    for await (const option of this.options(moves, peer, offenders, keepPeer)) {
      for (let next: Moves | undefined = option; next;) {
        const left: Demand | undefined = this.allBroken(next).find(isNew);
        if (!left) return next;
        next = depth > 0 ? await this.repair(next, left.wanted.name, isNew, depth - 1) : undefined;
      }
    }
    return undefined;
  }

  /** In order of preference. A downgrade of the peer always comes after an upgrade of those that ask. */
  private async *options(moves: Moves, name: string, offenders: Demand[], keepPeer: boolean): AsyncGenerator<Moves> {
    const { graph, releases } = this.sources;
    const provider = offenders[0]?.provider;
    const current = moves.get(name)?.version ?? provider?.version;
    const target = provider?.name ?? name;
    const movable = !keepPeer && !moves.has(name) && !provider?.workspace && this.canChoose(name);
    const demands = this.active(moves, name);
    const suits = suitsAll(demands.map(({ wanted }) => wanted.range));
    const move = (version: string, why: string, rest?: Partial<Move>) =>
      this.withPeers(moves, {
        name,
        target,
        version,
        from: current,
        section: sectionForPeer(
          this.workspace,
          name,
          offenders.map(({ head }) => head),
        ),
        suits,
        why,
        demands: [],
        ...rest,
      });

    const sibling = graph.workspaces.find((other) => other !== this.workspace && other.manifest.name === name)?.manifest.version;
    const candidates = [...lockedVersions(graph, target), ...(sibling && !current ? [sibling] : [])];
    const locked = movable ? candidates.findLast(suits) : undefined;
    const isDowngrade = locked && current && compareVersions(locked, current) < 0;
    const reuse = (version: string) =>
      move(version, `${version} is already in the ${version === sibling ? 'project' : 'lockfile'} and suits ${describe(demands)}`, {
        locked: true,
      });
    if (locked && !isDowngrade) yield await reuse(locked);

    const upgraded = current && (await this.moveAskers(moves, name, current, offenders));
    if (upgraded) yield upgraded;
    if (locked && isDowngrade) yield await reuse(locked);
    if (!movable) return;

    const lastResort = current
      ? `; no newer release of ${list(distinct(offenders.map(({ asker }) => asker)), 3)} was found that takes ${current}`
      : '';
    const published = await publishedVersion(releases, target, suits, current);
    if (published && published !== locked) yield await move(published, `${published} suits ${describe(demands)}${lastResort}`);

    // A version for the offenders alone, in the hope that the others can follow.
    const suitsOffenders = suitsAll(offenders.map(({ wanted }) => wanted.range));
    const partial = published ? undefined : await publishedVersion(releases, target, suitsOffenders, current);
    if (partial) yield await move(partial, `${partial} suits ${describe(offenders)}${lastResort}`, { suits: suitsOffenders });
  }

  /** Whether an edit of ours can decide the version: not where it is a patch, a folder or a git commit. */
  private canChoose(name: string): boolean {
    const declaration = declarationOf(this.sources.graph.settings, this.workspace, name);
    return !declaration || parseSpec(declaration.spec) !== undefined;
  }

  private demandsOf(manifest: Fields, asker: string, head: string | undefined): Demand[] {
    const { graph } = this.sources;
    const root = graph.dialect.inheritsPeers ? graph.workspaces.find(({ path }) => path === '.') : undefined;
    return wantedPeers(manifest).map((wanted) => {
      const provider = this.workspace.root.dependencies.get(wanted.name) ?? root?.root.dependencies.get(wanted.name);
      const isCovered = dependencyRange(manifest, wanted.name) !== undefined || peerNamed(this.workspace, wanted.name) !== undefined;
      const before = this.workspace.root.dependencies.get(head ?? '');
      return {
        wanted: isCovered ? { ...wanted, optional: true } : wanted,
        provider: provider ?? (before && peerNamed(before, wanted.name)?.provider),
        asker,
        head,
      };
    });
  }

  /** A peer that moves has peers of its own. */
  private async withPeers(moves: Moves, move: Move): Promise<Moves> {
    const known = this.sources.graph.instances.find(({ name, version }) => name === move.target && version === move.version);
    const manifest = known
      ? {
          peerDependencies: Object.fromEntries(
            known.peers.map(({ name, range, optional }) => [name, optional ? `optional:${range}` : range]),
          ),
        }
      : await this.sources.releases.manifest(move.target, move.version);
    return withMove(moves, { ...move, demands: this.demandsOf(manifest ?? {}, move.target, move.name) });
  }

  /** Moves every package that refuses `provided` to a release that takes it, or gives up. */
  private async moveAskers(moves: Moves, peer: string, provided: string, offenders: Demand[]): Promise<Moves | undefined> {
    const found = await Promise.all(
      groupBy(offenders, ({ head }) => head).map(async (group) => {
        const move = await this.moveHead(moves, peer, provided, group);
        return move ? [move] : Promise.all(group.map((demand) => this.moveNested(demand, provided)));
      }),
    );
    const all = found.flat();
    return all.every((move) => move !== undefined) ? all.reduce(withMove, moves) : undefined;
  }

  private async moveHead(moves: Moves, peer: string, provided: string, offenders: Demand[]): Promise<Move | undefined> {
    const { releases } = this.sources;
    const name = offenders[0]?.head ?? '';
    const { name: target = '', version: current, workspace } = this.workspace.root.dependencies.get(name) ?? {};
    if (!current || workspace || moves.has(name) || !sectionOf(this.workspace.manifest, name) || !this.canChoose(name)) return undefined;

    const inspect = async (manifest: Fields) => {
      const below = await Promise.all(
        offenders.map(async (demand) => {
          const path = demand.request?.path.toArray().slice(1) ?? [];
          const wanted = path.length > 0 && (await wantedBelow(releases, manifest, path, demand.wanted));
          return wanted ? [{ ...demand, wanted, request: undefined }] : [];
        }),
      );
      const result = [...this.demandsOf(manifest, target, name), ...below.flat()];
      return { result, ranges: result.flatMap(({ wanted }) => (wanted.name === peer ? wanted.range : [])) };
    };
    const search = { name: target, current, provided, inspect };
    // A package goes back only if it is itself a peer that is too new, as react-dom goes back with react.
    const refused = this.broken(moves, name).length > 0;
    const allows = suitsAll(this.active(moves, name).map(({ wanted }) => wanted.range));
    const release =
      (await findRelease(releases, { ...search, direction: 'newer', allows: refused ? allows : () => true })) ??
      (refused ? await findRelease(releases, { ...search, direction: 'older', allows }) : undefined);
    if (!release) return undefined;
    const why = `${target}@${release.version} takes ${peer}@${provided}, and ${current} does not`;
    return { name, target, version: release.version, from: current, suits: upTo(release.version), why, demands: release.result };
  }

  /** A package deep in the graph may have a newer release that its parent already allows. */
  private async moveNested({ request, wanted }: Demand, provided: string): Promise<Move | undefined> {
    const { releases } = this.sources;
    const parent = request?.path.before?.last;
    const { name = '', version: current } = request?.requester ?? {};
    if (!current || !parent?.version || parent.workspace) return undefined;
    const range = dependencyRange(await releases.manifest(parent.name, parent.version), name);
    if (!range) return undefined;
    const allows = (version: string) => fits(version, range);
    const inspect = async (manifest: Fields) => ({
      result: true,
      ranges: wantedPeers(manifest).flatMap((peer) => (peer.name === wanted.name ? peer.range : [])),
    });
    const release = await findRelease(releases, { name, current, provided, direction: 'newer', allows, inspect });
    const why = `${name}@${release?.version} takes ${wanted.name}@${provided}, and ${parent.name} allows it (${range})`;
    return (
      release && {
        name,
        target: name,
        version: release.version,
        from: current,
        parent: parent.name,
        suits: upTo(release.version),
        why,
        demands: [],
      }
    );
  }
}
