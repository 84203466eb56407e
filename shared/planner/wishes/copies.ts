// The copies of a target that nobody declares, and that the manager has installed by itself.
import { fits } from '../../ranges/fits';
import { compareVersions, lineOf } from '../../ranges/overlap';
import { distinct } from '../../text/collections';
import type { Model } from '../model/model';
import type { Moves } from '../model/moves';
import { type Slot, hasEverywhere } from '../model/slots';
import type { Rules } from '../search/rules';
import type { Follower } from './followers';
import type { Target } from './targets';

/** Those where the upgrade is made. */
export function undeclaredCopies({ project }: Model, { scope }: Rules, target: Target): Slot[] {
  const { graph, slots } = project;
  const [first] = target.slots;
  if (!first || !graph.dialect.inheritsPeers || first.name !== first.package) return [];
  const named = graph.workspaces.filter(({ path }) => scope?.has(path) ?? true);
  const lines = new Set(target.slots);
  return distinct(named.map((workspace) => slots.providing(workspace, first.name))).filter(
    (slot) => !slot.declaration && !slot.immovable && slot.current?.version && !lines.has(slot),
  );
}

export const isInMajorOf = (slot: Slot, version = ''): boolean =>
  lineOf(slot.current?.version ?? '') === lineOf(version);

/**
 * Those of the target's old major, or of any older one if the target has moved already. One that some
 * package requires should follow. One that is only an optional peer has no `left`: it matters only if a
 * package refuses the new version, and the manager moves the copy all the same.
 */
export function oldCopies(model: Model, rules: Rules, moves: Moves, target: Target): Follower[] {
  const { release, slots } = target;
  const isFinishing = slots.every((slot) => hasEverywhere(slot, release.version));
  const isOld = (copy: Slot) =>
    !moves.has(copy) &&
    !isInMajorOf(copy, release.version) &&
    compareVersions(copy.current?.version ?? '', release.version) < 0 &&
    (isFinishing || slots.some(({ current }) => isInMajorOf(copy, current?.version)));
  return undeclaredCopies(model, rules, target)
    .filter(isOld)
    .flatMap((slot): Follower[] => {
      const asking = model.constraints.on(slot, moves).filter(({ provider }) => provider === slot);
      const follower: Follower = { slot, release, reason: { kind: 'undeclared copy' } };
      const leader = asking.find(({ requirement }) => !requirement.optional)?.owner.name;
      const [name, version = ''] = [slot.name, slot.current?.version];
      if (leader)
        return [
          {
            ...follower,
            left: { kind: 'old copy', name, version, leader, found: release.version },
          },
        ];
      return asking.every(({ requirement }) => fits(release.version, requirement.range))
        ? []
        : [follower];
    });
}
