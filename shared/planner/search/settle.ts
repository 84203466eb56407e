// Decides a list of ranked wishes. A wish is granted if it can hold together with the higher ones that
// were granted, whatever moves that takes or takes back. A wish that is refused keeps its failure.
//
// 1. Take the next rank. If there is none, stop.
// 2. List its wishes as the moves stand, and give each that is not decided a trial.
// 3. If that has changed the moves, go back to the first rank, since they may bring wishes of any.
import { distinct, indexBy } from '../../text/collections';
import { Checker, type Conflict } from '../model/conflicts';
import type { Model } from '../model/model';
import type { Moves } from '../model/moves';
import { sight, stands } from './agenda';
import { Candidates } from './candidates';
import { take } from './choose';
import type { Stuck } from './failure';
import { Repeats } from './repeats';
import { State, acceptanceOf } from './state';
import { type Court, Trial } from './trial';
import { GRADES, type Grade, type Problem, type Solution, type Wish, gradeOf } from './wish';

/** Without a problem, this is the project as it stands. */
export function settle(shared: Model, problem: Problem = { ranks: [] }): Solution {
  const { ranks, rules = {}, targets = [], requested = [], held = [], required = [] } = problem;
  const model = { ...shared, constraints: shared.constraints.afresh() };
  const state = new State(rules);
  const { moves, fixed, putOff, tried } = state;
  const checker = new Checker(model, state);
  const candidates = new Candidates(model, rules);
  const [granted, refused] = [new Map<string, Wish>(), new Map<string, Stuck>()];
  const counted = new Set(problem.limits ?? GRADES.filter((grade) => !ranks.includes(grade)));
  const decided = { moves, fixed, granted, refused, required: state.required, broken };
  const solution = {
    ...model,
    ...decided,
    checker,
    candidates,
    rules,
    requested: new Set(requested),
  };
  const court: Court = {
    ...{ model, checker, candidates, state, solution },
    counts: (one) => counted.size === GRADES.length || counted.has(gradeOf(solution, one)),
    open: targets.filter(({ releases }) => releases.length > 1),
    repeats: new Repeats(model, moves),
    deadEnds: new Map(),
  };

  let scan: { of: Moves; conflicts: Conflict[] } | undefined;
  function broken(): Conflict[] {
    if (scan?.of !== state.snapshot()) {
      const touched = distinct([...fixed, ...required.map(({ owner }) => owner), ...moves.keys()]);
      // A package's own peers go first, since its new release may replace all that is below it.
      const conflicts = touched.flatMap((slot) =>
        checker.brokenAt(slot, moves).sort((a, b) => a.slots.length - b.slots.length),
      );
      scan = { of: state.snapshot(), conflicts: distinct(conflicts) };
    }
    return scan.conflicts.filter((conflict) => !state.overlooks(conflict));
  }

  /**
   * The conflicts of one grade are equals. Most of them end at the first try, with the targets as they
   * are. Where one does not, its culprit is put off until the rest is planned, and then has a trial:
   * first in all workspaces at once, which would spare a blocker, and then in each by itself.
   */
  function* toEnd(grade: Grade): Iterable<Wish> {
    const isOfGrade = (conflict: Conflict) => gradeOf(solution, conflict) === grade;
    const standing = () => broken().filter(isOfGrade);
    counted.add(grade);
    for (const sighting of standing().map((one) => sight(one, moves))) {
      const { conflict } = sighting;
      while (stands(sighting, moves) && !state.excuses(conflict)) {
        const failure = state.tentatively(() => new Trial(court).mend([conflict]));
        if (!failure) break;
        const { culprit, gaveUp } = failure;
        putOff.set(acceptanceOf(!gaveUp && isOfGrade(culprit) ? culprit : conflict), true);
        court.deadEnds.clear();
      }
    }
    for (let before; before !== (before = state.snapshot());) {
      for (const [id, conflicts] of indexBy(standing(), acceptanceOf))
        yield { kind: 'meets', id, conflicts, everywhere: id };
      if (before !== state.snapshot()) continue;
      for (const one of standing()) yield { kind: 'meets', id: one.id, conflicts: [one] };
    }
    putOff.clear();
    for (const [id, isGranted] of tried) if (isGranted) tried.delete(id);
  }

  /** A conflict is tried again if one of its sides has moved since it was refused. */
  function isDecided({ id, kind }: Wish): boolean {
    const stuck = refused.get(id);
    if (!stuck) return kind !== 'meets' && granted.has(id);
    return kind === 'takes' || stands(sight(stuck.conflict, stuck.moves), moves);
  }

  function decide(wish: Wish): void {
    const trial = new Trial(court, wish);
    let isGranted, stuck;
    if (wish.kind === 'takes') {
      court.open = court.open.filter(({ slots }) => slots !== wish.slots);
      ({ isGranted, stuck } = trial.take(wish));
      for (const slot of isGranted && wish.as === 'holds' ? wish.slots : []) fixed.add(slot);
    } else {
      stuck = wish.kind === 'meets' ? trial.meet(wish) : trial.repair(wish);
      isGranted = !stuck;
      if (stuck?.conflict.id === wish.id) tried.set(stuck.conflict.id, false);
    }
    if (isGranted) granted.set(wish.id, wish);
    if (stuck) refused.set(wish.id, stuck);
    else refused.delete(wish.id);
  }

  for (const slot of [...requested, ...targets.flatMap(({ slots }) => slots), ...held])
    fixed.add(slot);
  for (const { slots, releases } of targets) take(state, slots, releases[0]);
  for (const { key } of required) state.required.set(key, true);
  for (let at = 0, rank; (rank = ranks[at]);) {
    const before = state.snapshot();
    for (const wish of typeof rank === 'string' ? toEnd(rank) : rank(solution))
      if (!isDecided(wish)) decide(wish);
    at = state.snapshot() === before ? at + 1 : 0;
  }
  return solution;
}
