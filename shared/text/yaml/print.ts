// The few lines that an edit adds to a YAML file, as js-yaml's `dump` prints them. That function
// would add over 20 kB to the Yarn plugin, so it is only the oracle of a differential test.
import { isFields } from '../collections';

/** Starts with an indicator, holds a comment or a key, or has a space at an end. */
const SYNTAX = /^(?:[,[\]{}#&*!|>'"%@`\s]|(?:[-?]|---|\.\.\.)(?: |$))|:(?: |$)| #|\s$/;

const INVISIBLE = /[\p{Cc}\p{Cs}\xA0\u2028\u2029\uFEFF\uFFFE\uFFFF]/u;

/** What YAML 1.1 or 1.2 reads as another type than a string. */
const OTHER_TYPES = [
  /^(?:|~|=|<<|[nN]ull|NULL)$/,
  /^(?:[yYnN]|[yY]es|YES|[nN]o|NO|[oO]n|ON|[oO]ff|OFF|[tT]rue|TRUE|[fF]alse|FALSE)$/,
  /^(?:0o[0-7]+|[-+]?(?:0b[01_]+|0[0-7_]+|0x[\da-fA-F_]+|[1-9][\d_]*))$/,
  /^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|(?:\d[\d_]*)?\.[\d_]*(?:[eE][-+]\d+)?)$/,
  /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/,
  /^[-+]?\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?$/,
  /^\d{4}-(?:\d\d-\d\d$|\d\d?-\d\d?(?:[Tt]| +)\d\d?:\d\d:\d\d)/,
];

export const needsQuotes = (text: string): boolean =>
  [SYNTAX, INVISIBLE, ...OTHER_TYPES].some((pattern) => pattern.test(text));

const scalar = (value: unknown): string =>
  typeof value === 'string' && !needsQuotes(value) ? value : JSON.stringify(value);

const isBlock = (value: unknown): boolean =>
  typeof value === 'object' && Object.keys(value ?? {}).length > 0;

/** Lines in block style. `unit` is one level of indentation. */
export function blockLines(data: unknown, unit: string): string[] {
  if (!isBlock(data)) return [scalar(data)];
  if (isFields(data))
    return Object.entries(data).flatMap(([key, value]) =>
      isBlock(value)
        ? [`${scalar(key)}:`, ...blockLines(value, unit).map((line) => unit + line)]
        : `${scalar(key)}: ${scalar(value)}`,
    );
  const dash = '- '.padEnd(unit.length);
  return (data as unknown[]).flatMap((item) =>
    isBlock(item)
      ? blockLines(item, unit).map(
          (line, index) => (index === 0 ? dash : ' '.repeat(dash.length)) + line,
        )
      : `- ${scalar(item)}`,
  );
}
