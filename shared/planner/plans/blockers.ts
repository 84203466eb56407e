// From the conflicts that the search could not end to what is wrong with each blocker.
import { createInstance, label, workspacesOf } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import type { Conflict } from '../model/conflicts';
import type { Blocker, Cause, Plan } from './plan';
import { type Release, drawbackOf, prereleasesOf } from '../fetching/releases';
import { releaseOf } from '../model/copies';
import { type Failure, setMove } from '../search/search';
import { type Moves, versionIn } from '../model/slots';
import type { Solver } from '../search/solver';
import type { Constraint } from '../model/constraints';

/** The moves as they were when the conflict was met, as far as its own slots go. */
function movesAt({ moves, checker }: Solver, { constraint, finding }: Conflict): Moves {
  const probe = new Map(moves);
  if (!constraint || constraint.requirement.supplied) return probe;
  const { provider } = constraint;
  const found = finding?.found;
  setMove(
    probe,
    provider,
    found === provider.current?.version
      ? undefined
      : checker.source.listingOf(provider.package)?.byVersion.get(found ?? ''),
  );
  return probe;
}

function whyNotProvided(
  { checker, requested }: Solver,
  { provider, requirement }: Constraint,
): string | undefined {
  if (provider.immovable) return `${requirement.name} ${provider.immovable}`;
  if (requested.has(provider)) return undefined;
  const own = provider.declaration ? undefined : checker.project.own.get(provider.name);
  if (own) return `${requirement.name} ${own.origin}`;
  const fitting = [
    ...(checker.source.listingOf(provider.package)?.byVersion.values() ?? []),
  ].filter(({ version }) => fits(version, requirement.range));
  const last = fitting.at(-1);
  if (!last) return `${provider.package} has no such release`;
  return fitting.every(drawbackOf)
    ? `${provider.package}@${last.version} is ${drawbackOf(last)}`
    : undefined;
}

function causeOf(solver: Solver, conflict: Conflict): Cause {
  const { checker, requested } = solver;
  const { owner, constraint, slots } = conflict;
  const probe = movesAt(solver, conflict);
  const ahead = slots.find((slot) => slot !== owner);
  const why =
    constraint &&
    !constraint.requirement.supplied &&
    conflict.tooNew !== constraint.provider &&
    whyNotProvided(solver, constraint);
  if (why) return { kind: 'provider', why };
  const stuck = owner.immovable ?? (requested.has(owner) ? undefined : owner.onlyIfNamed);
  if (stuck) return { kind: 'fixed', why: stuck };
  if (!constraint)
    return {
      kind: 'apart',
      other: ahead?.name ?? '',
      version: (ahead && versionIn(probe, ahead)) ?? '',
    };
  const listing = checker.source.listingOf(owner.package);
  if (requested.has(owner) || !listing) return { kind: 'asked for' };

  const refusals = (release: Release) => {
    probe.set(owner, release);
    const unmet = (constraints: Constraint[]) =>
      constraints.filter(
        (one) => one.provider === constraint.provider && checker.findingOf(one, probe),
      );
    const own = unmet(
      checker.constraints.place(
        owner,
        constraint.workspace,
        checker.forecast.ownRequirements(owner.package, release),
        false,
      ),
    );
    return own.length > 0 ? own : unmet(checker.constraints.from(owner, probe));
  };
  const current = owner.current?.version ?? '0.0.0';
  const taking = solver.candidates
    .for(owner, conflict, probe, 'never')
    .find((release) => !drawbackOf(release) && refusals(release).length === 0);
  if (taking)
    return {
      kind: 'further',
      version: taking.version,
      finding: checker.someAt(owner, probe)[0]?.finding,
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
    releaseOf(owner.current ?? constraint.requirement.asker);
  const { requirement } = refusals(last).find((one) => one.requirement.kind === 'peer') ?? {};
  const asker = requirement?.isDeep ? label(requirement.asker) : undefined;
  return { kind: 'no release', last, range: requirement?.range, asker };
}

/** Call with no slot waived. Conflicts of one release of one package make one blocker. */
export function toBlockers(solver: Solver, conflicts: Conflict[]): Blocker[] {
  const chainOf = ({ constraint, owner }: Conflict) =>
    constraint?.requirement.chain() ?? [createInstance(owner.package, owner.current?.version)];
  const nearestFirst = sortBy(conflicts, (one) =>
    keyOf(one.owner.name, String(chainOf(one).length).padStart(6), one.finding?.peer),
  );
  return groupBy(nearestFirst, (one) => keyOf(one.owner.name, chainOf(one)[0]?.version)).map(
    (group) => {
      const unmet = group.flatMap((one) =>
        one.finding ? { finding: one.finding, chain: chainOf(one) } : [],
      );
      const levels = group.map(
        ({ finding }) => finding && solver.checker.project.foresee(finding)?.level,
      );
      return {
        package: group[0].owner.name,
        version: chainOf(group[0])[0]?.version,
        workspaces: workspacesOf(
          group.map(({ constraint, lockstep }) => constraint ?? lockstep ?? {}),
        ),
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
