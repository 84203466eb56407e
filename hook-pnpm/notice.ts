// The one line of a passing install.
import { statSync } from 'node:fs';
import { readText } from '../shared/io/files';
import { mayLeaveNote, noteIn } from '../shared/io/memory';
import { printTo } from '../shared/io/print';
import { writeAtomically } from '../shared/io/write';
import { runsInsidePnpm } from './pnpm-process';

/** A container gives each run the same process number, so the number alone does not tell. */
const SAME_INSTALL_MS = 60_000;

function isRepeated(root: string, notice: string, willInstall: boolean): boolean {
  const file = noteIn(root, 'told');
  const told = `${process.ppid} ${notice}`;
  try {
    if (readText(file) === told && Date.now() - statSync(file).mtimeMs < SAME_INSTALL_MS)
      return true;
    if (mayLeaveNote(root, willInstall)) writeAtomically(file, told);
  } catch {
    // Then it is said twice.
  }
  return false;
}

/** pnpm 12 loads the pnpmfile in several processes, and each comes to the same verdict. */
export function tellOnce(root: string, notice: string, willInstall: boolean): void {
  if (runsInsidePnpm() || !isRepeated(root, notice, willInstall)) printTo(2, notice);
}
