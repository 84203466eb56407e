// What a plan is asked for: a list of ranks, each with wishes. `settle` grants or refuses them.
import { fits } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { keyOf } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { FindingKey } from '../findings/keys';
import type { Checker, Conflict } from '../model/conflicts';
import type { Model } from '../model/model';
import { type Moves, versionIn } from '../model/moves';
import { isUnsure } from '../model/outcomes';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import type { Candidates } from './candidates';
import type { Stuck } from './failure';
import { type Rules, withheldBy } from './rules';
import type { Limits } from './search';
import type { Acceptance } from './state';

/** Lines that take one release together, and the releases that they may take, the best first. */
export interface Variable {
  slots: Slot[];
  /** Undefined stands for the version in the lockfile. */
  releases: (Release | undefined)[];
}

export type Wish = Partial<Pick<Limits, 'allows' | 'isFrozen' | 'downgrade' | 'budget'>> & {
  /** A wish is decided once. */
  id: string;
  /** Of the options that it `allows`, those that only the user can ask for. */
  offers?: Limits['allows'];
} &
  /** These conflicts end. With `everywhere`, no other workspace may have one like them either. */
  (
    | { kind: 'meets'; conflicts: Conflict[]; everywhere?: Acceptance }
    /** A finding that might stay ends. These constraints are behind it, and have one key. */
    | { kind: 'repairs'; constraints: Constraint[]; evenIfAccepted?: boolean }
    /**
     * The lines take the best of these releases that works. A wish that `holds` them keeps later
     * ones from changing them. One that only `starts` there lets its own search take others. If it
     * `isTold`, its refusal keeps the moves that it was tried with.
     */
    | ({ kind: 'takes'; as?: 'holds' | 'starts'; isTold?: boolean } & Variable)
  );

/** For a wish about a slot's move into one major. */
export const wishId = (what: 'nearer' | 'newest' | 'unmoved', slot: Slot, { version }: Release) =>
  keyOf(what, slot.order, lineOf(version));

/** The conflicts of a plan's own making, by how much they matter. */
export const GRADES = ['required', 'optional', 'in step', 'lesser'] as const;
export type Grade = (typeof GRADES)[number];

/** A grade stands for the wishes that its conflicts end. Wishes are listed as the moves stand. */
export type Rank = Grade | ((solution: Solution) => Iterable<Wish>);

export interface Problem {
  ranks: Rank[];
  rules?: Rules;
  /** No wish can have these grades of conflict. By default that is all which the ranks lack. */
  limits?: Grade[];
  targets?: Variable[];
  /** The slots that the user has named. They, the targets and the `held` ones change in no search. */
  requested?: Slot[];
  held?: Slot[];
  /** Constraints that must hold, though they are broken today. */
  required?: Constraint[];
}

/** What has been decided so far, with the means to ask what follows from it. */
export interface Solution extends Model {
  readonly moves: Moves & ReadonlyMap<Slot, Release>;
  readonly requested: ReadonlySet<Slot>;
  readonly fixed: ReadonlySet<Slot>;
  readonly required: ReadonlyMap<FindingKey, unknown>;
  readonly granted: ReadonlyMap<string, Wish>;
  /** A wish for releases has the failure of the best one, even if it has got another. */
  readonly refused: ReadonlyMap<string, Stuck>;
  readonly checker: Checker;
  readonly candidates: Candidates;
  readonly rules: Rules;
  /** The conflicts that the moves have, excused or not. */
  broken(): Conflict[];
}

/** Whether the manager is still to be asked if this conflict is one at all. */
export const isForManager = (solution: Solution, { constraint }: Conflict): boolean =>
  constraint !== undefined &&
  solution.rules.mayAsk?.(constraint.key) === true &&
  isUnsure(solution, constraint);

/**
 * pnpm lends a workspace an optional peer that only other workspaces declare. If all their lines move
 * to releases that suit, no copy that does not is left to lend.
 */
export function isBorrowed({ project, moves }: Solution, { constraint, finding }: Conflict) {
  if (!constraint || !finding?.optional || constraint.provider.declaration) return false;
  const { name, range } = constraint.requirement;
  if (project.uses(constraint.workspace, name)) return false;
  const lent = project.graph.workspaces
    .filter(({ root }) => root.dependencies.get(name)?.version === finding.found)
    .map((lender) => moves.get(project.slots.of(lender, name)));
  return lent.length > 0 && lent.every((release) => release && fits(release.version, range));
}

/** Why a family's member may not follow to the version of the one that is ahead. */
export function whyNotInStep({ locksteps, moves, rules }: Solution, { slots }: Conflict) {
  const [slot, ahead] = slots;
  const release = slot && ahead && locksteps.counterpart(slot, versionIn(moves, ahead) ?? '');
  return slot && withheldBy(rules, { slot, release });
}

/** A family must follow, unless both members are targets, or the one that is behind may not move. */
export function gradeOf(solution: Solution, conflict: Conflict): Grade {
  const { finding, slots, isOptional } = conflict;
  if (!finding && slots.every((slot) => solution.requested.has(slot))) return 'in step';
  if (!finding) return whyNotInStep(solution, conflict) ? 'lesser' : 'required';
  const onlyWarns = solution.project.foresee(finding)?.level === 'warn';
  if (onlyWarns || isBorrowed(solution, conflict) || isForManager(solution, conflict))
    return 'lesser';
  return isOptional ? 'optional' : 'required';
}
