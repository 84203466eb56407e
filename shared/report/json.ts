import { spelling } from '../graph/path';
import type { Request } from '../graph/trace';
import { type Advice, Adviser } from '../planner/advice/advice';
import { causesOf } from '../planner/findings/causes';
import type { Judged } from '../policy/classify';
import { type Verdict, reasonOf } from '../policy/verdict';
import type { Report, ReportFinding } from './types';

function sentence({ text, command, snippet }: Advice): string {
  // A command that names many workspaces is too long to repeat in the finding of each.
  const detail = snippet ?? (command && command.length < 400 ? command : undefined);
  return detail ? `${text}: ${detail}` : text;
}

/** Nothing, where the package loads what it is offered. */
export const sidesOf = ({ loaded, peer: { offered } }: Request) =>
  loaded !== offered && { offered: offered?.version ?? null, loaded: loaded?.version ?? null };

export function reportFindings(
  verdict: Verdict,
  findings: Judged[],
  adviser = new Adviser(verdict),
): ReportFinding[] {
  const fixes = new Map<Judged, string>();
  for (const advice of causesOf(findings).flatMap((cause) => adviser.advise(cause))) {
    const fix = sentence(advice);
    for (const finding of advice.findings) fixes.set(finding, fix);
  }
  const spell = spelling(findings.map(({ path }) => path));
  return findings.map((finding) => {
    const reason = reasonOf(finding);
    return {
      rule: finding.rule,
      level: finding.level,
      peer: finding.peer ?? null,
      range: finding.range ?? null,
      optional: finding.optional ?? false,
      found: finding.found ?? null,
      package: finding.package ?? null,
      version: finding.version ?? null,
      workspace: finding.workspace?.path ?? '.',
      path: spell(finding.path),
      fix: (finding.entry ? `${finding.entry.text} matches nothing: ` : '') + fixes.get(finding),
      ...(finding.request && sidesOf(finding.request)),
      ...(finding.copies && {
        copies: finding.copies.map((path) => ({
          version: path.last.version ?? null,
          path: spell(path),
        })),
      }),
      ...(reason && { reason }),
      ...(finding.exception?.expires && { expires: finding.exception.expires }),
      ...(finding.expired && { expired: finding.expired.expires }),
    };
  });
}

export function toReport(verdict: Verdict): Report {
  const adviser = new Adviser(verdict);
  return {
    schemaVersion: 1,
    manager: verdict.graph.dialect.manager as Report['manager'],
    ok: verdict.ok,
    ...(verdict.notes.length > 0 && { notes: verdict.notes }),
    findings: reportFindings(verdict, verdict.findings, adviser),
    accepted: reportFindings(verdict, verdict.accepted, adviser).map((finding) => ({
      ...finding,
      reason: finding.reason ?? '',
    })),
  };
}
