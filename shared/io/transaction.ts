import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Refusal, messageOf } from '../errors';
import { LOCKFILE_LIMIT, ancestors, readBytes, rewrite, writeAtomically } from './files';
import { interruptible } from './process';

/** Changes to a project's files that can be taken back, byte for byte. Paths are relative to the project's root. */
export class Transaction {
  private readonly originals = new Map<string, Buffer | undefined>();
  private readonly newFolders = new Set<string>();

  constructor(
    private readonly root: string,
    readonly signal: AbortSignal,
  ) {}

  private read = (file: string) => readBytes(resolve(this.root, file), LOCKFILE_LIMIT);

  /** Remembers files that something else, such as the manager, is about to change. */
  watch(...files: string[]): void {
    for (const file of files.filter((one) => !this.originals.has(one))) {
      this.originals.set(file, this.read(file));
      for (const folder of ancestors(dirname(resolve(this.root, file)))) if (!fs.existsSync(folder)) this.newFolders.add(folder);
    }
  }

  write(file: string, content: string | Buffer): void {
    this.watch(file);
    if (!this.read(file)?.equals(Buffer.from(content))) writeAtomically(resolve(this.root, file), content);
  }

  /** A file that does not exist reads as empty. */
  edit(file: string, change: (text: string) => string): void {
    this.write(file, rewrite(this.read(file) ?? Buffer.alloc(0), change));
  }

  changed(): string[] {
    return [...this.originals].flatMap(([file, before]) => {
      const now = this.read(file);
      return (before && now ? before.equals(now) : before === now) ? [] : file;
    });
  }

  undo(files = this.changed()): void {
    for (const file of files) {
      const before = this.originals.get(file);
      if (before) writeAtomically(resolve(this.root, file), before);
      else fs.rmSync(resolve(this.root, file), { force: true });
    }
    for (const folder of [...this.newFolders].sort().reverse()) {
      if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
  }
}

/** Runs `work`, and takes its changes back if it throws or the user interrupts. */
export function transact<T>(root: string, work: (transaction: Transaction) => Promise<T>): Promise<T> {
  return interruptible(async (signal) => {
    const transaction = new Transaction(root, signal);
    try {
      const result = await work(transaction);
      signal.throwIfAborted();
      return result;
    } catch (error) {
      const touched = transaction.changed().length > 0;
      transaction.undo();
      throw error instanceof Refusal && touched ? new Refusal(`${messageOf(error)}\nEvery file is back as it was.`) : error;
    }
  });
}
