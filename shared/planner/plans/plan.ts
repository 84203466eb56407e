// What the planner answers. It is data, from which shared/report/ makes the prose.
import type { Instance, Workspace } from '../../graph/graph';
import type { Place } from '../../graph/settings';
import { compareVersions, lineOf } from '../../ranges/overlap';
import type { Finding } from '../../rules/rule';
import type { Drawback, Release } from '../fetching/releases';
import type { Withheld } from '../search/rules';
import type { NextStep } from './frameworks';

/** Why an edit is made. `asker` is the package that has the range, and `release` a name@version. */
export type Reason =
  | { kind: 'asked for' }
  /** It is released together with `member`, which moves. */
  | { kind: 'family'; member: string }
  /** A singleton would otherwise be split. */
  | { kind: 'one copy'; name: string }
  /**
   * The new release accepts the peer's version. That is given as a major where the major says
   * enough.
   */
  | { kind: 'takes'; peer: string; version: string }
  /** A package below the new release accepts the peer, and another still refuses it. */
  | { kind: 'takes in part'; asker: string; peer: string; major: string }
  /** The new release no longer has the peer. */
  | { kind: 'does without'; peer: string }
  /** The old release gave one of its own dependencies a copy that does not suit it. */
  | { kind: 'supplies'; asker: string; peer: string }
  /** It is a peer, and the asker wants a version that the project does not have. */
  | { kind: 'wanted'; asker: string; range: string }
  /** The asker depends on it too, and no longer takes the version that the workspace has. */
  | { kind: 'shared with'; asker: string; range: string }
  /** It is from @types, and describes a package that takes this major. */
  | { kind: 'types'; of: string; major: string }
  /** The framework was built with this very release. */
  | { kind: 'built with'; framework: string }
  /** The manager has installed the old major by itself here. A line moves that copy along. */
  | { kind: 'undeclared copy' }
  /** No single conflict explains it. */
  | { kind: 'with the others' }
  /** An undeclared peer is declared, so that it does not become the version `otherwise`. */
  | { kind: 'keeps its copy'; otherwise: string }
  | { kind: 'widened'; library: string; peer: string; major: string }
  /** A library's range loses a major, which a package that it ships now refuses. */
  | { kind: 'replaced'; library: string; peer: string; major: string; asker: string }
  /** A deep update of a package whose locked release refuses the peer. */
  | { kind: 'deep asker'; release: string; parent: string; peer: string }
  /** A deep update of a peer that the parent gives in too old a version. */
  | { kind: 'deep provider'; release: string; parent: string; asker: string }
  /** The policy accepts an unmet peer, which the manager does not install without an override. */
  | { kind: 'accepted'; manager: string }
  /** The parent's range takes the workspace's copy, and it is locked to another. */
  | { kind: 'joins'; parent: string; name: string; range: string }
  | { kind: 'outdated override'; release: string; asker: string }
  /** Package extensions: the owner gets the peer as a peer of its own, or as a dependency. */
  | { kind: 'passes on' | 'gap'; owner: string; asker: string; peer: string };

/** The change of the installed version that an edit is meant to bring about. */
export interface Move {
  from?: string;
  to: string;
  /** The package's own name, which differs from the declared one for an alias. */
  target: string;
  /** The text that selects the new version alone, where the edit's range might select another. */
  exact?: string;
  isAsked: boolean;
  isDeprecated?: boolean;
  /** The newest release of its major, which it does not get, and the range that is in the way. */
  shortOf?: { newest: string; finding: Finding };
  /** The major only ends these findings, and the project accepts their like today. */
  insteadOf?: Finding[];
  /** A library publishes the line, and its range loses releases, or even these majors. */
  narrows?: { majors: string[] };
  /** The release's `engines.node`, and the project's, where the project's allows an older Node. */
  newerNode?: { wanted: string; allowed: string };
}

export interface Edit extends Place {
  /** What changes: a dependency, a library's peer range, an override or a package extension. */
  kind: 'version' | 'peer range' | 'override' | 'extension';
  package: string;
  /** The declared text. `from` is absent for a new line. */
  from?: string;
  to: string;
  reason: Reason;
  /** An override or a line that is needed only until the lockfile has the new version. */
  temporary?: boolean;
  /** For such an override: the ranges that it replaces, which are to stay locked to its version. */
  replaces?: string[];
  move?: Move;
}

/** A package that one might expect to follow, and that stays in its version. */
export type LeftBehind = {
  name: string;
  version: string;
  /** What moves without it. */
  leader: string;
  /** The range that keeps it from following, where it was tried. */
  finding?: Finding;
  /** It would take a major that is outside the workspaces named, or that `--keep` forbids. */
  withheld?: Withheld;
  unasked?: Unasked;
  /** It has been planned, and ends the split. */
  offer?: Offer;
} & (
  | { kind: 'dropped' | 'family' | 'types'; major: string }
  /** The leader depends on it in this range, and so gets a second copy. */
  | { kind: 'shared with'; range: string }
  /** The leader works only with the release `wanted`. */
  | { kind: 'built with'; wanted: string }
  /**
   * The project has the version `found`, and the leader has another. It depends on that, or has it as
   * a peer that nobody declares. The `version` of a copy that is not locked yet is a range.
   */
  | { kind: 'split' | 'old copy'; found: string }
  /** The manager gives the leader a copy of its own, in this range. */
  | { kind: 'own copy'; range: string }
  /** It refuses the leader, and an override replaces its range. */
  | { kind: 'overridden'; range: string }
  /** It lacks the leader as a peer, and loads whichever copy is hoisted. */
  | { kind: 'loads hoisted'; range: string }
);

/** A range that refuses what it would get. */
export interface Unmet {
  finding: Finding;
  /** From the blocker down to the package with the range. */
  chain: Instance[];
  /** A sentence on where the range comes from, if the package does not publish it. */
  note?: string;
}

/** This release may end a conflict, and is a major that a plan does not take unasked. */
export interface Unasked {
  kind: 'unasked';
  package: string;
  version: string;
  why: 'kept' | 'optional' | 'outside' | 'not previewed';
  workspaces: Workspace[];
}

/** Why no release of a blocker ends its conflict. */
export type Cause =
  /** It is a folder, a patch or the like. */
  | { kind: 'immovable'; why: string }
  /**
   * `range` is the one that refuses in the `last` release. If a package below has it, that is
   * `asker`. With `onlyStable`, not every prerelease has been tried.
   */
  | {
      kind: 'no release';
      last: Release;
      range?: string;
      asker?: string;
      onlyStable: boolean;
      hasMoved: boolean;
    }
  /** Its family has gone on to this major without it. */
  | { kind: 'dropped'; leader: string; major: string; last: string }
  /** Only a release with a drawback takes the peer. */
  | { kind: 'passed over'; version: string; drawback: Drawback }
  /** This release ends the conflict, and fails on something else. */
  | { kind: 'further'; package: string; version: string; finding?: Finding }
  | Unasked
  /** The peer cannot come up to the range. */
  | { kind: 'provider'; why: string }
  /** It was asked for in this version. */
  | { kind: 'asked for' }
  /** It cannot keep to one version with this package. */
  | { kind: 'apart'; other: string; version: string };

/** What to add to the command, so that it gets past a blocker. */
export interface Offer {
  specs: string[];
  workspaces: string[];
}

export interface Blocker {
  package: string;
  version: string | undefined;
  workspaces: Workspace[];
  unmet: Unmet[];
  cause: Cause;
  /** The policy only warns of what it would cause. */
  onlyWarns: boolean;
  /** In some other workspace the same package can follow, so an exception must name these. */
  isLocal: boolean;
  /** It has been planned, and gets past this blocker. */
  offer?: Offer;
}

/** A target that does not get the newest release in its range. */
export interface HeldBack {
  name: string;
  newest: string;
  /** What blocks that release. */
  blockers: Blocker[];
}

export interface Plan {
  edits: Edit[];
  blockers: Blocker[];
  heldBack: HeldBack[];
  leftBehind: LeftBehind[];
  nextSteps: NextStep[];
  /** Packages that the registry did not answer for, and that might have let more be done. */
  unknown: string[];
  /** Packages on which the search ran out of budget. */
  gaveUp: string[];
}

export const NO_PLAN: Plan = {
  edits: [],
  blockers: [],
  heldBack: [],
  leftBehind: [],
  nextSteps: [],
  unknown: [],
  gaveUp: [],
};

export const isBlocked = ({ blockers }: Plan): boolean => blockers.some((one) => !one.onlyWarns);

/** Whether the plan lacked no answer and no budget. */
export const isSure = ({ unknown, gaveUp }: Plan): boolean => unknown.length + gaveUp.length === 0;

/** A package that is installed twice now, where that may keep the project from running. */
export const isTwice = ({ kind }: Pick<LeftBehind, 'kind'>): boolean =>
  kind === 'split' || kind === 'old copy';

/** Whether some package gets another copy than the project has moved to. */
export const isKeptApart = (left: LeftBehind): boolean => isTwice(left) || left.kind === 'own copy';

/** A package that is merely installed twice now, which seldom matters. */
export const isSecondCopy = ({ kind, finding, withheld }: LeftBehind): boolean =>
  kind === 'shared with' && !finding && !withheld;

export const goesBack = ({ move }: Edit): boolean =>
  move?.from !== undefined && compareVersions(move.to, move.from) < 0;

export const crossesMajor = ({ move }: Edit): boolean =>
  move?.from !== undefined && lineOf(move.from) !== lineOf(move.to);

/** Whether a library of the project stops taking a major that it has published a range for. */
export const isBreaking = ({ move, reason }: Edit): boolean =>
  reason.kind === 'replaced' || Boolean(move?.narrows?.majors.length);

export interface PlanOptions {
  /**
   * The manager refuses to install an unmet peer that no override covers, even if the policy
   * accepts it (npm).
   */
  needsOverrides?: boolean;
  budget?: number;
  /** Releases, as name@version, with which the manager's result has failed. */
  ruledOut?: ReadonlySet<string>;
}
