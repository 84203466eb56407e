// A search is greedy, so a later move may make an earlier one needless. Here each is taken back on
// trial.
import { compareVersions, lineOf } from '../../ranges/overlap';
import type { Release } from '../fetching/releases';
import { isTypes } from '../model/lockstep';
import { isMajor } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Option } from './costs';
import { DeadEnds } from './dead-ends';
import type { Limits, Search, Workbench } from './search';

/** Whether the option costs less than the slot's move to this release. */
const isCheaper = ({ slot: other, release: offered, cost }: Option, slot: Slot, taken: Release) =>
  cost !== 'major' ||
  (other === slot &&
    offered !== undefined &&
    lineOf(offered.version) !== lineOf(taken.version) &&
    compareVersions(offered.version, taken.version) < 0);

/** The moved slots that keep one version with each other, and so can only go back together. */
function groupsInStep({ model, state }: Workbench, isFixed: (slot: Slot) => boolean): Slot[][] {
  const open = new Set([...state.decisions.moves.keys()].filter((slot) => !isFixed(slot)));
  const groups: Slot[][] = [];
  for (const first of open) {
    const group = [first];
    open.delete(first);
    for (const slot of group)
      for (const { other } of model.locksteps.of(slot)) if (open.delete(other)) group.push(other);
    if (group.length > 1) groups.push(group);
  }
  return groups;
}

/**
 * Deep updates may take the place of any line. To spare a major, or to have a nearer one, other
 * lines may also take cheaper moves, or other releases of their own majors.
 */
export function spareMoves(
  bench: Workbench,
  isFixed: (slot: Slot) => boolean,
  searchWith: (limits: Partial<Limits>) => Search,
): void {
  const { state } = bench;
  const { moves } = state.decisions;
  const without = (slots: Slot[], limits: Partial<Limits>) =>
    state.tentatively(() => {
      for (const slot of slots) state.assign(slot, undefined);
      return searchWith(limits).solve([], slots);
    });

  for (const group of groupsInStep(bench, isFixed).reverse())
    without(group, { isFrozen: () => true });

  const shared = new DeadEnds();
  for (const slot of [...moves.keys()].reverse()) {
    const release = moves.get(slot);
    if (!release || isFixed(slot)) continue;
    const isDear = slot.declaration && isMajor(slot, release) && !isTypes(slot.package);
    without([slot], {
      isFrozen: (other) => !(isDear || (other.isDeep && !slot.isDeep)) || isFixed(other),
      withholds: (option) => (isCheaper(option, slot, release) ? undefined : 'optional'),
      shared: isDear ? shared : undefined,
    });
  }
}
