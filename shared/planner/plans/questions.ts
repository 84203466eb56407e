// What only the manager can tell. A plan that is blocked by such a conflict comes with questions. The
// manager resolves its edits, and the plan is then made again with the answers.
import type { Finding } from '../../rules/rule';
import { keyOf } from '../../text/collections';
import { keyOfFinding } from '../findings/keys';
import type { LockedProject } from '../model/project';
import type { Slot } from '../model/slots';

export interface Questions {
  /** Does the manager give these askers a copy that suits them? */
  findings: Finding[];
  /** Does it give the target's new version to these workspaces, which do not declare it? */
  copies: Slot[];
}

export interface Answers {
  /** The findings that do not come about. */
  met: Finding[];
  /** The undeclared copies that the manager moves, by `copyKey`. */
  imposed: Set<string>;
}

export const NO_ANSWERS: Answers = { met: [], imposed: new Set() };

export const copyKey = ({ users, name }: Slot): string => keyOf(users[0].path, name);

export const hasQuestions = ({ findings, copies }: Questions): boolean =>
  findings.length + copies.length > 0;

export const questionKeys = ({ findings, copies }: Questions): string[] => [
  ...findings.map(keyOfFinding),
  ...copies.map(copyKey),
];

/** The keys of the questions that the project, as the manager has resolved it, answers with yes. */
export function affirmedBy({ findings, copies }: Questions, resolved: LockedProject): string[] {
  const isImposed = ({ users, name, current }: Slot) => {
    const workspace = resolved.graph.workspaces.find(({ path }) => path === users[0].path);
    const version = workspace && resolved.slots.providing(workspace, name).current?.version;
    return version !== undefined && version !== current?.version;
  };
  return questionKeys({
    findings: findings.filter((finding) => !resolved.isUnmet(keyOfFinding(finding))),
    copies: copies.filter(isImposed),
  });
}

export function answersIn({ findings }: Questions, affirmed: string[]): Answers {
  const imposed = new Set(affirmed);
  return { met: findings.filter((finding) => imposed.has(keyOfFinding(finding))), imposed };
}
