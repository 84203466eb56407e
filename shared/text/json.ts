// JSON with comments and trailing commas, and errors that point at a line and column.
import {
  type Node,
  type ParseError,
  getNodeValue,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { refusalAt, refuseConflicts } from './position';

const ADVICE: Record<string, string> = {
  InvalidSymbol: 'unexpected text. Keys and strings need straight double quotes.',
  PropertyNameExpected: 'expected a key in double quotes.',
  ValueExpected: 'expected a value.',
  ColonExpected: 'expected ":" after the key.',
  CommaExpected: 'expected "," before this.',
  CloseBraceExpected: 'expected "}". Is the file cut short?',
  CloseBracketExpected: 'expected "]". Is the file cut short?',
  EndOfFileExpected: 'expected the end of the file.',
  UnexpectedEndOfString: 'the string has no closing quote.',
  UnexpectedEndOfComment: 'the comment has no closing "*/".',
  InvalidEscapeCharacter: 'unknown escape. Write paths with "/", or a backslash as "\\\\".',
};

export function parseJsonTree(file: string, text: string): Node {
  refuseConflicts(file, text, 'Resolve it first.');
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    // The parser recurses, and throws only when the stack runs out.
    throw refusalAt(file, text, 0, 'the file is nested too deeply.');
  }
  const [first] = errors;
  if (!tree && (!first || text.trim() === ''))
    throw refusalAt(file, text, 0, 'the file is empty. The least that it can hold is {}.');
  if (first || !tree)
    throw refusalAt(
      file,
      text,
      first?.offset ?? 0,
      ADVICE[printParseErrorCode(first?.error ?? 1)] ?? 'this is not valid JSON.',
    );
  return tree;
}

export function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return getNodeValue(parseJsonTree(file, text));
  }
}
