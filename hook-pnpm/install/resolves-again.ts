// Will this install resolve again?
//
// It matters only when the lockfile on disk fails the policy. Failing at once would block the install that repairs it;
// waiting for `afterAllResolved` would let through an install that never calls it. Guessing from what has changed can
// be wrong both ways, so the hook does not guess: unless the install is frozen, it makes pnpm resolve.
import { flagIn } from './command-line';

export interface Install {
  /** By its full name. */
  command: string;
  /** Undefined where pnpm's command line cannot be read. */
  args: string[] | undefined;
  /** What `updateConfig` is given. pnpm 9 has no such hook, and pnpm 12 leaves the flags out. */
  config: { ci?: boolean; frozenLockfile?: boolean; preferFrozenLockfile?: boolean; lockfileOnly?: boolean };
  /** Whether a manifest or a setting differs from the lockfile. */
  isBehind(): boolean;
}

const TAKE_THE_LOCKFILE = ['ci', 'deploy'];
const MAY_BE_FROZEN = ['install', 'install-test', 'prune'];
const CHANGE_THE_GRAPH = ['add', 'remove', 'update', 'dedupe', 'link', 'unlink', 'patch-commit', 'patch-remove'];

export const installsTheProject = (command = ''): boolean =>
  [TAKE_THE_LOCKFILE, MAY_BE_FROZEN, CHANGE_THE_GRAPH].some((group) => group.includes(command));

/** Commands that may resolve a graph that is not the project's, or do so without installing it. */
export const resolvesElsewhere = (command = ''): boolean =>
  ['dlx', 'create', 'deploy', 'fetch', 'import', 'self-update', 'env', 'runtime', 'rebuild', 'peers'].includes(command);

export const changesTheGraph = (command: string): boolean => CHANGE_THE_GRAPH.includes(command);

/** "unknown" is treated as "no", with a word on how to get past it. */
export function resolvesAgain({ command, args, config, isBehind }: Install): 'yes' | 'no' | 'unknown' {
  if (changesTheGraph(command)) return 'yes';
  if (TAKE_THE_LOCKFILE.includes(command)) return 'no';
  if (!args) return config.frozenLockfile ? 'no' : 'unknown';

  const flag = (name: string) => flagIn(args, name);
  if (flag('fix-lockfile') || flag('resolution-only')) return 'yes';
  const frozen = flag('frozen-lockfile') ?? config.frozenLockfile;
  if (frozen) return 'no';
  // On pnpm 11 and 12 a flag outranks `updateConfig`, so with one of these pnpm cannot be made to resolve.
  if (flag('prefer-frozen-lockfile') || flag('optimistic-repeat-install')) return isBehind() ? 'yes' : 'no';

  const chosen = frozen ?? flag('prefer-frozen-lockfile') ?? config.preferFrozenLockfile;
  const frozenInCi = config.ci && chosen === undefined && command !== 'prune' && !(flag('lockfile-only') ?? config.lockfileOnly);
  return frozenInCi ? 'no' : 'yes';
}
