// Turns settled wishes into a plan. Nothing here knows in which order they were decided.
import { type Stuck, culpritIn, isProof } from '../search/failure';
import type { Solution } from '../search/wish';
import { blockersIn, doubtsIn } from './blockers';
import { type EditOptions, toEdits } from './edits';
import { nextSteps } from './frameworks';
import { leftBehind, onlySplits } from './left-behind';
import type { HeldBack, LeftBehind, Plan } from './plan';

/** What the wishes of one command add to the moves. */
export interface Outcome extends EditOptions {
  /** The conflicts that stay, or that stand in the way forward. */
  stuck: Stuck[];
  /** The targets that do not get their newest release, with the failure of that. */
  heldBack?: (Omit<HeldBack, 'blockers'> & { stuck: Stuck })[];
  left: LeftBehind[];
}

export function describe(solution: Solution, outcome: Outcome): Plan {
  const { stuck, heldBack = [], left } = outcome;
  const breaking = stuck.filter((one) => one.conflict.finding && !onlySplits(solution, one));
  const blockers = blockersIn(solution, breaking);
  return {
    ...doubtsIn([...breaking, ...heldBack.map((one) => one.stuck)]),
    blockers,
    edits: toEdits(solution, outcome),
    heldBack: heldBack.flatMap(({ stuck: one, name, newest }) =>
      isProof(one.failure)
        ? { name, newest, blockers: blockersIn(solution, [culpritIn(one)]) }
        : [],
    ),
    leftBehind: leftBehind(solution, stuck, blockers, left),
    nextSteps: nextSteps(solution),
  };
}
