// `upgrade --write` and `fix --write`: the edits are resolved and judged in a copy, and only a result
// that passes is written and installed.
import { ownNamesOf } from '../graph/own-names';
import { placeKey } from '../graph/settings';
import { printBaseline } from '../io/baseline-text';
import { Busy } from '../io/changes/journal';
import { transact } from '../io/changes/transaction';
import type { Copy } from '../io/copy/copy';
import { readBaseline, readTerms } from '../io/terms';
import { isOutOfReach } from '../planner/findings/hoisting';
import { isPlannable, keyOfFinding } from '../planner/findings/keys';
import type { Blocker, Edit, Plan } from '../planner/plans/plan';
import { entryKey, entryOf } from '../policy/baseline';
import { type Judged, strictly } from '../policy/classify';
import { BASELINE_FILE } from '../policy/files';
import { type Verdict, judge } from '../policy/verdict';
import { type Surprise, describeSurprise, smallest } from '../report/surprise';
import { distinct, groupBy, keyOf } from '../text/collections';
import { Refusal } from '../text/errors';
import { holdingTargets, lockEdits, replacedBy } from './pins';
import type { Project, Trial } from './project';
import { Temporaries } from './temporaries';

/** The edits were tried and taken back. Exit status 1. */
export class Undone extends Error {
  /** `errors` are the new ones that the manager's result had, if that was the cause. */
  constructor(
    message: string,
    readonly errors: Judged[] = [],
  ) {
    super(message);
  }
}

class Surprised extends Refusal {
  constructor(
    message: string,
    readonly errors: Judged[],
  ) {
    super(message);
  }
}

/**
 * A new release can bring a problem of its own, or leave a second path to the old one. Only
 * resolving shows it.
 */
const MOST_ROUNDS = 4;

export interface Work {
  /** What the user typed, as one line and as words. */
  typed: string;
  args: string[];
  before: Verdict;
  edits: Edit[];
  /** The findings that the edits are meant to clear. */
  goals: Judged[];
  /** Nothing is installed, so no script of a package runs. */
  lockfileOnly?: boolean;
  /** More edits for what a round has left, and what blocks the rest. */
  replan(
    verdict: Verdict,
    findings: Judged[],
    edited: Edit[],
    signal?: AbortSignal,
  ): Promise<Pick<Plan, 'edits' | 'blockers'>>;
  /** Throws if the result is not worth keeping. `left` are the goals that are still there. */
  refuse(after: Verdict, left: Judged[]): void;
}

export interface Applied {
  after: Verdict;
  /** Only those that were taken out again are still `temporary`. */
  edits: Edit[];
  temporaries: Temporaries['outcome'];
  /** How many baseline entries were dropped. */
  pruned: number;
  /** Why a frozen install refuses the result, for an unmet peer that was there before. */
  stillRefused?: string;
}

const problemKey = (finding: Judged) => keyOf(finding.rule, keyOfFinding(finding));

/** A repair may leave an exception with nothing to do. That is no harm. */
const problemsIn = ({ findings, accepted }: Verdict) => [
  ...findings.filter(({ entry }) => !entry),
  ...accepted.filter(({ inherited }) => inherited),
];

const keysOf = (verdict: Verdict) => problemsIn(verdict).map((one) => entryKey(entryOf(one)));

function compare({ before, goals }: Work, after: Verdict): { fresh: Judged[]; left: Judged[] } {
  const known = new Set(keysOf(before));
  const wanted = new Set(goals.map(problemKey));
  const problems = problemsIn(after);
  const left = problems.filter((finding) => wanted.has(problemKey(finding)));
  const isFresh = (finding: Judged) => !finding.inherited && !known.has(entryKey(entryOf(finding)));
  return { fresh: problems.filter(isFresh), left };
}

/** Drops the baseline entries that the edits have repaired. */
function prune(copy: Copy, before: Verdict, after: Verdict): number {
  const { root } = copy;
  const unusedBefore = new Set(before.repaired.map(entryKey));
  const gone = new Set(after.repaired.map(entryKey).filter((key) => !unusedBefore.has(key)));
  const kept = () => readBaseline(root).filter((entry) => !gone.has(entryKey(entry)));
  if (gone.size > 0) copy.edit(BASELINE_FILE, (text) => printBaseline(root, kept(), text));
  return gone.size;
}

/** Leaves the result in the copy, or throws why it is not worth keeping. */
async function workOut(trial: Trial, work: Work): Promise<Applied> {
  const { copy } = trial;
  const { signal } = copy.control;
  // Without a policy file, or with PEER_POLICY=warn, a new problem is still no result to keep.
  const terms = strictly(work.before.terms);
  const own = ownNamesOf(work.before.graph);
  async function judgeNow(): Promise<Verdict> {
    const graph = await trial.readGraph();
    const [stranger] = own.strangersIn(graph);
    if (stranger === undefined) return judge(graph, terms);
    throw new Refusal(
      `${stranger} ${own.get(stranger)?.origin}, and ${graph.dialect.manager} would install somebody's package of that name from the registry. Declare yours in the workspaces that need it, and try again.`,
    );
  }
  const edited: Edit[] = [];
  const tidy = (command: () => Promise<void>) =>
    holdingTargets(trial, edited, command).then(judgeNow);
  const temporaries = new Temporaries(copy);
  let after = work.before;
  let blockers: Blocker[] = [];
  const surprises: Surprise[] = [];
  for (let round = 1, edits = work.edits; round === 1 || edits.length > 0; round++) {
    await lockEdits(trial, edits, temporaries);
    edited.push(...edits);
    after = await judgeNow();
    const isOurs = (finding: Judged) => edited.some((edit) => edit.package === finding.peer);
    const caused = [...compare(work, after).fresh, ...after.findings.filter(isOurs)];
    const stranded = caused.flatMap(({ request }) =>
      isOutOfReach(after.graph, request) ? request : [],
    );
    const { hoistAgain, dedupe } = trial;
    if (stranded.length > 0 && hoistAgain) {
      const places = stranded.map(({ peer, workspace }) => ({
        name: peer.name,
        folder: workspace.path,
      }));
      after = await tidy(() => hoistAgain(places));
    }
    // Two releases that have become one may still lie in two folders.
    const joined = round === 1 ? work.before.findings.filter(isOurs) : [];
    const split = distinct(
      [...caused, ...joined].flatMap(({ copies, peer = '' }) => (copies ? peer : [])),
    );
    if (split.length > 0 && dedupe) after = await tidy(() => dedupe(split));

    const { fresh, left } = compare(work, after);
    const errors = fresh.filter(({ level }) => level === 'error');
    const open = distinct([...left, ...errors]);
    if (round === MOST_ROUNDS) break;
    ({ edits, blockers } = await work.replan(after, open, edited, signal));
    if (errors.length > 0) surprises.push({ errors, blockers, graph: after.graph });
  }

  if (temporaries.takeOut()) {
    const unkeep = trial.keepVersions?.(replacedBy(edited.filter(temporaries.isOut)));
    const resolve = () => trial.resolve().then(judgeNow);
    const known = new Set(keysOf(after));
    const without = await resolve().catch((error: unknown) => {
      if (signal?.aborted || !(error instanceof Refusal)) throw error;
    });
    const isWorse = !without || keysOf(without).some((key) => !known.has(key));
    if (isWorse) {
      unkeep?.();
      temporaries.putBack();
    }
    after = isWorse ? await resolve() : without;
  }

  const { fresh, left } = compare(work, after);
  const errors = fresh.filter(({ level }) => level === 'error');
  if (errors.length > 0) {
    surprises.push({ errors, blockers, graph: after.graph });
    const least = smallest(surprises);
    throw new Surprised(describeSurprise(least, work.before.graph, work.args), least.errors);
  }
  work.refuse(after, left);
  const hasUnmetPeers = problemsIn(after).some(isPlannable);
  const fails = !judge(after.graph, work.before.terms).ok;
  const refusal = fails && hasUnmetPeers ? undefined : await trial.frozenRefusal?.();
  // What was refused before is no cause to take the edits back.
  if (refusal && !hasUnmetPeers) throw new Refusal(refusal);

  const pruned = prune(copy, work.before, after);
  // A later round may have changed a line again.
  const edits = groupBy(edited, placeKey).map(([first, ...later]) => {
    const last = later.at(-1) ?? first;
    const move = last.move && { ...last.move, from: first.move?.from };
    return { ...last, from: first.from, move, temporary: temporaries.isOut(last) };
  });
  return {
    after: judge(after.graph, readTerms(copy.root)),
    edits,
    temporaries: temporaries.outcome,
    pruned,
    stillRefused: refusal,
  };
}

export async function applyEdits(project: Project, work: Work): Promise<Applied> {
  const changes = await project.changes();
  let stage = 'trying' as 'trying' | 'writing' | 'installing';
  try {
    return await transact(project, work.typed, async (transaction) => {
      const trial = await changes.trial(transaction.control);
      const applied = await workOut(trial, work);
      transaction.control.signal?.throwIfAborted();
      stage = 'writing';
      transaction.write(trial.copy.files());
      if (work.lockfileOnly) return applied;
      stage = 'installing';
      await changes.install(transaction);
      return applied;
    });
  } catch (error) {
    if (stage === 'installing') changes.forgetInstall?.();
    if (!(error instanceof Refusal) || error instanceof Busy) throw error;
    const afterword = {
      trying: '\nEvery file is back as it was: the edits were only tried in a copy.',
      writing: '',
      installing: `\nSome new packages may be installed already. To go back: ${work.before.graph.dialect.manager} install`,
    };
    throw new Undone(
      error.message + afterword[stage],
      error instanceof Surprised ? error.errors : [],
    );
  }
}
