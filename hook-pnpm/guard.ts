// When the verdict is taken in each kind of pnpm install. docs/managers.md lists the behaviours
// that this rests on.
import { type Memory, recall, remember, stillHolds } from '../shared/io/memory';
import { printTo } from '../shared/io/print';
import { installsAreUnchecked } from '../shared/policy/switches';
import { type Fields, stringsOf } from '../shared/text/collections';
import { Refusal } from '../shared/text/errors';
import { commandIn, flagIn, runsInsidePnpm } from './command-line';
import type { Judgement } from './judge';
import { changesTheGraph, installsTheProject, resolvesAgain } from './resolves-again';
import { type PnpmConfig, type Session, hasBranchLockfiles } from './session';
import { guarded, stop, then } from './stop';

// Synchronous, because the last verdict may be taken while the process exits.
const judging = () => require('./judge') as typeof import('./judge');

const SAVED_NOTHING = 'pnpm has saved nothing from this install.';
const TO_REPAIR = 'If this install repairs it, run it once with PEER_POLICY=warn.';
const CANNOT_TELL = `pnpm's command line could not be read, so the lockfile was judged as it is. ${TO_REPAIR}`;
const AS_IT_IS = `The lockfile was judged as it is, before this install. ${TO_REPAIR}`;
const NO_GRAPH =
  'peer-policy: this install cannot be checked: with the lockfile turned off, pnpm 12 shows hooks no graph.';
/** Flags that make an install resolve after all, or change what the verdict rests on. */
const MAY_UNFREEZE =
  /^(-g|--global|--(fix-lockfile|resolution-only|config\..*|.*lockfile-dir.*|merge-git.*|ignore-workspace|no-lockfile))$/;

const IS_BEHIND =
  'The lockfile is also out of date, and this install may not change it. It was judged as it is.';

/**
 * One for each process that pnpm loads the hook in. `own` are the project's hooks, which run before
 * ours.
 */
export class Guard {
  private started = false;
  /** A graph has been judged that the files on disk do not show, or not yet. */
  private judgedInMemory = false;
  private memory: Memory | undefined;
  private notice = '';

  constructor(
    private readonly session: Session,
    private readonly own: { readPackage?: unknown; updateConfig?: unknown },
    /** There is no other hook, and the lockfile has no checksum. */
    private readonly isAlone: boolean,
  ) {}

  private announce(notice: string): void {
    if (notice && notice !== this.notice) printTo(2, notice);
    this.notice = notice;
  }

  private remembered(): Memory | undefined {
    const { root, circumstances } = this.session;
    return this.memory && stillHolds(this.memory, circumstances)
      ? this.memory
      : recall(root, circumstances);
  }

  private judgeLockfile(): Judgement {
    const { root, known } = this.session;
    const memory = this.remembered();
    const outcome: Judgement = memory
      ? {
          status: 'passed',
          notice: memory.notice,
          usesOptional: memory.usesOptional === true,
          memory,
          isBehind: () => false,
        }
      : judging().judgeLockfile(root, known, this.session.circumstances);
    if (outcome.status === 'passed' && outcome.memory && !memory) remember(root, outcome.memory);
    this.memory = outcome.status === 'passed' ? outcome.memory : undefined;
    return outcome;
  }

  /** The same, before pnpm has shown the workspaces to the project's own `readPackage`. */
  private judgeEarly(): Judgement | Promise<Judgement> {
    const { session, own } = this;
    if (!own.readPackage || this.remembered()) return this.judgeLockfile();
    return then(
      judging().rewriteWorkspaces(session.root, session.known, own.readPackage),
      (rewritten) => {
        session.rewritten = rewritten;
        return this.judgeLockfile();
      },
    );
  }

  private enforce(outcome: Judgement, note: string | false = false): void {
    if (outcome.status === 'unreadable')
      throw new Refusal(`${outcome.refusal.message}\nPEER_POLICY=off installs without the check.`);
    if (outcome.status === 'failed') stop(outcome.report(), note);
    if (outcome.status === 'passed') this.announce(outcome.notice);
  }

  /**
   * The net under pnpm 9 to 11: an install that resolved nothing is judged by the files that it
   * leaves.
   */
  private judgeOnExit(): void {
    process.once('exit', (status) => {
      if (status !== 0 || process.exitCode || this.judgedInMemory) return;
      try {
        guarded(() => this.enforce(this.judgeLockfile()));
      } catch {
        process.exitCode = 1;
      }
    });
  }

  /**
   * The command, if it is known to install the project. From here on, it cannot end without a
   * verdict.
   */
  private start(): string | undefined {
    this.started = true;
    if (installsAreUnchecked(process.env)) return undefined;
    const { command, isGlobal } = this.session;
    if (isGlobal || !installsTheProject(command)) return undefined;
    if (runsInsidePnpm()) this.judgeOnExit();
    return command;
  }

  /** pnpm 10 and later: every command starts here, before anything is written. */
  updateConfig<T extends PnpmConfig>(config: T): T | Promise<T> {
    const { session } = this;
    session.config = config;
    return guarded(() => {
      const command = this.start();
      if (!command) return config;
      if (this.own.updateConfig || stringsOf(config.pnpmfile).length > 1) session.handOver();
      if (config.lockfile !== false || runsInsidePnpm())
        return then(this.judgeEarly(), (outcome) => this.steer(command, config, outcome));

      const { policy, warnOnly } = judging().readTerms(session.root);
      if (policy && !warnOnly) stop(NO_GRAPH, 'Install with a lockfile, or set PEER_POLICY=warn.');
      this.announce(NO_GRAPH);
      return config;
    });
  }

  /**
   * Fails an install that will keep a failing lockfile, and makes any other such install resolve.
   */
  private steer<T extends PnpmConfig>(command: string, config: T, outcome: Judgement): T {
    if (outcome.status === 'merging') return { ...config, optimisticRepeatInstall: false };
    if (outcome.status === 'passed') {
      // If pnpm resolves after all, `afterAllResolved` has the last word, and the notice.
      if (outcome.notice && !changesTheGraph(command) && !outcome.isBehind())
        this.announce(outcome.notice);
      // If it resolved nothing, pnpm 12 would write the lockfile out with the checksum that it was
      // shown.
      const onlyWrites =
        this.isAlone &&
        !runsInsidePnpm() &&
        flagIn(this.session.cheapArgs(), 'lockfile-only') &&
        !flagIn(this.session.cheapArgs(), 'frozen-lockfile');
      return onlyWrites ? { ...config, preferFrozenLockfile: false } : config;
    }
    const isBehind = () => outcome.status !== 'failed' || outcome.isBehind();
    const answer =
      outcome.status === 'absent'
        ? 'yes'
        : resolvesAgain({ command, args: this.session.args(), config, isBehind });
    if (answer !== 'yes')
      this.enforce(outcome, answer === 'unknown' ? CANNOT_TELL : isBehind() && IS_BEHIND);
    return { ...config, preferFrozenLockfile: false, optimisticRepeatInstall: false };
  }

  /**
   * A frozen install resolves nothing, so it can be judged as the pnpmfile loads. pnpm 12 is then
   * spared sending the lockfile to a hook. Returns whether no hook is needed.
   */
  judgeOnLoad(): boolean {
    const { session } = this;
    const args = session.cheapArgs();
    if (runsInsidePnpm() || commandIn(args) !== 'install' || !flagIn(args, 'frozen-lockfile'))
      return false;
    if (installsAreUnchecked(process.env) || args.some((word) => MAY_UNFREEZE.test(word)))
      return false;
    return guarded(() => {
      // pnpm loads the file in two processes, and the second is to find the verdict remembered.
      const isSecond = this.remembered()?.judgedFor === process.ppid;
      const outcome = this.judgeLockfile();
      if (outcome.status !== 'passed' || outcome.usesOptional || !outcome.memory) return false;
      if (isSecond) return true;
      this.announce(outcome.notice);
      remember(
        session.root,
        { ...outcome.memory, judgedFor: process.ppid },
        !flagIn(args, 'lockfile-only'),
      );
      return true;
    });
  }

  /** Called for every manifest. On pnpm 9, the first is the first sign of an install. */
  readPackage(): void | Promise<void> {
    if (this.started || !runsInsidePnpm()) return undefined;
    return guarded(() => {
      const command = this.start();
      const saysFrozen =
        command === 'install' && flagIn(this.session.args() ?? [], 'frozen-lockfile');
      if (command === 'deploy' || saysFrozen)
        return then(this.judgeEarly(), (outcome) => this.enforce(outcome));
      if (command && !this.remembered()) judging().readTerms(this.session.root);
      return undefined;
    });
  }

  /**
   * pnpm 10 and later call this for every install, whatever the command is named. It is where a
   * command that we do not know is judged, and a lockfile that is being merged from those of
   * branches.
   */
  preResolution(wanted: Fields): void {
    const { session } = this;
    if (installsAreUnchecked(process.env)) return;
    guarded(() => {
      const { root, command } = session;
      if (!command || session.isElsewhere || changesTheGraph(command)) return;
      const isKnown = installsTheProject(command);
      if (!isKnown && runsInsidePnpm()) return this.judgeOnExit();
      if (isKnown && !(hasBranchLockfiles(root) && judging().isMerging(root, session.known)))
        return;
      const outcome = isKnown
        ? judging().judgeResolved(root, session.known, wanted)
        : this.judgeLockfile();
      // An install that is behind will resolve, or fail by itself.
      if (outcome.status !== 'passed' && outcome.status !== 'failed') return;
      if (!outcome.isBehind()) this.enforce(outcome, AS_IT_IS);
      this.judgedInMemory = isKnown && !outcome.isBehind();
    });
  }

  refuseMisplacedOptional(manifest: Fields): void {
    const { root, known, isGlobal, command = 'install' } = this.session;
    if (!isGlobal && installsTheProject(command))
      guarded(() => judging().refuseMisplaced(root, known, manifest));
  }

  afterAllResolved(lockfile: Fields): void {
    const { session } = this;
    if (installsAreUnchecked(process.env)) return;
    guarded(() => {
      const { root, known, firstManifest, command = 'install' } = session;
      if (session.isElsewhere || (runsInsidePnpm() && !judging().hasSharedLockfile(root, known)))
        return;
      const outcome = judging().judgeResolved(root, known, lockfile, {
        firstManifest,
        edits: changesTheGraph(command),
      });
      // pnpm 9 to 11 work out a workspace's new peer range only as they save it, so that is judged
      // as they exit.
      const savesPeers =
        runsInsidePnpm() &&
        (session.config?.savePeer ?? flagIn(session.args() ?? [], 'save-peer')) === true;
      this.judgedInMemory = !savesPeers;
      if (!savesPeers || (outcome.status === 'failed' && !outcome.isOfWorkspaces))
        this.enforce(outcome, SAVED_NOTHING);
    });
  }
}
