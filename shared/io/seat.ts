// The commands, as a file in the project, so that a colleague needs nothing installed.
import { join, relative } from 'node:path';
import type { Seat } from '../graph/settings';
import { COPIES_FOLDER } from '../policy/files';
import { shellWord } from '../text/words';
import { checkFile, slashed } from './files';

export const wayFrom =
  (root: string, from = process.cwd()): Seat['wayTo'] =>
  (folder) => {
    const path = slashed(relative(from, join(root, folder))) || '.';
    return /^\.\.?(\/|$)/.test(path) ? path : `./${path}`;
  };

/** How a user in the folder `from` runs our commands. */
export function commandFor(root: string, from = process.cwd(), runtime = 'node'): string {
  // The second is what 0.2.0 copied.
  const isCopied = ['commands', 'index.js'].some((name) =>
    checkFile(join(root, COPIES_FOLDER, name)),
  );
  if (!isCopied) return 'peer-policy';
  const way = wayFrom(root, from)(COPIES_FOLDER);
  // Bun would take a bare name for a script's.
  return `${runtime} ${shellWord(runtime === 'node' ? way.replace(/^\.\//, '') : way)}`;
}

export const seatOf = (root: string, from?: string, runtime?: string): Seat => ({
  command: commandFor(root, from, runtime),
  wayTo: wayFrom(root, from),
});
