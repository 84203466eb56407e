// When the verdict is taken in each kind of pnpm install. docs/hooks.md lists the behaviours
// that this rests on.
import { forgetInstall } from '../managers/pnpm/install-records';
import { type Memory, recall, remember, stillHolds } from '../shared/io/memory';
import { installsAreUnchecked } from '../shared/policy/switches';
import { type Fields, stringsOf } from '../shared/text/collections';
import { Refusal } from '../shared/text/errors';
import { flagIn } from './command-line';
import type { Facts, Judgement } from './judge';
import { tellOnce } from './notice';
import { runsInsidePnpm } from './pnpm-process';
import { type Install, changesTheGraph, installsTheProject, resolvesAgain } from './resolves-again';
import { type PnpmConfig, type Session, hasBranchLockfiles, judging } from './session';
import { guarded, stop, then } from './stop';

const SAVED_NOTHING = 'pnpm has saved nothing from this install.';
const IS_LINKED =
  'pnpm has saved no manifest and no lockfile, but may have changed node_modules already. The next install that passes puts that right.';
const TO_REPAIR = 'If this install repairs it, run it once with PEER_POLICY=warn.';
const CANNOT_TELL = `pnpm's command line could not be read, so the lockfile was judged as it is. ${TO_REPAIR}`;
const AS_IT_IS = `The lockfile was judged as it is, before this install. ${TO_REPAIR}`;
const NO_GRAPH =
  'peer-policy: this install cannot be checked: with the lockfile turned off, pnpm 12 shows hooks no graph.';
const IS_BEHIND =
  'The lockfile is also out of date, and this install may not change it. It was judged as it is.';

const isBehind = (outcome: Judgement): boolean =>
  outcome.status === 'passed'
    ? outcome.facts.isBehind
    : outcome.status !== 'failed' || outcome.isBehind();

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
  ) {}

  announce(notice: string): void {
    const { session } = this;
    if (notice && notice !== this.notice && !installsAreUnchecked(process.env))
      tellOnce(session.root, notice, !session.writesOnlyLockfile);
    this.notice = notice;
  }

  private remembered(): Memory | undefined {
    const { root, circumstances } = this.session;
    return this.memory && stillHolds(this.memory, circumstances)
      ? this.memory
      : recall(root, circumstances);
  }

  /** With `isShared`, pnpm 12's next process is to find the verdict, even with no node_modules yet. */
  judgeLockfile(isShared = false): Judgement {
    const { root, known } = this.session;
    const memory = this.remembered();
    const outcome: Judgement = memory
      ? {
          status: 'passed',
          notice: memory.notice,
          facts: memory.facts as Facts,
          files: memory.files.map(([path]) => path),
          memory,
        }
      : judging().judgeLockfile(root, known, this.session.circumstances);
    if (outcome.status === 'passed' && outcome.memory && !memory)
      remember(root, outcome.memory, isShared);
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
    if ('notice' in outcome) this.announce(outcome.notice);
  }

  /**
   * The net under pnpm 9 to 11: an install whose graph no hook has seen is judged by the files that
   * it leaves.
   */
  judgeOnExit(isNeeded = () => true): void {
    if (!runsInsidePnpm() || installsAreUnchecked(process.env)) return;
    process.once('exit', (status) => {
      if (status !== 0 || process.exitCode || this.judgedInMemory || !isNeeded()) return;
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
    this.judgeOnExit();
    return command;
  }

  /** pnpm 10.8 and later: every command starts here, before anything is written. */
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

  /** Fails an install that will keep a lockfile that fails, or that cannot be read. */
  refuseIfKept(command: string, config: Install['config'], outcome: Judgement): void {
    const args = this.session.args();
    const answer = resolvesAgain({ command, args, config, isBehind: () => isBehind(outcome) });
    if (answer !== 'yes')
      this.enforce(outcome, answer === 'unknown' ? CANNOT_TELL : isBehind(outcome) && IS_BEHIND);
  }

  /** Makes an install of a failing lockfile resolve, unless it is one that must fail at once. */
  private steer<T extends PnpmConfig>(command: string, config: T, outcome: Judgement): T {
    if (outcome.status === 'merging') return { ...config, optimisticRepeatInstall: false };
    if (outcome.status === 'passed' || outcome.status === 'unchecked') {
      // If pnpm resolves after all, `afterAllResolved` has the last word, and the notice.
      if (!changesTheGraph(command) && !(outcome.status === 'passed' && isBehind(outcome)))
        this.announce(outcome.notice);
      // pnpm 12.0 to 12.7, which do not name the command, may patch the lockfile for an `add`
      // without calling `afterAllResolved`.
      const mayPatch = command === 'add' && !runsInsidePnpm() && !config.extraEnv?.npm_command;
      return mayPatch ? { ...config, preferFrozenLockfile: false } : config;
    }
    if (outcome.status !== 'absent') this.refuseIfKept(command, config, outcome);
    return { ...config, preferFrozenLockfile: false, optimisticRepeatInstall: false };
  }

  /** Called for every manifest. Up to pnpm 10.7, the first is the first sign of an install. */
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
   * pnpm 10.10 and later call this for every install, whatever the command is named. It is where a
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
      if (isBehind(outcome)) return;
      this.enforce(outcome, AS_IT_IS);
      this.judgedInMemory = isKnown;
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
      if (savesPeers && (outcome.status !== 'failed' || outcome.isOfWorkspaces)) return;
      // pnpm 12 links the packages before it calls this hook.
      const isLinked =
        outcome.status === 'failed' && !runsInsidePnpm() && !session.writesOnlyLockfile;
      if (isLinked) forgetInstall(root);
      this.enforce(outcome, isLinked ? IS_LINKED : SAVED_NOTHING);
    });
  }
}
