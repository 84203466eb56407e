// The one order in which the ways to end a conflict are tried.
import { lineOf } from '../../ranges/overlap';
import { indexBy } from '../../text/collections';
import type { Release } from '../fetching/releases';
import { type Moves, isMajor } from '../model/moves';
import type { Slot } from '../model/slots';
import { isTypes } from '../model/types';

/** The cheapest first. */
const COSTS = [
  // A move of the plan's is taken back.
  'undo',
  // A peer that the workspace lacks altogether is added.
  'add',
  // A deep package takes another release in its parent's range.
  'deep',
  // A declared package stays in its major, or in the one that the plan has given it. Any release of
  // a package from @types counts as this, since none of it runs.
  'minor',
  // A peer that the manager picks by itself is declared.
  'declare',
  'major',
  // A declared package goes back, which only `fix` allows. Or a deprecated peer is declared.
  'back',
] as const;

export type Cost = (typeof COSTS)[number];

/** One way to go on from a conflict. */
export interface Option {
  slot: Slot;
  /** Undefined stands for the version in the lockfile. */
  release: Release | undefined;
  cost: Cost;
}

export function costOf(slot: Slot, release: Release, moves: Moves, isProvider: boolean): Cost {
  if (slot.isDeep) return 'deep';
  if (!slot.declaration) return !slot.current && isProvider ? 'add' : 'declare';
  if (!isMajor(slot, release) || isTypes(slot.package)) return 'minor';
  return lineOf(release.version) === lineOf(moves.get(slot)?.version ?? '') ? 'minor' : 'major';
}

/** Options of one cost keep their order. */
export function cheapestFirst(options: Option[]): Option[] {
  const byCost = indexBy(options, ({ cost }) => cost);
  return ([] as Option[]).concat(...COSTS.map((cost) => byCost.get(cost) ?? []));
}
