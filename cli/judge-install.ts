// The guard's verdict. It is loaded only when none is remembered.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MANAGERS } from '../managers';
import { recordReads } from '../shared/io/files';
import { remember } from '../shared/io/memory';
import { readTerms } from '../shared/io/terms';
import { judge } from '../shared/policy/verdict';
import { styleFor } from '../shared/report/layout';
import { renderNotice, renderVerdict } from '../shared/report/text';
import { TooNew } from '../shared/text/errors';
import { findProject } from './find-project';

export interface Said {
  /** The one line of a passing install, or nothing. */
  notice: string;
  /** Present if the policy fails. */
  report?: string;
}

const AT_THE_ROOT = "Run these commands in the project's root folder.";
const NOT_UNDONE =
  'The install has taken place: the lockfile and node_modules have these versions.';

/** Bun deletes the lockfile along with the last dependency, and writes none with `--no-save`. */
const bunLeftNoLockfile = (root: string): boolean =>
  process.env.npm_config_user_agent?.startsWith('bun/') === true &&
  !MANAGERS.some(({ lockfiles }) => lockfiles.some((file) => existsSync(join(root, file))));

async function verdictOn(root: string, from: string, circumstances: string): Promise<Said> {
  const reads = recordReads();
  const terms = readTerms(root);
  if (bunLeftNoLockfile(root))
    return { notice: 'peer-policy: Bun has left no lockfile, so there is nothing to check.' };
  const { manager } = findProject(root);
  // Another manager has been used in this project, and has its own hook or none.
  if (!('open' in manager) || !manager.readInstalled) return { notice: '' };
  const verdict = judge(await manager.readInstalled(root, from), terms);
  if (!verdict.ok) {
    const report = renderVerdict(verdict, styleFor(process.stderr));
    const notes = [...(manager.hidesFolder ? [AT_THE_ROOT] : []), NOT_UNDONE];
    return { notice: '', report: [report, ...notes].join('\n') };
  }
  const notice = renderNotice(verdict);
  if (terms.policy)
    remember(root, { circumstances, files: [...reads.stamps], copy: reads.copy, notice });
  return { notice };
}

export const judgeInstall = (root: string, from: string, circumstances: string): Promise<Said> =>
  verdictOn(root, from, circumstances).catch((error: unknown) =>
    error instanceof TooNew ? { notice: error.notice } : Promise.reject(error),
  );
