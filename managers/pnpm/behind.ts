// Whether the lockfile still says what the manifests and the settings say.
import type { Graph } from '../../shared/graph/graph';
import { type Manifest, SECTIONS, toManifest, wantedPeers } from '../../shared/graph/manifest';
import { catalogName, splitOptional } from '../../shared/ranges/fits';
import {
  type Fields,
  fieldsOf,
  isTrue,
  own,
  stringMap,
  stringsOf,
} from '../../shared/text/collections';
import { matchNames } from '../../shared/text/globs';
import type { Config } from './config';
import type { Member } from './instances';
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

  private catalogEntry = (name: string, spec: string) =>
    this.graph.settings.catalogs.get(catalogName(spec))?.entries.get(name);

  /** Nearly every manifest says just what its importer does, and that takes one pass to see. */
  private isPlainlyEqual(manifest: Manifest, specifiers: Map<string, string>, lock: Lock): boolean {
    let count = 0;
    let isEqual = manifest.fields.peerDependencies === undefined;
    const compare = (spec: string, name: string) => {
      count++;
      isEqual &&= specifiers.get(name) === spec && !this.catalogDrift(name, spec, lock);
    };
    for (const section of SECTIONS) manifest[section].forEach(compare);
    return isEqual && count === specifiers.size;
  }

  private catalogDrift(name: string, spec: string, lock: Lock | undefined): string | undefined {
    if (!spec.startsWith('catalog:')) return undefined;
    const entry = own(fieldsOf(own(fieldsOf(lock?.fields.catalogs), catalogName(spec))), name);
    const [before, now] = entry
      ? [fieldsOf(entry).specifier ?? entry, this.catalogEntry(name, spec)]
      : [];
    return before === now || now === undefined
      ? undefined
      : `the catalog asks for ${name}@${now}, and the lockfile has ${String(before)}`;
  }

  /**
   * The first difference between a workspace's manifest, or these `fields` in its place, and its
   * importer.
   */
  inManifest(
    { workspace, importer: { specifiers }, lock }: Member,
    fields = extended(workspace.manifest, this.extensions),
  ): string | undefined {
    const { manifest, file } = workspace;
    const settings = fieldsOf(lock.fields.settings);
    const written = fields === manifest.fields ? manifest : toManifest(fields);
    if (this.isPlainlyEqual(written, specifiers, lock)) return undefined;
    const expected = new Map<string, string>();
    const ranges = stringMap(fields.peerDependencies);
    const peers = new Map(wantedPeers(fields).map((peer) => [peer.name, peer]));
    for (const [name, text] of isTrue(settings.autoInstallPeers) ? ranges : []) {
      if (!peers.get(name)?.optional || specifiers.has(name))
        expected.set(name, splitOptional(text).range);
    }
    for (const section of SECTIONS.toReversed())
      written[section].forEach((spec, name) => expected.set(name, spec));

    const isIgnored = matchNames(stringsOf(lock.fields.ignoredOptionalDependencies));
    for (const name of expected.keys()) {
      const spec = expected.get(name) ?? '';
      const locked = specifiers.get(name);
      if (locked === spec) {
        const drift = this.catalogDrift(name, spec, lock);
        if (drift) return drift;
        continue;
      }
      // An override to a folder is stored relative to each workspace.
      if (
        this.overrides
          .for(manifest, name)
          .some(
            ({ value }) =>
              value === (locked ?? '-') || /^((link|file):|workspace:[./])/.test(value),
          )
      )
        continue;
      if (
        locked === undefined &&
        ((written.optionalDependencies.has(name) && isIgnored(name)) ||
          (spec.startsWith('link:') && isTrue(settings.excludeLinksFromLockfile)))
      )
        continue;
      return `${file} asks for ${name}@${spec}, and the lockfile has ${locked ?? 'none'}`;
    }
    const isImplied = (name: string) =>
      specifiers.get(name)?.startsWith('runtime:') ||
      (peers.has(name) && this.overrides.for(manifest, name).length > 0);
    const removed = [...specifiers.keys()].find((name) => !expected.has(name) && !isImplied(name));
    return removed && `${file} no longer asks for ${removed}`;
  }

  inSettings(): string | undefined {
    const { config, lock } = this;
    if (!lock) return undefined;
    if (Object.keys(this.extensions).length > 0 !== Boolean(lock.fields.packageExtensionsChecksum))
      return 'packageExtensions have changed';

    const locked = stringMap(lock.fields.overrides);
    const root = toManifest(config.manifest);
    const agrees = (selector: string, value: string) => {
      if (value.startsWith('$'))
        return (
          SECTIONS.some((section) => root[section].has(value.slice(1))) && locked.has(selector)
        );
      const name = /(?:^|>)(@?[^@>]+)(?:@[^>]*)?$/.exec(selector)?.[1] ?? selector;
      return (
        locked.has(selector) &&
        [value, value.startsWith('catalog:') && this.catalogEntry(name, value)].includes(
          locked.get(selector),
        )
      );
    };
    const { entries } = this.graph.settings.overrides;
    // Up to pnpm 10, Yarn's `resolutions` are overrides too, and package.json's may be merged in.
    const legacy = stringMap(config.manifest.resolutions);
    const changed =
      [...entries].find(([selector, value]) => !agrees(selector, value))?.[0] ??
      [...locked.keys()].find((selector) => !entries.has(selector) && !legacy.has(selector));
    return changed && `the override for ${changed} has changed`;
  }
}
