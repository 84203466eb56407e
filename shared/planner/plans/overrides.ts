// The overrides that a plan writes for one package's dependency or peer.
import { type Workspace, label } from '../../graph/graph';
import { within } from '../../graph/settings';
import { fits, isRange, parseRange } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { isStable, pinOf, rangesLike } from '../../ranges/specs';
import type { Finding } from '../../rules/rule';
import { distinct, groupBy } from '../../text/collections';
import { type Release, pickIn } from '../fetching/releases';
import { NO_MOVES, versionIn } from '../model/moves';
import { publishedRange } from '../model/outcomes';
import type { Constraint } from '../model/placing';
import type { LockedProject } from '../model/project';
import type { Slot } from '../model/slots';
import type { Solution } from '../search/wish';
import type { Edit, Reason } from './plan';
import type { Explained } from './reasons';

/** A peer that still does not fit after the moves. */
export interface UnmetConstraint {
  constraint: Constraint;
  finding: Finding;
}

/** The line with these keys, as it stands. It may not be there yet. */
function overrideAt({ graph }: LockedProject, keys: string[]) {
  const { overrides } = graph.settings;
  const from = overrides.entries.get(keys.join());
  return { kind: 'override' as const, ...within(overrides, ...keys), from };
}

const majorOf = (version: string) => `^${isStable(version) ? lineOf(version) : version}`;

/** The overrides that bring a deep update about: one for each parent whose range allows it. */
export function deepUpdateEdits(
  { project, source, deep, constraints, moves }: Solution,
  slot: Slot,
  { version }: Release,
  { conflicts: [conflict] }: Explained,
): Edit[] {
  const { name } = slot;
  const listing = source.listingOf(name);
  const { finding } = conflict ?? {};
  if (!listing) return [];
  const parents = constraints.parentsOf(slot, moves).map(({ parent }) => parent);
  return groupBy(parents, (one) => one.name).map((same) => {
    const [{ name: parent }] = same;
    const replaces = distinct(same.flatMap((one) => deep.rangesIn(one, name)));
    const keys =
      deep.forced(parent, name)?.keys ?? project.graph.dialect.overrideKeys(parent, name);
    const line = overrideAt(project, keys);
    const isNewest = (range: string) => pickIn(listing, range)?.version === version;
    const to = rangesLike(line.from ?? `^${version}`, version).find(isNewest) ?? pinOf(version);
    // A manager keeps a locked version that a range takes.
    const isKept = fits(slot.current?.version ?? '', to);
    const update = { release: label({ name, version }), parent };
    const peer = label({ name: finding?.peer ?? '', version: finding?.found });
    const reason: Reason =
      finding?.peer === name
        ? { kind: 'deep provider', ...update, asker: finding.package ?? '' }
        : { kind: 'deep asker', ...update, peer };
    const temporary = line.from === undefined;
    return {
      ...line,
      package: name,
      to: isKept ? pinOf(version) : to,
      reason,
      temporary,
      replaces,
    };
  });
}

/** Whether a package stays locked to another copy than its workspace gets. */
export const isLockedApart = (
  { moves }: Solution,
  { requirement, provider }: Constraint,
): boolean =>
  requirement.kind === 'copy' &&
  requirement.provider !== undefined &&
  requirement.provider.version !== versionIn(moves, provider);

/**
 * Gives such a package its workspace's copy, if its range allows that. A manager's own dedupe would
 * only go forward. There is no edit if another workspace shares the copy that the package has.
 */
export function joiningEdit(solution: Solution, constraint: Constraint): Edit | undefined {
  const { project, deep, constraints, checker, moves } = solution;
  const { asker, name, provider: copy } = constraint.requirement;
  const version = versionIn(moves, constraint.provider);
  if (!version || !isLockedApart(solution, constraint) || deep.forced(asker.name, name))
    return undefined;
  const isSharing = (workspace: Workspace) => {
    const slot = workspace.root.dependencies.has(name) && project.slots.of(workspace, name);
    if (!slot || versionIn(moves, slot) !== copy?.version) return false;
    return constraints.on(slot, moves).some((one) => label(one.requirement.asker) === label(asker));
  };
  if (checker.findingOf(constraint, moves) || project.graph.workspaces.some(isSharing))
    return undefined;
  const range = publishedRange(solution, constraint);
  const line = overrideAt(project, project.graph.dialect.overrideKeys(asker.name, name));
  const reason: Reason = { kind: 'joins', parent: asker.name, name, range };
  return { ...line, package: name, to: pinOf(version), reason, temporary: true, replaces: [range] };
}

function allowing(project: LockedProject, { requirement }: Constraint, found: string): Edit {
  const { settings, dialect } = project.graph;
  const { name, asker } = requirement;
  const parent = settings.overrides.entries.has(asker.name) ? label(asker) : asker.name;
  const line = overrideAt(project, dialect.overrideKeys(parent, name));
  const reason: Reason = { kind: 'accepted', manager: dialect.manager };
  return { ...line, package: name, to: majorOf(found), reason };
}

/**
 * npm refuses to install an unmet peer. So each one that the plan leaves, and the policy lets pass,
 * gets an override.
 */
export function allowingEdits({ project, checker }: Solution, unmet: UnmetConstraint[]): Edit[] {
  return unmet.flatMap(({ constraint, finding }) => {
    const judged = project.foresee(finding);
    const wasMet =
      !constraint.isLocked ||
      !checker.findingOf(constraint, NO_MOVES) ||
      Boolean(judged?.exception);
    const isPassed = wasMet && judged?.level !== 'error';
    if (constraint.library || constraint.requirement.supplied || !isPassed) return [];
    return allowing(project, constraint, finding.found ?? '');
  });
}

/** To npm, a prerelease is also outside a range that takes the release it leads up to. */
export function prereleaseEdits({ project, moves }: Solution, touched: Constraint[]): Edit[] {
  return touched.flatMap((constraint) => {
    const { kind, range, supplied } = constraint.requirement;
    const found = versionIn(moves, constraint.provider) ?? '';
    if (kind !== 'peer' || supplied || constraint.library || isStable(found)) return [];
    const isRefused = range !== '*' && fits(found, range) && !parseRange(range)?.test(found);
    return isRefused ? allowing(project, constraint, found) : [];
  });
}

/**
 * Raises an override that has outlived its cause. One that lets a plugin have react ^18 would go on
 * refusing react 19, though the plugin's new release takes it.
 */
export function outdatedEdits(
  { project, checker, moves }: Solution,
  touched: Constraint[],
): Edit[] {
  const { dialect } = project.graph;
  return (dialect.overridesPeers ? touched : []).flatMap((constraint) => {
    const { kind, name, asker } = constraint.requirement;
    const version = moves.get(constraint.provider)?.version;
    if (kind !== 'peer' || constraint.isLocked || !version) return [];
    const line = overrideAt(project, dialect.overrideKeys(asker.name, name));
    const isOutdated = line.from && isRange(line.from) && !fits(version, line.from);
    if (!isOutdated || checker.findingOf(constraint, moves)) return [];
    const release = label({ name, version });
    const reason: Reason = { kind: 'outdated override', release, asker: label(asker) };
    return { ...line, package: name, to: majorOf(version), reason };
  });
}
