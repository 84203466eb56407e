// Guessing what a mistyped word meant.
import { distance } from 'fastest-levenshtein';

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
