// Turns the conflicts that the search could not end into blockers, each with the cause to report.
import { createInstance, label, workspacesOf } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import {
  DRAWBACKS,
  type Listing,
  type Release,
  drawbackOf,
  prereleasesOf,
} from '../fetching/releases';
import type { Conflict } from '../model/conflicts';
import type { Constraint } from '../model/constraints';
import { releaseOf } from '../model/copies';
import { type Moves, versionIn, withMove } from '../model/slots';
import type { Failure } from '../search/failure';
import type { Solution } from '../search/solver';
import type { Blocker, Cause, Plan } from './plan';

/** The moves, with the provider in the release that it had when the conflict was met. */
function movesAt({ moves, source }: Solution, { constraint, finding }: Conflict): Moves {
  if (!constraint || constraint.requirement.supplied) return moves;
  const { provider } = constraint;
  const found = finding?.found;
  const release =
    found === provider.current?.version
      ? undefined
      : source.listingOf(provider.package)?.byVersion.get(found ?? '');
  return withMove(moves, provider, release);
}

/** Why a peer that is missing or too old cannot have a release in the range, if it cannot. */
function whyNotProvided(
  { project, source, requested }: Solution,
  { provider, requirement }: Constraint,
): string | undefined {
  if (provider.immovable) return `${requirement.name} ${provider.immovable}`;
  if (requested.has(provider)) return undefined;
  const own = provider.declaration ? undefined : project.own.get(provider.name);
  if (own) return `${requirement.name} ${own.origin}`;
  const all = [...(source.listingOf(provider.package)?.byVersion.values() ?? [])];
  const fitting = all.filter(({ version }) => fits(version, requirement.range));
  const last = fitting.at(-1);
  if (!last) return `${provider.package} has no such release`;
  const drawback = fitting.every(drawbackOf) && drawbackOf(last);
  return drawback ? `${provider.package}@${last.version} is ${DRAWBACKS[drawback]}` : undefined;
}

/** The constraints on the conflict's provider that the owner would break in another release. */
function refusalsOf(
  { constraints, forecast, checker }: Solution,
  { owner, provider, workspace }: Constraint,
  moves: Moves,
  release: Release,
): Constraint[] {
  const probe = withMove(moves, owner, release);
  const isUnmet = (one: Constraint) => one.provider === provider && checker.findingOf(one, probe);
  // Its own peers go first, since they need nothing to be fetched.
  const peers = forecast.ownRequirements(owner.package, release);
  const own = constraints.place(owner, workspace, peers, false).filter(isUnmet);
  return own.length > 0 ? own : constraints.from(owner, probe).filter(isUnmet);
}

/** For an owner that is free to move: why none of its releases ends the conflict. */
function whyNoRelease(
  solution: Solution,
  conflict: Conflict,
  constraint: Constraint,
  listing: Listing,
): Cause {
  const { checker, candidates } = solution;
  const { owner } = conflict;
  const moves = movesAt(solution, conflict);
  const refusals = (release: Release) => refusalsOf(solution, constraint, moves, release);
  const takesIt = (release: Release) => refusals(release).length === 0;

  const offered = candidates.for(owner, conflict, moves, 'never');
  const taking = offered.find((release) => !drawbackOf(release) && takesIt(release));
  if (taking) {
    const finding = checker.firstAt(owner, withMove(moves, owner, taking))?.finding;
    return { kind: 'further', version: taking.version, finding };
  }

  const current = owner.current?.version ?? '0.0.0';
  const newer = [...listing.stable, ...prereleasesOf(listing).slice(-1)].filter(
    ({ version }) => compareVersions(version, current) > 0,
  );
  const passedOver = newer.findLast((release) => drawbackOf(release) && takesIt(release));
  const drawback = passedOver && drawbackOf(passedOver);
  if (drawback) return { kind: 'passed over', version: passedOver.version, drawback };

  const last =
    newer.findLast(({ version }) => isStable(version)) ??
    listing.byVersion.get(current) ??
    releaseOf(owner.current ?? constraint.requirement.asker);
  const { requirement } = refusals(last).find((one) => one.requirement.kind === 'peer') ?? {};
  const asker = requirement?.isDeep ? label(requirement.asker) : undefined;
  return { kind: 'no release', last, range: requirement?.range, asker };
}

function causeOf(solution: Solution, conflict: Conflict): Cause {
  const { source, moves, requested } = solution;
  const { owner, constraint, slots, tooNew } = conflict;
  const isProviderBehind =
    constraint && !constraint.requirement.supplied && tooNew !== constraint.provider;
  const why = isProviderBehind && whyNotProvided(solution, constraint);
  if (why) return { kind: 'provider', why };

  const stuck = owner.immovable ?? (requested.has(owner) ? undefined : owner.onlyIfNamed);
  if (stuck) return { kind: 'immovable', why: stuck };
  if (!constraint) {
    const ahead = slots.find((slot) => slot !== owner);
    const version = (ahead && versionIn(moves, ahead)) ?? '';
    return { kind: 'apart', other: ahead?.name ?? '', version };
  }
  const listing = source.listingOf(owner.package);
  if (requested.has(owner) || !listing) return { kind: 'asked for' };
  return whyNoRelease(solution, conflict, constraint, listing);
}

/** The conflicts of one release of one package make one blocker. No slot may still be blocked. */
export function toBlockers(solution: Solution, conflicts: Conflict[]): Blocker[] {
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
        ({ finding }) => finding && solution.project.foresee(finding)?.level,
      );
      return {
        package: group[0].owner.name,
        version: chainOf(group[0])[0]?.version,
        workspaces: workspacesOf(
          group.map(({ constraint, lockstep }) => constraint ?? lockstep ?? {}),
        ),
        unmet,
        cause: causeOf(solution, group[0]),
        onlyWarns: levels.every((level) => level === 'warn'),
      };
    },
  );
}

/** What kept the failures from proving anything, as a plan reports it. */
export const doubtsOf = (failures: Failure[]): Pick<Plan, 'unknown' | 'gaveUp'> => ({
  unknown: distinct(failures.flatMap(({ unknown }) => [...unknown])).sort(),
  gaveUp: distinct(
    failures.flatMap(({ gaveUp, blame }) => (gaveUp ? blame.owner.name : [])),
  ).sort(),
});
