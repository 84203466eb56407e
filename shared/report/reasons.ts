// Why a plan makes an edit, or leaves a package behind, in a few words.
import { label } from '../graph/graph';
import type { Edit, LeftBehind, Reason } from '../planner/plans/plan';
import { list } from '../text/words';

function wordsFor(reason: Reason): string {
  switch (reason.kind) {
    case 'asked for':
      return 'asked for';
    case 'family':
      return `released with ${reason.member}`;
    case 'one copy':
      return `keeps ${reason.name} one copy`;
    case 'takes':
      return `takes ${reason.peer} ${reason.version}`;
    case 'takes in part':
      return `in part: ${reason.asker} no longer refuses ${reason.peer} ${reason.major}`;
    case 'does without':
      return `does without ${reason.peer}`;
    case 'supplies':
      return `no longer gives ${reason.asker} the wrong ${reason.peer}`;
    case 'wanted':
      return `${reason.asker} wants ${reason.range}`;
    case 'shared with':
      return `${reason.asker} depends on ${reason.range}`;
    case 'types':
      return `describes ${reason.of} ${reason.major}`;
    case 'built with':
      return `${reason.framework} was built with exactly this`;
    case 'undeclared copy':
      return 'moves a copy that nobody declares';
    case 'with the others':
      return 'moves with the others';
    case 'keeps its copy':
      return `keeps the copy that it had, which would else become ${reason.otherwise}`;
    case 'widened':
      return `the peer range of ${reason.library} is widened: check that it works with ${reason.peer} ${reason.major}`;
    case 'replaced':
      return `a breaking change of ${reason.library}: it ships ${reason.asker}, which refuses ${reason.peer} ${reason.major}`;
    case 'deep asker':
      return `${reason.release} takes ${reason.peer}, and ${reason.parent} allows it`;
    case 'deep provider':
      return `${reason.release} suits ${reason.asker}, and ${reason.parent} allows it`;
    case 'accepted':
      return `the policy lets this pass, and ${reason.manager} installs it only with an override`;
    case 'joins':
      return `keeps ${reason.name} one copy, and ${reason.parent} takes ${reason.range}`;
    case 'outdated override':
      return `it would refuse ${reason.release}, which ${reason.asker} takes`;
    case 'passes on':
      return `${reason.owner} must pass your ${reason.peer} on to ${reason.asker}`;
    case 'gap':
      return `${reason.owner} uses ${reason.asker}, which needs ${reason.peer}, and does not provide it`;
  }
}

const lossIn = ({ majors }: { majors: string[] }) =>
  majors.length > 0
    ? `a breaking change: the published range drops ${list(majors, 3)}`
    : 'raises a published range';

/** With what the reader should know of the new release. */
export function whyEdited({ reason, move }: Edit, { withNode = true } = {}): string {
  const node = withNode && move?.newerNode;
  const { newest, finding } = move?.shortOf ?? {};
  const asker = finding?.package === move?.target ? 'it' : finding?.package;
  const parts = [
    wordsFor(reason),
    finding && `not ${newest}, since ${asker} wants ${finding.peer} ${finding.range}`,
    move?.narrows && lossIn(move.narrows),
    move?.isDeprecated && 'deprecated',
    node && `wants Node ${node.wanted}, and your engines allow ${node.allowed}`,
  ];
  return parts.filter(Boolean).join('; ');
}

function whatIsLeft(left: LeftBehind): string {
  const { name, version, leader } = left;
  const copy = label({ name, version });
  switch (left.kind) {
    case 'dropped':
      return `${copy} was released with ${leader}, and has no usable ${left.major}. See if you can remove it`;
    case 'family':
      return `${copy} is released with ${leader}, and does not follow it`;
    case 'types':
      return `${copy} does not describe ${leader} ${left.major}`;
    case 'shared with':
      return `${copy}, while ${leader} gets a copy of its own, in ${left.range}`;
    case 'built with':
      return `${copy}, though ${leader} throws unless it gets exactly ${name}@${left.wanted}`;
    case 'split':
      return `${leader} gets ${name} ${version} for itself, while the project has ${left.found}`;
    case 'old copy':
      return `${copy}, which nobody declares, stays installed for ${leader}`;
    case 'own copy':
      return `${leader} wants ${name} ${left.range}, and gets a copy of its own`;
    case 'overridden':
      return `${copy} wants ${left.range}, and gets ${leader} through your override`;
    case 'loads hoisted':
      return `${copy} wants ${left.range}, is not given that peer, and may load the hoisted ${leader}`;
  }
}

export function whatHolds({ withheld, finding }: LeftBehind): string | undefined {
  if (withheld === 'kept') return '--keep holds it';
  if (withheld === 'outside')
    return 'To move it would take a major outside the workspaces that you named';
  return (
    finding?.range &&
    `It is held by ${finding.package}, which wants ${finding.peer} ${finding.range}`
  );
}

export const whyLeft = (left: LeftBehind): string =>
  [whatIsLeft(left), whatHolds(left)].filter(Boolean).join('. ');
