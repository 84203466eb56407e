// A fast reader for YAML as pnpm itself writes it: block maps, block lists and one-line values. At
// the first thing that it is not sure of, it gives up and js-yaml takes over. A differential test
// holds the two equal.
import type { Fields } from '../collections';

/**
 * Collections and block text under these keys are checked but not built: they are a third of a
 * lockfile, and the graph needs none.
 */
export const UNUSED_KEYS = ['resolution', 'engines', 'os', 'libc', 'deprecated'];

// Printable characters only. A plain scalar starts with no indicator, and holds no ": " and no "
// #".
const WIDE = String.raw`\u00a1-\u2027\u202a-\ufefe\uff00-\ufffd`;
const WORD = `[!-9;-~${WIDE}]`;
const PLAIN = String.raw`[\w./^~$<=(+${WIDE}]${WORD}*(?::+${WORD}+)*(?: +[!"$-9;-~${WIDE}]${WORD}*(?::+${WORD}+)*)*`;
const QUOTED = String.raw`'[ -&(-~${WIDE}]*(?:''[ -&(-~${WIDE}]*)*'|"[ !#-[\]-~${WIDE}]*"`;
const FLOW_ITEM = String.raw`(?:[\w./^~][\w./^~+=@*|<> -]*(?::[\w./+=@~#?&%-]+)*|${QUOTED})`;
const FLOW_MAP = String.raw`\{(?:(?<quote>'?)(?<key>[a-zA-Z\d]+)\k<quote>: ${FLOW_ITEM}(?:, (?!(?:.*, )?'?\k<key>'?: )(?!\})|(?=\})))+\}`;
const FLOW_LIST = String.raw`\[${FLOW_ITEM}(?:, ${FLOW_ITEM})*\]`;

const SCALAR = `${PLAIN}|${QUOTED}`;
const SKIPPED = String.raw`(?: *(?:#[ -~]*)?\n)*`;

// Two runs of lines make up half of a lockfile, and each is taken in the same match as the key
// above it.
const DEPENDENCY = String.raw`\1  specifier: (${SCALAR})\n\1  version: (${SCALAR})\n(?!\1 )`;
const ORIGIN = String.raw`\1  resolution: \{integrity: \w[\w+/=-]*\}\n((?:\1  engines: \{node: ${FLOW_ITEM}\}\n)?)`;

// A deprecation notice may run over several lines.
const NOTICE = String.raw`(?<=[ \n]deprecated: )\|-?(?=\n\1  [!-~])(?:\n+\1  [ -~${WIDE}]*)+`;

const LINE = new RegExp(
  String.raw`${SKIPPED}( *)(?:(${SCALAR}):(?: (${SCALAR}|[{[][ -~]*|${NOTICE})\n|\n(?:${DEPENDENCY}|${ORIGIN})?)|- (${SCALAR})\n)`,
  'y',
);
const END = new RegExp(`${SKIPPED}$`, 'y');
const FLOW = new RegExp(`^(?:${FLOW_MAP}|${FLOW_LIST})$`);
const WORDS = /^\[(?:(?:\w[\w-]*|'!\w+')(?:, (?!\])|(?=\]$)))+\]$/;

/** YAML allows no longer key, and a longer one-line collection would be slow to check. */
const LONGEST = 1000;
const DEEPEST = 20;

/** Stands for every collection that is not built. */
const UNUSED: string[] = [];

const unquoted = (token: string) =>
  token[0] === "'"
    ? token.slice(1, -1).replaceAll("''", "'")
    : token[0] === '"'
      ? token.slice(1, -1)
      : token;

/**
 * The document, with every scalar a string, or undefined if it is not in the layout that this
 * reader knows.
 */
export function scanYaml(text: string): Fields | undefined {
  const document: Fields = Object.create(null);
  const containers: (Fields | string[])[] = [];
  const indents: number[] = [];
  let container: Fields | string[] = document;
  let indent = 0;
  /** A key whose value starts on the next line. */
  let open: string | undefined;
  let position = (LINE.lastIndex = 0);

  for (let line; (line = LINE.exec(text)); position = LINE.lastIndex) {
    const depth = (line[1] as string).length;
    const item = line[7];
    if (open !== undefined) {
      if (depth <= indent || containers.length > DEEPEST) return undefined;
      containers.push(container);
      indents.push(indent);
      container = (container as Fields)[open] =
        item === undefined ? (Object.create(null) as Fields) : [];
      indent = depth;
      open = undefined;
    }
    for (; depth < indent; indent = indents.pop() as number) container = containers.pop() as Fields;
    if (depth !== indent || Array.isArray(container) !== (item !== undefined)) return undefined;
    if (Array.isArray(container)) {
      container.push(unquoted(item as string));
      continue;
    }

    const key = unquoted(line[2] as string);
    const value = line[3];
    if (key in container || key.length > LONGEST || key === '<<' || key.startsWith('...'))
      return undefined;
    if (line[4] !== undefined) {
      container[key] = { specifier: unquoted(line[4]), version: unquoted(line[5] as string) };
    } else if (line[6] !== undefined) {
      containers.push(container);
      indents.push(indent);
      container = container[key] = line[6]
        ? { resolution: UNUSED, engines: UNUSED }
        : { resolution: UNUSED };
      indent += 2;
    } else if (value === undefined) open = key;
    else if (value[0] === '|') container[key] = UNUSED;
    else if (value[0] !== '{' && value[0] !== '[') container[key] = unquoted(value);
    else if (value === '{}') container[key] = {};
    else if (value === '[]') container[key] = [];
    else if (key === 'cpu' && WORDS.test(value))
      container[key] = value.slice(1, -1).split(', ').map(unquoted);
    else if (UNUSED_KEYS.includes(key) && value.length < LONGEST && FLOW.test(value))
      container[key] = UNUSED;
    else return undefined;
  }
  END.lastIndex = position;
  return open === undefined && position > 0 && END.test(text) && text.isWellFormed()
    ? document
    : undefined;
}
