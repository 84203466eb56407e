// Writing a new JSON file so that the project's formatter, whichever it is, has nothing to change.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { commonest } from '../text/collections';
import { indentUnit } from '../text/splice';
import { toJson } from '../text/words';
import { readText } from './files';

const GENERATED = /^peer-policy\.|-(lock|shrinkwrap)\.json$/;

function samplesIn(root: string): string[] {
  const names = readdirSync(root).filter((name) => /\.jsonc?$/.test(name) && !GENERATED.test(name));
  // Formatters are often kept away from package.json, so it loses a tie.
  names.sort((a, b) => Number(a === 'package.json') - Number(b === 'package.json'));
  return names.flatMap((name) => {
    try {
      return readText(join(root, name))?.match(/^\{\r?\n[ \t]+\S/)?.[0] ?? [];
    } catch {
      // It is a folder, or too large to be written by hand.
      return [];
    }
  });
}

/**
 * Formatters keep an object that is spread over lines as it is. That leaves the indentation and the
 * line ends, which are taken from the JSON files at the project's root.
 */
export function printJson(root: string, value: unknown): string {
  const sample = commonest(samplesIn(root), (one) => one.slice(0, -1)) ?? '';
  const text = `${toJson(value, indentUnit(sample.replace(/\S$/, '"')))}\n`;
  return sample.includes('\r') ? text.replaceAll('\n', '\r\n') : text;
}
