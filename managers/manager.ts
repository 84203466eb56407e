// What the standalone command needs to know of a manager. The rest is `Project` and `Dialect`.
import type { Project } from '../shared/commands/project';
import type { Graph } from '../shared/graph/graph';
import type { Outcome, RunOptions } from '../shared/io/process';

interface Traits {
  name: string;
  lockfiles: string[];
  /** A file that only this manager's projects have, for when there is no lockfile yet. */
  settingsFile?: string;
  /**
   * The project's root, where `folder` holds a lockfile or the settings and may be only a part of
   * it.
   */
  rootAbove?(folder: string): string | undefined;
  /** Throws if this version of the manager cannot be served. */
  refuseUnsupported?(root: string, pinnedMajor: number | undefined): void;
}

/** We read its lockfile ourselves. */
interface Read extends Traits {
  /** It does not tell the root's scripts which folder the user is in. */
  hidesFolder?: boolean;
  /** `from` is the folder that the user is in, where that is not the working folder. */
  open(root: string, from?: string): Promise<Project>;
  /**
   * For the guard: the graph that the manager has just installed. The manager has taken this
   * lockfile, so it is never refused as out of date.
   */
  readInstalled?(root: string, from: string): Promise<Graph>;
}

/** Our commands run inside it. */
interface Hosting extends Traits {
  host(
    root: string,
    args: string[],
    options?: Pick<RunOptions, 'inherit' | 'signal'>,
  ): Promise<Outcome>;
}

export type Manager = Read | Hosting;
