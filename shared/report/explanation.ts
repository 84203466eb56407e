// `explain` as text and as JSON. Problems come first, and what is fine is folded by range.
import { type Instance, label, workspaceName, workspacesOf } from '../graph/graph';
import { isAstray } from '../graph/loads';
import { spelling } from '../graph/path';
import { Adviser } from '../planner/advice/advice';
import type { Asking, Explanation } from '../planner/advice/explain';
import { causesOf } from '../planner/findings/causes';
import { describeConflict } from '../planner/findings/requests';
import { reasonOf } from '../policy/verdict';
import { distinct, groupBy, keyOf } from '../text/collections';
import { count, plain } from '../text/words';
import { borrowersLines, copiesData, copiesHeading, copiesLines } from './copies';
import { reportFindings, sidesOf } from './json';
import { type Style, cut, names, section, table, via, wrapped } from './layout';
import { renderCause, titleOf, wants } from './text';

const heading = ({ colors }: Style, text: string, lines: string[]) =>
  lines.length > 0 && [colors.bold(plain(text)), ...lines].join('\n');
const indented = (lines: string[]) => lines.map((line) => `  ${plain(line)}`);
const where = (style: Style, { requests }: Asking) =>
  `in ${names(style, workspacesOf(requests).map(workspaceName), 1)}`;

function outcome({ status, peer }: Asking): string {
  const { provider, offered } = peer;
  const versionOf = (copy: Instance | undefined) =>
    copy ? (copy.version ?? 'a copy with no version') : 'none';
  if (isAstray(peer)) {
    const verdict = status === 'met' || status === 'absent' ? '' : `: ${status}`;
    return `loads ${versionOf(provider)}, though it is offered ${versionOf(offered)}${verdict}`;
  }
  const gets = `gets ${versionOf(provider)}`;
  return {
    met: gets,
    incompatible: `${gets}: incompatible`,
    missing: 'missing',
    absent: 'absent, which is fine',
    'invalid-range': 'invalid-range',
  }[status];
}

/** A row for each wish; with `--all`, followed by its path from each workspace. */
function rows(
  style: Style,
  wishes: Asking[],
  subject: (wish: Asking) => string,
  limit: number,
): string[] {
  if (!style.all)
    return cut(style, wishes, limit, (shown) =>
      table(
        shown.map((wish) => [
          subject(wish),
          wants(wish.peer),
          outcome(wish),
          `${where(style, wish)} ${via(style, wish.requests[0].path)}`,
        ]),
      ),
    );
  return wishes.flatMap((wish) => [
    `${subject(wish)}  ${wants(wish.peer)}  ${outcome(wish)}`,
    ...wish.requests.map(({ workspace, path }) =>
      `    in ${workspaceName(workspace)} ${via(style, path)}`.trimEnd(),
    ),
  ]);
}

function others(style: Style, wishes: Asking[]): string[] {
  if (style.all || wishes.length <= 10)
    return rows(style, wishes, ({ requester }) => label(requester), 10);
  const byRange = groupBy(wishes, ({ peer }) => wants(peer)).sort((a, b) => b.length - a.length);
  return cut(style, byRange, 10, (shown) =>
    table(
      shown.map((group) => [
        wants(group[0].peer),
        names(style, distinct(group.map(({ requester }) => requester.name)), 2),
      ]),
    ),
  );
}

export function renderExplanation(explanation: Explanation, style: Style): string {
  const { name, verdict, asked, asks, providers, declaredBy, suits, conflict, findings, accepted } =
    explanation;
  const { copies, borrowers } = explanation;
  const adviser = new Adviser(verdict);
  const askers = distinct(asked.map(({ requester }) => label(requester))).length;
  const intro =
    askers > 0
      ? `${name} is a peer of ${count(askers, 'package')}. A package does not bring its peers: it uses the copy that your workspace provides.`
      : asks.length > 0
        ? `${name} has peers: it does not bring these packages, but uses the copies that your workspace provides.`
        : `Nothing that is installed has ${name} as a peer, and no workspace is asked for a peer of ${name}.`;

  const causes = causesOf(findings);
  const shownCauses = style.all ? causes : causes.slice(0, 4);
  const acceptedLines = cut(
    style,
    groupBy(accepted, (one) => keyOf(one.rule, one.peer, one.found, reasonOf(one))),
    4,
    (shown) =>
      shown.flatMap((group) => [
        `${group[0].rule}  ${titleOf(group, names(style, distinct(group.map((one) => `${label({ name: one.package ?? '', version: one.version })}${one.range ? ` (${one.range})` : ''}`)), 2))}`,
        `    in ${names(style, workspacesOf(group).map(workspaceName), 3)}`,
        `    because ${reasonOf(group[0])}${group[0].exception?.expires ? ` (until ${group[0].exception.expires})` : ''}`,
      ]),
  );
  const providerLines = cut(style, providers, 6, (shown) =>
    shown.flatMap(({ version, suppliers }) => {
      const who = suppliers.map(([{ supplier, workspace }]) =>
        supplier ? `${label(supplier)} (its own copy)` : workspaceName(workspace),
      );
      return wrapped(`${label({ name, version })}  in ${names(style, who, 2)}`).map(
        (line, index) => (index > 0 ? `    ${line}` : line),
      );
    }),
  );
  // A finding about the offered copy does not say which one is loaded.
  const astray = style.all ? [] : asked.filter(({ peer }) => isAstray(peer) && peer.offered);
  const rest = asked.filter((one) => style.all || (!one.finding && !astray.includes(one)));

  const blocks = [
    plain(intro),
    ...shownCauses.map((cause) =>
      renderCause(verdict, adviser, cause, style, { more: false }).join('\n'),
    ),
    shownCauses.length < causes.length &&
      `… and ${count(causes.length - shownCauses.length, 'more cause')}`,
    heading(style, 'Accepted by the policy', indented(acceptedLines)),
    heading(style, copiesHeading(copies), indented(copiesLines(style, copies))),
    heading(
      style,
      "Types from pnpm's private hoist",
      borrowersLines(style, verdict.graph, name, borrowers).map(
        (line) => `  ${plain(line, 100_000)}`,
      ),
    ),
    heading(style, 'Provided', indented(providerLines)),
    heading(
      style,
      'Given one copy, and loading another',
      indented(rows(style, astray, ({ requester }) => label(requester), 10)),
    ),
    heading(
      style,
      rest.length < asked.length ? 'Also asked for by' : 'Asked for by',
      indented(others(style, rest)),
    ),
    heading(
      style,
      `What ${name} asks for`,
      indented(
        rows(style, asks, ({ requester, peer }) => `${label(requester)} › ${peer.name}`, 12),
      ),
    ),
    heading(
      style,
      'A peer of these workspaces, for their consumers to provide',
      declaredBy.length > 0
        ? indented(wrapped(names(style, declaredBy.map(workspaceName), 3)))
        : [],
    ),
    heading(
      style,
      'Across the project',
      indented(
        conflict.length > 0
          ? [describeConflict(name, conflict)]
          : suits
            ? [`${name}@${suits} suits everyone`]
            : [],
      ),
    ),
  ].filter(Boolean);
  const folded =
    !style.all && (rest.length > 10 || blocks.some((block) => / and \d+ more/.test(String(block))));
  return [
    ...blocks,
    ...(folded ? section(style, 'more', [`add --all for every package, workspace and path`]) : []),
  ].join('\n\n');
}

function wishData(wishes: Asking[]) {
  const spell = spelling(wishes.flatMap(({ requests }) => requests.map(({ path }) => path)));
  return wishes.map(({ requester, peer, status, requests, finding }) => ({
    package: requester.name,
    version: requester.version ?? null,
    peer: peer.name,
    range: peer.range,
    optional: peer.optional,
    found: peer.provider?.version ?? null,
    ...sidesOf(requests[0]),
    status,
    level: finding?.level ?? null,
    reason: (finding && reasonOf(finding)) ?? null,
    workspaces: requests.map(({ workspace, path, supplier }) => ({
      workspace: workspace.path,
      path: spell(path),
      supplier: supplier ? label(supplier) : null,
    })),
  }));
}

export const explanationData = ({
  name,
  verdict,
  asked,
  asks,
  copies,
  borrowers,
  providers,
  declaredBy,
  suits,
  conflict,
  findings,
  accepted,
}: Explanation) => ({
  schemaVersion: 1,
  manager: verdict.graph.dialect.manager,
  name,
  ...copiesData(name, copies, borrowers),
  providers: providers.map(({ version, suppliers }) => ({
    version: version ?? null,
    workspaces: workspacesOf(suppliers.flat()).map(({ path }) => path),
  })),
  asked: wishData(asked),
  asks: wishData(asks),
  declaredBy: declaredBy.map(({ path }) => path),
  suits: suits ?? null,
  conflict: conflict.map(({ requester, peer }) => ({
    package: requester.name,
    version: requester.version ?? null,
    range: peer.range,
  })),
  findings: reportFindings(verdict, findings),
  accepted: reportFindings(verdict, accepted),
});
