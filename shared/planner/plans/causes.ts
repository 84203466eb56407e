// Why a conflict could not be ended, from the derivation of its failure.
import { label } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { compareVersions, lineOf } from '../../ranges/overlap';
import {
  DRAWBACKS,
  type Listing,
  type Release,
  drawbackOf,
  prereleasesOf,
} from '../fetching/releases';
import type { Conflict } from '../model/conflicts';
import { releaseOf } from '../model/copies';
import { type Moves, isMajor, versionIn, withMove } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import type { Option } from '../search/costs';
import { type Failure, type Stuck, isOnOffer } from '../search/failure';
import type { Solution } from '../search/wish';
import type { Cause, Unasked } from './plan';

/** The solution, with the moves as they stood when the search failed. */
type View = Omit<Solution, 'moves'> & { moves: Moves };

/** Some packages have thousands of nightly builds, and each may have dependencies to fetch. */
const MOST_PRERELEASES = 20;

/** The member that has gone to a major which this one does not have. */
export function droppedBy({ locksteps, moves }: View, slot: Slot): Slot | undefined {
  if (isMajor(slot, moves.get(slot))) return undefined;
  const leaders = locksteps.of(slot).flatMap(({ kind, other }) => {
    const release = moves.get(other);
    const hasLeft = kind === 'family' && release && isMajor(other, release);
    return hasLeft && !locksteps.counterpart(slot, release.version) ? other : [];
  });
  return leaders.sort((a, b) => a.name.length - b.name.length)[0];
}

/** Why a peer that is missing or too old cannot have a release in the range, if it cannot. */
function whyNotProvided(
  { project, source, requested, moves }: View,
  { provider, requirement }: Constraint,
): string | undefined {
  const { name, range } = requirement;
  if (provider.immovable) return `${name} ${provider.immovable}`;
  if (requested.has(provider)) return `${name} ${versionIn(moves, provider)} was asked for`;
  const own = provider.declaration ? undefined : project.own.get(provider.name);
  if (own) return `${name} ${own.origin}`;
  const all = [...(source.listingOf(provider.package)?.byVersion.values() ?? [])];
  const fitting = all.filter(({ version }) => fits(version, range));
  const last = fitting.at(-1);
  if (!last) return `${provider.package} has no such release`;
  const drawback = fitting.every(drawbackOf) && drawbackOf(last);
  return drawback ? `${provider.package}@${last.version} is ${DRAWBACKS[drawback]}` : undefined;
}

/** The constraints on the conflict's provider that the owner would break in another release. */
function refusalsOf(
  solution: View,
  { owner, provider, isAdvisory = false }: Constraint,
  release: Release,
) {
  const { constraints, checker, moves } = solution;
  const probe = withMove(moves, owner, release);
  const isUnmet = (one: Constraint) =>
    one.provider === provider && isAdvisory === !!one.isAdvisory && checker.findingOf(one, probe);
  // Its own peers go first, since they need nothing to be fetched.
  const own = constraints.ownOf(owner, probe).filter(isUnmet);
  return own.length > 0 ? own : constraints.between(owner, provider, probe).filter(isUnmet);
}

/** For an owner that is free to move. "No release" is said only once each has been looked at. */
function whyNoRelease(solution: View, constraint: Constraint, listing: Listing): Cause {
  const { owner } = constraint;
  const present = constraint.requirement.chain()[0]?.version ?? '0.0.0';
  const isNewer = ({ version }: Release) => compareVersions(version, present) > 0;
  const takesIt = (release: Release) => refusalsOf(solution, constraint, release).length === 0;
  const stable = listing.stable.filter(isNewer);
  const prereleases = prereleasesOf(listing).filter(isNewer);
  const last =
    stable.at(-1) ??
    listing.byVersion.get(present) ??
    releaseOf(owner.current ?? constraint.requirement.asker);

  const taking = stable.findLast((release) => !drawbackOf(release) && takesIt(release));
  if (taking) {
    const [other] = solution.checker.allAt(owner, withMove(solution.moves, owner, taking));
    return {
      kind: 'further',
      package: owner.name,
      version: taking.version,
      finding: other?.finding,
    };
  }
  const leader = droppedBy(solution, owner);
  const major = leader && lineOf(versionIn(solution.moves, leader) ?? '');
  if (leader && major) return { kind: 'dropped', leader: leader.name, major, last: last.version };

  // A prerelease that a later release has overtaken is no way forward.
  const tried = prereleases
    .filter(({ version }) => compareVersions(version, last.version) > 0)
    .slice(-MOST_PRERELEASES);
  const passedOver = stable.filter(drawbackOf).findLast(takesIt) ?? tried.findLast(takesIt);
  const drawback = passedOver && drawbackOf(passedOver);
  if (drawback) return { kind: 'passed over', version: passedOver.version, drawback };

  const refusals = refusalsOf(solution, constraint, last);
  const { requirement } = refusals.find((one) => one.requirement.kind !== 'copy') ?? {};
  const asker = requirement?.isDeep ? label(requirement.asker) : undefined;
  const hasMoved = !constraint.isLocked && present !== owner.current?.version;
  const onlyStable = tried.length < prereleases.length;
  return { kind: 'no release', last, range: requirement?.range, asker, onlyStable, hasMoved };
}

/** The major that was withheld first, on the way that the search would have liked best. */
function unaskedIn(failure: Failure, ends: (option: Option) => boolean) {
  let isFirst = true;
  for (let at: Failure | undefined = failure; at?.lacksLeave; isFirst = false) {
    const counts = (option: Option) => !isFirst || ends(option);
    const withheld = at.withheld.find((one) => isOnOffer(one.why) && counts(one));
    if (withheld) return withheld;
    at = at.further.find((one) => one.failure.lacksLeave && counts(one))?.failure;
  }
  return undefined;
}

function causeIn(solution: View, conflict: Conflict, failure: Failure): Cause | undefined {
  const { constraint, owner } = conflict;
  // The search may have turned a release down before it looked below it.
  const ends = ({ slot, release }: Option) =>
    !constraint ||
    slot.name !== owner.name ||
    slot.isDeep === true ||
    (release !== undefined && refusalsOf(solution, constraint, release).length === 0);

  const { slot, release, why } = unaskedIn(failure, ends) ?? {};
  if (slot && release && why && why !== 'old major' && why !== 'unsure') {
    // The failure may be that of a like conflict in another workspace.
    const workspace = failure.conflict === conflict ? undefined : constraint?.workspace;
    const { users } = workspace ? solution.project.slots.providing(workspace, slot.name) : slot;
    return {
      kind: 'unasked',
      package: slot.name,
      version: release.version,
      why,
      workspaces: users,
    };
  }
  const isAhead = (option: Option) =>
    option.slot.isDeep ||
    compareVersions(option.release?.version ?? '', versionIn(solution.moves, option.slot) ?? '') >
      0;
  const attempt = failure.further.find(
    (one) => isAhead(one) && (ends(one) || one.failure.further[0]?.slot.isDeep),
  );
  const version = attempt?.release?.version;
  const finding = attempt?.failure.culprit.finding;
  return attempt && version
    ? { kind: 'further', package: attempt.slot.name, version, finding }
    : undefined;
}

/** The major that the failure lacks leave for, if it does. */
export function unaskedMajor(
  solution: Solution,
  { conflict, failure, moves }: Stuck,
): Unasked | undefined {
  const cause = failure.lacksLeave && causeIn({ ...solution, moves }, conflict, failure);
  return cause?.kind === 'unasked' ? cause : undefined;
}

export function causeOf(settled: Solution, { conflict, failure, moves }: Stuck): Cause {
  const solution = { ...settled, moves };
  const { source, requested } = solution;
  const { owner, constraint, slots, tooNew } = conflict;
  const derived = causeIn(solution, conflict, failure);
  if (derived?.kind === 'unasked') return derived;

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
  if (derived) return derived;
  const listing = source.listingOf(owner.package);
  if (requested.has(owner) || !listing) return { kind: 'asked for' };
  return whyNoRelease(solution, constraint, listing);
}
