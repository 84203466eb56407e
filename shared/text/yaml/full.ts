import type * as jsYaml from 'js-yaml';
import { Refusal, messageOf } from '../errors';

/** How many values aliases may stand for, beyond those that the text has room for. */
const MOST_EXPANDED = 100_000;

function expandsBeyond(document: unknown, limit: number): boolean {
  const pending = [document];
  for (let seen = 0; pending.length > 0;) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    for (const child of Object.values(value)) {
      if (++seen > limit) return true;
      pending.push(child);
    }
  }
  return false;
}

/** Every scalar is read as a string, so that a version such as 1.10 keeps its text. */
export function loadLastDocument(file: string, text: string): unknown {
  const { FAILSAFE_SCHEMA, YAMLException, loadAll, mergeTag } = require('js-yaml') as typeof jsYaml;
  let document;
  try {
    document = loadAll(text, { schema: FAILSAFE_SCHEMA.withTags(mergeTag) }).at(-1);
  } catch (error) {
    const { reason, mark } =
      error instanceof YAMLException ? error : { reason: messageOf(error), mark: undefined };
    throw new Refusal(
      `${file}:${(mark?.line ?? 0) + 1}:${(mark?.column ?? 0) + 1}: ${reason}. Is the file damaged or cut short?`,
    );
  }
  if (expandsBeyond(document, text.length + MOST_EXPANDED))
    throw new Refusal(`${file}: its YAML aliases expand without bound, so it is not read.`);
  return document;
}
