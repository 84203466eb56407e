// What a failure rests on. If a plugin wants eslint ^8, its failure with eslint 9.1.0 says as much of
// 9.2.0. So a failure notes which facts about a release it has used, and holds for every release of
// that major that shares them.
import { peerNamed } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { isBeyond, lineOf } from '../../ranges/overlap';
import { ensure } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Conflict } from '../model/conflicts';
import type { Model } from '../model/model';
import { isOverridden } from '../model/outcomes';
import type { Slot } from '../model/slots';

/** Where there is none, the failure holds for that very release alone. */
export interface Facts {
  /** The ranges that refuse the release. */
  refusedBy: Set<string>;
  /** The peers whose ranges in the release refuse something. */
  asksFor: Set<string>;
}

/** With more ranges than this, comparing them costs more than a search. */
const MOST_RANGES = 30;

function asksAlike(one: Release, other: Release, name: string): boolean {
  const [mine, theirs] = [peerNamed(one, name), peerNamed(other, name)];
  return (
    mine?.range === theirs?.range &&
    mine?.optional === theirs?.optional &&
    one.dependencies.has(name) === other.dependencies.has(name)
  );
}

/** Whether what has failed with the release `had` is bound to fail with `release`. */
export function covers(facts: Facts | undefined, had?: Release, release?: Release): boolean {
  if (had === release) return true;
  if (!facts || !had || !release || lineOf(had.version) !== lineOf(release.version)) return false;
  for (const range of facts.refusedBy) {
    if (fits(release.version, range)) return false;
    if (isBeyond(release.version, range) !== isBeyond(had.version, range)) return false;
  }
  for (const name of facts.asksFor) if (!asksAlike(had, release, name)) return false;
  return true;
}

/** Whether it is about a published peer range, and no exception may tell two releases apart. */
export const isPlain = (model: Model, { constraint }: Conflict): boolean =>
  constraint?.requirement.kind === 'peer' &&
  constraint.owner !== constraint.provider &&
  !model.project.isParticular(constraint.requirement.name) &&
  !isOverridden(model, constraint);

export class Grounds extends Map<Slot, Facts | undefined> {
  add(slot: Slot, facts?: { refusedBy?: Iterable<string>; asksFor?: Iterable<string> }): void {
    const known = ensure(this, slot, () => ({ refusedBy: new Set(), asksFor: new Set() }) as Facts);
    for (const range of facts?.refusedBy ?? []) known?.refusedBy.add(range);
    for (const name of facts?.asksFor ?? []) known?.asksFor.add(name);
    if (!facts || (known && known.refusedBy.size > MOST_RANGES)) this.set(slot, undefined);
  }

  addAll(others: Grounds, except?: Slot): void {
    for (const [slot, facts] of others) if (slot !== except) this.add(slot, facts);
  }

  /** Adds the part that the slot has in a conflict. */
  addPart(slot: Slot, conflict: Conflict, model: Model): void {
    const { constraint, finding } = conflict;
    if (!constraint || !finding?.range || !slot.declaration || !isPlain(model, conflict))
      return this.add(slot);
    const { requirement, owner, provider } = constraint;
    if (slot === provider) this.add(slot, { refusedBy: [finding.range] });
    else if (slot === owner && !requirement.isDeep) this.add(slot, { asksFor: [requirement.name] });
    else this.add(slot);
  }
}
