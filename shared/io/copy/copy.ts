// A private copy of the project, in which the manager is asked. What the manager may write is copied,
// and all else is linked. docs/architecture.md has the layout.
import { resolve } from 'node:path';
import type { Place } from '../../graph/settings';
import { ensure, groupBy } from '../../text/collections';
import { setValues } from '../../text/edit';
import { rewrite } from '../../text/encoding';
import { Refusal, messageOf } from '../../text/errors';
import { dataAt, meaningOf } from '../../text/meaning';
import { type Rewrite, areSame } from '../changes/journal';
import { LOCKFILE_LIMIT, readBytes } from '../files';
import { type Control, type Outcome, type RunOptions, refuseFailed, runManager } from '../process';
import { Disguise } from './disguise';
import { type Needs, furnish } from './furnish';
import { Mirror } from './mirror';
import { topOf } from './paths';

export interface Change extends Place {
  /** The value that was planned with. Absent for a new line. */
  from?: string;
  to: string;
}

/** Paths are from the project's root. A file reads as it would in the project. */
export class Copy {
  /** The project's root, in the copy. */
  readonly root: string;
  /** The same in the project itself, with every link followed. */
  private readonly home: string;
  private readonly mirror: Mirror;
  private readonly disguise = new Disguise();
  /** The files that are real in the copy, with what each held in the project. */
  private readonly taken = new Map<string, Buffer | undefined>();

  constructor(
    home: string,
    private readonly needs: Needs,
    readonly control: Control,
  ) {
    try {
      this.mirror = new Mirror();
      this.home = this.mirror.open(home);
      this.root = this.mirror.placeOf(this.home);
      const { mirror, disguise, take } = this;
      furnish({ home: this.home, mirror, disguise, take }, needs);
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

  private take = (file: string) =>
    ensure(this.taken, file, () => readBytes(resolve(this.home, file), LOCKFILE_LIMIT));

  read(file: string): Buffer | undefined {
    const bytes = readBytes(this.placeOf(file), LOCKFILE_LIMIT);
    return bytes && this.disguise.off(file, bytes);
  }

  /** Without `content`, the file is deleted. */
  write(file: string, content: string | Buffer | undefined): void {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    this.take(file);
    try {
      this.mirror.put(resolve(this.home, file), bytes && this.disguise.on(file, bytes));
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
    for (const file of files) this.write(file, this.take(file));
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
    const variables = { ...this.disguise.variables, ...env };
    const outcome = await runManager(command, {
      cwd: this.root,
      ...this.control,
      env: variables,
      ...rest,
    });
    const output = outcome.output.replaceAll(this.root, () => this.home);
    return { ...outcome, output: output.replaceAll(topOf(this.mirror.base), '') };
  }

  /** The same, and throws with the manager's own account if it fails. */
  async install(command: string[], env?: Record<string, string>): Promise<void> {
    refuseFailed(await this.run(command, { env }));
  }

  remove(): void {
    this.mirror.remove();
  }
}
