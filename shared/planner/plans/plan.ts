// What the planner answers. It is data; report/plan.ts makes the prose.
import type { Instance, Workspace } from '../../graph/graph';
import type { Place } from '../../graph/settings';
import { compareVersions, lineOf } from '../../ranges/overlap';
import type { Finding } from '../../rules/rule';
import type { Drawback, Release } from '../fetching/releases';

export interface Edit extends Place {
  /** What changes: a dependency, a library's peer range, an override or a package extension. */
  kind: 'version' | 'peer range' | 'override' | 'extension';
  package: string;
  /** The declared text. `from` is absent for a new line. */
  from?: string;
  to: string;
  reason: string;
  /** An override that is needed only until the lockfile has the new version. */
  temporary?: boolean;
  /**
   * What is installed, for a version. `exact` is the text that selects the new one alone, where
   * `to` might not.
   */
  move?: { from?: string; to: string; target: string; exact?: string; isAsked: boolean };
}

/** A range that refuses what it would get. */
export interface Unmet {
  finding: Finding;
  /** From the blocker down to the package with the range. */
  chain: Instance[];
}

export type Cause =
  /** It is a folder, a patch or the like. */
  | { kind: 'immovable'; why: string }
  /** `range` is what refuses in the last one, and `asker` the package below it that has that range. */
  | { kind: 'no release'; last: Release; range?: string; asker?: string }
  | { kind: 'passed over'; version: string; drawback: Drawback }
  /** A release takes the peer, and fails on something else. */
  | { kind: 'further'; version: string; finding?: Finding }
  /** The peer cannot come up to the range. */
  | { kind: 'provider'; why: string }
  /** It was asked for in this version. */
  | { kind: 'asked for' }
  /** It cannot keep to one version with this package. */
  | { kind: 'apart'; other: string; version: string };

export interface Blocker {
  package: string;
  version: string | undefined;
  workspaces: Workspace[];
  unmet: Unmet[];
  cause: Cause;
  /** The policy only warns of what it would cause. */
  onlyWarns: boolean;
}

export interface Plan {
  edits: Edit[];
  blockers: Blocker[];
  /** Packages that the registry did not answer for, and that might have let more be done. */
  unknown: string[];
  /** Packages on which the search ran out of budget. */
  gaveUp: string[];
}

export const goesBack = ({ move }: Edit): boolean =>
  move?.from !== undefined && compareVersions(move.to, move.from) < 0;

export const crossesMajor = ({ move }: Edit): boolean =>
  move?.from !== undefined && lineOf(move.from) !== lineOf(move.to);

export interface PlanOptions {
  /**
   * The manager refuses to install an unmet peer that no override covers, even if the policy
   * accepts it (npm).
   */
  needsOverrides?: boolean;
  budget?: number;
}
