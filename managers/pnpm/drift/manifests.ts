// How a workspace's manifest differs from its importer. pnpm compares their texts, so any
// difference makes it resolve again, whether or not the graph then changes.
import { driftOfDependency, worstOf } from '../../../shared/graph/drift';
import { extended } from '../../../shared/graph/extensions';
import type { Drift, Graph } from '../../../shared/graph/graph';
import {
  type Manifest,
  SECTIONS,
  sectionOf,
  toManifest,
  wantedPeers,
} from '../../../shared/graph/manifest';
import { catalogName, splitOptional } from '../../../shared/ranges/fits';
import {
  type Fields,
  fieldsOf,
  isTrue,
  own,
  stringMap,
  stringsOf,
} from '../../../shared/text/collections';
import { matchNames } from '../../../shared/text/globs';
import type { Config } from '../config';
import type { Member } from '../instances';
import type { Lock } from '../lockfile/lock';
import { Overrides } from '../overrides';
import { isPath } from './settings';

export class ManifestComparison {
  private readonly overrides: Overrides;
  private readonly extensions: Fields;

  constructor(
    config: Config,
    private readonly graph: Graph,
    lock: Lock | undefined,
    /** Whether a frozen install notices a changed catalog entry. */
    private readonly comparesCatalogs: () => boolean,
  ) {
    this.overrides = new Overrides(lock?.fields.overrides);
    this.extensions = fieldsOf(config.get('packageExtensions'));
  }

  private catalogEntry = (catalog: string, name: string) =>
    this.graph.settings.catalogs.get(catalog)?.entries.get(name);

  private catalogHasChanged(name: string, spec: string, lock: Lock): boolean {
    if (!spec.startsWith('catalog:')) return false;
    const entry = own(fieldsOf(own(fieldsOf(lock.fields.catalogs), catalogName(spec))), name);
    const now = this.catalogEntry(catalogName(spec), name);
    return Boolean(entry) && now !== undefined && now !== (fieldsOf(entry).specifier ?? entry);
  }

  /** Nearly every manifest says just what its importer does, and that takes one pass to see. */
  private isPlainlyEqual(manifest: Manifest, specifiers: Map<string, string>, lock: Lock): boolean {
    let count = 0;
    let isEqual = manifest.fields.peerDependencies === undefined;
    const compare = (spec: string, name: string) => {
      count++;
      isEqual &&= specifiers.get(name) === spec && !this.catalogHasChanged(name, spec, lock);
    };
    for (const section of SECTIONS) manifest[section].forEach(compare);
    return isEqual && count === specifiers.size;
  }

  /** `fields` stand in for the manifest, as the project's own hook has left it. */
  driftOf(
    { workspace, importer: { specifiers }, lock }: Member,
    fields = extended(workspace.manifest, this.extensions),
  ): Drift | undefined {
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
    const isLeftOut = (name: string, spec: string) =>
      (written.optionalDependencies.has(name) && isIgnored(name)) ||
      (spec.startsWith('link:') && isTrue(settings.excludeLinksFromLockfile));
    const overridesOf = (name: string) => this.overrides.for(manifest, name);

    const changed = Array.from(expected, ([name, spec]): Drift | undefined => {
      const locked = specifiers.get(name);
      if (locked === spec && !this.catalogHasChanged(name, spec, lock)) return undefined;
      if (locked === undefined && isLeftOut(name, spec)) return undefined;
      // An override to a folder is stored relative to each workspace.
      const overrides = overridesOf(name);
      if (overrides.some(({ value }) => value === (locked ?? '-') || isPath(value)))
        return undefined;
      const sources = { catalogEntry: this.catalogEntry };
      const mayDiffer =
        overrides.length > 0 ||
        !sectionOf(written, name) ||
        (locked === spec && !this.comparesCatalogs());
      return (
        driftOfDependency(workspace, name, spec, sources, mayDiffer) ?? {
          cause: `${file} has another range for ${name} now`,
          isCertain: false,
        }
      );
    });
    const isImplied = (name: string) =>
      specifiers.get(name)?.startsWith('runtime:') ||
      (peers.has(name) && overridesOf(name).length > 0);
    // pnpm never installs this frozen, and the package that is gone may have been a provider.
    const removed = [...specifiers.keys()]
      .filter((name) => !expected.has(name) && !isImplied(name))
      .map((name) => ({
        cause: `${file} no longer asks for ${name}`,
        isCertain: !peers.has(name),
      }));
    return worstOf([...changed, ...removed]);
  }
}
