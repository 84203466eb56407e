// The package's main entry.
import { resolve } from 'node:path';
import { installedProject } from '../managers/installed';
import { asInstalled, checkProject } from '../shared/commands/project';
import { toReport } from '../shared/report/json';
import type { Report } from '../shared/report/types';
import { Refusal } from '../shared/text/errors';
import { findProject } from './find-project';

export type { Report, ReportFinding } from '../shared/report/types';
export type { Level, RuleName } from '../shared/rules/names';

export interface CheckOptions {
  /** Any folder of the project. The default is the current one. */
  cwd?: string;
  /** Judge node_modules, and not the lockfile. */
  installed?: boolean;
}

/**
 * Resolves to the report of `peer-policy check --json`, whether or not the policy passes. Rejects
 * if it could not check.
 */
export async function check({
  cwd = process.cwd(),
  installed,
}: CheckOptions = {}): Promise<Report> {
  if (installed) return toReport(await checkProject(asInstalled(installedProject(resolve(cwd)))));
  const { root, manager } = findProject(cwd);
  if ('open' in manager)
    return toReport(await checkProject(await manager.open(root, resolve(cwd))));
  const { status, stdout, output } = await manager.host(root, ['check', '--json']);
  if (status === 2) throw new Refusal(output.trim().replace(/^peer-policy: /, ''));
  return JSON.parse(stdout) as Report;
}
