// A constraint is a requirement in one workspace, with the two slots that it links: the owner,
// which brings the asker, and the provider, which decides the version that the asker gets.
import { type Instance, type Workspace, peerNamed } from '../../graph/graph';
import { isDevOnly } from '../../graph/workspaces';
import { fits, isRange } from '../../ranges/fits';
import { ensure, keyOf } from '../../text/collections';
import { pickIn } from '../fetching/releases';
import type { Source } from '../fetching/source';
import { type FindingKey, constraintKey } from '../findings/keys';
import type { Link } from './deep-packages';
import type { Forecast, Prediction } from './forecast';
import type { LockedProject } from './project';
import type { Requirement } from './requirements';
import type { Slot } from './slots';

export interface Constraint {
  requirement: Requirement;
  /** Where a finding would be reported. */
  workspace: Workspace;
  /** The declared package that brings the asker. */
  owner: Slot;
  /** Set if the asker comes with a peer of the owner's that the manager installs by itself. */
  autoPeer?: Slot;
  /** That peer is an optional one. */
  isIncidental?: boolean;
  /**
   * The packages between the owner and the asker that the workspace also declares, in the same
   * version. If the owner is @storybook/react and both it and the workspace depend on
   * @storybook/core, moving the workspace's core can replace the owner's too, and with it the asker.
   */
  ancestors: Link[];
  /** The slot that decides which version the asker gets. */
  provider: Slot;
  /** Set if the asker is a library of the project. */
  library?: Workspace;
  /**
   * If the peer is missing, that is no finding here, because the workspace has it as a peer too.
   */
  passedOn?: boolean;
  /** It is about a second copy that no rule forbids. */
  isAdvisory?: boolean;
  /** It comes from the lockfile, and not from a release to be installed. */
  isLocked: boolean;
  /** It stays the same when the owner moves. */
  key: FindingKey;
}

export interface Placed {
  constraints: Constraint[];
  updates: Link[];
}

type Pending = Pick<Constraint, 'requirement' | 'autoPeer' | 'isIncidental' | 'isLocked'>;

const NO_ANCESTORS: Link[] = [];

/** Makes constraints from requirements. */
export class Placing {
  private readonly views = new Map<string, Workspace[]>();

  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
  ) {}

  /**
   * The workspaces in which a requirement must hold. Besides the user itself, that is each consumer
   * that loads the same singleton, or that gives the user its peer, as on Yarn. What a new release
   * asks of a library's peer holds for every consumer, since the library's range will pass it on.
   */
  private viewsOf(user: Workspace, { name, kind }: Requirement, isNew: boolean): Workspace[] {
    const { slots, graph, locked } = this.project;
    const travels =
      kind === 'copy' ? locked.isWatched(name) : kind === 'peer' && peerNamed(user, name);
    if (!travels) return [user];
    return ensure(this.views, keyOf(user.path, name, kind, isNew), () => {
      const views = new Set([user]);
      for (const library of views) {
        for (const { workspace, instance } of slots.consumersOf(library)) {
          const handsOver = isNew || !graph.dialect.inheritsPeers || instance.injected;
          if (kind === 'copy' || (handsOver && peerNamed(library, name))) views.add(workspace);
        }
      }
      return [...views];
    });
  }

  /** Whether a consumer that lacks a library's peer leaves the library's dependencies without it. */
  private isHandedOver = (consumer: Workspace, name: string) =>
    !this.project.graph.dialect.inheritsPeers && !peerNamed(consumer, name);

  private ancestorsOf({ shared }: Requirement, user: Workspace): Link[] {
    if (!shared) return NO_ANCESTORS;
    return shared.flatMap(({ parent, copy: { name, version } }) => {
      if (!version || user.root.dependencies.get(name)?.version !== version) return [];
      const slot = this.project.slots.of(user, name);
      return slot.declaration && slot.package === name ? { slot, parent } : [];
    });
  }

  /** Below the workspace's own dependencies, only a second copy of a host matters. */
  private isWorthSharing(
    { name, isDeep }: Requirement,
    owner: Slot,
    workspace: Workspace,
    user: Workspace,
  ) {
    const copy = workspace.root.dependencies.get(name);
    if (copy?.name !== name || copy.workspace || owner.name === name) return false;
    return (!isDeep && workspace === user) || this.project.isHost(workspace, name);
  }

  /** npm and Bun may have nested a copy for a deep asker, which no line of the project decides. */
  private hasOwnCopy({ kind, isDeep, provider: copy, range }: Requirement, provider: Slot) {
    const { graph, locked } = this.project;
    if (!graph.dialect.hoists || kind !== 'peer' || !isDeep || !copy) return false;
    if (!provider.declaration || locked.isDeclared(copy)) return false;
    return fits(copy.version ?? '', range);
  }

  /**
   * What comes with a peer that the manager installs by itself. For a new release, the manager keeps
   * the copy that it has only if that fits, and else looks for another.
   */
  private broughtWith(
    { requirement, provider, isLocked }: Constraint,
    forecast: Forecast,
  ): [Prediction, isLocked: boolean] | undefined {
    const { kind, name, range, supplied, optional } = requirement;
    const { project, source } = this;
    const { current } = provider;
    if (kind !== 'peer' || supplied || provider.users[0].root.dependencies.has(name))
      return undefined;
    const suits = ({ version = '' }: Instance) => fits(version, range);
    if (current && (isLocked || suits(current))) return [forecast.ofLocked(current), true];
    if (isLocked || optional || !project.getsPeers || !isRange(range) || project.own.has(name))
      return undefined;
    const locked = !project.graph.dialect.picksAfresh && project.copiesOf(name).find(suits);
    if (locked) return [forecast.ofLocked(locked), false];
    const listing = source.listingOf(name);
    const release = listing && pickIn(listing, range);
    return release && [forecast.of(name, release, current), false];
  }

  /**
   * The constraints that a prediction makes in one of the owner's workspaces. Without a forecast,
   * the peers that the manager installs are not followed, and nothing has to be fetched.
   */
  place(
    owner: Slot,
    user: Workspace,
    prediction: Prediction,
    isLocked: boolean,
    forecast?: Forecast,
  ): Placed {
    const { slots, locked } = this.project;
    const isShipped = !isDevOnly(user, owner.name);
    const pending = prediction.requirements.map((one): Pending => ({ requirement: one, isLocked }));
    const followed = new Set<Slot>();
    const placed: Placed = { constraints: [], updates: [...prediction.updates] };
    for (const { requirement, autoPeer, isIncidental, isLocked } of pending) {
      const { kind, name, supplied, asker } = requirement;
      const ancestors = this.ancestorsOf(requirement, user);
      const isNew = !isLocked && !requirement.provider;
      const views = isShipped && !supplied ? this.viewsOf(user, requirement, isNew) : [user];
      const isAdvisory = kind === 'copy' && !locked.isSingleton(name);
      for (const workspace of views) {
        if (isAdvisory && !this.isWorthSharing(requirement, owner, workspace, user)) continue;
        const provider =
          kind === 'peer' ? slots.providing(workspace, name) : slots.of(workspace, name);
        if (this.hasOwnCopy(requirement, provider)) continue;
        const constraint: Constraint = {
          requirement,
          workspace,
          owner,
          autoPeer,
          isIncidental,
          ancestors,
          provider,
          passedOn:
            workspace === user
              ? peerNamed(user, name) && isShipped
              : !this.isHandedOver(workspace, name),
          isAdvisory,
          // All the packages below one owner get the workspace's copy, or little is won.
          key: constraintKey(
            workspace,
            kind === 'copy' ? keyOf(kind, owner.name) : asker.name,
            name,
          ),
          isLocked: isLocked && !requirement.isUpdated,
        };
        placed.constraints.push(constraint);

        if (!forecast || workspace !== user || followed.has(provider)) continue;
        const [brought, isKept = false] = this.broughtWith(constraint, forecast) ?? [];
        if (!brought) continue;
        followed.add(provider);
        placed.updates.push(...brought.updates);
        for (const more of brought.requirements) {
          const chain = () => [...requirement.chain(), ...more.chain()];
          pending.push({
            requirement: { ...more, isDeep: true, chain },
            autoPeer: provider,
            isIncidental: isIncidental || requirement.optional,
            isLocked: isKept,
          });
        }
      }
    }
    return placed;
  }

  /** What a library of the project asks of a consumer, or of the copies that it has itself. */
  ofLibrary(owner: Slot, workspace: Workspace, instance: Instance, library: Workspace): Placed {
    const has = (name: string) => library.root.dependencies.has(name);
    const peers =
      library === workspace ? library.peers.filter(({ name }) => has(name)) : instance.peers;
    const chain = () => [instance];
    const constraints = peers.map(({ name, range, optional }): Constraint => {
      // A library that depends on its peer too falls back to that copy.
      const hasOwn = has(name) && !isDevOnly(library, name);
      return {
        requirement: { kind: 'peer', name, range, optional, asker: instance, chain },
        workspace,
        owner,
        ancestors: NO_ANCESTORS,
        provider: this.project.slots.providing(workspace, name),
        library,
        passedOn: hasOwn || (peerNamed(workspace, name) && !isDevOnly(workspace, owner.name)),
        isLocked: true,
        key: constraintKey(workspace, instance.name, name),
      };
    });
    return { constraints, updates: [] };
  }
}
