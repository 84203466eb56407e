// Why a search could not end a conflict. A failure keeps its derivation: each option that was tried,
// with the failure that came of it.
import { lineOf } from '../../ranges/overlap';
import { groupBy } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Conflict } from '../model/conflicts';
import { type Moves, withMove } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Option } from './costs';
import { Grounds } from './grounds';
import type { Withheld } from './rules';

export interface Attempt extends Option {
  failure: Failure;
}

export interface Failure {
  conflict: Conflict;
  /** The options that were tried. Those that plainly leave the conflict as it is are not here. */
  attempts: Attempt[];
  withheld: (Option & { why: Withheld })[];
  /** The attempts that ended this conflict and failed on another, the most telling first. */
  further: Attempt[];
  /** The conflict that could not be ended, at the end of the most telling attempts. */
  culprit: Conflict;
  /** The slots whose present releases make it fail. Changing any other slot is of no use. */
  because: Grounds;
  /** Packages that the registry did not answer for. They may have a release that works. */
  unknown: Set<string>;
  /** The search ran out of budget. */
  gaveUp?: boolean;
  /** Set if a major was withheld somewhere in the derivation, which the user could ask for. */
  lacksLeave?: Withheld;
  /**
   * It comes from what only the wish on trial demands. If that is refused, the demand is dropped
   * again, so other searches can learn nothing from the failure.
   */
  restsOnTrial?: boolean;
}

export const failureOf = (conflict: Conflict): Failure => ({
  conflict,
  attempts: [],
  withheld: [],
  further: [],
  culprit: conflict,
  because: new Grounds(),
  unknown: new Set(),
});

/** Whether the failure shows that there is no way. Only then may a package be called a blocker. */
export const isProof = ({ unknown, gaveUp }: Failure): boolean => unknown.size === 0 && !gaveUp;

/** Whether the user could have the option by asking for it. */
export const isOnOffer = (why: Withheld): boolean => why !== 'old major' && why !== 'unsure';

export function addAttempt(failure: Failure, attempt: Attempt): void {
  const { because, unknown, lacksLeave, restsOnTrial } = attempt.failure;
  failure.attempts.push(attempt);
  failure.because.addAll(because, attempt.slot);
  for (const name of unknown) failure.unknown.add(name);
  failure.lacksLeave ??= lacksLeave;
  failure.restsOnTrial ||= restsOnTrial;
}

/** Whether a change of `slot` has led from one conflict to the same again, in other releases. */
function isSameQuarrel(one: Conflict, other: Conflict, slot: Slot): boolean {
  if (!one.constraint || !other.constraint)
    return (
      !one.constraint === !other.constraint && one.slots.every((slot) => other.slots.includes(slot))
    );
  const { provider } = one.constraint;
  if (one.owner !== other.owner || provider !== other.constraint.provider) return false;
  return slot !== provider || one.finding?.package === other.finding?.package;
}

/**
 * An installed package that cannot follow tells the most. A release that does not suit tells less,
 * since there are others, and a split family the least, since no range refuses it.
 */
const vagueness = ({ failure: { culprit } }: Attempt) =>
  culprit.constraint?.isLocked ? 0 : culprit.finding ? 1 : 2;

/** Picks the attempts that explain a failure, once all have been made. */
export function conclude(failure: Failure): Failure {
  const ended = failure.attempts.filter(
    ({ slot, release, cost, failure: next }) =>
      release &&
      cost !== 'back' &&
      (!isSameQuarrel(failure.conflict, next.conflict, slot) || next.further[0]?.slot.isDeep),
  );
  // A far major fails for many reasons that the nearest does not have.
  const lineIn = ({ release }: Attempt) => lineOf(release?.version ?? '');
  const nearest = groupBy(ended, ({ slot }) => slot).flatMap((same) =>
    same.filter((one) => lineIn(one) === lineIn(same[0])),
  );
  nearest.sort((a, b) => vagueness(a) - vagueness(b));
  failure.further = [...new Set([...nearest, ...ended])];
  // A family must follow, so the range that keeps it from doing so is to blame.
  const culprit = nearest[0]?.failure.culprit;
  failure.culprit = culprit?.finding ? culprit : failure.conflict;
  return failure;
}

/** Every conflict in the derivation. */
export function conflictsIn(failure: Failure): Conflict[] {
  const failures = new Set([failure]);
  for (const { attempts } of failures) for (const one of attempts) failures.add(one.failure);
  return Array.from(failures, ({ conflict }) => conflict);
}

/** A conflict that stays, with the search that could not end it, and the moves as they stood. */
export interface Stuck {
  conflict: Conflict;
  failure: Failure;
  moves: Moves;
  /** The release that was wished for, if it was one. */
  release?: Release;
}

/** Follows the derivation down to the culprit. */
export function culpritIn({ failure, moves }: Pick<Stuck, 'failure' | 'moves'>): Stuck {
  const { conflict, culprit, further } = failure;
  const [attempt] = further;
  if (!attempt || conflict === culprit) return { conflict, failure, moves };
  return culpritIn({ ...attempt, moves: withMove(moves, attempt.slot, attempt.release) });
}
