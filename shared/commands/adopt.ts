// What `init` and `baseline` write.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { sectionOf, toManifest } from '../graph/manifest';
import { readJsonFields } from '../io/json';
import { run } from '../io/process';
import { readBareTerms, readBaseline, readTerms } from '../io/terms';
import { type Transaction, transact } from '../io/transaction';
import { printBaseline } from '../policy/baseline';
import { BASELINE_FILE, COPIES_FOLDER, POLICY_FILE } from '../policy/files';
import schema from '../policy/schema.json';
import { type Verdict, inheritedFindings, judge } from '../policy/verdict';
import type { Project } from './project';

const SCHEMA_FILE = `${COPIES_FOLDER}/schema.json`;

const FIRST_POLICY = `{
  "$schema": "./${SCHEMA_FILE}",
  "rules": {},
  "singletons": [],
  "exceptions": []
}
`;

/** As Prettier would leave it: a list that fits on its line stays there. */
const printSchema = () =>
  `${JSON.stringify(schema, null, 2)}\n`.replace(/^.*\[\n( +".*",?\n)+ +\],?$/gm, (list) => {
    const line = list.replace(/,\n +/g, ', ').replace(/\n +/g, '');
    return line.length <= 80 ? line : list;
  });

const IGNORE_FILE = '.prettierignore';

/**
 * The copies pass Prettier's defaults, but no other style, and the baseline keeps one entry a line
 * so that branches merge.
 */
function keepFromPrettier(transaction: Transaction, root: string, generated: string[]): void {
  const manifest = readJsonFields(join(root, 'package.json')) ?? {};
  const isConfigured = readdirSync(root).some((name) =>
    /^\.prettier|^prettier\.config\./.test(name),
  );
  if (
    !isConfigured &&
    !manifest.prettier &&
    !sectionOf(toManifest(manifest), 'prettier') &&
    readBaseline(root).length === 0
  )
    return;
  transaction.edit(IGNORE_FILE, (text) => {
    const absent = generated.filter((line) => !text.split(/\r?\n/).includes(line));
    return absent.length > 0 ? `${text.replace(/(?<=[^\n])$/, '\n')}${absent.join('\n')}\n` : text;
  });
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
}

export async function adopt(project: Project, typed: string, guarded: boolean): Promise<Adoption> {
  const { root } = project;
  // A bad policy or baseline stops us before anything is touched.
  readTerms(root);
  const changes = await project.changes();
  return transact(root, typed, async (transaction) => {
    const hookFiles = guarded ? await changes.hookUp(transaction) : [];
    transaction.write(SCHEMA_FILE, printSchema());
    if (!existsSync(join(root, POLICY_FILE))) transaction.write(POLICY_FILE, FIRST_POLICY);
    const graph = await project.readGraph();
    if (!existsSync(join(root, BASELINE_FILE)))
      transaction.write(
        BASELINE_FILE,
        printBaseline(inheritedFindings(graph, readBareTerms(root))),
      );
    const copies = hookFiles.filter((file) => file.startsWith('.yarn/'));
    if (guarded)
      keepFromPrettier(transaction, root, [`${COPIES_FOLDER}/`, BASELINE_FILE, ...copies]);
    return {
      changed: transaction
        .changed()
        .filter((file) => !file.startsWith('node_modules/'))
        .sort(),

      ignored: await ignoredByGit(root, [...hookFiles, SCHEMA_FILE, POLICY_FILE, BASELINE_FILE]),
      verdict: judge(graph, readTerms(root, {})),
    };
  });
}
