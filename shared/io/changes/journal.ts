// The record of a change in progress. It is on disk before any file is touched, so that it outlives
// a kill. Its folder is also the lock: whoever has made it, or taken it over, alone may write.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { sha256 } from '../../text/digest';
import { Refusal, messageOf } from '../../text/errors';
import type { Step } from '../../text/undo';
import { list } from '../../text/words';
import { LOCKFILE_LIMIT, peekJson, readBytes } from '../files';
import { type Identity, identityOf, isRunning, stopTree } from '../processes';
import { writeAtomically } from '../write';

const JOURNAL_FOLDER = '.peer-policy-unfinished';

export interface FileRecord {
  /** From the project's root. */
  file: string;
  existed: boolean;
  /**
   * Digests of what it held at first or we have made of it. Any other content is somebody's work.
   */
  ours: string[];
  /** In a journal of 0.3.0: somebody changed it between two changes of ours. */
  isMixed?: boolean;
  /** How to take our change out, if somebody changes the file again. */
  steps: Step[];
}

/** A file's content, where it exists, before and after a change. */
export interface Rewrite {
  file: string;
  before: Buffer | undefined;
  after: Buffer | undefined;
  /** The manager has written it whole, so no part of it can be taken back alone. */
  isGenerated?: boolean;
}

export const areSame = (a: Buffer | undefined, b: Buffer | undefined): boolean =>
  a && b ? a.equals(b) : a === b;

export interface Entry {
  /** What the user typed. */
  command: string;
  files: FileRecord[];
  newFolders: string[];
  /** The manager that was started last. */
  manager?: Identity;
}

export const digestOf = (bytes: Buffer | undefined): string => (bytes ? sha256(bytes) : 'absent');

/** A journal of 0.3.0 also lists pnpm's record of its last install, which is nobody's work. */
export const changedIn = ({ files }: Entry): FileRecord[] =>
  files.filter(
    ({ file, ours }) => !file.startsWith('node_modules/') && ours.some((one) => one !== ours[0]),
  );

/** Another command is changing the project, or has left it half changed. */
export class Busy extends Refusal {}

/**
 * Ties a journal to the folder that it was written in. No clone, archive or copy can set the time at
 * which a file last changed, so a journal that came by one of them has the wrong seal.
 */
const sealOf = (folder: string): string =>
  `${hostname()} ${fs.lstatSync(join(folder, '.gitignore'), { bigint: true }).ctimeNs}`;

/** The owner is a file's name, because of two processes that rename a file only one succeeds. */
const ownerFile = ({ pid, start }: Identity) => `owner-${pid}-${start}`;

function ownerIn(folder: string): Identity {
  const [, pid, start = ''] = /^owner-(\d+)-(\w*)$/m.exec(fs.readdirSync(folder).join('\n')) ?? [];
  return { pid: Number(pid), start };
}

export type State =
  | { kind: 'none' | 'foreign' }
  /** `abandoned` is a command that has died and left none of its changes. */
  | { kind: 'running' | 'interrupted' | 'abandoned'; entry: Entry; owner: Identity };

export class Journal {
  private readonly folder: string;

  constructor(private readonly root: string) {
    this.folder = join(root, JOURNAL_FOLDER);
  }

  copyOf = (index: number): string => join(this.folder, `${index}.before`);

  /** A command that ends while we look can seem to have died, so that is looked at twice. */
  state(): State {
    const first = this.look();
    return first.kind === 'none' || first.kind === 'running' ? first : this.look();
  }

  private look(): State {
    const { folder, root } = this;
    const exists = () => fs.existsSync(join(folder, 'journal.json'));
    if (!exists()) return { kind: 'none' };
    try {
      const { seal, ...fields } = peekJson(join(folder, 'journal.json'));
      if (seal !== sealOf(folder)) return { kind: 'foreign' };
      const [entry, owner] = [fields as unknown as Entry, ownerIn(folder)];
      if (owner.pid !== process.pid && isRunning(owner)) return { kind: 'running', entry, owner };
      const isAsItWas = ({ file, ours }: FileRecord) =>
        ours[0] === digestOf(readBytes(resolve(root, file), LOCKFILE_LIMIT));
      return {
        kind: changedIn(entry).every(isAsItWas) ? 'abandoned' : 'interrupted',
        entry,
        owner,
      };
    } catch {
      // Its command may have ended while we read.
      return { kind: exists() ? 'foreign' : 'none' };
    }
  }

  private write(folder: string, entry: Entry): void {
    const text = JSON.stringify({ ...entry, pid: process.pid, seal: sealOf(folder) });
    writeAtomically(join(folder, 'journal.json'), text);
  }

  save = (entry: Entry): void => this.write(this.folder, entry);

  /** Makes the folder whole under another name, and gives it its own in one step. */
  private create(entry: Entry): boolean {
    const draft = `${this.folder}-${process.pid}`;
    try {
      fs.rmSync(draft, { recursive: true, force: true });
      writeAtomically(join(draft, '.gitignore'), '*\n');
      writeAtomically(join(draft, ownerFile(identityOf(process.pid))), '');
      this.write(draft, entry);
      fs.renameSync(draft, this.folder);
      return true;
    } catch (error) {
      const wasTaken = ['ENOTEMPTY', 'EEXIST'].includes((error as { code: string }).code);
      if (wasTaken || fs.lstatSync(this.folder, { throwIfNoEntry: false })) return false;
      throw error instanceof Refusal ? error : new Refusal(`cannot write: ${messageOf(error)}`);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  /** Takes the lock from a command that has died, and stops a manager that has outlived it. */
  async takeOver({ entry: { manager }, owner }: { entry: Entry; owner: Identity }): Promise<void> {
    try {
      const [theirs, ours] = [owner, identityOf(process.pid)].map(ownerFile) as [string, string];
      fs.renameSync(join(this.folder, theirs), join(this.folder, ours));
    } catch {
      throw new Busy('another command is changing this project. Wait for it to end.');
    }
    if (manager?.start && isRunning(manager)) await stopTree(manager.pid);
  }

  /** Takes the lock, or says who has it. `command` is how the user runs our commands. */
  async open(entry: Entry, command: () => string): Promise<void> {
    if (this.create(entry)) return;
    const found = this.state();
    if (found.kind === 'abandoned') await this.takeOver(found);
    const state = found.kind === 'abandoned' ? this.state() : found;
    const obstacle = describe(state, command);
    if (obstacle) throw new Busy(obstacle);
    if (state.kind === 'abandoned') this.remove();
    if (this.create(entry)) return;
    throw new Busy(describe(this.state(), command) ?? FOREIGN);
  }

  /** The folder first loses its name, so that the next command can have it at once. */
  remove(): void {
    const aside = `${this.folder}-${process.pid}`;
    let folder = aside;
    try {
      fs.renameSync(this.folder, aside);
    } catch {
      folder = this.folder;
    }
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

const FOREIGN = [
  `${JOURNAL_FOLDER} was not written in this place on this machine, so it is not used. It came with the project, or from a command in another container.`,
  'If no such command is running, look at what has changed in the project, and delete that folder.',
].join('\n');

/** Undefined if nothing is in the way of a command. */
export function describe(state: State, command: () => string): string | undefined {
  if (state.kind === 'foreign') return FOREIGN;
  if (state.kind === 'running')
    return `"${state.entry.command}" is still changing this project, as process ${state.owner.pid}. Wait for it to end.`;
  if (state.kind !== 'interrupted') return undefined;
  const files = changedIn(state.entry).map(({ file }) => file);
  return [
    `"${state.entry.command}" was interrupted before it could finish or undo its changes to ${list(files, 4)}.`,
    `To recover the files as they were: ${command()} recover`,
    `To keep them as they are: delete ${JOURNAL_FOLDER}, and install.`,
  ].join('\n');
}

/** What to tell the user if an earlier command did not get to its end. */
export const unfinishedIn = (root: string, command: () => string): string | undefined =>
  describe(new Journal(root).state(), command);
