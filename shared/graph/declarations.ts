import { catalogName, splitOptional } from '../ranges/fits';
import { fieldsOf, own, stringOf } from '../text/collections';
import type { Workspace } from './graph';
import { sectionOf } from './manifest';
import { type Place, type Settings, within } from './settings';

export interface Declaration extends Place {
  spec: string;
  kind: 'manifest' | 'catalog' | 'override';
}

/**
 * The line that decides which version of `name` a workspace gets: in its manifest, a catalog or the
 * overrides.
 */
export function declarationOf(
  { overrides, catalogs }: Settings,
  workspace: Workspace,
  name: string,
): Declaration | undefined {
  const section = sectionOf(workspace.manifest, name);
  if (!section)
    return workspace.root.dependencies.has(name)
      ? peerCatalogOf({ catalogs }, workspace, name)
      : undefined;
  const forced = overrides.entries.get(name);
  // "$name" makes an override follow the root's own dependency.
  const declared: Declaration =
    forced && !forced.startsWith('$')
      ? { ...within(overrides, name), spec: forced, kind: 'override' }
      : {
          file: workspace.file,
          keys: [section, name],
          spec: workspace.manifest[section].get(name) ?? '',
          kind: 'manifest',
        };

  return inCatalog(catalogs, name, declared.spec) ?? declared;
}

function inCatalog(
  catalogs: Settings['catalogs'],
  name: string,
  reference: string,
): Declaration | undefined {
  const catalog = reference.startsWith('catalog:')
    ? catalogs.get(catalogName(reference))
    : undefined;
  const spec = catalog?.entries.get(name);
  return catalog && spec !== undefined
    ? { ...within(catalog, name), spec, kind: 'catalog' }
    : undefined;
}

/** The text of a workspace's own peer range, as its manifest has it. */
export const peerSpecOf = ({ manifest }: Workspace, name: string): string =>
  stringOf(own(fieldsOf(manifest.fields.peerDependencies), name)) ?? '';

/** The catalog entry that a workspace's own peer range comes from, if it does. */
export const peerCatalogOf = (
  { catalogs }: Pick<Settings, 'catalogs'>,
  workspace: Workspace,
  name: string,
): Declaration | undefined =>
  inCatalog(catalogs, name, splitOptional(peerSpecOf(workspace, name)).range);
