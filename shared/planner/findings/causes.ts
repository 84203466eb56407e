// A cause is a group of findings that are reported and repaired together, such as all those about
// react@19.1.0.
import type { Graph } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import { versionsOf } from '../../rules/duplicate';
import { providerOf } from '../../rules/rule';
import { type Some, groupBy, keyOf } from '../../text/collections';
import { shellWord } from '../../text/words';

export const causesOf = (findings: Judged[]): Some<Judged>[] =>
  groupBy(findings, (one) =>
    keyOf(
      one.level,
      one.rule,
      one.entry?.file ?? providerOf(one),
      // A library is one cause, whatever its consumers have.
      ...(one.rule === 'unshared' ? [] : versionsOf(one)),
    ),
  );

export const commandLine = ({ dialect }: Graph, ...args: string[]): string =>
  [dialect.command, ...args.map((word) => shellWord(word))].join(' ');
