// Which constraints a slot has a part in, as some moves stand. They are made when they are first
// asked for, and kept.
import type { Workspace } from '../../graph/graph';
import { offersRoot } from '../../graph/settings';
import { distinct, ensure, groupBy, sortBy } from '../../text/collections';
import type { Memo } from '../fetching/memo';
import type { Release } from '../fetching/releases';
import type { Source } from '../fetching/source';
import type { FindingKey } from '../findings/keys';
import type { DeepPackages, Link } from './deep-packages';
import type { Forecast, Prediction } from './forecast';
import { impliedBy } from './implied';
import { type Moves, NO_MOVES } from './moves';
import { type Constraint, type Placed, Placing } from './placing';
import type { LockedProject } from './project';
import type { Slot } from './slots';

/** The constraints of one release in one slot, with indexes. */
interface Brought extends Placed {
  bySlot: Map<Slot, Constraint[]>;
  byDeepSlot?: Map<Slot, Constraint[]>;
  byKey?: Map<FindingKey, Constraint[]>;
}

/** Slots that are asked for in their order again and again, while the set grows. */
class Owners {
  private readonly all: Set<Slot>;
  private sorted: Slot[] = [];

  constructor(slots: Slot[] = []) {
    this.all = new Set(slots);
  }

  add = (slot: Slot) => this.all.add(slot);

  inOrder(): Slot[] {
    if (this.sorted.length < this.all.size) this.sorted = sortBy(this.all, ({ order }) => order);
    return this.sorted;
  }
}

/** What is the same for every plan. */
interface Store {
  placing: Placing;
  brought: WeakMap<Forecast, Map<Slot, Memo<Release | undefined, Brought>>>;
  own: Map<Slot, Map<Release, Constraint[]>>;
  /** By slot, the owners whose locked copies have a constraint that it has a part in. */
  lockedOwners: Map<Slot, Slot[]>;
  /** The owners that `lockedOwners` has been filled for. */
  indexed: Set<Slot>;
  /** The slots for which it is complete. */
  complete: Set<Slot>;
}

export class Constraints {
  /** By slot, the owners of which some release has a constraint that it has a part in. */
  private readonly owners = new Map<Slot, Owners>();
  private readonly movedOwners = new Map<Slot, Slot[]>();
  /** The owners for which a release has been forecast. */
  private readonly tried = new Owners();
  private readonly noted = new WeakSet<Brought>();

  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
    private readonly forecast: Forecast,
    private readonly deep: DeepPackages,
    private readonly store: Store = {
      placing: new Placing(project, source),
      brought: new WeakMap(),
      own: new Map(),
      lockedOwners: new Map(),
      indexed: new Set(),
      complete: new Set(),
    },
  ) {}

  /**
   * The same, with no memory of the releases that have been tried. That memory decides which
   * conflict a search meets first, and a plan must not depend on the plans that were made before it.
   */
  afresh = (): Constraints =>
    new Constraints(this.project, this.source, this.forecast, this.deep, this.store);

  private withImplied(
    { requirements, updates }: Prediction,
    owner: Slot,
    user: Workspace,
    release?: Release,
  ): Prediction {
    const implied = impliedBy({ project: this.project, source: this.source }, owner, user, release);
    return {
      requirements: implied.length > 0 ? [...requirements, ...implied] : requirements,
      updates,
    };
  }

  private collect(owner: Slot, release: Release | undefined, forecast: Forecast): Placed[] {
    const { placing } = this.store;
    return owner.users.flatMap((user) => {
      const place = (prediction: Prediction) =>
        placing.place(
          owner,
          user,
          this.withImplied(prediction, owner, user, release),
          !release,
          forecast,
        );
      if (release) return place(forecast.of(owner.package, release, owner.current));
      const instance =
        user.root.dependencies.get(owner.name) ??
        (owner.current === user.root ? user.root : undefined);
      if (!instance) return [];
      return instance.workspace
        ? placing.ofLibrary(owner, user, instance, instance.workspace)
        : place(forecast.ofLocked(instance));
    });
  }

  private broughtUnder(forecast: Forecast, owner: Slot, release: Release | undefined): Brought {
    const byOwner = ensure(this.store.brought, forecast, () => new Map());
    const byRelease = ensure(byOwner, owner, this.source.memo<Release | undefined, Brought>);
    const brought: Brought = byRelease.get(release, () => {
      const placed = this.collect(owner, release, forecast);
      const constraints = placed.flatMap((one) => one.constraints);
      const bySlot = new Map<Slot, Constraint[]>();
      const index = (slot: Slot, one: Constraint) => ensure(bySlot, slot, () => []).push(one);
      for (const constraint of constraints) {
        index(constraint.provider, constraint);
        if (constraint.autoPeer) index(constraint.autoPeer, constraint);
        for (const { slot } of constraint.ancestors) index(slot, constraint);
      }
      return { constraints, updates: placed.flatMap((one) => one.updates), bySlot };
    });
    const isLocked = !release && forecast === this.forecast;
    if (isLocked || this.noted.has(brought)) return brought;
    this.noted.add(brought);
    for (const slot of brought.bySlot.keys())
      if (!this.owners.get(slot)?.add(owner)) ensure(this.movedOwners, slot, () => []).push(owner);
    if (release) this.tried.add(owner);
    return brought;
  }

  private byDeepSlot(brought: Brought): Map<Slot, Constraint[]> {
    if (brought.byDeepSlot) return brought.byDeepSlot;
    const index = (brought.byDeepSlot = new Map<Slot, Constraint[]>());
    for (const constraint of brought.constraints)
      for (const { slot } of this.deep.linksOf(constraint.requirement, constraint.workspace))
        ensure(index, slot, () => []).push(constraint);
    return index;
  }

  /** Only the deep updates below this owner count, and one of them may lead to another. */
  private broughtBy(owner: Slot, moves: Moves): Brought {
    const release = moves.get(owner);
    let brought = this.broughtUnder(this.forecast, owner, release);
    for (const updates = new Map<Slot, Release>(); updates.size < moves.deep.size;) {
      const [below, known] = [this.byDeepSlot(brought), updates.size];
      for (const [slot, update] of moves.deep) if (below.has(slot)) updates.set(slot, update);
      if (updates.size === known) break;
      brought = this.broughtUnder(this.forecast.with([...updates]), owner, release);
    }
    return brought;
  }

  /**
   * The constraints from the own peers of the slot's new release. They need nothing to be fetched.
   */
  ownOf(owner: Slot, moves: Moves): Constraint[] {
    const release = moves.get(owner);
    if (!release || owner.isDeep) return [];
    const byRelease = ensure(this.store.own, owner, () => new Map<Release, Constraint[]>());
    return ensure(byRelease, release, () => {
      const requirements = this.forecast.ownRequirements(owner.package, release);
      return owner.users.flatMap(
        (user) =>
          this.store.placing.place(owner, user, { requirements, updates: [] }, false).constraints,
      );
    });
  }

  /** The constraints that the slot owns. */
  from = (owner: Slot, moves: Moves): Constraint[] =>
    owner.isDeep ? [] : this.broughtBy(owner, moves).constraints;

  /** The constraints that the slot owns, and that have this key. */
  withKey(owner: Slot, key: FindingKey, moves: Moves): Constraint[] {
    const brought = this.broughtBy(owner, moves);
    brought.byKey ??= new Map(
      groupBy(brought.constraints, (one) => one.key).map((same) => [same[0].key, same]),
    );
    return brought.byKey.get(key) ?? [];
  }

  /** What has become of a constraint. A package on its way that gets a line takes it over. */
  successorsOf({ owner, autoPeer, ancestors, key }: Constraint, moves: Moves): Constraint[] {
    const heirs = [autoPeer ?? [], ancestors.map(({ slot }) => slot)].flat();
    return [owner, ...heirs.filter((slot) => moves.has(slot))].flatMap((slot) =>
      this.withKey(slot, key, moves),
    );
  }

  /**
   * The constraints of an owner in which another slot has a part. Updating react-remove-scroll can
   * pull in a second path to use-sidecar, so a deep update has a part in all of its owner's.
   */
  between(owner: Slot, other: Slot, moves: Moves): Constraint[] {
    const brought = this.broughtBy(owner, moves);
    if (!other.isDeep) return brought.bySlot.get(other) ?? [];
    const isUpdated = brought.updates.some(({ slot }) => slot === other);
    return isUpdated ? brought.constraints : (this.byDeepSlot(brought).get(other) ?? []);
  }

  /**
   * The slots whose constraints may fall on these workspaces: their own, and those of the libraries
   * that they consume.
   */
  ownersIn(workspaces: Workspace[]): Slot[] {
    const reached = new Set(workspaces);
    for (const { root } of reached)
      for (const { workspace } of root.dependencies.values()) if (workspace) reached.add(workspace);
    const names = ({ root }: Workspace) => [root.name, ...root.dependencies.keys()];
    return distinct(
      [...reached].flatMap((workspace) =>
        names(workspace).map((name) => this.project.slots.of(workspace, name)),
      ),
    );
  }

  /** The owners whose locked copies have a constraint that the slot has a part in. */
  private lockedOwnersOf(slot: Slot): Slot[] {
    const { slots, graph, locked } = this.project;
    const { lockedOwners, indexed, complete } = this.store;
    const listOf = (one: Slot) => ensure(lockedOwners, one, () => []);
    if (complete.has(slot)) return listOf(slot);
    complete.add(slot);
    if (slot.isDeep && slot.current) {
      const above = locked.above(slot.current);
      for (const workspace of graph.workspaces)
        for (const [name, copy] of workspace.root.dependencies)
          if (above.has(copy) && !copy.workspace) listOf(slot).push(slots.of(workspace, name));
      return listOf(slot);
    }
    const servesAll = offersRoot(graph) && slot.users.some((user) => user === slots.root);
    for (const owner of this.ownersIn(servesAll ? graph.workspaces : slot.users)) {
      if (indexed.has(owner)) continue;
      indexed.add(owner);
      for (const other of this.broughtBy(owner, NO_MOVES).bySlot.keys()) listOf(other).push(owner);
    }
    return listOf(slot);
  }

  /**
   * The owners that may have a constraint in which the slot has a part. One whose release has not
   * been forecast yet may be absent, but its own turn in the search is then still to come.
   */
  private ownersOver(slot: Slot, moves: Moves): Slot[] {
    const create = () =>
      new Owners([...this.lockedOwnersOf(slot), ...(this.movedOwners.get(slot) ?? [])]);
    const owners = ensure(this.owners, slot, create).inOrder();
    if (!slot.isDeep) return owners;
    return distinct([...owners, ...this.tried.inOrder().filter((one) => moves.has(one))]);
  }

  /** The constraints that other slots own, and in which this one has a part. */
  on = (slot: Slot, moves: Moves): Constraint[] =>
    this.ownersOver(slot, moves).flatMap((owner) =>
      owner === slot ? [] : this.between(owner, slot, moves),
    );

  /** Every constraint that the slot has a part in. */
  around = (slot: Slot, moves: Moves): Constraint[] => [
    ...this.on(slot, moves),
    ...this.from(slot, moves),
  ];

  /** The parents whose copy of a deep package its update replaces. */
  parentsOf = (slot: Slot, moves: Moves): Link[] =>
    this.ownersOver(slot, moves).flatMap((owner) =>
      this.broughtBy(owner, moves).updates.filter((link) => link.slot === slot),
    );
}
