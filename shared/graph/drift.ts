// What it means when the manifests say something else than the lockfile has recorded. Managers
// differ in how much of that they put up with, so a difference alone refuses nothing.
import { type RangeSources, catalogName, fits, isRange } from '../ranges/fits';
import { parseSpec } from '../ranges/specs';
import { Behind } from '../text/errors';
import { type Drift, type Graph, type Instance, type Workspace, instancesNamed } from './graph';

export const worstOf = (drifts: (Drift | undefined)[]): Drift | undefined =>
  drifts.find((drift) => drift?.isCertain) ?? drifts.find(Boolean);

/** Whether the locked copy meets the spec. Undefined where only the manager can tell, as for a tag. */
export function meets(locked: Instance, name: string, text: string): boolean | undefined {
  const { version, workspace, unpublished } = locked;
  if (workspace && text.startsWith('workspace:')) {
    const range = text.slice('workspace:'.length);
    return /^[*^~]?$/.test(range) || fits(version ?? '', range) || undefined;
  }
  const spec = parseSpec(text);
  if (!spec || spec.registry || !isRange(spec.range) || !version || (unpublished && !workspace))
    return undefined;
  return locked.name === (spec.alias ?? name) && fits(version, spec.range);
}

/**
 * For a dependency whose spec, or whose catalog entry, is not the one in the lockfile. Undefined if
 * the locked copy still meets it.
 */
export function driftOfDependency(
  { file, manifest, root }: Workspace,
  name: string,
  spec: string,
  { catalogEntry }: RangeSources,
  mayBeOverridden: boolean,
): Drift | undefined {
  const entry = spec.startsWith('catalog:') ? catalogEntry?.(catalogName(spec), name) : undefined;
  const locked = root.dependencies.get(name);
  const isMet = locked && meets(locked, name, entry ?? spec);
  if (isMet) return undefined;
  const asker = entry === undefined ? file : `the catalog entry for ${name}`;
  const found = locked ? (locked.version ?? 'another source') : 'none';
  return {
    cause: `${asker} asks for ${name}@${entry ?? spec}, and the lockfile has ${found}`,
    isCertain:
      !mayBeOverridden && (locked ? isMet === false : !manifest.optionalDependencies.has(name)),
  };
}

/** For an override of every copy of `name` that the lockfile has not recorded. */
export const driftOfOverride = (graph: Graph, name: string, spec: string): Drift => ({
  cause: `the override for ${name} has changed`,
  isCertain: instancesNamed(graph, name).some(
    (one) => !one.workspace && meets(one, name, spec) === false,
  ),
});

/** Refuses a graph that an install would certainly change. Any other is judged, with a warning. */
export function refuseDrift(graph: Graph): Graph {
  const { drift, dialect } = graph;
  if (!drift?.isCertain) return graph;
  throw new Behind(`the lockfile is out of date: ${drift.cause}. Run ${dialect.manager} install.`);
}
