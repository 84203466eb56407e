// From a graph and the terms to a verdict.
import { type Graph, type Peer, statusOf } from '../graph/graph';
import { traceRequests } from '../graph/trace';
import { RULES, RULE_NAMES } from '../rules';
import type { Level, RuleName } from '../rules/names';
import { type Finding, type Problem, fromRequest } from '../rules/rule';
import { distinct, keyOf, sortBy } from '../text/collections';
import { matchNames } from '../text/globs';
import { similar } from '../text/similar';
import { inlineJson } from '../text/words';
import { type BaselineEntry, entryKey, entryOf } from './baseline';
import { Classifier, type Judged, type Terms, strictly } from './classify';
import { type Exception, writtenSelectors } from './exceptions';
import { BASELINE_FILE, POLICY_FILE } from './files';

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
  /** Warnings about the policy or the lockfile themselves. They never fail. */
  notes: string[];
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

function idleSingletons({ instances, workspaces, partial }: Graph, singletons: string[]): string[] {
  if (partial || singletons.length === 0) return [];
  const names = distinct(
    [...instances, ...workspaces.map(({ root }) => root)].map(({ name }) => name),
  );
  const idle = singletons.filter(
    (pattern) => !pattern.startsWith('!') && !names.some(matchNames([pattern])),
  );
  return idle.map((pattern) => {
    const [nearest] = similar(pattern, names);
    return `the singleton "${pattern}" in ${POLICY_FILE} matches no package${nearest ? `. Did you mean "${nearest}"?` : ''}`;
  });
}

const doubtsOf = ({ drift, dialect }: Graph): string[] =>
  drift
    ? [
        `the lockfile was judged as it is, though it may be behind: ${drift.cause}. To be sure, run ${dialect.manager} install`,
      ]
    : [];

export function judge(graph: Graph, given: Terms): Verdict {
  // Without a policy no install may fail. `--installed` is no install, and a deployed folder seldom
  // has the file.
  const terms = graph.installed ? { ...strictly(given), warnOnly: given.warnOnly } : given;
  const { policy, today } = terms;
  const written = policy?.exceptions ?? [];
  const classifier = new Classifier(graph, terms);
  const { usedExceptions, usedEntries, levelOf, isLive } = classifier;

  // A rule that is off still runs where an exception turns it on by name.
  const runs = (rule: RuleName) =>
    levelOf(rule) !== 'off' ||
    written.some((exception) => exception.rule === rule && exception.level !== 'off');

  const repaired = () =>
    terms.baseline.filter(
      (entry) => !graph.partial && runs(entry.rule) && !usedEntries.has(entryKey(entry)),
    );

  function unused(): Problem[] {
    if (graph.partial) return [];
    const gone = new Set(repaired());
    return [
      ...written.flatMap((exception, index) => {
        if (
          usedExceptions.has(exception) ||
          exception.rule === 'unused-exception' ||
          (exception.rule && !runs(exception.rule))
        )
          return [];
        const entry = {
          file: POLICY_FILE,
          index,
          text: inlineJson({ ...writtenSelectors(exception), reason: exception.reason }),
        };
        return { peer: exception.peer?.join(', '), package: exception.package?.join(', '), entry };
      }),
      ...terms.baseline.flatMap((one, index) => {
        if (!gone.has(one)) return [];
        const entry = { file: BASELINE_FILE, index, text: inlineJson(one), inBaseline: true };
        return { peer: one.peer, package: one.package, entry };
      }),
    ];
  }

  // npm needs an override to install what an exception accepts. The exception stays the record, and
  // can still expire.
  const isOverridden = (peer: Peer) =>
    peer.published !== undefined &&
    statusOf(peer) === 'met' &&
    statusOf({ ...peer, range: peer.published }) === 'incompatible';
  const overridden = (
    written.length > 0 && graph.dialect.hoists ? traceRequests(graph, isOverridden) : []
  ).flatMap((request) => {
    const finding = classifier.classify({
      ...fromRequest(request),
      range: request.peer.published,
      rule: 'incompatible',
    });
    return finding && (finding.exception ?? finding.expired) ? finding : [];
  });

  const isSingleton = matchNames(policy?.singletons ?? []);
  const judged: Judged[] = [];
  for (const rule of RULE_NAMES.filter(runs)) {
    const problems = RULES[rule].find({
      graph,
      isSingleton,
      earlier: judged,
      unused: rule === 'unused-exception' ? unused() : [],
    });
    for (const problem of problems) {
      const finding = classifier.classify({ ...problem, rule });
      if (finding) judged.push(finding);
    }
  }

  const ordered = sortBy([...judged, ...overridden], findingKey);
  const at = (level: Level) => ordered.filter((finding) => finding.level === level);
  const inLastDays = ({ expires = '' }: Exception) =>
    Date.parse(expires) - Date.parse(today) < NOTICE_DAYS * DAY;
  return {
    graph,
    terms,
    ok: at('error').length === 0,
    findings: [...at('error'), ...at('warn')],
    accepted: at('off'),
    expiring: written.filter(
      (exception) => usedExceptions.has(exception) && isLive(exception) && inLastDays(exception),
    ),
    repaired: repaired(),
    notes: [
      ...(graph.notes ?? []),
      ...doubtsOf(graph),
      ...idleSingletons(graph, policy?.singletons ?? []),
    ],
  };
}

/**
 * Today's findings, except those that an exception already lets pass: a baseline entry would
 * outlive its expiry.
 */
export const inheritedFindings = (graph: Graph, terms: Terms): BaselineEntry[] =>
  judge(graph, terms)
    .findings.filter(({ entry, exception }) => !entry && exception?.level !== 'warn')
    .map(entryOf);
