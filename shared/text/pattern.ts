// Glob patterns, matched without backtracking: each part of a pattern passes over the text once.
import { ensure, own } from './collections';

export const LONGEST_PATTERN = 2048;

/** Takes the places in the text where a part may start, and gives those where it may end. */
type Part = (starts: boolean[], text: string) => boolean[];

const sequence =
  (parts: Part[]): Part =>
  (starts, text) =>
    parts.reduce((places, part) => (places.includes(true) ? part(places, text) : places), starts);

const either =
  (options: Part[]): Part =>
  (starts, text) =>
    options
      .map((option) => option(starts, text))
      .reduce((all, ends) => all.map((reached, at) => reached || ends[at] === true));

const one =
  (takes: (character: string) => boolean): Part =>
  (starts, text) =>
    starts.map((_, at) => at > 0 && starts[at - 1] === true && takes(text.charAt(at - 1)));

const many =
  (takes: (character: string) => boolean): Part =>
  (starts, text) => {
    let isIn = false;
    return starts.map((start, at) => (isIn = start || (isIn && takes(text.charAt(at - 1)))));
  };

const literal = (word: string) =>
  sequence(word.split('').map((wanted) => one((character) => character === wanted)));
const inFolder = (character: string) => character !== '/';
const anything = many(() => true);

const POSIX: Record<string, string> = {
  alnum: 'a-zA-Z0-9',
  alpha: 'a-zA-Z',
  digit: '0-9',
  lower: 'a-z',
  upper: 'A-Z',
  word: '\\w',
  xdigit: 'A-Fa-f0-9',
};

function characterClass(body: string): Part | undefined {
  try {
    const test = new RegExp(
      `[${body.replace(/\[:(\w+):\]/g, (whole, name: string) => own(POSIX, name) ?? whole)}]`,
    );
    return one((character) => inFolder(character) && test.test(character));
  } catch {
    return undefined;
  }
}

/**
 * The text between the bracket at `start` and its partner, cut at each separator that is not
 * nested.
 */
function enclosed(
  glob: string,
  start: number,
  [open, separator, close]: string,
): string[] | undefined {
  const parts = [''];
  for (let at = start + 1, depth = 0; at < glob.length; at++) {
    const character = glob[at] === '\\' ? glob.slice(at, ++at + 1) : glob.charAt(at);
    if (character === close && depth === 0) return parts;
    depth += Number(character === open) - Number(character === close);
    parts.push(...(character === separator && depth === 0 ? [''] : [parts.pop() + character]));
  }
  return undefined;
}

/**
 * The part that a bracket at `at` begins, and its length. Undefined if the bracket is only text.
 */
function bracketed(glob: string, at: number, isPath: boolean): [Part, number] | undefined {
  const compile = (inner: string) => sequence(partsOf(inner, isPath));
  if (glob[at] === '[') {
    const [whole, body = ''] = /^\[(\^?\]?(?:\[:\w+:\]|[^\]])*)\]/.exec(glob.slice(at)) ?? [];
    const part = body && characterClass(body);
    return whole && part ? [either([part, literal(whole)]), whole.length] : undefined;
  }
  const options =
    glob[at] === '{'
      ? enclosed(glob, at, '{,}')
      : glob[at] === '('
        ? enclosed(glob, at, '(|)')
        : undefined;
  if (!options) return undefined;
  const [first = ''] = options;
  const length = options.join(',').length + 2;
  if (options.length > 1) return [either(options.map(compile)), length];
  if (glob[at] === '(') {
    const inner = compile(first);
    const maybe = (character: string) => either([literal(character), literal('')]);
    return [sequence([maybe('('), inner, maybe(')')]), length];
  }
  const stretch = /^\w\.\.\w$/.test(first) && characterClass([first[0], first[3]].sort().join('-'));
  return stretch ? [stretch, length] : undefined;
}

function partsOf(glob: string, isPath: boolean): Part[] {
  const parts: Part[] = [];
  for (let at = 0; at < glob.length;) {
    // A whole "**" stands for any number of folders, none too.
    const [folders] =
      (isPath &&
        (at === 0 ? /^\*\*(\/\*\*)*(\/|$)|^(\/\*\*)+(?=\/|$)/ : /^(\/\*\*)+(?=\/|$)/).exec(
          glob.slice(at),
        )) ||
      [];
    const slash = literal('/');
    const some = folders?.startsWith('/')
      ? [slash, anything]
      : folders?.endsWith('/')
        ? [anything, slash]
        : [anything];
    const character = glob.charAt(at);
    const [part, length]: [Part, number] = folders
      ? [either([literal(''), sequence(some)]), folders.length]
      : character === '*'
        ? [isPath ? many(inFolder) : anything, 1]
        : (bracketed(glob, at, isPath) ?? single(glob, at));
    parts.push(part);
    at += length;
  }
  return parts;
}

function single(glob: string, at: number): [Part, number] {
  if (glob[at] === '?') return [one(inFolder), 1];
  return glob[at] === '\\' && at + 1 < glob.length
    ? [literal(glob.charAt(at + 1)), 2]
    : [literal(glob.charAt(at)), 1];
}

/** In a path, `*` stays within a folder. In a name it also crosses the `/` of a scope. */
export function compileGlob(glob: string, isPath: boolean): (text: string) => boolean {
  if (!/[*?[{\\]/.test(glob)) return (text) => text === glob;
  const whole = sequence(partsOf(glob, isPath));
  const known = new Map<string, boolean>();
  const matches = (text: string) =>
    whole(
      Array.from({ length: text.length + 1 }, (_, at) => at === 0),
      text,
    ).at(-1) === true;
  // No wildcard stands for the root's own path.
  return (text) =>
    text === glob || (text !== '.' && text !== '' && ensure(known, text, () => matches(text)));
}
