// Ties each need to the slot that brings it and the slot that answers it.
import { type Instance, type Workspace, peerNamed } from '../../graph/graph';
import { sectionOf } from '../../graph/manifest';
import { isDevOnly } from '../../graph/workspaces';
import { fits } from '../../ranges/fits';
import { distinct, ensure, groupBy, keyOf } from '../../text/collections';
import type { Forecast } from './forecast';
import { type Ground, wishKey } from './project';
import { Known } from '../fetching/memo';
import type { Need } from './requirements';
import type { Release } from '../fetching/releases';
import { type Moves, type Slot, offersRoot } from './slots';

/** A package on the way down to the asker, where that is the very copy that the workspace declares. */
export interface Carrier {
  slot: Slot;
  parent: Instance;
}

export interface Wish {
  /** They are counted from 0. */
  id: number;
  need: Need;
  /** Where it is answered, and where a finding would be reported. */
  workspace: Workspace;
  /** The declared package that brings the asker. */
  owner: Slot;
  /** A peer that the manager installed by itself, where the asker comes with that. */
  through?: Slot;
  carriers: Carrier[];
  target: Slot;
  /** The asker is this workspace of the project. */
  library?: Workspace;
  /** The workspace leaves a missing peer to its own consumers. */
  passedOn?: boolean;
  /** It comes from the lockfile, and not from a release to be installed. */
  isLocked: boolean;
  key: string;
}

interface Brought {
  all: Wish[];
  bySlot: Map<Slot, Wish[]>;
  byKey?: Map<string, Wish[]>;
}

export class Wishes {
  private readonly brought = new Map<Slot, Known<Release | undefined, Brought>>();
  private readonly own = new Map<Slot, Map<Release, Wish[]>>();
  private readonly askers = new Map<Slot, Slot[]>();
  private readonly views = new Map<string, Workspace[]>();
  private count = 0;

  constructor(
    private readonly ground: Ground,
    readonly forecast: Forecast,
  ) {}

  /** The workspace, and the consumers that answer in its place for what it ships. */
  private viewsOf(user: Workspace, { name, kind }: Need): Workspace[] {
    const { slots, graph } = this.ground;
    return ensure(this.views, keyOf(user.path, name, kind), () => {
      const views = new Set([user]);
      for (const library of views) {
        for (const { workspace, instance } of slots.consumersOf(library)) {
          const handsOver =
            (!graph.dialect.inheritsPeers || instance.injected) && peerNamed(library, name);
          if (kind === 'copy' || (kind === 'peer' && handsOver)) views.add(workspace);
        }
      }
      return [...views];
    });
  }

  private carriersOf(need: Need, user: Workspace): Carrier[] {
    return (need.shared ?? []).flatMap(({ parent, copy: { name, version } }) => {
      if (!version || user.root.dependencies.get(name)?.version !== version) return [];
      const slot = this.ground.slots.of(user, name);
      return slot.declaration && slot.package === name ? { slot, parent } : [];
    });
  }

  /** The wishes that come of these needs in one of the owner's workspaces. */
  place(owner: Slot, user: Workspace, needs: Need[], isLocked: boolean): Wish[] {
    const { slots, locked } = this.ground;
    const isShipped = !isDevOnly(user, owner.name);
    const pending = needs.map((need): { need: Need; through?: Slot } => ({ need }));
    const followed = new Set<Slot>();
    const wishes: Wish[] = [];
    for (const { need, through } of pending) {
      const carriers = this.carriersOf(need, user);
      for (const workspace of isShipped && !need.supplied ? this.viewsOf(user, need) : [user]) {
        const target =
          need.kind === 'peer'
            ? slots.providing(workspace, need.name)
            : slots.of(workspace, need.name);
        const passedOn = peerNamed(workspace, need.name) && (isShipped || workspace !== user);
        const key = wishKey(workspace, need.asker.name, need.name);
        wishes.push({
          id: this.count++,
          need,
          workspace,
          owner,
          through,
          carriers,
          target,
          passedOn,
          key,
          isLocked: isLocked || Boolean(through),
        });

        const { current } = target;
        const isImplicit =
          current &&
          need.kind === 'peer' &&
          !need.supplied &&
          !target.users[0].root.dependencies.has(need.name);
        // The manager keeps that copy for a new release only if it fits.
        const isKept = isLocked || through || fits(current?.version ?? '', need.range);
        if (!isImplicit || !isKept || workspace !== user || followed.has(target)) continue;
        followed.add(target);
        for (const more of locked.of(current)) {
          pending.push({
            need: { ...more, isDeep: true, chain: () => [...need.chain(), ...more.chain()] },
            through: target,
          });
        }
      }
    }
    return wishes;
  }

  /** What a library asks of its consumer, or of its own dev copy. */
  private ofLibrary(
    owner: Slot,
    workspace: Workspace,
    instance: Instance,
    library: Workspace,
  ): Wish[] {
    const isItself = library === workspace;
    const peers = isItself
      ? library.peers.filter(({ name }) => sectionOf(library.manifest, name))
      : instance.peers;
    return peers.map(({ name, range, optional }) => {
      const need: Need = {
        kind: 'peer',
        name,
        range,
        optional,
        asker: instance,
        chain: () => [instance],
      };
      // A library that depends on its peer too falls back to that copy.
      const hasOwn = library.root.dependencies.has(name) && !isDevOnly(library, name);
      const passedOn = hasOwn || (peerNamed(workspace, name) && !isDevOnly(workspace, owner.name));
      const target = this.ground.slots.providing(workspace, name);
      return {
        id: this.count++,
        need,
        workspace,
        owner,
        carriers: [],
        target,
        library,
        passedOn,
        isLocked: true,
        key: wishKey(workspace, instance.name, name),
      };
    });
  }

  private collect(owner: Slot, release: Release | undefined): Wish[] {
    return owner.users.flatMap((user) => {
      if (release)
        return this.place(
          owner,
          user,
          this.forecast.of(owner.package, release, owner.current).needs,
          false,
        );
      const instance =
        user.root.dependencies.get(owner.name) ??
        (owner.current === user.root ? user.root : undefined);
      if (instance?.workspace) return this.ofLibrary(owner, user, instance, instance.workspace);
      return instance ? this.place(owner, user, this.ground.locked.of(instance), true) : [];
    });
  }

  private broughtBy(owner: Slot, release: Release | undefined): Brought {
    const byRelease = ensure(
      this.brought,
      owner,
      () => new Known<Release | undefined, Brought>(this.forecast.questions),
    );
    return byRelease.get(release, () => {
      const all = this.collect(owner, release);
      const bySlot = new Map<Slot, Wish[]>();
      for (const wish of all) {
        const slots = [wish.target, wish.through, ...wish.carriers.map(({ slot }) => slot)];
        for (const slot of slots) if (slot) ensure(bySlot, slot, () => []).push(wish);
      }
      return { all, bySlot };
    });
  }

  /** What the slot's new release has as peers, which costs no further question to the registry. */
  ownOf(owner: Slot, moves: Moves): Wish[] {
    const release = moves.get(owner);
    if (!release) return [];
    return ensure(
      ensure(this.own, owner, () => new Map<Release, Wish[]>()),
      release,
      () => {
        const needs = this.forecast.ownNeeds(owner.package, release);
        return owner.users.flatMap((user) => this.place(owner, user, needs, false));
      },
    );
  }

  /** What the slot's package asks of others. */
  from = (owner: Slot, moves: Moves): Wish[] => this.broughtBy(owner, moves.get(owner)).all;

  /** Those of them with one key. */
  withKey(owner: Slot, key: string, moves: Moves): Wish[] {
    const brought = this.broughtBy(owner, moves.get(owner));
    brought.byKey ??= new Map(
      groupBy(brought.all, (wish) => wish.key).map((same) => [same[0].key, same]),
    );
    return brought.byKey.get(key) ?? [];
  }

  /** Those that one slot has a part in, of a release or else of the locked copy. */
  between = (owner: Slot, target: Slot, release?: Release): Wish[] =>
    this.broughtBy(owner, release).bySlot.get(target) ?? [];

  /**
   * The slots whose wishes may be answered in a workspace: its own, and those of libraries that it
   * consumes.
   */
  ownersIn(workspaces: Workspace[]): Slot[] {
    const reached = new Set(workspaces);
    for (const { root } of reached)
      for (const { workspace } of root.dependencies.values()) if (workspace) reached.add(workspace);
    const names = ({ root }: Workspace) => [root.name, ...root.dependencies.keys()];
    return distinct(
      [...reached].flatMap((workspace) =>
        names(workspace).map((name) => this.ground.slots.of(workspace, name)),
      ),
    );
  }

  /** What others ask of the slot. */
  on(target: Slot, moves: Moves): Wish[] {
    const { slots, graph } = this.ground;
    const locked = ensure(this.askers, target, () => {
      const servesAll = offersRoot(graph) && target.users.some((user) => user === slots.root);
      return this.ownersIn(servesAll ? graph.workspaces : target.users).filter(
        (owner) => this.between(owner, target).length > 0,
      );
    });
    const wishes = locked.flatMap((owner) => (moves.has(owner) ? [] : this.between(owner, target)));
    for (const [owner, release] of moves)
      if (owner !== target) wishes.push(...this.between(owner, target, release));
    return wishes;
  }

  /** Every wish that the slot has a part in. */
  around = (slot: Slot, moves: Moves): Wish[] => [
    ...this.on(slot, moves),
    ...this.from(slot, moves),
  ];
}
