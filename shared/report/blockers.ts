// What blocks a plan, and the ways past it.
import { type Graph, label, workspaceName } from '../graph/graph';
import { acceptingArguments } from '../planner/advice/exceptions';
import { DRAWBACKS } from '../planner/fetching/releases';
import { commandLine } from '../planner/findings/causes';
import type { Blocker, Offer } from '../planner/plans/plan';
import { writtenSelectors } from '../policy/exceptions';
import { POLICY_FILE } from '../policy/files';
import { isRange } from '../ranges/fits';
import { lineOf, overlaps } from '../ranges/overlap';
import { isStable } from '../ranges/specs';
import type { Finding } from '../rules/rule';
import { distinct, groupBy, keyOf } from '../text/collections';
import { inlineJson, list, plain } from '../text/words';
import { type Style, cut, names, table, wrapped } from './layout';

/** The peer as the blocker would get it: by its major, unless the range takes some of that. */
function givenIn({ peer, found, range = '*' }: Finding): string {
  if (!found) return peer ?? '';
  return `${peer} ${isRange(found) && overlaps([range, `^${lineOf(found)}`]).length === 0 && isStable(found) ? lineOf(found) : found}`;
}

/** One or two sentences on why no release of the blocker works. */
function whyNoWay({ package: name, version, cause, unmet, offer }: Blocker): string {
  const [{ finding, chain } = { finding: undefined, chain: [] }] = unmet;
  const given = finding ? givenIn(finding) : '';
  const taking = finding?.copies ? `shares ${given}` : `takes ${given}`;
  const asker = chain.length > 1 ? `its ${finding?.package}` : (version ?? 'it');
  const wanted = finding?.range
    ? `${asker} wants ${finding.peer} ${finding.range}`
    : finding?.rule === 'unshared'
      ? `${finding.package} would load ${finding.found}, and not the ${name} of its consumer`
      : `${asker} would be a second copy`;
  switch (cause.kind) {
    case 'immovable':
      return `it ${cause.why}, so it stays, and ${finding?.range ? wanted : `it keeps another ${name}`}.`;
    case 'no release': {
      const { last, range } = cause;
      const whose = cause.asker ? `brings ${cause.asker}, which ` : '';
      const facts = [
        chain.length === 1 && range && `${whose}wants ${range}`,
        last.deprecated && 'is deprecated',
      ].filter(Boolean);
      const end =
        facts.length > 0
          ? `The last, ${last.version}, ${facts.join(', and ')}.`
          : `The last is ${last.version}.`;
      const none = `no ${cause.onlyStable ? 'stable ' : ''}release`;
      return `${cause.hasMoved ? 'it has to move, and ' : ''}${none} from ${version} on ${taking}. ${end}`;
    }
    case 'dropped':
      return `${wanted}. It was released with ${cause.leader} up to ${cause.last} and has no stable ${cause.major}, so remove it.`;
    case 'unasked': {
      const move = `${cause.package} ${lineOf(cause.version)}`;
      if (cause.why === 'kept')
        return `${wanted}. ${move} may be a way forward, but --keep holds ${cause.package} in its major.`;
      const where = list(cause.workspaces.map(workspaceName), 2);
      const unless = {
        optional: 'for an optional peer',
        outside: `in ${where}, which you have not named`,
        'not previewed': 'that the preview did not have',
      }[cause.why];
      return `${wanted}. ${move} ${offer ? 'is' : 'may be'} a way forward, but that is a major ${unless}.`;
    }
    case 'passed over':
      return `${cause.version} ${taking}, but it is ${DRAWBACKS[cause.drawback]}, and no usual release does.`;
    case 'further': {
      const { package: who, peer, range, copies } = cause.finding ?? {};
      const rest =
        !range || copies
          ? 'the rest of the project cannot follow it'
          : `then ${who} wants ${peer} ${range}, which does not work here`;
      return cause.package === name
        ? `${cause.version} ${taking}, but ${rest}.`
        : `${wanted}. ${cause.package} ${cause.version} would end that, but ${rest}.`;
    }
    case 'provider':
      return `${wanted}, and ${cause.why}.`;
    case 'asked for':
      return `${wanted}, and ${finding?.found ? `gets ${finding.found}` : 'gets none'}. No move forward changes that.`;
    case 'apart':
      return `it must have the same version as ${cause.other === name ? 'elsewhere' : cause.other}, ${cause.version}, and cannot.`;
  }
}

/** A range that a framework does not publish is told apart, or the reader would look for it in vain. */
export const whyBlocked = (blocker: Blocker): string =>
  [whyNoWay(blocker), ...distinct(blocker.unmet.flatMap(({ note }) => note ?? []))].join(' ');

const shortened = ({ all }: Style, links: string[]) =>
  all || links.length < 4 ? links : [links[0], '…', links.at(-1)];

/** `instead` gives the ways past the blocker, each on a line. */
export function renderBlocker(
  blocker: Blocker,
  graph: Graph,
  style: Style,
  instead: string[],
): string {
  const { colors } = style;
  const { onlyWarns, unmet, workspaces } = blocker;
  const rows = groupBy(unmet, ({ chain, finding }) =>
    keyOf(...chain.map(label), finding.peer),
  ).flatMap(([{ chain, finding }]) =>
    finding.range
      ? [[shortened(style, chain.map(label)).join(' › '), `wants ${finding.peer} ${finding.range}`]]
      : [],
  );
  const isPlain = rows.length <= 1 && unmet.every(({ chain }) => chain.length === 1);
  const lines = [
    ...(graph.workspaces.length > 1
      ? wrapped(`in ${names(style, workspaces.map(workspaceName))}`)
      : []),
    ...(isPlain ? [] : cut(style, rows, 6, (shown) => table(shown, 80)).map((row) => `  ${row}`)),
    ...instead,
  ];
  const mark = onlyWarns ? colors.yellow('⚠') : colors.red('✖');
  return [
    `${mark} ${colors.bold(plain(blocker.package))}: ${plain(whyBlocked(blocker))}`,
    ...lines.map((line) => `  ${plain(line)}`),
  ].join('\n');
}

/** The `accept` commands for these findings. With `isLocal` they name the workspaces too. */
export const acceptLines = (findings: Finding[], isLocal: boolean, graph: Graph) =>
  acceptingArguments(findings, isLocal, graph).map(({ args, selectors }) => ({
    command: commandLine(graph, 'accept', ...args, '--reason', '…'),
    exception: inlineJson({ ...writtenSelectors(selectors), reason: '…' }),
  }));

/** The preview that was typed, with what the offer adds. After `fix` or `--add` it is a new one. */
export function offeredCommand(
  graph: Graph,
  typed: string[],
  { specs, workspaces }: Offer,
): string {
  const takesMore = typed[0] === 'upgrade' && !typed.some((word) => word.startsWith('--add'));
  const [word = '', ...rest] = takesMore ? typed.filter((one) => one !== '--write') : ['upgrade'];
  const flags = rest.findIndex((one) => one.startsWith('-'));
  const more = [...specs, ...workspaces.flatMap((path) => ['--workspace', path])];
  return commandLine(graph, word, ...rest.toSpliced(flags < 0 ? rest.length : flags, 0, ...more));
}

/** The commands that get past a blocker: the offer, if there is one, or else all of `accept`. */
export function commandsPast({ offer, unmet, isLocal }: Blocker, graph: Graph, typed: string[]) {
  const findings = unmet.map(({ finding }) => finding);
  return {
    offer: offer ? offeredCommand(graph, typed, offer) : null,
    accept: acceptLines(findings, isLocal, graph).map(({ command }) => command),
  };
}

/** A longer exception would only say the command's long list again. */
const LONGEST_SHOWN = 120;

/** The ways to let a blocker through. `typed` are the words of the command. */
export function waysPast(blocker: Blocker, graph: Graph, typed: string[]): string[] {
  const { onlyWarns, offer, cause, unmet, isLocal } = blocker;
  if (onlyWarns) return ['The policy only warns of this, so it does not block.'];
  const taking = cause.kind === 'unasked' ? 'To take it' : 'To take it all the same';
  const isKept = cause.kind === 'unasked' && cause.why === 'kept';
  const hasWay = cause.kind === 'dropped' || offer;
  const otherwise = isKept ? 'To accept it' : hasWay ? 'Or accept it' : 'Replace it, or accept it';
  const findings = unmet.map(({ finding }) => finding);
  return [
    ...(offer ? [`${taking}:  ${offeredCommand(graph, typed, offer)}`] : []),
    ...acceptLines(findings, isLocal, graph).flatMap(({ command, exception }) => [
      `${otherwise}:  ${command}`,
      ...(exception.length > LONGEST_SHOWN ? [] : [`That adds to ${POLICY_FILE}:  ${exception}`]),
    ]),
  ];
}
