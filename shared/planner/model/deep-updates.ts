// The versions of packages that no workspace declares. A parent's range, an override or the
// project's own line for the same package decides them.
import type { Instance, Workspace } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import { type Listing, type Release, byAge, drawbackOf, pickIn } from '../fetching/releases';
import type { Source } from '../fetching/source';
import type { LockedProject } from './project';
import type { Requirement } from './requirements';
import type { Slot } from './slots';

/**
 * A newer release of a package deep in the graph, inside its parent's range. A plan brings it in
 * with an override, and the parent itself need not move.
 */
export interface DeepUpdate {
  parent: string;
  name: string;
  version: string;
  /** The keys of the override that will decide it. */
  keys: string[];
  /** The requirements of the locked release, which go away with it. */
  stale: Requirement[];
}

export class DeepPackages {
  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
  ) {}

  /** The override that decides a package's dependency. */
  forced(parent: string, name: string): { keys: string[]; spec: string } | undefined {
    const { settings, dialect } = this.project.graph;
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
    const range = this.rangeIn(parent, name);
    return range !== undefined && fits(version, range);
  }

  /**
   * A parent may give one of its dependencies a copy of a peer that is too old, though the parent's
   * own range allows a release that suits. This is the update to that release.
   */
  providerUpdate(requirement: Requirement): DeepUpdate | undefined {
    const { name, supplied } = requirement;
    const parent = supplied && requirement.chain().findLast((one) => one.dependencies.has(name));
    if (!parent || this.forced(parent.name, name)) return undefined;
    const range = this.rangeIn(parent, name);
    const release = this.source
      .listingOf(name)
      ?.stable.findLast(
        (one) =>
          !drawbackOf(one) &&
          range &&
          fits(one.version, range) &&
          fits(one.version, requirement.range),
      );
    if (!release || compareVersions(release.version, supplied) <= 0) return undefined;
    const keys = this.project.graph.dialect.overrideKeys(parent.name, name);
    return { parent: parent.name, name, version: release.version, keys, stale: [requirement] };
  }

  /** The range that a published package has for a dependency. */
  private rangeIn({ name: parent, version = '' }: Instance, name: string): string | undefined {
    const published = this.source.listingOf(parent)?.byVersion.get(version)?.dependencies.get(name);
    const spec = parseSpec(this.forced(parent, name)?.spec ?? published ?? 'none:');
    return spec?.alias ? undefined : spec?.range;
  }

  /**
   * For a dependency that an override holds back: the newest release that either the override or
   * the parent's own range allows. An override of a declared package is left alone here, since that
   * is a slot.
   */
  raising(
    instance: Instance,
    release: Release,
    name: string,
    listing: Listing,
  ): { keys: string[]; release?: Release } | undefined {
    const forced = this.forced(instance.name, name);
    const isDeclared = ({ root }: Workspace) => root.dependencies.has(name);
    if (!forced || (forced.keys.join() === name && this.project.graph.workspaces.some(isDeclared)))
      return undefined;
    const specs = [forced.spec, release.dependencies.get(name) ?? 'none:'].map((spec) =>
      parseSpec(spec),
    );
    if (specs.some((spec) => spec?.alias)) return undefined;
    const newest = specs.flatMap((spec) => (spec && pickIn(listing, spec.range)) ?? []);
    return { keys: forced.keys, release: newest.sort(byAge).at(-1) };
  }
}
