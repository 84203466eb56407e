// The findings that pass, by what lets them pass.
import { workspaceName, workspacesOf } from '../graph/graph';
import { causesOf } from '../planner/findings/causes';
import type { Judged } from '../policy/classify';
import { type Exception, writtenSelectors } from '../policy/exceptions';
import { BASELINE_FILE, POLICY_FILE } from '../policy/files';
import type { Verdict } from '../policy/verdict';
import { groupBy, indexBy } from '../text/collections';
import { count, inlineJson, plain } from '../text/words';
import { type Style, cut, section, wrapped } from './layout';
import { MOST_CAUSES, describeCause, wasCut } from './text';

const MOST_IN_ONE_LIST = 8;

/** A long list of workspaces, by the folder that they lie in. Undefined where the usual list will do. */
function byFolder(cause: Judged[], { all }: Style): string[] | undefined {
  const workspaces = workspacesOf(cause);
  if (!all || workspaces.length <= MOST_IN_ONE_LIST) return undefined;
  const folders = indexBy(workspaces, ({ path }) => path.slice(0, path.lastIndexOf('/') + 1));
  return [...folders].flatMap(([folder, members]) => {
    const inside = members.map((one) => workspaceName(one).slice(folder.length)).join(', ');
    const text = folder && members.length > 1 ? `${folder}{${inside}}` : folder + inside;
    return wrapped(text).map((line, index) => (index > 0 ? `  ${line}` : line));
  });
}

/** One paragraph for each cause. */
const paragraphsOf = (findings: Judged[], style: Style): string[] =>
  cut(style, causesOf(findings), MOST_CAUSES, (shown) =>
    shown.map((cause) =>
      describeCause(cause, `• ${cause[0].rule}`, style, byFolder(cause, style)).join('\n'),
    ),
  );

const termsOf = (exception: Exception, style: Style): string[] => [
  ...section(style, 'selects', [inlineJson(writtenSelectors(exception))]),
  ...section(style, 'reason', [exception.reason]),
  ...section(style, 'expires', [exception.expires ?? 'never']),
];

/** For `check --all`: each exception, each setting of the manager's, and then the baseline. */
export function renderAccepted({ accepted, terms, graph }: Verdict, style: Style): string[] {
  const part = (source: string, findings: Judged[] = [], more: string[] = []) => {
    const heading = plain(`Accepted by ${source}: ${count(findings.length, 'finding')}`);
    const head = [style.colors.bold(heading), ...more].join('\n');
    return findings.length > 0 ? [head, ...paragraphsOf(findings, style)] : [];
  };
  const byException = indexBy(accepted, ({ exception }) => exception);
  const exceptions = (terms.policy?.exceptions ?? []).flatMap((one) =>
    part(`an exception in ${POLICY_FILE}`, byException.get(one), termsOf(one, style)),
  );
  const settings = groupBy(graph.exceptions, ({ reason }) => reason).flatMap((allowances) =>
    part(
      allowances[0].reason,
      allowances.flatMap((one) => byException.get(one) ?? []),
    ),
  );
  const inherited = accepted.filter((finding) => finding.inherited);
  return [...exceptions, ...settings, ...part(`the baseline, ${BASELINE_FILE}`, inherited)];
}

/** For `fix --baseline`: the inherited findings that it does not repair. */
export function renderStaying(findings: Judged[], isWritten: boolean, style: Style): string[] {
  const verb = !isWritten ? 'would stay' : findings.length > 1 ? 'stay' : 'stays';
  const paragraphs = paragraphsOf(findings, style);
  return [
    `\n${count(findings.length, 'finding')} ${verb} in the baseline:`,
    ...paragraphs,
    ...(wasCut(paragraphs, style)
      ? [style.colors.dim('Lists are cut. To see everything, add --all.')]
      : []),
  ];
}
