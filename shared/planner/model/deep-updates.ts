// What decides the version of a package deep in the graph: its parent's range, an override, or the
// project's own line for it.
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
 * A package deep in the graph that a refreshed release takes in a newer version than the lockfile
 * has.
 */
export interface DeepUpdate {
  parent: string;
  name: string;
  version: string;
  /** The keys of the override that will decide it. */
  keys: string[];
  /** What the locked version asks for, and no package on the way gives it. */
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

  /** For a peer that a package on the way gives too old, though its own range allows one that suits. */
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
   * An override that holds a package back gives way, as far as the parent's own range goes. One that
   * decides a declared package is a slot, and moves as such.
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
