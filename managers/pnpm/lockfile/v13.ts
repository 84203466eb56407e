// pnpm 12's v13 lockfile, rewritten in the shape of version 9.
//
// It lists each package once. A package with several sets of peers has `snapshots`, each holding
// only what differs. A reference does not name its snapshot: the one whose peers the parent would
// supply is meant, and where that does not settle it, the reference gives the deciding peers under
// `with`.
import { SECTIONS } from '../../../shared/graph/manifest';
import {
  type Fields,
  ensure,
  fieldsOf,
  isFields,
  isTrue,
  own,
  stringOf,
} from '../../../shared/text/collections';

interface Reference {
  version: string | undefined;
  with: Fields;
  isPeer?: boolean;
}

/** What a project or a snapshot gives to the packages below it. */
type Scope = Map<string, Reference>;

interface Variant {
  id: string;
  key: string;
  peers: Scope;
  scope: Scope;
  /** Only optional dependencies lead to it. */
  optional: unknown;
}

const toReference = (value: unknown): Reference =>
  isFields(value)
    ? { version: stringOf(value.version), with: fieldsOf(value.with) }
    : { version: stringOf(value), with: {} };

const entriesOf = (...sources: unknown[]) =>
  sources.flatMap((source) => Object.entries(fieldsOf(source)));

/** How many peers of peers are compared. They may form a cycle. */
const DEPTH = 4;

/** How many scopes up a peer's own peers are looked for. */
const ANCESTORS = 16;

class Snapshots {
  private readonly variants = new Map<string, Variant[]>();
  /** Each snapshot that a reference has led to, with the scopes around the first that did. */
  readonly reached = new Map<Variant, Scope[]>();

  constructor(private readonly packages: Fields) {}

  idOf(name: string, version = ''): string | undefined {
    return [`${name}@${version}`, version].find((id) => Object.hasOwn(this.packages, id));
  }

  of(id: string): Variant[] {
    return ensure(this.variants, id, () => {
      const entry = fieldsOf(this.packages[id]);
      return (Array.isArray(entry.snapshots) ? entry.snapshots.map(fieldsOf) : [{}]).map(
        (differences: Fields, index) => {
          const peers: Scope = new Map();
          // Among the peers, a bare string is the range alone.
          for (const [name, peer] of entriesOf(
            entry.peerDependencies,
            differences.peerDependencies,
          )) {
            if (isFields(peer) && typeof peer.version === 'string')
              peers.set(name, { ...toReference(peer), isPeer: true });
          }
          const dependencies = entriesOf(
            entry.dependencies,
            entry.optionalDependencies,
            differences.dependencies,
            differences.optionalDependencies,
          );
          const own = dependencies.map(([name, value]) => [name, toReference(value)] as const);
          return {
            id,
            key: `${id}(#${index})`,
            peers,
            scope: new Map([...peers, ...own]),
            optional: differences.optional ?? entry.optional,
          };
        },
      );
    });
  }

  /** The snapshot that a reference means, within the scopes around it, nearest first. */
  choose(name: string, reference: Reference, scopes: Scope[], depth = DEPTH): Variant | undefined {
    const id = this.idOf(name, reference.version);
    const variants = id === undefined ? [] : this.of(id);
    if (variants.length < 2) return variants[0];

    const stated = new Map(
      entriesOf(reference.with).map(([peer, value]) => [peer, toReference(value)]),
    );
    const around = [stated, ...scopes];
    const names = new Set(variants.flatMap(({ peers }) => [...peers.keys()]));
    const agreement = (variant: Variant) =>
      [...names].reduce((score, peer) => {
        const has = variant.peers.get(peer);
        const given = around.find((scope) => scope.has(peer))?.get(peer);
        const weight = stated.has(peer) ? 1000 : 1;
        if (has?.version !== given?.version) return score;
        const isSame =
          !has ||
          !given ||
          depth === 0 ||
          this.choose(peer, has, [variant.scope], depth - 1) ===
            this.choose(peer, given, around, depth - 1);
        return score + weight * (isSame ? 11 : 10);
      }, 0);
    return variants
      .map((variant) => ({ variant, score: agreement(variant) }))
      .reduce((best, next) => (next.score > best.score ? next : best)).variant;
  }

  /**
   * The reference as version 9 would have it. A link, or a package that is not listed, stays as it
   * is.
   */
  resolve(name: string, reference: Reference, scopes: Scope[], above = scopes): string | undefined {
    const variant = this.choose(name, reference, scopes);
    if (variant && !this.reached.has(variant)) this.reached.set(variant, above.slice(0, ANCESTORS));
    return variant?.key ?? reference.version;
  }
}

/**
 * A peer with no `with` is the very copy that an ancestor has: that ancestor's reference, and the
 * scopes from there up.
 */
function inherited(name: string, reference: Reference, scopes: Scope[]): [Reference, Scope[]] {
  let found: [Reference, Scope[]] = [reference, scopes];
  for (const [index, scope] of scopes.entries()) {
    const given = scope.get(name);
    if (
      !found[0].isPeer ||
      Object.keys(found[0].with).length > 0 ||
      (given && given.version !== reference.version)
    )
      break;
    if (given) found = [given, scopes.slice(index)];
  }
  return found;
}

function toEntry({ name, version, cpu, peerDependencies }: Fields) {
  const peers = entriesOf(peerDependencies).map(([peer, value]) => ({
    peer,
    fields: isFields(value) ? value : { specifier: value },
  }));
  const asked = peers.filter(({ fields }) => typeof fields.specifier === 'string');
  return {
    name,
    version,
    cpu,
    peerDependencies: Object.fromEntries(asked.map(({ peer, fields }) => [peer, fields.specifier])),
    peerDependenciesMeta: Object.fromEntries(
      asked.map(({ peer, fields }) => [peer, { optional: isTrue(fields.optional) }]),
    ),
  };
}

export function fromVersion13(document: Fields): Fields {
  const settings = fieldsOf(document.settings);
  const packages = fieldsOf(document.packages);
  const projects = Object.entries(fieldsOf(document.projects)).map(([id, project]) => ({
    id,
    project: fieldsOf(project),
  }));
  const folders = new Map(projects.map(({ id, project }) => [project.name, id]));
  const snapshots = new Snapshots(packages);

  /** A project leaves out a version that its specifier already gives. */
  function impliedVersion(from: string, name: string, specifier: string): string | undefined {
    if (specifier.startsWith('catalog:')) {
      const entry = own(
        fieldsOf(own(fieldsOf(settings.catalogs), specifier.slice('catalog:'.length) || 'default')),
        name,
      );
      return isFields(entry)
        ? stringOf(entry.version)
        : impliedVersion(from, name, stringOf(entry)?.replace(/^catalog:/, '') ?? '');
    }
    if (!specifier.startsWith('workspace:')) return specifier.replace(/^npm:/, '');
    const folder = folders.get(/^workspace:(.[^@]*)@/.exec(specifier)?.[1] ?? name);
    return folder && `link:${from === '.' ? '' : from.replace(/[^/]+/g, '..') + '/'}${folder}`;
  }

  const declared = projects.map(({ id, project }) => {
    const dependencies = SECTIONS.flatMap((section) => entriesOf(project[section])).map(
      ([name, value]) => {
        const specifier = stringOf(isFields(value) ? value.specifier : value) ?? '';
        const reference = toReference(isFields(value) ? value : {});
        return {
          name,
          specifier,
          reference: {
            ...reference,
            version: reference.version ?? impliedVersion(id, name, specifier),
          },
        };
      },
    );
    return {
      id,
      project,
      dependencies,
      scope: new Map(dependencies.map(({ name, reference }) => [name, reference])),
    };
  });
  const rootScope = declared.find(({ id }) => id === '.')?.scope ?? new Map<string, Reference>();

  const importers = declared.map(({ id, project, dependencies, scope }) => {
    const resolved = dependencies.map(({ name, specifier, reference }) => [
      name,
      { specifier, version: snapshots.resolve(name, reference, [scope, rootScope], [scope]) },
    ]);
    return [
      id,
      { dependencies: Object.fromEntries(resolved), publishDirectory: project.publishDirectory },
    ];
  });

  const entries = new Map(
    Object.entries(packages).map(([id, entry]) => [id, toEntry(fieldsOf(entry))]),
  );
  const resolved: [string, Fields][] = [];
  // The map grows while it is walked.
  for (const [{ id, key, scope, peers, optional }, around] of snapshots.reached) {
    const at = id.indexOf('@', 1);
    const itself = [
      scope,
      new Map([[id.slice(0, at), { version: id.slice(at + 1), with: Object.fromEntries(peers) }]]),
    ];
    const above = [...itself, ...around];
    const dependencies = [...scope].flatMap(([name, reference]) => {
      if (peers.get(name) !== reference)
        return [[name, snapshots.resolve(name, reference, itself, above)]];
      // A peer that the package does not ask for is one that it only passes down.
      if (!Object.hasOwn(entries.get(id)?.peerDependencies ?? {}, name)) return [];
      const scopes = rootScope.has(name) ? [...above, rootScope] : above;
      return [[name, snapshots.resolve(name, ...inherited(name, reference, scopes))]];
    });
    resolved.push([key, { dependencies: Object.fromEntries(dependencies), optional }]);
  }
  return {
    ...settings,
    settings,
    importers: Object.fromEntries(importers),
    packages: Object.fromEntries(entries),
    snapshots: Object.fromEntries(resolved),
  };
}
