// What the commands need from a package manager. Each manager's folder implements it once.
import { assume } from '../graph/assume';
import type { Graph, Workspace } from '../graph/graph';
import type { Copy } from '../io/copy/copy';
import type { Control } from '../io/process';
import type { Proof } from '../io/proof';
import type { Registry } from '../io/registry/registry';
import { readTerms } from '../io/terms';
import { Refusal } from '../text/errors';
import type { Transaction } from '../io/changes/transaction';
import { type Verdict, judge } from '../policy/verdict';

/**
 * The graph is wanted for a verdict alone, so a reader may leave out what leads to no peer and to
 * none of these.
 */
export interface VerdictOnly {
  singletons: string[];
}

export interface Project {
  root: string;
  /** How the user runs our commands. */
  command(): string;
  /** Reads the lockfile as it is now. Refuses one that is absent, damaged or certainly behind. */
  readGraph(scope?: VerdictOnly): Promise<Graph>;
  /** Reads node_modules, for `--installed`. */
  readInstalled?(): Promise<Graph>;
  changes(): Promise<Changes>;
}

/** A range that is about to replace an exact version, which the lockfile is to keep. */
export interface Pin {
  name: string;
  exact: string;
  range: string;
}

/** The manager at work in a copy of the project. It installs nothing, and runs no script. */
export interface Trial {
  copy: Copy;
  readGraph(): Promise<Graph>;
  /** Brings the lockfile up to date, with the policy's check off. */
  resolve(goesBack?: boolean): Promise<void>;
  /** For a manager that would resolve a changed range afresh. What it returns puts the lockfile back. */
  keepVersions?(pins: Pin[]): () => void;
  /** Moves the copies that these workspaces have to the root, where that is free. */
  hoistAgain?(copies: { name: string; folder: string }[]): Promise<void>;
  /** Brings the copies of these packages in the lockfile together, where their ranges allow. */
  dedupe?(names: string[]): Promise<void>;
  /** Why a frozen install would refuse the lockfile, where the manager can write such a one. */
  frozenRefusal?(): Promise<string | undefined>;
  /**
   * Makes installs run the check, without changing a resolved version. Returns the files to commit.
   */
  hookUp(): Promise<string[]>;
  /** Has the manager show that it runs the check. Throws if the set-up would fail a good install. */
  prove(): Promise<Proof>;
}

/** The part that only the commands that write or plan load. It may use the network. */
export interface Changes {
  registry(): Promise<Registry>;
  /** The manager refuses to install an unmet peer that no override covers. */
  needsOverrides?: boolean;
  /** A sentence, if this release of the manager is known not to be able to run the check. */
  whyUnguardable?(): string | undefined;
  /** Copies the project as it now is. */
  trial(control: Control): Promise<Trial>;
  /** Installs the project's lockfile as it is, with the policy's check off. */
  install(transaction: Transaction): Promise<void>;
  /** After an undo. Removes from node_modules what would keep an install from going back. */
  forgetInstall?(): void;
}

/** The same project, with node_modules in the place of its lockfile. */
export const asInstalled = (project: Project): Project => ({
  ...project,
  readGraph: project.readInstalled ?? project.readGraph,
});

/** As in Rush's common/config, from where none of the lockfile's paths leads to a manifest. */
function refuseUnjudged(graph: Graph): Graph {
  const isJudged = ({ root }: Workspace) => root.dependencies.size > 0;
  const isEmpty =
    graph.workspaces.length === 0 || (graph.partial && !graph.workspaces.some(isJudged));
  if (!isEmpty) return graph;
  throw new Refusal(
    `the lockfile's workspaces are not here, so nothing was judged. To judge what is installed, as in a Rush repository: ${graph.dialect.command} check --installed`,
  );
}

export async function checkProject(project: Project, assumed: string[] = []): Promise<Verdict> {
  const terms = readTerms(project.root);
  const scope = assumed.length > 0 ? undefined : { singletons: terms.policy?.singletons ?? [] };
  return judge(assumed.reduce(assume, refuseUnjudged(await project.readGraph(scope))), terms);
}
