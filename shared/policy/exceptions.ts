import type { Graph, Workspace } from '../graph/graph';
import { fits } from '../ranges/fits';
import { versionsOf } from '../rules/duplicate';
import type { Level, RuleName } from '../rules/names';
import type { Finding } from '../rules/rule';
import { matchList, matchNames, matchPaths } from '../text/globs';
import { compileGlob } from '../text/pattern';
import { splitSpec } from '../text/words';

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

export const appliesOn = ({ expires }: Exception, day: string): boolean =>
  !expires || day <= expires;

type Test = (finding: Finding) => boolean;

export function matchPackages(
  specs: string[],
): (finding: Pick<Finding, 'package' | 'version'>) => boolean {
  const isMatch = matchList(specs, (spec) => {
    const { name, range } = splitSpec(spec);
    const hasName = compileGlob(name, false);
    return ({ package: own = '', version = '' }: Pick<Finding, 'package' | 'version'>) =>
      hasName(own) && (range === undefined || fits(version, range));
  });
  return (finding) => finding.package !== undefined && isMatch(finding);
}

export function matchWorkspaces(
  patterns: string[],
  all: Workspace[],
): (finding: Pick<Finding, 'workspace'>) => boolean {
  const folders = new Set(all.flatMap(({ path }) => path.split('/')));
  const [byPath, byName] = [matchPaths(patterns, folders), matchNames(patterns)];
  const excluded = patterns.filter((pattern) => pattern.startsWith('!'));
  const [keepsPath, keepsName] = [matchPaths(excluded, folders), matchNames(excluded)];
  return ({ workspace }) => {
    if (!workspace) return false;
    const {
      path,
      manifest: { name },
    } = workspace;
    // An exclusion holds whether it gives the path or the name.
    if (excluded.length > 0 && (!keepsPath(path) || (name !== undefined && !keepsName(name))))
      return false;
    return byPath(path) || (name !== undefined && byName(name));
  };
}

export function compileSelectors(
  { peer, package: packages, workspace, rule, found, optional }: Selectors,
  { workspaces }: Graph,
): Test {
  // An exception that names no rule is about peers, not about other exceptions.
  const tests: Test[] = [
    (finding) => (rule ? finding.rule === rule : finding.rule !== 'unused-exception'),
  ];
  if (peer) {
    const isMatch = matchNames(peer);
    tests.push((finding) => finding.peer !== undefined && isMatch(finding.peer));
  }
  if (packages) tests.push(matchPackages(packages));
  if (workspace) tests.push(matchWorkspaces(workspace, workspaces));
  if (found !== undefined)
    tests.push((finding) =>
      (finding.copies ? versionsOf(finding) : [finding.found ?? '']).every((version) =>
        fits(version, found),
      ),
    );
  if (optional !== undefined) tests.push((finding) => (finding.optional ?? false) === optional);
  return (finding) => tests.every((test) => test(finding));
}

/** The selectors as the policy file would have them. */
export function writtenSelectors({
  rule,
  peer,
  package: packages,
  workspace,
  found,
  optional,
}: Selectors) {
  const written = (names?: string[]) => (names?.length === 1 ? names[0] : names);
  return {
    rule,
    peer: written(peer),
    package: written(packages),
    workspace: written(workspace),
    found,
    optional,
  };
}
