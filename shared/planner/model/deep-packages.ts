// The versions of packages that no workspace declares. A parent's range, an override or the
// project's own line for the same package decides them.
import type { Instance, Workspace } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import { ensure } from '../../text/collections';
import type { Source } from '../fetching/source';
import type { LockedProject } from './project';
import type { Requirement } from './requirements';
import type { Slot } from './slots';

/** A deep package on the way to an asker, with the parent whose range it must stay in. */
export interface Link {
  slot: Slot;
  parent: Instance;
}

export class DeepPackages {
  /** The copies that deep updates bring, each with the slot that it is a release of. */
  readonly updated = new WeakMap<Instance, Slot>();
  private readonly links = new WeakMap<Requirement, Link[]>();

  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
  ) {}

  /** The override that decides a package's dependency. */
  forced(parent: string, name: string): { keys: string[]; spec: string } | undefined {
    const { settings, dialect } = this.project.graph;
    if (settings.overrides.entries.size === 0) return undefined;
    for (const keys of [dialect.overrideKeys(parent, name), [name]]) {
      const spec = settings.overrides.entries.get(keys.join());
      if (spec !== undefined) return parseSpec(spec) && { keys, spec };
    }
    return undefined;
  }

  /**
   * Whether the parent's copy of a declared package moves to this version along with the project's.
   * pnpm, npm and Bun see to that if the parent's range allows it.
   */
  follows(parent: Instance, { name, declaration, current }: Slot, version: string): boolean {
    const forced = this.forced(parent.name, name);
    if (declaration?.kind === 'override' && forced?.keys.join() === name) return true;
    if (this.project.graph.dialect.locksRanges) return false;
    if (compareVersions(version, current?.version ?? '') <= 0) return false;
    const spec = parseSpec(forced?.spec ?? this.publishedIn(parent, name) ?? 'none:');
    return spec !== undefined && !spec.alias && fits(version, spec.range);
  }

  private publishedIn(parent: Instance, name: string): string | undefined {
    const listing = parent.unpublished ? undefined : this.source.listingOf(parent.name);
    const release = listing?.byVersion.get(parent.version ?? '');
    return release?.dependencies.get(name) ?? release?.optionalDependencies.get(name);
  }

  /**
   * The ranges in which a parent's dependency may be updated. An override that holds it back can be
   * raised, so the parent's own range counts too. An override of a declared package is that
   * package's slot, and is left alone here.
   */
  rangesIn(parent: Instance, name: string): string[] {
    const forced = this.forced(parent.name, name);
    const isDeclared = ({ root }: Workspace) => root.dependencies.has(name);
    if (forced?.keys.join() === name && this.project.graph.workspaces.some(isDeclared)) return [];
    const published = this.publishedIn(parent, name);
    if (published === undefined) return [];
    const specs = [published, ...(forced ? [forced.spec] : [])].flatMap(
      (spec) => parseSpec(spec) ?? [],
    );
    return specs.some(({ alias }) => alias) ? [] : specs.map(({ range }) => range);
  }

  /**
   * The deep packages whose update could end a requirement, the lowest first. If a parent gives the
   * asker its own copy of the peer, that copy is one of them.
   */
  linksOf(requirement: Requirement, workspace: Workspace): Link[] {
    if (!requirement.isDeep) return [];
    return ensure(this.links, requirement, () => {
      const { name, supplied, provider } = requirement;
      const { slots, graph, own } = this.project;
      const chain = requirement.chain();
      const steps = chain.map((copy, at) => ({ copy, parent: chain[at - 1] }));
      const supplier = supplied && chain.findLast((one) => one.dependencies.has(name));
      if (supplier && provider) steps.push({ copy: provider, parent: supplier });
      return steps.reverse().flatMap(({ copy, parent }) => {
        const isFixed =
          copy.unpublished || !own.isPublic(copy.name) || graph.settings.patched?.has(copy.name);
        if (!parent || !copy.version || isFixed) return [];
        return { parent, slot: this.updated.get(copy) ?? slots.deep(copy, parent, workspace) };
      });
    });
  }
}
