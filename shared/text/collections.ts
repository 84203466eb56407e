export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

/** Reads a key that came from outside, where `constructor` is only a name. */
export const own = <T>(fields: Record<string, T>, key: string): T | undefined =>
  Object.hasOwn(fields, key) ? fields[key] : undefined;

export const stringOf = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;

export const stringsOf = (value: unknown): string[] =>
  [value].flat().filter((one) => typeof one === 'string');

/** YAML is read without types here, so a flag may be the word or the value. */
export const isTrue = (value: unknown): boolean =>
  value === true || value === 'true' || value === 'True' || value === 'TRUE';

export const isFalse = (value: unknown): boolean =>
  value === false || value === 'false' || value === 'False' || value === 'FALSE';

export function stringMap(value: unknown): Map<string, string> {
  const map = new Map<string, string>();
  if (!isFields(value)) return map;
  for (const key of Object.keys(value)) {
    const entry = value[key];
    if (typeof entry === 'string') map.set(key, entry);
  }
  return map;
}

/** A Map or a WeakMap. */
type Store<K, V> = Pick<Map<K, V>, 'get' | 'has'> & { set(key: K, value: V): unknown };

export function ensure<K, V>(map: Store<K, V>, key: K, create: () => V): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const made = create();
  map.set(key, made);
  return made;
}

export type Some<T> = [T, ...T[]];

export function indexBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, Some<T>> {
  const groups = new Map<K, Some<T>>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): Some<T>[] {
  return [...indexBy(items, keyOf).values()];
}

/** The first item of the largest group. Of several such groups, the earliest wins. */
export const commonest = <T>(
  items: Iterable<T>,
  keyOf: (item: T) => unknown = (item) => item,
): T | undefined => groupBy(items, keyOf).sort((a, b) => b.length - a.length)[0]?.[0];

export const distinct = <T>(items: Iterable<T>): T[] => [...new Set(items)];

/** One string for several values, to group or sort by. */
export const keyOf = (...parts: (string | number | boolean | undefined)[]): string =>
  parts.join('\0');

/** By code unit: the order must not depend on the machine's locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export function sortBy<T>(items: Iterable<T>, key: (item: T) => string): T[] {
  return Array.from(items, (item) => ({ item, key: key(item) }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ item }) => item);
}

/** Makes a value when it is first wanted. */
export function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => (made ??= [make()])[0];
}
