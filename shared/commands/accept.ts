import { Command, Option } from 'clipanion';
import { printBaseline } from '../io/baseline-text';
import { transact } from '../io/changes/transaction';
import { readBaseline } from '../io/terms';
import { selectorsToAccept } from '../planner/advice/exceptions';
import { selectWorkspaces } from '../planner/wishes/targets';
import { entryKey } from '../policy/baseline';
import { type Exception, appliesOn, writtenSelectors } from '../policy/exceptions';
import { BASELINE_FILE, POLICY_FILE } from '../policy/files';
import { parsePolicy } from '../policy/policy';
import { today } from '../policy/switches';
import type { Some } from '../text/collections';
import { appendToJsonList } from '../text/edit';
import { Refusal } from '../text/errors';
import { count, inlineJson } from '../text/words';
import { PolicyCommand, installedOption } from './base';
import { currentVerdict } from './current';
import type { Project } from './project';

export class AcceptCommand extends PolicyCommand {
  static override paths = [['accept']];

  static override usage = Command.Usage({
    description: 'add an exception to the policy, with a reason',
    details: `
      Adds the narrowest exception that covers the matching findings. With \`--found\` it may come before they do.
      Otherwise it exits 2 if nothing matches.`,
    examples: [
      [
        'Accept a finding',
        '$0 accept react --package react-helmet --reason "works; upstream is idle"',
      ],
      [
        'Clear the way for an upgrade',
        '$0 accept react --package react-helmet --found "^19" --reason tested',
      ],
    ],
  });

  peers = Option.Rest({ required: 1, name: 'peer' });
  reason = Option.String('--reason', { description: 'Why this is fine. Required' });
  packages = Option.Array('--package', {
    description: 'The package that asks, as name or name@range',
  });
  workspaces = Option.Array('--workspace', { description: "The workspace's path or name" });
  found = Option.String('--found', { description: "A range that the peer's version is in" });
  rule = Option.String('--rule', { description: 'Only findings of this rule' });
  override installed = installedOption();
  expires = Option.String('--expires', { description: 'Its last day, as YYYY-MM-DD' });

  /** The flags as an exception, held to the same checks as one in the file. */
  private given(): Exception {
    const { peers: peer, packages, workspaces: workspace, found, rule, reason, expires } = this;
    if (!reason?.trim()) throw new Refusal('accept needs --reason, to say why this is fine.');
    const text = JSON.stringify({
      exceptions: [{ peer, package: packages, workspace, found, rule, reason, expires }],
    });
    try {
      const [exception] = parsePolicy(text).exceptions as Some<Exception>;
      if (!appliesOn(exception, today()))
        throw new Refusal(`${expires} has passed, so the exception would never apply.`);
      return exception;
    } catch (error) {
      throw error instanceof Refusal
        ? new Refusal(error.message.replace(/^\S+:\d+:\d+: /, ''))
        : error;
    }
  }

  async run(project: Project): Promise<number> {
    const given = this.given();
    const { verdict } = await currentVerdict(project, this.context);
    const { graph, terms } = verdict;
    selectWorkspaces(graph, given.workspace ?? []);
    const { selectors, matching } = selectorsToAccept(verdict, given);
    // A second exception for the same thing would let the first outlive its last day.
    const present = new Set(
      terms.policy?.exceptions
        .filter((one) => one.level === 'off' && appliesOn(one, terms.today))
        .map((one) => inlineJson(writtenSelectors(one))),
    );
    const entries = selectors
      .map((one) => writtenSelectors(one))
      .filter((one) => !present.has(inlineJson(one)))
      .map((one) => ({ ...one, reason: given.reason, expires: given.expires }));
    if (entries.length === 0) {
      this.print(
        `${POLICY_FILE} accepts that already. Nothing was changed: edit it there for another reason or last day.`,
      );
      return 0;
    }

    await transact(project, this.typed, async (transaction) => {
      for (const entry of entries)
        transaction.edit(POLICY_FILE, (text) =>
          appendToJsonList(POLICY_FILE, text || '{}\n', 'exceptions', entry),
        );
      // A baseline entry would outlive the exception's last day.
      const moved = new Set(matching.flatMap(({ coveredBy }) => coveredBy ?? []));
      for (const finding of verdict.accepted)
        if (finding.coveredBy && !matching.includes(finding)) moved.delete(finding.coveredBy);
      const kept = () => readBaseline(project.root).filter((entry) => !moved.has(entryKey(entry)));
      if (moved.size > 0)
        transaction.edit(BASELINE_FILE, (text) => printBaseline(project.root, kept(), text));
    });
    const lines = [
      `Added to ${POLICY_FILE}:`,
      ...entries.map((entry) => `  ${inlineJson(entry)}`),
      matching.length > 0
        ? `It accepts ${count(matching.length, 'finding')}.`
        : 'It matches nothing yet, and is reported as unused until it does.',
      matching.some(({ inherited }) => inherited) && `It takes their place in ${BASELINE_FILE}.`,
      !terms.policy && `${POLICY_FILE} is new. With it, errors fail an install.`,
      given.reason === '…' &&
        'Its reason is still "…". Put yours there, for whoever reads it next.',
    ];
    this.print(lines.filter(Boolean).join('\n'));
    return 0;
  }
}
