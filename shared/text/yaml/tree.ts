// A YAML document with the place of each value in its text.
import {
  COLLECTION_STYLE,
  EVENT_ID,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
  getScalarValue,
  parseEvents,
} from 'js-yaml';
import { loadLastDocument } from './full';

export interface YamlNode {
  kind: 'map' | 'list' | 'scalar' | 'alias';
  start: number;
  /** Where its last value ends, before any comment that follows. */
  end: number;
  /** A map's keys and values take turns. */
  children: YamlNode[];
  /** In brackets or braces. */
  isFlow?: boolean;
  /** A scalar's text. Undefined where nothing is written. */
  text?: string;
  quote?: string;
  /** What an alias stands for. */
  target?: YamlNode;
}

const QUOTES = new Map<number, string>([
  [SCALAR_STYLE.SINGLE_QUOTED, "'"],
  [SCALAR_STYLE.DOUBLE_QUOTED, '"'],
]);

/** `previous` is where the last thing that was read ends. */
function scalarOf(text: string, event: ScalarEvent, previous: number): YamlNode {
  const node = { kind: 'scalar' as const, children: [] };
  if (event.valueStart < 0) {
    const colon = /^[ \t]*:/.exec(text.slice(previous, previous + 200))?.[0].length ?? 0;
    const at = Math.max(previous + colon, event.anchorEnd, event.tagEnd);
    return { ...node, start: at, end: at };
  }
  const quote = QUOTES.get(event.style) ?? '';
  // A block scalar's own range leaves out its first line, which has the | or the >.
  const header = text.slice(previous, event.valueStart).search(/[|>]/);
  const isBlock = !quote && event.style !== SCALAR_STYLE.PLAIN;
  const body = text.slice(event.valueStart, event.valueEnd);
  return {
    ...node,
    start: isBlock ? previous + header : event.valueStart - quote.length,
    end: isBlock ? event.valueStart + body.trimEnd().length : event.valueEnd + quote.length,
    text: getScalarValue(text, event),
    quote,
  };
}

const collectionOf = (event: MappingEvent | SequenceEvent): YamlNode => ({
  kind: event.type === EVENT_ID.MAPPING ? 'map' : 'list',
  start: event.start,
  end: event.start,
  children: [],
  isFlow: event.style === COLLECTION_STYLE.FLOW,
});

/** Past the bracket that closes a flow collection, whose last value ends at `from`. */
function closingOf(text: string, from: number): number {
  const closing = /(?:[\s,[{]|#.*)*[\]}]/y;
  closing.lastIndex = from;
  return closing.test(text) ? closing.lastIndex : from;
}

/** The first document's value. Undefined if the file has none. */
export function parseYamlTree(file: string, source: string): YamlNode | undefined {
  // js-yaml would refuse the stand-ins for bytes that are not UTF-8. This keeps their length.
  const text = source.toWellFormed();
  // This refuses what is not YAML, with its position.
  loadLastDocument(file, text);
  const top: YamlNode = { kind: 'list', start: 0, end: 0, children: [] };
  const open: YamlNode[] = [];
  const anchors = new Map<string, YamlNode>();
  let previous = 0;
  for (const event of parseEvents(text, {})) {
    if (event.type === EVENT_ID.DOCUMENT) {
      open.push(top);
    } else if (event.type === EVENT_ID.POP) {
      const node = open.pop() ?? top;
      node.end = previous = node.isFlow ? closingOf(text, previous) : previous;
    } else {
      const anchor = text.slice(event.anchorStart, event.anchorEnd);
      const node: YamlNode =
        event.type === EVENT_ID.ALIAS
          ? { kind: 'alias', start: event.anchorStart - 1, end: event.anchorEnd, children: [] }
          : event.type === EVENT_ID.SCALAR
            ? scalarOf(text, event, previous)
            : collectionOf(event);
      if (node.kind === 'alias') node.target = anchors.get(anchor);
      else if (anchor) anchors.set(anchor, node);
      open.at(-1)?.children.push(node);
      if (node.kind === 'map' || node.kind === 'list') open.push(node);
      previous = node.end;
    }
  }
  const [value] = top.children;
  return value?.kind === 'scalar' && value.text === undefined ? undefined : value;
}

/** A map's own entry. One that it merges from another map with `<<` is not found. */
export function valueIn(
  { kind, children }: YamlNode,
  name: string,
): { key: YamlNode; value: YamlNode } | undefined {
  const index = children.findIndex((one, at) => at % 2 === 0 && one.text === name);
  const [key, value] = [children[index], children[index + 1]];
  return kind === 'map' && key && value ? { key, value } : undefined;
}
