// Whether the lockfile still says what the manifests and the settings say.
import { type Fields, fieldsOf, isTrue, own, stringMap, stringsOf } from '../shared/collections';
import type { Graph } from '../shared/graph/graph';
import { SECTIONS, toManifest, wantedPeers } from '../shared/manifest';
import { matchNames } from '../shared/globs';
import { catalogName, splitOptional } from '../shared/ranges';
import type { Config } from './config';
import type { Member } from './graph';
import type { Lock } from './lockfile/lock';
import { Overrides, extended } from './overrides';

export class Drift {
  private readonly overrides: Overrides;
  private readonly extensions: Fields;

  constructor(
    private readonly config: Config,
    private readonly graph: Graph,
    private readonly lock: Lock | undefined,
  ) {
    this.overrides = new Overrides(lock?.fields.overrides);
    this.extensions = fieldsOf(config.get('packageExtensions'));
  }

  private catalogEntry = (name: string, spec: string) => this.graph.settings.catalogs.get(catalogName(spec))?.entries.get(name);

  /** The first difference between a workspace's manifest, or these `fields` in its place, and its importer. */
  inManifest(
    { workspace, importer: { specifiers }, lock }: Member,
    fields = extended(workspace.manifest, this.extensions),
  ): string | undefined {
    const { manifest, file } = workspace;
    const settings = fieldsOf(lock.fields.settings);
    const written = fields === manifest.fields ? manifest : toManifest(fields);
    const expected = new Map<string, string>();
    const ranges = stringMap(fields.peerDependencies);
    const peers = new Map(wantedPeers(fields).map((peer) => [peer.name, peer]));
    for (const [name, text] of isTrue(settings.autoInstallPeers) ? ranges : []) {
      if (!peers.get(name)?.optional || specifiers.has(name)) expected.set(name, splitOptional(text).range);
    }
    for (const section of SECTIONS.toReversed()) written[section].forEach((spec, name) => expected.set(name, spec));

    const isIgnored = matchNames(stringsOf(lock.fields.ignoredOptionalDependencies));
    for (const name of expected.keys()) {
      const spec = expected.get(name) ?? '';
      const locked = specifiers.get(name);
      if (locked === spec) {
        const entry = spec.startsWith('catalog:') && own(fieldsOf(own(fieldsOf(lock.fields.catalogs), catalogName(spec))), name);
        const [before, now] = entry ? [fieldsOf(entry).specifier ?? entry, this.catalogEntry(name, spec)] : [];
        if (before !== now && now !== undefined) return `the catalog asks for ${name}@${now}, and the lockfile has ${String(before)}`;
        continue;
      }
      // An override to a folder is stored relative to each workspace.
      if (this.overrides.for(manifest, name).some(({ value }) => value === (locked ?? '-') || /^(link|file):/.test(value))) continue;
      if (
        locked === undefined &&
        ((written.optionalDependencies.has(name) && isIgnored(name)) ||
          (spec.startsWith('link:') && isTrue(settings.excludeLinksFromLockfile)))
      )
        continue;
      return `${file} asks for ${name}@${spec}, and the lockfile has ${locked ?? 'none'}`;
    }
    const isImplied = (name: string) =>
      specifiers.get(name)?.startsWith('runtime:') || (peers.has(name) && this.overrides.for(manifest, name).length > 0);
    const removed = [...specifiers.keys()].find((name) => !expected.has(name) && !isImplied(name));
    return removed && `${file} no longer asks for ${removed}`;
  }

  inSettings(): string | undefined {
    const { config, lock } = this;
    if (!lock) return undefined;
    if (Object.keys(this.extensions).length > 0 !== Boolean(lock.fields.packageExtensionsChecksum)) return 'packageExtensions have changed';

    const locked = stringMap(lock.fields.overrides);
    const root = toManifest(config.manifest);
    const agrees = (selector: string, value: string) => {
      if (value.startsWith('$')) return SECTIONS.some((section) => root[section].has(value.slice(1))) && locked.has(selector);
      const name = /(?:^|>)(@?[^@>]+)(?:@[^>]*)?$/.exec(selector)?.[1] ?? selector;
      return locked.has(selector) && [value, value.startsWith('catalog:') && this.catalogEntry(name, value)].includes(locked.get(selector));
    };
    const { entries } = this.graph.settings.overrides;
    // Up to pnpm 10, Yarn's `resolutions` are overrides too, and package.json's may be merged in.
    const legacy = new Map([...stringMap(config.manifest.resolutions), ...stringMap(fieldsOf(config.manifest.pnpm).overrides)]);
    const changed =
      [...entries].find(([selector, value]) => !agrees(selector, value))?.[0] ??
      [...locked.keys()].find((selector) => !entries.has(selector) && !legacy.has(selector));
    return changed && `the override for ${changed} has changed`;
  }
}
