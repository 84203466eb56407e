import { RULE_NAMES } from '../rules';
import { versionsOf } from '../rules/duplicate';
import type { RuleName } from '../rules/names';
import type { Finding } from '../rules/rule';
import { groupBy, keyOf, sortBy } from '../text/collections';
import { inlineJson } from '../text/words';
import { BASELINE_FILE } from './files';
import { type Read, Reader } from './reader';

/**
 * A finding without the package's version, and with the provider's major alone, so that it survives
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

const majorOf = (version: string) => version.replace(/^v?(\d+)\..*/s, '$1.x');

export const entryOf = (finding: Finding): BaselineEntry => ({
  workspace: finding.workspace?.path ?? '.',
  rule: finding.rule,
  peer: finding.peer ?? '',
  package: finding.package ?? '',
  found: finding.copies
    ? versionsOf(finding).map(majorOf).join(', ')
    : finding.found && majorOf(finding.found),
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

/** Sorted and one entry a line, so that branches merge. */
export function printBaseline(entries: BaselineEntry[]): string {
  const lines = groupBy(sortBy(entries, entryKey), entryKey).map(
    ([entry]) => `\n    ${inlineJson(entry)}`,
  );
  return `{\n  "version": ${FORMAT},\n  "findings": [${lines.join(',')}${lines.length > 0 ? '\n  ' : ''}]\n}\n`;
}
