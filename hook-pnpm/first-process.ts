// pnpm 12 loads the pnpmfile for every command, in a process that calls only `updateConfig`. It
// starts a second one when it needs the other hooks, and only that one decides on the checksum.
// Where the command line is slow to read, the first leaves a note, and only the second reads it.
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder, readText } from '../shared/io/files';
import { writeAtomically } from '../shared/io/write';

/** Process numbers are used again. A note that is mistaken for ours costs one needless reading. */
const KEPT_MS = 10 * 60_000;

const folder = () => join(cacheFolder(), 'commands');
const isFresh = (file: string) => Date.now() - statSync(file).mtimeMs < KEPT_MS;

/** `command` is the one that pnpm has named, which it does from 12.8. */
export function leaveNote(command = ''): void {
  try {
    mkdirSync(folder(), { recursive: true, mode: 0o700 });
    writeAtomically(join(folder(), String(process.ppid)), command);
    for (const file of readdirSync(folder()).map((name) => join(folder(), name)))
      if (!isFresh(file)) rmSync(file);
  } catch {
    // Without a note the second process has hooks, and shows pnpm the checksum.
  }
}

/** Undefined in the first process. */
export function readNote(): string | undefined {
  const file = join(folder(), String(process.ppid));
  try {
    return isFresh(file) ? readText(file) : undefined;
  } catch {
    return undefined;
  }
}
