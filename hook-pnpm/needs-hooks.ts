// Does this pnpm command get any hooks?
//
// A pnpmfile that exports hooks makes pnpm expect its checksum in the lockfile. Without it, pnpm
// refuses a frozen install, and resolves any other afresh. So where the lockfile has no checksum,
// hooks go only to a command that is going to resolve, and any other is judged as the pnpmfile
// loads. If we wrongly withhold them, pnpm installs as it would without us.
import { flagIn } from './command-line';
import { type Install, changesTheGraph, isFrozen } from './resolves-again';

/** What the project's files say of the next install. */
export interface Outlook {
  /** The lockfile is absent, or differs from a manifest or a setting. */
  isBehind: boolean;
  /** Something has changed, or is set, whose effect only pnpm can tell. */
  isInDoubt: boolean;
  /** The lockfile has workspaces that are not here, as in a Docker layer. */
  isPartial?: boolean;
}

export interface Question extends Pick<Install, 'command' | 'args'>, Outlook {
  settings(): Install['config'];
  /** Whether hooks can be given without forcing pnpm to resolve. See no-checksum.ts. */
  canShowChecksum(): boolean;
  /** Without hooks, the lockfile that the install leaves is still judged: pnpm 9 to 11. */
  isJudgedOnExit?: boolean;
}

/** These resolve whether or not this is CI. */
const NEVER_FROZEN_BY_CI = ['add', 'remove', 'update', 'dedupe'];

/** Flags that make pnpm resolve a lockfile that is up to date. */
const asksToResolve = (args: string[]) =>
  flagIn(args, 'fix-lockfile') ||
  flagIn(args, 'resolution-only') ||
  flagIn(args, 'lockfile') === false ||
  flagIn(args, 'prefer-frozen-lockfile') === false;

const USUAL_NAMES = [
  'recursive|filter|filter-prod|dir|prefix|workspace-root|prod|production|dev|optional|offline',
  'prefer-offline|ignore-scripts|silent|color|reporter|loglevel|store-dir|registry|frozen-lockfile',
  'prefer-frozen-lockfile|strict-peer-dependencies|config\\.confirm-?modules-?purge|[a-z]+-concurrency',
].join('|');

/** The flags that are known to leave the graph alone. */
const USUAL_FLAG = new RegExp(`^(-[rFCwPDs]+|--(no-)?(${USUAL_NAMES})(=.*)?)$`, 'is');

/** For a command that installs the project. */
export function needsHooks(question: Question): boolean {
  const { command, args, isBehind, isInDoubt, isPartial, settings, canShowChecksum } = question;
  const typed = args ?? [];
  const isFrozenNow = () => isFrozen({ command, args, config: settings() });
  if (changesTheGraph(command)) {
    // pnpm compares the checksum of these too, if it is set to be frozen.
    const isSetFrozen = () => flagIn(typed, 'frozen-lockfile') ?? settings().frozenLockfile;
    return (
      canShowChecksum() || !(NEVER_FROZEN_BY_CI.includes(command) ? isSetFrozen() : isFrozenNow())
    );
  }
  // If pnpm were made to resolve in full, these would fail, where another only takes longer.
  const mustNotResolve = () => isPartial || (flagIn(typed, 'offline') ?? settings().offline);
  if (asksToResolve(typed)) return !isFrozenNow();
  if (isBehind)
    return !isFrozenNow() && !(question.isJudgedOnExit && mustNotResolve() && !canShowChecksum());

  const isUnusual = typed.some((word) => word.startsWith('-') && !USUAL_FLAG.test(word));
  if (!args || !(isInDoubt || isUnusual) || isFrozenNow() || !canShowChecksum()) return false;
  if (mustNotResolve()) return false;
  // Releases differ in what unfreezes CI, so there a mere doubt counts only beside the flag.
  return !settings().ci || flagIn(args, 'frozen-lockfile') === false;
}
