// The overrides that a plan writes for one package's dependency or peer.
import { label } from '../../graph/graph';
import { within } from '../../graph/settings';
import { fits, isRange } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { isStable, rangesLike } from '../../ranges/specs';
import type { Finding } from '../../rules/rule';
import type { Ground } from '../model/project';
import type { Edit } from './plan';
import { type Release, pickIn } from '../fetching/releases';
import type { Slot } from '../model/slots';
import type { Solver } from '../search/solver';
import type { Wish } from '../model/constraints';

export interface UnmetWish {
  wish: Wish;
  finding: Finding;
}

/** The line with these keys, as it stands. It may not be there yet. */
function overrideAt({ graph }: Ground, keys: string[]) {
  const { overrides } = graph.settings;
  const from = overrides.entries.get(keys.join());
  return { kind: 'override' as const, ...within(overrides, ...keys), from };
}

const majorOf = (version: string) => `^${isStable(version) ? lineOf(version) : version}`;

/** For the packages deep in the graph whose locked release would refuse. */
export function bumpEdits({ constraints, moves }: Solver, slot: Slot, release: Release): Edit[] {
  const { bumps } = constraints.forecast.of(slot.package, release, slot.current);
  return bumps.flatMap(({ parent, name, version, keys, stale }) => {
    const wishes = slot.users.flatMap((user) => constraints.wishes.place(slot, user, stale, true));
    const [finding] = wishes.flatMap((wish) => constraints.conflictOf(wish, moves)?.finding ?? []);
    const listing = constraints.source(name);
    if (!finding || !listing) return [];
    const line = overrideAt(constraints.ground, keys);
    const isNewest = (range: string) => pickIn(listing, range)?.version === version;
    const to = rangesLike(line.from ?? `^${version}`, version).find(isNewest) ?? version;
    const peer = label({ name: finding.peer ?? '', version: finding.found });
    const gain = finding.peer === name ? `suits ${finding.package}` : `takes ${peer}`;
    const reason = `${name}@${version} ${gain}, and ${parent} allows it`;
    return { ...line, package: name, to, reason, temporary: line.from === undefined };
  });
}

/** For a manager that installs no unmet peer: those that the policy lets pass. */
export function allowingEdits({ constraints }: Solver, unmet: UnmetWish[]): Edit[] {
  const { ground, waived } = constraints;
  const { settings, dialect } = ground.graph;
  return unmet.flatMap(({ wish, finding }) => {
    const judged = ground.foresee(finding);
    const wasMet =
      !wish.isLocked || !constraints.findingOf(wish, new Map()) || Boolean(judged?.exception);
    const isPassed =
      judged?.level !== 'error' && (!waived.has(wish.owner) || judged?.level === 'warn');
    if (wish.library || wish.need.supplied || !wasMet || !isPassed) return [];
    const { name, asker } = wish.need;
    const parent = settings.overrides.entries.has(asker.name) ? label(asker) : asker.name;
    const line = overrideAt(ground, dialect.overrideKeys(parent, name));
    const reason = `the policy lets this pass, and ${dialect.manager} installs it only with an override`;
    return { ...line, package: name, to: majorOf(finding.found ?? ''), reason };
  });
}

/** An override of a peer's range would go on refusing what the asker's new release takes. */
export function outdatedEdits({ constraints, moves }: Solver, touched: Wish[]): Edit[] {
  const { ground } = constraints;
  const { dialect } = ground.graph;
  return (dialect.overridesPeers ? touched : []).flatMap((wish) => {
    const { kind, name, asker } = wish.need;
    const version = moves.get(wish.target)?.version;
    if (kind !== 'peer' || wish.isLocked || !version) return [];
    const line = overrideAt(ground, dialect.overrideKeys(asker.name, name));
    const isOutdated = line.from && isRange(line.from) && !fits(version, line.from);
    if (!isOutdated || constraints.findingOf(wish, moves)) return [];
    const reason = `it would refuse ${name}@${version}, which ${label(asker)} takes`;
    return { ...line, package: name, to: majorOf(version), reason };
  });
}
