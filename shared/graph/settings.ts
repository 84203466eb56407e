// What the core needs to know of a manager in order to give advice that is true for it.
import { sectionOf } from '../manifest';
import { catalogName } from '../ranges';
import type { Workspace } from './graph';

export interface Dialect {
  manager: 'yarn' | 'pnpm' | 'npm';
  /** How the user runs our commands. */
  command: string;
  /** Whether a package can be given a peer by any ancestor (pnpm, npm), or by its parent alone (Yarn). */
  inheritsPeers: boolean;
  /** The commands that add `specs`, already quoted, to each of the workspaces. */
  add(workspaces: Workspace[], specs: string, monorepo: boolean): string[];
  /** The keys, within the overrides, that force the version of one package's dependency. */
  overrideKeys(parent: string, name: string): string[];
}

/** A value in one of the project's JSON or YAML files. */
export interface Place {
  file: string;
  keys: string[];
}

export interface Table extends Place {
  entries: Map<string, string>;
}

export interface Settings {
  overrides: Table;
  catalogs: Map<string, Table>;
  /** Where `packageExtensions` go. npm has none. */
  extensions?: Place;
}

export interface Declaration extends Place {
  spec: string;
  kind: 'manifest' | 'catalog' | 'override';
}

export const within = ({ file, keys }: Place, ...more: string[]): Place => ({ file, keys: [...keys, ...more] });

/** The line that decides which version of `name` a workspace gets: in its manifest, a catalog or the overrides. */
export function declarationOf({ overrides, catalogs }: Settings, workspace: Workspace, name: string): Declaration | undefined {
  const section = sectionOf(workspace.manifest, name);
  if (!section) return undefined;
  const forced = overrides.entries.get(name);
  // "$name" makes an override follow the root's own dependency.
  const declared: Declaration =
    forced && !forced.startsWith('$')
      ? { ...within(overrides, name), spec: forced, kind: 'override' }
      : { file: workspace.file, keys: [section, name], spec: workspace.manifest[section].get(name) ?? '', kind: 'manifest' };

  const catalog = declared.spec.startsWith('catalog:') ? catalogs.get(catalogName(declared.spec)) : undefined;
  const spec = catalog?.entries.get(name);
  return catalog && spec !== undefined ? { ...within(catalog, name), spec, kind: 'catalog' } : declared;
}
