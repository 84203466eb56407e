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

/** Edits, installs and judges again. The lockfile goes first, so that a bad result never reaches node_modules. */
export async function applyEdits(project: Project, before: Verdict, edits: Edit[]): Promise<Verdict> {
  const changes = await project.changes();
  try {
    return await transact(project.root, async (transaction) => {
      for (const { file, keys, to } of edits) transaction.edit(file, (text) => setValue(file, text, keys, to));
      await changes.install(transaction, before.graph, 'lockfile');
      const after = judge(await project.readGraph(), before.terms);
      refuseWorse(before, after);
      await changes.install(transaction, after.graph, 'everything');
      return after;
    });
  } catch (error) {
    throw error instanceof Refusal ? new RepairUndone(error.message) : error;
  }
}
