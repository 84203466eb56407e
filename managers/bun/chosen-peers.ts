// The copy that Bun's isolated linker installs, from 1.4, for a required peer that no ancestor has.
import type { Wanted } from '../../shared/graph/manifest';
import { fits } from '../../shared/ranges/fits';
import { compareVersions } from '../../shared/ranges/overlap';
import { ensure, indexBy } from '../../shared/text/collections';
import type { Package } from './store';

export interface Candidate extends Package {
  /** Set for a package from a registry. */
  release?: { name: string; version: string };
  wanted: Wanted[];
}

/** Everything that the dependencies of `starts` lead to, without going through one that `stops`. */
function below(starts: Package[], stops?: (pkg: Package) => boolean): Set<Package> {
  const reached = new Set(starts);
  for (const pkg of reached)
    if (!stops?.(pkg)) for (const child of pkg.dependencies.values()) reached.add(child);
  return reached;
}

/**
 * It is the newest locked release that fits. Packages that have no provider above them
 * at all agree on one release, if there is one that suits every unprovided range. `packages` starts
 * with the root.
 */
export function chooserAmong<T extends Candidate>(
  packages: T[],
): (asker: T, peer: Wanted) => T | undefined {
  const published = packages.filter(({ release }) => release);
  const versionOf = ({ release }: T) => release?.version ?? '';
  const newestFirst = indexBy(published, ({ release }) => release?.name);
  for (const same of newestFirst.values())
    same.sort((a, b) => compareVersions(versionOf(b), versionOf(a)));
  const requiredBy = ({ wanted, dependencies }: Candidate, name: string) =>
    wanted.find((peer) => peer.name === name && !peer.optional && !dependencies.has(name));

  const surveys = new Map<string, { provided: Set<Package>; ranges: string[] }>();
  const survey = (name: string) =>
    ensure(surveys, name, () => {
      const providers = new Set<Package>(
        packages.filter(
          (one) => one.dependencies.has(name) || (one.isWorkspace && requiredBy(one, name)),
        ),
      );
      const bare = below(packages.slice(0, 1), (pkg) => providers.has(pkg));
      const askers = published.filter((pkg) => bare.has(pkg));
      const ranges = askers.flatMap((pkg) => requiredBy(pkg, name)?.range ?? []);
      return { provided: below([...providers]), ranges };
    });

  return (asker, { name, range }) => {
    const fitting = newestFirst.get(name)?.filter((one) => fits(versionOf(one), range)) ?? [];
    if (fitting.length < 2) return fitting[0];
    const { provided, ranges } = survey(name);
    const agreed = fitting.find((one) => ranges.every((other) => fits(versionOf(one), other)));
    return (!provided.has(asker) && agreed) || fitting[0];
  };
}
