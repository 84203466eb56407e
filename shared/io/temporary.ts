// Our folders in the system's temporary one. Whoever makes one clears away those that were left.
import fs from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { sha256 } from '../text/digest';
import { isRunning } from './processes';

const NAME = /^peer-policy-(copy|probe|log)-(\w+)-(\d+)-\w{6}$/;

const DAY = 24 * 60 * 60 * 1000;

/** A container may share the folder, and has process numbers of its own. */
const machine = () => sha256(hostname()).slice(0, 6);

/** It follows no link. What cannot be deleted now is left to a later command. */
export function discard(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    return;
  }
}

function clearAway(parent: string): void {
  for (const name of fs.readdirSync(parent)) {
    const [, kind, madeOn, pid] = NAME.exec(name) ?? [];
    const stats = kind && fs.lstatSync(join(parent, name), { throwIfNoEntry: false });
    if (!stats || stats.uid !== (process.getuid?.() ?? stats.uid)) continue;
    // A log is there to be read after its command has ended.
    const isOrphan =
      kind !== 'log' && madeOn === machine() && !isRunning({ pid: Number(pid), start: '' });
    if (isOrphan || Date.now() - stats.mtimeMs > DAY) discard(join(parent, name));
  }
}

/** Only this user can open it. Returns its real path. */
export function temporaryFolder(kind: 'copy' | 'probe' | 'log', parent = tmpdir()): string {
  const folder = fs.mkdtempSync(join(parent, `peer-policy-${kind}-${machine()}-${process.pid}-`));
  try {
    clearAway(parent);
  } catch {
    // Some systems let nobody list the folder.
  }
  return fs.realpathSync.native(folder);
}
