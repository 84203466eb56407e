// What can be upgraded today. Every answer comes from a plan of `upgrade`'s.
import { declaredIn } from './declared';
import { type Repair, repairsFor } from './repairable';
import { type Row, type Undecided, rowFor } from './rows';
import type { Survey } from './trials';

export interface Outdated {
  /** How many packages were looked at. */
  total: number;
  rows: Row[];
  undecided: Undecided[];
  repairs: Repair[];
}

/** The rows are planned side by side, so that none waits for another's packages. */
export async function findOutdated(
  survey: Survey,
  onProgress: (done: number, total: number) => void = () => {},
): Promise<Outdated> {
  const declared = declaredIn(survey.model.project, survey.goal);
  let done = 0;
  const planning = declared.map(async (one) => {
    const row = await rowFor(survey, one);
    onProgress(++done, declared.length);
    return row ?? [];
  });
  const whole = declared.filter(({ range }) => !range).flatMap(({ slots }) => slots);
  const [found, repairs] = await Promise.all([
    Promise.all(planning),
    repairsFor(survey, new Set(whole)),
  ]);
  const all = found.flat();
  return {
    total: declared.length,
    rows: all.filter((one): one is Row => !('doubt' in one)),
    undecided: all.filter((one) => 'doubt' in one),
    repairs,
  };
}

/** A release that the declared ranges take already is no news, so it does not count. */
export const isReady = ({ way }: Row): boolean => way !== undefined && !way.isInRange;
