// Changes to a project's files that can be taken back. One transaction is open in a project at a time.
import fs from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import type { Place } from '../../graph/settings';
import { groupBy } from '../../text/collections';
import { setValues } from '../../text/edit';
import { decode, rewrite, withoutMark } from '../../text/encoding';
import { Refusal } from '../../text/errors';
import { dataAt, meaningOf } from '../../text/meaning';
import { type Step, stepBetween, takeAllBack } from '../../text/undo';
import { LOCKFILE_LIMIT, ancestors, readBytes, stampOf } from '../files';
import { type RunOptions, interruptible } from '../process';
import { identityOf } from '../processes';
import { setOwner, writeAtomically } from '../write';
import { type Entry, type FileRecord, Journal, digestOf } from './journal';
import type { SharedFile } from './managers-part';
import { takeBack } from './take-back';

/** After a kill, `recover` takes back only what the journal has seen the manager write. */
const WATCH_MS = 25;

const textOf = (bytes: Buffer | undefined) => (bytes ? withoutMark(decode(bytes)) : '');

export interface Change extends Place {
  /** The value that was planned with. Absent for a new line. */
  from?: string;
  to: string;
}

/** Paths are relative to the project's root. */
export class Transaction {
  /** For running a manager, so that it is stopped with us. */
  readonly control: Pick<RunOptions, 'signal' | 'onStart'>;
  /** Records what the manager at work has written so far. */
  private catchUp: (() => void) | undefined;

  constructor(
    readonly root: string,
    private readonly journal: Journal,
    private readonly entry: Entry,
    signal: AbortSignal,
  ) {
    const onStart = (pid: number) => {
      entry.manager = identityOf(pid);
      this.save();
    };
    this.control = { signal, onStart };
  }

  private path = (file: string) => resolve(this.root, file);
  private read = (file: string) => readBytes(this.path(file), LOCKFILE_LIMIT);
  private save = () => this.journal.save(this.entry);

  /** Keeps a copy of a file when it is first seen, and notices later if it is not as we left it. */
  private track(file: string, now: Buffer | undefined): FileRecord {
    const { files, newFolders } = this.entry;
    const known = files.find((record) => record.file === file);
    if (known)
      return Object.assign(known, {
        isMixed: known.isMixed || known.ours.at(-1) !== digestOf(now),
      });
    if (now) writeAtomically(this.journal.copyOf(files.length), now);
    const missing = ancestors(dirname(this.path(file))).filter((folder) => !fs.existsSync(folder));
    newFolders.push(...missing.map((folder) => relative(this.root, folder)));
    const record = { file, existed: now !== undefined, ours: [digestOf(now)], steps: [] };
    files.push(record);
    return record;
  }

  /** Returns a function that records the manager's latest change to the file, if there is one. */
  private watch(file: string, isManagers?: SharedFile['isManagers']): () => boolean {
    let [stamp, last] = [stampOf(this.path(file)), this.read(file)];
    const record = this.track(file, last);
    return () => {
      const previous = stamp;
      stamp = stampOf(this.path(file));
      if (stamp === previous) return false;
      try {
        const now = this.read(file);
        if (isManagers && !isManagers(textOf(last), textOf(now))) return false;
        last = now;
        return record.ours.push(digestOf(now)) > 0;
      } catch {
        // It was caught half written, and will have another stamp when it is whole.
        return false;
      }
    };
  }

  /** Runs the manager, which rewrites the `generated` files, and may touch the `shared` ones. */
  async letting<T>(generated: string[], shared: SharedFile[], work: () => Promise<T>): Promise<T> {
    const watchers = [
      ...generated.map((file) => this.watch(file)),
      ...shared.map(({ file, isManagers }) => this.watch(file, isManagers)),
    ];
    const owners = generated.map((file) => fs.statSync(this.path(file), { throwIfNoEntry: false }));
    this.save();
    const catchUp = () => void (watchers.filter((record) => record()).length > 0 && this.save());
    this.catchUp = catchUp;
    const timer = setInterval(() => {
      try {
        catchUp();
      } catch {
        // The last look, below, reports it.
      }
    }, WATCH_MS);
    try {
      return await work();
    } finally {
      clearInterval(timer);
      generated.forEach((file, index) => {
        const [before, path] = [owners[index], this.path(file)];
        if (before && setOwner(path, before) && fs.statSync(path).mode !== before.mode)
          fs.chmodSync(path, before.mode);
      });
      catchUp();
      this.catchUp = undefined;
    }
  }

  /** Runs the manager for its answer alone. Whatever it writes to these files is put back. */
  trying<T>(generated: string[], work: () => Promise<T>): Promise<T> {
    const before = generated.map(this.read);
    return this.letting(generated, [], () =>
      work().finally(() =>
        generated.forEach((file, index) => {
          const bytes = before[index];
          if (!bytes) fs.rmSync(this.path(file), { force: true });
          else if (!this.read(file)?.equals(bytes)) writeAtomically(this.path(file), bytes);
        }),
      ),
    );
  }

  /** Records files that the manager has just made, so that an undo deletes them. */
  created(files: string[]): void {
    for (const file of files) this.track(file, undefined).ours.push(digestOf(this.read(file)));
    this.save();
  }

  /** An empty folder inside the project, where version managers choose the same tools. */
  scratchFolder = (): string => this.journal.scratch;

  private put(file: string, before: Buffer | undefined, content: Buffer, steps: Step[] = []): void {
    if (before?.equals(content)) return;
    const record = this.track(file, before);
    record.ours.push(digestOf(content));
    record.steps.push(...steps);
    this.save();
    if (digestOf(this.read(file)) !== digestOf(before))
      throw new Refusal(`${file} was changed just as it was to be written. Try again.`);
    writeAtomically(this.path(file), content);
  }

  /** Replaces a file that is ours to write. */
  write(file: string, content: string | Buffer): void {
    this.put(file, this.read(file), Buffer.from(content));
  }

  /**
   * Changes a file as it is at this moment. One that does not exist reads as empty. Returns the steps
   * by which the change can be taken back.
   */
  edit(file: string, change: (text: string) => string, steps?: Step[]): Step[] {
    const before = this.read(file);
    const content = rewrite(before ?? Buffer.alloc(0), (text) => {
      const changed = change(text);
      steps ??= [stepBetween(text, changed)];
      return changed;
    });
    this.put(file, before, content, steps);
    return steps ?? [];
  }

  /** Sets values, unless one is no longer what was planned with. */
  set(changes: Change[]): Step[] {
    // Values that replace others go together, because they may share a YAML anchor.
    const batches = groupBy(changes, (one) => (one.from === undefined ? one : one.file));
    return batches.flatMap((batch) => {
      const [{ file }] = batch;
      const change = (text: string) => {
        const data = meaningOf(file, text);
        for (const { keys, from } of batch) {
          if (from === undefined || dataAt(data, keys) === from) continue;
          throw new Refusal(
            `${keys.join(' › ')} in ${file} was changed meanwhile, and is no longer "${from}".`,
          );
        }
        return setValues(file, text, batch);
      };
      const steps = batch.flatMap(({ keys, from, to }) =>
        from === undefined ? [] : { keys, from, to },
      );
      return this.edit(file, change, steps.length > 0 ? steps : undefined);
    });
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
    return this.entry.files.flatMap(({ file, ours }) =>
      ours[0] === digestOf(this.read(file)) ? [] : file,
    );
  }

  /** Returns a sentence for each file that is not back as it was. */
  undo(files = this.changed()): string[] {
    this.catchUp?.();
    return takeBack(this.root, this.entry, files);
  }
}

/** What is thrown after an undo, with a word on how the files are left. */
function undone(transaction: Transaction, journal: Journal, error: unknown): unknown {
  const touched = transaction.changed().length > 0;
  const notes = transaction.undo();
  journal.remove();
  const outcome = [...notes, `Every ${notes.length > 0 ? 'other ' : ''}file is back as it was.`];
  return error instanceof Refusal && touched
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
    const transaction = new Transaction(root, journal, entry, signal);
    const onExit = () => undone(transaction, journal, undefined);
    process.once('exit', onExit);
    try {
      const result = await work(transaction);
      signal.throwIfAborted();
      journal.remove();
      return result;
    } catch (error) {
      throw undone(transaction, journal, error);
    } finally {
      process.off('exit', onExit);
    }
  });
}
