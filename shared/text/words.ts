// Putting names and lists into sentences. Names come from strangers, so they pass through here
// first.

/** What can steer a terminal, start a line or reorder what is read. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

const escaped = (character: string) =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * One line that is only text: to a terminal, and to a CI runner that looks for `::command::` and
 * `##[command]`.
 */
export function plain(text: string, limit = 2000): string {
  const cut = text.length > limit ? `${text.slice(0, limit)}…` : text;
  return cut.replace(UNSAFE, escaped).replace(/(?<=^\s*):(?=:)|#(?=#(?:vso)?\[)/g, escaped);
}

/**
 * JSON that is safe to print: JSON.stringify leaves the control characters above ASCII as they are.
 */
export function toJson(value: unknown, indent?: number | string): string {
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

/**
 * One word of a command to paste. Double quotes are the ones that sh, cmd.exe and PowerShell agree
 * on, so they are used wherever they keep the word as it is.
 */
export function shellWord(word: string, platform: string = process.platform): string {
  const isWindows = platform === 'win32';
  // PowerShell reads a leading @ as the start of a variable.
  if (/^[\w@./:=-]+$/.test(word) && !(isWindows && word.startsWith('@'))) return word;
  if (!isWindows)
    return /["$`\\!%]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
  // The backtick is PowerShell's escape. No spelling of these characters suits cmd.exe as well.
  const inner = word.replace(/[$`\u201c-\u201e]/g, '`$&').replace(/\\+(?="|$)/g, '$&$&');
  return `"${inner.replaceAll('"', '""')}"`;
}

export const count = (number: number, noun: string, plural = `${noun}s`): string =>
  `${number} ${number === 1 ? noun : plural}`;

export function list(items: readonly string[], limit = Infinity): string {
  if (items.length <= limit + 1) return items.join(', ');
  return `${items.slice(0, limit).join(', ')} and ${items.length - limit} more`;
}

/** Splits "name@range". The `@` of a scope is part of the name. */
export function splitSpec(spec: string): { name: string; range?: string } {
  const at = spec.indexOf('@', spec.startsWith('!') ? 2 : 1);
  return at < 0 ? { name: spec } : { name: spec.slice(0, at), range: spec.slice(at + 1) };
}

/** Such as "@types". Empty for a package without one. */
export const scopeOf = (name: string): string => /^@[^/]+/.exec(name)?.[0] ?? '';

/** A name that could lead out of node_modules is no package's. */
export const isPackageName = (name: string): boolean => /^(@[^/\\]+\/)?[^./\\][^/\\]*$/.test(name);
