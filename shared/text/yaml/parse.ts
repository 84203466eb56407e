import { type Fields, isFields } from '../collections';
import { Refusal } from '../errors';
import { loadLastDocument } from './full';
import { scanYaml } from './scan';

/** Whichever reader knows the text's layout, or undefined. */
function readQuickly(text: string): unknown {
  try {
    // The v13 lockfile is JSON with trailing commas. No JSON string holds a line break, so this
    // cannot alter one.
    return text.startsWith('{') ? JSON.parse(text.replace(/,(?=\n\s*[}\]])/g, '')) : scanYaml(text);
  } catch {
    // Not JSON after all, or a line so long that the pattern ran out of stack.
    return undefined;
  }
}

/**
 * The file's last document. pnpm 11 and 12 may put one for their own tools before the project's.
 */
export function parseYaml(file: string, source: string): Fields {
  if (source === '') return {};
  const text = source.includes('\r') ? source.replaceAll('\r\n', '\n') : source;
  const documents = text.startsWith('---\n')
    ? text
        .slice(4)
        .split('\n---\n')
        .map((part) => `${part}\n`)
    : [text];
  const quick = documents.map(readQuickly);
  const document = quick.every(isFields) ? quick.at(-1) : loadLastDocument(file, text);
  if (document === undefined || document === null || document === '') return {};
  if (!isFields(document))
    throw new Refusal(`${file}:1:1: expected a YAML mapping. Is the file damaged?`);
  return document;
}
