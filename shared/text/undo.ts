// Taking back one change of ours from a text that somebody else has changed since.
import { setValue, valueAt } from './edit';

export type Step =
  { keys: string[]; from: string; to: string } | { removed: string; inserted: string };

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
