// Which constraints a slot has a part in, as some moves stand. They are made when they are first
// asked for, and kept.
import type { Workspace } from '../../graph/graph';
import { offersRoot } from '../../graph/settings';
import { distinct, ensure, groupBy, sortBy } from '../../text/collections';
import type { Memo } from '../fetching/memo';
import type { Release } from '../fetching/releases';
import type { Source } from '../fetching/source';
import type { DeepPackages, Link } from './deep-packages';
import type { Forecast } from './forecast';
import { type Moves, NO_MOVES } from './moves';
import { type Constraint, type Placed, Placing } from './placing';
import type { LockedProject } from './project';
import type { Slot } from './slots';

/** The constraints of one release in one slot, with indexes. */
interface Brought extends Placed {
  bySlot: Map<Slot, Constraint[]>;
  byDeepSlot?: Map<Slot, Constraint[]>;
  byKey?: Map<string, Constraint[]>;
}

/** The owners of which some release has a constraint that one slot has a part in. */
interface Owners {
  all: Set<Slot>;
  sorted: Slot[];
  hasLocked?: boolean;
}

export class Constraints {
  private readonly brought = new WeakMap<Forecast, Map<Slot, Memo<Release | undefined, Brought>>>();
  private readonly own = new Map<Slot, Map<Release, Constraint[]>>();
  private readonly owners = new Map<Slot, Owners>();
  /** The owners for which a release has been forecast. */
  private readonly tried: Owners = { all: new Set(), sorted: [] };
  private readonly placing: Placing;

  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
    private readonly forecast: Forecast,
    private readonly deep: DeepPackages,
  ) {
    this.placing = new Placing(project, source);
  }

  private collect(owner: Slot, release: Release | undefined, forecast: Forecast): Placed[] {
    const { placing } = this;
    return owner.users.flatMap((user) => {
      if (release) {
        const prediction = forecast.of(owner.package, release, owner.current);
        return placing.place(owner, user, prediction, false, forecast);
      }
      const instance =
        user.root.dependencies.get(owner.name) ??
        (owner.current === user.root ? user.root : undefined);
      if (!instance) return [];
      return instance.workspace
        ? placing.ofLibrary(owner, user, instance, instance.workspace)
        : placing.place(owner, user, forecast.ofLocked(instance), true, forecast);
    });
  }

  private ownersOf = (slot: Slot): Owners =>
    ensure(this.owners, slot, () => ({ all: new Set(), sorted: [] }));

  private broughtUnder(forecast: Forecast, owner: Slot, release: Release | undefined): Brought {
    const byOwner = ensure(this.brought, forecast, () => new Map());
    const byRelease = ensure(byOwner, owner, this.source.memo<Release | undefined, Brought>);
    return byRelease.get(release, () => {
      const placed = this.collect(owner, release, forecast);
      const constraints = placed.flatMap((one) => one.constraints);
      const bySlot = new Map<Slot, Constraint[]>();
      const index = (slot: Slot, one: Constraint) => ensure(bySlot, slot, () => []).push(one);
      for (const constraint of constraints) {
        index(constraint.provider, constraint);
        if (constraint.autoPeer) index(constraint.autoPeer, constraint);
        for (const { slot } of constraint.ancestors) index(slot, constraint);
      }
      for (const slot of bySlot.keys()) this.ownersOf(slot).all.add(owner);
      if (release) this.tried.all.add(owner);
      return { constraints, updates: placed.flatMap((one) => one.updates), bySlot };
    });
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
    const byRelease = ensure(this.own, owner, () => new Map<Release, Constraint[]>());
    return ensure(byRelease, release, () => {
      const requirements = this.forecast.ownRequirements(owner.package, release);
      return owner.users.flatMap(
        (user) => this.placing.place(owner, user, { requirements, updates: [] }, false).constraints,
      );
    });
  }

  /** The constraints that the slot owns. */
  from = (owner: Slot, moves: Moves): Constraint[] =>
    owner.isDeep ? [] : this.broughtBy(owner, moves).constraints;

  /** The constraints that the slot owns, and that have this key. */
  withKey(owner: Slot, key: string, moves: Moves): Constraint[] {
    const brought = this.broughtBy(owner, moves);
    brought.byKey ??= new Map(
      groupBy(brought.constraints, (one) => one.key).map((same) => [same[0].key, same]),
    );
    return brought.byKey.get(key) ?? [];
  }

  /**
   * The constraints of an owner in which another slot has a part. A deep update may lay bare a second
   * way to the same asker, so it has a part in all of them.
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

  /** Notes the owners whose locked copies have a constraint that the slot has a part in. */
  private findLockedOwners(slot: Slot): void {
    const { slots, graph, locked } = this.project;
    if (slot.isDeep && slot.current) {
      const above = locked.above(slot.current);
      for (const workspace of graph.workspaces)
        for (const [name, copy] of workspace.root.dependencies)
          if (above.has(copy) && !copy.workspace)
            this.ownersOf(slot).all.add(slots.of(workspace, name));
      return;
    }
    const servesAll = offersRoot(graph) && slot.users.some((user) => user === slots.root);
    for (const owner of this.ownersIn(servesAll ? graph.workspaces : slot.users))
      this.broughtBy(owner, NO_MOVES);
  }

  /**
   * The owners that may have a constraint in which the slot has a part. One whose release has not
   * been forecast yet may be absent, but its own turn in the search is then still to come.
   */
  private ownersOver(slot: Slot, moves: Moves): Slot[] {
    const inOrder = (owners: Owners) =>
      owners.sorted.length < owners.all.size
        ? (owners.sorted = sortBy(owners.all, ({ order }) => order))
        : owners.sorted;
    const owners = this.ownersOf(slot);
    if (!owners.hasLocked) this.findLockedOwners(slot);
    owners.hasLocked = true;
    if (!slot.isDeep) return inOrder(owners);
    return distinct([...inOrder(owners), ...inOrder(this.tried).filter((one) => moves.has(one))]);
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
