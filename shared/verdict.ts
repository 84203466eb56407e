// From a graph and the terms to a verdict.
import { keyOf, sortBy } from './collections';
import type { Graph } from './graph/graph';
import { type BaselineEntry, entryKey, entryOf } from './policy/baseline';
import { type Exception, compileSelectors, writtenSelectors } from './policy/exceptions';
import { BASELINE_FILE, POLICY_FILE } from './policy/files';
import { matchNames } from './globs';
import type { Terms } from './policy/terms';
import type { Level, RuleName } from './report/types';
import { RULES, RULE_NAMES } from './rules';
import type { Finding, Problem } from './rules/rule';
import { inlineJson } from './words';

export interface Judged extends Finding {
  level: Level;
  /** The exception that set the level. */
  exception?: Exception;
  /** An exception that would have, had it not expired. */
  expired?: Exception;
  inherited?: boolean;
}

export interface Verdict {
  graph: Graph;
  terms: Terms;
  ok: boolean;
  /** Errors, then warnings, in a stable order. */
  findings: Judged[];
  accepted: Judged[];
  /** Exceptions in use that are in their last 14 days. */
  expiring: Exception[];
  /** Baseline entries that match nothing. */
  repaired: BaselineEntry[];
}

const NOTICE_DAYS = 14;
const DAY = 24 * 60 * 60 * 1000;

export const reasonOf = ({ exception, inherited }: Judged): string | undefined =>
  inherited ? `inherited: listed in ${BASELINE_FILE}` : exception?.reason;

/** What makes a finding one finding. */
const findingKey = (finding: Finding): string =>
  keyOf(
    RULE_NAMES.indexOf(finding.rule),
    finding.peer,
    finding.found,
    finding.workspace?.path,
    finding.package,
    finding.version,
    finding.entry?.text,
  );

export function judge(graph: Graph, terms: Terms): Verdict {
  const { policy, today } = terms;
  const written = policy?.exceptions ?? [];
  const exceptions = [...graph.exceptions, ...written].map((exception) => ({ exception, selects: compileSelectors(exception) }));
  const baseline = new Set(terms.baseline.map(entryKey));
  const usedExceptions = new Set<Exception>();
  const usedEntries = new Set<string>();

  const levelOf = (rule: RuleName) => policy?.rules[rule] ?? RULES[rule].level;
  // A rule that is off still runs where an exception turns it on by name.
  const runs = (rule: RuleName) =>
    levelOf(rule) !== 'off' || written.some((exception) => exception.rule === rule && exception.level !== 'off');
  const isLive = ({ expires }: Exception) => !expires || today <= expires;

  function classify(finding: Finding): Judged | [] {
    const ruleLevel = levelOf(finding.rule);
    const matches = exceptions
      .filter(({ exception, selects }) => (ruleLevel !== 'off' || exception.rule) && selects(finding))
      .map(({ exception }) => exception);
    for (const match of matches) usedExceptions.add(match);
    const key = entryKey(entryOf(finding));
    usedEntries.add(key);

    const exception = matches.findLast(isLive);
    if ((!exception && ruleLevel === 'off') || terms.ignoredPeers.includes(finding.peer ?? '')) return [];
    const level = exception?.level ?? ruleLevel;
    if (level === 'off') return { ...finding, level, exception };
    if (baseline.has(key)) return { ...finding, level: 'off', inherited: true };
    const expired = matches.at(-1) === exception ? undefined : matches.at(-1);
    return { ...finding, level: !policy || terms.warnOnly ? 'warn' : level, exception, expired };
  }

  const repaired = () => terms.baseline.filter((entry) => !graph.partial && runs(entry.rule) && !usedEntries.has(entryKey(entry)));

  function unused(): Problem[] {
    if (graph.partial) return [];
    const gone = new Set(repaired());
    return [
      ...written.flatMap((exception, index) => {
        if (usedExceptions.has(exception) || exception.rule === 'unused-exception' || (exception.rule && !runs(exception.rule))) return [];
        const entry = { file: POLICY_FILE, index, text: inlineJson({ ...writtenSelectors(exception), reason: exception.reason }) };
        return { peer: exception.peer?.join(', '), package: exception.package?.join(', '), entry };
      }),
      ...terms.baseline.flatMap((one, index) =>
        gone.has(one) ? { peer: one.peer, package: one.package, entry: { file: BASELINE_FILE, index, text: inlineJson(one) } } : [],
      ),
    ];
  }

  const isSingleton = matchNames(policy?.singletons ?? []);
  const judged = RULE_NAMES.filter(runs).flatMap((rule) => {
    const problems = RULES[rule].find({ graph, isSingleton, unused: rule === 'unused-exception' ? unused() : [] });
    return problems.flatMap((problem) => classify({ ...problem, rule }));
  });

  const ordered = sortBy(judged, findingKey);
  const at = (level: Level) => ordered.filter((finding) => finding.level === level);
  const inLastDays = ({ expires = '' }: Exception) => Date.parse(expires) - Date.parse(today) < NOTICE_DAYS * DAY;
  return {
    graph,
    terms,
    ok: at('error').length === 0,
    findings: [...at('error'), ...at('warn')],
    accepted: at('off'),
    expiring: written.filter((exception) => usedExceptions.has(exception) && isLive(exception) && inLastDays(exception)),
    repaired: repaired(),
  };
}
