// What the editors of JSON and YAML have in common.

export const splice = (text: string, start: number, end: number, insert: string): string =>
  text.slice(0, start) + insert + text.slice(end);

export const nest = (keys: readonly string[], value: unknown): unknown =>
  keys.reduceRight((inner, key) => ({ [key]: inner }), value);

export const indentUnit = (text: string): string =>
  /^(?:\S.*:|\{)\r?\n([ \t]+)[^\s#]/m.exec(text)?.[1] ?? '  ';

export const lineStart = (text: string, offset: number): number =>
  text.lastIndexOf('\n', offset - 1) + 1;
