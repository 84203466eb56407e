// Finding the newest release that has a plan, among hundreds. A plan for each would take too long, so
// one wish asks for the best of them, with all that would block as its limits.
import { lineOf } from '../../ranges/overlap';
import { ensure, groupBy, keyOf } from '../../text/collections';
import type { Model } from '../model/model';
import { has, recurring } from '../search/choose';
import { isProof } from '../search/failure';
import { settle } from '../search/settle';
import type { Goal, Target } from './targets';
import { type TargetPlan, type UpgradeOptions, blocking, limitsFor } from './to-targets';

/** The conflicts that block a plan, whatever the manager may answer. */
export function surelyBlocking(plan: TargetPlan) {
  const open = new Set(plan.questions.findings);
  return blocking(plan).filter(({ conflict: { finding } }) => finding && !open.has(finding));
}

/** All that the target's release asks of a workspace, as one text. */
const rangesOf = ({ forecast }: Model, { slots: [slot], release }: Target) =>
  (slot ? forecast.of(slot.package, release, slot.current).requirements : [])
    .map(({ asker, name, range, optional }) => keyOf(asker.name, name, range, optional))
    .join();

/**
 * The choices from the first that may have a plan. The wish takes any major for an optional peer, and
 * a plan does not, so that one is still to be planned. `blocked` is the plan of a later release.
 */
export function worthPlanning(
  model: Model,
  goal: Goal,
  choices: Target[],
  blocked: TargetPlan,
  options: UpgradeOptions,
): Target[] {
  // The limits depend on the major, and on which lines are behind it.
  const limitsOf = ({ release, slots }: Target) => keyOf(lineOf(release.version), slots.length);
  const asks = new Map<Target, string>();
  const asksOf = (target: Target) => ensure(asks, target, () => rangesOf(model, target));
  const known = blocked.targets.flatMap((target) =>
    surelyBlocking(blocked).map(({ failure }) => {
      const recurs = recurring(failure, target.slots, target.release);
      // Which majors an optional peer may have depends on all that the target has brought about.
      const isAlike = (one: Target) => !failure.lacksLeave || asksOf(one) === asksOf(target);
      return (one: Target) =>
        limitsOf(one) === limitsOf(target) && recurs(one.release) && isAlike(one);
    }),
  );
  const open = choices.filter((one) => !known.some((isBlocked) => isBlocked(one)));
  for (const same of groupBy(open, limitsOf)) {
    const [first] = same;
    const { slots } = first;
    const releases = same.map(({ release }) => release);
    const { moves, refused, granted } = settle(model, {
      ...limitsFor(model, goal, [first], options),
      limits: ['required', 'optional'],
      ranks: [() => [{ id: 'any', kind: 'takes', slots, releases, allows: () => true }]],
    });
    const { failure } = refused.get('any') ?? {};
    const isGranted = ({ release }: Target) => granted.has('any') && has(moves, slots, release);
    const found = same.find(isGranted) ?? (failure && !isProof(failure) ? first : undefined);
    if (found) return open.slice(open.indexOf(found));
  }
  return [];
}
