// npm and Bun have no hooks, but run the root's scripts once the new lockfile is written.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { copyCommands } from '../shared/io/copies';
import { bundled } from '../shared/io/files';
import { readJsonFields } from '../shared/io/json';
import type { Transaction } from '../shared/io/transaction';
import { COPIES_FOLDER } from '../shared/policy/files';
import { stringMap } from '../shared/text/collections';

const GUARD = `${COPIES_FOLDER}/guard.cjs`;
const JUDGE = `${COPIES_FOLDER}/judge.cjs`;

/**
 * It holds nothing that sh, cmd.exe or Bun's shell would read within double quotes. Bun stands in
 * for an absent `node`.
 */
const SCRIPT =
  `node -e "require('fs').existsSync('${GUARD}')?require('./${GUARD}')` +
  `:console.error('peer-policy: this install was not checked, because ${COPIES_FOLDER} is not here')"`;

/** These run for a plain install, and never for the users of a published package. */
export const AFTER_INSTALL = ['postprepare', 'preprepare'];

/** npm runs these whenever node_modules has changed, also for `add` and `remove`. */
export const AFTER_CHANGE = ['dependencies', 'postdependencies', 'predependencies'];

/**
 * Of each list of scripts that run at one moment, the guard takes one that is free. Returns the
 * files to commit.
 */
export function wireGuard(transaction: Transaction, root: string, moments: string[][]): string[] {
  const scripts = stringMap(readJsonFields(join(root, 'package.json'))?.scripts);
  for (const names of moments) {
    if (names.some((name) => scripts.get(name)?.includes(GUARD))) continue;
    const name = names.find((one) => !scripts.get(one)) ?? names[0] ?? '';
    const own = scripts.get(name);
    // In brackets, nothing in the project's own script can hide a failure of ours.
    transaction.set(
      { file: 'package.json', keys: ['scripts', name] },
      own,
      own ? `${SCRIPT} && (${own})` : SCRIPT,
    );
  }
  for (const file of [GUARD, JUDGE]) transaction.write(file, readFileSync(bundled(basename(file))));
  return [GUARD, JUDGE, ...copyCommands(transaction)];
}
