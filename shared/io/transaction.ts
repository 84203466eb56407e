// Changes to a project's files that can be taken back, without taking anybody else's with them.
import fs from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import type { Place } from '../graph/settings';
import { sha256 } from '../text/digest';
import { setValue, valueAt } from '../text/edit';
import { rewrite } from '../text/encoding';
import { Refusal } from '../text/errors';
import { type Step, stepBetween, takeAllBack } from '../text/undo';
import { list, toJson } from '../text/words';
import { LOCKFILE_LIMIT, ancestors, readBytes } from './files';
import { type Entry, type FileRecord, Journal } from './journal';
import { interruptible } from './process';
import { setOwner, writeAtomically } from './write';

const digestOf = (bytes: Buffer | undefined) => (bytes ? sha256(bytes) : 'absent');

/** Paths are relative to the project's root. */
export class Transaction {
  private readonly journal: Journal;
  private readonly files: FileRecord[];
  private readonly newFolders: string[];

  constructor(
    readonly root: string,
    private readonly entry: Pick<Entry, 'command'> & Partial<Entry>,
    readonly signal?: AbortSignal,
  ) {
    this.journal = new Journal(root);
    this.files = entry.files ?? [];
    this.newFolders = entry.newFolders ?? [];
  }

  private path = (file: string) => resolve(this.root, file);
  private read = (file: string) => readBytes(this.path(file), LOCKFILE_LIMIT);
  private save = () =>
    this.journal.save({
      command: this.entry.command,
      files: this.files,
      newFolders: this.newFolders,
    });

  /** Keeps a copy of a file when it is first seen, and notices later if it is not as we left it. */
  private track(file: string, now = this.read(file)): FileRecord {
    const known = this.files.find((record) => record.file === file);
    if (known)
      return Object.assign(known, {
        isMixed: known.isMixed || (!known.isOpen && known.ours.at(-1) !== digestOf(now)),
      });
    if (now) writeAtomically(this.journal.copyOf(this.files.length), now);
    const missing = ancestors(dirname(this.path(file))).filter((folder) => !fs.existsSync(folder));
    this.newFolders.push(...missing.map((folder) => relative(this.root, folder)));
    const record = { file, existed: now !== undefined, ours: [digestOf(now)], steps: [] };
    this.files.push(record);
    return record;
  }

  /**
   * Runs the manager, which rewrites the `generated` files. The others it changes only rarely, and
   * people often.
   */
  async letting(generated: string[], others: string[], work: () => Promise<void>): Promise<void> {
    for (const file of others) this.track(file);
    const records = generated.map((file) => Object.assign(this.track(file), { isOpen: true }));
    const owners = generated.map((file) => fs.statSync(this.path(file), { throwIfNoEntry: false }));
    this.save();
    try {
      await work();
    } finally {
      records.forEach((record, index) => {
        const [before, path] = [owners[index], this.path(record.file)];
        if (before && setOwner(path, before) && fs.statSync(path).mode !== before.mode)
          fs.chmodSync(path, before.mode);
        record.ours.push(digestOf(this.read(record.file)));
        record.isOpen = false;
      });
      this.save();
    }
  }

  /** Runs the manager for its answer alone. Whatever it writes to these files is put back. */
  async trying<T>(generated: string[], work: () => Promise<T>): Promise<T> {
    const before = generated.map(this.read);
    let result: T | undefined;
    await this.letting(generated, [], async () => {
      try {
        result = await work();
      } finally {
        generated.forEach((file, index) => {
          const bytes = before[index];
          if (!bytes) fs.rmSync(this.path(file), { force: true });
          else if (!this.read(file)?.equals(bytes)) writeAtomically(this.path(file), bytes);
        });
      }
    });
    return result as T;
  }

  /** An empty folder inside the project, where version managers choose the same tools. */
  scratchFolder(): string {
    this.save();
    return this.journal.scratch;
  }

  private put(file: string, before: Buffer | undefined, content: Buffer, step?: Step): void {
    if (before?.equals(content)) return;
    const record = this.track(file, before);
    record.ours.push(digestOf(content));
    if (step) record.steps.push(step);
    this.save();
    if (digestOf(this.read(file)) !== digestOf(before))
      throw new Refusal(`${file} was changed just as it was to be written. Try again.`);
    writeAtomically(this.path(file), content);
  }

  /** Replaces a file that is ours to write. */
  write(file: string, content: string | Buffer): void {
    this.put(file, this.read(file), Buffer.from(content));
  }

  /** Changes a file as it is at this moment. One that does not exist reads as empty. */
  edit(file: string, change: (text: string) => string, step?: Step): Step | undefined {
    const before = this.read(file);
    const content = rewrite(before ?? Buffer.alloc(0), (text) => {
      const changed = change(text);
      step ??= stepBetween(text, changed);
      return changed;
    });
    this.put(file, before, content, step);
    return step;
  }

  /** Sets one value, unless it is no longer the one that was planned with. */
  set({ file, keys }: Place, from: string | undefined, to: string): Step | undefined {
    const change = (text: string) => {
      const now = valueAt(file, text, keys);
      if (from !== undefined && now !== from)
        throw new Refusal(
          `${keys.join(' › ')} in ${file} was changed meanwhile, and is no longer "${from}".`,
        );
      return setValue(file, text, keys, to);
    };
    return this.edit(file, change, from === undefined ? undefined : { keys, from, to });
  }

  /** Takes back some edits of a file and keeps the rest. False if they can no longer be told apart. */
  retract(file: string, steps: Step[]): boolean {
    const before = this.read(file);
    const record = this.track(file, before);
    const left: Step[] = [];
    const content = before && rewrite(before, (text) => takeAllBack(file, text, steps, left));
    if (!content || left.length > 0) return false;
    if (content.length === 0 && !record.existed) return this.undo([file]).length === 0;
    this.put(file, before, content);
    record.steps = record.steps.filter((step) => !steps.includes(step));
    this.save();
    return true;
  }

  changed(): string[] {
    return this.files.flatMap(({ file, ours }) =>
      ours[0] === digestOf(this.read(file)) ? [] : file,
    );
  }

  /**
   * Takes back our own changes from a file that somebody else has changed too. Returns what to tell
   * them.
   */
  private unpick({ file, steps, ours }: FileRecord, now: Buffer | undefined): string {
    if (ours.length === 1)
      return `${file} was changed meanwhile by something else, and is left as it is.`;
    let left: Step[] = [];
    const withoutOurs = (text: string) => takeAllBack(file, text, steps, left);
    try {
      const content = now && steps.length > 0 ? rewrite(now, withoutOurs) : undefined;
      if (content && !now?.equals(content)) writeAtomically(this.path(file), content);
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

  /** Returns a sentence for each file that is not back as it was. */
  undo(files = this.changed()): string[] {
    const notes = this.files.flatMap((record, index) => {
      if (!files.includes(record.file)) return [];
      const now = this.read(record.file);
      const isOurs = record.isOpen || (!record.isMixed && record.ours.includes(digestOf(now)));
      if (!isOurs) return this.unpick(record, now);
      if (record.existed)
        writeAtomically(this.path(record.file), fs.readFileSync(this.journal.copyOf(index)));
      else fs.rmSync(this.path(record.file), { force: true });
      Object.assign(record, { steps: [], ours: [...record.ours, ...record.ours.slice(0, 1)] });
      return [];
    });
    for (const folder of this.newFolders.toSorted().reverse().map(this.path)) {
      if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
    return notes;
  }

  /** Forgets the copies. */
  close(): void {
    this.journal.remove();
  }
}

/** What is thrown after an undo, with a word on how the files are left. */
function undone(transaction: Transaction, error: unknown): unknown {
  const touched = transaction.changed().length > 0;
  const notes = transaction.undo();
  transaction.close();
  const outcome = [...notes, `Every ${notes.length > 0 ? 'other ' : ''}file is back as it was.`];
  return error instanceof Refusal && touched
    ? new Refusal([error.message, ...outcome].join('\n'))
    : error;
}

/**
 * Runs `work`, and takes its changes back if it throws, if the user interrupts, or if the process
 * exits meanwhile.
 */
export function transact<T>(
  root: string,
  command: string,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  return interruptible(async (signal) => {
    const transaction = new Transaction(root, { command }, signal);
    const onExit = () => undone(transaction, undefined);
    process.once('exit', onExit);
    try {
      const result = await work(transaction);
      signal.throwIfAborted();
      transaction.close();
      return result;
    } catch (error) {
      throw undone(transaction, error);
    } finally {
      process.off('exit', onExit);
    }
  });
}
