// The ways past a blocker that the user can ask for: a major that a plan does not take unasked, or a
// release with a drawback. An offer is planned before it is made.
import { lineOf } from '../../ranges/overlap';
import { isStable } from '../../ranges/specs';
import { distinct, groupBy } from '../../text/collections';
import { unlessRefused } from '../../text/errors';
import { splitSpec } from '../../text/words';
import {
  type Blocker,
  type LeftBehind,
  type Offer,
  type Plan,
  isSure,
  isTwice,
} from '../plans/plan';
import type { Goal } from './targets';

/** Each major that is added may show another. */
const MOST_ROUNDS = 5;

/** Each offer for a single blocker takes a plan of its own. */
const MOST_OFFERS = 4;

/** What the blocker's cause asks for, which has not been planned. */
export function offerIn({ package: name, cause }: Obstacle): Offer | undefined {
  if (cause.kind === 'passed over') {
    const mayBeAsked = cause.drawback === 'prerelease' || cause.drawback === 'deprecated';
    return mayBeAsked ? { specs: [`${name}@${cause.version}`], workspaces: [] } : undefined;
  }
  if (cause.kind !== 'unasked' || cause.why === 'kept') return undefined;
  const { version, why, workspaces } = cause;
  if (why === 'outside') return { specs: [], workspaces: workspaces.map(({ path }) => path) };
  const range = isStable(version) ? lineOf(version) : version;
  return { specs: [`${cause.package}@${range}`], workspaces: [] };
}

/** If two wishes name one package, the first stands. */
export function joined(offers: Offer[]): Offer {
  const specs = offers.flatMap((offer) => offer.specs);
  const names = specs.map((spec) => splitSpec(spec).name);
  return {
    specs: specs.filter((_, at) => names.indexOf(names[at] ?? '') === at),
    workspaces: distinct(offers.flatMap(({ workspaces }) => workspaces)),
  };
}

const isMajor = ({ cause }: Obstacle) => cause.kind === 'unasked' && cause.why !== 'kept';

/** What stands in the way of a plan. Each may ask for a major. */
type Obstacle = Pick<Blocker, 'package' | 'cause'>;

/** Undefined unless the goal, with the offer, has none of the obstacles that `left` finds. */
function planned(
  goal: Goal,
  group: Obstacle[],
  left: (result: Plan) => Obstacle[],
  plan: (goal: Goal) => Plan,
): Offer | undefined {
  let offer = joined(group.flatMap((one) => offerIn(one) ?? []));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const specs = [...goal.specs, ...offer.specs];
    const result = plan({ ...goal, specs, workspaces: [...goal.workspaces, ...offer.workspaces] });
    const fresh = left(result);
    if (fresh.length === 0) return isSure(result) ? offer : undefined;
    const more = joined([offer, ...fresh.flatMap((one) => offerIn(one) ?? [])]);
    const size = (one: Offer) => one.specs.length + one.workspaces.length;
    if (!fresh.every(isMajor) || size(more) === size(offer)) return undefined;
    offer = more;
  }
  return undefined;
}

const blocking = ({ blockers }: Plan) => blockers.filter(({ onlyWarns }) => !onlyWarns);

/** The blockers with their offers. The majors share one, if they can. */
export function withOffers(blockers: Blocker[], goal: Goal, plan: (goal: Goal) => Plan): Blocker[] {
  const offers = new Map<Blocker, Offer>();
  function offerFor(group: Blocker[]): void {
    const others = blockers.filter(
      (one) => !group.some(({ package: name }) => name === one.package),
    );
    const isFresh = (one: Blocker) => !others.some((other) => other.package === one.package);
    const left = (result: Plan) => blocking(result).filter(isFresh);
    const offer = unlessRefused(() => planned(goal, group, left, plan));
    if (offer) for (const blocker of group) offers.set(blocker, offer);
  }
  // `--add` would add whatever else the command names.
  const open = blockers.filter((one) => !one.onlyWarns && offerIn(one) && !goal.add);
  const majors = open.filter(isMajor);
  if (majors.length > 1) offerFor(majors);
  for (const blocker of open.filter((one) => !offers.has(one)).slice(0, MOST_OFFERS))
    offerFor([blocker]);
  return blockers.map((blocker) => ({ ...blocker, offer: offers.get(blocker) }));
}

const asObstacle = ({ leader, unasked }: LeftBehind): Obstacle => ({
  package: leader,
  cause: unasked ?? { kind: 'asked for' },
});

/**
 * What a plan leaves behind, with the majors that would keep a split package one copy. Without a goal,
 * the offer names the package too.
 */
export function withJoins(
  { leftBehind }: Plan,
  goal: Goal | undefined,
  plan: (goal: Goal) => Plan,
): LeftBehind[] {
  const offers = new Map<LeftBehind, Offer>();
  const open = leftBehind.filter((one) => isTwice(one) && isMajor(asObstacle(one)));
  for (const group of groupBy(open, ({ name }) => name).slice(0, MOST_OFFERS)) {
    const [first] = group;
    const isOfGroup = (one: LeftBehind) =>
      isTwice(one) && group.some(({ name, leader }) => one.name === name && one.leader === leader);
    const left = (result: Plan) => [
      ...blocking(result),
      ...result.leftBehind.filter(isOfGroup).map(asObstacle),
    ];
    const isOwn = group.some(({ name, unasked }) => unasked?.package === name);
    const named = goal || isOwn || !('found' in first) ? [] : [`${first.name}@${first.found}`];
    const start = goal ?? { specs: named, workspaces: [] };
    const offer = start.add
      ? undefined
      : unlessRefused(() => planned(start, group.map(asObstacle), left, plan));
    if (offer)
      for (const one of group) offers.set(one, { ...offer, specs: [...named, ...offer.specs] });
  }
  return leftBehind.map((one) => ({ ...one, offer: offers.get(one) }));
}
