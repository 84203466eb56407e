// The range of a library's dependency is a promise to those who install the library. A plan keeps what
// it can of that, and says what it takes away.
import type { Workspace } from '../../graph/graph';
import { ships } from '../../graph/workspaces';
import { fits, isRange } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { parseSpec, rangesLike } from '../../ranges/specs';
import { distinct } from '../../text/collections';
import { type Release, pickIn } from '../fetching/releases';
import { withMove } from '../model/moves';
import type { Slot } from '../model/slots';
import type { Solution } from '../search/wish';
import type { Move } from './plan';

/** `npm init` gives every app a version and a `main`, so those tell nothing. */
const OF_LIBRARIES = ['exports', 'files', 'module', 'types', 'publishConfig'];

const isLibrary = ({ manifest: { fields, version }, peers }: Workspace) =>
  Boolean(version) &&
  fields.private !== true &&
  (peers.length > 0 || OF_LIBRARIES.some((field) => field in fields));

/** The range that the slot's line publishes, if it does. */
function promiseOf({ declaration, users, name }: Slot): string | undefined {
  const isPublished = users.some((user) => isLibrary(user) && ships(user, name));
  const spec = isPublished && declaration?.kind !== 'override' && declaration?.spec;
  const range = spec ? parseSpec(spec)?.range : undefined;
  return range && isRange(range) ? range : undefined;
}

const releasesIn = ({ source }: Solution, slot: Slot, range: string) =>
  (source.listingOf(slot.package)?.stable ?? []).filter(({ version }) => fits(version, range));

const majorsIn = (releases: Release[]) => distinct(releases.map(({ version }) => lineOf(version)));

/**
 * A range that takes the new release already stays, unless the user has asked to raise its one major.
 * One of several majors keeps those that still work. Undefined if the line is written like any other.
 */
export function keptRange(
  solution: Solution,
  slot: Slot,
  { version }: Release,
): string | undefined {
  const { source, checker, moves, requested } = solution;
  const [range, listing] = [promiseOf(slot), source.listingOf(slot.package)];
  if (!range || !listing) return undefined;
  const isWide = majorsIn(releasesIn(solution, slot, range)).length > 1;
  if (fits(version, range)) return isWide || !requested.has(slot) ? range : undefined;
  if (!isWide) return undefined;
  const parts = range.split('||').map((part) => part.trim());
  const works = (part: string) => {
    const release = pickIn(listing, part);
    if (!release || lineOf(release.version) === lineOf(version)) return false;
    return checker.allAt(slot, withMove(moves, slot, release)).every(({ finding }) => !finding);
  };
  const [added] = rangesLike(parts.at(-1) ?? range, version);
  return [...parts.filter(works), added].join(' || ');
}

/** What the library's users lose if its line gets the range `to`. */
export function lossOf(solution: Solution, slot: Slot, to: string): Move['narrows'] {
  const range = promiseOf(slot);
  const promised = range ? releasesIn(solution, slot, range) : [];
  if (promised.every(({ version }) => fits(version, to))) return undefined;
  const left = majorsIn(releasesIn(solution, slot, to));
  return { majors: majorsIn(promised).filter((major) => !left.includes(major)) };
}
