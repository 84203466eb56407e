// Other processes: whether one is still running, and stopping one with all that it has started.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { sha256 } from '../text/digest';

/** Process numbers are used again, so a process is known by its number and its start. */
export interface Identity {
  pid: number;
  /** Empty where the system does not say, as on Windows. */
  start: string;
}

// Loaded on use, because `check` needs this file, and the module is not free.
const childProcess = () => require('node:child_process') as typeof import('node:child_process');

const ps = (...args: string[]): string =>
  childProcess().spawnSync('ps', args, {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C', TZ: 'UTC' },
  }).stdout ?? '';

/** The fields of /proc/<pid>/stat after the program's name, which may hold anything. */
function inProc(pid: number | string): { state?: string; parent?: string; start?: string } {
  try {
    const line = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = line.slice(line.lastIndexOf(') ') + 2).split(' ');
    return { state: fields[0], parent: fields[1], start: fields[19] };
  } catch {
    return {};
  }
}

export function identityOf(pid: number, platform: string = process.platform): Identity {
  if (platform === 'win32') return { pid, start: '' };
  const start =
    platform === 'linux' ? inProc(pid).start : ps('-o', 'lstart=', '-p', String(pid)).trim();
  return { pid, start: start ? sha256(start).slice(0, 12) : '' };
}

function exists(pid: number, platform: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  // In a container, nothing may be there to collect a process that was killed.
  return platform !== 'linux' || inProc(pid).state !== 'Z';
}

export function isRunning({ pid, start }: Identity, platform: string = process.platform): boolean {
  if (!(pid > 0) || !exists(pid, platform)) return false;
  const now = identityOf(pid, platform).start;
  return !start || !now || start === now;
}

/** Every process, with its parent. */
function table(platform: string): number[][] {
  const rows =
    platform === 'linux'
      ? fs
          .readdirSync('/proc')
          .flatMap((pid) => (/^\d/.test(pid) ? [[pid, inProc(pid).parent]] : []))
      : ps('-A', '-o', 'pid=', '-o', 'ppid=')
          .split('\n')
          .map((line) => line.trim().split(/\s+/));
  return rows.map((row) => row.map(Number));
}

function send(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has ended, or is not ours to stop.
    }
  }
}

/**
 * Signals a process and all below it, and returns their numbers. What is on the PATH is often a shim,
 * which would end and leave the manager running. A process group would do the same, but its members
 * would lose the terminal, where git asks for a passphrase, and would outlive a kill of our group.
 */
export function signalTree(
  pid: number,
  signal: 'SIGTERM' | 'SIGKILL',
  platform: string = process.platform,
): number[] {
  if (platform === 'win32') {
    const { error } = childProcess().spawnSync('taskkill.exe', ['/pid', String(pid), '/t', '/f']);
    if (error) send([pid], signal);
    return [pid];
  }
  const tree: number[] = [];
  for (let level = [pid]; level.length > 0;) {
    // A paused process cannot start another while we look.
    send(level, 'SIGSTOP');
    tree.push(...level);
    level = table(platform).flatMap(([child = 0, parent = 0]) =>
      tree.includes(parent) && !tree.includes(child) ? child : [],
    );
  }
  send(tree, signal);
  send(tree, 'SIGCONT');
  return tree;
}

/** Asks a process and all below it to end, kills those that take too long, and waits for them. */
export async function stopTree(
  pid: number,
  patienceMs = 3000,
  platform: string = process.platform,
): Promise<void> {
  let left = signalTree(pid, 'SIGTERM', platform);
  const wait = async (ms: number) => {
    for (const end = Date.now() + ms; left.length > 0 && Date.now() < end; await sleep(20))
      left = left.filter((one) => exists(one, platform));
  };
  await wait(patienceMs);
  for (const one of left) signalTree(one, 'SIGKILL', platform);
  await wait(1000);
}
