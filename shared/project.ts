// What the commands need from a package manager. Each manager's folder implements it once.
import type { Graph } from './graph/graph';
import type { Transaction } from './io/transaction';
import type { Registry } from './repair/registry';

export interface Project {
  root: string;
  /** Reads the lockfile as it is now. Refuses one that is absent, damaged or behind a manifest. */
  readGraph(): Promise<Graph>;
  changes(): Promise<Changes>;
}

/** The part that only `init` and `fix` load. It may use the network. */
export interface Changes {
  registry: Registry;
  /** Has the transaction watch what the install will rewrite, then installs with the policy's check off. */
  install(transaction: Transaction, graph: Graph, what: 'lockfile' | 'everything'): Promise<void>;
  /** Makes installs run the check, without changing a resolved version. Returns the files to commit. */
  hookUp(transaction: Transaction): Promise<string[]>;
}
