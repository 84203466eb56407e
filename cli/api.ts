// The package's main entry.
import { checkProject } from '../shared/check';
import { Refusal } from '../shared/errors';
import { toReport } from '../shared/report/json';
import type { Report } from '../shared/report/types';
import { findProject } from './find-project';
import { openProject } from './open-project';

export type { Level, Report, ReportFinding, RuleName } from '../shared/report/types';

export interface CheckOptions {
  /** Any folder of the project. The default is the current one. */
  cwd?: string;
}

/** Resolves to the report of `peer-policy check --json`, whether or not the policy passes. Rejects if it could not check. */
export async function check({ cwd = process.cwd() }: CheckOptions = {}): Promise<Report> {
  const { root, manager } = findProject(cwd);
  if (manager !== 'yarn') return toReport(await checkProject(await openProject(root, manager)));
  const { status, stdout, output } = await (await import('./yarn')).runInYarn(root, ['check', '--json']);
  if (status === 2) throw new Refusal(output.trim().replace(/^peer-policy: /, ''));
  return JSON.parse(stdout) as Report;
}
