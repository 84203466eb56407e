// The slots that change, and what to.
import { lineOf } from '../../ranges/overlap';
import type { Release } from '../fetching/releases';
import type { Slot } from './slots';

export interface Moves {
  get(slot: Slot): Release | undefined;
  has(slot: Slot): boolean;
  /** The deep updates among them. */
  readonly deep: ReadonlyMap<Slot, Release>;
}

export class MoveMap extends Map<Slot, Release> implements Moves {
  readonly deep = new Map<Slot, Release>();

  copy(): MoveMap {
    const copy = new MoveMap();
    for (const [slot, release] of this) copy.assign(slot, release);
    return copy;
  }

  /** Without a release, the slot stays as the lockfile has it. */
  assign(slot: Slot, release: Release | undefined): void {
    for (const map of slot.isDeep ? [this, this.deep] : [this]) {
      if (release) map.set(slot, release);
      else map.delete(slot);
    }
  }
}

export const NO_MOVES: Moves = new MoveMap();

/** A view of the moves in which one slot has another release, or else stays as it is. */
export function withMove(moves: Moves, slot: Slot, release: Release | undefined): Moves {
  const get = (one: Slot) => (one === slot ? release : moves.get(one));
  const has = (one: Slot) => get(one) !== undefined;
  if (!slot.isDeep) return { get, has, deep: moves.deep };
  const deep = new Map([...moves.deep].filter(([one]) => one !== slot));
  return { get, has, deep: release ? deep.set(slot, release) : deep };
}

export const versionIn = (moves: Moves, slot: Slot): string | undefined =>
  moves.get(slot)?.version ?? slot.current?.version;

/** Whether the release is in another major than the one that the slot has in the lockfile. */
export const isMajor = ({ current }: Slot, release: Release | undefined): boolean =>
  current?.version !== undefined &&
  release !== undefined &&
  lineOf(release.version) !== lineOf(current.version);
