// Finding and setting one value in a YAML file, leaving every other character as it is.
import { indentUnit, lineStart, nest, splice } from '../splice';
import { inlineJson } from '../words';
import { blockLines, needsQuotes } from './print';
import { type YamlNode, parseYamlTree, valueIn } from './tree';

interface Reached {
  node: YamlNode | undefined;
  /** The key that `node` is the value of. */
  key?: YamlNode;
  /** The keys that do not exist. */
  rest: string[];
}

/** Follows `keys` as far as they exist. */
function descend(file: string, text: string, keys: readonly string[]): Reached {
  let [node, key] = [parseYamlTree(file, text), undefined as YamlNode | undefined];
  let depth = 0;
  for (; depth < keys.length && node?.kind === 'map'; depth++) {
    const entry = valueIn(node, keys[depth] ?? '');
    if (!entry) break;
    key = entry.key;
    node = entry.value.target ?? entry.value;
  }
  return { node, key, rest: keys.slice(depth) };
}

/** Adds block lines after the line that `offset` is in, or at `offset` if a line has just ended. */
function insertLines(text: string, offset: number, margin: number, data: unknown): string {
  const lines = blockLines(data, ' '.repeat(indentUnit(text).length))
    .map((line) => `${' '.repeat(margin)}${line}\n`)
    .join('');
  const end = offset === 0 ? 0 : text.indexOf('\n', offset - 1) + 1;
  return end === 0 && offset > 0 ? `${text}\n${lines}` : splice(text, end, end, lines);
}

const columnOf = (text: string, offset: number) => offset - lineStart(text, offset);

/** Puts `data` into the collection that was reached, or in its place if there is none. */
function add(text: string, { node, key }: Reached, data: unknown): string {
  if (node?.kind === 'map' || node?.kind === 'list') {
    if (!node.isFlow)
      return insertLines(text, key ? node.end : text.length, columnOf(text, node.start), data);
    const entry = inlineJson(data).slice(1, -1).trim();
    const last = node.children.at(-1);
    const after = last ? last.end : node.start + 1;
    return splice(text, after, after, last ? `, ${entry}` : entry);
  }
  if (!key || !node) return insertLines(text, text.length, 0, data);
  const margin = columnOf(text, key.start) + indentUnit(text).length;
  return insertLines(splice(text, node.start, node.end, ''), key.end, margin, data);
}

function scalar(value: string, quote: string | undefined): string {
  if (!quote && !needsQuotes(value)) return value;
  const fitsSingleQuotes = quote === "'" && !/\p{Cc}/u.test(value);
  return fitsSingleQuotes ? `'${value.replaceAll("'", "''")}'` : JSON.stringify(value);
}

/** It changes an alias at its anchor. */
export function setYaml(
  file: string,
  text: string,
  keys: readonly string[],
  value: string,
): string {
  const reached = descend(file, text, keys);
  const { node, rest } = reached;
  if (rest.length > 0 || !node) return add(text, reached, nest(rest, value));
  const gap = node.start === node.end ? ' ' : '';
  return splice(text, node.start, node.end, gap + scalar(value, node.quote));
}

/** Adds an item to the list under a top-level key. */
export function appendToList(file: string, text: string, key: string, item: unknown): string {
  const reached = descend(file, text, [key]);
  return add(text, reached, nest(reached.rest, [item]));
}

/** Where the key at `keys` starts, or the nearest key above it that exists. */
export const offsetOfYamlKey = (file: string, text: string, keys: readonly string[]): number =>
  descend(file, text, keys).key?.start ?? 0;
