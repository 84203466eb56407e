// The overrides that a plan writes for one package's dependency or peer.
import { label } from '../../graph/graph';
import { within } from '../../graph/settings';
import { fits, isRange } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { isStable, rangesLike } from '../../ranges/specs';
import type { Finding } from '../../rules/rule';
import { type Release, pickIn } from '../fetching/releases';
import type { Constraint } from '../model/constraints';
import type { LockedProject } from '../model/project';
import type { Slot } from '../model/slots';
import type { Solution } from '../search/solver';
import type { Edit, Reason } from './plan';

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

/**
 * An override for each deep update that is needed: without it, the locked release would conflict.
 */
export function deepUpdateEdits(solution: Solution, slot: Slot, release: Release): Edit[] {
  const { project, source, forecast, checker, moves } = solution;
  const { updates } = forecast.of(slot.package, release, slot.current);
  return updates.flatMap(({ parent, name, version, keys, stale }) => {
    const constraints = slot.users.flatMap((user) =>
      solution.constraints.place(slot, user, stale, true),
    );
    const [finding] = constraints.flatMap(
      (constraint) => checker.conflictOf(constraint, moves)?.finding ?? [],
    );
    const listing = source.listingOf(name);
    if (!finding || !listing) return [];
    const line = overrideAt(project, keys);
    const isNewest = (range: string) => pickIn(listing, range)?.version === version;
    const to = rangesLike(line.from ?? `^${version}`, version).find(isNewest) ?? version;
    const update = { release: label({ name, version }), parent };
    const peer = label({ name: finding.peer ?? '', version: finding.found });
    const reason: Reason =
      finding.peer === name
        ? { kind: 'deep provider', ...update, asker: finding.package ?? '' }
        : { kind: 'deep asker', ...update, peer };
    return { ...line, package: name, to, reason, temporary: line.from === undefined };
  });
}

/**
 * npm refuses to install an unmet peer. So each one that the plan leaves, and the policy lets pass,
 * gets an override.
 */
export function allowingEdits(
  { project, checker, blocked }: Solution,
  unmet: UnmetConstraint[],
): Edit[] {
  const { settings, dialect } = project.graph;
  return unmet.flatMap(({ constraint, finding }) => {
    const judged = project.foresee(finding);
    const wasMet =
      !constraint.isLocked ||
      !checker.findingOf(constraint, new Map()) ||
      Boolean(judged?.exception);
    const isPassed =
      judged?.level !== 'error' && (!blocked.has(constraint.owner) || judged?.level === 'warn');
    if (constraint.library || constraint.requirement.supplied || !wasMet || !isPassed) return [];
    const { name, asker } = constraint.requirement;
    const parent = settings.overrides.entries.has(asker.name) ? label(asker) : asker.name;
    const line = overrideAt(project, dialect.overrideKeys(parent, name));
    const reason: Reason = { kind: 'accepted', manager: dialect.manager };
    return { ...line, package: name, to: majorOf(finding.found ?? ''), reason };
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
