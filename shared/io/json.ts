// Reading a JSON file, with an error that points at the fault.
import { type Fields, isFields } from '../text/collections';
import { Refusal } from '../text/errors';
import { parseJson } from '../text/json';
import { readText } from './files';

export function readJsonFields(path: string, limit?: number): Fields | undefined {
  const text = readText(path, limit);
  if (text === undefined) return undefined;
  const fields = parseJson(path, text);
  if (!isFields(fields)) throw new Refusal(`${path}:1:1: expected an object.`);
  return fields;
}
