// How a workspace's manifest differs from its entry in the lockfile of npm or Bun. Both install a
// changed range frozen, as long as the locked version meets it.
import { driftOfDependency, worstOf } from '../shared/graph/drift';
import type { Drift, Workspace } from '../shared/graph/graph';
import { type Manifest, SECTIONS, toManifest } from '../shared/graph/manifest';
import type { Settings } from '../shared/graph/settings';
import type { RangeSources } from '../shared/ranges/fits';
import { type Fields, stringMap } from '../shared/text/collections';

export interface Comparison {
  settings: Settings;
  sources: RangeSources;
  /** The workspace patterns are of the kind that every release reads alike. */
  hasPlainPatterns: boolean;
  /** Whether the manager may keep this dependency's locked version, whatever its range says. */
  isLenient?(workspace: Workspace, name: string): boolean;
  /** Whether a spec that reads as it did means something else now, as `catalog:` may. */
  hasNewMeaning?(name: string, spec: string): boolean;
}

/** Whether any override has this name among its keys, in whichever syntax. */
export const isNamedIn = (keys: Iterable<string>, name: string): boolean =>
  [...keys].some((key) => new RegExp(`(^|[/>,])${escaped(name)}($|[@/>,])`).test(key));

const escaped = (name: string) => name.replace(/[^\w@/-]/g, '\\$&');

const specsOf = (manifest: Manifest, name: string): string[] =>
  SECTIONS.flatMap((section) => manifest[section].get(name) ?? []);

const namesIn = (manifest: Manifest) =>
  new Set(SECTIONS.flatMap((section) => [...manifest[section].keys()]));

export function driftOfWorkspace(
  workspace: Workspace,
  entry: Fields | undefined,
  { settings, sources, hasPlainPatterns, isLenient, hasNewMeaning }: Comparison,
): Drift | undefined {
  const { manifest, file, peers } = workspace;
  const declared = namesIn(manifest);
  if (!entry)
    return declared.size > 0
      ? { cause: `it does not have ${file}`, isCertain: hasPlainPatterns }
      : undefined;

  const recorded = toManifest(entry);
  const weigh = (name: string, spec: string) =>
    driftOfDependency(
      workspace,
      name,
      spec,
      sources,
      isNamedIn(settings.overrides.entries.keys(), name) || isLenient?.(workspace, name) === true,
    );
  const inDependencies = Array.from(declared, (name) => {
    const [specs, before] = [specsOf(manifest, name), specsOf(recorded, name)];
    const isAsRecorded = (spec: string) => before.includes(spec) && !hasNewMeaning?.(name, spec);
    // Of a name in two sections, each manager takes another, and npm records only that one.
    const isUnchanged =
      before.length > 0 && before.every((spec) => specs.includes(spec) && isAsRecorded(spec));
    if (isUnchanged) return undefined;
    const drifts = specs.map((spec) => (isAsRecorded(spec) ? undefined : weigh(name, spec)));
    const drift = worstOf(drifts);
    return drift && { ...drift, isCertain: drifts.every((one) => one?.isCertain) };
  });

  const recordedPeers = stringMap(entry.peerDependencies);
  const written = stringMap(manifest.fields.peerDependencies);
  const inPeers = peers.map(({ name, range, optional }) => {
    const isNew = !optional && !declared.has(name) && recordedPeers.get(name) !== written.get(name);
    const drift = isNew && settings.installsPeers ? weigh(name, range) : undefined;
    return drift && { ...drift, isCertain: false };
  });
  const removed = [...namesIn(recorded)]
    .filter((name) => !declared.has(name))
    .map((name) => ({ cause: `${file} no longer asks for ${name}`, isCertain: false }));
  return worstOf([...inDependencies, ...inPeers, ...removed]);
}
