// Finding and setting one value in a JSON or YAML file, leaving every other character as it is.
import { type Node as JsonNode, stripComments } from 'jsonc-parser';
import { compareText, stringOf } from './collections';
import { parseJsonTree } from './json';
import { parseJson5Tree } from './json5';
import { dataAt, isYaml, meaningOf, verified, verifiedAppend, withData } from './meaning';
import { positionOf } from './position';
import { indentUnit, lineStart, nest, splice } from './splice';
import { inlineJson } from './words';
import { type NewValue, withoutSharing } from './yaml/aliases';
import { appendToList, offsetOfYamlKey, setYaml } from './yaml/edit';

const treeOf = (file: string, text: string) =>
  (file.endsWith('.json5') ? parseJson5Tree : parseJsonTree)(file, text);

/** Of a key that is there twice, the last counts. */
const propertyIn = (node: JsonNode | undefined, key: string) =>
  node?.type === 'object'
    ? node.children?.findLast((property) => property.children?.[0]?.value === key)
    : undefined;

const nodeAt = (tree: JsonNode, keys: readonly string[]) =>
  keys.reduce<JsonNode | undefined>((node, key) => propertyIn(node, key)?.children?.[1], tree);

/** Where a new key goes: in its place if the keys are sorted, else last. */
function placeAmong(keys: string[], key: string): number {
  const sorted = keys.every(
    (one, index) => index === 0 || compareText(keys[index - 1] ?? '', one) <= 0,
  );
  const index = sorted ? keys.findIndex((one) => one > key) : -1;
  return index < 0 ? keys.length : index;
}

function setJson(file: string, text: string, keys: readonly string[], value: string): string {
  const tree = treeOf(file, text);
  let depth = keys.length;
  let node;
  while (!(node = nodeAt(tree, keys.slice(0, depth)))) depth--;
  const [key, ...below] = keys.slice(depth);

  if (key === undefined && text[node.offset] === "'" && !/['\\\p{Cc}]/u.test(value))
    return splice(text, node.offset, node.offset + node.length, `'${value}'`);

  const multiline = text.trim().includes('\n');
  const marginAt = (offset: number) =>
    /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
  const print = (data: unknown, margin: string | undefined) =>
    margin === undefined
      ? inlineJson(data)
      : JSON.stringify(data, null, indentUnit(text)).replaceAll('\n', `\n${margin}`);

  const properties = node.type === 'object' ? (node.children ?? []) : [];
  const [first, last] = [properties[0], properties.at(-1)];
  if (key === undefined || !first || !last) {
    return splice(
      text,
      node.offset,
      node.offset + node.length,
      print(nest(keys.slice(depth), value), multiline ? marginAt(node.offset) : undefined),
    );
  }
  const margin = text.slice(node.offset, first.offset).includes('\n')
    ? marginAt(first.offset)
    : undefined;
  const separator = margin === undefined ? ', ' : `,\n${margin}`;
  const property = `${JSON.stringify(key)}: ${print(nest(below, value), margin)}`;
  const next =
    depth > 0 &&
    properties[
      placeAmong(
        properties.map((one) => String(one.children?.[0]?.value)),
        key,
      )
    ];
  if (next) return splice(text, next.offset, next.offset, property + separator);
  return splice(text, last.offset + last.length, last.offset + last.length, separator + property);
}

/** Refuses if the file would then differ in any other value. */
export function setValues(file: string, text: string, changes: readonly NewValue[]): string {
  const expected = changes.reduce(
    (data, { keys, to }) => withData(data, keys, to),
    meaningOf(file, text),
  );
  const edited = changes.reduce(
    (rest, { keys, to }) => (isYaml(file) ? setYaml : setJson)(file, rest, keys, to),
    isYaml(file) ? withoutSharing(file, text, changes) : text,
  );
  const what = changes.map(({ keys, to }) => `set ${keys.join(' › ')} to "${to}"`).join(', ');
  return verified(file, edited, expected, what);
}

export const setValue = (file: string, text: string, keys: readonly string[], to: string): string =>
  setValues(file, text, [{ keys, to }]);

/** The line of the key at `keys`, or of the nearest key above it that exists. */
export function lineOfKey(file: string, text: string, keys: readonly string[]): number {
  if (isYaml(file)) return positionOf(text, offsetOfYamlKey(file, text, keys)).line;
  const tree = treeOf(file, text);
  const properties = keys.map((key, depth) => propertyIn(nodeAt(tree, keys.slice(0, depth)), key));
  return positionOf(text, properties.findLast(Boolean)?.offset ?? 0).line;
}

/** Adds a line to the list under a top-level key of a JSON file, which may have comments. */
export function appendToJsonList(file: string, text: string, key: string, item: unknown): string {
  const tree = parseJsonTree(file, text);
  const node = nodeAt(tree, [key]);
  const unit = indentUnit(text);
  if (!node) {
    const withList = appendIn(text, tree, `${JSON.stringify(key)}: []`, unit);
    return appendToJsonList(file, withList, key, item);
  }
  return verifiedAppend(file, [text, appendIn(text, node, inlineJson(item), unit)], key, item);
}

/**
 * Puts `entry` on a line of its own, last in a list or an object, after any comment that ends it.
 */
function appendIn(text: string, node: JsonNode, entry: string, unit: string): string {
  const last = node.children?.at(-1);
  const close = node.offset + node.length - 1;
  const lastEnd = last ? last.offset + last.length : node.offset + 1;
  const tail = text.slice(lastEnd, close);
  const hasComma = stripComments(tail).includes(',');
  const marginAt = (offset: number) =>
    /^[ \t]*/.exec(text.slice(lineStart(text, offset)))?.[0] ?? '';
  const outer = marginAt(node.offset);
  const margin =
    last && text.slice(node.offset, last.offset).includes('\n')
      ? marginAt(last.offset)
      : outer + unit;
  const lines = `${last && !hasComma ? ',' : ''}${tail.trimEnd()}\n${margin}${entry}${hasComma ? ',' : ''}\n${outer}`;
  return splice(text, lastEnd, close, lines);
}

/** Adds an item to the list under a top-level key of a YAML file. */
export const appendToYamlList = (file: string, text: string, key: string, item: unknown): string =>
  verifiedAppend(file, [text, appendToList(file, text, key, item)], key, item);

/** The text at `keys`, if there is a plain value. */
export const valueAt = (file: string, text: string, keys: readonly string[]): string | undefined =>
  stringOf(dataAt(meaningOf(file, text), keys));
