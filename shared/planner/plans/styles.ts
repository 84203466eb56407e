// The range to write for each move. It keeps the style of the line, so ^18.2.0 becomes ^19.1.0. If
// the manager would take another release in that range, which does not work, the range is tightened
// to ~19.1.0, and then to 19.1.0.
import type { Workspace } from '../../graph/graph';
import { SECTIONS } from '../../graph/manifest';
import { fits } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { parseSpec, pinOf, rangesLike, signOf, withoutBuild } from '../../ranges/specs';
import { commonest } from '../../text/collections';
import { type Release, pickDirect, pickIn } from '../fetching/releases';
import { MoveMap } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Solution } from '../search/wish';
import { keptRange } from './published';

/** The sign that most of the workspace's ranges have. */
function usualSign({ manifest }: Workspace): string {
  const specs = SECTIONS.flatMap((section) => [...manifest[section].values()]);
  const signs = specs.flatMap((spec) => parseSpec(spec) ?? []).map(({ range }) => signOf(range));
  return commonest(signs) ?? '^';
}

export interface Styled {
  range: string;
  /** A manager that is given the range alone may choose another version. */
  mayDrift: boolean;
  /** The range, if it had to be tightened, and else any version. */
  safe: string;
}

/** The `exact` slots work with no other release. */
export function styledRanges(solution: Solution, exact: Set<Slot>): Map<Slot, Styled> {
  const { checker, source, moves } = solution;
  const options = new Map<Slot, string[]>();
  const promised = new Set<Slot>();
  for (const [slot, release] of moves) {
    const { version } = release;
    if (slot.isDeep) continue;
    const like =
      parseSpec(slot.declaration?.spec ?? 'none:')?.range ?? usualSign(slot.users[0]) + version;
    const listing = source.listingOf(slot.package);
    // pnpm does not pass over a release that its trustPolicy refuses: it takes it, and fails.
    const side = listing?.picking.takesLowestDirect ? -1 : 1;
    const traps = (listing?.stable ?? []).filter(
      (one) => one.refused === 'less trusted' && side * compareVersions(one.version, version) > 0,
    );
    const isSafe = (range: string) => !traps.some((one) => fits(one.version, range));
    const isFree = listing && !exact.has(slot);
    const kept = keptRange(solution, slot, release);
    if (kept) promised.add(slot);
    options.set(
      slot,
      kept ? [kept] : isFree ? rangesLike(like, version).filter(isSafe) : [pinOf(version)],
    );
  }
  const pickFor = (slot: Slot, release: Release) => {
    const listing = source.listingOf(slot.package);
    const pick = listing && pickDirect(listing, options.get(slot)?.[0] ?? release.version);
    return pick && pick.version !== release.version ? pick : release;
  };

  const tightened = new Set<Slot>();
  // An install with no lockfile would take the manager's pick in each range, and that must work too.
  for (;;) {
    const picks = new MoveMap();
    for (const [slot, release] of moves) picks.assign(slot, pickFor(slot, release));
    const drifting = new Set([...moves.keys()].filter((one) => picks.get(one) !== moves.get(one)));
    const unsafe = [...drifting].filter(
      (slot) =>
        !promised.has(slot) &&
        checker
          .allAt(slot, picks)
          .some(({ finding, constraint }) => finding && !constraint?.isAdvisory),
    );
    for (const slot of unsafe) {
      tightened.add(slot);
      options.get(slot)?.shift();
    }
    if (unsafe.length > 0) continue;
    return new Map(
      Array.from(moves, ([slot, { version }]) => {
        const range = options.get(slot)?.[0] ?? pinOf(version);
        // A manager that takes the lowest release may still prefer a higher one that it has locked.
        const listing = source.listingOf(slot.package);
        const hasHigher = listing && (pickIn(listing, range)?.version ?? version) !== version;
        const mayDrift = drifting.has(slot) || hasHigher || !range.endsWith(withoutBuild(version));
        return [slot, { range, mayDrift, safe: tightened.has(slot) ? range : '*' }];
      }),
    );
  }
}
