// The overrides of npm and Bun.
import { fieldsOf, stringMap } from '../shared/text/collections';

/** Those for one parent are under the `overrideKeys`, joined. */
export const overrideEntries = (overrides: unknown): Map<string, string> =>
  new Map([
    ...stringMap(overrides),
    ...Object.entries(fieldsOf(overrides)).flatMap(([parent, below]) =>
      Array.from(stringMap(below), ([name, spec]) => [[parent, name].join(), spec] as const),
    ),
  ]);
