import { type Graph, type Instance, type Workspace, isLinked, peerNamed } from '../graph/graph';
import { copyOf, isNested, loadedPeers, toEachCopy } from '../graph/loads';
import type { Path } from '../graph/path';
import { pathsTo } from '../graph/trace';
import { compareVersions } from '../ranges/overlap';
import { distinct, groupBy } from '../text/collections';
import { list } from '../text/words';
import type { Problem, Rule } from './rule';

export const versionsOf = ({ copies = [] }: Problem): string[] =>
  copies.map((path) => path.last.version ?? 'unknown');

/** The peers in which two copies of one version differ. */
export function splitters(one: Instance, other: Instance): string[] {
  return one.peers.flatMap(({ name, provider }) => {
    const theirs = peerNamed(other, name)?.provider;
    if ((theirs && copyOf(theirs)) === (provider && copyOf(provider))) return [];
    return theirs?.version === provider?.version
      ? `${name} (which is split itself)`
      : `${name} (${provider?.version ?? 'none'} and ${theirs?.version ?? 'none'})`;
  });
}

/** The linked workspace that loads this copy from its own folder. */
function loaderOf({ last, before }: Path): Workspace | undefined {
  const link = before?.last;
  return link && isLinked(link) && loadedPeers(link).includes(last) ? link.workspace : undefined;
}

function cure(problem: Problem, { dialect }: Graph): string {
  const { peer: name = '', copies = [] } = problem;
  const versions = distinct(versionsOf(problem));
  const [library] = copies.flatMap((path) => loaderOf(path) ?? []);
  const [first, second] = copies;
  const differing =
    versions.length === 1 && first && second ? list(splitters(first.last, second.last), 2) : '';
  if (library) {
    const cause = `${library.root.name} is linked, so it loads the ${name} that it finds from ${library.path}`;
    const same = differing
      ? `give both the same ${differing}`
      : versions.length > 1
        ? 'use one version in both'
        : `have the root declare this ${name}, and let it be hoisted`;
    return `${cause}: ${[same, dialect.injection?.([library.root.name])].filter(Boolean).join(', or ')}`;
  }
  const dedupe = dialect.dedupe ? `run ${dialect.dedupe}` : 'install again';
  if (versions.length === 1 && first && isNested(first.last))
    return `add ${name} to the root so that one copy is hoisted, and ${dedupe}`;
  if (versions.length === 1)
    return `the copies differ in their own peers: give every path the same ${differing || 'versions of them'}`;
  return `have every package take one version of ${name}, in a newer release if its range refuses that`;
}

export const duplicate: Rule = {
  level: 'error',
  meaning:
    'A package that must be loaded once, such as React, would be loaded twice, and the copies share no state.',
  find({ graph, isSingleton }) {
    const named = groupBy(
      graph.instances.filter(({ name }) => isSingleton(name)),
      ({ name }) => name,
    );
    return named.flatMap((instances) => {
      if (distinct(instances.map(copyOf)).length < 2) return [];
      return [...pathsTo(graph, instances, { asLoaded: true })].flatMap(
        ([workspace, paths]): Problem[] => {
          const copies = toEachCopy(paths);
          const deepest = copies.at(-1);
          copies.sort((a, b) => compareVersions(a.last.version ?? '', b.last.version ?? ''));
          const [{ name }] = instances;
          if (copies.length < 2) return [];
          return [{ workspace, peer: name, package: name, path: deepest, copies }];
        },
      );
    });
  },
  title: (first) => `${first.peer} must be one copy, and there are ${versionsOf(first).length}`,
  cure,
};
