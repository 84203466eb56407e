// How far one package can go today: the newest release that has a plan, and what blocks the latest.
import { peerNamed } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import { distinct, groupBy, keyOf } from '../../text/collections';
import { unlessRefused } from '../../text/errors';
import { type Listing, type Release, byAge } from '../fetching/releases';
import type { FindingKey } from '../findings/keys';
import type { Model } from '../model/model';
import type { Slot } from '../model/slots';
import { withOffers } from '../wishes/offers';
import type { NextStep } from '../plans/frameworks';
import { type Blocker, type LeftBehind, crossesMajor } from '../plans/plan';
import { type Goal, type Target, findTarget, isAhead, releaseFor } from '../wishes/targets';
import { surelyBlocking, worthPlanning } from '../wishes/earlier';
import type { TargetPlan } from '../wishes/to-targets';
import { planGoal } from '../wishes/upgrade';
import type { Declared } from './declared';
import { type Doubt, type Survey, type Trial, specFor, tryTarget } from './trials';

/** A package that moves with another. */
export interface Companion {
  name: string;
  to: string;
  isMajor: boolean;
}

/** The newest release that has a plan. */
export interface Way {
  version: string;
  /** What to type after `upgrade`. */
  spec: string;
  /** Every declared range takes it already, so the manager's own update would. */
  isInRange: boolean;
  companions: Companion[];
  /** Those that might have followed, and stay. */
  leftBehind: LeftBehind[];
  nextSteps: NextStep[];
}

export interface Row {
  name: string;
  /** Oldest first. */
  current: string[];
  latest: string;
  /** How many of the packages that are declared beside it have it as a peer. */
  askers: number;
  /** Those of the latest. */
  blockers: Blocker[];
  /** Why no release may take its place, as words that follow its name. */
  immovable?: string;
  way?: Way;
}

export interface Undecided {
  name: string;
  doubt: Doubt;
}

const versionOf = ({ current }: Slot) => current?.version ?? '';

/** Whether the slot's line has to change to get this release. */
function isBeyondRange(slot: Slot, { version }: Release): boolean {
  const range = parseSpec(slot.declaration?.spec ?? '', slot.name)?.range ?? '';
  return isRange(range) && !fits(version, range) && compareVersions(version, versionOf(slot)) > 0;
}

function wayIn(model: Model, target: Target, plan: TargetPlan): Way {
  const { edits, leftBehind, nextSteps } = plan;
  const { name, release, slots } = target;
  const moving = edits.filter((edit) => edit.move && !edit.temporary && edit.package !== name);
  const companions = groupBy(moving, (edit) => keyOf(edit.package, edit.move?.to)).map((same) => ({
    name: same[0].package,
    to: same[0].move?.to ?? '',
    isMajor: same.some(crossesMajor),
  }));
  const isInRange = !slots.some((slot) => isBeyondRange(slot, release));
  const spec = specFor(model, target);
  return { version: release.version, spec, isInRange, companions, leftBehind, nextSteps };
}

/** The target in each release before its own that would move some line forward, newest first. */
function olderTargets({ solution }: TargetPlan, target: Target, range?: string): Target[] {
  const releases = distinct(target.slots.flatMap((slot) => solution.candidates.forward(slot)));
  const isWanted = ({ version }: Release) => !range || !isRange(range) || fits(version, range);
  return releases
    .filter((release) => byAge(release, target.release) < 0 && isWanted(release))
    .sort((a, b) => byAge(b, a))
    .map((release) => ({
      ...target,
      release,
      older: [],
      slots: target.slots.filter((slot) => !isAhead(slot, release)),
    }));
}

/** The trial of the first target that is not blocked. `blocked` is the plan of a later release. */
async function firstNotBlocked(
  survey: Survey,
  targets: Target[],
  blocked: TargetPlan,
): Promise<Trial | undefined> {
  const { model, goal, options } = survey;
  // What the manager has refused for one release, it is not asked again for the next.
  const unmet = new Set<FindingKey>();
  for (let [choices, last] = [targets, blocked]; ;) {
    for (const { conflict } of surelyBlocking(last))
      if (conflict.constraint) unmet.add(conflict.constraint.key);
    const asking = { ...options, mayAsk: true, unmet };
    const [target, ...rest] = await model.source.run(() =>
      worthPlanning(model, goal, choices, last, asking),
    );
    const trial = target && (await tryTarget(survey, target));
    if (trial?.outcome !== 'blocked') return trial;
    [choices, last] = [rest, trial.plan];
  }
}

/** The blockers that `upgrade` would name, without those that the manager may take away. */
function blockersOf({ model, goal, options }: Survey, spec: string, plan: TargetPlan): Blocker[] {
  const open = new Set(plan.questions.findings);
  const isCertain = ({ onlyWarns, unmet }: Blocker) =>
    !onlyWarns && !unmet.every(({ finding }) => open.has(finding));
  const again = (wider: Goal) => planGoal(model, wider, options);
  return withOffers(plan.blockers.filter(isCertain), { ...goal, specs: [spec] }, again);
}

function rowOf(name: string, slots: Slot[], latest: Release): Row {
  const beside = slots.flatMap(({ users }) => [...users[0].root.dependencies.values()]);
  return {
    name,
    current: distinct(slots.map(versionOf)).sort(compareVersions),
    latest: latest.version,
    askers: distinct(beside.flatMap((one) => (peerNamed(one, name) ? one.name : []))).length,
    blockers: [],
  };
}

/** A patched package is not planned, but its owner will want to know of the release. */
function immovableRow({ name, range, slots }: Declared, listing: Listing): Row | undefined {
  const release = unlessRefused(() => releaseFor(name, range, listing, slots));
  if (!release || !slots.some((slot) => isBeyondRange(slot, release))) return undefined;
  return { ...rowOf(name, slots, release), immovable: slots[0].immovable };
}

/** Undefined if the package has no release beyond its ranges. */
export async function rowFor(survey: Survey, one: Declared): Promise<Row | Undecided | undefined> {
  const { model, goal } = survey;
  const { project, source } = model;
  const { name, range, slots } = one;
  const listing = await source.run(() => source.listingOf(slots[0].package));
  if (!listing) return { name, doubt: { kind: 'unanswered', names: [slots[0].package] } };
  if (slots.every(({ immovable }) => immovable)) return immovableRow(one, listing);
  const typed = range ? `${name}@${range}` : name;
  const target = await source.run(() =>
    unlessRefused(() => findTarget(project, source, goal, typed)),
  );
  if (typeof target === 'string') return { name, doubt: { kind: 'unanswered', names: [target] } };
  if (!target?.slots.some((slot) => isBeyondRange(slot, target.release))) return undefined;

  const latest = await tryTarget(survey, target);
  const isBlocked = latest.outcome === 'blocked';
  const best = isBlocked
    ? await firstNotBlocked(survey, olderTargets(latest.plan, target, range), latest.plan)
    : latest;
  if (typeof best?.outcome === 'object') return { name, doubt: best.outcome };
  const spec = `${name}@${target.release.version}`;
  const [reached] = best?.plan.targets ?? [];
  return {
    ...rowOf(name, target.slots, target.release),
    blockers: isBlocked ? await source.run(() => blockersOf(survey, spec, latest.plan)) : [],
    way: best && reached && wayIn(model, reached, best.plan),
  };
}
