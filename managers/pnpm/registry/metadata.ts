// The documents in a cache folder of pnpm's. Each major names and lays out these files in another way,
// but all hold JSON objects one after another: a whole document, or an index and then each release.
import fs from 'node:fs';
import { join } from 'node:path';
import { type Fields, fieldsOf, isFields, stringOf } from '../../../shared/text/collections';

function* objectsIn(text: string): Generator<Fields> {
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}]/g)) {
    if (token === '{' && depth++ === 0) start = index;
    if (token === '}' && --depth === 0) yield fieldsOf(JSON.parse(text.slice(start, index + 1)));
  }
}

/** Undefined if the file is no document, or is not whole. */
function documentIn(text: string): Fields | undefined {
  const objects = [...objectsIn(text)];
  const head = objects.find(({ name, versions }) => name && versions);
  if (!head || isFields(head.versions)) return head;
  const releases = objects.slice(objects.indexOf(head) + 1).filter(({ version }) => version);
  if (!Array.isArray(head.versions) || head.versions.length !== releases.length) return undefined;
  const versions = Object.fromEntries(releases.map((one) => [one.version, one]));
  return { ...head, 'dist-tags': head.distTags, versions };
}

/** pnpm may keep shorter forms beside the whole one, without the dates or the repositories. */
function fullnessOf(document: Fields | undefined): number {
  if (!document) return -1;
  const releases = Object.values(fieldsOf(document.versions));
  return (document.time ? 2 : 0) + (releases.some((one) => fieldsOf(one).repository) ? 1 : 0);
}

/** By the package's name. */
export function documentsIn(folder: string): Map<string, Fields> {
  const documents = new Map<string, Fields>();
  for (const file of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    try {
      const document = documentIn(fs.readFileSync(join(folder, file), 'utf8'));
      const name = stringOf(document?.name);
      if (document && name && fullnessOf(document) > fullnessOf(documents.get(name)))
        documents.set(name, document);
    } catch {
      // A folder, or a file of another kind.
    }
  }
  return documents;
}
