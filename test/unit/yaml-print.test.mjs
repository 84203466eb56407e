// The lines that an edit adds to a YAML file, beside js-yaml's own printer.
import fc from 'fast-check';
import { dump, load } from 'js-yaml';
import { expect, test } from 'vitest';
import { blockLines } from '../../shared/text/yaml/print';

const numRuns = Number(process.env.RUNS ?? 3000);

const PIECES = [
  ...'0189._-+:exobnyY~^*<>=|@/#,[]{}&!?%`\'"\\ é',
  ...['1.2', '10', '0x', '0o', '0b', 'null', 'true', 'Off', 'NO', 'inf', 'NaN', '---', '...'],
  ...['2027-01-04', 'react', 'npm:', ' || ', ' - '],
];
const textOf = (pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 });

const dataOf = (text) => {
  const mapOf = (value) => fc.dictionary(text, value, { noNullPrototype: true, maxKeys: 2 });
  const map = mapOf(fc.oneof(text, fc.boolean(), mapOf(text)));
  const list = fc.array(fc.oneof(text, map), { maxLength: 2 });
  return fc.oneof(list, mapOf(fc.oneof(text, map, list)));
};

const printed = (data, indent) => `${blockLines(data, ' '.repeat(indent)).join('\n')}\n`;

test('names and ranges are printed as js-yaml prints them', () => {
  // We quote a document's marker wherever it stands, and js-yaml only at the start of a line.
  const text = textOf(PIECES).filter((one) => !/^(---|\.\.\.)( |$)/.test(one));
  fc.assert(
    fc.property(dataOf(text), fc.constantFrom(2, 3, 4), (data, indent) => {
      const theirs = dump(data, { indent, lineWidth: -1, quoteStyle: 'double' });
      expect(printed(data, indent)).toBe(theirs);
    }),
    { numRuns },
  );
});

test('any text is read back as it was', () => {
  const text = textOf([...PIECES, ...'\n\r\t\0\xA0\u2028\u3000😀']);
  fc.assert(
    fc.property(dataOf(text), (data) => void expect(load(printed(data, 2))).toEqual(data)),
    { numRuns },
  );
});
