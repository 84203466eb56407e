// What a manifest says after a dependency's name.
import { isRange } from './fits';

export interface Spec {
  /** What stands before the range: "npm:", "npm:real-name@" or nothing. */
  prefix: string;
  /** The package's real name, for an alias. */
  alias?: string;
  /** A range or a tag. */
  range: string;
}

/** Undefined for what no registry decides: a folder, a patch, a git commit or a workspace. */
export function parseSpec(spec: string): Spec | undefined {
  const [, prefix = '', alias, range = ''] = /^(npm:(?:(.[^@]*)@)?)?(.*)$/s.exec(spec) ?? [];
  if (isRange(range)) return { prefix, alias, range };
  if (prefix && !alias)
    return /^(@[\w.-]+\/)?[\w.-]+$/.test(range)
      ? { prefix: `npm:${range}@`, alias: range, range: '*' }
      : undefined;
  return /^[a-z][\w-]*$/i.test(range) ? { prefix, alias, range } : undefined;
}

export const isStable = (version: string): boolean => !version.split('+')[0]?.includes('-');

const SIGNS = ['^', '~', ''];

/** "^", "~" or "" for an exact version. Any other range counts as "^". */
export const signOf = (range: string): string =>
  /^(?:~|=?(?=\d+\.\d+\.\d+\S*$))/.exec(range)?.[0].replace('=', '') ?? '^';

/**
 * Ranges that take `version`: first in the style of `like`, then ever tighter, last the version
 * alone.
 */
export function rangesLike(like: string, version: string): string[] {
  const signed = (sign: string) => SIGNS.slice(SIGNS.indexOf(sign)).map((one) => one + version);
  if (/^>=\s*[\d.]+$/.test(like)) return [`>=${version}`, ...signed('^')];
  const [, numbers, rest] = /^(\d+(?:\.\d+)?)((?:\.[x*])*)$/i.exec(like) ?? [];
  if (!numbers || !isStable(version)) return signed(signOf(like));
  const length = numbers.split('.').length;
  return [version.split('.').slice(0, length).join('.') + rest, ...signed(length > 1 ? '~' : '^')];
}
