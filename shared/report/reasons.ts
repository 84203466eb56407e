// Why a plan makes an edit, or leaves a package behind, in a few words.
import type { Edit, LeftBehind, Reason } from '../planner/plans/plan';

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
    case 'pinned':
      return `pinned by ${reason.asker}`;
    case 'with the others':
      return 'moves with the others';
    case 'keeps its copy':
      return `keeps the copy that it had, which would else become ${reason.otherwise}`;
    case 'widened':
      return `the peer range of ${reason.library} is widened: check that it works with ${reason.peer} ${reason.major}`;
    case 'deep asker':
      return `${reason.release} takes ${reason.peer}, and ${reason.parent} allows it`;
    case 'deep provider':
      return `${reason.release} suits ${reason.asker}, and ${reason.parent} allows it`;
    case 'accepted':
      return `the policy lets this pass, and ${reason.manager} installs it only with an override`;
    case 'outdated override':
      return `it would refuse ${reason.release}, which ${reason.asker} takes`;
    case 'passes on':
      return `${reason.owner} must pass your ${reason.peer} on to ${reason.asker}`;
    case 'gap':
      return `${reason.owner} uses ${reason.asker}, which needs ${reason.peer}, and does not provide it`;
  }
}

/** With what the reader should know of the new release. */
export function whyEdited({ reason, move }: Edit): string {
  const node = move?.newerNode;
  const parts = [
    wordsFor(reason),
    move?.isDeprecated && 'deprecated',
    node && `wants Node ${node.wanted}, and your engines allow ${node.allowed}`,
  ];
  return parts.filter(Boolean).join('; ');
}

export function whyLeft(left: LeftBehind): string {
  const { name, version, leader, major } = left;
  return left.kind === 'family'
    ? `${name}@${version} was released with ${leader}, and has no usable ${major}`
    : `${name}@${version} describes ${leader} ${left.oldMajor}. To move it too, add ${name}@${major} to the command`;
}
