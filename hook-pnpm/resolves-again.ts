// Will this install resolve again?
//
// It matters only when the lockfile on disk fails the policy. Failing at once would block the
// install that repairs it; waiting for `afterAllResolved` would let through an install that never
// calls it. Guessing from what has changed can be wrong both ways, so the hook does not guess:
// unless the install is frozen, it makes pnpm resolve.
import { flagIn } from './command-line';

export interface Install {
  /** By its full name. */
  command: string;
  /** Undefined where pnpm's command line cannot be read. */
  args: string[] | undefined;
  /** What `updateConfig` is given, or what the files say. Neither need have the flags. */
  config: {
    ci?: boolean;
    frozenLockfile?: boolean;
    preferFrozenLockfile?: boolean;
    lockfileOnly?: boolean;
    offline?: boolean;
  };
  /** Whether a manifest or a setting differs from the lockfile. */
  isBehind(): boolean;
}

const TAKE_THE_LOCKFILE = ['ci', 'deploy', 'pipeline'];
const MAY_BE_FROZEN = ['install', 'install-test', 'prune'];
const CHANGE_THE_GRAPH = [
  'add',
  'remove',
  'update',
  'dedupe',
  'link',
  'unlink',
  'patch-commit',
  'patch-remove',
];

export const installsTheProject = (command = ''): boolean =>
  [TAKE_THE_LOCKFILE, MAY_BE_FROZEN, CHANGE_THE_GRAPH].some((group) => group.includes(command));

const NEVER_FROZEN_ELSEWHERE = ['dlx', 'create', 'import'];
const ELSEWHERE = [
  ...NEVER_FROZEN_ELSEWHERE,
  'deploy',
  'fetch',
  'self-update',
  'env',
  'runtime',
  'rt',
  'peers',
];
const ONLY_BUILD = ['rebuild', 'rb', 'approve-builds', 'approve', 'permissions'];

/** Commands that may resolve a graph that is not the project's, or do so without installing it. */
export const resolvesElsewhere = (command = ''): boolean =>
  ELSEWHERE.includes(command) || ONLY_BUILD.includes(command);

export const alwaysResolvesElsewhere = (command = ''): boolean =>
  NEVER_FROZEN_ELSEWHERE.includes(command);

export const changesTheGraph = (command: string): boolean => CHANGE_THE_GRAPH.includes(command);

/**
 * Whether the install may not change the lockfile: by a flag, by a setting, or because this is CI.
 */
export function isFrozen({ command, args = [], config }: Omit<Install, 'isBehind'>): boolean {
  const flag = (name: string) => flagIn(args, name);
  if (TAKE_THE_LOCKFILE.includes(command)) return true;
  if (flag('fix-lockfile') || flag('resolution-only')) return false;
  const frozen = flag('frozen-lockfile') ?? config.frozenLockfile;
  const chosen = frozen ?? flag('prefer-frozen-lockfile') ?? config.preferFrozenLockfile;
  const frozenInCi =
    config.ci === true &&
    chosen === undefined &&
    command !== 'prune' &&
    !(flag('lockfile-only') ?? config.lockfileOnly);
  return frozen === true || frozenInCi;
}

/** "unknown" is treated as "no", with a word on how to get past it. */
export function resolvesAgain({
  command,
  args,
  config,
  isBehind,
}: Install): 'yes' | 'no' | 'unknown' {
  if (changesTheGraph(command)) return 'yes';
  if (!args) return config.frozenLockfile || TAKE_THE_LOCKFILE.includes(command) ? 'no' : 'unknown';
  if (isFrozen({ command, args, config })) return 'no';
  const flag = (name: string) => flagIn(args, name);
  if (flag('fix-lockfile') || flag('resolution-only')) return 'yes';
  // On pnpm 11 and 12 a flag outranks `updateConfig`, so with one of these pnpm cannot be made to
  // resolve.
  return (flag('prefer-frozen-lockfile') || flag('optimistic-repeat-install')) && !isBehind()
    ? 'no'
    : 'yes';
}
