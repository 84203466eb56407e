// The packages that one might expect to follow an upgrade, and that do not.
import { lineOf } from '../../ranges/overlap';
import { groupBy, keyOf } from '../../text/collections';
import { type Release, drawbackOf } from '../fetching/releases';
import type { Solution } from '../search/solver';
import type { Blocker, LeftBehind } from './plan';

/**
 * Members of a family that have no release in the new major. One that blocks is reported as a
 * blocker.
 */
function formerMembers({ locksteps, moves }: Solution, blockers: Blocker[]): LeftBehind[] {
  const members = [...moves].flatMap(([slot, { version }]) =>
    locksteps.of(slot).flatMap(({ kind, other }): LeftBehind[] => {
      const isLeft =
        kind === 'family' && !moves.has(other) && !locksteps.counterpart(other, version);
      if (!isLeft || blockers.some((one) => one.package === other.name)) return [];
      const { name, current } = other;
      const major = lineOf(version);
      return [{ kind: 'family', name, version: current?.version ?? '', leader: slot.name, major }];
    }),
  );
  return groupBy(members, ({ name }) => name).map(([first]) => first);
}

/** No range ties @types/react to react, so the plan names it and does not move it. */
function staleTypes({ project, source, moves }: Solution): LeftBehind[] {
  const types = [...moves].flatMap(([{ name: leader, users, current }, release]) => {
    const name = `@types/${leader.replace(/^@([^/]+)\//, '$1__')}`;
    const [oldMajor, major] = [lineOf(current?.version ?? ''), lineOf(release.version)];
    const isInNewMajor = (one: Release) => !drawbackOf(one) && lineOf(one.version) === major;
    return users.flatMap((user): LeftBehind[] => {
      const slot = project.slots.of(user, name);
      const stays = slot.declaration && !slot.immovable && !moves.has(slot);
      const version = stays && slot.current?.version;
      if (!version || oldMajor === major || lineOf(version) !== oldMajor) return [];
      if (!source.listingOf(name)?.stable.some(isInNewMajor)) return [];
      return [{ kind: 'types', name, version, leader, oldMajor, major }];
    });
  });
  return groupBy(types, ({ name, version, major }) => keyOf(name, version, major)).map(
    ([first]) => first,
  );
}

export const leftBehind = (solution: Solution, blockers: Blocker[]): LeftBehind[] => [
  ...formerMembers(solution, blockers),
  ...staleTypes(solution),
];
