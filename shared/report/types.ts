// The JSON report. These types are public: fields may be added, and none is renamed or removed.
import type { Level, RuleName } from '../rules/names';

/** Every finding has every field up to `fix`; one that means nothing for its rule is null. */
export interface ReportFinding {
  rule: RuleName;
  /** "off" only in `accepted`. */
  level: Level;
  peer: string | null;
  range: string | null;
  optional: boolean;
  /** The provider's version. Null when there is none. */
  found: string | null;
  package: string | null;
  version: string | null;
  /** The workspace's folder, "." for the root. */
  workspace: string;
  /** A shortest path from the workspace to the package, as name@version. */
  path: string[];
  fix: string;
  /** Where Node gives the package another release than it is meant to have: the one that is meant. */
  offered?: string | null;
  /** In the same case, the one that Node gives it. `found` is one of the two. */
  loaded?: string | null;
  /** For `duplicate` and `unshared`. */
  copies?: { version: string | null; path: string[] }[];
  /** Why the finding is accepted, or why an exception changed its level. */
  reason?: string;
  /** The last day of the exception that applies. */
  expires?: string;
  /** The last day of an exception that would apply if it had not expired. */
  expired?: string;
}

export interface Report {
  schemaVersion: 1;
  manager: 'yarn' | 'pnpm' | 'npm' | 'bun';
  /** False when any finding is an error. */
  ok: boolean;
  /** Warnings about the policy itself, if there are any. */
  notes?: string[];
  findings: ReportFinding[];
  accepted: (ReportFinding & { reason: string })[];
}
