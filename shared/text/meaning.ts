// What a file says, apart from how it is written. Every edit is held against this before it is saved.
import { isDeepStrictEqual } from 'node:util';
import { fieldsOf, own } from './collections';
import { Refusal } from './errors';
import { parseJson } from './json';
import { parseJson5 } from './json5';
import { loadLastDocument } from './yaml/full';

export const isYaml = (file: string): boolean => /\.ya?ml$/.test(file);

/** Plain data, in which what a YAML alias stands for is a copy. */
export function meaningOf(file: string, text: string): unknown {
  const other = file.endsWith('.json5') ? parseJson5 : parseJson;
  const data = (isYaml(file) ? loadLastDocument : other)(file, text.toWellFormed());
  return JSON.parse(JSON.stringify(data || {}));
}

export const dataAt = (data: unknown, keys: readonly string[]): unknown =>
  keys.reduce((inner, key) => own(fieldsOf(inner), key), data);

export function withData(
  data: unknown,
  [key, ...rest]: readonly string[],
  value: unknown,
): unknown {
  if (key === undefined) return value;
  return { ...fieldsOf(data), [key]: withData(dataAt(data, [key]), rest, value) };
}

/** Returns `edited` if it means `expected`. `what` names the change, for the user to make by hand. */
export function verified(file: string, edited: string, expected: unknown, what: string): string {
  try {
    if (isDeepStrictEqual(meaningOf(file, edited), expected)) return edited;
  } catch {
    // An edit that cannot be read is as wrong as one that says something else.
  }
  throw new Refusal(
    `${file} is written in a way that cannot be edited without changing something else in it. Make this change by hand: ${what}`,
  );
}

/** The same, for an item that was added to the list under a top-level key. */
export function verifiedAppend(
  file: string,
  [before, edited]: [string, string],
  key: string,
  item: unknown,
): string {
  const data = meaningOf(file, before);
  const [items, written] = [dataAt(data, [key]), JSON.stringify(item)];
  const list = [...(Array.isArray(items) ? items : []), JSON.parse(written)];
  return verified(file, edited, withData(data, [key], list), `add ${written} to ${key}`);
}
