// Reading files, within size limits, and finding them.
import fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, extname, isAbsolute, join, relative } from 'node:path';
import { type Fields, fieldsOf } from '../text/collections';
import { decode, withoutMark } from '../text/encoding';
import { Refusal, messageOf } from '../text/errors';

const MIB = 1024 * 1024;
export const LOCKFILE_LIMIT = 256 * MIB;
const DEFAULT_LIMIT = 16 * MIB;

export interface Reads {
  /** By path. */
  stamps: Map<string, string>;
  copy?: { path: string; bytes: Buffer };
}

let reads: Reads | undefined;

/**
 * Changes whenever the file does. The inode and change time catch a rewrite that keeps the size and
 * modification time.
 */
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

/** For the one file, just read, that its manager writes again even when nothing changes. */
export function recordContent(path: string, text: string): void {
  if (!reads) return;
  reads.stamps.delete(path);
  reads.copy = { path, bytes: Buffer.from(text) };
}

/** For a folder that is listed, or a file that is only looked for. Returns whether it exists. */
export function recordLook(path: string): boolean {
  const exists = fs.existsSync(path);
  reads?.stamps.set(path, exists ? stampOf(path) : 'absent');
  return exists;
}

/** What it returns gains every file that is read or looked for, until it is called again. */
export const recordReads = (): Reads => (reads = { stamps: new Map() });

/** Whether the file exists. Throws if it does and cannot be read within the limit. */
export function checkFile(path: string, limit = DEFAULT_LIMIT): boolean {
  const stats = stat(path);
  reads?.stamps.set(path, stamp(stats));
  if (!stats) return false;
  if (!stats.isFile()) throw new Refusal(`cannot read ${path}: it is not a file`);
  if (stats.size > limit)
    throw new Refusal(
      `${path} is too large: ${Math.ceil(stats.size / MIB)} MiB, and the limit is ${limit / MIB} MiB`,
    );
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

/** The file's text, or undefined if there is no such file. */
export function readText(path: string, limit?: number): string | undefined {
  if (!checkFile(path, limit)) return undefined;
  // Node reads UTF-8 in one step, which is the quickest way for a small file, and nearly every file
  // is that.
  const text = limit === undefined ? reading(path, () => fs.readFileSync(path, 'utf8')) : undefined;
  const mayBeWide =
    text === undefined || text[0] === '\uFFFD' || text[0] === '\0' || text[1] === '\0';
  return withoutMark(mayBeWide ? decode(reading(path, () => fs.readFileSync(path))) : text);
}

/** `start` and every folder above it, nearest first. */
export function ancestors(start: string): string[] {
  const folders = [start];
  for (let folder = start; dirname(folder) !== folder;) folders.push((folder = dirname(folder)));
  return folders;
}

/** Whether `path` is `folder`, or lies below it. */
export const isWithin = (folder: string, path: string): boolean => ancestors(path).includes(folder);

/** The nearest folder, from `start` upwards, that holds one of `names`. */
export const findUp = (start: string, ...names: string[]): string | undefined =>
  ancestors(start).find((folder) => names.some((name) => fs.existsSync(join(folder, name))));

/** Paths in reports and lockfiles use `/` on every platform. */
export const slashed = (path: string): string => path.replaceAll('\\', '/');

export function filesOf(root: string) {
  const repository = findUp(root, '.git') ?? root;
  return {
    read: (file: string) => readText(join(root, file)),
    fromRepository: (file: string) => slashed(relative(repository, join(root, file))),
  };
}

/** Another bundle, beside the one that is running. In dist/ they end in .cjs, and copies do not. */
export const bundled = (name: string): string => join(__dirname, name + extname(__filename));

/** What we keep for the user, outside any project. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  // An empty or relative path would lead into the project.
  const named = [XDG_CACHE_HOME, LOCALAPPDATA].find((path) => path && isAbsolute(path));
  return join(named ?? join(homedir(), '.cache'), 'peer-policy');
}

/** For what is only a hint. It has no fields if the file is absent or is not plain JSON. */
export function peekJson(path: string): Fields {
  try {
    return fieldsOf(JSON.parse(readText(path) ?? '{}'));
  } catch {
    return {};
  }
}
