// Everything that changes while a plan is searched for. Only the solver and its searches have the
// state. The rest of the planner sees `Decisions`, which cannot be written to.
import { lineOf } from '../../ranges/overlap';
import { versionsOf } from '../../rules/duplicate';
import { distinct, keyOf } from '../../text/collections';
import type { Release } from '../fetching/releases';
import { keyOfFinding } from '../findings/keys';
import type { Conflict, Demands } from '../model/conflicts';
import { MoveMap, type Moves } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Rules } from './rules';

export interface Decisions extends Demands {
  readonly moves: Moves & ReadonlyMap<Slot, Release>;
  /** The slots that the user asked for. No search changes their versions. */
  readonly requested: ReadonlySet<Slot>;
}

/** What an `accept` line for the conflict would cover: one asker and one peer, each in one major. */
export function waiverOf({ finding, owner }: Conflict): string {
  if (!finding) return keyOf('family', owner.order);
  const found = finding.copies ? versionsOf(finding) : [finding.found ?? ''];
  const versions = [finding.version ?? '', ...found].map(lineOf);
  return keyOf(finding.rule, finding.package, finding.peer, ...versions);
}

/** Names a conflict by its one workspace and owner, whatever the versions. */
export const placeOf = (conflict: Conflict): string =>
  keyOf(conflict.owner.order, conflict.finding && keyOfFinding(conflict.finding));

export class State {
  private readonly assigned = new MoveMap();
  /** Each change, so that the latest ones can be taken back. */
  private readonly trail: { slot?: Slot; undo(): void }[] = [];
  private readonly failedPackages = new Set<string>();

  readonly requested = new Set<Slot>();
  /** The slots that follow an upgrade though no range forces them. They stay as they are put. */
  readonly held = new Set<Slot>();
  readonly required = new Set<string>();
  readonly unexcepted = new Set<string>();
  /** Slots that are free to move, and whose conflicts must be ended like those of the fixed ones. */
  readonly watched = new Set<Slot>();
  /** The conflicts that are set aside, by `waiverOf`, so that the rest can be planned. */
  readonly waived = new Set<string>();
  /** The places, by `placeOf`, at which a waived conflict has been ended after all. */
  readonly insisted = new Set<string>();
  /** The places of the conflicts that a listing may end, which is yet to be fetched. */
  readonly postponed = new Set<string>();
  readonly decisions: Decisions;

  constructor({ met = new Set(), keeps = () => false }: Rules) {
    const { assigned: moves, requested, required, unexcepted, waived, insisted, postponed } = this;
    const excuses = (conflict: Conflict) =>
      met.has(conflict.constraint?.key ?? '') ||
      (postponed.size > 0 && postponed.has(placeOf(conflict))) ||
      (waived.size > 0 && waived.has(waiverOf(conflict)) && !insisted.has(placeOf(conflict)));
    this.decisions = { moves, requested, required, unexcepted, keeps, excuses };
  }

  /** Without a release, the slot stays as the lockfile has it. */
  assign(slot: Slot, release: Release | undefined): void {
    const before = this.assigned.get(slot);
    this.assigned.assign(slot, release);
    this.trail.push({ slot, undo: () => this.assigned.assign(slot, before) });
  }

  /** Adds to one of the sets, in a way that can be taken back. */
  add<T>(set: Set<T>, item: T): void {
    if (set.has(item)) return;
    set.add(item);
    this.trail.push({ undo: () => set.delete(item) });
  }

  /** The present point, to come back to. */
  get mark(): number {
    return this.trail.length;
  }

  undoTo(mark: number): void {
    while (this.trail.length > mark) this.trail.pop()?.undo();
  }

  changedSince = (mark: number): Slot[] =>
    distinct(this.trail.slice(mark).flatMap(({ slot }) => slot ?? []));

  /** Runs `work`, and takes its changes back if it returns a failure. */
  tentatively<T>(work: () => T | undefined): T | undefined {
    const { mark } = this;
    const failure = work();
    if (failure) this.undoTo(mark);
    return failure;
  }

  /** A package that has failed once is likely to fail again, so its conflicts are taken first. */
  noteFailed = (name: string): void => void this.failedPackages.add(name);
  hasFailed = (name: string): boolean => this.failedPackages.has(name);
}
