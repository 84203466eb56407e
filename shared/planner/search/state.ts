// Everything that changes while a plan is searched for. Only `settle` and its searches have the state.
import { lineOf } from '../../ranges/overlap';
import { versionsOf } from '../../rules/duplicate';
import { distinct, keyOf } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { FindingKey } from '../findings/keys';
import type { Checker, Conflict, ConflictId, Demands } from '../model/conflicts';
import type { Model } from '../model/model';
import { MoveMap, type Moves } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Slot } from '../model/slots';
import type { Candidates } from './candidates';
import type { Rules } from './rules';

/** What an `accept` line covers: one asker and one major of its peer, in every workspace. */
export type Acceptance = string & { readonly names: 'many conflicts' };

export function acceptanceOf({ finding, id, isOptional }: Conflict): Acceptance {
  if (!finding) return keyOf(id) as Acceptance;
  const found = finding.copies ? versionsOf(finding) : [finding.found ?? ''];
  return keyOf(
    finding.rule,
    finding.package,
    finding.peer,
    isOptional,
    ...found.map(lineOf),
  ) as Acceptance;
}

/** What all the searches for one plan work with. */
export interface Workbench {
  model: Model;
  checker: Checker;
  candidates: Candidates;
  state: State;
}

export class State implements Demands {
  readonly moves = new MoveMap();
  /** Each change, so that the latest ones can be taken back. */
  private readonly trail: { slot?: Slot; undo(): void }[] = [];
  private copy?: { of: unknown; moves: Moves };

  /** The slots that no search may change. */
  readonly fixed = new Set<Slot>();
  /** The findings that must end, though the project has them today. */
  readonly required = new Map<FindingKey, true | 'even if accepted'>();
  /** By owner, the providers of those. No major of the owner may refuse them in any other way. */
  readonly pursued = new Map<Slot, Slot[]>();
  /** The conflicts that have had a trial of their own, by whether they could be ended. */
  readonly tried = new Map<ConflictId, boolean>();
  /** The conflicts that wait for such a trial. It is false for those that must end after all. */
  readonly putOff = new Map<Acceptance, boolean>();
  /** Those that a listing may end, which is yet to be fetched. */
  readonly postponed = new Set<ConflictId>();
  /** A package that has failed once is likely to fail again, so its conflicts are taken first. */
  readonly failed = new Set<string>();

  constructor(private readonly rules: Rules) {}

  insistsOn = ({ key, owner, provider }: Constraint, takesMajor: boolean) =>
    this.required.get(key) ?? (takesMajor && this.pursued.get(owner)?.includes(provider) === true);

  /** Whether the conflict may be none at all. */
  overlooks = ({ id, constraint }: Conflict): boolean =>
    (this.postponed.size > 0 && this.postponed.has(id)) ||
    (constraint !== undefined && this.rules.met?.has(constraint.key) === true);

  excuses = (conflict: Conflict): boolean => {
    if (this.overlooks(conflict)) return true;
    const isGranted = this.tried.size > 0 ? this.tried.get(conflict.id) : undefined;
    if (isGranted !== undefined) return !isGranted;
    return this.putOff.size > 0 && this.putOff.get(acceptanceOf(conflict)) === true;
  };

  /** Without a release, the slot stays as the lockfile has it. */
  assign(slot: Slot, release: Release | undefined): void {
    const before = this.moves.get(slot);
    if (before === release) return;
    this.moves.assign(slot, release);
    this.trail.push({ slot, undo: () => this.moves.assign(slot, before) });
  }

  /** Changes one of the maps, in a way that can be taken back. */
  set<K, V>(map: Map<K, V>, key: K, value: V): void {
    const before = map.get(key);
    map.set(key, value);
    this.trail.push({
      undo: () => (before === undefined ? map.delete(key) : map.set(key, before)),
    });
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

  /** The moves as they stand. It is the same object until they change. */
  snapshot(): Moves {
    const last = this.trail.findLast(({ slot }) => slot);
    if (!this.copy || this.copy.of !== last) this.copy = { of: last, moves: this.moves.copy() };
    return this.copy.moves;
  }
}
