import { distinct, ensure, groupBy, sortBy } from '../collections';
import { type Instance, type Workspace, label } from '../graph/graph';
import { reachersOf } from '../graph/trace';
import { compareVersions } from '../overlap';
import type { Problem, Rule } from './rule';

export const versionsOf = ({ copies = [] }: Problem): string[] => copies.map((path) => path.at(-1)?.version ?? 'unknown');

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
      const copies = groupBy(instances, (instance) => (instance.injected ? instance : (instance.workspace ?? instance)));
      const reached = new Map<Workspace, Instance[][]>();
      for (const copy of copies.length > 1 ? copies : []) {
        for (const [workspace, path] of reachersOf(graph, copy)) ensure(reached, workspace, () => []).push(path);
      }
      return [...reached].flatMap(([workspace, paths]): Problem[] => {
        if (paths.length < 2) return [];
        const ordered = sortBy(paths, (path) => path.map(label).join(' ')).sort((a, b) =>
          compareVersions(a.at(-1)?.version ?? '', b.at(-1)?.version ?? ''),
        );
        const deepest = ordered.reduce((a, b) => (b.length > a.length ? b : a));
        return [{ workspace, peer: instances[0].name, package: instances[0].name, path: deepest, copies: ordered }];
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
