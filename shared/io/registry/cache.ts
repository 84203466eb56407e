// The registry's long documents, cut down, and other answers that are slow to get. They are kept for a
// few minutes, so that a plan and its --write ask only once.
import fs from 'node:fs';
import { join } from 'node:path';
import { type Fields, fieldsOf, keyOf, once } from '../../text/collections';
import { sha256 } from '../../text/digest';
import { quietly } from '../../text/errors';
import { cacheFolder } from '../files';
import { writeAtomically } from '../write';

/** As long as npm's registry tells clients to keep them. */
const MINUTES = 5;

/** Changes whenever a file is laid out in another way, or `abridged` keeps something else. */
const FORMAT = 4;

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
  'devDependencies',
];

/** The only devDependencies that are kept. Those of an Expo release tell what it is built with. */
const BUILT_WITH = ['react', 'react-native'];

const fileFor = (key: string): string => join(cacheFolder(), `${sha256(keyOf(FORMAT, key))}.json`);

/** The names that `fileFor` gives, and those of writes that were cut off. */
const OUR_FILE = /^[\da-f]{64}\.json(\.\d+\.tmp)?$/;

/** The digest tells what we have written from anything else, whatever shape an answer has. */
const sealed = (key: string, json: string): string =>
  `{"digest":"${sha256(key + json)}","answer":${json}}`;

const isCurrent = (file: string): boolean =>
  Math.abs(Date.now() - fs.statSync(file).mtimeMs) < MINUTES * 60_000;

const drop = (file: string): void => fs.rmSync(file, { force: true, recursive: true });

// The cache is only a shortcut: whatever is wrong with it, the question is put again.

/** What `remember` was given for this key in the last few minutes. Any other file is dropped. */
export const recall = (key: string): Fields | undefined =>
  quietly(() => {
    const file = fileFor(key);
    const text = isCurrent(file) ? (quietly(() => fs.readFileSync(file, 'utf8')) ?? '') : '';
    const json = text.slice(text.indexOf('{', 1), -1);
    if (text === sealed(key, json)) return fieldsOf(JSON.parse(json));
    drop(file);
    return undefined;
  });

const clearExpired = once(() => {
  const names = fs.readdirSync(cacheFolder()).filter((name) => OUR_FILE.test(name));
  for (const file of names.map((name) => join(cacheFolder(), name)))
    quietly(() => isCurrent(file) || drop(file));
});

export const remember = (key: string, answer: Fields): void =>
  quietly(() => {
    fs.mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
    clearExpired();
    writeAtomically(fileFor(key), sealed(key, JSON.stringify(answer)));
  });

/** Every document goes through this, so that one from the cache gives the same plan as a fresh one. */
export function abridged({ versions, time, repository, 'dist-tags': tags }: Fields): Fields {
  function cut(release: Fields): Fields {
    const kept: Fields = {};
    for (const field of RELEASE_FIELDS) kept[field] = release[field];
    const all = fieldsOf(release.devDependencies);
    const builtWith = BUILT_WITH.filter((name) => name in all).map((name) => [name, all[name]]);
    kept.devDependencies = builtWith.length > 0 ? Object.fromEntries(builtWith) : undefined;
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

export const cachedDocument = (address: string, name: string) => recall(keyOf(address, name));

export function cacheDocument(address: string, name: string, document: Fields): void {
  if (Object.keys(fieldsOf(document.versions)).length >= FEWEST_RELEASES)
    remember(keyOf(address, name), document);
}
