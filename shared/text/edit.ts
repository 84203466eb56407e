// Finding and setting one value in a JSON or YAML file, leaving every other character as it is.
import { type Node as JsonNode, findNodeAtLocation, stripComments } from 'jsonc-parser';
import { compareText, stringOf } from './collections';
import { parseJsonTree } from './json';
import { positionOf } from './position';
import { indentUnit, lineStart, nest, splice } from './splice';
import { inlineJson } from './words';
import { offsetOfYamlKey, setYaml, yamlValueAt } from './yaml/edit';

const isYaml = (file: string) => /\.ya?ml$/.test(file);

/** Where a new key goes: in its place if the keys are sorted, else last. */
function placeAmong(keys: string[], key: string): number {
  const sorted = keys.every(
    (one, index) => index === 0 || compareText(keys[index - 1] ?? '', one) <= 0,
  );
  const index = sorted ? keys.findIndex((one) => one > key) : -1;
  return index < 0 ? keys.length : index;
}

function setJson(file: string, text: string, keys: readonly string[], value: string): string {
  const tree = parseJsonTree(file, text);
  let depth = keys.length;
  let node;
  while (!(node = findNodeAtLocation(tree, keys.slice(0, depth)))) depth--;
  const [key, ...below] = keys.slice(depth);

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

export const setValue = (
  file: string,
  text: string,
  keys: readonly string[],
  value: string,
): string => (isYaml(file) ? setYaml : setJson)(file, text, keys, value);

/** The line of the key at `keys`, or of the nearest key above it that exists. */
export function lineOfKey(file: string, text: string, keys: readonly string[]): number {
  if (isYaml(file)) return positionOf(text, offsetOfYamlKey(file, text, keys)).line;
  const tree = parseJsonTree(file, text);
  const nodes = keys.map((_, depth) => findNodeAtLocation(tree, keys.slice(0, depth + 1)));
  return positionOf(text, nodes.findLast(Boolean)?.parent?.offset ?? 0).line;
}

/** Adds a line to the list under a top-level key of a JSON file, which may have comments. */
export function appendToJsonList(file: string, text: string, key: string, item: unknown): string {
  const tree = parseJsonTree(file, text);
  const node = findNodeAtLocation(tree, [key]);
  const unit = indentUnit(text);
  if (!node) {
    const withList = appendIn(text, tree, `${JSON.stringify(key)}: []`, unit);
    return appendToJsonList(file, withList, key, item);
  }
  return appendIn(text, node, inlineJson(item), unit);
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

/** The text at `keys`, if there is a plain value. */
export function valueAt(file: string, text: string, keys: readonly string[]): string | undefined {
  if (isYaml(file)) return yamlValueAt(file, text, keys);
  return stringOf(findNodeAtLocation(parseJsonTree(file, text), [...keys])?.value);
}
