// When the manager's result has a problem that no further edit ends, the releases behind it are ruled
// out, and the plan is made again.
import { label } from '../../graph/graph';
import { placeKey } from '../../graph/settings';
import { lineOf } from '../../ranges/overlap';
import type { Finding } from '../../rules/rule';
import { distinct, keyOf } from '../../text/collections';
import { type Edit, type Plan, crossesMajor, isSure } from './plan';

const releaseIn = ({ move, reason }: Edit) =>
  move
    ? label({ name: move.target, version: move.to })
    : 'release' in reason
      ? reason.release
      : undefined;

const chosenIn = ({ edits }: Plan) =>
  distinct(edits.flatMap((edit) => (edit.move?.isAsked ? [] : (releaseIn(edit) ?? []))));

/** The releases that the plan has chosen, and that have a part in these errors, as name@version. */
export function suspectsIn(plan: Plan, errors: Finding[]): string[] {
  const involved = errors.flatMap(({ peer = '', found, path, copies = [] }) => [
    label({ name: peer, version: found }),
    ...[path ?? [], copies].flat().flatMap((one) => one.toArray().map(label)),
  ]);
  return chosenIn(plan).filter((release) => involved.includes(release));
}

const majorsIn = ({ edits }: Plan) =>
  edits
    .filter((edit) => crossesMajor(edit) && !edit.temporary)
    .map((edit) => keyOf(placeKey(edit), lineOf(edit.move?.to ?? '')));

/** Whether a plan may be tried in the place of the one that the user has seen. */
export function mayReplace(preview: Plan, plan: Plan, ruledOut: ReadonlySet<string>): boolean {
  if (chosenIn(plan).some((release) => ruledOut.has(release))) return false;
  const previewed = new Set(majorsIn(preview));
  return plan.edits.length > 0 && isSure(plan) && majorsIn(plan).every((one) => previewed.has(one));
}
