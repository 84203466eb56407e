// The edits that give one slot its new version: its own line, and the lines that must agree with
// it.
import { type Workspace, peerNamed } from '../../graph/graph';
import { type Section, sectionOf } from '../../graph/manifest';
import { within } from '../../graph/settings';
import { fits, isRange } from '../../ranges/fits';
import { overlaps } from '../../ranges/overlap';
import { parseSpec, pinOf, rangesLike } from '../../ranges/specs';
import { commonest, fieldsOf, stringOf } from '../../text/collections';
import { type Release, pickDirect } from '../fetching/releases';
import { cataloguedRelease } from '../model/catalog-mode';
import type { Conflict } from '../model/conflicts';
import { isMajor, versionIn } from '../model/moves';
import { type Slot, hasEverywhere } from '../model/slots';
import { isProof } from '../search/failure';
import { earlierVersion } from '../search/rules';
import { type Solution, wishId } from '../search/wish';
import type { Edit, Move, Reason } from './plan';
import { lossOf } from './published';
import type { Explained } from './reasons';
import type { Styled } from './styles';

/**
 * A missing peer goes where the dependencies that need it are. A workspace that has it as a peer
 * itself needs only a dev copy.
 */
function sectionFor({ users: [workspace], name }: Slot, conflicts: Conflict[]): Section {
  if (peerNamed(workspace, name)) return 'devDependencies';
  const sections = conflicts.map(
    ({ owner }) => sectionOf(workspace.manifest, owner.name) ?? 'dependencies',
  );
  const shipped = ['dependencies', 'optionalDependencies'] as const;
  return shipped.find((section) => sections.includes(section)) ?? 'devDependencies';
}

/**
 * How other workspaces depend on this very version, so that the manager gives the new line the same
 * copy. Without a lockfile, their range must not select a release outside `safe`.
 */
function neighbourSpec(
  { project, source, moves }: Solution,
  slot: Slot,
  { version, instance }: Release,
  safe: string,
): string | undefined {
  const { graph, slots, own } = project;
  if (instance?.workspace) return graph.dialect.siblingSpec(version);
  if (own.has(slot.name)) return own.specFor(slot.users[0], slot.name);
  const specs = graph.workspaces.flatMap((workspace) => {
    const section = sectionOf(workspace.manifest, slot.name);
    const theirs = section && slots.of(workspace, slot.name);
    if (
      !theirs ||
      theirs.immovable ||
      theirs.package !== slot.package ||
      versionIn(moves, theirs) !== version
    )
      return [];
    const spec = workspace.manifest[section].get(slot.name) ?? '';
    if (spec.startsWith('catalog:')) return spec;
    const [listing, range] = [source.listingOf(slot.package), parseSpec(spec)?.range];
    const pick = listing && range && pickDirect(listing, range)?.version;
    return moves.has(theirs) || (pick && !fits(pick, safe)) ? [] : spec;
  });
  return commonest(specs);
}

/**
 * Where an override decides the version, the manifests get the new range too. npm insists on that.
 */
function underOverride(slot: Slot, edit: Edit, version: string): Edit[] {
  return slot.users.flatMap(({ manifest, file }) => {
    const section = sectionOf(manifest, slot.name);
    const from = section && manifest[section].get(slot.name);
    const spec = from && parseSpec(from);
    if (
      !spec ||
      spec.alias !== parseSpec(edit.to)?.alias ||
      (from !== edit.from && fits(version, spec.range))
    )
      return [];
    const to = from === edit.from ? edit.to : spec.prefix + rangesLike(spec.range, version)[0];
    const move = edit.move && {
      ...edit.move,
      exact: from === edit.from ? edit.move.exact : undefined,
    };
    return { ...edit, file, keys: [section, slot.name], from, to, move };
  });
}

/**
 * With pnpm's `catalogMode`, turns the edit that adds a dependency into a reference to the catalog,
 * and into a new entry if that is needed. If the catalog's entry gives another release, the edit
 * stays.
 */
function throughCatalog({ project, source }: Solution, slot: Slot, edit: Edit): Edit[] {
  const catalog = project.graph.settings.catalogForNew;
  if (!catalog || !parseSpec(edit.to)) return [edit];
  const reference = {
    ...edit,
    to: 'catalog:',
    move: edit.move && { ...edit.move, exact: undefined },
  };
  if (!catalog.entries.has(slot.name))
    return [{ ...edit, ...within(catalog, slot.name) }, reference];
  return cataloguedRelease(project, source, slot)?.version === edit.move?.to ? [reference] : [edit];
}

/**
 * Whether an undeclared peer only goes where the lines for the same package go, as react-dom does
 * when react moves. A line for it is then needed only until the lockfile has the new version.
 */
function goesAlong({ project, moves }: Solution, slot: Slot, release: Release): boolean {
  if (slot.declaration || !isMajor(slot, release)) return false;
  return project.graph.workspaces.some((workspace) => {
    const other =
      workspace.root.dependencies.has(slot.name) && project.slots.of(workspace, slot.name);
    return other && other.declaration && moves.get(other) === release;
  });
}

/** Whether an undeclared copy in a hoisted tree moves for optional peers alone. It needs no lasting line. */
const isOnlyHoisted = ({ project }: Solution, slot: Slot, conflicts: Conflict[]) =>
  project.graph.dialect.hoists &&
  slot.current !== undefined &&
  !slot.declaration &&
  conflicts.length > 0 &&
  conflicts.every(({ isOptional }) => isOptional);

/** Whether the release needs a newer Node than the project says that it runs on. */
function newerNode(workspaces: Workspace[], { node: wanted }: Release): Move['newerNode'] {
  if (!wanted || !isRange(wanted)) return undefined;
  const declared = workspaces.flatMap(
    ({ manifest }) => stringOf(fieldsOf(manifest.fields.engines).node) ?? [],
  );
  const allowed = declared.find((range) => {
    const [oldest] = isRange(range) ? overlaps([range]) : [];
    return oldest && !fits(oldest.lowest, wanted);
  });
  return allowed ? { wanted, allowed } : undefined;
}

/** Nothing is said where the reason of the move tells it already. */
function shortOf(solution: Solution, slot: Slot, release: Release, reason: Reason) {
  const {
    conflict,
    failure,
    release: newest,
  } = solution.refused.get(wishId('newest', slot, release)) ?? {};
  if (!failure || !isProof(failure) || !newest || newest === release) return undefined;
  const finding = (conflict?.owner === slot && conflict.finding) || failure.culprit.finding;
  const isTold =
    reason.kind === 'family' ||
    reason.kind === 'built with' ||
    ('range' in reason && reason.range === finding?.range);
  return finding?.range && !isTold ? { newest: newest.version, finding } : undefined;
}

/** The findings that a major ends, if the project lives with each of those ranges refusing today. */
function acceptedAlready({ project }: Solution, slot: Slot, conflicts: Conflict[]) {
  const own = conflicts.filter(({ owner, constraint }) => owner === slot && constraint);
  const isLivedWith = ({ constraint, finding }: Conflict) =>
    constraint &&
    project.livesWith(constraint.key) &&
    finding &&
    project.standingOf(finding, constraint.key) === 'new';
  const isAll = own.length > 0 && own[0] === conflicts[0] && own.every(isLivedWith);
  return isAll ? own.flatMap(({ finding }) => finding ?? []) : undefined;
}

/** `section` is where the user asked to have the package declared, with `--add`. */
export function versionEdits(
  solution: Solution,
  slot: Slot,
  release: Release,
  { range, mayDrift, safe }: Styled,
  { reason, conflicts }: Explained,
  section?: Section,
): Edit[] {
  const { declaration, current, name, users } = slot;
  const { version } = release;
  const isPassing =
    reason.kind === 'undeclared copy' ||
    (!section && (goesAlong(solution, slot, release) || isOnlyHoisted(solution, slot, conflicts)));
  // A singleton that the workspace has only through its dependencies moves with them, and needs no
  // line.
  const isBrought =
    !users[0].root.dependencies.has(name) &&
    current &&
    conflicts.every(({ constraint }) => constraint?.requirement.kind !== 'peer');
  if (hasEverywhere(slot, version) && (declaration || !section)) return [];
  if (isBrought && !section && reason.kind !== 'undeclared copy') return [];

  const { project } = solution;
  const { root } = project.slots;
  const prefix = declaration
    ? (parseSpec(declaration.spec)?.prefix ?? '')
    : project.own.prefixOf(name);
  const shared =
    declaration || section || isPassing ? undefined : neighbourSpec(solution, slot, release, safe);
  const { file, keys } = declaration ?? {
    file: users[0].file,
    keys: [section ?? sectionFor(slot, conflicts), name],
  };
  const isNew = solution.rules.earlier && !earlierVersion(solution.rules, slot);
  const isKept = reason.kind === 'keeps its copy';
  const exact = mayDrift && !shared ? prefix + pinOf(version) : undefined;
  const edit: Edit = {
    kind: 'version',
    file,
    keys,
    package: name,
    from: declaration?.spec,
    to: shared ?? prefix + range,
    reason,
    move: {
      from: isKept || isNew ? undefined : current?.version,
      to: version,
      target: slot.package,
      exact,
      isAsked: solution.requested.has(slot),
      isDeprecated: release.deprecated,
      shortOf: shortOf(solution, slot, release, reason),
      insteadOf: isMajor(slot, release) ? acceptedAlready(solution, slot, conflicts) : undefined,
      narrows: lossOf(solution, slot, range),
      newerNode: newerNode(root ? [...users, root] : users, release),
    },
  };
  if (isPassing) {
    const move = edit.move && { ...edit.move, exact: undefined };
    return [
      {
        ...edit,
        keys: ['devDependencies', name],
        to: prefix + pinOf(version),
        move,
        temporary: true,
      },
    ];
  }
  if (declaration?.kind === 'override') return [edit, ...underOverride(slot, edit, version)];
  return declaration ? [edit] : throughCatalog(solution, slot, edit);
}
