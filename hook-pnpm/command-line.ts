// What the user typed after `pnpm`.
import { readFileSync } from 'node:fs';

/**
 * pnpm 12 runs hooks in child processes, which have no arguments. Earlier versions run them in
 * their own.
 */
export const runsInsidePnpm = (): boolean => process.argv.length > 1;

function output(command: string, ...args: string[]): string {
  // Loaded here, because this is rare and the module is not free.
  const { execFileSync } = require('node:child_process') as typeof import('node:child_process');
  return execFileSync(command, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: 10_000,
    windowsHide: true,
  });
}

/**
 * ps and Windows give one string. A path with a space in it may come apart, which hides no flag or
 * command.
 */
export function splitCommandLine(line: string): string[] {
  const words = (line.match(/(?:"[^"]*"|\S)+/g) ?? []).map((word) => word.replaceAll('"', ''));
  return words.slice(
    Math.max(
      0,
      words.findIndex((word) => /(^|[\\/])(pnpm|pn)(\.exe)?$/i.test(word)),
    ),
  );
}

/** The program and its arguments, or undefined where the system will not say. */
export function commandLineOf(pid: number, platform = process.platform): string[] | undefined {
  const query = `(Get-CimInstance Win32_Process -Filter "ProcessId=${pid}").CommandLine`;
  const ask = () =>
    platform === 'win32'
      ? output('powershell.exe', '-NoProfile', '-Command', query)
      : output('ps', '-ww', '-o', 'args=', '-p', String(pid));
  try {
    const words =
      platform === 'linux'
        ? readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0').slice(0, -1)
        : splitCommandLine(ask());
    return words.length > 0 ? words : undefined;
  } catch {
    return undefined;
  }
}

export function pnpmArguments(): string[] | undefined {
  if (runsInsidePnpm()) return process.argv.slice(2);
  const [program = '', ...args] = commandLineOf(process.ppid) ?? [];
  // A version manager's shim may stand between pnpm and Node, and its arguments are not pnpm's.
  return /(^|[\\/])(pnpm|pn|pnpx|pnx)[^\\/]*$/i.test(program) ? args : undefined;
}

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
  'parallel|if-present|lockfile-only|fix-lockfile|resolution-only|merge-git-branch-lockfiles|',
].join('|');

/** The flags that are known to take no value. Any other long flag is assumed to take one. */
const STANDS_ALONE = new RegExp(
  `^(-[a-zA-Z]+|--[^=]*=.*|--(${LONE_PREFIXES})-[\\w-]+(?<!-prefix|-catalog-name)|--(${LONE_FLAGS}))$`,
  's',
);

/** The command, by its full name. `install <package>` is `add`. */
export function commandIn(args: string[]): string | undefined {
  const words = args.filter((word, index) => {
    const previous = args[index - 1] ?? '';
    if (word.startsWith('-') || TAKES_A_NAME.test(previous)) return false;
    if (!previous.startsWith('-')) return true;
    // After a flag that we do not know, an install is the safe reading: it is the one that gets
    // judged.
    return STANDS_ALONE.test(previous)
      ? word !== 'true' && word !== 'false'
      : (ALIASES.get(word) ?? word) === 'install';
  });
  const wrappers = words[0] === 'with' && words[1] === 'current' ? 2 : 0;
  const [word, argument] = words.slice(
    wrappers + Number(['recursive', 'multi', 'm', 'pm'].includes(words[wrappers] ?? '')),
  );
  const command = ALIASES.get(word ?? '') ?? word;
  return command === 'install' && argument !== undefined ? 'add' : command;
}

/** The last word on a boolean flag, in any of its spellings. Undefined if it is not there. */
export function flagIn(args: string[], name: string): boolean | undefined {
  const pattern = new RegExp(
    `^--(?:config\\.)?(no-)?${name.replace(/-(.)/g, '-?$1')}(?:=(.*))?$`,
    'i',
  );
  const index = args.findLastIndex((word) => pattern.test(word));
  const [match, negated, value = args[index + 1]] = pattern.exec(args[index] ?? '') ?? [];
  return match === undefined ? undefined : !negated && value !== 'false';
}
