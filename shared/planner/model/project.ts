// The project as its lockfile has it, with what the policy says of it.
import type { Graph, Instance, Workspace } from '../../graph/graph';
import { type OwnNames, ownNamesOf } from '../../graph/own-names';
import { entryKey, entryOf } from '../../policy/baseline';
import { Classifier, type Judged, strictly } from '../../policy/classify';
import type { Verdict } from '../../policy/verdict';
import { lineOf } from '../../ranges/overlap';
import { versionsOf } from '../../rules/duplicate';
import type { RuleName } from '../../rules/names';
import type { Finding } from '../../rules/rule';
import { ensure, keyOf } from '../../text/collections';
import { matchNames } from '../../text/globs';
import { type FindingKey, isPlannable, keyOfFinding } from '../findings/keys';
import { lockedCopies } from './copies';
import { LockedRequirements, type Requirement } from './requirements';
import { Slots } from './slots';
import { isTypes } from './types';

/** Whether the policy accepts a finding, the project has it already, or neither. */
export type Standing = 'accepted' | 'old' | 'new';

export class LockedProject {
  private readonly standings = new Map<FindingKey, Map<string, Standing>>();
  /** Whether some exception is about this peer, and so may tell one release from another. */
  readonly isParticular: (peer: string) => boolean;
  readonly graph: Graph;
  readonly slots: Slots;
  readonly locked: LockedRequirements;
  readonly own: OwnNames;
  /** The manager installs a peer that nobody declares, and the policy lets it. */
  readonly getsPeers: boolean;
  private readonly classifier: Classifier;
  private readonly before: Set<string>;
  /** The constraints that are broken today, by whether the policy accepts that. */
  private readonly unmet: Map<FindingKey, boolean>;
  private readonly undeclared = new Map<Workspace, Map<string, Instance>>();
  private readonly used = new Map<string, [string, string][]>();
  private readonly judged = new Map<string, Judged | undefined>();
  private copies: Map<string, Instance[]> | undefined;

  constructor(readonly verdict: Verdict) {
    const { graph, terms } = verdict;
    this.graph = graph;
    this.own = ownNamesOf(graph);
    this.locked = new LockedRequirements(graph, matchNames(terms.policy?.singletons ?? []));
    this.slots = new Slots(graph, this.own, (workspace, name) =>
      this.undeclaredIn(workspace).get(name),
    );
    this.classifier = new Classifier(graph, strictly(terms));
    const particular = [...graph.exceptions, ...(terms.policy?.exceptions ?? [])].map(({ peer }) =>
      peer ? matchNames(peer) : () => true,
    );
    this.isParticular = (peer) => particular.some((isMatch) => isMatch(peer));
    this.getsPeers =
      graph.settings.installsPeers === true && this.levelOf('undeclared') !== 'error';
    this.before = new Set(verdict.findings.map((finding) => entryKey(entryOf(finding))));
    const keyed = (findings: Judged[], isAccepted: boolean) =>
      findings.filter(isPlannable).map((one) => [keyOfFinding(one), isAccepted] as const);
    this.unmet = new Map([...keyed(verdict.accepted, true), ...keyed(verdict.findings, false)]);
  }

  levelOf = (rule: RuleName) => this.classifier.levelOf(rule);

  /** The published copies of a package in the lockfile, newest first. */
  copiesOf = (name: string): Instance[] =>
    (this.copies ??= lockedCopies(this.graph)).get(name) ?? [];

  /** The copies that the workspace's packages get without its declaring them. */
  private undeclaredIn(workspace: Workspace): Map<string, Instance> {
    return ensure(this.undeclared, workspace, () => {
      const found = new Map<string, Instance>();
      const heads = new Set(workspace.root.dependencies.values());
      for (const head of heads) {
        for (const { kind, name, provider, supplied } of this.locked.of(head)) {
          const isOwn = supplied || (kind === 'copy' && !this.locked.isSingleton(name));
          if (!provider || isOwn || found.has(name) || workspace.root.dependencies.has(name))
            continue;
          found.set(name, provider);
          heads.add(provider);
        }
      }
      return found;
    });
  }

  /** The ranges in which the workspace's locked dependencies require a peer, by dependency. */
  requiring(workspace: Workspace, name: string): [string, string][] {
    const requires = (one: Requirement) => one.name === name && !one.optional && !one.supplied;
    return ensure(this.used, keyOf(workspace.path, name), () =>
      [...workspace.root.dependencies].flatMap(([head, copy]) =>
        this.locked
          .of(copy)
          .filter(requires)
          .map(({ range }): [string, string] => [head, range]),
      ),
    );
  }

  /** Whether some package of the workspace's requires its copy of this one, as a plugin does. */
  isHost = (workspace: Workspace, name: string): boolean =>
    !isTypes(name) && this.requiring(workspace, name).length > 0;

  /** Whether the workspace declares a package, or has a dependency that requires it as a peer. */
  uses = (workspace: Workspace, name: string): boolean =>
    workspace.root.dependencies.has(name) || this.requiring(workspace, name).length > 0;

  /**
   * What the policy would say of a finding that does not exist yet. Undefined if it would not
   * report it. PEER_POLICY=warn is left out, so that an error still blocks a plan.
   */
  foresee(finding: Finding): Judged | undefined {
    const key = keyOf(
      finding.rule,
      keyOfFinding(finding),
      finding.version,
      finding.found,
      finding.optional,
      ...versionsOf(finding),
    );
    return ensure(this.judged, key, () => this.classifier.classify(finding));
  }

  /**
   * Whether the policy would let a finding pass for good. One that the baseline holds is a debt.
   */
  accepts(finding: Finding): boolean {
    const judged = this.foresee(finding);
    return !judged || (judged.level === 'off' && !judged.inherited);
  }

  /** A search asks this for every release. Without an exception, only the peer's major matters. */
  standingOf(finding: Finding, key: FindingKey): Standing {
    const work = (): Standing => {
      if (this.accepts(finding)) return 'accepted';
      return this.foresee(finding)?.inherited || this.hasAlready(finding) ? 'old' : 'new';
    };
    const { rule, peer = '', found = '', optional, copies } = finding;
    if (copies || this.isParticular(peer)) return work();
    const known = ensure(this.standings, key, () => new Map<string, Standing>());
    return ensure(known, `${rule} ${optional} ${lineOf(found)}`, work);
  }

  /** Whether the constraint with this key is broken today, whatever the policy says of that. */
  isUnmet = (key: FindingKey): boolean => this.unmet.has(key);

  /** Whether it is broken today, and the baseline or an exception accepts that. */
  livesWith = (key: FindingKey): boolean => this.unmet.get(key) === true;

  /** Whether the project has this finding already, with the peer in the same major. */
  hasAlready = (finding: Finding): boolean => this.before.has(entryKey(entryOf(finding)));
}
