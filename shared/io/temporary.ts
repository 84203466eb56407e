// Our folders in the system's temporary one. Whoever makes one clears away those that were left.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { sha256 } from '../text/digest';
import { quietly } from '../text/errors';
import { isRunning } from './processes';

const NAME = /^peer-policy-(copy|probe|log|done)-(\w+)-(\d+)-\w{6}$/;

const DAY = 24 * 60 * 60 * 1000;

/** A container may share the folder, and has process numbers of its own. */
const machine = () => sha256(hostname()).slice(0, 6);

/** It follows no link. What cannot be deleted now is left to a later command. */
export const discard = (folder: string): void =>
  quietly(() => fs.rmSync(folder, { recursive: true, force: true }));

/** The same, in a process of its own. Deleting thousands of links can take a second. */
export function discardLater(folder: string): void {
  const [cwd, done] = [dirname(folder), basename(folder).replace('-copy-', '-done-')];
  const script = `require('fs').rmSync('${done}', { recursive: true, force: true })`;
  const env = { ...process.env, NODE_OPTIONS: '' };
  try {
    fs.renameSync(folder, join(cwd, done));
    spawn(process.execPath, ['-e', script], {
      cwd,
      env,
      detached: true,
      stdio: 'ignore',
      windowsHide: true,
    })
      .on('error', () => discard(join(cwd, done)))
      .unref();
  } catch {
    discard(folder);
  }
}

function clearAway(parent: string): void {
  for (const name of fs.readdirSync(parent)) {
    const [, kind = '', madeOn, pid] = NAME.exec(name) ?? [];
    const stats = kind && fs.lstatSync(join(parent, name), { throwIfNoEntry: false });
    if (!stats || stats.uid !== (process.getuid?.() ?? stats.uid)) continue;
    // A log is there to be read after its command has ended, and what is done is being deleted.
    const isOrphan =
      !['log', 'done'].includes(kind) &&
      madeOn === machine() &&
      !isRunning({ pid: Number(pid), start: '' });
    if (isOrphan || Date.now() - stats.mtimeMs > DAY) discard(join(parent, name));
  }
}

/** Only this user can open it. Returns its real path. */
export function temporaryFolder(kind: 'copy' | 'probe' | 'log', parent = tmpdir()): string {
  const folder = fs.mkdtempSync(join(parent, `peer-policy-${kind}-${machine()}-${process.pid}-`));
  // Some systems let nobody list the folder.
  quietly(() => clearAway(parent));
  return fs.realpathSync.native(folder);
}
