import { keyOf } from '../collections';
import { Refusal } from '../errors';
import { setValue } from '../io/edit';
import { transact } from '../io/transaction';
import type { Project } from '../project';
import { titleOf } from '../report/text';
import { type Judged, type Verdict, judge } from '../verdict';
import type { Edit } from './plan';

/** The edits were tried and taken back. Exit status 1: the policy still fails. */
export class RepairUndone extends Error {}

const problemKey = ({ rule, workspace, peer, package: name }: Judged) => keyOf(rule, workspace?.path, peer, name);

/** A repair may leave an exception with nothing to do. That is no harm. */
const problemsIn = ({ findings }: Verdict) => findings.filter(({ entry }) => !entry);

function refuseWorse(before: Verdict, after: Verdict): void {
  const known = new Set(problemsIn(before).map(problemKey));
  const fresh = problemsIn(after).find((finding) => !known.has(problemKey(finding)) && (finding.level === 'error' || before.ok));
  if (fresh) throw new Refusal(`the edits would cause a new problem: ${titleOf([fresh], fresh.package)}.`);
  if (problemsIn(after).filter((finding) => known.has(problemKey(finding))).length >= problemsIn(before).length)
    throw new Refusal('the edits turned out to repair nothing.');
}

/** A new release can bring a problem of its own, or leave a second path to the old one. Only resolving shows it. */
const MOST_ROUNDS = 4;

/**
 * Edits, installs and judges again. The lockfile goes first, so that a bad result never reaches node_modules.
 * `replan` gives the edits for what a round has left, other than at the places that were already edited.
 */
export async function applyEdits(
  project: Project,
  before: Verdict,
  first: Edit[],
  replan: (verdict: Verdict, edited: Edit[]) => Promise<Edit[]>,
): Promise<Verdict> {
  const changes = await project.changes();
  try {
    return await transact(project.root, async (transaction) => {
      let after = before;
      const edited: Edit[] = [];
      for (let round = 1, edits = first; edits.length > 0; round++) {
        for (const { file, keys, to } of edits) transaction.edit(file, (text) => setValue(file, text, keys, to));
        edited.push(...edits);
        await changes.install(transaction, after.graph, 'lockfile');
        after = judge(await project.readGraph(), before.terms);
        edits = round < MOST_ROUNDS && problemsIn(after).length > 0 ? await replan(after, edited) : [];
      }
      refuseWorse(before, after);
      await changes.install(transaction, after.graph, 'everything');
      return after;
    });
  } catch (error) {
    throw error instanceof Refusal ? new RepairUndone(error.message) : error;
  }
}
