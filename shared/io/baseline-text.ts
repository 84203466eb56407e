// The text of the baseline file.
import { type BaselineEntry, toBaseline } from '../policy/baseline';
import { inlineJson } from '../text/words';
import { printJson } from './json-style';

/**
 * `before` is the text that it replaces. One that has an entry a line, as 0.1.0 and 0.2.0 wrote it,
 * keeps that layout, so that its diff shows only the entries that change.
 */
export function printBaseline(root: string, entries: BaselineEntry[], before = ''): string {
  const baseline = toBaseline(entries);
  if (entries.length === 0 || !/^ {4}\{ "workspace": /m.test(before)) {
    const text = printJson(root, baseline);
    // An edit puts the file's own line ends back.
    return before ? text.replaceAll('\r', '') : text;
  }
  const lines = baseline.findings.map((entry) => `    ${inlineJson(entry)}`).join(',\n');
  return `{\n  "version": ${baseline.version},\n  "findings": [\n${lines}\n  ]\n}\n`;
}
