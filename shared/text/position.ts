// Where in a file something is.
import { Refusal } from './errors';

export function positionOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let next; (next = text.indexOf('\n', start)) >= 0 && next < offset; start = next + 1) line++;
  return { line, column: offset - start + 1 };
}

export function refusalAt(file: string, text: string, offset: number, message: string): Refusal {
  const { line, column } = positionOf(text, offset);
  return new Refusal(`${file}:${line}:${column}: ${message}`);
}

export function refuseConflicts(file: string, text: string, cure: string): void {
  const marker = text.includes('<<<<<<<') ? text.search(/^<{7}( |\r?$)/m) : -1;
  if (marker >= 0)
    throw new Refusal(
      `${file}:${positionOf(text, marker).line}:1: the file has a merge conflict. ${cure}`,
    );
}
