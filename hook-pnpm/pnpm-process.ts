// The pnpm that has loaded the hook: its arguments and its version.
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findUp, peekJson } from '../shared/io/files';
import { stringOf } from '../shared/text/collections';

/**
 * pnpm 12 runs hooks in child processes, which have no arguments. Earlier versions run them in
 * their own.
 */
export const runsInsidePnpm = (): boolean => process.argv.length > 2;

/** For pnpm 9 to 11. Undefined where it was not installed as a package. */
export function runningVersion(): string | undefined {
  try {
    const folder = findUp(dirname(realpathSync(process.argv[1] ?? '')), 'package.json') ?? '';
    const { name, version } = peekJson(join(folder, 'package.json'));
    return /^@?pnpm($|\/)/.test(stringOf(name) ?? '') ? stringOf(version) : undefined;
  } catch {
    return undefined;
  }
}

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

const IS_PNPM = /(^|[\\/])(pnpm|pn|pnpx|pnx)[^\\/]*$/i;

/**
 * ps and Windows give one string. A path with a space in it may come apart, which hides no flag or
 * command.
 */
export function splitCommandLine(line: string): string[] {
  const words = (line.match(/(?:"[^"]*"|\S)+/g) ?? []).map((word) => word.replaceAll('"', ''));
  const flag = words.findIndex((word) => word.startsWith('-'));
  const program = words
    .slice(0, flag < 0 ? undefined : flag)
    .findIndex((word) => /(^|[\\/])(pnpm|pn)(\.exe)?$/i.test(word));
  return words.slice(Math.max(0, program));
}

export interface Running {
  /** The program and its arguments. */
  words: string[];
  parent: number;
}

function inProc(pid: number): Running {
  const words = readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0').slice(0, -1);
  const parent = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
  return { words, parent: Number(parent) };
}

/** Undefined where the system will not say. */
export function processOf(pid: number, platform: string): Running | undefined {
  const query = `Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}' | ForEach-Object { $_.ParentProcessId; $_.CommandLine }`;
  try {
    if (platform === 'linux') return inProc(pid);
    const answer =
      platform === 'win32'
        ? output('powershell.exe', '-NoProfile', '-NonInteractive', '-Command', query)
        : output('ps', '-ww', '-o', 'ppid=', '-o', 'args=', '-p', String(pid));
    const [, parent, line] = /^\s*(\d+)\s+(\S.*)/s.exec(answer) ?? [];
    return line ? { words: splitCommandLine(line), parent: Number(parent) } : undefined;
  } catch {
    return undefined;
  }
}

/** What the user typed after `pnpm`. Undefined where it cannot be read. */
export function pnpmArguments(platform: string): string[] | undefined {
  if (runsInsidePnpm()) return process.argv.slice(2);
  let running = processOf(process.ppid, platform);
  // A version manager's shim may stand between pnpm and Node. It has the arguments meant for Node.
  const isShim = ({ words }: Running) => !IS_PNPM.test(words[0] ?? '') && words.includes('-e');
  for (let shims = 0; running && isShim(running) && shims < 3; shims++)
    running = processOf(running.parent, platform);
  const [program = '', ...args] = running?.words ?? [];
  return IS_PNPM.test(program) ? args : undefined;
}
