// The part of a manager's output that says why it failed.
import fs from 'node:fs';
import { join } from 'node:path';
import { withoutSecrets } from '../text/secrets';
import { temporaryFolder } from './temporary';

/** Yarn reports each package that it fetches, and pnpm and Bun their progress. */
const PROGRESS = /YN0013: .*(cache|added)|^Progress: |^Packages: |^[+-]+$|^Resolving dependencies$/;

/** Yarn's errors have no word in common, so there the warnings and the frame are told apart. */
const ERROR =
  /\b(ERR_\w+|ELIFECYCLE|[Ee]rror\b|ERR!|ERROR)|YN0(?!000|002|007|013|019|032|06\d|08[5-8])/;

const SHOWN = { fromTheError: 25, last: 10 };

function saved(text: string): string | undefined {
  try {
    const file = join(temporaryFolder('log'), 'output.log');
    fs.writeFileSync(file, text);
    return file;
  } catch {
    return undefined;
  }
}

/** Indented. Where lines are left out, it names a file that has them all. */
export function excerptOf(output: string): string {
  const text = withoutSecrets(output, process.env);
  const lines = text.split(/\r?\n/).filter((line) => line.trim() && !PROGRESS.test(line));
  const isShort = lines.length <= SHOWN.fromTheError + SHOWN.last;
  const first = Math.max(
    0,
    lines.findIndex((line) => ERROR.test(line)),
  );
  const isShown = (index: number) =>
    isShort ||
    (index >= first && index < first + SHOWN.fromTheError) ||
    index >= lines.length - SHOWN.last;
  const shown = lines.flatMap((line, index) => {
    if (isShown(index)) return line;
    return index === 0 || isShown(index - 1) ? '…' : [];
  });
  const file = isShort ? undefined : saved(text);
  const excerpt = shown.map((line) => `  ${line}`).join('\n');
  return file ? `${excerpt}\nThe whole output is in ${file}` : excerpt;
}
