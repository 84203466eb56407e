// What `init` writes.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { printBaseline } from '../io/baseline-text';
import { copyBundles } from '../io/bundles';
import { isInstallState } from '../io/changes/journal';
import { printJson } from '../io/json-style';
import { run } from '../io/process';
import type { Proof } from '../io/proof';
import { readBareTerms, readTerms } from '../io/terms';
import { type Transaction, transact } from '../io/changes/transaction';
import { BASELINE_FILE, COPIES_FOLDER, POLICY_FILE } from '../policy/files';
import schema from '../policy/schema.json';
import { type Verdict, inheritedFindings, judge } from '../policy/verdict';
import type { Project } from './project';

const SCHEMA_FILE = `${COPIES_FOLDER}/schema`;

/** What a policy from 0.1.0 or 0.2.0 names. */
const EARLIER_SCHEMA_FILE = `${SCHEMA_FILE}.json`;

const FIRST_POLICY = { $schema: `./${SCHEMA_FILE}`, rules: {}, singletons: [], exceptions: [] };

/** Returns the files to commit. */
function writePolicy(transaction: Transaction): string[] {
  const { root } = transaction;
  const has = (file: string) => existsSync(join(root, file));
  transaction.write(SCHEMA_FILE, `${JSON.stringify(schema, null, 2)}\n`);
  if (has(EARLIER_SCHEMA_FILE))
    transaction.write(EARLIER_SCHEMA_FILE, printJson(root, { $ref: './schema' }));
  if (!has(POLICY_FILE)) transaction.write(POLICY_FILE, printJson(root, FIRST_POLICY));
  return [SCHEMA_FILE, POLICY_FILE];
}

async function ignoredByGit(root: string, files: string[]): Promise<string[]> {
  // No git, or no repository, ignores nothing.
  const outcome = await run(['git', 'check-ignore', '--', ...files], { cwd: root }).catch(
    () => undefined,
  );
  return outcome?.status === 0 ? outcome.stdout.trim().split(/\r?\n/) : [];
}

export interface Adoption {
  changed: string[];
  ignored: string[];
  verdict: Verdict;
  /** Absent if no guard was asked for. */
  proof?: Proof;
}

export async function adopt(project: Project, typed: string, guarded: boolean): Promise<Adoption> {
  const { root } = project;
  // A bad policy or baseline stops us before anything is touched.
  readTerms(root);
  const changes = await project.changes();
  return transact(project, typed, async (transaction) => {
    const gap = guarded ? changes.whyUnguardable?.() : undefined;
    let files = guarded && !gap ? await changes.hookUp(transaction) : [];
    const wiring = transaction.changed();
    const policyFiles = writePolicy(transaction);
    const graph = await project.readGraph();
    if (!existsSync(join(root, BASELINE_FILE))) {
      const entries = inheritedFindings(graph, readBareTerms(root));
      transaction.write(BASELINE_FILE, printBaseline(root, entries));
    }

    const known = gap ? { gap, isUnguarded: true, isFutile: true } : undefined;
    const proof = guarded ? (known ?? (await changes.prove(transaction))) : undefined;
    // Only the commands are then of use, for a step in CI.
    if (proof?.isFutile) {
      transaction.undo(wiring);
      files = copyBundles(transaction);
    }
    return {
      changed: transaction
        .changed()
        .filter((file) => !isInstallState(file))
        .sort(),
      ignored: await ignoredByGit(root, [...files, ...policyFiles, BASELINE_FILE]),
      verdict: judge(graph, readTerms(root, {})),
      proof,
    };
  });
}
