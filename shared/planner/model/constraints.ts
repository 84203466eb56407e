// A constraint is a requirement in one workspace, with the two slots that it links: the owner,
// which brings the asker, and the provider, which decides the version that the asker gets.
import { type Instance, type Workspace, peerNamed } from '../../graph/graph';
import { sectionOf } from '../../graph/manifest';
import { offersRoot } from '../../graph/settings';
import { isDevOnly } from '../../graph/workspaces';
import { fits } from '../../ranges/fits';
import { distinct, ensure, groupBy, keyOf } from '../../text/collections';
import type { Memo } from '../fetching/memo';
import type { Release } from '../fetching/releases';
import type { Source } from '../fetching/source';
import { constraintKey } from '../findings/keys';
import type { Forecast } from './forecast';
import type { LockedProject } from './project';
import type { Requirement } from './requirements';
import type { Moves, Slot } from './slots';

/**
 * A package between the owner and the asker that the workspace also declares, in the same version.
 * If the owner is @storybook/react and both it and the workspace depend on @storybook/core, moving
 * the workspace's core can replace the owner's too, and with it the asker.
 */
export interface SharedAncestor {
  slot: Slot;
  parent: Instance;
}

export interface Constraint {
  /** Counted from 0, so that it can index an array. */
  id: number;
  requirement: Requirement;
  /** Where a finding would be reported. */
  workspace: Workspace;
  /** The declared package that brings the asker. */
  owner: Slot;
  /** Set if the asker comes with a peer of the owner's that the manager has installed by itself. */
  autoPeer?: Slot;
  ancestors: SharedAncestor[];
  /** The slot that decides which version the asker gets. */
  provider: Slot;
  /** Set if the asker is a library of the project. */
  library?: Workspace;
  /**
   * If the peer is missing, that is no finding here, because the workspace has it as a peer too.
   */
  passedOn?: boolean;
  /** It comes from the lockfile, and not from a release to be installed. */
  isLocked: boolean;
  /** Its `constraintKey`, which stays the same when the owner moves. */
  key: string;
}

/** The constraints of one release in one slot, with indexes. */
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

  /**
   * The workspaces in which a requirement must hold. Besides the user itself, that is each consumer
   * that loads the same singleton, or that gives the user its peer, as on Yarn.
   */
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

  /** The constraints that these requirements make, in one of the owner's workspaces. */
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
      const views = isShipped && !requirement.supplied ? this.viewsOf(user, requirement) : [user];
      for (const workspace of views) {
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
        // A peer that the manager has installed by itself brings requirements of its own. For a new
        // release, the manager keeps that copy only if it fits.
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

  /** What a library of the project asks of a consumer, or of its own devDependencies. */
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

  /**
   * The constraints from the own peers of the slot's new release. They need nothing to be fetched.
   */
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

  /** The constraints that the slot owns. */
  from = (owner: Slot, moves: Moves): Constraint[] => this.broughtBy(owner, moves.get(owner)).all;

  /** The constraints that the slot owns, and that have this key. */
  withKey(owner: Slot, key: string, moves: Moves): Constraint[] {
    const brought = this.broughtBy(owner, moves.get(owner));
    brought.byKey ??= new Map(
      groupBy(brought.all, (constraint) => constraint.key).map((same) => [same[0].key, same]),
    );
    return brought.byKey.get(key) ?? [];
  }

  /**
   * The constraints of an owner's release, or else of its locked copy, in which another slot has a
   * part.
   */
  between = (owner: Slot, provider: Slot, release?: Release): Constraint[] =>
    this.broughtBy(owner, release).bySlot.get(provider) ?? [];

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

  /** The constraints that other slots own, and in which this one has a part. */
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

  /** Every constraint that the slot has a part in. */
  around = (slot: Slot, moves: Moves): Constraint[] => [
    ...this.on(slot, moves),
    ...this.from(slot, moves),
  ];
}
