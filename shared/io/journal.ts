// The record of a change in progress. It is on disk before any file is touched, so that it outlives
// a kill.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { isFields } from '../text/collections';
import { Refusal } from '../text/errors';
import type { Step } from '../text/undo';
import { list } from '../text/words';
import { LOCKFILE_LIMIT } from './files';
import { readJsonFields } from './json';
import { writeAtomically } from './write';

const JOURNAL_FOLDER = '.peer-policy-unfinished';

export interface FileRecord {
  /** From the project's root. */
  file: string;
  existed: boolean;
  /**
   * Digests of what it held at first or we have made of it. Any other content is somebody's work.
   */
  ours: string[];
  /** The manager is at work on it, and may leave anything. */
  isOpen?: boolean;
  /** Somebody changed it between two changes of ours, so the copy no longer has all of theirs. */
  isMixed?: boolean;
  steps: Step[];
}

export interface Entry {
  /** What the user typed. */
  command: string;
  pid: number;
  host: string;
  files: FileRecord[];
  newFolders: string[];
}

export class Journal {
  private readonly folder: string;
  private readonly file: string;

  constructor(private readonly root: string) {
    this.folder = join(root, JOURNAL_FOLDER);
    this.file = join(this.folder, 'journal.json');
  }

  /** It is deleted with the journal. */
  get scratch(): string {
    return join(this.folder, 'scratch');
  }

  copyOf = (index: number): string => join(this.folder, `${index}.before`);

  read(): Entry | undefined {
    const entry = readJsonFields(this.file, LOCKFILE_LIMIT) as Entry | undefined;
    if (!entry) return undefined;
    const isInside = (path: unknown) =>
      typeof path === 'string' &&
      !isAbsolute(path) &&
      !relative(this.root, resolve(this.root, path)).startsWith('..');
    const isSound = (record: FileRecord) =>
      isFields(record) && isInside(record.file) && [record.ours, record.steps].every(Array.isArray);
    if (
      Array.isArray(entry.files) &&
      entry.files.every(isSound) &&
      Array.isArray(entry.newFolders) &&
      entry.newFolders.every(isInside)
    )
      return entry;
    throw new Refusal(
      `${JOURNAL_FOLDER}/journal.json is damaged, or names files outside the project. Look at what has changed, and delete that folder.`,
    );
  }

  save(entry: Omit<Entry, 'pid' | 'host'>): void {
    if (!fs.existsSync(this.file)) writeAtomically(join(this.folder, '.gitignore'), '*\n');
    writeAtomically(this.file, JSON.stringify({ ...entry, pid: process.pid, host: hostname() }));
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}

export function isRunning({ pid, host }: Entry, platform = process.platform): boolean {
  if (host !== hostname() || pid === process.pid || !(pid > 0)) return false;
  try {
    process.kill(pid, 0);
    // In a container, nothing may be there to collect a process that was killed.
    return platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** What to tell the user if an earlier command did not get to its end. */
export function unfinishedIn(root: string, command: () => string): string | undefined {
  const entry = fs.existsSync(join(root, JOURNAL_FOLDER)) ? new Journal(root).read() : undefined;
  if (!entry) return undefined;
  if (isRunning(entry))
    return `"${entry.command}" is still changing this project, as process ${entry.pid}. Wait for it to end.`;
  return [
    `"${entry.command}" was interrupted before it could finish or undo its changes to ${list(
      entry.files.map(({ file }) => file),
      4,
    )}.`,
    `To recover the files as they were: ${command()} recover`,
    `To keep them as they are: delete ${JOURNAL_FOLDER}, and install.`,
  ].join('\n');
}
