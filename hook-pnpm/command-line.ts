// What the user typed after `pnpm`.

const ALIASES = new Map(
  Object.entries({
    install: 'i',
    'install-test': 'it',
    ci: 'clean-install ic install-clean',
    remove: 'rm un uni uninstall',
    update: 'up upgrade',
    link: 'ln',
    unlink: 'dislink',
  }).flatMap(([command, aliases]) => aliases.split(' ').map((alias) => [alias, command] as const)),
);

/** Flags whose value may be any word, even "install". */
const TAKES_A_NAME = /^(-C|-F|--dir|--prefix|--filter|--filter-prod)$/;

const LONE_PREFIXES = 'no|save|ignore|prefer|strict|shamefully|frozen|include';
const LONE_FLAGS = [
  'recursive|workspace|workspace-root|global|prod|production|dev|optional|force|offline|silent|color|stream',
  'latest|interactive|parallel|if-present|lockfile-only|fix-lockfile|resolution-only|merge-git-branch-lockfiles|',
].join('|');

/** The flags that are known to take no value. Any other long flag is assumed to take one. */
const STANDS_ALONE = new RegExp(
  `^(-[a-zA-Z]+|--[^=]*=.*|--(${LONE_PREFIXES})-[\\w-]+(?<!-prefix|-catalog-name)|--(${LONE_FLAGS}))$`,
  's',
);

/** Words that may stand before the command. */
const PREFIXES = ['recursive', 'multi', 'm', 'pm'];

/** No flag's value is likely to be one of these words. */
const COMMANDS =
  'install add remove update dedupe link unlink prune deploy ci install-test run exec dlx'.split(
    ' ',
  );

function isValueOf(previous: string, word: string, hasCommand: boolean): boolean {
  if (!previous.startsWith('-')) return false;
  if (STANDS_ALONE.test(previous)) return word === 'true' || word === 'false';
  // After a flag that we do not know, a command is the safe reading: it gets judged.
  return hasCommand || !COMMANDS.includes(ALIASES.get(word) ?? word);
}

/** The command, by its full name. `install <package>` is `add`. */
export function commandIn(args: string[]): string | undefined {
  const words: string[] = [];
  args.forEach((word, index) => {
    const previous = args[index - 1] ?? '';
    if (word.startsWith('-') || TAKES_A_NAME.test(previous)) return;
    const hasCommand = words.some((one) => !PREFIXES.includes(one));
    if (!isValueOf(previous, word, hasCommand)) words.push(word);
  });
  const wrappers = words[0] === 'with' && words[1] === 'current' ? 2 : 0;
  const [word, argument] = words.slice(wrappers + Number(PREFIXES.includes(words[wrappers] ?? '')));
  const command = ALIASES.get(word ?? '') ?? word;
  return command === 'install' && argument !== undefined ? 'add' : command;
}

function lastMention(
  args: string[],
  name: string,
): { isNegated: boolean; value?: string } | undefined {
  const pattern = new RegExp(
    `^--(?:config\\.)?(no-)?${name.replace(/-(.)/g, '-?$1')}(?:=(.*))?$`,
    'i',
  );
  const index = args.findLastIndex((word) => pattern.test(word));
  const [match, negated, value = args[index + 1]] = pattern.exec(args[index] ?? '') ?? [];
  return match === undefined ? undefined : { isNegated: Boolean(negated), value };
}

/** The last word on a boolean flag, in any of its spellings. Undefined if it is not there. */
export function flagIn(args: string[], name: string): boolean | undefined {
  const mention = lastMention(args, name);
  return mention && !mention.isNegated && mention.value !== 'false';
}

/** The settings that a verdict depends on, of those that a flag can give. */
export const settingsIn = (args: string[]): Record<string, unknown> => ({
  gitBranchLockfile: flagIn(args, 'git-branch-lockfile'),
  mergeGitBranchLockfiles: flagIn(args, 'merge-git-branch-lockfiles'),
  nodeLinker: lastMention(args, 'node-linker')?.value,
  resolvePeersFromWorkspaceRoot: flagIn(args, 'resolve-peers-from-workspace-root'),
  sharedWorkspaceLockfile: flagIn(args, 'shared-workspace-lockfile'),
});
