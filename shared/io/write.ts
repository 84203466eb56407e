// Replacing a file's content and nothing else about it.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { Refusal, messageOf } from '../text/errors';
import { ancestors } from './files';

type Owner = Pick<fs.Stats, 'uid' | 'gid'>;

/** False if we may not. */
export function setOwner(path: string, { uid, gid }: Owner): boolean {
  try {
    const now = fs.statSync(path);
    if (now.uid !== uid || now.gid !== gid) fs.chownSync(path, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** What root creates in somebody's project, as in a dev container, is to be theirs. */
function handOver(path: string): void {
  if (process.getuid?.() === 0) setOwner(path, fs.statSync(dirname(path)));
}

function makeFolder(folder: string): void {
  for (const missing of ancestors(folder)
    .filter((one) => !fs.existsSync(one))
    .reverse()) {
    fs.mkdirSync(missing, { recursive: true });
    handOver(missing);
  }
}

function replace(path: string, content: string | Buffer): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats && fs.lstatSync(path, { throwIfNoEntry: false }))
    throw new Error('it is a link that leads nowhere');
  const target = stats ? fs.realpathSync(path) : path;
  const temporary = `${target}.${process.pid}.tmp`;
  makeFolder(dirname(target));
  try {
    fs.writeFileSync(temporary, content, { mode: stats?.mode });
    if (!stats) handOver(temporary);
    // A new file would leave the other hard links behind, or could not be given to the owner.
    if (stats && (stats.nlink > 1 || !setOwner(temporary, stats)))
      return fs.writeFileSync(target, content);
    if (stats) fs.chmodSync(temporary, stats.mode);
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** In one step where it can be. Links stay links, and the owner and the mode are kept. */
export function writeAtomically(path: string, content: string | Buffer): void {
  try {
    replace(path, content);
  } catch (error) {
    throw new Refusal(`cannot write ${path}: ${messageOf(error)}`);
  }
}
