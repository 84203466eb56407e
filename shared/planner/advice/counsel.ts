import type { Place } from '../../graph/settings';
import type { Request } from '../../graph/trace';
import { distinct } from '../../text/collections';
import { inlineJson, list } from '../../text/words';
import { headOf } from '../findings/requests';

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

/** Advice names only what the workspace declares, since nothing else can be upgraded. */
export const headsOf = (requests: Request[]): string =>
  list(distinct(requests.map((request) => headOf(request) ?? request.path.first.name)), 3);

/** One line that puts the value at the place, when it is merged into that file. */
export function snippetFor({ file, keys }: Place, value: unknown): string {
  const [top = '', ...below] = keys;
  const nested = below.reduceRight((inner, key) => ({ [key]: inner }), value);
  return `${file.endsWith('.json') ? `"${top}"` : top}: ${inlineJson(nested)}`;
}
