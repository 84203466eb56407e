// From moves to the lines that change.
import { peerCatalogOf, peerSpecOf } from '../../graph/declarations';
import { peerNamed } from '../../graph/graph';
import { type Section, sectionOf } from '../../graph/manifest';
import { placeKey, within } from '../../graph/settings';
import { fits, isRange, splitOptional } from '../../ranges/fits';
import { isBeyond, lineOf } from '../../ranges/overlap';
import { parseSpec, rangesLike } from '../../ranges/specs';
import { peerDeclaration } from '../../rules/rule';
import { distinct, groupBy } from '../../text/collections';
import type { Release } from '../fetching/releases';
import type { Source } from '../fetching/source';
import { cataloguedRelease } from '../model/catalog-mode';
import type { Conflict } from '../model/conflicts';
import type { Constraint } from '../model/constraints';
import type { LockedProject } from '../model/project';
import { type Slot, hasEverywhere, versionIn } from '../model/slots';
import type { Solution } from '../search/solver';
import { type UnmetConstraint, allowingEdits, deepUpdateEdits, outdatedEdits } from './overrides';
import type { Edit, PlanOptions } from './plan';
import { conflictsWithout, nodeNote, reasonFor } from './reasons';
import { type Styled, styledRanges, widened } from './styles';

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
 * copy.
 */
function neighbourSpec(
  { project, moves }: Solution,
  slot: Slot,
  { version, instance }: Release,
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
    return spec.startsWith('catalog:') || !moves.has(theirs) ? spec : [];
  });
  return groupBy(specs, (spec) => spec).sort((a, b) => b.length - a.length)[0]?.[0];
}

/**
 * An override decides the version, and the manifests should not say otherwise. npm insists on that.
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

/** Takes the edit that adds a dependency. It stays as it is if the catalog has another release. */
function throughCatalog(project: LockedProject, source: Source, slot: Slot, edit: Edit): Edit[] {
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

function versionEdits(
  solution: Solution,
  slot: Slot,
  release: Release,
  { range, mayDrift }: Styled,
  section?: Section,
): Edit[] {
  const { declaration, current, name, users } = slot;
  const { version } = release;
  const conflicts = solution.requested.has(slot) ? [] : conflictsWithout(solution, slot);
  // A singleton that only packages bring moves with them.
  const isBrought =
    !users[0].root.dependencies.has(name) &&
    current &&
    conflicts.every(({ constraint }) => constraint?.requirement.kind !== 'peer');
  if (hasEverywhere(slot, version) && (declaration || !section)) return [];
  if (isBrought && !section) return [];

  const { project, source } = solution;
  const prefix = declaration
    ? (parseSpec(declaration.spec)?.prefix ?? '')
    : project.own.prefixOf(name);
  const shared = declaration || section ? undefined : neighbourSpec(solution, slot, release);
  const { file, keys } = declaration ?? {
    file: users[0].file,
    keys: [section ?? sectionFor(slot, conflicts), name],
  };
  const isKept = solution.earlier.get(slot) === release;
  const notes = [
    isKept
      ? `keeps the copy that it had, which would else become ${current?.version}`
      : reasonFor(solution, slot, conflicts),
    release.deprecated && 'deprecated',
    nodeNote(slot, release, project.slots.root),
  ];
  const exact = mayDrift && !shared ? prefix + version : undefined;
  const edit: Edit = {
    kind: 'version',
    file,
    keys,
    package: name,
    from: declaration?.spec,
    to: shared ?? prefix + range,
    reason: notes.filter(Boolean).join('; '),
    move: {
      from: isKept ? undefined : current?.version,
      to: version,
      target: slot.package,
      exact,
      isAsked: solution.requested.has(slot),
    },
  };
  if (declaration?.kind === 'override') return [edit, ...underOverride(slot, edit, version)];
  return declaration ? [edit] : throughCatalog(project, source, slot, edit);
}

const touchedBy = ({ constraints, moves }: Solution): Constraint[] =>
  [...moves.keys()].flatMap((slot) => constraints.around(slot, moves));

function leftUnmet({ checker, moves }: Solution, constraints: Constraint[]): UnmetConstraint[] {
  return constraints.flatMap((constraint) => {
    const finding =
      constraint.requirement.kind === 'peer' && !checker.isSoft(constraint)
        ? checker.findingOf(constraint, moves)
        : undefined;
    return finding?.found ? { constraint, finding } : [];
  });
}

function peerRangeEdits(solution: Solution, unmet: UnmetConstraint[], taken: Set<string>): Edit[] {
  const { project } = solution;
  const edits = new Map<string, Edit>();
  for (const { constraint, finding } of unmet) {
    const {
      library,
      requirement: { name, range },
    } = constraint;
    const { found = '' } = finding;
    if (!library || project.accepts(finding) || !isBeyond(found, range)) continue;
    const { file, keys, spec } = peerCatalogOf(project.graph.settings, library, name) ?? {
      ...peerDeclaration(library, name),
      spec: peerSpecOf(library, name),
    };
    const place = placeKey({ file, keys });
    const text = edits.get(place)?.to ?? spec;
    const written = splitOptional(text).range;
    if (taken.has(place) || !spec || !isRange(written) || fits(found, written)) continue;
    const to = text.replace(written, () => widened(written, found));
    const reason = `the peer range of ${library.root.name} is widened: check that it works with ${name} ${lineOf(found)}`;
    edits.set(place, { kind: 'peer range', file, keys, package: name, from: spec, to, reason });
  }
  return [...edits.values()];
}

export interface EditOptions extends PlanOptions {
  /** The wishes that the plan set out to meet. */
  pursued: Constraint[];
  /** Slots that the user asked to have declared, and where. */
  added?: Map<Slot, Section>;
}

export function toEdits(
  solution: Solution,
  { pursued, added, needsOverrides }: EditOptions,
): Edit[] {
  const moved = [...styledRanges(solution)].flatMap(([slot, styled]) => {
    const release = solution.moves.get(slot);
    if (!release) return [];
    return [
      ...versionEdits(solution, slot, release, styled, added?.get(slot)),
      ...(release.updatesDeep ? deepUpdateEdits(solution, slot, release) : []),
    ];
  });
  const touched = distinct([...pursued, ...touchedBy(solution)]);
  const unmet = leftUnmet(solution, touched);
  const edits = [
    ...moved,
    ...peerRangeEdits(solution, unmet, new Set(moved.map(placeKey))),
    ...(needsOverrides ? allowingEdits(solution, unmet) : []),
    ...outdatedEdits(solution, touched),
  ];
  return groupBy(edits, placeKey).map(([first]) => first);
}
