// Ties each need to the slot that brings it and the slot that answers it.
import { type Instance, type Workspace, peerNamed } from '../../graph/graph';
import { sectionOf } from '../../graph/manifest';
import { isDevOnly } from '../../graph/workspaces';
import { fits } from '../../ranges/fits';
import { distinct, ensure, groupBy, keyOf } from '../../text/collections';
import type { Memo } from '../fetching/memo';
import type { Release } from '../fetching/releases';
import type { Source } from '../fetching/source';
import type { Forecast } from './forecast';
import { type LockedProject, constraintKey } from './project';
import type { Requirement } from './requirements';
import { type Moves, type Slot, offersRoot } from './slots';

/** A package on the way down to the asker, where that is the very copy that the workspace declares. */
export interface SharedAncestor {
  slot: Slot;
  parent: Instance;
}

export interface Constraint {
  /** They are counted from 0. */
  id: number;
  requirement: Requirement;
  /** Where it is answered, and where a finding would be reported. */
  workspace: Workspace;
  /** The declared package that brings the asker. */
  owner: Slot;
  /** A peer that the manager installed by itself, where the asker comes with that. */
  autoPeer?: Slot;
  ancestors: SharedAncestor[];
  provider: Slot;
  /** The asker is this workspace of the project. */
  library?: Workspace;
  /** The workspace leaves a missing peer to its own consumers. */
  passedOn?: boolean;
  /** It comes from the lockfile, and not from a release to be installed. */
  isLocked: boolean;
  key: string;
}

interface Brought {
  all: Constraint[];
  bySlot: Map<Slot, Constraint[]>;
  byKey?: Map<string, Constraint[]>;
}

export class Constraints {
  private readonly brought = new Map<Slot, Memo<Release | undefined, Brought>>();
  private readonly own = new Map<Slot, Map<Release, Constraint[]>>();
  private readonly askers = new Map<Slot, Slot[]>();
  private readonly views = new Map<string, Workspace[]>();
  private count = 0;

  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
    private readonly forecast: Forecast,
  ) {}

  /** The workspace, and the consumers that answer in its place for what it ships. */
  private viewsOf(user: Workspace, { name, kind }: Requirement): Workspace[] {
    const { slots, graph } = this.project;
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

  private ancestorsOf(requirement: Requirement, user: Workspace): SharedAncestor[] {
    return (requirement.shared ?? []).flatMap(({ parent, copy: { name, version } }) => {
      if (!version || user.root.dependencies.get(name)?.version !== version) return [];
      const slot = this.project.slots.of(user, name);
      return slot.declaration && slot.package === name ? { slot, parent } : [];
    });
  }

  /** The wishes that come of these needs in one of the owner's workspaces. */
  place(
    owner: Slot,
    user: Workspace,
    requirements: Requirement[],
    isLocked: boolean,
  ): Constraint[] {
    const { slots, locked } = this.project;
    const isShipped = !isDevOnly(user, owner.name);
    const pending = requirements.map(
      (requirement): { requirement: Requirement; autoPeer?: Slot } => ({ requirement }),
    );
    const followed = new Set<Slot>();
    const constraints: Constraint[] = [];
    for (const { requirement, autoPeer } of pending) {
      const ancestors = this.ancestorsOf(requirement, user);
      for (const workspace of isShipped && !requirement.supplied
        ? this.viewsOf(user, requirement)
        : [user]) {
        const provider =
          requirement.kind === 'peer'
            ? slots.providing(workspace, requirement.name)
            : slots.of(workspace, requirement.name);
        const passedOn =
          peerNamed(workspace, requirement.name) && (isShipped || workspace !== user);
        const key = constraintKey(workspace, requirement.asker.name, requirement.name);
        constraints.push({
          id: this.count++,
          requirement,
          workspace,
          owner,
          autoPeer,
          ancestors,
          provider,
          passedOn,
          key,
          isLocked: isLocked || Boolean(autoPeer),
        });

        const { current } = provider;
        const isImplicit =
          current &&
          requirement.kind === 'peer' &&
          !requirement.supplied &&
          !provider.users[0].root.dependencies.has(requirement.name);
        // The manager keeps that copy for a new release only if it fits.
        const isKept = isLocked || autoPeer || fits(current?.version ?? '', requirement.range);
        if (!isImplicit || !isKept || workspace !== user || followed.has(provider)) continue;
        followed.add(provider);
        for (const more of locked.of(current)) {
          pending.push({
            requirement: {
              ...more,
              isDeep: true,
              chain: () => [...requirement.chain(), ...more.chain()],
            },
            autoPeer: provider,
          });
        }
      }
    }
    return constraints;
  }

  /** What a library asks of its consumer, or of its own dev copy. */
  private ofLibrary(
    owner: Slot,
    workspace: Workspace,
    instance: Instance,
    library: Workspace,
  ): Constraint[] {
    const isItself = library === workspace;
    const peers = isItself
      ? library.peers.filter(({ name }) => sectionOf(library.manifest, name))
      : instance.peers;
    return peers.map(({ name, range, optional }) => {
      const requirement: Requirement = {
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
      const provider = this.project.slots.providing(workspace, name);
      return {
        id: this.count++,
        requirement,
        workspace,
        owner,
        ancestors: [],
        provider,
        library,
        passedOn,
        isLocked: true,
        key: constraintKey(workspace, instance.name, name),
      };
    });
  }

  private collect(owner: Slot, release: Release | undefined): Constraint[] {
    return owner.users.flatMap((user) => {
      if (release)
        return this.place(
          owner,
          user,
          this.forecast.of(owner.package, release, owner.current).requirements,
          false,
        );
      const instance =
        user.root.dependencies.get(owner.name) ??
        (owner.current === user.root ? user.root : undefined);
      if (instance?.workspace) return this.ofLibrary(owner, user, instance, instance.workspace);
      return instance ? this.place(owner, user, this.project.locked.of(instance), true) : [];
    });
  }

  private broughtBy(owner: Slot, release: Release | undefined): Brought {
    const byRelease = ensure(this.brought, owner, () =>
      this.source.memo<Release | undefined, Brought>(),
    );
    return byRelease.get(release, () => {
      const all = this.collect(owner, release);
      const bySlot = new Map<Slot, Constraint[]>();
      for (const constraint of all) {
        const slots = [
          constraint.provider,
          constraint.autoPeer,
          ...constraint.ancestors.map(({ slot }) => slot),
        ];
        for (const slot of slots) if (slot) ensure(bySlot, slot, () => []).push(constraint);
      }
      return { all, bySlot };
    });
  }

  /** What the slot's new release has as peers, which costs no further question to the registry. */
  ownOf(owner: Slot, moves: Moves): Constraint[] {
    const release = moves.get(owner);
    if (!release) return [];
    return ensure(
      ensure(this.own, owner, () => new Map<Release, Constraint[]>()),
      release,
      () => {
        const requirements = this.forecast.ownRequirements(owner.package, release);
        return owner.users.flatMap((user) => this.place(owner, user, requirements, false));
      },
    );
  }

  /** What the slot's package asks of others. */
  from = (owner: Slot, moves: Moves): Constraint[] => this.broughtBy(owner, moves.get(owner)).all;

  /** Those of them with one key. */
  withKey(owner: Slot, key: string, moves: Moves): Constraint[] {
    const brought = this.broughtBy(owner, moves.get(owner));
    brought.byKey ??= new Map(
      groupBy(brought.all, (constraint) => constraint.key).map((same) => [same[0].key, same]),
    );
    return brought.byKey.get(key) ?? [];
  }

  /** Those that one slot has a part in, of a release or else of the locked copy. */
  between = (owner: Slot, provider: Slot, release?: Release): Constraint[] =>
    this.broughtBy(owner, release).bySlot.get(provider) ?? [];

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
        names(workspace).map((name) => this.project.slots.of(workspace, name)),
      ),
    );
  }

  /** What others ask of the slot. */
  on(provider: Slot, moves: Moves): Constraint[] {
    const { slots, graph } = this.project;
    const locked = ensure(this.askers, provider, () => {
      const servesAll = offersRoot(graph) && provider.users.some((user) => user === slots.root);
      return this.ownersIn(servesAll ? graph.workspaces : provider.users).filter(
        (owner) => this.between(owner, provider).length > 0,
      );
    });
    const constraints = locked.flatMap((owner) =>
      moves.has(owner) ? [] : this.between(owner, provider),
    );
    for (const [owner, release] of moves)
      if (owner !== provider) constraints.push(...this.between(owner, provider, release));
    return constraints;
  }

  /** Every wish that the slot has a part in. */
  around = (slot: Slot, moves: Moves): Constraint[] => [
    ...this.on(slot, moves),
    ...this.from(slot, moves),
  ];
}
