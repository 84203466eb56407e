// The findings that end when some of the project's own lines have one version: a singleton that they
// split, and a package that loads another copy of its peer than its workspace ships.
import { ships } from '../../graph/workspaces';
import type { Judged } from '../../policy/classify';
import { compareVersions } from '../../ranges/overlap';
import { distinct } from '../../text/collections';
import type { Release } from '../fetching/releases';
import { splitBy } from '../findings/begun';
import { isSplit, sharersOf } from '../findings/splits';
import { releaseOf } from '../model/copies';
import type { Model } from '../model/model';
import { NO_MOVES, isMajor, versionIn } from '../model/moves';
import { type Slot, isMovable } from '../model/slots';
import type { Downgrade } from '../search/candidates';
import type { Rank, Solution } from '../search/wish';
import { holding } from './followers';

/** Where a package brings one of the copies, the lines that the workspace loads may differ all the same. */
function linesOfDuplicate({ project, locksteps }: Model, finding: Judged): Slot[] {
  const { workspace, peer: name = '' } = finding;
  const lines = splitBy(project.graph, finding).map((one) => project.slots.of(one.workspace, name));
  if (lines.length > 0 || !workspace || finding.rule !== 'duplicate') return lines;
  const loaded = locksteps.loadedBy(workspace, name).filter(({ declaration }) => declaration);
  return distinct(loaded.map(({ current }) => current?.version)).length > 1 ? loaded : [];
}

/** The lines behind such a finding, if all of them can move. A library may be yet to get one. */
export function slotsSplit(model: Model, finding: Judged): Slot[] {
  const { graph, slots: all } = model.project;
  const { request, peer: name = '' } = finding;
  const slots = distinct(
    request && isSplit(finding)
      ? sharersOf(graph, name, [request]).map((workspace) => all.of(workspace, name))
      : linesOfDuplicate(model, finding),
  );
  return slots.some(isMovable) && slots.every(({ immovable }) => !immovable) ? slots : [];
}

/** The newest of the releases that these lines have. */
export function newestOf({ source }: Model, slots: Slot[], moves = NO_MOVES): Release | undefined {
  const copies = slots
    .filter(isMovable)
    .flatMap((slot) => moves.get(slot) ?? (slot.current ? releaseOf(slot.current) : []));
  const newest = copies.sort((a, b) => compareVersions(a.version, b.version)).at(-1);
  const listing = slots[0] && source.listingOf(slots[0].package);
  return newest && (listing?.byVersion.get(newest.version) ?? newest);
}

export const isJoined = ({ moves }: Solution, slots: Slot[]): boolean =>
  slots.some((slot) => moves.has(slot)) &&
  distinct(slots.map((slot) => versionIn(moves, slot))).length === 1;

/**
 * A library's dev copy follows its consumers, even back. Where that does not work, and for other
 * lines, all take the newest of their versions.
 */
export const oneVersion = (groups: Slot[][], downgrade: Downgrade): Rank =>
  function* (now) {
    for (const slots of groups) {
      const shipped = slots.filter(({ users, name }) => users.some((user) => ships(user, name)));
      const choices = distinct(
        [shipped, slots].flatMap((some) => newestOf(now, some, now.moves) ?? []),
      );
      for (const release of choices) {
        const moving = slots.filter((slot) => versionIn(now.moves, slot) !== release.version);
        const isTooFar = (slot: Slot) =>
          now.candidates.goesBack(slot, release) &&
          (downgrade === 'never' || (downgrade !== 'any major' && isMajor(slot, release)));
        const [first] = moving;
        if (!first || isJoined(now, slots) || moving.some(isTooFar)) continue;
        const means = moving.some((slot) => now.candidates.goesBack(slot, release)) && {
          downgrade,
        };
        for (const wish of holding(now, moving, release, { kind: 'one copy', name: first.name }))
          yield { ...wish, ...means };
      }
    }
  };
