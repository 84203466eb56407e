// What the policy and the baseline make of one finding, whether it exists or is only foreseen.
import { type IsNeverInstalled, neverInstalledIn } from '../graph/fallbacks';
import { type Graph, label } from '../graph/graph';
import { sectionOf } from '../graph/manifest';
import { RULES } from '../rules';
import type { Level, RuleName } from '../rules/names';
import type { Finding } from '../rules/rule';
import { once } from '../text/collections';
import { type BaselineEntry, entryKey, entryOf, withoutMinors } from './baseline';
import { type Exception, appliesOn, compileSelectors } from './exceptions';
import type { Policy } from './policy';

/** Everything besides the graph that a verdict depends on. */
export interface Terms {
  /** Absent when the project has no policy file. Then nothing is an error. */
  policy: Policy | undefined;
  baseline: BaselineEntry[];
  warnOnly: boolean;
  ignoredPeers: string[];
  today: string;
}

export interface Judged extends Finding {
  level: Level;
  /** The exception that set the level. */
  exception?: Exception;
  /** An exception that would have, had it not expired. */
  expired?: Exception;
  inherited?: boolean;
  /** The key of the baseline entry that covers an inherited finding. */
  coveredBy?: string;
}

export class Classifier {
  readonly usedExceptions = new Set<Exception>();
  readonly usedEntries = new Set<string>();
  private readonly exceptions: { exception: Exception; selects: (finding: Finding) => boolean }[];
  private readonly baseline: Set<string>;
  private readonly strays: BaselineEntry[];
  private readonly neverInstalled: () => IsNeverInstalled;

  constructor(
    graph: Graph,
    private readonly terms: Terms,
  ) {
    const all: Exception[] = [...graph.exceptions, ...(terms.policy?.exceptions ?? [])];
    this.exceptions = all.map((exception) => ({
      exception,
      selects: compileSelectors(exception, graph),
    }));
    this.baseline = new Set(terms.baseline.map(entryKey));
    this.strays = terms.baseline.filter(({ rule }) => rule === 'stray');
    this.neverInstalled = once(() => neverInstalledIn(graph));
  }

  levelOf = (rule: RuleName): Level => this.terms.policy?.rules[rule] ?? RULES[rule].level;

  isLive = (exception: Exception): boolean => appliesOn(exception, this.terms.today);

  /**
   * npm drops a stray copy of its own accord, and the asker then gets whichever one is hoisted. So
   * the entry for the stray covers that too, as long as the workspace has not chosen the version.
   */
  private keyOf(finding: Finding): string {
    const entry = entryOf(finding);
    const broad = entryKey(withoutMinors(entry));
    const exact = entryKey(entry);
    const key = this.baseline.has(broad) && !this.baseline.has(exact) ? broad : exact;
    const { rule, optional, workspace } = finding;
    if (rule !== 'incompatible' || !optional || !workspace || this.baseline.has(key)) return key;
    const stray = this.strays.find(
      (one) => entryKey({ ...entry, rule: 'stray', found: one.found }) === entryKey(one),
    );
    return stray && !sectionOf(workspace.manifest, entry.peer) ? entryKey(stray) : key;
  }

  /** Whether a finding rests on a package that no platform installs. */
  private isMoot({ rule, workspace, request, copies, package: name }: Finding): boolean {
    if (!workspace || name === undefined) return false;
    const isAbsent = (wanted: string) => this.neverInstalled()(workspace, wanted);
    if (rule === 'duplicate' && copies)
      return copies.length > 1 && copies.filter(({ last }) => !isAbsent(label(last))).length < 2;
    // What is only foreseen may be about a release that is not locked yet.
    return isAbsent(request ? label(request.requester) : name);
  }

  /** Undefined if the finding is not reported at all. */
  classify(finding: Finding): Judged | undefined {
    const { terms } = this;
    const ruleLevel = this.levelOf(finding.rule);
    const matches = this.exceptions
      .filter(
        ({ exception, selects }) => (ruleLevel !== 'off' || exception.rule) && selects(finding),
      )
      .map(({ exception }) => exception);
    for (const match of matches) this.usedExceptions.add(match);
    const key = this.keyOf(finding);
    this.usedEntries.add(key);

    const exception = matches.findLast(this.isLive);
    if (!exception && ruleLevel === 'off') return undefined;
    // An entry that names such a finding counts as used, so that `unused-exception` cannot fail for it.
    if (terms.ignoredPeers.includes(finding.peer ?? '') || this.isMoot(finding)) return undefined;
    const level = exception?.level ?? ruleLevel;
    if (level === 'off') return { ...finding, level, exception };
    if (this.baseline.has(key))
      return { ...finding, level: 'off', inherited: true, coveredBy: key };
    const expired = matches.at(-1) === exception ? undefined : matches.at(-1);
    const softened = !terms.policy || terms.warnOnly;
    return { ...finding, level: softened ? 'warn' : level, exception, expired };
  }
}

/**
 * The terms under which errors are errors: with the default policy if there is none, and whatever
 * PEER_POLICY says.
 */
export const strictly = (terms: Terms): Terms => ({
  ...terms,
  policy: terms.policy ?? { rules: {}, singletons: [], exceptions: [] },
  warnOnly: false,
});
