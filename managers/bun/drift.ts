// How the manifests differ from what bun.lock has recorded of them.
import { driftOfOverride, meets, worstOf } from '../../shared/graph/drift';
import { type Drift, type Graph, type Workspace, peerNamed, topOf } from '../../shared/graph/graph';
import { SECTIONS } from '../../shared/graph/manifest';
import { type RangeSources, catalogName } from '../../shared/ranges/fits';
import { type Fields, fieldsOf, own, stringMap } from '../../shared/text/collections';
import { hasPlainPatterns } from '../npm/workspaces';
import type { Entries } from '../../shared/layout/entries';
import { locationOf } from '../../shared/layout/tree';
import { driftOfWorkspace, isNamedIn } from '../tree-drift';

const isBareName = (key: string) => /^(@[^/]+\/)?[^/>@,*]+$/.test(key);

/** Bun 1.2 and 1.3 install frozen past a new range of an optional dependency, or of a peer too. */
const isLenient = (workspace: Workspace, name: string) =>
  workspace.manifest.optionalDependencies.has(name) || peerNamed(workspace, name) !== undefined;

/**
 * Each release of Bun records nested and patterned overrides in another form, or not at all. So
 * only a name's one and only override is compared.
 */
function inOverrides(graph: Graph, recorded: Fields): Drift[] {
  const { entries } = graph.settings.overrides;
  const changed = [...entries].flatMap(([name, spec]) => {
    if (!isBareName(name) || own(recorded, name) === spec) return [];
    const others = [...entries.keys()].filter((key) => key !== name);
    const drift = driftOfOverride(graph, name, spec);
    // An override passes an alias by.
    const mayEscape = (one: Workspace) =>
      isLenient(one, name) ||
      SECTIONS.some((section) =>
        [...one.manifest[section].values()].some((text) => text.startsWith(`npm:${name}@`)),
      );
    const isCertain = !graph.workspaces.some(mayEscape);
    return drift.isCertain && !isNamedIn(others, name) ? { ...drift, isCertain } : [];
  });
  const isOutgrown = (name: string) =>
    graph.workspaces.some(({ manifest, root }) => {
      const spec = manifest.dependencies.get(name) ?? manifest.devDependencies.get(name);
      const locked = root.dependencies.get(name);
      return spec && locked && meets(locked, name, spec) === false;
    });
  const gone = [...stringMap(recorded).keys()]
    .filter((name) => isBareName(name) && !isNamedIn(entries.keys(), name))
    .map((name) => ({ cause: `the override for ${name} is gone`, isCertain: isOutgrown(name) }));
  return [...changed, ...gone];
}

export function bunDrift(
  graph: Graph,
  lock: Fields,
  entries: Entries,
  sources: RangeSources,
): Drift | undefined {
  function hasNewMeaning(name: string, spec: string): boolean {
    if (!spec.startsWith('catalog:')) return false;
    const catalog = catalogName(spec);
    const recorded = (catalog === 'default' && lock.catalog) || fieldsOf(lock.catalogs)[catalog];
    return own(fieldsOf(recorded), name) !== sources.catalogEntry?.(catalog, name);
  }
  const root = topOf(graph.workspaces);
  const comparison = {
    settings: graph.settings,
    sources,
    hasPlainPatterns: hasPlainPatterns(root?.manifest.fields ?? {}),
    hasNewMeaning,
    isLenient,
  };
  return worstOf([
    ...graph.workspaces.map((one) =>
      driftOfWorkspace(one, entries.get(locationOf(one)), comparison),
    ),
    ...inOverrides(graph, fieldsOf(lock.overrides)),
  ]);
}
