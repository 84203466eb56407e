// One search: backtracking, with backjumping and a memory of dead ends. It keeps its steps in a list
// of its own, so its depth is not bounded by the call stack.
//
// 1. Take the next conflict. If there is none, the search has succeeded.
// 2. List the options of all its open slots, the cheapest first.
// 3. Take the next option, and put the conflicts that it brings first on the agenda. Go to 1.
// 4. If no option is left, fail. A failure names the slots that caused it, so the search jumps back
//    to the latest step that chose one of those, and goes on there at 3.
import { fits } from '../../ranges/fits';
import type { Conflict } from '../model/conflicts';
import type { Moves } from '../model/moves';
import type { Slot } from '../model/slots';
import { type Agenda, nextOn, sight, withSlot } from './agenda';
import type { Downgrade } from './candidates';
import { type Option, cheapestFirst, costOf } from './costs';
import { DeadEnds } from './dead-ends';
import { type Failure, addAttempt, conclude, failureOf, isOnOffer } from './failure';
import { Glance } from './glance';
import type { Withheld } from './rules';
import type { Workbench } from './state';

/** How many releases may fail in one search. */
export const BUDGET = 50_000;

export interface Limits {
  /** Whether a slot must keep its version. */
  isFrozen(slot: Slot): boolean;
  /** The other conflicts are those of lower wishes. */
  counts(conflict: Conflict): boolean;
  /** Any other option would undo a higher wish. */
  allows?(option: Option, conflict: Conflict): boolean;
  withholds(option: Option, conflict: Conflict): Withheld | undefined;
  /** Whether the conflict is one only for as long as this search succeeds. */
  isOnTrial?(conflict: Conflict): boolean;
  downgrade: Downgrade;
  budget: number;
  /** Dead ends that are shared with other searches, whose limits must be the same. */
  shared?: DeadEnds;
}

interface Step {
  /** What is left to do once this conflict has been ended. */
  agenda: Agenda;
  options: Iterator<Option, void>;
  /** The option that is being tried, and the state before it. */
  trying?: Option;
  mark: number;
  /** What the options so far have come to. */
  failure: Failure;
}

/**
 * A search that succeeds leaves its moves in the state. One that fails leaves the moves as they
 * were.
 */
export class Search {
  private readonly moves: Moves;
  /** The slots that the steps under way have given a release. */
  private readonly decided = new Set<Slot>();
  private readonly deadEnds = new DeadEnds();
  private failed = 0;

  constructor(
    private readonly bench: Workbench,
    private readonly limits: Limits,
  ) {
    this.moves = bench.state.moves;
  }

  /** Ends these conflicts, then all those of these slots, and whatever that brings about. */
  solve(conflicts: Conflict[], slots: Slot[] = []): Failure | undefined {
    const rest = slots.reduceRight<Agenda | undefined>(
      (then, one) => withSlot(one, then),
      undefined,
    );
    const sightings = this.arrange(conflicts).map((one) => sight(one, this.moves));
    const steps: Step[] = [];
    let agenda: Agenda = { sightings, next: 0, rest };
    let failure: Failure | undefined;
    for (;;) {
      if (!failure) {
        const next = nextOn(agenda, this.bench.checker, this.moves, this.arrange);
        if (!next) return undefined;
        steps.push(this.stepFor(next.conflict, next.agenda));
      }
      const step = steps.at(-1);
      if (!step) return failure;
      failure = this.advance(step, failure);
      if (!failure && step.trying) {
        agenda = withSlot(step.trying.slot, step.agenda);
        continue;
      }
      steps.pop();
      if (failure === step.failure && this.postpones(failure))
        [agenda, failure] = [step.agenda, undefined];
    }
  }

  /**
   * A conflict for which a listing is awaited is set aside for this run. Going back over it would
   * cost much, and fetch packages that the last run will not need.
   */
  private postpones({ conflict, unknown }: Failure): boolean {
    const { model, state } = this.bench;
    const isAwaited = [...unknown].some(model.source.isAwaited);
    if (isAwaited) state.postponed.add(conflict.id);
    return isAwaited;
  }

  private isOpen = (slot: Slot) => !this.decided.has(slot) && !this.limits.isFrozen(slot);

  /**
   * A failure is cheapest when it comes early. So the conflicts with the fewest open slots go
   * first, and among those, the ones of a package that has failed before.
   */
  private arrange = (conflicts: Conflict[]): Conflict[] => {
    const hasFailed = (slot: Slot) => this.bench.state.failed.has(slot.package);
    const ease = ({ slots, owner }: Conflict) => {
      const open = slots.filter(this.isOpen);
      return open.length * 3 + (hasFailed(owner) ? 0 : open.some(hasFailed) ? 1 : 2);
    };
    return conflicts
      .filter(this.limits.counts)
      .map((conflict) => ({ conflict, ease: ease(conflict) }))
      .sort((a, b) => a.ease - b.ease)
      .map(({ conflict }) => conflict);
  };

  private stepFor(conflict: Conflict, agenda: Agenda): Step {
    const failure = failureOf(conflict);
    for (const slot of conflict.slots)
      if (!this.isOpen(slot)) failure.because.addPart(slot, conflict, this.bench.model);
    failure.restsOnTrial = this.limits.isOnTrial?.(conflict);
    return { agenda, options: this.optionsFor(failure), mark: this.bench.state.mark, failure };
  }

  /**
   * Takes the step's next option, after the last one has come to `failure`. If the step has nothing
   * more to try, this returns the failure that the step before it must deal with.
   */
  private advance(step: Step, last: Failure | undefined): Failure | undefined {
    const { state } = this.bench;
    const { moves, limits, deadEnds } = this;
    const { shared = deadEnds } = limits;
    for (let failure = last, isNew = true; ; isNew = false) {
      const { trying } = step;
      if (trying && failure) {
        const { slot } = trying;
        // A failure that this slot has no part in would come again with any of the options.
        const isOwn = !failure.gaveUp && failure.because.has(slot);
        if (isOwn && isNew) (failure.restsOnTrial ? deadEnds : shared).note(slot, moves, failure);
        state.undoTo(step.mark);
        this.decided.delete(slot);
        if (!isOwn) return failure;
        addAttempt(step.failure, { ...trying, failure });
        if (isNew && ++this.failed > limits.budget) return { ...step.failure, gaveUp: true };
      }
      const option = step.options.next().value;
      if (!option) {
        const { owner, constraint } = conclude(step.failure).culprit;
        for (const slot of [owner, constraint?.provider ?? owner])
          if (!limits.isFrozen(slot)) state.failed.add(slot.package);
        return step.failure;
      }
      step.trying = option;
      state.assign(option.slot, option.release);
      this.decided.add(option.slot);
      const knownIn = (some: DeadEnds) => some.at(option.slot, moves, this.isOpen);
      failure = knownIn(shared) ?? (shared === deadEnds ? undefined : knownIn(deadEnds));
      if (!failure) return undefined;
    }
  }

  private optionsOf(slot: Slot, { conflict, unknown }: Failure): Option[] {
    const { candidates, model } = this.bench;
    const { moves, limits } = this;
    const link = conflict.links.find((one) => one.slot === slot);
    const isKnown =
      link || slot.immovable || slot.onlyIfNamed || model.source.listingOf(slot.package);
    const unanswered = link ? candidates.unansweredFor(link) : isKnown ? [] : [slot.package];
    for (const name of unanswered) unknown.add(name);

    const present = moves.get(slot);
    const isProvider = conflict.constraint?.provider === slot;
    const releases = link
      ? candidates.forDeep(link, conflict)
      : candidates.for(slot, conflict, moves, limits.downgrade);
    const options: Option[] = [];
    for (const release of releases) {
      if (release === present) continue;
      const isBack = slot.declaration ? candidates.goesBack(slot, release) : release.deprecated;
      const cost = isBack ? 'back' : costOf(slot, release, moves, isProvider);
      options.push({ slot, release, cost });
    }
    // Without its update a deep package has its old conflict again, and every package above it
    // would be tried for that. So its other releases go first.
    if (present) options.push({ slot, release: undefined, cost: slot.isDeep ? 'deep' : 'undo' });
    return options.filter((option) => limits.allows?.(option, conflict) ?? true);
  }

  /**
   * First come the options that may end the conflict by themselves. If both sides are open, those of
   * the asker that refuse the provider's present release follow, since the provider can move too.
   */
  private *optionsFor(failure: Failure): Generator<Option, void> {
    const { conflict } = failure;
    const { constraint, slots } = conflict;
    const open = slots.filter(this.isOpen);
    const isSupplied = ({ isDeep, name }: Slot) => isDeep && name === conflict.finding?.peer;
    const giving = constraint?.requirement.supplied ? slots.find(isSupplied) : constraint?.provider;
    const second = constraint ? giving : slots[1];
    const isSecondOpen = second !== undefined && open.includes(second);
    const glance = new Glance(this.bench, conflict, failure.unknown);
    const isAllowed = (option: Option) => {
      const why = this.limits.withholds(option, conflict);
      if (why) failure.withheld.push({ ...option, why });
      if (why && isOnOffer(why)) failure.lacksLeave ??= why;
      return !why;
    };

    const options = cheapestFirst(open.flatMap((slot) => this.optionsOf(slot, failure)));
    const halfway: [Option, string[]][] = [];
    for (const option of options) {
      const refusedBy = glance.refusals(option.slot, option.release);
      if (!refusedBy) {
        if (isAllowed(option)) yield option;
      } else if (second && !isSecondOpen) failure.because.add(second, { refusedBy });
      else if (isSecondOpen && option.slot !== second) halfway.push([option, refusedBy]);
    }
    // A provider that cannot go back has no other releases than these.
    const given = options.filter(({ slot }) => slot === second);
    const mayBeMet = (range: string) =>
      !second?.declaration ||
      this.limits.downgrade !== 'never' ||
      given.some(({ release }) => !release || fits(release.version, range));
    for (const [option, ranges] of halfway)
      if (
        (ranges.length === 0 || ranges.some(mayBeMet)) &&
        !this.limits.withholds(option, conflict)
      )
        yield option;
  }
}
