// With pnpm's `catalogMode`, `pnpm add` declares a new dependency through the default catalog. So does
// a plan.
import { type Table } from '../../graph/settings';
import { fits } from '../../ranges/fits';
import { parseSpec } from '../../ranges/specs';
import type { LockedProject } from './project';
import { type Release, type Source, pickIn } from '../fetching/releases';
import type { Slot } from './slots';

export function catalogOf({ graph: { settings } }: LockedProject): Table | undefined {
  if (!settings.addsToCatalog) return undefined;
  const empty = { file: 'pnpm-workspace.yaml', keys: ['catalog'], entries: new Map() };
  return settings.catalogs.get('default') ?? empty;
}

/** What a workspace would get if it declared the slot's package as "catalog:". */
export function cataloguedRelease(
  project: LockedProject,
  source: Source,
  slot: Slot,
): Release | undefined {
  const spec = parseSpec(catalogOf(project)?.entries.get(slot.name) ?? 'none:');
  const listing = spec && !spec.alias ? source(slot.package) : undefined;
  if (!spec || !listing) return undefined;
  const locked = project
    .copiesOf(slot.package)
    .find(({ version = '' }) => fits(version, spec.range));
  return pickIn(listing, locked?.version ?? spec.range);
}
