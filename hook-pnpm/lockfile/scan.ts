// A fast reader for YAML as pnpm itself writes it: block maps, block lists and one-line values. At the first thing that it
// is not sure of, it gives up and js-yaml takes over. A differential test holds the two equal.
import type { Fields } from '../../shared/collections';

/** One-line collections under these keys are checked but not built: they are a third of a lockfile, and the graph needs none. */
export const UNUSED_KEYS = ['resolution', 'engines', 'cpu', 'os', 'libc'];

// Printable ASCII only. A plain scalar starts with no indicator, and holds no ": " and no " #".
const PLAIN = String.raw`[\w./^~$<=(+][!-9;-~]*(?::+[!-9;-~]+)*(?: +[!"$-9;-~][!-9;-~]*(?::+[!-9;-~]+)*)*`;
const QUOTED = String.raw`'[ -&(-~]*'|"[ !#-[\]-~]*"`;
const FLOW_ITEM = String.raw`(?:[\w./^~][\w./^~+=@*|<> -]*(?::[\w./+=@~#?&%-]+)*|${QUOTED})`;
const FLOW_MAP = String.raw`\{(?:(?<key>[a-zA-Z\d]+): ${FLOW_ITEM}(?:, (?!(?:.*, )?\k<key>: )(?=[a-zA-Z\d])|(?=\})))+\}`;
const FLOW_LIST = String.raw`\[${FLOW_ITEM}(?:, ${FLOW_ITEM})*\]`;

const SKIPPED = String.raw`(?: *(?:#[ -~]*)?\n)*`;
const LINE = new RegExp(
  String.raw`${SKIPPED}( *)(?:(${PLAIN}|${QUOTED}):(?: (${PLAIN}|${QUOTED}|[{[][ -~]*))?|- (${PLAIN}|${QUOTED}))\n`,
  'y',
);
const END = new RegExp(`${SKIPPED}$`, 'y');
const FLOW = new RegExp(`^(?:${FLOW_MAP}|${FLOW_LIST})$`);
/** YAML allows no longer key, and a longer one-line collection would be slow to check. */
const LONGEST = 1000;
const DEEPEST = 20;

const unquoted = (token: string) => (token[0] === "'" || token[0] === '"' ? token.slice(1, -1) : token);

/** The document, with every scalar a string, or undefined if it is not in the layout that this reader knows. */
export function scanYaml(text: string): Fields | undefined {
  const document: Fields = Object.create(null);
  const outer: { container: Fields | string[]; indent: number }[] = [];
  let container: Fields | string[] = document;
  let indent = 0;
  /** A key whose value starts on the next line. */
  let open: string | undefined;
  let position = (LINE.lastIndex = 0);

  for (let line; (line = LINE.exec(text)); position = LINE.lastIndex) {
    const depth = (line[1] as string).length;
    const item = line[4];
    if (open !== undefined) {
      if (depth <= indent || outer.length > DEEPEST) return undefined;
      outer.push({ container, indent });
      container = (container as Fields)[open] = item === undefined ? (Object.create(null) as Fields) : [];
      indent = depth;
      open = undefined;
    }
    while (depth < indent) ({ container, indent } = outer.pop() as (typeof outer)[0]);
    if (depth !== indent) return undefined;

    if (Array.isArray(container)) {
      if (item === undefined) return undefined;
      container.push(unquoted(item));
      continue;
    }
    if (item !== undefined) return undefined;
    const key = unquoted(line[2] as string);
    const value = line[3];
    if (key in container || key.length > LONGEST || key === '<<' || key.startsWith('...')) return undefined;
    if (value === undefined) open = key;
    else if (value[0] !== '{' && value[0] !== '[') container[key] = unquoted(value);
    else if (value === '{}') container[key] = Object.create(null);
    else if (value === '[]' || (UNUSED_KEYS.includes(key) && value.length < LONGEST && FLOW.test(value))) container[key] = [];
    else return undefined;
  }
  END.lastIndex = position;
  return open === undefined && position > 0 && END.test(text) ? document : undefined;
}
