// The verdict for a person: each cause once, with what to do about it.
import { label, workspaceName, workspacesOf } from '../graph/graph';
import { Adviser } from '../planner/advice/advice';
import { exceptionFor } from '../planner/advice/exceptions';
import { causesOf } from '../planner/findings/causes';
import { headOf } from '../planner/findings/requests';
import type { Judged } from '../policy/classify';
import { type Exception, writtenSelectors } from '../policy/exceptions';
import { POLICY_FILE } from '../policy/files';
import type { Verdict } from '../policy/verdict';
import { RULES } from '../rules';
import { type Some, distinct, groupBy, keyOf, sortBy } from '../text/collections';
import { count, inlineJson, list, plain, shellWord, splitSpec } from '../text/words';
import { type Style, cut, names, section, table, via, wrapped } from './layout';

export const MOST_CAUSES = 10;

const sourceFlag = ({ graph }: Verdict) => (graph.installed ? ' --installed' : '');

const packagesIn = (cause: Judged[]) =>
  groupBy(
    sortBy(cause, (one) =>
      keyOf(String(one.path?.length ?? 0).padStart(6), one.package, one.version),
    ),
    (one) => keyOf(one.package, one.version),
  );

export const titleOf = (
  cause: Some<Judged>,
  packages = count(packagesIn(cause).length, 'package'),
): string => RULES[cause[0].rule].title(cause[0], packages, cause);

export const wants = ({ range, optional }: { range?: string; optional?: boolean }): string =>
  `wants ${range || '*'}${optional ? ' (optional)' : ''}`;

/**
 * The package that asks, with the name under which the workspace declares it if that is an alias.
 */
function askerOf({ package: name = '', version, request }: Judged): string {
  const declared =
    request?.path.length === 1 &&
    request.workspace.root.dependencies.get(name) !== request.requester &&
    headOf(request);
  return label({ name, version }) + (declared && declared !== name ? ` (as ${declared})` : '');
}

/** What Node loads, where the finding is about another copy: the one that the package is offered. */
function loading({ request }: Judged): string {
  if (!request?.peer.provider || request.loaded === request.peer.provider) return '';
  return `, and loads ${request.loaded ? (request.loaded.version ?? 'another copy') : 'none'}`;
}

function details(style: Style, cause: Some<Judged>): string[] {
  const [{ rule, copies, entry }] = cause;
  if (entry) return cut(style, cause, 6, (shown) => shown.map((one) => one.entry?.text ?? ''));
  if (copies && rule === 'duplicate')
    return cut(style, copies, 6, (shown) =>
      table(shown.map((path) => [label(path.last), via(style, path) || 'directly'])),
    );
  return cut(style, packagesIn(cause), 6, (shown) =>
    table(shown.map(([one]) => [askerOf(one), wants(one) + loading(one), via(style, one.path)])),
  );
}

const placesOf = (cause: Some<Judged>, style: Style): string[] =>
  cause[0].entry ? [] : wrapped(names(style, workspacesOf(cause).map(workspaceName)));

/** What is wrong and where, after a `mark` that names the rule. */
export const describeCause = (
  cause: Some<Judged>,
  mark: string,
  style: Style,
  places = placesOf(cause, style),
): string[] => [
  `${mark}  ${style.colors.bold(plain(titleOf(cause), 300))}`,
  ...section(style, 'in', places),
  ...section(style, '', details(style, cause)),
];

export const wasCut = (blocks: string[], { all }: Style): boolean =>
  !all && blocks.some((block) => / and \d+ more/.test(block));

export function renderCause(
  verdict: Verdict,
  adviser: Adviser,
  cause: Some<Judged>,
  style: Style,
  { more = true, afterFix = false } = {},
): string[] {
  const { colors } = style;
  const { command } = verdict.graph.dialect;
  const [{ rule, level, peer = '', entry }] = cause;
  const workspaces = workspacesOf(cause);
  const advice = adviser.advise(cause);
  const notes = cause.flatMap(({ expired, exception }) => [
    ...(expired ? [`its exception expired on ${expired.expires}: ${expired.reason}`] : []),
    ...(exception
      ? [`an exception sets its level to ${exception.level}: ${exception.reason}`]
      : []),
  ]);
  const mark = level === 'error' ? colors.red(`✖ ${rule}`) : colors.yellow(`⚠ ${rule}`);
  const shown = style.all ? advice : advice.slice(0, 3);
  return [
    ...describeCause(cause, mark, style),
    ...section(style, 'note', distinct(notes)),
    ...shown.flatMap(({ findings, text, command: line, snippet, back }) => {
      const own = workspacesOf(findings);
      const scope =
        own.length < workspaces.length ? `in ${names(style, own.map(workspaceName), 2)}: ` : '';
      return [
        ...section(style, 'fix', [scope + text, ...(snippet ? [snippet] : [])]),
        ...section(
          style,
          'run',
          line && !(afterFix && line.startsWith(`${command} fix`)) ? [line] : [],
        ),
        ...section(style, 'back', [back?.() ?? []].flat()),
      ];
    }),
    ...section(
      style,
      '',
      shown.length < advice.length ? [`… and ${advice.length - shown.length} more`] : [],
    ),
    ...section(style, 'accept', entry ? [] : [exceptionFor(cause, verdict.graph)]),
    ...section(
      style,
      'more',
      entry || !more || cause.some(adviser.isUnsaved)
        ? []
        : [`${command} explain ${shellWord(peer)}${sourceFlag(verdict)}`],
    ),
  ];
}

function tally(findings: Judged[]): string {
  const errors = findings.filter(({ level }) => level === 'error').length;
  return [
    errors > 0 && count(errors, 'error'),
    findings.length > errors && count(findings.length - errors, 'warning'),
  ]
    .filter(Boolean)
    .join(', ');
}

const expiry = (exception: Exception) =>
  `the exception ${inlineJson({ ...writtenSelectors(exception), reason: exception.reason })} expires on ${exception.expires}`;

function softenedBy({ terms, findings }: Verdict): string | undefined {
  if (findings.length === 0) return undefined;
  return !terms.policy
    ? `there is no ${POLICY_FILE}, so nothing fails`
    : terms.warnOnly
      ? 'PEER_POLICY=warn, so nothing fails'
      : undefined;
}

/** `afterFix` leaves out the advice to run `fix`, which has just done what it can. */
export function renderVerdict(
  verdict: Verdict,
  style: Style,
  findings = verdict.findings,
  { afterFix = false } = {},
): string {
  const { colors } = style;
  const { command } = verdict.graph.dialect;
  const adviser = new Adviser(verdict);
  const causes = causesOf(findings);
  const shown = style.all ? causes : causes.slice(0, MOST_CAUSES);
  const blocks = shown.map((cause) =>
    renderCause(verdict, adviser, cause, style, { afterFix }).join('\n'),
  );
  const isCut = shown.length < causes.length || wasCut(blocks, style);
  const rules = distinct(shown.map(([{ rule }]) => rule));
  const aside = [
    verdict.accepted.length > 0 && `${verdict.accepted.length} accepted`,
    softenedBy(verdict),
  ]
    .filter(Boolean)
    .join('; ');

  const footer = [
    ...rules.map((rule) => `${rule}: ${RULES[rule].meaning}`),
    rules.some((rule) => rule !== 'unused-exception') &&
      `To keep a finding, add its accept line, with your reason, to "exceptions" in ${POLICY_FILE}.`,
    command === 'peer-policy' &&
      !verdict.graph.installed &&
      causes.length > 0 &&
      'Colleagues get these commands once "peer-policy init" has put them into the project.',
    isCut && `Lists are cut. To see everything: ${command} check --all${sourceFlag(verdict)}`,
  ].filter(Boolean);
  return [
    colors.bold(`peer-policy: ${tally(findings) || 'no problems'}${aside && ` (${aside})`}`),
    ...blocks,
    shown.length < causes.length && `… and ${count(causes.length - shown.length, 'more cause')}`,
    [...verdict.expiring.map(expiry), ...verdict.notes]
      .map((line) => `${colors.yellow('⚠')} ${plain(line)}`)
      .join('\n'),
    footer.length > 0 && colors.dim(footer.join('\n')),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** For `--assume`: only what concerns the assumed packages, and a count of the rest. */
export function renderAssumed(verdict: Verdict, specs: string[], style: Style): string {
  const assumed = specs.map((spec) => splitSpec(spec).name);
  const findings = verdict.findings.filter(({ peer = '' }) => assumed.includes(peer));
  const others = verdict.findings.length - findings.length;
  const aside =
    others > 0 ? ` Not shown: ${count(others, 'finding')} that the project has anyway.` : '';
  return `Assuming ${plain(specs.join(' and '))}. Nothing is changed.${aside}\n\n${renderVerdict(verdict, style, findings)}`;
}

/** The one line that a passing install may print. Empty when there is nothing to say. */
export function renderNotice(verdict: Verdict): string {
  const causes = causesOf(verdict.findings).map((cause) => {
    const [{ rule, peer, found, entry, expired }] = cause;
    const packages = list(distinct(cause.flatMap((one) => one.package ?? [])), 3);
    const subject = entry ? `in ${entry.file}` : label({ name: peer ?? '', version: found });
    const detail = [
      entry && list(distinct(cause.flatMap((one) => one.peer ?? [])), 3),
      packages !== peer && packages,
      expired && `exception expired on ${expired.expires}`,
    ];
    return `${rule} ${subject} (${detail.filter(Boolean).join('; ')})`.replace(' ()', '');
  });
  const parts = [
    causes.length > 0 && `${tally(verdict.findings)}: ${list(causes, 4)}`,
    list(verdict.expiring.map(expiry), 1),
    list(verdict.notes, 1),
    softenedBy(verdict),
  ].filter(Boolean);
  const text = parts.join('; ').replace(/(?<!\?)$/, '.');
  return parts.length > 0
    ? plain(`peer-policy: ${text} Details: ${verdict.graph.dialect.command} check`)
    : '';
}
