// What `init` writes. It is set up and proved in a copy, and written only then.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Graph } from '../graph/graph';
import { printBaseline } from '../io/baseline-text';
import { copyBundles } from '../io/bundles';
import { transact } from '../io/changes/transaction';
import type { Copy } from '../io/copy/copy';
import { readText } from '../io/files';
import { printJson } from '../io/json-style';
import { run } from '../io/process';
import type { Proof } from '../io/proof';
import { readBareTerms, readBaseline, readTerms } from '../io/terms';
import { entryKey, entryOf } from '../policy/baseline';
import { BASELINE_FILE, COPIES_FOLDER, POLICY_FILE } from '../policy/files';
import { type Migration, newlyFound } from '../policy/newly-found';
import schema from '../policy/schema.json';
import { type Verdict, inheritedFindings, judge } from '../policy/verdict';
import { Refusal } from '../text/errors';
import type { Project, Trial } from './project';

const SCHEMA_FILE = `${COPIES_FOLDER}/schema`;

/** What a policy from 0.1.0 or 0.2.0 names. */
const EARLIER_SCHEMA_FILE = `${SCHEMA_FILE}.json`;

const FIRST_POLICY = {
  $schema: `./${SCHEMA_FILE}`,
  rules: { unshared: 'error' },
  singletons: [],
  exceptions: [],
};

/** Returns the files to commit. */
function writePolicy(copy: Copy): string[] {
  const { root } = copy;
  const has = (file: string) => existsSync(join(root, file));
  copy.write(SCHEMA_FILE, `${JSON.stringify(schema, null, 2)}\n`);
  if (has(EARLIER_SCHEMA_FILE))
    copy.write(EARLIER_SCHEMA_FILE, printJson(root, { $ref: './schema' }));
  if (!has(POLICY_FILE)) copy.write(POLICY_FILE, printJson(root, FIRST_POLICY));
  return [SCHEMA_FILE, POLICY_FILE];
}

/** Every `init` leaves the schema of its release, which lists that release's rules. */
const knowsLayouts = (root: string): boolean =>
  readText(join(root, SCHEMA_FILE))?.includes('"unshared"') === true;

/** Adds to a baseline of an earlier release what that release could not find. */
function migrate(copy: Copy, graph: Graph): Migration {
  const { root } = copy;
  const baseline = readBaseline(root);
  const { added, dropped } = newlyFound(graph, { ...readBareTerms(root), baseline });
  const gone = new Set(dropped.map(entryKey));
  const entries = [...baseline.filter((one) => !gone.has(entryKey(one))), ...added.map(entryOf)];
  if (added.length + dropped.length > 0)
    copy.edit(BASELINE_FILE, (text) => printBaseline(root, entries, text));
  return { added, dropped };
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
  /** Present if the project had the baseline of an earlier release. */
  migration?: Migration;
  /** Absent if no guard was asked for. */
  proof?: Proof;
}

/** Leaves the set-up in the copy. `files` are those to commit. */
async function setUp(trial: Trial, gap: string | undefined, guarded: boolean) {
  const { copy } = trial;
  const { root } = copy;
  const isEarlier = existsSync(join(root, BASELINE_FILE)) && !knowsLayouts(root);
  let files = guarded && !gap ? await trial.hookUp() : [];
  const wiring = copy.changed();
  const policyFiles = writePolicy(copy);
  const graph = await trial.readGraph();
  const migration = isEarlier ? migrate(copy, graph) : undefined;
  if (!existsSync(join(root, BASELINE_FILE))) {
    const entries = inheritedFindings(graph, readBareTerms(root));
    copy.write(BASELINE_FILE, printBaseline(root, entries));
  }

  const known = gap ? { gap, isUnguarded: true, isFutile: true } : undefined;
  const proof = guarded ? (known ?? (await copy.trying(trial.prove))) : undefined;
  // Only the commands are then of use, for a step in CI.
  if (proof?.isFutile) {
    copy.restore(wiring);
    files = copyBundles(copy);
  }
  return { files: [...files, ...policyFiles, BASELINE_FILE], graph, migration, proof };
}

function withNothingWritten(error: unknown): never {
  throw error instanceof Refusal ? new Refusal(`${error.message}\nNothing was written.`) : error;
}

export async function adopt(project: Project, typed: string, guarded: boolean): Promise<Adoption> {
  const { root } = project;
  // A bad policy or baseline stops us before anything is touched.
  readTerms(root);
  const changes = await project.changes();
  return transact(project, typed, async (transaction) => {
    const gap = guarded ? changes.whyUnguardable?.() : undefined;
    const trial = await changes.trial(transaction.control);
    const { files, graph, ...rest } = await setUp(trial, gap, guarded).catch(withNothingWritten);
    transaction.write(trial.copy.files());
    return {
      ...rest,
      changed: trial.copy.changed().sort(),
      ignored: await ignoredByGit(root, files),
      verdict: judge(graph, readTerms(root, {})),
    };
  });
}
