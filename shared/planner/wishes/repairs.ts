// The wishes that findings end which a plan might leave as they are.
import type { Graph, Workspace } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import { versionsOf } from '../../rules/duplicate';
import { type Some, distinct, ensure, groupBy, keyOf } from '../../text/collections';
import { splitBy } from '../findings/begun';
import { type FindingKey, exceptedIn, inheritedIn, keyOfFinding } from '../findings/keys';
import { NO_MOVES } from '../model/moves';
import { isOverridden } from '../model/outcomes';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import { isLockedApart, joiningEdit } from '../plans/overrides';
import type { Option } from '../search/costs';
import type { Solution, Wish } from '../search/wish';

/** The findings that name one package and one peer in one workspace. */
export interface Task {
  findings: Some<Judged>;
  key: FindingKey;
  /** The constraints behind them, as the lockfile has them. */
  unmet: Some<Constraint>;
}

const isAboutCopy = ({ requirement, workspace }: Constraint, finding: Judged) =>
  requirement.kind === 'copy' &&
  requirement.name === finding.peer &&
  workspace === finding.workspace;

/** Whether the finding is a duplicate in which some package has a version of its own. */
export const isDeepDuplicate = (graph: Graph, finding: Judged): boolean =>
  finding.rule === 'duplicate' &&
  distinct(versionsOf(finding)).length > 1 &&
  splitBy(graph, finding).length === 0;

export function tasksFor(today: Solution, findings: Judged[]): Task[] {
  const { constraints, checker } = today;
  const owners = new Map<Workspace | undefined, Slot[]>();
  return groupBy(findings, keyOfFinding).flatMap((same) => {
    const [{ workspace }] = same;
    const behind = (owner: Slot) =>
      same[0].rule === 'duplicate'
        ? constraints.from(owner, NO_MOVES).filter((one) => isAboutCopy(one, same[0]))
        : constraints
            .withKey(owner, keyOfFinding(same[0]), NO_MOVES)
            .filter((one) => checker.findingOf(one, NO_MOVES));
    const [first, ...more] = ensure(owners, workspace, () =>
      constraints.ownersIn(workspace ? [workspace] : []),
    ).flatMap(behind);
    if (!first) return [];
    const unmet: Some<Constraint> = [first, ...more];
    const isOthers = same[0].copies && !unmet.some((one) => isLockedApart(today, one));
    return isOthers ? [] : { findings: same, key: first.key, unmet };
  });
}

/** What has become of these constraints, which change with their owner's release. */
export const nowOf = ({ constraints, moves }: Solution, before: Constraint[]): Constraint[] =>
  before.flatMap((one) => constraints.successorsOf(one, moves));

export const isMet = (solution: Solution, { unmet }: Task): boolean =>
  nowOf(solution, unmet).every(
    (one) =>
      !solution.checker.findingOf(one, solution.moves) &&
      (!isLockedApart(solution, one) || joiningEdit(solution, one)),
  );

type Means = Pick<
  Wish & { kind: 'repairs' },
  'downgrade' | 'isFrozen' | 'evenIfAccepted' | 'allows' | 'offers' | 'budget'
>;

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
  const keys = new Set(inheritedIn(project.verdict).map(keyOfFinding));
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

/**
 * A baseline entry knows no range. If a new builder wants vitest ^4.0.8 where the old one wanted ^3,
 * the entry for 4.0.4 would hide that a patch ends the conflict.
 */
export function renewed({ project, constraints, checker, moves }: Solution): Wish[] {
  const ranges = new Map(inheritedIn(project.verdict).map((one) => [keyOfFinding(one), one.range]));
  const allows = ({ cost }: Option) => cost !== 'major';
  return (ranges.size > 0 ? [...moves.keys()] : [])
    .flatMap((slot) => constraints.from(slot, moves))
    .filter(({ key, requirement }) => ranges.has(key) && ranges.get(key) !== requirement.range)
    .filter((constraint) => checker.findingOf(constraint, moves)?.found)
    .map((constraint) => repairing([constraint], { allows }));
}

/** If an override moves react, its plugins follow where they can, though no verdict asks it. */
export function* overridden(solution: Solution): Iterable<Wish> {
  const { project, checker, constraints, moves, refused } = solution;
  if (project.graph.settings.overrides.entries.size === 0) return;
  const soft = [...moves.keys()].flatMap((slot) => constraints.around(slot, moves));
  const quarrels = groupBy(
    soft.filter((one) => isOverridden(solution, one)),
    ({ owner, provider }) => keyOf(owner.order, provider.order),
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
