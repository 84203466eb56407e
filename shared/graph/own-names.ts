// The names that mean something of the project's own: a workspace, a folder, a tarball, a git commit or
// an alias. Anybody can publish a package under such a name, so it is never fetched by it.
import { posix } from 'node:path';
import { parseSpec } from '../ranges/specs';
import { ensure, once } from '../text/collections';
import { declarationOf } from './declarations';
import { type Graph, type Instance, type Workspace, label } from './graph';
import { SECTIONS, sectionOf } from './manifest';

export interface Own {
  /** Words that follow the name, such as "is the workspace libs/core". */
  origin: string;
  /** What another workspace gets if it declares the name in the same way. */
  copy?: Instance;
  /** A workspace that declares it. */
  holder?: Workspace;
}

/** A patch is laid over another spec, which decides where the package comes from. */
function unpatched(spec: string): string {
  const [, inner] = /^patch:@?[^@]+@([^#]*)/.exec(spec) ?? [];
  return inner?.replace(/%3A/gi, ':') ?? spec;
}

/** Whether the spec fetches the package by this very name. */
function fetches(name: string, spec: string): boolean {
  const parsed = parseSpec(unpatched(spec), name);
  return parsed !== undefined && (parsed.alias ?? name) === name;
}

/** The package that an override's key ends in, as in "parent>name@1", "parent/name" or "parent,name". */
const nameIn = (key: string) =>
  /(?:^|[/>,])((?:@[\w.-]+\/)?[a-z][\w.-]*)(?:@[^/,a-z]*)?$/i.exec(key)?.[1] ?? key;

const isFromRegistry = ({ workspace, unpublished }: Instance) => !workspace && !unpublished;

class Survey {
  readonly own = new Map<string, Own>();
  /** A workspace has chosen to take these from a registry. */
  readonly declared = new Set<string>();
  /** Published packages depend on these, so the manager asks for them too. */
  readonly depended = new Set<string>();
  /** The named registry of each package that a workspace takes from one. */
  readonly registries = new Map<string, string | undefined>();
  /** Copies that are known by their spec to be no registry's, where the lockfile does not say. */
  private readonly copies = new Set<Instance>();

  constructor(private readonly graph: Graph) {
    for (const { manifest, path, root } of graph.workspaces) {
      const origin = path === '.' ? 'is the root workspace' : `is the workspace ${path}`;
      if (manifest.name) this.note(manifest.name, { origin, copy: root });
    }
    for (const workspace of graph.workspaces) this.readDeclarations(workspace);
    for (const instance of graph.instances)
      if (!instance.workspace) this.readDependencies(instance);
    const { overrides, catalogs } = graph.settings;
    const entries = [overrides, ...catalogs.values()].flatMap((table) => [...table.entries]);
    for (const [key, spec] of entries) {
      const name = nameIn(key);
      if (!fetches(name, spec) && !/^(\$|catalog:|-$)/.test(spec))
        this.note(name, { origin: `comes from ${spec}` });
    }
  }

  private note(name: string, own: Own): void {
    if (!this.own.has(name)) this.own.set(name, own);
  }

  private readDeclarations(holder: Workspace): void {
    for (const name of SECTIONS.flatMap((section) => [...holder.manifest[section].keys()])) {
      const { spec = '' } = declarationOf(this.graph.settings, holder, name) ?? {};
      const copy = holder.root.dependencies.get(name);
      const parsed = parseSpec(unpatched(spec), name);
      // npm and Yarn link a workspace for a plain range.
      const isOwn = !parsed || (copy !== undefined && !parsed.registry && !isFromRegistry(copy));
      if (isOwn && copy) this.copies.add(copy);
      if (isOwn || !fetches(name, spec))
        this.note(name, { origin: `comes from ${spec}`, copy, holder });
      if (isOwn && copy) this.note(copy.name, { origin: `comes from ${spec}` });
      if (!parsed || (isOwn && !spec.startsWith('patch:')) || (!copy && this.own.has(name)))
        continue;
      const real = parsed.alias ?? name;
      this.declared.add(real);
      // The default registry wins, because that is where a dependency's range leads.
      if (!this.registries.has(real) || !parsed.registry)
        this.registries.set(real, parsed.registry);
    }
  }

  private readDependencies(parent: Instance): void {
    for (const [name, copy] of parent.dependencies) {
      const isPublished = isFromRegistry(copy) && !this.copies.has(copy);
      if (isPublished) this.depended.add(copy.name);
      else this.note(copy.name, { origin: `comes with ${label(parent)}, and from no registry` });
      if (name !== copy.name)
        this.note(name, { origin: `is the name of ${copy.name} in ${label(parent)}` });
    }
  }
}

class OwnNames {
  private readonly survey = once(() => new Survey(this.graph));

  constructor(private readonly graph: Graph) {}

  /** Undefined if a workspace takes the name from a registry, whatever else it may mean here. */
  get(name: string): Own | undefined {
    const { own, declared, depended } = this.survey();
    const found = declared.has(name) ? undefined : own.get(name);
    // What some package keeps under this name does not stop the project from using the usual one.
    return found?.copy || !depended.has(name) ? found : undefined;
  }

  has = (name: string): boolean => this.get(name) !== undefined;

  /** Whether the name may be put to a registry. */
  isPublic = (name: string): boolean => !this.has(name) || this.survey().depended.has(name);

  registryOf = (name: string): string | undefined => this.survey().registries.get(name);

  /** What stands before the range in a new declaration, so that it leads to the same registry. */
  prefixOf(name: string): string {
    const registry = this.registryOf(name);
    return registry && registry !== 'jsr' ? `${registry}:` : '';
  }

  /** What a workspace writes to get the project's own copy. */
  specFor(workspace: Workspace, name: string): string | undefined {
    const { copy, holder } = this.get(name) ?? {};
    if (!holder) return copy && this.graph.dialect.siblingSpec(copy.version ?? '');
    const section = sectionOf(holder.manifest, name);
    const written = (section && holder.manifest[section].get(name)) ?? '';
    const [, protocol, path] =
      /^(file:|link:|portal:|workspace:(?=\.)|(?=\.\.?\/))([^/~].*)$/s.exec(written) ?? [];
    if (protocol === undefined || !path) return written;
    const up = posix.relative(`/${workspace.path}`, '/');
    const target = posix.join(holder.path, path);
    const way = target.startsWith('..')
      ? posix.join(up, target)
      : posix.relative(`/${workspace.path}`, `/${target}`);
    return protocol + (way.startsWith('.') ? way : `./${way}`);
  }

  /**
   * The names that this graph keeps from the registry, and that `later` has from it without a
   * published package depending on them. A manager that installs peers by itself does that.
   */
  strangersIn(later: Graph): string[] {
    const { depended } = new Survey(later);
    const locked = new Set(this.graph.instances.map(label));
    const isStranger = (one: Instance) =>
      isFromRegistry(one) &&
      !locked.has(label(one)) &&
      this.has(one.name) &&
      !depended.has(one.name);
    return [...new Set(later.instances.filter(isStranger).map(({ name }) => name))];
  }
}

export type { OwnNames };

const known = new WeakMap<Graph, OwnNames>();

export const ownNamesOf = (graph: Graph): OwnNames =>
  ensure(known, graph, () => new OwnNames(graph));
