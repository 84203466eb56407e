// The copies in the lockfile. They stand in for a package's releases where the registry has not
// answered, and for the project's own packages, which no registry has.
import type { Graph, Instance } from '../../graph/graph';
import { compareVersions } from '../../ranges/overlap';
import { groupBy, indexBy } from '../../text/collections';
import type { Release } from '../fetching/releases';

const releases = new WeakMap<Instance, Release>();

/** The same object each time, because the search compares releases by identity. */
export function releaseOf(instance: Instance): Release {
  const release = releases.get(instance) ?? {
    version: instance.version ?? '',
    peers: instance.peers,
    dependencies: new Map(),
    optionalDependencies: new Map(),
    instance,
  };
  releases.set(instance, release);
  return release;
}

/** The published copies in the lockfile by name, one of each version, newest first. */
export function lockedCopies({ instances }: Graph): Map<string, Instance[]> {
  const published = instances.filter(
    (one) => one.version && !one.workspace && !one.unpublished && !one.assumed,
  );
  const newestFirst = (copies: Instance[]) =>
    groupBy(copies, ({ version }) => version)
      .map(([first]) => first)
      .sort((a, b) => compareVersions(b.version ?? '', a.version ?? ''));
  return new Map(
    Array.from(
      indexBy(published, ({ name }) => name),
      ([name, copies]) => [name, newestFirst(copies)],
    ),
  );
}
