// How the planner recognises a finding again after versions have changed.
import type { Workspace } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import type { Verdict } from '../../policy/verdict';
import type { Finding } from '../../rules/rule';
import { keyOf } from '../../text/collections';

/** Names what one package asks of one peer in one workspace, whatever the versions of the two. */
export const constraintKey = (workspace: Workspace | undefined, asker = '', peer = ''): string =>
  keyOf(workspace?.path, asker, peer);

export const keyOfFinding = ({ workspace, package: asker, peer }: Finding): string =>
  constraintKey(workspace, asker, peer);

/** Whether a change of version could repair a finding of this rule. */
export const isPlannable = ({ rule }: Finding): boolean =>
  rule === 'missing' || rule === 'incompatible' || rule === 'dev-mismatch';

/** The findings of those rules that an exception accepts, or lowers to a warning. */
export const exceptedIn = ({ findings, accepted }: Verdict): Judged[] =>
  [...findings, ...accepted].filter(
    (one) => one.exception && one.level !== 'error' && isPlannable(one),
  );
