// Findings tied to the line to change, for SARIF and GitHub.
import { findNodeAtLocation } from 'jsonc-parser';
import { declarationOf } from '../graph/declarations';
import { type Graph, label, peerNamed, workspaceName } from '../graph/graph';
import type { Place } from '../graph/settings';
import { headOf } from '../planner/findings/requests';
import { entryKey, entryOf } from '../policy/baseline';
import type { Judged } from '../policy/classify';
import { POLICY_FILE } from '../policy/files';
import type { Verdict } from '../policy/verdict';
import { RULES } from '../rules';
import { peerDeclaration } from '../rules/rule';
import { ensure, keyOf } from '../text/collections';
import { lineOfKey } from '../text/edit';
import { parseJsonTree } from '../text/json';
import { positionOf } from '../text/position';
import { plain } from '../text/words';
import { reportFindings } from './json';
import { titleOf, wants } from './text';
import type { ReportFinding } from './types';

export interface Annotation {
  finding: ReportFinding;
  /** From the repository's root, which is where code hosts look. */
  file: string;
  line: number;
  message: string;
  /** Stays the same across releases of the packages. */
  identity: string;
}

function lineToMark(
  { settings }: Graph,
  { rule, workspace, peer = '', path, request, found }: Judged,
): Place | undefined {
  if (!workspace) return undefined;
  const own = RULES[rule].place?.(workspace, peer);
  if (own) return own;
  if (rule === 'invalid-range' && !request) return peerDeclaration(workspace, peer);
  const chosenHere =
    !request || (found !== undefined && !request.supplier && rule !== 'invalid-range');
  return (
    (chosenHere ? declarationOf(settings, workspace, peer) : undefined) ??
    declarationOf(settings, workspace, headOf({ workspace, path }) ?? '') ??
    (peerNamed(workspace, peer)
      ? peerDeclaration(workspace, peer)
      : { file: workspace.file, keys: [] })
  );
}

/** The project's files, by their paths from its root. */
export interface Files {
  read(file: string): string | undefined;
  fromRepository(file: string): string;
}

export function annotate(files: Files, verdict: Verdict): Annotation[] {
  const texts = new Map<string, string>();
  const textOf = (file: string) => ensure(texts, file, () => files.read(file) ?? '{}');
  const trees = new Map<string, ReturnType<typeof parseJsonTree>>();
  const lines = new Map<string, number>();

  function locate(finding: Judged): { file: string; line: number } {
    if (finding.entry) {
      const { file, index } = finding.entry;
      const tree = ensure(trees, file, () => parseJsonTree(file, textOf(file)));
      return {
        file,
        line: positionOf(
          textOf(file),
          findNodeAtLocation(tree, [file === POLICY_FILE ? 'exceptions' : 'findings', index])
            ?.offset ?? 0,
        ).line,
      };
    }
    const { file = 'package.json', keys = [] } = lineToMark(verdict.graph, finding) ?? {};
    return {
      file,
      line: file.endsWith('.json5')
        ? 1
        : ensure(lines, keyOf(file, ...keys), () => lineOfKey(file, textOf(file), keys)),
    };
  }

  const reported = reportFindings(verdict, verdict.findings);
  return verdict.findings.flatMap((judged, index) => {
    const finding = reported[index];
    if (!finding) return [];
    const { file, line } = locate(judged);
    const asker =
      label({ name: judged.package ?? '', version: judged.version }) +
      (judged.range === undefined ? '' : `, which ${wants(judged)}`);
    const where = judged.workspace ? ` (in ${workspaceName(judged.workspace)})` : '';
    return {
      finding,
      file: files.fromRepository(file),
      line,
      message: plain(`${titleOf([judged], asker)}${where}. Fix: ${finding.fix}`),
      identity: judged.entry?.text ?? entryKey(entryOf(judged)),
    };
  });
}
