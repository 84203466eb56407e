// What `check` would find for one constraint once some moves are made, before the policy has its
// say.
import { type Instance, type Workspace, createInstance, peerNamed } from '../../graph/graph';
import { Path } from '../../graph/path';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions, overlaps } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import type { Finding } from '../../rules/rule';
import { pickIn } from '../fetching/releases';
import type { Model } from './model';
import type { Moves } from './moves';
import type { Constraint } from './placing';

export function duplicateOf(
  workspace: Workspace,
  name: string,
  versions: (string | undefined)[],
): Finding {
  const copies = versions
    .map((version) => new Path(createInstance(name, version)))
    .sort((a, b) => compareVersions(a.last.version ?? '', b.last.version ?? ''));
  return { rule: 'duplicate', workspace, peer: name, package: name, copies };
}

/**
 * On pnpm and npm an override of react also replaces every peer range for react. If it is the
 * provider's line, or refers to that as "$react" or "catalog:" do, it moves along. The verdict then
 * passes, whatever the packages were published for.
 */
export function isOverridden({ project }: Model, { requirement, provider }: Constraint): boolean {
  const { dialect, settings } = project.graph;
  if (requirement.kind !== 'peer' || !dialect.overridesPeers) return false;
  const spec = settings.overrides.entries.get(requirement.name);
  return (
    spec !== undefined && (provider.declaration?.kind === 'override' || /^(\$|catalog:)/.test(spec))
  );
}

/**
 * The range as the asker published it. The lockfile has neither a dependency's range nor that of an
 * overridden peer, so those come from the registry.
 */
export function publishedRange(model: Model, constraint: Constraint): string {
  const { kind, name, range, asker, provider } = constraint.requirement;
  const isInLockfile = kind !== 'copy' && !isOverridden(model, constraint);
  // A new release may keep a locked copy below it, whose range is then from the lockfile too.
  const isFromLockfile = constraint.isLocked || provider;
  if (!isFromLockfile || constraint.library || isInLockfile) return range;
  const published = model.source.listingOf(asker.name)?.byVersion.get(asker.version ?? '');
  if (kind === 'peer') return (published && peerNamed(published, name)?.range) ?? '*';
  const spec = published?.dependencies.get(name) ?? published?.optionalDependencies.get(name);
  return parseSpec(spec ?? range)?.range ?? range;
}

/**
 * Whether a dependency has the same version as the workspace's own today. Only then must it keep to
 * that. For one that a new release brings, it is asked of all that the locked release has.
 */
export function isOneCopyToday({ project }: Model, constraint: Constraint): boolean {
  const { requirement, owner, provider, isLocked } = constraint;
  const { name } = requirement;
  const version = provider.current?.version;
  const isSame = (copy?: Instance) => (copy?.version ?? version) === version;
  if (version === undefined || isLocked)
    return version !== undefined && isSame(requirement.provider);
  const below = owner.current ? project.locked.of(owner.current) : [];
  return (
    isSame(owner.current?.dependencies.get(name)) &&
    below.every((one) => one.kind !== 'copy' || one.name !== name || isSame(one.provider))
  );
}

/**
 * Whether the manager will find a copy for a new release's peer by itself. One that installs peers
 * does so where there is no copy yet. It also replaces a copy that it chose itself, if the peer is
 * optional or the asker is deep in the graph, and no other package needs that copy.
 */
function isLeftToManager(
  { project, source }: Model,
  constraint: Constraint,
  moves: Moves,
): boolean {
  const { requirement, workspace, owner, provider, isLocked, key } = constraint;
  const { kind, name, range, optional, supplied, isDeep } = requirement;
  if (isLocked || !project.getsPeers || kind !== 'peer' || supplied || moves.has(provider))
    return false;
  if (provider.immovable || provider.users[0].root.dependencies.has(name)) return false;
  // The name is that of a package of the project's, and the manager would fetch a stranger's.
  if (!optional && project.own.has(name)) return false;
  // It gives this asker an unsuitable copy today, so it cannot be counted on.
  if (provider.current && project.isUnmet(key)) return false;
  if (fits(provider.current?.version ?? '', range)) return true;
  if (provider.current && !isDeep && !optional) return false;
  // If only a package below the owner is updated, the owner's own range still holds.
  const own = owner.current && !moves.has(owner) ? peerNamed(owner.current, name) : undefined;
  const excludes = ([head, other]: [string, string]) =>
    (head !== owner.name || other === own?.range) &&
    isRange(other) &&
    overlaps([range, other]).length === 0;
  const mayNest = project.graph.dialect.hoists && isDeep;
  const isNeeded =
    provider.current && isRange(range) && project.requiring(workspace, name).some(excludes);
  if (isNeeded && !mayNest) return false;
  if (optional) return true;
  const listing = isRange(range) ? source.listingOf(name) : undefined;
  return !listing || pickIn(listing, range) !== undefined;
}

/**
 * Whether the manager may give the asker another copy than the one that is foreseen, so that only
 * the manager can tell. Where a workspace does not declare the peer, each release of pnpm has its
 * own rules. npm and Bun may nest a copy below the declared package, unless that has the peer too.
 * That will do for an optional peer, but a required one is meant to be the workspace's own.
 */
export function isUnsure({ project }: Model, constraint: Constraint): boolean {
  const { requirement, workspace, library, key } = constraint;
  const { kind, name, supplied, isDeep, optional } = requirement;
  const { inheritsPeers, hoists } = project.graph.dialect;
  if (kind !== 'peer' || supplied || library || !inheritsPeers || project.isUnmet(key))
    return false;
  if (!workspace.root.dependencies.has(name)) return optional || project.getsPeers;
  if (!hoists || !isDeep || !optional || !project.getsPeers) return false;
  const above = requirement.chain().slice(0, -1);
  return !above.some((one) => one.name === name || peerNamed(one, name));
}

/** Undefined if the constraint is met. Of the moves, only that of its provider matters. */
export function predict(model: Model, constraint: Constraint, moves: Moves): Finding | undefined {
  const { requirement, workspace, provider, library, passedOn } = constraint;
  const { kind, name, optional, asker } = requirement;
  if (isLeftToManager(model, constraint, moves)) return undefined;
  const isAsToday = constraint.isLocked && !moves.has(provider) && kind !== 'copy';
  const given = moves.get(provider) ?? workspace.root.dependencies.get(name) ?? provider.current;
  const found = requirement.supplied ?? given?.version;
  const finding = (rule: Finding['rule'], range: string): Finding => ({
    rule,
    workspace,
    peer: name,
    range,
    optional,
    found,
    package: asker.name,
    version: asker.version,
  });
  // A workspace or a folder that has no version meets any range.
  if (found === '' || (found === undefined && provider.current)) return undefined;
  if (found === undefined)
    return optional || passedOn ? undefined : finding('missing', requirement.range);

  // An override that is the provider's line gives every package that version.
  const isForced = provider.declaration?.kind === 'override';
  if (kind === 'copy' && (isForced || requirement.provider?.version === found)) return undefined;
  const range = isAsToday ? requirement.range : publishedRange(model, constraint);
  if (range === '*' || !isRange(range) || fits(found, range)) return undefined;
  if (kind !== 'copy')
    return finding(library === workspace ? 'dev-mismatch' : 'incompatible', range);
  const other = requirement.provider?.version ?? overlaps([range])[0]?.lowest;
  return { ...duplicateOf(workspace, name, [found, other]), range, found };
}
