// A passing verdict, remembered by everything that it depended on, so that a repeat install need
// not read the lockfile.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ignoredPeers, modeOf, today } from '../policy/switches';
import { stampOf } from './files';
import { writeAtomically } from './write';

export interface Memory {
  circumstances: string;
  /** Every file that was read or looked for, with its stamp. */
  files: [string, string][];
  /** A file that is known by its content instead. It is stored after the line that has the rest. */
  copy?: { path: string; bytes: Buffer };
  notice: string;
  /** What else its caller had worked out from those files. */
  facts?: unknown;
}

// npm takes any change to node_modules itself for a reason to scan it again.
export const noteIn = (root: string, name: string): string =>
  join(root, 'node_modules', '.cache', 'peer-policy', name);

/** A command that makes no node_modules must not get one from us. */
export const mayLeaveNote = (root: string, willInstall: boolean): boolean =>
  willInstall || existsSync(join(root, 'node_modules'));

const fileIn = (root: string) => noteIn(root, 'verdict');

/**
 * What a verdict depends on besides the project's files. The running file stands for our version.
 */
export const circumstancesOf = (root: string, ...more: unknown[]): string =>
  JSON.stringify([
    root,
    stampOf(__filename),
    today(),
    modeOf(process.env),
    ignoredPeers(process.env),
    ...more,
  ]);

export const stillHolds = (memory: Memory, circumstances: string): boolean =>
  memory.circumstances === circumstances &&
  memory.files.every(([path, stamp]) => stampOf(path) === stamp) &&
  (!memory.copy || readFileSync(memory.copy.path).equals(memory.copy.bytes));

// Memory is only a shortcut: if it cannot be read or written, the lockfile is judged.
export function recall(root: string, circumstances: string): Memory | undefined {
  try {
    const stored = readFileSync(fileIn(root));
    const end = stored.indexOf('\n');
    const memory = JSON.parse(stored.toString('utf8', 0, end)) as Memory;
    if (memory.copy) memory.copy.bytes = stored.subarray(end + 1);
    return stillHolds(memory, circumstances) && typeof memory.notice === 'string'
      ? memory
      : undefined;
  } catch {
    return undefined;
  }
}

export function remember(root: string, memory: Memory, willInstall = false): void {
  try {
    if (!mayLeaveNote(root, willInstall)) return;
    const { copy } = memory;
    const line = Buffer.from(
      `${JSON.stringify({ ...memory, copy: copy && { path: copy.path } })}\n`,
    );
    writeAtomically(fileIn(root), copy ? Buffer.concat([line, copy.bytes]) : line);
  } catch {
    return;
  }
}
