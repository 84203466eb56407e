// The commands, as a file in the project, so that a colleague needs nothing installed.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Seat } from '../graph/settings';
import { COPIES_FOLDER } from '../policy/files';
import { shellWord } from '../text/words';
import { bundled, checkFile, slashed } from './files';

const LAUNCHER = `${COPIES_FOLDER}/index.js`;
const COMMANDS = `${COPIES_FOLDER}/commands.cjs`;

/** `import()` works whether or not the project's "type" makes this file an ES module. */
const LAUNCH = `// Runs peer-policy's commands: node .peer-policy --help\nimport("./commands.cjs");\n`;

export const wayFrom =
  (root: string, from = process.cwd()): Seat['wayTo'] =>
  (folder) => {
    const path = slashed(relative(from, join(root, folder))) || '.';
    return /^\.\.?(\/|$)/.test(path) ? path : `./${path}`;
  };

/** How a user in the folder `from` runs our commands. */
export function commandFor(root: string, from = process.cwd(), runtime = 'node'): string {
  if (!checkFile(join(root, LAUNCHER))) return 'peer-policy';
  const way = wayFrom(root, from)(COPIES_FOLDER);
  // Bun would take a bare name for a script's.
  return `${runtime} ${shellWord(runtime === 'node' ? way.replace(/^\.\//, '') : way)}`;
}

export const seatOf = (root: string, from?: string, runtime?: string): Seat => ({
  command: commandFor(root, from, runtime),
  wayTo: wayFrom(root, from),
});

/** Returns the files to commit. */
export function copyCommands(transaction: {
  write(file: string, content: string | Buffer): void;
}): string[] {
  transaction.write(LAUNCHER, LAUNCH);
  transaction.write(COMMANDS, readFileSync(bundled('commands.cjs')));
  return [LAUNCHER, COMMANDS];
}
