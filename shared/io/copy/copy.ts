// A private copy of the project, in which the manager is asked. What the manager may write is copied,
// and all else is linked. docs/architecture.md has the layout.
import fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Place } from '../../graph/settings';
import { ensure, groupBy } from '../../text/collections';
import { setValues } from '../../text/edit';
import { decode, rewrite, withoutMark } from '../../text/encoding';
import { Refusal, messageOf } from '../../text/errors';
import { dataAt, meaningOf } from '../../text/meaning';
import { type Rewrite, areSame } from '../changes/journal';
import { LOCKFILE_LIMIT, ancestors, cacheFolder, isWithin, readBytes, slashed } from '../files';
import { type Control, type Outcome, type RunOptions, failedInstall, runManager } from '../process';
import { temporaryFolder } from '../temporary';
import { type LocalPath, localPathsIn, withPaths } from './local-paths';
import { Mirror } from './mirror';
import { topOf } from './paths';
import { Secrets } from './secrets';

/** What a manager needs of a copy. Paths are from the project's root, and need not exist. */
export interface Needs {
  manager: string;
  /** Manifests, settings and scripts that it writes, or finds its way by. */
  files: string[];
  lockfiles: string[];
  /** Its own records, which it needs, and which are never written to the project. */
  records?: string[];
  /** Folders to which it adds files, or from which it deletes them. */
  folders?: string[];
  /** What it would write, and need not read. */
  without?: string[];
  /**
   * It hashes a `file:` folder as it finds it, links and all, and records an absolute path as it is
   * written. The others read only the manifest, and record the way there from the project.
   */
  packsFolders?: boolean;
}

export interface Change extends Place {
  /** The value that was planned with. Absent for a new line. */
  from?: string;
  to: string;
}

/** What a manager looks for in the folders above a project. */
const SETTINGS =
  /^(package\.json|pnpm-workspace\.yaml|\.yarnrc\.yml|\.npmrc|\.tool-versions|\.nvmrc|\.node-version)$/;

const LARGEST_STAND_IN = 1024 * 1024;

/** Anybody may leave settings in /tmp, and the manager would take them for the project's. */
function makeBase(): string {
  const strays = ['package.json', 'pnpm-workspace.yaml', '.yarnrc.yml', 'node_modules'];
  const hasStrays = (folder: string) =>
    folder !== homedir() && strays.some((name) => fs.existsSync(join(folder, name)));
  if (!ancestors(tmpdir()).slice(0, -1).some(hasStrays)) return temporaryFolder('copy');
  fs.mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
  return temporaryFolder('copy', cacheFolder());
}

/** A graph that was read in a copy may go on reading there, so a copy lasts until the command ends. */
const mirrors = new Set<Mirror>();
process.once('exit', () => mirrors.forEach((mirror) => mirror.remove()));

/** Paths are from the project's root. A file reads as it would in the project. */
export class Copy {
  /** The project's root, in the copy. */
  readonly root: string;
  /** The same in the project itself, with every link followed. */
  private readonly home: string;
  private readonly base: string;
  private readonly mirror: Mirror;
  private readonly secrets = new Secrets();
  /** The files that are real in the copy, with what each held in the project. */
  private readonly taken = new Map<string, Buffer | undefined>();
  /** Absolute paths as they are written, each with the one that leads there in the copy. */
  private readonly moved = new Map<string, string>();
  private readonly archives = new Set<string>();

  constructor(
    home: string,
    private readonly needs: Needs,
    readonly control: Control,
  ) {
    try {
      this.base = makeBase();
      this.mirror = new Mirror(this.base, (path) => this.standIn(path));
      mirrors.add(this.mirror);
      this.home = this.mirror.open(home);
      this.root = this.mirror.placeOf(this.home);
      this.build();
    } catch (error) {
      throw this.failure(error);
    }
  }

  private failure(error: unknown): Refusal {
    if (error instanceof Refusal) return error;
    return new Refusal(
      `${this.needs.manager} could not be asked, because the project could not be copied to a temporary folder: ${messageOf(error)}`,
    );
  }

  private original = (file: string) =>
    ensure(this.taken, file, () => readBytes(resolve(this.home, file), LOCKFILE_LIMIT));

  /** Adds the manifest of each folder that a file names, and of each folder that those name. */
  private followPaths(files: Set<string>): LocalPath[] {
    const found: LocalPath[] = [];
    for (const file of files) {
      const bytes = this.original(file);
      if (!bytes || !/\.(json5?|ya?ml)$/.test(file)) continue;
      const starts = [dirname(resolve(this.home, file)), this.home];
      for (const local of localPathsIn(withoutMark(decode(bytes)), starts)) {
        found.push(local);
        if (local.isArchive) this.archives.add(local.path);
        else files.add(slashed(relative(this.home, join(local.path, 'package.json'))));
      }
    }
    return found;
  }

  private build(): void {
    const { home, mirror, needs } = this;
    const files = new Set(needs.files);
    const locals = this.followPaths(files);
    if (needs.packsFolders) {
      const packed = locals.flatMap(({ protocol = 'file', path, isArchive, isFixed }) =>
        protocol !== 'file' || isArchive || isFixed || isWithin(fs.realpathSync(path), home)
          ? []
          : path,
      );
      for (const path of new Set(packed.sort())) mirror.fill(path);
    } else {
      for (const { written, path } of locals.filter(({ isFixed }) => isFixed))
        this.moved.set(written, slashed(mirror.placeOf(path)));
    }
    for (const path of this.archives) mirror.open(dirname(path));
    for (const folder of needs.folders ?? []) mirror.open(resolve(home, folder));
    for (const file of needs.without ?? []) mirror.vacate(resolve(home, file));
    for (const file of [...files, ...needs.lockfiles]) this.put(file, this.original(file));
    for (const file of needs.records ?? [])
      this.put(file, readBytes(resolve(home, file), LOCKFILE_LIMIT));
    mirror.liftModules(home);
    mirror.linkTheRest();
  }

  /** Where files cannot be linked. Of the folders above the project, only settings are copied. */
  private standIn(path: string): Buffer | undefined {
    try {
      const isWanted = isWithin(this.home, path) || SETTINGS.test(basename(path));
      const limit = this.archives.has(path) ? LOCKFILE_LIMIT : isWanted ? LARGEST_STAND_IN : 0;
      const bytes = limit > 0 ? readBytes(path, limit) : undefined;
      return bytes && this.disguised(path, bytes);
    } catch {
      return undefined;
    }
  }

  private disguised(file: string, bytes: Buffer): Buffer {
    if (this.archives.has(file)) return bytes;
    if (this.moved.size === 0 && !Secrets.mayBeIn(file)) return bytes;
    return rewrite(bytes, (text) => withPaths(this.secrets.hide(file, text), this.moved));
  }

  read(file: string): Buffer | undefined {
    const bytes = readBytes(this.placeOf(file), LOCKFILE_LIMIT);
    if (!bytes || (this.moved.size === 0 && !Secrets.mayBeIn(file))) return bytes;
    const back = new Map(Array.from(this.moved, ([written, moved]) => [moved, written]));
    return rewrite(bytes, (text) => withPaths(this.secrets.reveal(text), back));
  }

  private put(file: string, content: Buffer | undefined): void {
    const place = this.mirror.vacate(resolve(this.home, file));
    if (content) fs.writeFileSync(place, this.disguised(file, content), { flag: 'wx' });
  }

  /** Without `content`, the file is deleted. */
  write(file: string, content: string | Buffer | undefined): void {
    this.original(file);
    try {
      this.put(file, typeof content === 'string' ? Buffer.from(content) : content);
      this.mirror.linkTheRest();
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** A file that does not exist reads as empty. */
  edit(file: string, change: (text: string) => string): void {
    this.write(file, rewrite(this.read(file) ?? Buffer.alloc(0), change));
  }

  /** Sets values, unless one is no longer what was planned with. */
  set(changes: Change[]): void {
    // Values that replace others go together, because they may share a YAML anchor.
    for (const batch of groupBy(changes, (one) => (one.from === undefined ? one : one.file))) {
      const [{ file }] = batch;
      this.edit(file, (text) => {
        const data = meaningOf(file, text);
        const stale = batch.find(
          ({ keys, from }) => from !== undefined && dataAt(data, keys) !== from,
        );
        if (!stale) return setValues(file, text, batch);
        throw new Refusal(
          `${stale.keys.join(' › ')} in ${file} was changed meanwhile, and is no longer "${stale.from}".`,
        );
      });
    }
  }

  /** Puts files back as they were in the project. */
  restore(files: string[]): void {
    for (const file of files) this.write(file, this.original(file));
  }

  /** Every file that was taken from the project, as it was there and as it is here. */
  files = (): Rewrite[] =>
    Array.from(this.taken, ([file, before]) => ({
      file,
      before,
      after: this.read(file),
      isGenerated: this.needs.lockfiles.includes(file),
    }));

  changed = (): string[] =>
    this.files().flatMap(({ file, before, after }) => (areSame(before, after) ? [] : file));

  /** Runs the manager for its answer alone. Whatever it writes is put back. */
  async trying<T>(work: () => Promise<T>): Promise<T> {
    const files = this.files();
    const result = await work();
    for (const { file, after } of files) this.write(file, after);
    return result;
  }

  /** Where a path of the project's, or any other, is in the copy. */
  placeOf = (path: string): string => this.mirror.placeOf(resolve(this.home, path));

  /** Runs the manager. What it prints names the project's own paths. */
  async run(command: string[], { env, ...rest }: Partial<RunOptions> = {}): Promise<Outcome> {
    const variables = { ...this.secrets.variables, ...env };
    const outcome = await runManager(command, {
      cwd: this.root,
      ...this.control,
      env: variables,
      ...rest,
    });
    const output = outcome.output.replaceAll(this.root, () => this.home);
    return { ...outcome, output: output.replaceAll(topOf(this.base), '') };
  }

  /** The same, and throws with the manager's own account if it fails. */
  async install(command: string[], env?: Record<string, string>): Promise<void> {
    const { status, output } = await this.run(command, { env });
    if (status !== 0) throw failedInstall(output);
  }

  remove(): void {
    if (mirrors.delete(this.mirror)) this.mirror.remove();
  }
}
