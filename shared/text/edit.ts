// Finding and setting one value in a JSON or YAML file, leaving every other character as it is.
import { type Node as JsonNode, findNodeAtLocation, stripComments } from 'jsonc-parser';
import {
  type Node,
  type Pair,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  stringify,
} from 'yaml';
import { compareText, stringOf } from './collections';
import { Refusal } from './errors';
import { parseJsonTree } from './json';
import { positionOf } from './position';
import { inlineJson } from './words';

const isYaml = (file: string) => /\.ya?ml$/.test(file);
const splice = (text: string, start: number, end: number, insert: string) =>
  text.slice(0, start) + insert + text.slice(end);
const nest = (keys: readonly string[], value: unknown): unknown =>
  keys.reduceRight((inner, key) => ({ [key]: inner }), value);
const indentUnit = (text: string) => /^(?:\S.*:|\{)\r?\n([ \t]+)[^\s#]/m.exec(text)?.[1] ?? '  ';
const lineStart = (text: string, offset: number) => text.lastIndexOf('\n', offset - 1) + 1;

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

function parseYaml(file: string, text: string) {
  const document = parseDocument(text);
  const [error] = document.errors;
  if (error) throw new Refusal(`${file}: ${error.message.split('\n')[0]}`);
  return document;
}

/** Follows `keys` as far as they exist. */
function descend(file: string, text: string, keys: readonly string[]) {
  const document = parseYaml(file, text);
  let node: Node | null = document.contents;
  let pair: Pair<Node, Node | null> | undefined;
  let depth = 0;
  for (; depth < keys.length && isMap<Node, Node | null>(node); depth++) {
    const next: typeof pair = node.items.find(
      ({ key }) => isScalar(key) && String(key.value) === keys[depth],
    );
    if (!next) break;
    pair = next;
    node = isAlias(next.value) ? (next.value.resolve(document) ?? null) : next.value;
  }
  return { node, pair, rest: keys.slice(depth) };
}

/** Adds block lines after the line that `offset` is in, or at `offset` if a line has just ended. */
function insertLines(text: string, offset: number, margin: number, data: unknown): string {
  const indent = indentUnit(text).length;
  const lines = stringify(data, { indent, lineWidth: 0 }).replace(/^(?=.)/gm, ' '.repeat(margin));
  const end = offset === 0 ? 0 : text.indexOf('\n', offset - 1) + 1;
  return end === 0 && offset > 0 ? `${text}\n${lines}` : splice(text, end, end, lines);
}

const columnOf = (text: string, offset: number) => offset - lineStart(text, offset);

/** Where a block node's last value ends. Its own range would take in the comments that follow. */
function endOf(node: unknown): number {
  if (isMap(node) && !node.flow) return endOf(node.items.at(-1)?.value ?? node.items.at(-1)?.key);
  if (isSeq(node) && !node.flow) return endOf(node.items.at(-1));
  return (node as Node).range?.[1] ?? 0;
}

/** Puts `data` into the collection `node`, or in its place if there is none. */
function addYaml(
  text: string,
  node: Node | null,
  pair: Pair<Node, Node | null> | undefined,
  data: unknown,
): string {
  const [start = 0, end = 0] = node?.range ?? [];
  if (isMap(node) || isSeq(node)) {
    if (!node.flow)
      return insertLines(text, pair ? endOf(node) : text.length, columnOf(text, start), data);
    const entry = inlineJson(data).slice(1, -1).trim();
    const last = node.items.at(-1);
    const after = last ? endOf(isMap(node) ? (last as Pair).value : last) : start + 1;
    return splice(text, after, after, last ? `, ${entry}` : entry);
  }
  if (!pair) return insertLines(text, text.length, 0, data);
  const [keyStart = 0, keyEnd = 0] = pair.key.range ?? [];
  return insertLines(
    splice(text, start, end, ''),
    keyEnd,
    columnOf(text, keyStart) + indentUnit(text).length,
    data,
  );
}

function setYaml(file: string, text: string, keys: readonly string[], value: string): string {
  const { node, pair, rest } = descend(file, text, keys);
  if (rest.length > 0) return addYaml(text, node, pair, nest(rest, value));
  const [start = 0, end = 0] = node?.range ?? [];
  const quoted =
    isScalar(node) && (node.type === 'QUOTE_SINGLE' || node.type === 'QUOTE_DOUBLE')
      ? node.type
      : 'PLAIN';
  return splice(
    text,
    start,
    end,
    (start === end ? ' ' : '') +
      stringify(value, { defaultStringType: quoted, lineWidth: 0 }).trim(),
  );
}

export const setValue = (
  file: string,
  text: string,
  keys: readonly string[],
  value: string,
): string => (isYaml(file) ? setYaml : setJson)(file, text, keys, value);

/** Adds an item to the list under a top-level key of a YAML file. */
export function appendToList(file: string, text: string, key: string, item: unknown): string {
  const { node, pair, rest } = descend(file, text, [key]);
  return addYaml(text, node, pair, nest(rest, [item]));
}

/** The line of the key at `keys`, or of the nearest key above it that exists. */
export function lineOfKey(file: string, text: string, keys: readonly string[]): number {
  if (isYaml(file))
    return positionOf(text, descend(file, text, keys).pair?.key.range?.[0] ?? 0).line;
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
  if (!isYaml(file))
    return stringOf(findNodeAtLocation(parseJsonTree(file, text), [...keys])?.value);
  const { node, rest } = descend(file, text, keys);
  return rest.length === 0 && isScalar(node) && node.value !== null
    ? (node.source ?? String(node.value))
    : undefined;
}
