// A move is begun when someone has raised react to 19, say, and left its plugins behind. This file
// finds such moves from the findings, and gives the arguments of the `upgrade` that finishes them.
import { declarationOf } from '../../graph/declarations';
import {
  type Graph,
  type Unsaved,
  type Workspace,
  holdersOf,
  topOf,
  workspacesOf,
} from '../../graph/graph';
import type { Path } from '../../graph/path';
import type { Request } from '../../graph/trace';
import { isDevOnly } from '../../graph/workspaces';
import type { Judged } from '../../policy/classify';
import { compareVersions, isBeyond } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import { distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import { headOf, unmetRequest } from './requests';
import { sharersOf } from './splits';

/** A version that a workspace has been given, on purpose. */
export interface Begun {
  workspace: Workspace;
  name: string;
  /** The project's files do not have this dependency yet. */
  isNew?: boolean;
}

/**
 * As name@version. Undefined if that would not be fetched from a registry, as for a folder or a
 * patch.
 */
export function specOf({ settings }: Graph, { workspace, name }: Begun): string | undefined {
  const instance = workspace.root.dependencies.get(name);
  const declaration = declarationOf(settings, workspace, name);
  if (!instance?.version || instance.workspace || !declaration || !parseSpec(declaration.spec))
    return undefined;
  // A command line would read a name that starts with a dash as an option.
  return name.startsWith('-') || settings.patched?.has(instance.name)
    ? undefined
    : `${name}@${instance.version}`;
}

/**
 * The arguments of one `upgrade` for all of these. It names the workspaces only where it would
 * otherwise move others. `also` are declarations that are to come along.
 */
export function upgradeArguments(graph: Graph, begun: Begun[], also: Begun[] = []): string[] {
  const instanceOf = ({ workspace, name }: Begun) => workspace.root.dependencies.get(name);
  const newestFirst = begun.toSorted((a, b) =>
    compareVersions(instanceOf(b)?.version ?? '', instanceOf(a)?.version ?? ''),
  );
  const targets = sortBy(
    groupBy(newestFirst, ({ name }) => name).map(([first]) => first),
    ({ name }) => name,
  );
  const added = begun.find(({ isNew }) => isNew);
  const workspaces = workspacesOf(added ? begun : [...begun, ...also]);
  const differs = (workspace: Workspace, target: Begun) => {
    const [theirs, ours] = [workspace.root.dependencies.get(target.name), instanceOf(target)];
    return theirs && (theirs.version !== ours?.version || theirs.name !== ours?.name);
  };
  const others = graph.workspaces.filter((workspace) => !workspaces.includes(workspace));
  const isNarrowed = others.some(
    (workspace) => added || targets.some((target) => differs(workspace, target)),
  );
  return [
    ...targets.flatMap((target) => specOf(graph, target) ?? []),
    ...(added ? [isDevOnly(added.workspace, added.name) ? '--add-dev' : '--add'] : []),
    ...(isNarrowed || (added && workspaces.length > 1)
      ? workspaces.flatMap(({ path }) => ['--workspace', path])
      : []),
  ];
}

/** The workspaces whose declarations bring a copy. None if a package brings it for itself. */
function declarersOf(graph: Graph, { workspace, peer: name = '' }: Judged, path: Path): Begun[] {
  const { last: copy, before } = path;
  const parent = before?.last;
  if (parent && !parent.workspace && parent.dependencies.get(name) === copy) return [];
  const has = (one: Workspace | undefined): one is Workspace =>
    one !== undefined && one.root.dependencies.get(name)?.version === copy.version;
  const root = topOf(graph.workspaces);
  const holders = graph.dialect.hoists
    ? holdersOf(graph, name, copy)
    : [parent ? parent.workspace : workspace, root].filter(has).slice(0, 1);
  const declarers = holders.map((one) => ({ workspace: one, name }));
  return declarers.every((one) => specOf(graph, one)) ? declarers : [];
}

/** The declarations behind a singleton's versions. None unless they alone make it a duplicate. */
export function splitBy(graph: Graph, finding: Judged): Begun[] {
  const { copies = [] } = finding;
  if (distinct(copies.map(({ last }) => last.version)).length < 2) return [];
  const declarers = copies.map((path) => declarersOf(graph, finding, path));
  return declarers.every((some) => some.length > 0) ? declarers.flat() : [];
}

/** The declarations that keep a package on another release than its workspace has moved to. */
function stragglersOf(graph: Graph, { rule, request }: Judged): Begun[] {
  if (!request || (rule !== 'unshared' && request.loaded === request.peer.offered)) return [];
  const { name } = request.peer;
  return sharersOf(graph, name, [request])
    .map((workspace) => ({ workspace, name }))
    .filter((begun) => specOf(graph, begun));
}

/** The declared provider that a request finds too new, in its workspace or at the root. */
export function tooNewIn(graph: Graph, { peer, workspace, supplier }: Request): Begun | undefined {
  const { name, provider, range } = peer;
  if (supplier || !provider?.version || provider.assumed || !isBeyond(provider.version, range))
    return undefined;
  const holder = workspace.root.dependencies.has(name) ? workspace : topOf(graph.workspaces);
  const begun = holder && { workspace: holder, name };
  return begun &&
    holder.root.dependencies.get(name)?.version === provider.version &&
    specOf(graph, begun)
    ? begun
    : undefined;
}

/**
 * For each finding that a begun move has caused, the arguments that finish it. Findings that hang
 * together share them.
 */
export function finishingArguments(
  graph: Graph,
  findings: Judged[],
  unsaved: Unsaved[],
): Map<Judged, string[]> {
  const changes = new Map(unsaved.map((one) => [keyOf(one.workspace.path, one.name), one]));
  const unsavedIn = (workspace: Workspace, name = ''): Begun[] => {
    const change = changes.get(keyOf(workspace.path, name))?.change;
    const begun = { workspace, name, isNew: change === 'added' };
    return (change === 'added' || change === 'raised') && specOf(graph, begun) ? [begun] : [];
  };
  const items = findings.flatMap((finding) =>
    unmetRequest(finding).map((request) => {
      const { workspace, peer } = request;
      const head = headOf(request);
      const pending = [...unsavedIn(workspace, peer.name), ...unsavedIn(workspace, head)];
      const tooNew = tooNewIn(graph, request);
      const moves = [...pending, ...(tooNew ? [tooNew] : [])];
      return {
        finding,
        moves,
        pending,
        head: keyOf(workspace.path, head),
        peer: keyOf(workspace.path, peer.name),
        request,
      };
    }),
  );

  // The findings about one version of a peer belong together, in whatever workspace. So do those of
  // two peers that one package asks for. `leaders` is a union-find over both.
  const leaders = new Map<string, string>();
  const leaderOf = (key: string): string => {
    for (let next; (next = leaders.get(key)) !== undefined;) key = next;
    return key;
  };
  const unite = (a: string, b: string) =>
    leaderOf(a) !== leaderOf(b) && leaders.set(leaderOf(a), leaderOf(b));
  const moving = items.filter(({ moves }) => moves.length > 0);
  for (const { finding, pending, head, peer } of moving) {
    unite(peer, keyOf('', finding.peer, finding.found));
    unite(head, peer);
    // pnpm would save none of them while another still fails.
    if (pending.length > 0) unite(peer, '');
  }
  const finishing = new Map<Judged, string[]>();
  const byPlace = new Map<string, string[]>();
  for (const group of groupBy(moving, ({ peer }) => leaderOf(peer))) {
    const begun = group.flatMap(({ moves }) => moves);
    // Two versions of one package cannot be targets of one command.
    const isMixed = groupBy(begun, ({ name }) => name).some(
      (same) => distinct(same.map((one) => specOf(graph, one))).length > 1,
    );
    for (const part of isMixed
      ? groupBy(group, ({ finding }) => keyOf(finding.peer, finding.found))
      : [group]) {
      const moved = part.flatMap(({ moves }) => moves);
      const splitting = findings
        .filter(({ workspace, peer }) =>
          moved.some((one) => one.workspace === workspace && one.name === peer),
        )
        .flatMap((finding) => [...splitBy(graph, finding), ...stragglersOf(graph, finding)]);
      const args = upgradeArguments(graph, moved, splitting);
      for (const { finding, moves } of part) {
        finishing.set(finding, args);
        for (const { workspace, name } of moves) byPlace.set(keyOf(workspace.path, name), args);
      }
    }
  }
  // If a package that is being moved lacks a peer of its own, the same command adds that.
  for (const { finding, head } of items) {
    const args = byPlace.get(head);
    if (args && !finishing.has(finding)) finishing.set(finding, args);
  }
  return finishing;
}
