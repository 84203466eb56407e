// The options that plainly leave a conflict as it is, which a search need not try.
import { peerNamed } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { isBeyond, lineOf } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import { ensure } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Conflict } from '../model/conflicts';
import { isMajor, withMove } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Requirement } from '../model/requirements';
import type { Slot } from '../model/slots';
import { isPlain } from './grounds';
import type { Workbench } from './state';

/** The ranges, besides the conflict's own, that would refuse the same copy. */
type Refusals = string[] | undefined;

/** A look at the options of one conflict, as the moves stand. */
export class Glance {
  private readonly below = new Map<Release, Refusals>();
  private readonly peer: string;
  private readonly found: string;
  private readonly isPlain: boolean;
  private last?: { slot: Slot; line: string; side: boolean; result: boolean };

  /** `unknown` gets the packages without which a look below a release proves nothing. */
  constructor(
    private readonly bench: Workbench,
    private readonly conflict: Conflict,
    private readonly unknown: Set<string>,
  ) {
    ({ peer: this.peer = '', found: this.found = '' } = conflict.finding ?? {});
    this.isPlain = isPlain(bench.model, conflict);
  }

  /** Undefined if the release may end the conflict. */
  refusals(slot: Slot, release: Release | undefined): Refusals {
    const { checker, state } = this.bench;
    const { constraint, lockstep, finding } = this.conflict;
    const stays = (yes: unknown) => (yes ? [] : undefined);
    const after = () => withMove(state.moves, slot, release);
    if (!constraint) return stays(lockstep && checker.isSplit(lockstep, after()));
    const isBroken = () => checker.brokenIn(constraint, after()) !== undefined;
    if (slot === constraint.provider && release && this.isPlain && finding?.range) {
      if (fits(release.version, finding.range)) return undefined;
      return stays(this.byMajor(slot, release, isBeyond(release.version, finding.range), isBroken));
    }
    if (slot !== constraint.owner && !slot.isDeep && isBroken()) return [];
    if (!release || slot === constraint.provider) return undefined;
    const isSupplied = constraint.requirement.supplied && slot.isDeep && slot.name === this.peer;
    if (isSupplied) return stays(!fits(release.version, finding?.range ?? '*'));
    return this.ofAsker(constraint, slot, release);
  }

  /** In a plain conflict, the releases of one major that are refused alike fare alike. */
  private byMajor(slot: Slot, release: Release, side: boolean, work: () => boolean): boolean {
    if (!this.isPlain) return work();
    const line = lineOf(release.version);
    const { last } = this;
    if (last?.slot === slot && last.line === line && last.side === side) return last.result;
    return (this.last = { slot, line, side, result: work() }).result;
  }

  /** A major that refuses too is not worth taking, even where that is excused. */
  private counts(constraint: Constraint, requirement: Requirement, slot: Slot, release: Release) {
    const { checker, state } = this.bench;
    const owned = slot === constraint.owner ? release : state.moves.get(constraint.owner);
    const broken = checker.brokenBy(constraint, requirement, state.moves, owned);
    return broken !== undefined && (isMajor(slot, release) || !state.excuses(broken));
  }

  /** For a release that takes the place of the asker, or of a package above it. */
  private ofAsker(constraint: Constraint, slot: Slot, release: Release): Refusals {
    const { kind, supplied, isDeep, asker } = constraint.requirement;
    if (kind === 'copy') {
      const { range = '*' } = parseSpec(release.dependencies.get(this.peer) ?? '*') ?? {};
      const isOwn = !peerNamed(release, this.peer) && isRange(range);
      if (isOwn && !fits(this.found, range)) return [range];
    }
    const peer = peerNamed(release, this.peer);
    if (peer && !fits(this.found, peer.range) && (!supplied || slot.package === asker.name)) {
      const counts = () => {
        const { forecast } = this.bench.model;
        const [own] = forecast.ownRequirements(slot.package, { ...release, peers: [peer] });
        const again = own && { ...own, supplied, isDeep: isDeep && slot.isDeep };
        return again !== undefined && this.counts(constraint, again, slot, release);
      };
      // What the manager does about an undeclared peer depends on the very range.
      const isSure = constraint.provider.declaration && !release.dependencies.has(this.peer);
      if (isSure ? this.byMajor(slot, release, peer.optional, counts) : counts())
        return [peer.range];
    }
    if (!slot.isDeep || !this.found) return undefined;
    return ensure(this.below, release, () => {
      // Packages may depend on each other in a circle.
      this.below.set(release, undefined);
      return this.ofDependencies(constraint, slot, release);
    });
  }

  /**
   * Trying the deep packages of a chain in every combination would take too long. So a release is
   * passed over if a package below it refuses, and every release of every package between them does.
   */
  private ofDependencies(constraint: Constraint, slot: Slot, release: Release): Refusals {
    const { model, candidates } = this.bench;
    const { requirements } = model.forecast.of(slot.name, release, slot.current, false);
    for (const one of requirements) {
      if (!one.isDeep || one.name !== this.peer || one.kind !== 'peer') continue;
      if (fits(one.supplied ?? this.found, one.range)) continue;
      const requirement = { ...one, supplied: one.supplied ?? constraint.requirement.supplied };
      const links = model.deep.linksOf(one, constraint.workspace);
      const isOverridden = one.shared?.some(({ parent, copy }) =>
        model.deep.forced(parent.name, copy.name),
      );
      if (isOverridden || !this.counts(constraint, requirement, slot, release)) continue;
      const ranges = new Set([one.range]);
      const isHopeless = links.every((link) =>
        candidates.inRangeOf(link).every((other) => {
          const more = link.slot.name !== this.peer && this.ofAsker(constraint, link.slot, other);
          for (const range of more || []) ranges.add(range);
          return more;
        }),
      );
      if (!isHopeless) continue;
      for (const name of links.flatMap(candidates.unansweredFor)) this.unknown.add(name);
      return [...ranges];
    }
    return undefined;
  }
}
