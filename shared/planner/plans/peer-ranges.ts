// A library of the project does not block a newer peer. Its peer range is widened instead. If a
// package that it ships now refuses an old major, the range loses that one.
import { peerCatalogOf, peerSpecOf } from '../../graph/declarations';
import { type Workspace, label, peerNamed } from '../../graph/graph';
import { placeKey } from '../../graph/settings';
import { isDevOnly } from '../../graph/workspaces';
import { fits, isRange, splitOptional } from '../../ranges/fits';
import { compareVersions, isBeyond, lineOf, overlaps } from '../../ranges/overlap';
import { isStable, rangesLike } from '../../ranges/specs';
import { peerDeclaration } from '../../rules/rule';
import { type Some, distinct, groupBy, keyOf } from '../../text/collections';
import { NO_MOVES } from '../model/moves';
import type { Constraint } from '../model/placing';
import type { Solution } from '../search/wish';
import type { UnmetConstraint } from './overrides';
import type { Edit, Reason } from './plan';

/** A peer range that also takes `version`, in the style of its last part. */
export function widened(range: string, version: string): string {
  const last = range.split('||').at(-1)?.trim() ?? '';
  if (/^\d+(\.[x*])*$|^\d+\.\d+\.\d+/i.test(last) && !last.includes(' '))
    return `${range} || ${rangesLike(last, version)[0]}`;
  const line = lineOf(version);
  const whole = line.includes('.') ? `${line}.0` : `${line}.0.0`;
  const floor =
    !isStable(version) || line === '0.0' ? version : /^\^(0\.)?\d+$/.test(last) ? line : whole;
  return `${range} || ^${floor}`;
}

/** The line that has a library's peer range, which may be in a catalog. */
const lineFor = ({ project }: Solution, library: Workspace, name: string) =>
  peerCatalogOf(project.graph.settings, library, name) ?? {
    ...peerDeclaration(library, name),
    spec: peerSpecOf(library, name),
  };

/**
 * A peer range without the majors that the library's dependencies took `before`, and refuse `now`.
 * `lost` is the oldest of those.
 */
function narrowed(range: string, before: string[], now: string[]): { to: string; lost?: string } {
  let lost: string | undefined;
  const parts = range.split('||').flatMap((text) => {
    const part = text.trim();
    const [had] = overlaps([part, ...before]);
    const left = overlaps([part, ...now]);
    const [first] = left;
    const isLost = !first || compareLines(first.lowest, had?.lowest ?? first.lowest) > 0;
    if (part === '*' || !had || !isLost) return part;
    lost ??= lineOf(had.lowest);
    return first && /^>=?\s*[\d.]+$/.test(part)
      ? `>=${first.lowest}`
      : left.map((one) => one.range);
  });
  return { to: parts.join(' || '), lost };
}

const compareLines = (one: string, other: string) =>
  lineOf(one) === lineOf(other) ? 0 : compareVersions(one, other);

/** By library and peer, what the packages that it ships ask of that peer. */
function shipped(constraints: Constraint[]): Some<Constraint>[] {
  const passedOn = constraints.filter(
    ({ requirement: { kind, name, range, supplied }, workspace, owner, library }) =>
      kind === 'peer' &&
      !supplied &&
      !library &&
      peerNamed(workspace, name) &&
      isRange(range) &&
      workspace.root.dependencies.has(owner.name) &&
      !isDevOnly(workspace, owner.name),
  );
  return groupBy(passedOn, ({ workspace, requirement }) => keyOf(workspace.path, requirement.name));
}

/**
 * `taken` are the places that other edits change. A catalog entry can be a peer range and a
 * version.
 */
export function peerRangeEdits(
  solution: Solution,
  touched: Constraint[],
  unmet: UnmetConstraint[],
  taken: Set<string>,
): Edit[] {
  const { project, constraints, checker, moves } = solution;
  const edits = new Map<string, Edit>();
  type Change = (written: string) => [string, Reason] | undefined;
  function change(library: Workspace, name: string, work: Change): void {
    const { file, keys, spec } = lineFor(solution, library, name);
    const place = placeKey({ file, keys });
    const text = edits.get(place)?.to ?? spec;
    const written = splitOptional(text).range;
    const [range, reason] = (!taken.has(place) && spec && isRange(written) && work(written)) || [];
    if (!range || !reason) return;
    const to = text.replace(written, () => range);
    edits.set(place, { kind: 'peer range', file, keys, package: name, from: spec, to, reason });
  }

  for (const { constraint, finding } of unmet) {
    const { library, requirement } = constraint;
    const { found = '', peer = '' } = finding;
    if (!library || project.accepts(finding) || !isBeyond(found, requirement.range)) continue;
    const major = lineOf(found);
    const reason: Reason = { kind: 'widened', library: library.root.name, peer, major };
    change(library, peer, (range) =>
      fits(found, range) ? undefined : [widened(range, found), reason],
    );
  }

  // Where a refusal stays in some workspace, it has been accepted, and takes no major away.
  const accepted = new Set(unmet.map(({ constraint }) => constraint.requirement));
  const binding = touched.filter(
    (one) => !one.isLocked && !accepted.has(one.requirement) && !checker.isSoft(one),
  );
  for (const same of shipped(binding.filter(({ owner }) => moves.has(owner)))) {
    const [{ workspace, provider, requirement }] = same;
    const before = distinct(same.map(({ owner }) => owner))
      .flatMap((owner) => constraints.between(owner, provider, NO_MOVES))
      .filter((one) => one.workspace === workspace);
    const rangesIn = (some: Constraint[]) => some.map((one) => one.requirement.range);
    change(workspace, requirement.name, (range) => {
      const { to, lost } = narrowed(range, rangesIn(shipped(before).flat()), rangesIn(same));
      const refuses = (one: Constraint) =>
        overlaps([one.requirement.range, `^${lost}`]).length === 0;
      if (!lost) return undefined;
      const asker = label((same.find(refuses) ?? same[0]).requirement.asker);
      const who = { library: workspace.root.name, peer: requirement.name, asker };
      return [to, { kind: 'replaced', ...who, major: lost }];
    });
  }
  return [...edits.values()];
}
