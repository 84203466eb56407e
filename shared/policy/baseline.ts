import { lineOf } from '../ranges/overlap';
import { RULE_NAMES } from '../rules';
import { versionsOf } from '../rules/duplicate';
import type { RuleName } from '../rules/names';
import type { Finding } from '../rules/rule';
import { groupBy, keyOf, sortBy } from '../text/collections';
import { BASELINE_FILE } from './files';
import { type Read, Reader } from './reader';

/**
 * A finding without the package's version, and with the provider's major alone (or its minor, for 0.x), so that it survives
 * routine updates.
 */
export interface BaselineEntry {
  workspace: string;
  rule: RuleName;
  peer: string;
  package: string;
  found?: string;
}

const FORMAT = 1;

/** "19.x" for 19.1.0. Below 1.0.0 each minor may break, so there it is "0.71.x". */
const seriesOf = (version: string) =>
  version.replace(/^v?(\d+\..*)/s, (_, numbers: string) => `${lineOf(numbers)}.x`);

export const entryOf = (finding: Finding): BaselineEntry => ({
  workspace: finding.workspace?.path ?? '.',
  rule: finding.rule,
  peer: finding.peer ?? '',
  package: finding.package ?? '',
  found: finding.copies
    ? versionsOf(finding).map(seriesOf).join(', ')
    : finding.found && seriesOf(finding.found),
});

/** The entry with "0.x" for "0.71.x". Stored baselines may have that, and it covers every minor. */
export const withoutMinors = (entry: BaselineEntry): BaselineEntry => ({
  ...entry,
  found: entry.found?.replace(/\b0\.\d+\.x/g, '0.x'),
});

export const entryKey = (entry: BaselineEntry): string =>
  keyOf(entry.workspace, entry.rule, entry.peer, entry.package, entry.found);

export function parseBaseline(text: string): BaselineEntry[] {
  const read: Reader = new Reader(BASELINE_FILE, text);
  // Names are compared as they stand, whatever they hold.
  const verbatim: Read<string> = (node, what) =>
    typeof node.value === 'string' ? node.value : read.string(node, what);
  const fields = read.object({
    workspace: verbatim,
    rule: read.oneOf('rule', RULE_NAMES),
    peer: verbatim,
    package: verbatim,
    found: verbatim,
  });
  const entry: Read<BaselineEntry> = (node, what) => {
    const { workspace, rule, peer, package: name, found } = fields(node, what);
    if (workspace === undefined || !rule || peer === undefined || name === undefined)
      read.refuse(node, 'an entry needs "workspace", "rule", "peer" and "package".');
    return { workspace, rule, peer, package: name, found };
  };
  const version: Read<number> = (node) =>
    node.value === FORMAT
      ? FORMAT
      : read.refuse(
          node,
          `this release reads version ${FORMAT} of the baseline. Update peer-policy, and run its init again.`,
        );
  return (
    read.object({ version, findings: read.list(entry) })(read.root, 'the baseline').findings ?? []
  );
}

/** Sorted, so that branches merge. */
export const toBaseline = (entries: BaselineEntry[]) => ({
  version: FORMAT,
  findings: groupBy(sortBy(entries, entryKey), entryKey).map(([entry]) => entry),
});
