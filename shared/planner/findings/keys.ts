// How the planner recognises a finding again after versions have changed.
import type { Workspace } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import type { Verdict } from '../../policy/verdict';
import type { Finding } from '../../rules/rule';
import { keyOf } from '../../text/collections';
import { isSplit } from './splits';

/** Names what one package asks of one peer in one workspace, whatever the versions of the two. */
export type FindingKey = string & { readonly names: 'a finding' };

export const constraintKey = (workspace: Workspace | undefined, asker = '', peer = '') =>
  keyOf(workspace?.path, asker, peer) as FindingKey;

export const keyOfFinding = ({ workspace, package: asker, peer }: Finding): FindingKey =>
  constraintKey(workspace, asker, peer);

/** Whether a plan can repair the finding. A plan knows what packages are offered, and no folders. */
export const isPlannable = (finding: Finding): boolean =>
  ['missing', 'incompatible', 'dev-mismatch'].includes(finding.rule) && !isSplit(finding);

/** The findings of those rules that an exception accepts, or lowers to a warning. */
export const exceptedIn = ({ findings, accepted }: Verdict): Judged[] =>
  [...findings, ...accepted].filter(
    (one) => one.exception && one.level !== 'error' && isPlannable(one),
  );

/** Those that the baseline holds. */
export const inheritedIn = ({ accepted }: Verdict): Judged[] =>
  accepted.filter((one) => one.inherited && isPlannable(one));
