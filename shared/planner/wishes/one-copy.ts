// One copy stays one copy, where no rule demands it. If vite moves and vitest depends on the old one,
// vitest follows. If that takes a major, it stays, and the plan names the split.
import { fits } from '../../ranges/fits';
import { isBeyond, lineOf } from '../../ranges/overlap';
import { signOf } from '../../ranges/specs';
import { type Some, distinct, groupBy, keyOf } from '../../text/collections';
import type { Conflict } from '../model/conflicts';
import { versionIn } from '../model/moves';
import { isOneCopyToday } from '../model/outcomes';
import type { Constraint } from '../model/placing';
import { type Slot, isFree } from '../model/slots';
import { isTypes } from '../model/types';
import { holderOf } from '../plans/left-behind';
import type { LeftBehind } from '../plans/plan';
import type { Option } from '../search/costs';
import type { Rank, Solution, Wish } from '../search/wish';
import { nowOf, repairing } from './repairs';
import { NICETY } from './sparing';

/** The packages below one owner that would get another copy than their workspace has. */
interface Parting {
  constraints: Some<Constraint>;
  range: string;
  found: string;
  /** The workspace has moved on, and the range has not. */
  isKept: boolean;
  isHost: boolean;
}

/** Naming a package in the version that it has means "finish this move". A round of `--write` only holds it. */
export const isBeingFinished = ({ requested, moves, rules }: Solution, { provider }: Constraint) =>
  !rules.earlier && requested.has(provider) && !moves.has(provider);

/** Those that the moves make, and those that `--write` has `seen` the manager make. */
function partingsIn(solution: Solution, seen: Constraint[]): Parting[] {
  const { project, constraints, checker, moves, requested } = solution;
  const known = new Set(nowOf(solution, seen));
  const isHost = ({ workspace, provider }: Constraint) => project.isHost(workspace, provider.name);
  const isOpen = (one: Constraint) =>
    known.has(one) || (isBeingFinished(solution, one) && isHost(one));
  const isDue = (one: Constraint) =>
    isOpen(one) || ((!one.isLocked || moves.has(one.provider)) && isOneCopyToday(solution, one));
  const around = [...requested, ...moves.keys()].flatMap((slot) =>
    constraints.around(slot, moves).filter(({ isAdvisory }) => isAdvisory),
  );
  const broken = distinct([...known, ...around]).filter(
    (one) => isDue(one) && checker.findingOf(one, moves),
  );
  return groupBy(broken, ({ key, owner }) => keyOf(key, owner.order)).flatMap((same) => {
    const [first] = same;
    const { range = '*', found = '' } = checker.findingOf(first, moves) ?? {};
    const isKept = isBeyond(found, range);
    // Many packages depend on an older chalk than the project has, and nothing comes of it.
    const isPin = signOf(range) === '' && !isTypes(first.provider.name);
    const matters = isOpen(first) || (moves.has(first.provider) && (isHost(first) || isPin));
    return isKept && !matters
      ? []
      : { constraints: same, range, found, isKept, isHost: isHost(first) };
  });
}

const sharersOf = (solution: Solution, host: Slot) =>
  solution.constraints
    .on(host, solution.moves)
    .filter((one) => one.isAdvisory && one.provider === host && isOneCopyToday(solution, one))
    .filter((one) => !solution.checker.findingOf(one, solution.moves));

/**
 * Besides a host, only a package of the same project is kept one copy, and one that the new release
 * pins. A line takes a major unasked only to follow a release of its own project.
 */
function wishFor(solution: Solution, parting: Parting): Wish | undefined {
  const { locksteps, candidates, moves } = solution;
  const { constraints, range, isKept, isHost } = parting;
  const [{ owner, provider, requirement }] = constraints;
  const isKin = () => !requirement.isDeep && locksteps.isKin(provider.package, owner.package);
  const isPinned =
    !isKept && signOf(range) === '' && owner.current?.dependencies.has(provider.name);
  if (!isHost && !(isFree(isKept ? owner : provider) && (isPinned || isKin()))) return undefined;
  const isLed = !isKept && ((isPinned && range === versionIn(moves, owner)) || isKin());
  const offers = (option: Option, { lockstep }: Conflict) =>
    option.cost === 'major' && !lockstep && !(isLed && option.slot === provider);
  // An offer names a major, so one release of each is enough to look at.
  const isPreferred = ({ slot, release }: Option) =>
    release ===
    candidates.forward(slot).find((one) => lineOf(one.version) === lineOf(release?.version ?? ''));
  const isWorthOffering = (option: Option) =>
    isPreferred(option) || (option.slot === provider && fits(option.release?.version ?? '', range));
  // Taking a move back would end its conflict in a way that the plan has liked less.
  const allows = (option: Option, conflict: Conflict) =>
    option.cost !== 'undo' && (!offers(option, conflict) || isWorthOffering(option));
  const isFrozen = (slot: Slot) => !isHost && !isKept && slot === owner;
  // A host that moves to join one package may not part from those that share it now.
  const sharers = isHost && !isKept ? sharersOf(solution, provider) : [];
  return repairing([...constraints, ...sharers], { allows, offers, isFrozen, budget: NICETY });
}

export const oneCopy =
  (seen: Constraint[] = []): Rank =>
  (solution) =>
    partingsIn(solution, seen).flatMap((parting) => wishFor(solution, parting) ?? []);

/** The second copies that stay. */
export function secondCopies(solution: Solution): LeftBehind[] {
  return partingsIn(solution, []).map(({ constraints, range, found, isKept, isHost }) => {
    const [{ owner, provider, requirement }] = constraints;
    const stuck = solution.refused.get(repairing(constraints).id);
    const copy = { name: provider.name, leader: owner.name, ...holderOf(solution, stuck) };
    if (isHost)
      return { ...copy, kind: 'split', version: requirement.provider?.version ?? range, found };
    return { ...copy, kind: isKept ? 'own copy' : 'shared with', version: found, range };
  });
}
