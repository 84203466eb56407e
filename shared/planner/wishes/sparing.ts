// The wishes for a small plan. Each says what its trial may do to the other moves, so that none is
// granted at the cost of a higher one, or of an equal that holds.
import { compareVersions, lineOf } from '../../ranges/overlap';
import type { Release } from '../fetching/releases';
import { isTypes } from '../model/lockstep';
import { isMajor } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Option } from '../search/costs';
import { type Solution, type Wish, wishId } from '../search/wish';

/** These wishes are niceties, so each gets a small part of the budget. */
const budget = 500;

const isDear = (slot: Slot, release: Release) =>
  slot.declaration && isMajor(slot, release) && !isTypes(slot.package);

/** The latest first, since that is what the earlier ones have brought about. */
function* freeMoves({ moves, fixed, source }: Solution): Iterable<[Slot, Release]> {
  for (const slot of source.lacksNothing() ? [...moves.keys()].reverse() : []) {
    const release = moves.get(slot);
    if (release && !fixed.has(slot)) yield [slot, release];
  }
}

/** The releases in the major of a line's move that are preferred to it. */
function betterThan({ candidates }: Solution, slot: Slot, release: Release): Release[] {
  const all = slot.declaration ? candidates.forward(slot) : [];
  const before = all.slice(0, Math.max(all.indexOf(release), 0));
  return before.filter(({ version }) => lineOf(version) === lineOf(release.version));
}

/** Whether the option takes a move back, or gives it a release that is preferred. */
function isNoWorse(solution: Solution, { slot, release }: Option): boolean {
  const present = solution.moves.get(slot);
  return !release || (!!present && betterThan(solution, slot, present).includes(release));
}

/** A line keeps its major, or takes a nearer one. Others may take any release in theirs for that. */
export function* nearerMajors(solution: Solution): Iterable<Wish> {
  let trying: [Slot, Release];
  function allows({ slot, release, cost }: Option): boolean {
    const taken = slot === trying[0] ? trying[1] : solution.moves.get(slot);
    if (cost !== 'major' || !release) return true;
    const isOther = taken !== undefined && lineOf(taken.version) !== lineOf(release.version);
    return isOther && compareVersions(release.version, taken.version) < 0;
  }
  for (trying of freeMoves(solution)) {
    const [slot, release] = trying;
    if (!isDear(slot, release)) continue;
    const id = wishId('nearer', slot, release);
    yield { id, kind: 'takes', as: 'starts', slots: [slot], releases: [undefined], allows, budget };
  }
}

/** A line that moves takes the newest release of its major. Others may take a minor for that. */
export function* newestInMajors(solution: Solution): Iterable<Wish> {
  const allows = (option: Option) =>
    option.slot.isDeep || !solution.moves.has(option.slot)
      ? option.cost !== 'major'
      : isNoWorse(solution, option);
  for (const [slot, release] of freeMoves(solution)) {
    const releases = betterThan(solution, slot, release);
    const id = wishId('newest', slot, release);
    if (releases.length > 0) yield { id, kind: 'takes', slots: [slot], releases, allows, budget };
  }
}

/** A slot stays as it is. For a line, deep updates may take the place of its move. */
export function* unmoved(solution: Solution): Iterable<Wish> {
  const forDeep = (option: Option) => isNoWorse(solution, option);
  const forLine = (option: Option) => option.slot.isDeep || forDeep(option);
  for (const [slot, release] of freeMoves(solution)) {
    if (isDear(slot, release)) continue;
    const [id, allows] = [wishId('unmoved', slot, release), slot.isDeep ? forDeep : forLine];
    yield { id, kind: 'takes', slots: [slot], releases: [undefined], allows, budget };
  }
}
