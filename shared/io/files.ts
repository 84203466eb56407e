// Reading and writing files: size limits, encodings and atomic replacement.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { Refusal, messageOf } from '../errors';

const MIB = 1024 * 1024;
export const LOCKFILE_LIMIT = 256 * MIB;
const DEFAULT_LIMIT = 16 * MIB;

let reads: Map<string, string> | undefined;

/** Changes whenever the file does. The inode and change time catch a rewrite that keeps the size and modification time. */
function stamp(stats: fs.Stats | undefined): string {
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : 'absent';
}

function stat(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw new Refusal(`cannot read ${path}: ${messageOf(error)}`);
  }
}

export const stampOf = (path: string): string => stamp(stat(path));

/** Runs `work`, and also returns a stamp of every file that it read or looked for. */
export function recordReads<T>(work: () => T): { result: T; stamps: Map<string, string> } {
  const stamps = (reads = new Map<string, string>());
  try {
    return { result: work(), stamps };
  } finally {
    reads = undefined;
  }
}

/** Whether the file exists. Throws if it does and cannot be read within the limit. */
export function checkFile(path: string, limit = DEFAULT_LIMIT): boolean {
  const stats = stat(path);
  reads?.set(path, stamp(stats));
  if (!stats) return false;
  if (!stats.isFile()) throw new Refusal(`cannot read ${path}: it is not a file`);
  if (stats.size > limit)
    throw new Refusal(`${path} is too large: ${Math.ceil(stats.size / MIB)} MiB, and the limit is ${limit / MIB} MiB`);
  return true;
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new Refusal(`cannot read ${path}: ${messageOf(error)}`);
  }
}

export const readBytes = (path: string, limit?: number): Buffer | undefined =>
  checkFile(path, limit) ? reading(path, () => fs.readFileSync(path)) : undefined;

/** UTF-16 is told by its mark, or by the zero half of the ASCII character that these files all start with. */
function encodingOf([first, second]: Buffer): 'utf8' | 'utf16le' | 'utf16be' {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf16be' : 'utf8';
}

function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (encoding !== 'utf16be') return bytes.toString(encoding);
  return Buffer.from(bytes.subarray(0, bytes.length & ~1))
    .swap16()
    .toString('utf16le');
}

const withoutMark = (text: string) => (text.startsWith('\uFEFF') ? text.slice(1) : text);

/** The file's text, or undefined if there is no such file. */
export function readText(path: string, limit?: number): string | undefined {
  if (!checkFile(path, limit)) return undefined;
  // Node reads UTF-8 in one step, and nearly every file is that.
  const text = reading(path, () => fs.readFileSync(path, 'utf8'));
  const mayBeWide = text[0] === '\uFFFD' || text[0] === '\0' || text[1] === '\0';
  return withoutMark(mayBeWide ? decode(reading(path, () => fs.readFileSync(path))) : text);
}

/** Applies `change` to the text in `bytes`, keeping the encoding, the mark and the line ends. */
export function rewrite(bytes: Buffer, change: (text: string) => string): Buffer {
  const whole = decode(bytes);
  const before = withoutMark(whole);
  const crlf = before.includes('\r\n') && !/(?<!\r)\n/.test(before);
  const changed = crlf ? change(before.replaceAll('\r\n', '\n')).replaceAll('\n', '\r\n') : change(before);
  const after = whole.slice(0, whole.length - before.length) + changed;
  const encoding = encodingOf(bytes);
  return encoding === 'utf16be' ? Buffer.from(after, 'utf16le').swap16() : Buffer.from(after, encoding);
}

/** Replaces the file in one step. A symbolic link stays a link, and the mode is kept. */
export function writeAtomically(path: string, content: string | Buffer): void {
  const stats = stat(path);
  const target = stats ? fs.realpathSync(path) : path;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    fs.mkdirSync(dirname(target), { recursive: true });
    try {
      fs.writeFileSync(temporary, content);
      if (stats) fs.chmodSync(temporary, stats.mode);
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw new Refusal(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/** `start` and every folder above it, nearest first. */
export function ancestors(start: string): string[] {
  const folders = [start];
  for (let folder = start; dirname(folder) !== folder;) folders.push((folder = dirname(folder)));
  return folders;
}

/** The nearest folder, from `start` upwards, that holds one of `names`. */
export const findUp = (start: string, ...names: string[]): string | undefined =>
  ancestors(start).find((folder) => names.some((name) => fs.existsSync(join(folder, name))));

/** Paths in reports and lockfiles use `/` on every platform. */
export const slashed = (path: string): string => path.replaceAll('\\', '/');

export function refuseConflicts(file: string, text: string, cure: string): void {
  const marker = text.includes('<<<<<<<') ? text.search(/^<{7}( |\r?$)/m) : -1;
  if (marker >= 0) throw new Refusal(`${file}:${positionOf(text, marker).line}:1: the file has a merge conflict. ${cure}`);
}

export function positionOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let next; (next = text.indexOf('\n', start)) >= 0 && next < offset; start = next + 1) line++;
  return { line, column: offset - start + 1 };
}
