// What a plan may not do unasked. Such an option is withheld: the search passes it over, and notes
// it, so that the plan can offer it.
import { compareVersions, lineOf } from '../../ranges/overlap';
import { keyOf } from '../../text/collections';
import type { FindingKey } from '../findings/keys';
import type { Conflict } from '../model/conflicts';
import { type Moves, isMajor } from '../model/moves';
import type { LockedProject } from '../model/project';
import type { Slot } from '../model/slots';
import type { Option } from './costs';

export type Withheld =
  /** Another major of a package that `--keep` names. */
  | 'kept'
  /** A major that only an optional peer, or no range at all, asks for. */
  | 'optional'
  /** A major outside the workspaces that were named. */
  | 'outside'
  /** A major that the preview of `--write` did not have. */
  | 'not previewed'
  /** A new line for the major that the upgrade leaves. */
  | 'old major'
  /** It is needless if the manager gives the asker a copy of its own, which is yet to be asked. */
  | 'unsure';

export interface Rules {
  /** How many releases may fail in one search. */
  budget?: number;
  /** The releases, as name@version, with which the manager's result has failed. */
  ruledOut?: ReadonlySet<string>;
  /** The paths of the workspaces that `--workspace` names. Without it, all of them. */
  scope?: ReadonlySet<string>;
  /** Whether `--keep` holds the slot in its major. */
  keeps?: (slot: Slot) => boolean;
  /** By package, the oldest version that an upgrade's target may get. */
  targets?: ReadonlyMap<string, string>;
  /** When `--write` plans again for what its edits have left: the project before those edits. */
  earlier?: LockedProject;
  /** The majors that its preview has or has brought, by `majorKey`. Only an undeclared copy may still go to one. */
  previewed?: ReadonlySet<string>;
  /** Whether the manager can still be asked about this constraint, if that is unsure. */
  mayAsk?: (key: FindingKey) => boolean;
  /** The constraints that the manager has been seen to meet by itself. */
  met?: ReadonlySet<FindingKey>;
}

export const majorKey = (name: string, version: string): string => keyOf(name, lineOf(version));

export const isOutside = ({ scope }: Rules, { users, isDeep }: Slot): boolean =>
  scope !== undefined && !isDeep && !users.some(({ path }) => scope.has(path));

const workspaceBefore = ({ earlier }: Rules, { users }: Slot) =>
  earlier?.graph.workspaces.find(({ path }) => path === users[0].path);

/** The version that the slot had before `--write` made its first edits. */
export function earlierVersion(rules: Rules, slot: Slot) {
  const workspace = slot.isDeep ? undefined : workspaceBefore(rules, slot);
  return workspace && rules.earlier?.slots.providing(workspace, slot.name).current?.version;
}

const isBetween = (version: string, low: string, high: string) =>
  compareVersions(low, version) <= 0 && compareVersions(version, high) <= 0;

export function withheldBy(
  rules: Rules,
  { slot, release }: Omit<Option, 'cost'>,
): Withheld | undefined {
  if (!release) return undefined;
  const line = lineOf(release.version);
  const kept = rules.keeps?.(slot) && (earlierVersion(rules, slot) ?? slot.current?.version);
  if (kept && lineOf(kept) !== line) return 'kept';
  if (slot.isDeep) return undefined;
  const isAway = isOutside(rules, slot);
  const target = slot.declaration || isAway ? undefined : rules.targets?.get(slot.package);
  if (target && line !== lineOf(target) && compareVersions(release.version, target) < 0)
    return 'old major';
  if (!(isAway || rules.previewed) || !isMajor(slot, release)) return undefined;
  const had = earlierVersion(rules, slot);
  // The project did not have the package before the edits, so no release of it is a major.
  if (rules.earlier && !had) return undefined;
  // Only optional peers got this copy, and a package that depends on it keeps one of its own.
  const before = workspaceBefore(rules, slot);
  if (before && !isAway && !slot.declaration && !rules.earlier?.uses(before, slot.name))
    return undefined;
  // The manager has itself taken this undeclared copy further than the release would.
  const isNearer = had && isBetween(release.version, had, slot.current?.version ?? '');
  const isKnown =
    line === lineOf(had ?? '') ||
    (!isAway && (isNearer || rules.previewed?.has(majorKey(slot.package, line))));
  return isKnown && !slot.declaration ? undefined : isAway ? 'outside' : 'not previewed';
}

/** Whether the option takes a package through a major that the plan has no other cause for. */
export const isFurtherMajor = ({ slot, cost }: Option, moves: Moves): boolean =>
  cost === 'major' && !isMajor(slot, moves.get(slot));

/**
 * The rule for one search that ends conflicts about optional peers. No major is taken for a peer that
 * the workspace merely happens to get. One that it uses is as binding as any: an app with react must
 * have a framer-motion that takes it. Then that peer and those who ask for it may take a major, and
 * no other package may.
 */
export function ruleForOptional(
  { project, moves, rules }: { project: LockedProject; moves: Moves; rules: Rules },
  isForManager: (conflict: Conflict) => boolean,
) {
  const used = new Set<Slot | undefined>();
  return (option: Option, conflict: Conflict): Withheld | undefined => {
    const { constraint, isOptional } = conflict;
    const upsets = option.cost === 'declare' || (moves.has(option.slot) && !option.slot.isDeep);
    const why = withheldBy(rules, option) ?? (upsets && isForManager(conflict) && 'unsure');
    if (why) return why;
    if (isOptional && constraint && !constraint.isIncidental) {
      const { workspace, provider, requirement } = constraint;
      if (project.uses(workspace, requirement.name)) used.add(provider);
      else if (isFurtherMajor(option, moves)) return 'optional';
    }
    const isFree = used.has(constraint?.provider) && !constraint?.isIncidental;
    return isFurtherMajor(option, moves) && !isFree ? 'optional' : undefined;
  };
}
