// The guard's verdict. It is loaded only when none is remembered.
import { checkProject } from '../shared/commands/project';
import { recordReads } from '../shared/io/files';
import { remember } from '../shared/io/memory';
import { styleFor } from '../shared/report/layout';
import { renderNotice, renderVerdict } from '../shared/report/text';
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

export async function judgeInstall(
  root: string,
  from: string,
  circumstances: string,
): Promise<Said> {
  const reads = recordReads();
  const { manager } = findProject(root);
  // Another manager has been used in this project, and has its own hook or none.
  if (!('open' in manager)) return { notice: '' };
  const verdict = await checkProject(await manager.open(root, from));
  if (!verdict.ok) {
    const report = renderVerdict(verdict, styleFor(process.stderr));
    const notes = [...(manager.hidesFolder ? [AT_THE_ROOT] : []), NOT_UNDONE];
    return { notice: '', report: [report, ...notes].join('\n') };
  }
  const notice = renderNotice(verdict);
  if (verdict.terms.policy)
    remember(root, { circumstances, files: [...reads.stamps], copy: reads.copy, notice });
  return { notice };
}
