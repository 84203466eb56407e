// Putting recorded files back as they were, without taking anybody else's changes with them.
import fs from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { rewrite } from '../../text/encoding';
import { Refusal } from '../../text/errors';
import { type Step, takeAllBack } from '../../text/undo';
import { list, toJson } from '../../text/words';
import { LOCKFILE_LIMIT, ancestors, readBytes } from '../files';
import { writeAtomically } from '../write';
import { type Entry, type FileRecord, Journal, digestOf } from './journal';

/** Takes our edits out of a file that somebody else has changed too. Returns what to tell them. */
function unpick(path: string, { file, steps }: FileRecord, now: Buffer | undefined): string {
  let left: Step[] = [];
  const withoutOurs = (text: string) => takeAllBack(file, text, steps, left);
  try {
    const content = now && steps.length > 0 ? rewrite(now, withoutOurs) : undefined;
    if (content && !now?.equals(content)) writeAtomically(path, content);
    if (content && left.length === 0)
      return `${file} was changed meanwhile: that change is kept, and only ours is taken back.`;
  } catch (error) {
    // It may have been saved in the middle of an edit, and not be readable.
    if (!(error instanceof Refusal)) throw error;
    left = steps;
  }
  const chores = left.map((step) =>
    'keys' in step
      ? `set ${step.keys.join(' › ')} back to "${step.from}"`
      : `take out ${toJson(step.inserted.trim())}`,
  );
  return `${file} was changed meanwhile, and is left as it is.${chores.length > 0 ? ` Left for you: ${list(chores, 6)}.` : ''}`;
}

/** Whether the path, with every link followed, is in the project and outside git's own folder. */
export function isInProject(root: string, path: string): boolean {
  const existing = ancestors(resolve(root, path)).find((one) => fs.existsSync(one)) ?? root;
  const way = relative(fs.realpathSync(root), fs.realpathSync(existing));
  const steps = way.split(sep);
  return !isAbsolute(way) && steps[0] !== '..' && !steps.includes('.git');
}

/** Returns a sentence for each of the files that is not back as it was. */
export function takeBack(root: string, entry: Entry, files: string[]): string[] {
  const journal = new Journal(root);
  const notes = entry.files.flatMap((record, index) => {
    const { file, ours, existed } = record;
    if (!files.includes(file)) return [];
    const path = resolve(root, file);
    const now = readBytes(path, LOCKFILE_LIMIT);
    if (digestOf(now) === ours[0]) return [];
    if (record.isMixed || !ours.includes(digestOf(now))) return unpick(path, record, now);
    const copy = existed ? readBytes(journal.copyOf(index), LOCKFILE_LIMIT) : undefined;
    if (digestOf(copy) !== ours[0]) return `${file} is left as it is, because our copy is damaged.`;
    if (copy) writeAtomically(path, copy);
    else fs.rmSync(path, { force: true });
    return [];
  });
  for (const folder of entry.newFolders.toSorted().reverse()) {
    const path = resolve(root, folder);
    const isOurs = fs.lstatSync(path, { throwIfNoEntry: false })?.isDirectory();
    if (isOurs && isInProject(root, folder) && fs.readdirSync(path).length === 0)
      fs.rmdirSync(path);
  }
  return notes;
}
