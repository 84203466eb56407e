import { distinct, groupBy } from '../collections';
import type { Instance } from '../graph/graph';
import { pathsTo } from '../graph/trace';
import { compareVersions } from '../overlap';
import type { Problem, Rule } from './rule';

export const versionsOf = ({ copies = [] }: Problem): string[] => copies.map((path) => path.last.version ?? 'unknown');

export const duplicate: Rule = {
  level: 'error',
  meaning: 'A package that must be loaded once, such as React, would be loaded twice, and the copies do not share their state.',
  find({ graph, isSingleton }) {
    const named = groupBy(
      graph.instances.filter(({ name }) => isSingleton(name)),
      ({ name }) => name,
    );
    return named.flatMap((instances) => {
      // However many consumers a workspace has, it is one folder.
      const copyOf = (instance: Instance) => (instance.injected ? instance : (instance.workspace ?? instance));
      if (distinct(instances.map(copyOf)).length < 2) return [];
      return [...pathsTo(graph, instances)].flatMap(([workspace, paths]): Problem[] => {
        const copies = groupBy(paths, ({ last }) => copyOf(last)).map(([shortest]) => shortest);
        const deepest = copies.at(-1);
        copies.sort((a, b) => compareVersions(a.last.version ?? '', b.last.version ?? ''));
        return copies.length < 2 ? [] : [{ workspace, peer: instances[0].name, package: instances[0].name, path: deepest, copies }];
      });
    });
  },
  title: (first) => `${first.peer} must be one copy, and there are ${versionsOf(first).length}`,
  cure(problem, { dialect, settings }) {
    const versions = distinct(versionsOf(problem));
    if (versions.length === 1) {
      return dialect.manager === 'npm'
        ? `run npm dedupe, or add ${problem.peer} to the root so that one copy is hoisted`
        : `the copies differ in their own peers: give every path the same versions of them`;
    }
    const { file, keys } = settings.overrides;
    return `bring the ranges together and run ${dialect.manager} dedupe, or force one version with "${problem.peer}": "${versions.at(-1)}" under ${keys.join('.')} in ${file}`;
  },
};
