// One view of pnpm's lockfile, over version 6, version 9 as on disk, and the merged shape that
// hooks get before pnpm 12.
import { SECTIONS } from '../../../shared/graph/manifest';
import {
  type Fields,
  fieldsOf,
  isFields,
  own,
  stringMap,
  stringOf,
} from '../../../shared/text/collections';
import { Refusal, TooNew } from '../../../shared/text/errors';
import { fromVersion13 } from './v13';

export interface Importer {
  /** What the manifest said, and what it resolved to, by dependency name. */
  specifiers: Map<string, string>;
  references: Map<string, string>;
  publishDirectory?: string;
  /** Its devDependencies, as the lockfile has them. */
  dev: Fields;
  /** Its dependencies, devDependencies and optionalDependencies, likewise. */
  sections: unknown[];
}

export interface Snapshot {
  key: string;
  name: string;
  version: string | undefined;
  /** For a folder, its path from the lockfile. */
  folder: string | undefined;
  unpublished: boolean;
  /** Holds `peerDependencies` and `peerDependenciesMeta`. */
  entry: Fields;
  /** Holds `dependencies` and `optionalDependencies`, with the resolved peers among them. */
  resolved: Fields;
}

function toImporter(fields: Fields): Importer {
  const importer = {
    specifiers: stringMap(fields.specifiers),
    references: new Map<string, string>(),
    publishDirectory: stringOf(fields.publishDirectory),
    dev: fieldsOf(fields.devDependencies),
    sections: [fields.dependencies, fields.devDependencies, fields.optionalDependencies],
  };
  for (const section of SECTIONS) {
    const dependencies = fieldsOf(fields[section]);
    for (const name of Object.keys(dependencies)) {
      const dependency = dependencies[name];
      const { specifier, version } = isFields(dependency)
        ? dependency
        : { specifier: undefined, version: dependency };
      importer.references.set(name, stringOf(version) ?? '');
      if (typeof specifier === 'string') importer.specifiers.set(name, specifier);
    }
  }
  return importer;
}

export class Lock {
  readonly fields: Fields;
  readonly major: number;
  readonly importers: Map<string, Importer>;
  private readonly packages: Fields;
  private readonly snapshots: Fields;

  /** `file` is the path from the project's root. */
  constructor(
    readonly file: string,
    document: Fields,
  ) {
    const version = String(
      stringOf(document.lockfileVersion) ??
        (typeof document.lockfileVersion === 'number' ? document.lockfileVersion : ''),
    );
    this.major = Number.parseInt(version, 10);
    if (version === '')
      throw new Refusal(
        `the lockfile ${file} has no lockfileVersion: it is damaged or cut short. Restore it, or run pnpm install.`,
      );
    if (![6, 9, 13].includes(this.major)) {
      const found = `the lockfile ${file} has version ${version}, and peer-policy reads 6, 9 and 13.`;
      throw this.major > 9
        ? new TooNew(`${found} Update peer-policy.`)
        : new Refusal(`${found} Install with pnpm 8 or later.`);
    }
    this.fields = 'projects' in document ? fromVersion13(document) : document;
    // Version 6 keeps a lone project at the top level.
    const importers =
      this.major === 6 && !this.fields.importers
        ? { '.': this.fields }
        : fieldsOf(this.fields.importers);
    this.importers = new Map(
      Object.entries(importers).map(([id, fields]) => [id, toImporter(fieldsOf(fields))]),
    );
    this.packages = fieldsOf(this.fields.packages);
    this.snapshots = isFields(this.fields.snapshots) ? this.fields.snapshots : this.packages;
  }

  /**
   * The key of the snapshot that a reference means: it is a version, or for an alias the key
   * itself.
   */
  keyOf(name: string, reference: string): string {
    const key = this.major === 6 ? `/${name}@${reference}` : `${name}@${reference}`;
    return Object.hasOwn(this.snapshots, key) ? key : reference;
  }

  /** Whether the file ends before its snapshots, which version 9 keeps apart from its packages. */
  get lacksSnapshots(): boolean {
    return (
      this.major !== 6 && this.snapshots === this.packages && Object.keys(this.packages).length > 0
    );
  }

  snapshot(key: string): Snapshot | undefined {
    const resolved = own(this.snapshots, key);
    const id = withoutSuffix(key);
    const entry =
      this.snapshots === this.packages
        ? resolved
        : (own(this.packages, id) ?? own(this.packages, key));
    if (!isFields(entry) || !isFields(resolved)) return undefined;
    const named = this.major !== 6 || id.startsWith('/');
    const at = named ? id.indexOf('@', id.startsWith('/') ? 2 : 1) : -1;
    const source = id.slice(at + 1);
    return {
      key,
      name: stringOf(entry.name) ?? id.slice(id.startsWith('/') ? 1 : 0, at < 0 ? undefined : at),
      version: stringOf(entry.version) ?? /^(?:[\w-]+:)?(\d+\.\d+\.\d+[\w.+-]*)$/.exec(source)?.[1],
      folder:
        source.startsWith('file:') && !/\.(tgz|tar\.gz|tar)$/.test(source)
          ? source.slice('file:'.length)
          : undefined,
      // A package from a named registry has that name before its version.
      unpublished: !/^((?!file:|link:|runtime:)[\w-]+:)?\d/.test(source),
      entry,
      resolved,
    };
  }
}

/**
 * Drops the patch hash and the peers. A folder's own name may hold brackets, so those of a folder
 * are told by their content.
 */
function withoutSuffix(key: string): string {
  const start = key.includes('file:')
    ? key.search(/\((?:patch_hash=|#\d|[^()]+@|[a-z\d]{26,}\))/)
    : key.indexOf('(');
  return start < 0 ? key : key.slice(0, start);
}
