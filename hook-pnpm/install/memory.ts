// A passing verdict, remembered by everything that it depended on, so that a repeat install need not read the lockfile.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stampOf, writeAtomically } from '../../shared/io/files';
import { ignoredPeers, modeOf, today } from '../../shared/policy/switches';

export interface Memory {
  circumstances: string;
  /** Every file that was read or looked for, with its stamp. */
  files: [string, string][];
  notice: string;
}

const fileIn = (root: string) => join(root, 'node_modules', '.peer-policy-verdict.json');

/** What a verdict depends on besides the project's files. The hook's own file stands for its version. */
export const circumstances = (root: string): string =>
  JSON.stringify([root, stampOf(__filename), today(), modeOf(process.env), ignoredPeers(process.env)]);

export const stillHolds = (root: string, memory: Memory): boolean =>
  memory.circumstances === circumstances(root) && memory.files.every(([path, stamp]) => stampOf(path) === stamp);

// Memory is only a shortcut: if it cannot be read or written, the lockfile is judged.
export function recall(root: string): Memory | undefined {
  try {
    const memory = JSON.parse(readFileSync(fileIn(root), 'utf8')) as Memory;
    return stillHolds(root, memory) && typeof memory.notice === 'string' ? memory : undefined;
  } catch {
    return undefined;
  }
}

export function remember(root: string, memory: Memory): void {
  try {
    // An install that makes no node_modules must not get one from us.
    if (existsSync(join(root, 'node_modules'))) writeAtomically(fileIn(root), JSON.stringify(memory));
  } catch {
    return;
  }
}
