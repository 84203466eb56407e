// A library of the project does not block a newer peer. Its peer range is widened instead.
import { peerCatalogOf, peerSpecOf } from '../../graph/declarations';
import { placeKey } from '../../graph/settings';
import { fits, isRange, splitOptional } from '../../ranges/fits';
import { isBeyond, lineOf } from '../../ranges/overlap';
import { isStable, rangesLike } from '../../ranges/specs';
import { peerDeclaration } from '../../rules/rule';
import type { Solution } from '../search/solver';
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

/**
 * `taken` are the places that other edits change. A catalog entry can be a peer range and a
 * version.
 */
export function peerRangeEdits(
  solution: Solution,
  unmet: UnmetConstraint[],
  taken: Set<string>,
): Edit[] {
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
    const major = lineOf(found);
    const reason: Reason = { kind: 'widened', library: library.root.name, peer: name, major };
    edits.set(place, { kind: 'peer range', file, keys, package: name, from: spec, to, reason });
  }
  return [...edits.values()];
}
