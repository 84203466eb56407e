// How the overrides and package extensions differ from those that the lockfile has recorded.
import { driftOfOverride, worstOf } from '../../../shared/graph/drift';
import type { Drift, Graph } from '../../../shared/graph/graph';
import { catalogName } from '../../../shared/ranges/fits';
import { fieldsOf, stringMap } from '../../../shared/text/collections';
import type { Config } from '../config';
import type { Lock } from '../lockfile/lock';
import { inManifest } from '../sources';

/** Releases of pnpm record a path as it is written, from the root, or in full. */
export const isPath = (spec: string): boolean =>
  /^(link:|file:|(workspace:)?(\.{0,2}|~)[\\/]|workspace:\.)/.test(spec);

type Table = Map<string, string>;

/**
 * The sets of overrides that this pnpm may be using, the likeliest first. Releases differ in which
 * file wins, whether the files are merged, and whether Yarn's `resolutions` count.
 */
function readingsOf(config: Config, major: number | undefined): Table[] {
  const resolutions = stringMap(config.manifest.resolutions);
  const ofManifest = new Map([...resolutions, ...stringMap(inManifest(config, 'overrides'))]);
  const ofWorkspace = stringMap(config.workspace?.overrides);
  const merged = (weaker: Table, stronger: Table) => new Map([...weaker, ...stronger]);
  if (major && major < 10) return [ofManifest];
  if (major && major > 10) return [ofWorkspace, merged(resolutions, ofWorkspace)];
  const rivals = [ofManifest, ofWorkspace].filter(({ size }) => size > 0);
  return [merged(ofWorkspace, ofManifest), merged(ofManifest, ofWorkspace), ...rivals];
}

function inOverrides(config: Config, graph: Graph, lock: Lock): Drift | undefined {
  const locked = stringMap(lock.fields.overrides);
  function agrees(selector: string, value: string): boolean {
    const recorded = locked.get(selector);
    if (recorded === undefined) return false;
    // "$name" stands for the root's own range, whose change shows in the root's importer.
    if (recorded === value || value.includes('$') || (isPath(value) && isPath(recorded)))
      return true;
    const name = /(?:^|>)(@?[^@>]+)(?:@[^>]*)?$/.exec(selector)?.[1] ?? selector;
    const catalog = value.startsWith('catalog:') && graph.settings.catalogs.get(catalogName(value));
    return Boolean(catalog && catalog.entries.get(name) === recorded);
  }
  const differencesFrom = (table: Table): Drift[] => [
    ...[...table]
      .filter(([selector, value]) => !agrees(selector, value))
      .map(([selector, value]) => {
        const drift = driftOfOverride(graph, selector, value);
        // Another override of the same package may be what decides the copy that differs.
        const isAlone = ![...table.keys()].some(
          (one) => one !== selector && one.includes(selector),
        );
        return { ...drift, isCertain: drift.isCertain && isAlone };
      }),
    ...[...locked.keys()]
      .filter((selector) => !table.has(selector))
      .map((selector) => ({ cause: `the override for ${selector} is gone`, isCertain: false })),
  ];
  function driftAs(major: number | undefined): Drift | undefined {
    const drifts = readingsOf(config, major).map((table) => worstOf(differencesFrom(table)));
    if (!drifts.every(Boolean)) return undefined;
    return drifts.find((drift) => !drift?.isCertain) ?? drifts[0];
  }
  // pnpm is started only to settle a real doubt.
  return driftAs(config.major()) && driftAs(config.surely());
}

export function driftInSettings(config: Config, graph: Graph, lock: Lock): Drift | undefined {
  const hasExtensions = (value: unknown) => Object.keys(fieldsOf(value)).length > 0;
  const written = [config.workspace?.packageExtensions, inManifest(config, 'packageExtensions')];
  const haveChanged = lock.fields.packageExtensionsChecksum
    ? !written.some(hasExtensions)
    : hasExtensions(config.get('packageExtensions')) &&
      (config.surely() !== 9 || hasExtensions(written[1]));
  return worstOf([
    inOverrides(config, graph, lock),
    haveChanged ? { cause: 'packageExtensions have changed', isCertain: false } : undefined,
  ]);
}
