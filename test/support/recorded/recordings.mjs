// The recordings on disk: one file in test/recordings/ for each file of tests.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { dump, load } from 'js-yaml';
import { expect } from 'vitest';
import { repository } from '../managers.mjs';

const HEADING = '# What the real managers did. "npm run record" writes this file.\n';

const topicOf = (task) => basename(task.file.name, '.test.mjs');
const fileOf = (task) => join(repository, 'test/recordings', `${topicOf(task)}.yaml`);
const read = (file) => (fs.existsSync(file) ? load(fs.readFileSync(file, 'utf8')) : {});

export const howToRecord = (task) => `To record again: npm run record -- ${task.file.name}`;

const loaded = new Map();

/** The steps of the real test with this title, in the file of `task`. */
export function recordingOf(task, title) {
  const file = fileOf(task);
  if (!loaded.has(file)) loaded.set(file, read(file));
  return loaded.get(file)[title] ?? [];
}

/** Recordings of tests that are gone are dropped. */
function write(task, steps) {
  const file = fileOf(task);
  const all = { ...read(file), [task.name]: steps };
  const kept = task.file.tasks
    .filter(({ name }) => name in all)
    .map(({ name }) => [name, all[name]]);
  fs.writeFileSync(file, HEADING + dump(Object.fromEntries(kept), { lineWidth: -1, noRefs: true }));
}

/** Holds what a real manager has just done against the recording, unless it is to replace that. */
export function compareOrRecord(task, steps) {
  if (process.env.RECORD) return write(task, steps);
  expect(steps, `The recording differs. ${howToRecord(task)}`).toEqual(
    recordingOf(task, task.name),
  );
}
