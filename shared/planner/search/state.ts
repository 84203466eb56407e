// Everything that changes while a plan is searched for. Only the solver and its searches have the
// state. The rest of the planner sees `Decisions`, which cannot be written to.
import { ensure } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Demands } from '../model/conflicts';
import type { Moves, Slot } from '../model/slots';
import type { Failure } from './failure';

export interface Decisions extends Demands {
  readonly moves: Moves;
  /** The slots that the user asked for. No search changes their versions. */
  readonly requested: ReadonlySet<Slot>;
  /** Each blocker, with the failure for which it was given up on. */
  readonly blocked: ReadonlyMap<Slot, Failure>;
  /** The releases that some undeclared slots had before `--write` made its first edits. */
  readonly earlier: Moves;
}

/** A release that has failed, with the releases of the other slots that made it fail. */
interface DeadEnd {
  given: [Slot, Release | undefined][];
  failure: Failure;
}

type DeadEnds = Map<Slot, Map<Release | undefined, DeadEnd[]>>;

export class State {
  private readonly assigned = new Map<Slot, Release>();
  private readonly asked = new Set<Slot>();
  private readonly keys = new Set<string>();
  private readonly failures = new Map<Slot, Failure>();
  private readonly before = new Map<Slot, Release>();
  private readonly failedPackages = new Set<string>();
  private readonly deadEnds = new Map<unknown, DeadEnds>();

  readonly decisions: Decisions = {
    moves: this.assigned,
    requested: this.asked,
    required: this.keys,
    blocked: this.failures,
    earlier: this.before,
  };

  /** Without a release, the slot stays as the lockfile has it. */
  assign(slot: Slot, release: Release | undefined): void {
    if (release) this.assigned.set(slot, release);
    else this.assigned.delete(slot);
  }

  /** Runs `work`, and takes its moves back if it fails. */
  tentatively(work: () => Failure | undefined): Failure | undefined {
    const saved = [...this.assigned];
    const failure = work();
    if (!failure) return undefined;
    this.assigned.clear();
    for (const [slot, release] of saved) this.assigned.set(slot, release);
    return failure;
  }

  request = (slot: Slot): void => void this.asked.add(slot);
  require = (key: string): void => void this.keys.add(key);
  unrequire = (key: string): void => void this.keys.delete(key);
  block = (slot: Slot, failure: Failure): void => void this.failures.set(slot, failure);
  unblock = (slot: Slot): void => void this.failures.delete(slot);
  noteEarlier = (slot: Slot, release: Release): void => void this.before.set(slot, release);

  /** A package that has failed once is likely to fail again, so its conflicts are taken first. */
  noteFailed = (name: string): void => void this.failedPackages.add(name);
  hasFailed = (name: string): boolean => this.failedPackages.has(name);

  private deadEndsOf(scope: unknown, slot: Slot): DeadEnd[] {
    const bySlot = ensure(this.deadEnds, scope, (): DeadEnds => new Map());
    const byRelease = ensure(bySlot, slot, () => new Map<Release | undefined, DeadEnd[]>());
    return ensure(byRelease, this.assigned.get(slot), () => []);
  }

  /**
   * Notes that the slot's present release fails. Searches with the same `scope` share what they
   * note.
   */
  noteDeadEnd(scope: unknown, slot: Slot, failure: Failure): void {
    const given: DeadEnd['given'] = Array.from(failure.because, (one) => [
      one,
      this.assigned.get(one),
    ]);
    this.deadEndsOf(scope, slot).push({ given, failure });
  }

  /**
   * An earlier failure of the slot's present release that is bound to come again: each slot that
   * caused it has the same release as then, and cannot change.
   */
  deadEndAt(
    scope: unknown,
    slot: Slot,
    canChange: (cause: Slot, failure: Failure) => boolean,
  ): Failure | undefined {
    const stillHolds = ({ given, failure }: DeadEnd) =>
      given.every(
        ([cause, release]) => this.assigned.get(cause) === release && !canChange(cause, failure),
      );
    return this.deadEndsOf(scope, slot).find(stillHolds)?.failure;
  }

  forgetDeadEnds = (scope: unknown): void => void this.deadEnds.delete(scope);
}
