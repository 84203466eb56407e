// Putting names and lists into sentences. Names come from strangers, so they pass through here first.
import { distance } from 'fastest-levenshtein';

/** What can steer a terminal, start a line or reorder what is read. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line that is only text: to a terminal, and to a CI runner that looks for `::command::` and `##[command]`. */
export function plain(text: string, limit = 2000): string {
  const cut = text.length > limit ? `${text.slice(0, limit)}…` : text;
  return cut.replace(UNSAFE, escaped).replace(/(?<=^\s*):(?=:)|#(?=#(?:vso)?\[)/g, escaped);
}

/** JSON that is safe to print: JSON.stringify leaves the control characters above ASCII as they are. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    /[\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]|#(?=#(?:vso)?\[)/g,
    escaped,
  );
}

/** JSON on one line, spaced as a person would type it. */
export function inlineJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineJson).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return toJson(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{ ${fields.map(([key, field]) => `${toJson(key)}: ${inlineJson(field)}`).join(', ')} }`;
}

/** One word of a command to paste. Double quotes are the ones that sh, cmd and PowerShell agree on. */
export function shellWord(word: string): string {
  if (/^[\w@./:=-]+$/.test(word)) return word;
  return /["$`\\!%]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

export const count = (number: number, noun: string, plural = `${noun}s`): string => `${number} ${number === 1 ? noun : plural}`;

export function list(items: readonly string[], limit = Infinity): string {
  if (items.length <= limit + 1) return items.join(', ');
  return `${items.slice(0, limit).join(', ')} and ${items.length - limit} more`;
}

/** The known words that `word` most likely meant, best first. */
export function similar(word: string, known: Iterable<string>): string[] {
  const typed = word.slice(0, 100).toLowerCase();
  return [...known]
    .map((candidate) => ({ candidate, steps: distance(typed, candidate.toLowerCase()) }))
    .filter(
      ({ candidate, steps }) =>
        steps <= Math.max(2, typed.length / 3) ||
        (typed.length > 2 && candidate.includes(typed)) ||
        (candidate.length > 2 && typed.startsWith(candidate)),
    )
    .sort((a, b) => a.steps - b.steps || Number(a.candidate > b.candidate) - 0.5)
    .slice(0, 3)
    .map(({ candidate }) => candidate);
}

/** For a closed set of words: the nearest one, or else all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const [nearest] = similar(word, known);
  return nearest ? `Did you mean "${nearest}"?` : `Use one of: ${known.join(', ')}.`;
}
