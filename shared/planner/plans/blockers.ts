// From the conflicts that the search could not end to what is wrong with each blocker.
import { createInstance, label, workspacesOf } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import type { Conflict } from '../model/conflicts';
import type { Blocker, Cause, Plan } from './plan';
import { type Release, drawbackOf, prereleasesOf, releaseOf } from '../fetching/releases';
import { type Failure, setMove } from '../search/search';
import { type Moves, versionIn } from '../model/slots';
import type { Solver } from '../search/solver';
import type { Wish } from '../model/constraints';

/** The moves as they were when the conflict was met, as far as its own slots go. */
function movesAt({ moves, constraints }: Solver, { wish, finding }: Conflict): Moves {
  const probe = new Map(moves);
  if (!wish || wish.need.supplied) return probe;
  const { target } = wish;
  const found = finding?.found;
  setMove(
    probe,
    target,
    found === target.current?.version
      ? undefined
      : constraints.source(target.package)?.byVersion.get(found ?? ''),
  );
  return probe;
}

function whyNotProvided({ constraints, held }: Solver, { target, need }: Wish): string | undefined {
  if (target.fixed) return `${need.name} ${target.fixed}`;
  if (held.has(target)) return undefined;
  const own = target.declaration ? undefined : constraints.ground.own.get(target.name);
  if (own) return `${need.name} ${own.origin}`;
  const fitting = [...(constraints.source(target.package)?.byVersion.values() ?? [])].filter(
    ({ version }) => fits(version, need.range),
  );
  const last = fitting.at(-1);
  if (!last) return `${target.package} has no such release`;
  return fitting.every(drawbackOf)
    ? `${target.package}@${last.version} is ${drawbackOf(last)}`
    : undefined;
}

function causeOf(solver: Solver, conflict: Conflict): Cause {
  const { constraints, held } = solver;
  const { owner, wish, slots } = conflict;
  const probe = movesAt(solver, conflict);
  const ahead = slots.find((slot) => slot !== owner);
  const why =
    wish && !wish.need.supplied && conflict.tooNew !== wish.target && whyNotProvided(solver, wish);
  if (why) return { kind: 'provider', why };
  const stuck = owner.fixed ?? (held.has(owner) ? undefined : owner.kept);
  if (stuck) return { kind: 'fixed', why: stuck };
  if (!wish)
    return {
      kind: 'apart',
      other: ahead?.name ?? '',
      version: (ahead && versionIn(probe, ahead)) ?? '',
    };
  const listing = constraints.source(owner.package);
  if (held.has(owner) || !listing) return { kind: 'asked for' };

  const refusals = (release: Release) => {
    probe.set(owner, release);
    const unmet = (wishes: Wish[]) =>
      wishes.filter((one) => one.target === wish.target && constraints.findingOf(one, probe));
    const own = unmet(
      constraints.wishes.place(
        owner,
        wish.workspace,
        constraints.forecast.ownNeeds(owner.package, release),
        false,
      ),
    );
    return own.length > 0 ? own : unmet(constraints.wishes.from(owner, probe));
  };
  const current = owner.current?.version ?? '0.0.0';
  const taking = solver.choices
    .for(owner, conflict, probe, 'never')
    .find((release) => !drawbackOf(release) && refusals(release).length === 0);
  if (taking)
    return {
      kind: 'further',
      version: taking.version,
      finding: constraints.someAt(owner, probe)[0]?.finding,
    };

  const newer = [...listing.stable, ...prereleasesOf(listing).slice(-1)].filter(
    ({ version }) => compareVersions(version, current) > 0,
  );
  const passedOver = newer.findLast(
    (release) => drawbackOf(release) && refusals(release).length === 0,
  );
  if (passedOver)
    return {
      kind: 'passed over',
      version: passedOver.version,
      drawback: drawbackOf(passedOver) ?? '',
    };
  const last =
    newer.findLast(({ version }) => isStable(version)) ??
    listing.byVersion.get(current) ??
    releaseOf(owner.current ?? wish.need.asker);
  const { need } = refusals(last).find((one) => one.need.kind === 'peer') ?? {};
  const asker = need?.isDeep ? label(need.asker) : undefined;
  return { kind: 'no release', last, range: need?.range, asker };
}

/** Call with no slot waived. Conflicts of one release of one package make one blocker. */
export function toBlockers(solver: Solver, conflicts: Conflict[]): Blocker[] {
  const chainOf = ({ wish, owner }: Conflict) =>
    wish?.need.chain() ?? [createInstance(owner.package, owner.current?.version)];
  const nearestFirst = sortBy(conflicts, (one) =>
    keyOf(one.owner.name, String(chainOf(one).length).padStart(6), one.finding?.peer),
  );
  return groupBy(nearestFirst, (one) => keyOf(one.owner.name, chainOf(one)[0]?.version)).map(
    (group) => {
      const unmet = group.flatMap((one) =>
        one.finding ? { finding: one.finding, chain: chainOf(one) } : [],
      );
      const levels = group.map(
        ({ finding }) => finding && solver.constraints.ground.foresee(finding)?.level,
      );
      return {
        package: group[0].owner.name,
        version: chainOf(group[0])[0]?.version,
        workspaces: workspacesOf(group.map(({ wish, tie }) => wish ?? tie ?? {})),
        unmet,
        cause: causeOf(solver, group[0]),
        onlyWarns: levels.every((level) => level === 'warn'),
      };
    },
  );
}

export const isProof = ({ unknown, gaveUp }: Failure): boolean => unknown.size === 0 && !gaveUp;

/** The failures that blame nobody, as a plan reports them. */
export const doubtsOf = (failures: Failure[]): Pick<Plan, 'unknown' | 'gaveUp'> => ({
  unknown: distinct(failures.flatMap(({ unknown }) => [...unknown])).sort(),
  gaveUp: distinct(
    failures.flatMap(({ gaveUp, blame }) => (gaveUp ? blame.owner.name : [])),
  ).sort(),
});
