// What `init` says when it brings the baseline of an earlier release up to date.
import { workspaceName, workspacesOf } from '../graph/graph';
import { causesOf } from '../planner/findings/causes';
import { BASELINE_FILE } from '../policy/files';
import type { Migration } from '../policy/newly-found';
import { distinct } from '../text/collections';
import { count, list, plain } from '../text/words';
import { titleOf } from './text';

/** Empty if the baseline has not changed. */
export function describeMigration({ added, dropped }: Migration, command: string): string {
  const causes = causesOf(added).map((cause) => {
    const packages = list(distinct(cause.flatMap((one) => one.package ?? [])), 3);
    const where = list(workspacesOf(cause).map(workspaceName), 3);
    return `  ${plain(`${cause[0].rule}  ${titleOf(cause, packages)}; in ${where}`)}`;
  });
  const adding = [
    `This release judges the copies that Node loads. ${BASELINE_FILE} now accepts ${count(added.length, 'finding')} that the earlier one could not see:`,
    ...causes,
    `To learn more of one: ${command} explain <name>`,
  ];
  const dropping = `${BASELINE_FILE} loses ${count(dropped.length, 'entry', 'entries')} about copies that Node does not load in that way.`;
  return [...(added.length > 0 ? adding : []), ...(dropped.length > 0 ? [dropping] : [])].join(
    '\n',
  );
}
