// The exceptions that would accept findings.
import { type Graph, instancesNamed, workspacesOf } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import { type Selectors, compileSelectors, writtenSelectors } from '../../policy/exceptions';
import type { Verdict } from '../../policy/verdict';
import { isRange } from '../../ranges/fits';
import { lineOf } from '../../ranges/overlap';
import { versionsOf } from '../../rules/duplicate';
import type { Finding } from '../../rules/rule';
import { type Some, distinct, groupBy, keyOf, sortBy } from '../../text/collections';
import { Refusal } from '../../text/errors';
import { inlineJson, list, splitSpec } from '../../text/words';

const MOST_NAMED = 8;

/** The packages that ask. One that the project also has in another major is narrowed to its own. */
function askersOf(findings: Finding[], graph: Graph): string[] {
  const asking = findings.filter((finding) => finding.package && finding.rule !== 'duplicate');
  return groupBy(
    sortBy(asking, (one) => one.package ?? ''),
    (one) => one.package,
  ).map((own) => {
    const name = own[0].package ?? '';
    const lines = distinct(own.map(({ version = '' }) => lineOf(version)));
    const hasOthers = instancesNamed(graph, name).some(
      (one) => !lines.includes(lineOf(one.version ?? '')),
    );
    const range = foundRange(own.map(({ version }) => version));
    return hasOthers && range ? `${name}@${range}` : name;
  });
}

/** The majors of these versions, so that the next one is looked at again. */
function foundRange(versions: (string | undefined)[]): string | undefined {
  if (versions.some((version) => !version || !isRange(version))) return undefined;
  return distinct(versions.map((version) => `^${lineOf(version ?? '')}`)).join(' || ') || undefined;
}

const foundIn = (findings: Finding[]) =>
  foundRange(findings.flatMap((one) => (one.copies ? versionsOf(one) : one.found)));

const pathsOf = (findings: Finding[]) => workspacesOf(findings).map(({ path }) => path);

/** Selectors for findings of one rule, which cover as little else as they can. */
export function narrowest(findings: Some<Finding>, graph: Graph): Selectors {
  const packages = askersOf(findings, graph);
  return {
    rule: findings[0].rule,
    peer: distinct(findings.map(({ peer = '' }) => peer)).sort(),
    package: packages.length > 0 ? packages : undefined,
    workspace: graph.workspaces.length > 1 ? pathsOf(findings) : undefined,
    found: foundIn(findings),
  };
}

/** An exception that accepts one cause, and as little else as a line can hold. */
export function exceptionFor(findings: Some<Finding>, graph: Graph): string {
  const { rule, peer, package: packages, workspace, found } = narrowest(findings, graph);
  const few = (names?: string[]) => (names && names.length <= MOST_NAMED ? names : undefined);
  const selectors: Selectors = {
    rule: rule === 'incompatible' ? undefined : rule,
    peer,
    package: few(packages),
    workspace: few(packages) ? undefined : few(workspace),
    found,
  };
  return inlineJson({ ...writtenSelectors(selectors), reason: '…' });
}

/**
 * The words after `accept` that let these findings through, one list for each rule and major. With
 * `isLocal` they name the workspaces too.
 */
export function acceptingArguments(
  findings: Finding[],
  isLocal: boolean,
  graph: Graph,
): { args: string[]; selectors: Selectors }[] {
  return groupBy(findings, (one) => keyOf(one.rule, foundIn([one]))).map((group) => {
    const { rule, peer = [], package: packages, workspace, found } = narrowest(group, graph);
    const selectors = {
      rule: rule === 'incompatible' ? undefined : rule,
      peer,
      package: packages,
      workspace: isLocal ? workspace : undefined,
      found,
    };
    const flags = (flag: string, values: (string | undefined)[] = []) =>
      values.flatMap((value) => (value ? [flag, value] : []));
    return {
      selectors,
      args: [
        ...peer,
        ...flags('--rule', [selectors.rule]),
        ...flags('--package', packages),
        ...flags('--workspace', selectors.workspace),
        ...flags('--found', [found]),
      ],
    };
  });
}

/**
 * What `accept` writes for the selectors that it was given. None if they are all accepted already.
 */
export function selectorsToAccept(
  verdict: Verdict,
  given: Selectors,
): { selectors: Selectors[]; matching: Judged[] } {
  const { graph, findings, accepted } = verdict;
  const selects = compileSelectors(given, graph);
  const open = [...findings, ...accepted.filter(({ inherited }) => inherited)].filter(
    ({ entry }) => !entry,
  );
  const matching = open.filter(selects);
  const covers = (field: 'peer' | 'package') =>
    (given[field] ?? []).every(
      (one) => one.startsWith('!') || matching.some(compileSelectors({ [field]: [one] }, graph)),
    );
  // Some of it is yet to come, so what there is cannot narrow it.
  const isAhead =
    (given.found !== undefined || given.rule === 'missing') &&
    (matching.length === 0 || !covers('peer') || !covers('package'));
  if (isAhead) return { selectors: [given], matching };
  if (matching.length === 0 && !accepted.some(selects)) {
    const peers = distinct(open.map(({ peer = '' }) => peer));
    const known =
      peers.length > 0 ? `There are findings about ${list(peers, 6)}.` : 'There are no findings.';
    throw new Refusal(
      `no finding matches, so nothing was added. ${known} To accept one before it comes, give --found.`,
    );
  }
  const groups = groupBy(matching, (one) => keyOf(one.rule, one.peer, foundIn([one])));
  const selectors = groups.map((group) => {
    const narrow = narrowest(group, graph);
    const hasRanges = given.package?.some((spec) => splitSpec(spec).range);
    return {
      ...narrow,
      package: hasRanges ? given.package : narrow.package,
      found: given.found ?? narrow.found,
    };
  });
  return { selectors, matching };
}
