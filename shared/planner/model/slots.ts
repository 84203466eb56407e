// The planner's variables. A slot is a line that decides which version of a package is installed.
import { type Declaration, declarationOf } from '../../graph/declarations';
import { type Graph, type Instance, type Workspace, label, topOf } from '../../graph/graph';
import type { OwnNames } from '../../graph/own-names';
import { offersRoot, placeKey } from '../../graph/settings';
import { compareVersions } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import { type Some, ensure, keyOf } from '../../text/collections';

/**
 * A line of a manifest, a catalog or the overrides. For a peer that a workspace does not declare,
 * it is the line that the manifest could be given. For a deep package, it is the overrides that
 * would replace one version of it.
 */
export interface Slot {
  name: string;
  /** The package's own name, which differs for an alias. */
  package: string;
  /** Absent if the workspace does not declare it. */
  declaration?: Declaration;
  /** The workspaces that get their version from this line. */
  users: Some<Workspace>;
  /** What is there now: declared, installed by the manager, or hoisted. */
  current?: Instance;
  /** Why no release from a registry may take its place, as words that follow its name. */
  immovable?: string;
  /** Why it moves only when the user names it, as words that follow its name. */
  onlyIfNamed?: string;
  /** A version of a package below the declared ones, wherever in the project it is. */
  isDeep?: boolean;
  /** The one parent whose copy it is, unless all parents share it. */
  below?: string;
  /** To sort by, so that a plan does not depend on the order in which slots were first met. */
  order: string;
}

/** Whether every user of the slot has this version already. */
export const hasEverywhere = ({ users, name, current }: Slot, version: string): boolean =>
  users.every(({ root }) => (root.dependencies.get(name) ?? current)?.version === version);

export const isMovable = (slot: Slot): boolean => !!slot.declaration && !slot.immovable;

/** Whether it is a line that may move though nobody has named it. */
export const isFree = (slot: Slot): boolean => isMovable(slot) && !slot.onlyIfNamed;

/** A workspace that depends on a library of the project. */
export interface Consumer {
  workspace: Workspace;
  /** The name under which it depends on the library, and the library as it sees it. */
  name: string;
  instance: Instance;
}

export class Slots {
  readonly root: Workspace | undefined;
  private readonly byWorkspace = new Map<Workspace, Map<string, Slot>>();
  private readonly shared = new Map<string, Slot>();
  private readonly deepOnes = new Map<string, Slot>();
  private readonly consumers = new Map<Workspace, Consumer[]>();

  /** `inUse` gives the copy that a workspace's packages get for a name that it does not declare. */
  constructor(
    private readonly graph: Graph,
    private readonly own: OwnNames,
    private readonly inUse: (workspace: Workspace, name: string) => Instance | undefined,
  ) {
    this.root = topOf(graph.workspaces);
    for (const workspace of graph.workspaces) {
      for (const [name, instance] of workspace.root.dependencies) {
        if (instance.workspace)
          ensure(this.consumers, instance.workspace, () => []).push({ workspace, name, instance });
      }
    }
  }

  consumersOf = (library: Workspace): Consumer[] => this.consumers.get(library) ?? [];

  /**
   * The workspace's slot for a name. Workspaces that use one catalog entry or override share one
   * slot.
   */
  of(workspace: Workspace, name: string): Slot {
    const own = ensure(this.byWorkspace, workspace, () => new Map<string, Slot>());
    return ensure(own, name, () => {
      const declaration = declarationOf(this.graph.settings, workspace, name);
      if (!declaration || declaration.kind === 'manifest')
        return this.create(name, [workspace], declaration);
      const place = placeKey(declaration);
      const shares = (other: Workspace) => {
        const theirs = declarationOf(this.graph.settings, other, name);
        return theirs && placeKey(theirs) === place;
      };
      const users = () => this.graph.workspaces.filter(shares) as Some<Workspace>;
      return ensure(this.shared, place, () => this.create(name, users(), declaration));
    });
  }

  /**
   * The slot that provides a peer to the workspace's packages. On pnpm, npm and Bun that is the
   * root's, if only the root has the package. pnpm may have given them another copy all the same.
   */
  providing(workspace: Workspace, name: string): Slot {
    const { root, graph } = this;
    const hasOwn = workspace.root.dependencies.has(name) || workspace.root.name === name;
    const offered = hasOwn || !offersRoot(graph) ? undefined : root?.root.dependencies.get(name);
    if (!root || !offered) return this.of(workspace, name);
    const given = graph.dialect.hoists ? undefined : this.inUse(workspace, name);
    return this.of(given && given.version !== offered.version ? workspace : root, name);
  }

  /**
   * The slot for a parent's copy of a deep package, which was met in this workspace. Where copies are
   * hoisted, all parents share one.
   */
  deep(copy: Instance, parent: Instance, workspace: Workspace): Slot {
    const { name } = copy;
    const below = this.graph.dialect.hoists ? undefined : parent.name;
    const order = keyOf('~', label(copy), below);
    const users: Some<Workspace> = [this.root ?? workspace];
    const create = () => ({
      name,
      package: name,
      users,
      current: copy,
      isDeep: true,
      below,
      order,
    });
    return ensure(this.deepOnes, order, create);
  }

  private create(name: string, users: Some<Workspace>, declaration?: Declaration): Slot {
    const [first] = users;
    // The users of one catalog entry may be locked to different versions. The newest counts, so
    // that no plan takes one of them back.
    const copies = users.flatMap(({ root }) => root.dependencies.get(name) ?? []);
    const installed = copies
      .sort((a, b) => compareVersions(a.version ?? '', b.version ?? ''))
      .at(-1);
    const itself = first.root.name === name ? first.root : undefined;
    const current = installed ?? (declaration ? undefined : (itself ?? this.inUse(first, name)));
    const spec = declaration && parseSpec(declaration.spec, name);
    const real = spec?.alias ?? name;
    // With both "react" and "react-17": "npm:react@17", the alias is there to stay behind.
    const isBeside = ({ root }: Workspace) =>
      [...root.dependencies].some(([other, copy]) => other !== name && copy.name === real);
    const onlyIfNamed =
      real !== name && users.some(isBeside)
        ? `is an alias that keeps ${label(current ?? { name: real, version: undefined })} at hand`
        : undefined;
    const order = declaration ? placeKey(declaration) : keyOf(first.file, '', name);
    const slot = { name, package: real, declaration, users, current, onlyIfNamed, order };

    if (current?.workspace)
      return { ...slot, immovable: `is the workspace ${current.workspace.path}` };
    if (declaration && !spec) return { ...slot, immovable: `comes from ${declaration.spec}` };
    if (spec?.registry && this.own.registryOf(real) !== spec.registry)
      return {
        ...slot,
        immovable: `comes from ${declaration?.spec}, and elsewhere from another registry`,
      };
    if (declaration && !current?.version) return { ...slot, immovable: 'is not in the lockfile' };
    return this.graph.settings.patched?.has(slot.package)
      ? { ...slot, immovable: 'has a patch' }
      : slot;
  }
}
