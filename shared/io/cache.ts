// The registry's long documents, cut down and kept for a few minutes, so that a plan and its
// --write ask only once.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { type Fields, fieldsOf, keyOf } from '../text/collections';
import { sha256 } from '../text/digest';
import { cacheFolder } from './files';
import { writeAtomically } from './write';

/** As long as npm's registry tells clients to keep them. */
const MINUTES = 5;

/** A short document comes about as quickly from the registry. */
const FEWEST_RELEASES = 50;

const KEPT = [
  'peerDependencies',
  'peerDependenciesMeta',
  'dependencies',
  'optionalDependencies',
  'engines',
  'deprecated',
  'repository',
];

const fileFor = (address: string, name: string): string =>
  join(cacheFolder(), `${sha256(keyOf(address, name))}.json`);

// The cache is only a shortcut: whatever is wrong with it, the registry is asked.
export function cachedDocument(address: string, name: string): Fields | undefined {
  try {
    const file = fileFor(address, name);
    const age = Date.now() - fs.statSync(file).mtimeMs;
    if (Math.abs(age) < MINUTES * 60_000)
      return fieldsOf(JSON.parse(fs.readFileSync(file, 'utf8')));
    fs.rmSync(file);
  } catch {
    return undefined;
  }
  return undefined;
}

export function cacheDocument(address: string, name: string, document: Fields): void {
  const releases = Object.entries(fieldsOf(document.versions));
  if (releases.length < FEWEST_RELEASES) return;
  const cut = (manifest: unknown) =>
    Object.fromEntries(KEPT.map((field) => [field, fieldsOf(manifest)[field]]));
  const versions = Object.fromEntries(
    releases.map(([version, manifest]) => [version, cut(manifest)]),
  );
  try {
    const file = fileFor(address, name);
    fs.mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeAtomically(
      file,
      JSON.stringify({ versions, time: document.time, 'dist-tags': document['dist-tags'] }),
    );
  } catch {
    return;
  }
}
