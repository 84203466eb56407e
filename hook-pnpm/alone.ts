// The decisions for a project where peer-policy is pnpm's only hook.
import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { STATE_FILES } from '../managers/pnpm/install-records';
import { LOCKFILE } from '../managers/pnpm/root';
import { stampOf } from '../shared/io/files';
import { installsAreUnchecked } from '../shared/policy/switches';
import { type Fields, distinct, once } from '../shared/text/collections';
import { flagIn } from './command-line';
import { leaveNote } from './first-process';
import type { Guard } from './guard';
import { needsHooks } from './needs-hooks';
import { HiddenChecksum } from './no-checksum';
import { runsInsidePnpm } from './pnpm-process';
import { alwaysResolvesElsewhere, changesTheGraph, installsTheProject } from './resolves-again';
import { runsAScript } from './scripts';
import { type PnpmConfig, type Session, judging } from './session';
import { guarded } from './stop';

const UNKNOWN_COMMAND =
  "peer-policy: pnpm's command line could not be read, so this command is not checked.";

/** A checkout writes its files one after another, which is no edit. */
const CHECKOUT_MS = 2000;

const savedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs;
const isLockfile = (path: string) => /^pnpm-lock\..*yaml$/.test(basename(path));

export class Alone {
  private readonly checksum: HiddenChecksum;
  private usesOptional = false;

  /** `entry` is the path of the pnpmfile, which pnpm looks for beside the lockfile. */
  constructor(
    private readonly session: Session,
    private readonly guard: Guard,
    private readonly entry: string,
  ) {
    this.checksum = new HiddenChecksum(entry);
  }

  /** A look at the bytes, so that a command that installs nothing need not load the readers. */
  private readonly lockfileHasChecksum = once(() =>
    distinct([dirname(this.entry), this.session.root]).some((folder) => {
      const path = join(folder, LOCKFILE);
      return savedAt(path) !== undefined && readFileSync(path).includes('pnpmfileChecksum');
    }),
  );

  private readonly settings = once(() => judging().installSettings(this.session));

  /**
   * Whether a manifest or pnpm's settings were saved since the last install. Not every edit shows
   * in our comparison with the lockfile: that of a package extension does not.
   */
  private isEdited(files: string[]): boolean {
    const installedAt = STATE_FILES.map((file) => savedAt(join(this.session.root, file))).find(
      Boolean,
    );
    const lockedAt = Math.max(...files.filter(isLockfile).map((file) => savedAt(file) ?? 0));
    const since = installedAt && installedAt >= lockedAt ? installedAt : lockedAt + CHECKOUT_MS;
    const isInput = (file: string) => /^(package\.|pnpm-workspace\.|\.npmrc)/.test(basename(file));
    return files.some((file) => isInput(file) && (savedAt(file) ?? 0) > since);
  }

  /** For a command that installs the project. If it gets no hooks, it is judged here. */
  private installNeedsHooks(command: string): boolean {
    const { session, guard, settings } = this;
    const question = {
      command,
      args: session.args(),
      settings,
      canShowChecksum: () => session.showsLockfile(settings),
      isJudgedOnExit: runsInsidePnpm(),
    };
    if (changesTheGraph(command)) {
      if (needsHooks({ ...question, isBehind: true, isInDoubt: true })) return true;
      guard.judgeOnExit();
      return false;
    }

    const outcome = guard.judgeLockfile(!runsInsidePnpm() && !this.session.writesOnlyLockfile);
    if (outcome.status === 'merging' || outcome.status === 'absent') return true;
    if (outcome.status === 'unreadable' || outcome.status === 'failed') {
      guard.refuseIfKept(command, settings(), outcome);
      return true;
    }
    if (outcome.status === 'passed') {
      const { facts, files } = outcome;
      this.usesOptional = facts.usesOptional;
      const isInDoubt = facts.mayAlwaysResolve || this.isEdited(files);
      if (facts.hasChecksum || facts.usesOptional) return true;
      if (needsHooks({ ...question, ...facts, isInDoubt })) return true;
      session.wasPartial = facts.isPartial;
      this.judgeOnExitIfChanged(files.filter(isLockfile));
    }
    guard.announce(outcome.notice);
    return false;
  }

  private judgeOnExitIfChanged(lockfiles: string[]): void {
    const stamps = () => lockfiles.map(stampOf).join();
    const before = stamps();
    this.guard.judgeOnExit(() => stamps() !== before);
  }

  private decide(): boolean {
    const { command, isGlobal, root } = this.session;
    if (this.lockfileHasChecksum() || alwaysResolvesElsewhere(command)) return true;
    if (isGlobal) return command !== undefined && changesTheGraph(command);
    if (command !== undefined && installsTheProject(command))
      return this.installNeedsHooks(command);
    if (!command && !this.session.args()) this.guard.announce(UNKNOWN_COMMAND);
    // A script may run an install of its own, with a switch of its own.
    else if (runsInsidePnpm() && !runsAScript(command))
      this.judgeOnExitIfChanged([join(root, LOCKFILE)]);
    return false;
  }

  needsHooks(): boolean {
    if (!installsAreUnchecked(process.env)) return guarded(() => this.decide());
    // The hooks still teach pnpm `optional:`, but no fault of ours may stop this install.
    try {
      return this.decide();
    } catch {
      return false;
    }
  }

  updateConfig({ extraEnv }: PnpmConfig): void {
    if (!this.session.knowsCommandOnLoad()) leaveNote(extraEnv?.npm_command);
  }

  sawOptional(): void {
    this.usesOptional = true;
  }

  preResolution(wanted: Fields, lockfileDir: string): void {
    const { session } = this;
    const { command = 'install', root } = session;
    // What `deploy` writes for its target is compared with no checksum.
    if (command === 'deploy' && lockfileDir !== root) return;
    // With nothing to resolve, pnpm 12 would write out the checksum that it was shown.
    const typed = session.args() ?? [];
    const onlyWrites = () =>
      (flagIn(typed, 'lockfile-only') ?? this.settings().lockfileOnly) ||
      judging().isMerging(root, session.known);
    const mayLeak = !runsInsidePnpm() && !flagIn(typed, 'frozen-lockfile') && onlyWrites();
    if (!mayLeak) this.checksum.show(wanted);
  }

  afterAllResolved(lockfile: Fields): void {
    const { root, known } = this.session;
    const mayUseOptional = this.usesOptional || this.lockfileHasChecksum();
    this.checksum.settle(lockfile, judging().needsChecksum(root, known, mayUseOptional));
  }
}
