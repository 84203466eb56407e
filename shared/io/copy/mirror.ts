// The file system made again in a private folder, out of links. A folder becomes a real one when
// something in it is to be replaced, so a write never goes through a link.
import fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { ensure } from '../../text/collections';
import { quietly } from '../../text/errors';
import { ancestors, cacheFolder } from '../files';
import { discard, discardLater, temporaryFolder } from '../temporary';
import { placeIn } from './paths';

const MODULES = 'node_modules';

/** Of links to delete. */
const MOST_TO_WAIT_FOR = 1000;

/** Where the managers keep their records of an install. */
const KEEPS_RECORDS = /[\\/]node_modules([\\/][.@][^\\/]*)?$/;

/** A path may be written in another case than its entry has. */
const folded = (path: string) => (process.platform === 'linux' ? path : path.toLowerCase());

const lstat = (path: string) => quietly(() => fs.lstatSync(path, { throwIfNoEntry: false }));

const isFolder = (path: string): boolean => fs.existsSync(path) && fs.statSync(path).isDirectory();

/** Where a link leads in the end. Undefined for anything else, and for a link that leads nowhere. */
const targetOf = (path: string) =>
  lstat(path)?.isSymbolicLink() && fs.existsSync(path) ? fs.realpathSync(path) : undefined;

/** None if it is new, or one that we may only pass through. */
const entriesOf = (folder: string) =>
  quietly(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];

/** Anybody may leave settings in /tmp, and the manager would take them for the project's. */
function makeBase(): string {
  const strays = ['package.json', 'pnpm-workspace.yaml', '.yarnrc.yml', MODULES];
  const hasStrays = (folder: string) =>
    folder !== homedir() && strays.some((name) => fs.existsSync(join(folder, name)));
  if (!ancestors(tmpdir()).slice(0, -1).some(hasStrays)) return temporaryFolder('copy');
  fs.mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
  return temporaryFolder('copy', cacheFolder());
}

/** A graph that was read in a copy may go on reading there, so one lasts until the command ends. */
const standing = new Set<Mirror>();
process.once('exit', () => standing.forEach((mirror) => mirror.remove()));

export class Mirror {
  /** The real path of each folder that has been opened. */
  private readonly opened = new Map<string, string>();
  /** What has a place of its own, or is left out. */
  private readonly placed = new Set<string>();
  private readonly unlinked: string[] = [];
  /** Windows lets anybody link a folder, but a file only in Developer Mode. */
  private linksFiles = true;
  private links = 0;

  readonly base = makeBase();
  /** Gives what to put in a file's place where it cannot be linked, if anything. */
  standIn: (path: string) => Buffer | undefined = () => undefined;

  constructor() {
    this.placed.add(folded(this.base));
    standing.add(this);
  }

  placeOf = (path: string): string => placeIn(this.base, path);

  /** False where that is not allowed. */
  private linkFile(target: string, place: string): boolean {
    try {
      if (this.linksFiles) fs.symlinkSync(target, place, 'file');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EPERM') throw error;
      this.linksFiles = false;
    }
    return this.linksFiles;
  }

  private linkEntry(path: string, entry: fs.Dirent): void {
    const place = this.placeOf(path);
    this.links++;
    if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path)))
      return fs.symlinkSync(path, place, 'junction');
    const content = this.linkFile(path, place) ? undefined : this.standIn(path);
    if (content) fs.writeFileSync(place, content, { flag: 'wx' });
  }

  /** Links all that has no place of its own, in the folders that were opened since the last time. */
  linkTheRest(): void {
    for (const folder of this.unlinked.splice(0)) {
      for (const entry of entriesOf(folder)) {
        const path = join(folder, entry.name);
        if (entry.name !== MODULES && !this.placed.has(folded(path))) this.linkEntry(path, entry);
      }
    }
  }

  remove(): void {
    if (standing.delete(this)) (this.links > MOST_TO_WAIT_FOR ? discardLater : discard)(this.base);
  }

  /** The path with the folders above it opened, and every link among them followed. */
  private reach(path: string): string {
    const real = dirname(path) === path ? path : join(this.open(dirname(path)), basename(path));
    this.placed.add(folded(real));
    return real;
  }

  /** Makes it a real folder, without its node_modules. Returns the original's real path. */
  open(folder: string): string {
    return ensure(this.opened, folder, () => {
      const path = this.reach(folder);
      const [target, place] = [targetOf(path), this.placeOf(path)];
      const real = target ? this.open(target) : path;
      if (lstat(place)?.isSymbolicLink()) fs.unlinkSync(place);
      if (target) fs.symlinkSync(this.placeOf(real), place, 'junction');
      else if (fs.mkdirSync(place, { recursive: true }) && !KEEPS_RECORDS.test(path))
        this.unlinked.push(path);
      return real;
    });
  }

  /** Leaves a file or a folder out. Returns the place where something else may be put for it. */
  vacate(file: string): string {
    const path = this.reach(file);
    const [target, place] = [targetOf(path), this.placeOf(path)];
    if (lstat(place)) fs.rmSync(place, { recursive: true });
    if (!target || !this.linksFiles) return place;
    // A link stays one, because Node resolves a script's `require` from where it leads.
    const real = this.vacate(target);
    if (!isFolder(target)) return this.linkFile(real, place) ? real : place;
    fs.symlinkSync(real, place, 'junction');
    return real;
  }

  /** Without `content`, the file is absent. */
  put(file: string, content: Buffer | undefined): void {
    const place = this.vacate(file);
    if (content) fs.writeFileSync(place, content, { flag: 'wx' });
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
