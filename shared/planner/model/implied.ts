// What a declared package asks of its workspace, though no peer range says so.
import { type Instance, type Workspace, createInstance, peerNamed } from '../../graph/graph';
import { fits } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import type { Release } from '../fetching/releases';
import type { Source } from '../fetching/source';
import { BUILT_WITH, builtWith } from './built-with';
import { releaseOf } from './copies';
import type { LockedProject } from './project';
import { type Requirement, sharing } from './requirements';
import type { Slot } from './slots';

interface Known {
  project: LockedProject;
  source: Source;
}

/** A project that lives with another peer today may keep it. If that throws already, nothing is asked. */
function asBuilt(
  { source }: Known,
  user: Workspace,
  asker: Instance,
  had?: Instance,
  now?: Release,
): Requirement[] {
  const { peer: name = '', isPinned } = BUILT_WITH.get(asker.name) ?? {};
  const present = user.root.dependencies.get(name)?.version;
  if (!present) return [];
  const locked =
    had && (source.listingOf(had.name)?.byVersion.get(had.version ?? '') ?? releaseOf(had));
  const rangeOf = (release?: Release) => release && builtWith(asker.name, release)?.range;
  const own = rangeOf(now ?? locked);
  const isOff = !fits(present, rangeOf(locked) ?? present);
  if (!own || (isOff && isPinned)) return [];
  const range = isOff && !fits(present, own) ? `${own} || ${lineOf(present)}` : own;
  return [{ kind: 'built with', name, range, optional: false, asker, chain: () => [asker] }];
}

/**
 * For the owner's release, or else its locked copy: what it was built with, and its dependencies that
 * the workspace declares too. The forecast has those that are watched.
 */
export function impliedBy(
  known: Known,
  owner: Slot,
  user: Workspace,
  release?: Release,
): Requirement[] {
  const had = user.root.dependencies.get(owner.name);
  const asker = release ? createInstance(owner.package, release.version) : had;
  if (!asker || asker.workspace) return [];
  const isShared = (name: string) =>
    user.root.dependencies.has(name) &&
    !known.project.locked.isWatched(name) &&
    !peerNamed(release ?? asker, name);
  const specs = release?.dependencies ?? asker.dependencies;
  const copies = [...specs].flatMap(([name, spec]) => {
    const parsed =
      isShared(name) && parseSpec(typeof spec === 'string' ? spec : (spec.version ?? 'none:'));
    return parsed && !parsed.alias ? sharing(asker, name, parsed.range) : [];
  });
  return [...asBuilt(known, user, asker, had, release), ...copies];
}
