// The registry's long documents, cut down, and other answers that are slow to get. They are kept for a
// few minutes, so that a plan and its --write ask only once.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { type Fields, fieldsOf, keyOf } from '../../text/collections';
import { sha256 } from '../../text/digest';
import { cacheFolder } from '../files';
import { writeAtomically } from '../write';

/** As long as npm's registry tells clients to keep them. */
const MINUTES = 5;

/** Changes whenever `abridged` keeps something else. */
const FORMAT = 2;

/** A short document comes about as quickly from the registry. */
const FEWEST_RELEASES = 50;

/** What the planner reads of a release. */
export const RELEASE_FIELDS = [
  'peerDependencies',
  'peerDependenciesMeta',
  'dependencies',
  'optionalDependencies',
  'engines',
  'deprecated',
  'repository',
];

const fileFor = (key: string): string => join(cacheFolder(), `${sha256(keyOf(FORMAT, key))}.json`);

// The cache is only a shortcut: whatever is wrong with it, the question is put again.
export function recall(key: string): Fields | undefined {
  try {
    const file = fileFor(key);
    const age = Date.now() - fs.statSync(file).mtimeMs;
    if (Math.abs(age) < MINUTES * 60_000)
      return fieldsOf(JSON.parse(fs.readFileSync(file, 'utf8')));
    fs.rmSync(file);
  } catch {
    return undefined;
  }
  return undefined;
}

/** Every document goes through this, so that one from the cache gives the same plan as a fresh one. */
export function abridged({ versions, time, repository, 'dist-tags': tags }: Fields): Fields {
  function cut(release: Fields): Fields {
    const kept: Fields = {};
    for (const field of RELEASE_FIELDS) kept[field] = release[field];
    // The evidence that pnpm's trustPolicy weighs.
    const { approver, trustedPublisher } = fieldsOf(release._npmUser);
    if (approver || trustedPublisher)
      kept._npmUser = { approver: Boolean(approver), trustedPublisher: Boolean(trustedPublisher) };
    if (fieldsOf(fieldsOf(release.dist).attestations).provenance)
      kept.dist = { attestations: { provenance: true } };
    return kept;
  }
  const releases = Object.entries(fieldsOf(versions)).map(([key, one]) => [
    key,
    cut(fieldsOf(one)),
  ]);
  return { versions: Object.fromEntries(releases), time, repository, 'dist-tags': tags };
}

export function remember(key: string, answer: Fields): void {
  try {
    const file = fileFor(key);
    fs.mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeAtomically(file, JSON.stringify(answer));
  } catch {
    return;
  }
}

export const cachedDocument = (address: string, name: string) => recall(keyOf(address, name));

export function cacheDocument(address: string, name: string, document: Fields): void {
  if (Object.keys(fieldsOf(document.versions)).length >= FEWEST_RELEASES)
    remember(keyOf(address, name), document);
}
