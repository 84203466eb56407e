import type { Conflict } from '../model/conflicts';
import type { Slot } from '../model/slots';

/** Why a search could not end a conflict. */
export interface Failure {
  /** The slots whose present releases make it fail. Changing any other slot is of no use. */
  because: Set<Slot>;
  /** The conflict that nothing could end, when each slot had the release that it prefers most. */
  blame: Conflict;
  /** Packages that the registry did not answer for. They may have a release that works. */
  unknown: Set<string>;
  /** The slots that failed on a package deep below them. Only for these can a deep update help. */
  deep: Set<Slot>;
  /** The search ran out of budget. */
  gaveUp?: boolean;
  /**
   * It comes from a constraint that is required only for this one attempt. If the attempt fails,
   * that constraint is dropped again, so other searches can learn nothing from the failure.
   */
  restsOnTrial?: boolean;
}

/** Whether the failure shows that there is no way. Only then may a package be called a blocker. */
export const isProof = ({ unknown, gaveUp }: Failure): boolean => unknown.size === 0 && !gaveUp;
