// The wishes that findings end which a plan might leave as they are.
import type { Workspace } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import { compareVersions } from '../../ranges/overlap';
import { type Some, ensure, groupBy, keyOf } from '../../text/collections';
import type { Release } from '../fetching/releases';
import { splitBy } from '../findings/begun';
import { type FindingKey, exceptedIn, isPlannable, keyOfFinding } from '../findings/keys';
import { releaseOf } from '../model/copies';
import type { Model } from '../model/model';
import { NO_MOVES } from '../model/moves';
import type { Constraint } from '../model/placing';
import { type Slot, isMovable } from '../model/slots';
import type { Solution, Wish } from '../search/wish';

/** The findings that name one package and one peer in one workspace. */
export interface Task {
  findings: Some<Judged>;
  key: FindingKey;
  /** The constraints behind them, as the lockfile has them. */
  unmet: Some<Constraint>;
}

export function tasksFor({ constraints, checker }: Solution, findings: Judged[]): Task[] {
  const owners = new Map<Workspace | undefined, Slot[]>();
  return groupBy(findings, keyOfFinding).flatMap((same) => {
    const [{ workspace }] = same;
    const key = keyOfFinding(same[0]);
    const [first, ...more] = ensure(owners, workspace, () =>
      constraints.ownersIn(workspace ? [workspace] : []),
    )
      .flatMap((owner) => constraints.withKey(owner, key, NO_MOVES))
      .filter((one) => checker.findingOf(one, NO_MOVES));
    return first ? { findings: same, key, unmet: [first, ...more] } : [];
  });
}

/** What has become of these constraints, which change with their owner's release. */
export const nowOf = ({ constraints, moves }: Solution, before: Constraint[]): Constraint[] =>
  before.flatMap((one) => constraints.successorsOf(one, moves));

export const isMet = (solution: Solution, { unmet }: Task): boolean =>
  nowOf(solution, unmet).every((one) => !solution.checker.findingOf(one, solution.moves));

/** The lines that have split a singleton, if all of them can move. */
export function slotsSplit({ project }: Model, finding: Judged): Slot[] {
  const slots = splitBy(project.graph, finding).map(({ workspace, name }) =>
    project.slots.of(workspace, name),
  );
  return slots.every(isMovable) ? slots : [];
}

/** The newest of the releases that these lines have. */
export function newestOf({ source }: Model, slots: Slot[], moves = NO_MOVES): Release | undefined {
  const copies = slots.flatMap(
    (slot) => moves.get(slot) ?? (slot.current ? releaseOf(slot.current) : []),
  );
  const newest = copies.sort((a, b) => compareVersions(a.version, b.version)).at(-1);
  const listing = slots[0] && source.listingOf(slots[0].package);
  return newest && (listing?.byVersion.get(newest.version) ?? newest);
}

type Means = Pick<Wish & { kind: 'repairs' }, 'downgrade' | 'isFrozen' | 'evenIfAccepted'>;

export function repairing(constraints: Some<Constraint>, means: Means = {}): Wish {
  const [{ key, owner }] = constraints;
  const id = keyOf('repairs', key, owner.order, means.downgrade);
  return { id, kind: 'repairs', constraints, ...means };
}

/**
 * `upgrade react@19` in a project that has react 19 means "finish this move". That includes what
 * the baseline holds against it.
 */
export function inherited({ project, constraints, moves, requested }: Solution): Wish[] {
  const held = project.verdict.accepted.filter((one) => one.inherited && isPlannable(one));
  const keys = new Set(held.map(keyOfFinding));
  return [...requested]
    .flatMap((slot) => (keys.size === 0 || moves.has(slot) ? [] : constraints.around(slot, moves)))
    .filter(
      ({ key, owner, provider }) => keys.has(key) && !moves.has(owner) && !moves.has(provider),
    )
    .map((constraint) => repairing([constraint]));
}

/**
 * Likewise `upgrade kit@1.0.0` in a project that has that version updates a deep package of kit's,
 * if an exception is then needless. No line changes for that.
 */
export function excepted({ project, constraints, moves, requested }: Solution): Wish[] {
  const keys = new Set(exceptedIn(project.verdict).map(keyOfFinding));
  const means = { evenIfAccepted: true, isFrozen: ({ isDeep }: Slot) => !isDeep };
  return [...requested]
    .flatMap((slot) => (keys.size === 0 || moves.has(slot) ? [] : constraints.from(slot, moves)))
    .filter(({ key }) => keys.has(key))
    .map((constraint) => repairing([constraint], means));
}

/** If an override moves react, its plugins follow where they can, though no verdict asks it. */
export function* overridden(solution: Solution): Iterable<Wish> {
  const { project, checker, constraints, moves, refused } = solution;
  if (project.graph.settings.overrides.entries.size === 0) return;
  const soft = [...moves.keys()].flatMap((slot) => constraints.around(slot, moves));
  const quarrels = groupBy(soft.filter(checker.isSoft), ({ owner, provider }) =>
    keyOf(owner.order, provider.order),
  );
  for (const quarrel of quarrels) {
    for (const constraint of quarrel) {
      if (!checker.findingOf(constraint, moves)) continue;
      const wish = repairing([constraint], { isFrozen: (slot) => slot === constraint.provider });
      yield wish;
      // If one package below an owner cannot follow, little is won by trying the others.
      if (refused.has(wish.id)) break;
    }
  }
}
