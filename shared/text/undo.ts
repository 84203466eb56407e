// Taking back one change of ours from a text that somebody else has changed since.
import { fieldsOf, own } from './collections';
import { setValue, setValues, valueAt } from './edit';
import { meaningOf } from './meaning';

type Replacement = { keys: string[]; from: string; to: string };

export type Step = Replacement | { removed: string; inserted: string };

/**
 * The one stretch in which two texts differ. A replacement takes in its whole lines, so that it can
 * be found again.
 */
export function stepBetween(before: string, after: string): Step {
  const shortest = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shortest && before[start] === after[start]) start++;
  while (end < shortest - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  if (start + end < before.length) {
    while (start > 0 && before[start - 1] !== '\n') start--;
    while (end > 0 && before[before.length - end] !== '\n') end--;
  }
  return {
    removed: before.slice(start, before.length - end),
    inserted: after.slice(start, after.length - end),
  };
}

function replacedIn(from: unknown, to: unknown, keys: string[] = []): Replacement[] {
  if (typeof from === 'string' && typeof to === 'string')
    return from === to ? [] : [{ keys, from, to }];
  return Object.entries(fieldsOf(from)).flatMap(([key, value]) =>
    replacedIn(value, own(fieldsOf(to), key), [...keys, key]),
  );
}

/** Each value that was replaced, and then the stretch that differs besides. */
export function stepsBetween(file: string, before: string, after: string): Step[] {
  try {
    const replaced = replacedIn(meaningOf(file, before), meaningOf(file, after));
    const between = replaced.length > 0 ? setValues(file, before, replaced) : before;
    return between === after ? replaced : [...replaced, stepBetween(between, after)];
  } catch {
    // It is a script, or the like.
    return [stepBetween(before, after)];
  }
}

/** Undefined if our change can no longer be told from theirs. */
export function takeBack(file: string, text: string, step: Step): string | undefined {
  if ('keys' in step) {
    const value = valueAt(file, text, step.keys);
    return value === step.to
      ? setValue(file, text, step.keys, step.from)
      : value === step.from
        ? text
        : undefined;
  }
  const parts = step.inserted ? text.split(step.inserted) : [];
  return parts.length === 2 ? parts.join(step.removed) : undefined;
}

/** The last step first. Those that cannot be taken back are added to `left`. */
export const takeAllBack = (file: string, text: string, steps: Step[], left: Step[]): string =>
  steps.reduceRight((now, step) => takeBack(file, now, step) ?? (left.push(step), now), text);
