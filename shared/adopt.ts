// What `init` and `baseline` write.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Graph } from './graph/graph';
import { run } from './io/process';
import { transact } from './io/transaction';
import { type BaselineEntry, entryOf, printBaseline } from './policy/baseline';
import { BASELINE_FILE, COPIES_FOLDER, POLICY_FILE } from './policy/files';
import schema from './policy/schema.json';
import { type Terms, readBareTerms, readTerms } from './policy/terms';
import type { Project } from './project';
import { type Verdict, judge } from './verdict';

const SCHEMA_FILE = `${COPIES_FOLDER}/schema.json`;

const FIRST_POLICY = `{
  "$schema": "./${SCHEMA_FILE}",
  "rules": {},
  "singletons": [],
  "exceptions": []
}
`;

/** Today's findings, except those that an exception already lets pass: a baseline entry would outlive its expiry. */
export const inheritedFindings = (graph: Graph, terms: Terms): BaselineEntry[] =>
  judge(graph, terms)
    .findings.filter(({ entry, exception }) => !entry && exception?.level !== 'warn')
    .map(entryOf);

async function ignoredByGit(root: string, files: string[]): Promise<string[]> {
  // No git, or no repository, ignores nothing.
  const outcome = await run(['git', 'check-ignore', '--', ...files], { cwd: root }).catch(() => undefined);
  return outcome?.status === 0 ? outcome.stdout.trim().split(/\r?\n/) : [];
}

export interface Adoption {
  changed: string[];
  ignored: string[];
  verdict: Verdict;
}

export async function adopt(project: Project): Promise<Adoption> {
  const { root } = project;
  // A bad policy or baseline stops us before anything is touched.
  readTerms(root);
  const changes = await project.changes();
  return transact(root, async (transaction) => {
    const hookFiles = await changes.hookUp(transaction);
    transaction.write(SCHEMA_FILE, `${JSON.stringify(schema, null, 2)}\n`);
    if (!existsSync(join(root, POLICY_FILE))) transaction.write(POLICY_FILE, FIRST_POLICY);
    const graph = await project.readGraph();
    if (!existsSync(join(root, BASELINE_FILE)))
      transaction.write(BASELINE_FILE, printBaseline(inheritedFindings(graph, readBareTerms(root))));
    return {
      changed: transaction.changed().sort(),
      ignored: await ignoredByGit(root, [...hookFiles, SCHEMA_FILE, POLICY_FILE, BASELINE_FILE]),
      verdict: judge(graph, readTerms(root, {})),
    };
  });
}
