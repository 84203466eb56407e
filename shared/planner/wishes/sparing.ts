// The wishes for a small plan. Each says what its trial may do to the other moves, so that none is
// granted at the cost of a higher one, or of an equal that holds.
import { compareVersions, lineOf } from '../../ranges/overlap';
import type { Release } from '../fetching/releases';
import { isMajor } from '../model/moves';
import type { Slot } from '../model/slots';
import { isTypes } from '../model/types';
import type { Option } from '../search/costs';
import { type Solution, type Wish, wishId } from '../search/wish';

/** A wish that a plan can do without gets a small part of the budget. */
export const NICETY = 500;
const budget = NICETY;

const isDear = (slot: Slot, release: Release) =>
  slot.declaration && isMajor(slot, release) && !isTypes(slot.package);

const isInMajorOf = ({ version }: Release, other?: Release) =>
  other !== undefined && lineOf(version) === lineOf(other.version);

/** The earliest first. A move that has had its turn and is still there is `needed`. */
function* freeMoves({ moves, fixed, source }: Solution, needed = new Set<Slot>()) {
  for (const slot of source.lacksNothing() ? [...moves.keys()] : []) {
    const release = moves.get(slot);
    if (release && !fixed.has(slot)) yield [slot, release] as const;
    if (moves.get(slot) === release) needed.add(slot);
  }
}

/** The releases in the major of a line's move that are preferred to it. */
function betterThan({ candidates }: Solution, slot: Slot, release?: Release): Release[] {
  const all = slot.declaration && release ? candidates.forward(slot) : [];
  const before = all.slice(0, Math.max(all.indexOf(release as Release), 0));
  return before.filter((one) => isInMajorOf(one, release));
}

/** Whether the option takes a move back, or gives it a release that is preferred. */
const isNoWorse = (solution: Solution, { slot, release }: Option): boolean =>
  !release || betterThan(solution, slot, solution.moves.get(slot)).includes(release);

/** A line keeps its major, or takes a nearer one. Others may take any release in theirs for that. */
export function* nearerMajors(solution: Solution): Iterable<Wish> {
  const needed = new Set<Slot>();
  let trying: readonly [Slot, Release];
  function allows({ slot, release, cost }: Option): boolean {
    const taken = slot === trying[0] ? trying[1] : solution.moves.get(slot);
    if (taken && needed.has(slot) && isDear(slot, taken)) return isInMajorOf(taken, release);
    if (cost !== 'major' || !release) return true;
    return (
      !!taken && !isInMajorOf(taken, release) && compareVersions(release.version, taken.version) < 0
    );
  }
  for (trying of freeMoves(solution, needed)) {
    const [slot, release] = trying;
    if (!isDear(slot, release)) continue;
    const id = wishId('nearer', slot, release);
    yield { id, kind: 'takes', as: 'starts', slots: [slot], releases: [undefined], allows, budget };
  }
}

/** A slot stays as it is. For a line, deep updates may take the place of its move. */
export function* unmoved(solution: Solution): Iterable<Wish> {
  const needed = new Set<Slot>();
  const forDeep = (option: Option) =>
    (!!option.release || !needed.has(option.slot)) && isNoWorse(solution, option);
  const forLine = (option: Option) => option.slot.isDeep || forDeep(option);
  for (const [slot, release] of freeMoves(solution, needed)) {
    if (isDear(slot, release)) continue;
    const [id, allows] = [wishId('unmoved', slot, release), slot.isDeep ? forDeep : forLine];
    yield { id, kind: 'takes', slots: [slot], releases: [undefined], allows, budget };
  }
}

/** A line that moves takes the newest release of its major, if no further line has to move for that. */
export function* newestInMajors(solution: Solution): Iterable<Wish> {
  const { locksteps, moves, fixed } = solution;
  const allows = (option: Option) => option.slot.isDeep || isNoWorse(solution, option);
  for (const [slot, release] of freeMoves(solution)) {
    const family = locksteps.of(slot).filter(({ other }) => moves.has(other) || fixed.has(other));
    // A member does not run ahead of its family, to a version that the others cannot take.
    const isShared = ({ version }: Release) =>
      family.every(
        ({ other }) =>
          !fixed.has(other) && locksteps.counterpart(other, version)?.version === version,
      );
    const releases = betterThan(solution, slot, release).filter(isShared);
    const id = wishId('newest', slot, release);
    if (releases.length > 0) yield { id, kind: 'takes', slots: [slot], releases, allows, budget };
  }
}
