// What `--keep` holds in its major.
import { unknownName } from '../../graph/assume';
import type { Graph } from '../../graph/graph';
import { distinct } from '../../text/collections';
import { Refusal } from '../../text/errors';
import { matchNames } from '../../text/globs';
import { LONGEST_PATTERN } from '../../text/pattern';
import { splitSpec } from '../../text/words';
import type { Slot } from '../model/slots';

/** Refuses a pattern that names nothing, since the package that was meant would not be held. */
export function checkKept({ instances, workspaces }: Graph, patterns: string[]): void {
  if (patterns.length === 0) return;
  const names = distinct([
    ...workspaces.flatMap(({ root }) => [...root.dependencies.keys()]),
    ...instances.map(({ name }) => name),
  ]);
  for (const pattern of patterns) {
    if (pattern.length > LONGEST_PATTERN)
      throw new Refusal(`a pattern may have ${LONGEST_PATTERN} characters at most.`);
    const { name, range } = splitSpec(pattern);
    if (range !== undefined)
      throw new Refusal(`--keep takes no version. To hold ${name} in its major: --keep ${name}`);
    if (!pattern.startsWith('!') && !names.some(matchNames([pattern])))
      throw unknownName(pattern, names, 'in this project, so --keep cannot hold it');
  }
}

/** A glob leaves the targets out, so that `upgrade next --keep "*"` holds all but next. */
export function keeping(patterns: string[], targets: { slots: Slot[] }[]) {
  if (patterns.length === 0) return undefined;
  const isMatch = matchNames(patterns);
  const named = new Set(targets.flatMap(({ slots }) => slots.map(({ name }) => name)));
  return (slot: Slot) => !named.has(slot.name) && isMatch(slot.name);
}
