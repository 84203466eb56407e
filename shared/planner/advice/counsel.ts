import type { Place } from '../../graph/settings';
import { inlineJson } from '../../text/words';

/** What to do about some findings. */
export interface Counsel {
  text: string;
  /** The one command that does what the text says. */
  command?: string;
  /** What to merge into the file that the text names. */
  snippet?: string;
  /** How to go back instead. */
  back?: () => string | undefined;
}

/** One line that puts the value at the place, when it is merged into that file. */
export function snippetFor({ file, keys }: Place, value: unknown): string {
  const [top = '', ...below] = keys;
  const nested = below.reduceRight((inner, key) => ({ [key]: inner }), value);
  return `${file.endsWith('.json') ? `"${top}"` : top}: ${inlineJson(nested)}`;
}
