// What the root's scripts run after an install by npm or Bun.
import { sep } from 'node:path';
import { bundled, checkFile } from '../shared/io/files';
import { circumstancesOf, recall } from '../shared/io/memory';
import { printTo } from '../shared/io/print';
import { installsAreUnchecked } from '../shared/policy/switches';
import { Refusal, describeFailure, isRefusal } from '../shared/text/errors';
import type * as judge from './judge-install';

/** The project is being built or installed as somebody's dependency, or packed. */
function isElsewhere(root: string): boolean {
  const { _PACOTE_NO_PREPARE_: asGitDependency, npm_command: command = '' } = process.env;
  return (
    Boolean(asGitDependency) ||
    root.split(sep).includes('node_modules') ||
    ['pack', 'publish', 'exec'].includes(command)
  );
}

/** It is a file of its own, because even reading it would add a fifth to a remembered verdict. */
function loadJudge(): typeof judge {
  const file = bundled('judge');
  if (!checkFile(file)) throw new Refusal(`${file} is missing. Restore it, or run init again.`);
  return require(file) as typeof judge;
}

async function guard(root: string): Promise<number> {
  if (installsAreUnchecked(process.env) || isElsewhere(root)) return 0;
  const from = process.env.INIT_CWD ?? root;
  const circumstances = circumstancesOf(root, from);
  const { notice, report }: judge.Said =
    recall(root, circumstances) ?? (await loadJudge().judgeInstall(root, from, circumstances));
  if (report ?? notice) printTo(2, report ?? notice);
  return report ? 1 : 0;
}

guard(process.cwd()).then(
  (status) => process.exit(status),
  (error: unknown) => {
    printTo(2, describeFailure(error));
    if (isRefusal(error)) printTo(2, 'PEER_POLICY=off installs without the check.');
    process.exit(1);
  },
);
