// The file system made again in a private folder, out of links. A folder becomes a real one when
// something in it is to be replaced, so a write never goes through a link.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ensure } from '../../text/collections';
import { ancestors } from '../files';
import { placeIn } from './paths';

const MODULES = 'node_modules';

/** Where the managers keep their records of an install. */
const KEEPS_RECORDS = /[\\/]node_modules([\\/][.@][^\\/]*)?$/;

function lstat(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFolder = (path: string): boolean =>
  fs.existsSync(path) && fs.statSync(path).isDirectory();

/** Where a link leads in the end. Undefined for anything else, and for a link that leads nowhere. */
const targetOf = (path: string) =>
  lstat(path)?.isSymbolicLink() && fs.existsSync(path) ? fs.realpathSync(path) : undefined;

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // It is new, or one that we may only pass through.
    return [];
  }
}

export class Mirror {
  /** The real path of each folder that has been opened. */
  private readonly opened = new Map<string, string>();
  /** Windows lets anybody link a folder, but a file only in Developer Mode. */
  private linksFiles = true;

  /** `standIn` gives what to put in a file's place where it cannot be linked, if anything. */
  constructor(
    private readonly base: string,
    private readonly standIn: (path: string) => Buffer | undefined,
  ) {}

  placeOf = (path: string): string => placeIn(this.base, path);

  private linkFile(target: string, place: string): void {
    try {
      if (this.linksFiles) return fs.symlinkSync(target, place, 'file');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EPERM') throw error;
      this.linksFiles = false;
    }
    const content = this.standIn(target);
    if (content) fs.writeFileSync(place, content, { flag: 'wx' });
  }

  private unlink(place: string): void {
    if (lstat(place)?.isSymbolicLink()) fs.unlinkSync(place);
  }

  private linkEntries(folder: string): void {
    const home = this.placeOf(folder);
    for (const entry of entriesOf(folder)) {
      const [path, place] = [join(folder, entry.name), join(home, entry.name)];
      if (entry.name === MODULES || path === this.base) continue;
      if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path)))
        fs.symlinkSync(path, place, 'junction');
      else this.linkFile(path, place);
    }
  }

  /** The path with the folders above it opened, and every link among them followed. */
  private reach = (path: string) =>
    dirname(path) === path ? path : join(this.open(dirname(path)), basename(path));

  /** Makes it a real folder of links, without its node_modules. Returns the original's real path. */
  open(folder: string): string {
    return ensure(this.opened, folder, () => {
      const path = this.reach(folder);
      const [target, place] = [targetOf(path), this.placeOf(path)];
      const real = target ? this.open(target) : path;
      this.unlink(place);
      if (target) fs.symlinkSync(this.placeOf(real), place, 'junction');
      else if (fs.mkdirSync(place, { recursive: true }) && !KEEPS_RECORDS.test(path))
        this.linkEntries(path);
      return real;
    });
  }

  /** Leaves a file or a folder out. Returns the place where something else may be put for it. */
  vacate(file: string): string {
    const path = this.reach(file);
    const [target, place] = [targetOf(path), this.placeOf(path)];
    fs.rmSync(place, { recursive: true, force: true });
    // Node resolves a script's `require` from where the link leads.
    if (!target || !this.linksFiles) return place;
    const real = this.vacate(target);
    fs.symlinkSync(real, place, isFolder(target) ? 'junction' : 'file');
    return real;
  }

  /** Copies a folder whole. Nothing in it may have been opened before. */
  fill(folder: string): void {
    const real = fs.realpathSync(folder);
    fs.cpSync(real, this.vacate(folder), { recursive: true, verbatimSymlinks: true });
  }

  /**
   * Links each node_modules at and above `folder` one level higher than it is. A pnpmfile can then
   * load an installed package, and the manager sees none.
   */
  liftModules(folder: string): void {
    for (const one of ancestors(this.open(folder))) {
      const [modules, place] = [join(one, MODULES), join(dirname(this.placeOf(one)), MODULES)];
      if (isFolder(modules) && !lstat(place)) fs.symlinkSync(modules, place, 'junction');
    }
  }
}
