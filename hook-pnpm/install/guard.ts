// When the verdict is taken in each kind of pnpm install. docs/managers.md lists the behaviours that this rests on.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Fields } from '../../shared/collections';
import { Refusal, describeFailure } from '../../shared/errors';
import { findUp } from '../../shared/io/files';
import { printTo } from '../../shared/io/print';
import { POLICY_FILE } from '../../shared/policy/files';
import { installsAreUnchecked } from '../../shared/policy/switches';
import { MANIFEST_FILES, WORKSPACE_FILE, findRoot } from '../root';
import { commandIn, flagIn, pnpmArguments, runsInsidePnpm } from './command-line';
import type { Outcome } from './judge';
import { type Memory, recall, remember, stillHolds } from './memory';
import { type Install, changesTheGraph, installsTheProject, resolvesAgain, resolvesElsewhere } from './resolves-again';

export type PnpmConfig = Install['config'] & {
  dir?: string;
  workspaceDir?: string;
  global?: boolean;
  lockfile?: unknown;
  extraEnv?: { npm_command?: string };
  optimisticRepeatInstall?: boolean;
};

// Synchronous, because the last verdict may be taken while the process exits.
const judging = () => require('./judge') as typeof import('./judge');

/** The message has been printed in full. */
class Stop extends Error {
  readonly code = 'ERR_PNPM_PEER_POLICY';
}

const SAVED_NOTHING =
  'pnpm saves nothing from a failed install. To use explain or fix, or to repair in steps, install once with PEER_POLICY=warn.';
const CANNOT_TELL =
  "pnpm's command line could not be read, so the lockfile was judged as it is. If this install repairs it, run it once with PEER_POLICY=warn.";
const NO_GRAPH = 'peer-policy: this install cannot be checked: with the lockfile turned off, pnpm 12 shows hooks no graph.';
const IS_BEHIND = 'The lockfile is also out of date, and this install may not change it. It was judged as it is.';

/** pnpm 12 rewraps an error's text and prints its stack, so the report goes out directly and the error stays short. */
function stop(...paragraphs: (string | false)[]): never {
  printTo(2, `\n${paragraphs.filter(Boolean).join('\n')}\n`);
  const error = new Stop('peer-policy stopped the install; see above');
  error.stack = error.message;
  throw error;
}

function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Stop) throw error;
    return stop(describeFailure(error));
  }
}

/** One for each process that pnpm loads the hook in. */
export class Guard {
  private config: PnpmConfig | undefined;
  private started = false;
  private judgedResolution = false;
  private memory: Memory | undefined;
  private notice = '';
  private firstManifest: Fields | undefined;

  /** pnpm 9 and pnpm 12's later processes get no config, and with `--dir` the working folder says nothing. */
  private get root(): string {
    const { workspaceDir, dir } = this.config ?? {};
    if (workspaceDir ?? dir) return workspaceDir ?? findUp(dir ?? '', ...MANIFEST_FILES) ?? '';
    const home = findUp(__dirname.replace(/[\\/]node_modules[\\/].*/, ''), '.pnpmfile.cjs', '.pnpmfile.mjs', POLICY_FILE);
    return home && [WORKSPACE_FILE, ...MANIFEST_FILES].some((name) => existsSync(join(home, name))) ? home : findRoot(process.cwd());
  }

  /** Undefined where pnpm does not say and its command line cannot be read. */
  private get command(): string | undefined {
    if (this.config?.global) return 'dlx';
    const told = runsInsidePnpm() ? undefined : this.config?.extraEnv?.npm_command;
    if (told) return commandIn([told]);
    const args = pnpmArguments();
    return args?.some((word) => word === '-g' || word === '--global') ? 'dlx' : args && commandIn(args);
  }

  private announce(notice: string): void {
    if (notice && notice !== this.notice) printTo(2, notice);
    this.notice = notice;
  }

  private judgeLockfile(): Outcome {
    const { root } = this;
    const known = this.memory && stillHolds(root, this.memory) ? this.memory : recall(root);
    const outcome: Outcome = known
      ? { status: 'passed', notice: known.notice, memory: known, isBehind: () => false }
      : judging().judgeLockfile(root);
    if (outcome.status === 'passed' && outcome.memory && !known) remember(root, outcome.memory);
    this.memory = outcome.status === 'passed' ? outcome.memory : undefined;
    return outcome;
  }

  private enforce(outcome: Outcome, note: string | false = false): void {
    if (outcome.status === 'unreadable') throw new Refusal(`${outcome.refusal.message}\nPEER_POLICY=off installs without the check.`);
    if (outcome.status === 'failed') stop(outcome.report(), note);
    if (outcome.status === 'passed') this.announce(outcome.notice);
  }

  /** The command, if this is an install that is to be judged. From here on, it cannot end without a verdict. */
  private start(): string | undefined {
    this.started = true;
    const command = installsAreUnchecked(process.env) ? undefined : this.command;
    if (!installsTheProject(command)) return undefined;
    if (runsInsidePnpm()) process.once('exit', (status) => status === 0 && !process.exitCode && this.beforeExit());
    return command;
  }

  /** The net under pnpm 9 to 11: an install that resolved nothing is judged by the lockfile that it leaves. */
  private beforeExit(): void {
    try {
      if (!this.judgedResolution) guarded(() => this.enforce(this.judgeLockfile()));
    } catch {
      process.exitCode = 1;
    }
  }

  /** pnpm 10 and later: every command starts here, before anything is written. */
  updateConfig<T extends PnpmConfig>(config: T): T {
    this.config = config;
    return guarded(() => {
      const command = this.start();
      if (!command) return config;
      if (config.lockfile === false && !runsInsidePnpm()) {
        const { policy, warnOnly } = judging().readTerms(this.root);
        if (policy && !warnOnly) stop(NO_GRAPH, 'Install with a lockfile, or set PEER_POLICY=warn.');
        this.announce(NO_GRAPH);
        return config;
      }
      const outcome = this.judgeLockfile();
      if (outcome.status === 'passed') {
        // If pnpm resolves after all, `afterAllResolved` has the last word, and the notice.
        if (outcome.notice && !changesTheGraph(command) && !outcome.isBehind()) this.announce(outcome.notice);
        return config;
      }
      const isBehind = () => outcome.status !== 'failed' || outcome.isBehind();
      const answer = outcome.status === 'absent' ? 'yes' : resolvesAgain({ command, args: pnpmArguments(), config, isBehind });
      if (answer !== 'yes') this.enforce(outcome, answer === 'unknown' ? CANNOT_TELL : isBehind() && IS_BEHIND);
      return { ...config, preferFrozenLockfile: false, optimisticRepeatInstall: false };
    });
  }

  /** Called for every manifest. On pnpm 9, the first is the first sign of an install. */
  readPackage(manifest: Fields): void {
    this.firstManifest ??= manifest;
    if (this.started || !runsInsidePnpm()) return;
    guarded(() => {
      const command = this.start();
      if (!command) return;
      if (command === 'deploy' || (command === 'install' && flagIn(pnpmArguments() ?? [], 'frozen-lockfile')))
        this.enforce(this.judgeLockfile());
      else if (!recall(this.root)) judging().readTerms(this.root);
    });
  }

  refuseMisplacedOptional(manifest: Fields): void {
    const { command = 'install' } = this;
    if (installsTheProject(command)) guarded(() => judging().refuseMisplaced(this.root, manifest));
  }

  afterAllResolved(lockfile: Fields): void {
    if (installsAreUnchecked(process.env)) return;
    guarded(() => {
      // On pnpm 12 the command costs a process on macOS and Windows, so it is asked for only if there is something to say.
      if (runsInsidePnpm() && (resolvesElsewhere(this.command) || !judging().hasSharedLockfile(this.root))) return;
      const outcome = judging().judgeResolved(this.root, lockfile, this.firstManifest);
      this.judgedResolution = true;
      if ((outcome.status !== 'passed' || outcome.notice) && !resolvesElsewhere(this.command)) this.enforce(outcome, SAVED_NOTHING);
    });
  }
}
