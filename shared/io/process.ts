// Running a program, most often a manager.
import spawn from 'cross-spawn';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../text/errors';
import { excerptOf } from './excerpt';
import { signalTree, stopTree } from './processes';

export interface Outcome {
  status: number;
  stdout: string;
  /** Both streams, as a terminal would have shown them. */
  output: string;
}

export interface RunOptions {
  cwd: string;
  env?: Record<string, string>;
  signal?: AbortSignal;
  onStart?(pid: number): void;
  /** Hands the terminal to the child instead of collecting what it prints. */
  inherit?: boolean;
}

/** For running a manager, so that it is stopped with us. */
export type Control = Pick<RunOptions, 'signal' | 'onStart'>;

/** A child that has the terminal is one of our own commands, which takes its changes back first. */
const PATIENCE_MS = { command: 60_000, manager: 3000 };

/**
 * Runs a program without a shell. After `signal`, it still waits for the child and all below it to
 * end, so that nothing writes later.
 */
export async function run(
  [command = '', ...args]: readonly string[],
  { cwd, env, signal, inherit, onStart }: RunOptions,
): Promise<Outcome> {
  signal?.throwIfAborted();
  const child = spawn(command, args, {
    cwd,
    // cmd.exe would otherwise prefer a pnpm.cmd that came with the project.
    env: { ...process.env, NoDefaultCurrentDirectoryInExePath: '1', ...env },
    stdio: inherit ? 'inherit' : ['ignore', 'pipe', 'pipe'],
  });
  const outcome = { stdout: '', output: '' };
  child.stdout?.setEncoding('utf8').on('data', (text: string) => {
    outcome.stdout += text;
    outcome.output += text;
  });
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (outcome.output += text));
  const closed = new Promise<number | null>((resolve, reject) => {
    child.on('close', resolve).on('error', ({ message }) => {
      reject(new Refusal(`cannot run ${command}: ${message}. Is it installed and on the PATH?`));
    });
  });

  const living = () => (child.exitCode === null && !child.signalCode ? child.pid : undefined);
  async function stop(): Promise<void> {
    const [pid, patience] = [living(), inherit ? PATIENCE_MS.command : PATIENCE_MS.manager];
    if (pid) await stopTree(pid, patience);
    // Ctrl-C reaches a shim before us. The manager that it has left behind still holds the pipes,
    // and so may a daemon that a build script has started.
    await Promise.race([closed.catch(() => {}), sleep(patience, undefined, { ref: false })]);
    child.stdout?.destroy();
    child.stderr?.destroy();
  }
  let stopping: Promise<void> | undefined;
  const onAbort = () => void (stopping = stop());
  // It goes before an undo, which the manager must not write over.
  const onExit = () => living() && signalTree(child.pid ?? 0, inherit ? 'SIGTERM' : 'SIGKILL');
  signal?.addEventListener('abort', onAbort);
  process.prependListener('exit', onExit);
  try {
    if (child.pid) onStart?.(child.pid);
    const status = (await closed) ?? 2;
    await stopping;
    if (child.signalCode) outcome.output += `\n${command} was killed by ${child.signalCode}.\n`;
    return { ...outcome, status };
  } catch (error) {
    await stop();
    throw error;
  } finally {
    signal?.removeEventListener('abort', onAbort);
    process.off('exit', onExit);
  }
}

/** Runs a manager with the policy's check off, unless `env` says otherwise. */
export async function runManager(
  command: readonly string[],
  options: RunOptions,
): Promise<Outcome> {
  const env = { PEER_POLICY: 'off', ...options.env, NO_COLOR: '1', FORCE_COLOR: '0' };
  const outcome = await run(command, { ...options, env });
  options.signal?.throwIfAborted();
  return outcome;
}

/** Throws with the manager's own account if it has failed. */
export function refuseFailed({ status, output }: Outcome): void {
  if (status !== 0) throw new Refusal(`the install failed:\n${excerptOf(output)}`);
}

export const runInstall = (command: readonly string[], options: RunOptions): Promise<void> =>
  runManager(command, options).then(refuseFailed);

/**
 * Runs `work` with a signal that fires on Ctrl-C or a polite kill, instead of the process ending
 * there.
 */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = () => controller.abort(new Refusal('interrupted.'));
  const names = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
  for (const name of names) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of names) process.off(name, interrupt);
  }
}
