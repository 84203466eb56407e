import { groupBy } from '../collections';
import { fits } from '../ranges';
import type { Level, RuleName } from '../report/types';
import { versionsOf } from '../rules/duplicate';
import type { Finding } from '../rules/rule';
import { matchNames, matchPaths } from '../globs';

export interface Selectors {
  peer?: string[];
  package?: string[];
  workspace?: string[];
  rule?: RuleName;
  found?: string;
  optional?: boolean;
}

export interface Exception extends Selectors {
  level: Level;
  reason: string;
  /** The last day on which it applies, as YYYY-MM-DD in UTC. */
  expires?: string;
}

/** Splits "name@range". The `@` of a scope is part of the name. */
export function splitSpec(spec: string): { name: string; range?: string } {
  const at = spec.indexOf('@', spec.startsWith('!') ? 2 : 1);
  return at < 0 ? { name: spec } : { name: spec.slice(0, at), range: spec.slice(at + 1) };
}

type Test = (finding: Finding) => boolean;

function matchPackages(specs: string[]): Test {
  const groups = groupBy(specs.map(splitSpec), ({ range }) => range).map((group) => ({
    range: group[0].range,
    isMatch: matchNames(group.map(({ name }) => name)),
  }));
  return ({ package: name, version = '' }) =>
    name !== undefined && groups.some(({ range, isMatch }) => isMatch(name) && (range === undefined || fits(version, range)));
}

function matchWorkspaces(patterns: string[]): Test {
  const [byPath, byName] = [matchPaths(patterns), matchNames(patterns)];
  const excluded = patterns.filter((pattern) => pattern.startsWith('!'));
  const [keepsPath, keepsName] = [matchPaths(excluded), matchNames(excluded)];
  return ({ workspace }) => {
    if (!workspace) return false;
    const {
      path,
      manifest: { name },
    } = workspace;
    // An exclusion holds whether it gives the path or the name.
    if (excluded.length > 0 && (!keepsPath(path) || (name !== undefined && !keepsName(name)))) return false;
    return byPath(path) || (name !== undefined && byName(name));
  };
}

export function compileSelectors({ peer, package: packages, workspace, rule, found, optional }: Selectors): Test {
  // An exception that names no rule is about peers, not about other exceptions.
  const tests: Test[] = [(finding) => (rule ? finding.rule === rule : finding.rule !== 'unused-exception')];
  if (peer) {
    const isMatch = matchNames(peer);
    tests.push((finding) => finding.peer !== undefined && isMatch(finding.peer));
  }
  if (packages) tests.push(matchPackages(packages));
  if (workspace) tests.push(matchWorkspaces(workspace));
  if (found !== undefined)
    tests.push((finding) => (finding.copies ? versionsOf(finding) : [finding.found ?? '']).every((version) => fits(version, found)));
  if (optional !== undefined) tests.push((finding) => (finding.optional ?? false) === optional);
  return (finding) => tests.every((test) => test(finding));
}

/** The selectors as the policy file would have them. */
export function writtenSelectors({ rule, peer, package: packages, workspace, found, optional }: Selectors) {
  const written = (names?: string[]) => (names?.length === 1 ? names[0] : names);
  return { rule, peer: written(peer), package: written(packages), workspace: written(workspace), found, optional };
}
