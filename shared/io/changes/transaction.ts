// Changes to a project's files that can be taken back. One transaction is open in a project at a time.
import fs from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { rewrite, textOf } from '../../text/encoding';
import { Refusal } from '../../text/errors';
import { type Step, stepsBetween } from '../../text/undo';
import { list } from '../../text/words';
import { LOCKFILE_LIMIT, ancestors, readBytes } from '../files';
import { type Control, interruptible } from '../process';
import { identityOf } from '../processes';
import { writeAtomically } from '../write';
import {
  type Entry,
  type FileRecord,
  Journal,
  type Rewrite,
  areSame,
  changedIn,
  digestOf,
} from './journal';
import { takeBack } from './take-back';

/** Such a file is a bundle, which nobody edits. */
const LARGEST_EDITED = 256 * 1024;

const stepsOf = ({ file, before, after, isGenerated }: Rewrite): Step[] =>
  isGenerated || !after || after.length > LARGEST_EDITED
    ? []
    : stepsBetween(file, textOf(before), textOf(after));

/** A file that an install may write. */
export interface Installed {
  file: string;
  /** For one that people edit too. A change that fails this is theirs, and an undo keeps it. */
  isManagers?(before: string, after: string): boolean;
}

/** Paths are relative to the project's root. */
export class Transaction {
  readonly control: Control;

  constructor(
    private readonly root: string,
    private readonly journal: Journal,
    private readonly entry: Entry,
    signal: AbortSignal,
  ) {
    const onStart = (pid: number) => {
      entry.manager = identityOf(pid);
      journal.save(entry);
    };
    this.control = { signal, onStart };
  }

  private path = (file: string) => resolve(this.root, file);
  private read = (file: string) => readBytes(this.path(file), LOCKFILE_LIMIT);

  /** Keeps a copy of a file when it is first seen. */
  private track(file: string, now: Buffer | undefined): FileRecord {
    const { files, newFolders } = this.entry;
    const known = files.find((record) => record.file === file);
    if (known) return known;
    if (now) writeAtomically(this.journal.copyOf(files.length), now);
    const missing = ancestors(dirname(this.path(file))).filter((folder) => !fs.existsSync(folder));
    newFolders.push(...missing.map((folder) => relative(this.root, folder)));
    const record = { file, existed: now !== undefined, ours: [digestOf(now)], steps: [] };
    files.push(record);
    return record;
  }

  /** Writes those that have changed, if every one of the files is still as it was read. */
  write(files: Rewrite[]): void {
    const changed = files
      .filter(({ before, after }) => !areSame(before, after))
      .map((one) => ({ ...one, steps: stepsOf(one) }));
    const stale = files.flatMap(({ file, before }) =>
      areSame(before, this.read(file)) ? [] : file,
    );
    if (stale.length > 0)
      throw new Refusal(
        `${list(stale, 4)} ${stale.length > 1 ? 'were' : 'was'} changed meanwhile, so nothing was written. Try again.`,
      );
    for (const one of changed) {
      const record = this.track(one.file, one.before);
      record.ours.push(digestOf(one.after));
      record.steps.push(...one.steps);
    }
    this.journal.save(this.entry);
    for (const { file, after } of changed)
      if (after) writeAtomically(this.path(file), after);
      else fs.rmSync(this.path(file), { force: true });
  }

  /** Changes a file as it is at this moment. One that does not exist reads as empty. */
  edit(file: string, change: (text: string) => string): void {
    const before = this.read(file);
    this.write([{ file, before, after: rewrite(before ?? Buffer.alloc(0), change) }]);
  }

  /** Runs an install, so that an undo also takes back what it writes to these files. */
  async letting(files: Installed[], install: () => Promise<void>): Promise<void> {
    const watched = files.map((one) => ({ ...one, before: this.read(one.file) }));
    try {
      await install();
    } finally {
      for (const { file, before, isManagers = () => true } of watched) {
        const after = this.read(file);
        if (!areSame(before, after) && isManagers(textOf(before), textOf(after)))
          this.track(file, before).ours.push(digestOf(after));
      }
    }
  }
}

/** Takes the changes back. Returns what to throw, with a word on how the files are left. */
function undone(root: string, journal: Journal, entry: Entry, error: unknown): unknown {
  const files = changedIn(entry).map(({ file }) => file);
  const notes = takeBack(root, entry, files);
  journal.remove();
  const outcome = [...notes, `Every ${notes.length > 0 ? 'other ' : ''}file is back as it was.`];
  return error instanceof Refusal && files.length > 0
    ? new Refusal([error.message, ...outcome].join('\n'))
    : error;
}

/**
 * Runs `work`, and takes its changes back if it throws, if the user interrupts, or if the process
 * exits meanwhile. It throws `Busy` if another command is at work.
 */
export function transact<T>(
  { root, command }: { root: string; command(): string },
  typed: string,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  return interruptible(async (signal) => {
    const journal = new Journal(root);
    const entry = { command: typed, files: [], newFolders: [] };
    await journal.open(entry, command);
    const onExit = () => undone(root, journal, entry, undefined);
    process.once('exit', onExit);
    try {
      const result = await work(new Transaction(root, journal, entry, signal));
      signal.throwIfAborted();
      journal.remove();
      return result;
    } catch (error) {
      throw undone(root, journal, entry, error);
    } finally {
      process.off('exit', onExit);
    }
  });
}
