// A YAML alias makes two values one. Before only one of them changes, it gets a text of its own.
import { splice } from '../splice';
import { type YamlNode, parseYamlTree, valueIn } from './tree';

export interface NewValue {
  keys: readonly string[];
  to: string;
}

/** On one line, without anchors, and valid wherever an alias may stand. */
function inline(node: YamlNode): string {
  const parts = node.children.map(inline);
  if (node.kind === 'list') return `[${parts.join(', ')}]`;
  if (node.kind === 'map') {
    const pairs = parts.flatMap((key, index) => (index % 2 ? [] : `${key}: ${parts[index + 1]}`));
    return `{ ${pairs.join(', ')} }`;
  }
  if (node.target) return inline(node.target);
  const { text = 'null', quote } = node;
  return !quote && /^([\w^~][\w.^~+-]*|<<)$/.test(text) ? text : JSON.stringify(text);
}

/**
 * Writes out each alias through which the changes would reach a value that they do not name. One
 * that gets the same new value as its anchor stays.
 */
export function withoutSharing(file: string, text: string, changes: readonly NewValue[]): string {
  const top = parseYamlTree(file, text);
  const passed = new Set<YamlNode | undefined>();
  const newValues = new Map<YamlNode | undefined, string>();
  for (const { keys, to } of changes) {
    let node = top;
    for (const key of keys) passed.add((node = node && valueIn(node, key)?.value));
    if (node) newValues.set(node, to);
  }
  const aliasesIn = (node: YamlNode): YamlNode[] =>
    node.target ? [node] : node.children.flatMap(aliasesIn);
  const follows = (alias: YamlNode) =>
    newValues.has(alias) && newValues.get(alias) === newValues.get(alias.target);
  return (top ? aliasesIn(top) : [])
    .filter((alias) => (passed.has(alias) || passed.has(alias.target)) && !follows(alias))
    .reduceRight((rest, alias) => splice(rest, alias.start, alias.end, inline(alias)), text);
}
