// JSON5, which pnpm takes for a manifest.
import type * as momoa from '@humanwhocodes/momoa';
import type JSON5 from 'json5';
import type { Node } from 'jsonc-parser';
import { Refusal, messageOf } from './errors';

export function parseJson5(file: string, text: string): unknown {
  try {
    return (require('json5/lib/parse') as typeof JSON5.parse)(text);
  } catch (error) {
    const { lineNumber = 1, columnNumber = 1 } = error as {
      lineNumber?: number;
      columnNumber?: number;
    };
    throw new Refusal(
      `${file}:${lineNumber}:${columnNumber}: ${messageOf(error).replace(/ at \d+:\d+$/, '')}`,
    );
  }
}

function toNode(node: momoa.ValueNode | momoa.MemberNode | momoa.IdentifierNode): Node {
  const { start, end } = node.loc;
  const place = { offset: start.offset, length: end.offset - start.offset };
  if (node.type === 'Object')
    return { ...place, type: 'object', children: node.members.map(toNode) };
  if (node.type === 'Member')
    return { ...place, type: 'property', children: [node.name, node.value].map(toNode) };
  if (node.type === 'Identifier') return { ...place, type: 'string', value: node.name };
  // The editor needs nothing but its place of any other value.
  return node.type === 'String'
    ? { ...place, type: 'string', value: node.value }
    : { ...place, type: 'null' };
}

/** The place of each value, in the form that the JSON editor works on. */
export function parseJson5Tree(file: string, text: string): Node {
  // This refuses what is not JSON5, with its position.
  parseJson5(file, text);
  const { parse } = require('@humanwhocodes/momoa') as typeof momoa;
  return toNode(parse(text, { mode: 'json5' }).body);
}
