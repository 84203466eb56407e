// With pnpm's `catalogMode`, `pnpm add` declares a new dependency through the default catalog. So
// does a plan.
import { fits } from '../../ranges/fits';
import { parseSpec } from '../../ranges/specs';
import { type Release, pickDirect } from '../fetching/releases';
import type { Source } from '../fetching/source';
import type { LockedProject } from './project';
import type { Slot } from './slots';

/** What a workspace would get if it declared the slot's package as "catalog:". */
export function cataloguedRelease(
  project: LockedProject,
  source: Source,
  slot: Slot,
): Release | undefined {
  const spec = parseSpec(project.graph.settings.catalogForNew?.entries.get(slot.name) ?? 'none:');
  const listing = spec && !spec.alias ? source.listingOf(slot.package) : undefined;
  if (!spec || !listing) return undefined;
  const locked = project
    .copiesOf(slot.package)
    .find(({ version = '' }) => fits(version, spec.range));
  return pickDirect(listing, locked?.version ?? spec.range);
}
